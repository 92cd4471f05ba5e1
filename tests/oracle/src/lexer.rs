//! A lexer that follows the manual word for word: it tries every token at each place, asks Earley's
//! algorithm which of them can come next, and knows no automaton.

use std::ops::Range;

use crate::context::{DEDENT, INDENT, NEWLINE};
use crate::tokens::{Cut, Lexed, Token, is_word};

/// One way to read the text at some place. Of several, the greatest wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Match {
    is_opening: bool,
    end: usize,
    rank: Rank,
    letter: Option<char>,
    /// For an opening, the end of its closing if it has one.
    closed: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Skipped,
    Token,
    Keyword,
    LineBreak,
}

/// Places count characters.
struct Lexer<'a> {
    lexed: &'a Lexed,
    text: Vec<char>,
    cut: Cut,
    /// The blanks of each open level, and of this line until it has a token.
    levels: Vec<String>,
    margin: Option<String>,
    has_token: bool,
    brackets: usize,
}

impl Lexed {
    /// The tokens of `input`.
    #[must_use]
    pub fn cut(&self, input: &str) -> Cut {
        let cut = Cut { tokens: Vec::new(), skipped: Vec::new(), stuck: None, length: input.len() };
        let (text, levels) = (input.chars().collect(), vec![String::new()]);
        let mut lexer =
            Lexer { lexed: self, text, cut, levels, margin: None, has_token: false, brackets: 0 };
        lexer.cut.stuck = lexer.run().err().map(|at| lexer.bytes(at..at).start);
        lexer.cut
    }
}

impl Lexer<'_> {
    fn bytes(&self, span: Range<usize>) -> Range<usize> {
        let offset = |at: usize| self.text[..at].iter().map(|c| c.len_utf8()).sum();
        offset(span.start)..offset(span.end)
    }

    fn push(&mut self, span: Range<usize>, letters: Vec<char>) {
        self.cut.tokens.push((self.bytes(span), letters));
    }

    /// Cuts all the text, or says where it cannot.
    fn run(&mut self) -> Result<(), usize> {
        let (mut start, has_layout) = (0, self.lexed.layout.is_some());
        if has_layout {
            start = self.blanks(0);
            self.margin = Some(self.text[..start].iter().collect());
            self.cut.skipped.extend((start > 0).then(|| self.bytes(0..start)));
        }
        while start < self.text.len() {
            // What can come first in a line depends on its depth, which counts only if it has a token.
            let mut found = self.matches(start, self.margin.is_none());
            if self.margin.is_some() && found.iter().max().is_none_or(|it| it.letter.is_some()) {
                self.indent(start)?;
                found = self.matches(start, true);
            }
            let best = *found.iter().max().ok_or(start)?;
            let end = if best.is_opening { best.closed.ok_or(start)? } else { best.end };
            let ties = |it: &&Match| Match { letter: best.letter, ..**it } == best;
            let letters: Vec<char> = found.iter().filter(ties).filter_map(|it| it.letter).collect();
            if best.rank == Rank::LineBreak && self.brackets == 0 {
                let blanks = self.text[start..end].iter().filter(|c| !"\r\n".contains(**c));
                self.margin = Some(blanks.collect());
                if std::mem::take(&mut self.has_token) {
                    self.push(start..start, vec![NEWLINE]);
                }
            }
            for (open, close) in self.lexed.layout.iter().flatten() {
                self.brackets += usize::from(letters.contains(open));
                self.brackets = self.brackets.saturating_sub(letters.contains(close).into());
            }
            if letters.is_empty() {
                self.cut.skipped.push(self.bytes(start..end));
            } else {
                self.push(start..end, letters);
                self.has_token = true;
            }
            start = end;
        }
        if has_layout && self.brackets == 0 {
            let newline = self.has_token.then_some(NEWLINE);
            for letter in newline.into_iter().chain(vec![DEDENT; self.levels.len() - 1]) {
                self.push(start..start, vec![letter]);
            }
        }
        Ok(())
    }

    /// Adds the tokens that come before the first of a line, which is at `start`.
    fn indent(&mut self, start: usize) -> Result<(), usize> {
        let margin = self.margin.take().unwrap_or_default();
        if let Some(level) = self.levels.iter().position(|level| *level == margin) {
            for _ in self.levels.split_off(level + 1) {
                self.push(start..start, vec![DEDENT]);
            }
        } else if self.levels.last().is_some_and(|open| margin.starts_with(open)) {
            self.levels.push(margin);
            self.push(start..start, vec![INDENT]);
        } else {
            return Err(start);
        }
        Ok(())
    }

    fn blanks(&self, start: usize) -> usize {
        start + self.text[start..].iter().take_while(|c| " \t".contains(**c)).count()
    }

    /// The letters with which some word goes on.
    fn wanted(&self) -> Vec<char> {
        let chart = self.lexed.chart(&self.cut);
        let next = chart.after(chart.viable()).terminals;
        let letters = self.lexed.tokens.iter().map(|it| it.0);
        let is_viable = chart.viable() == self.cut.tokens.len();
        letters.filter(|&it| is_viable && next.iter().any(|set| set.matches(it))).collect()
    }

    /// All that is looked for at `start` and is there. Only a lexer that `may_ask` can be contextual.
    fn matches(&self, start: usize, may_ask: bool) -> Vec<Match> {
        let (lexed, text) = (self.lexed, &self.text[..]);
        let wanted = (lexed.contextual && may_ask).then(|| self.wanted());
        let is_verbatim = |letter: &char| lexed.verbatim.contains(letter);
        let skips = !wanted.iter().flatten().any(is_verbatim);
        let is_sought = |letter: Option<char>| match (letter, &wanted) {
            (None, _) => skips,
            (Some(letter), Some(wanted)) => wanted.contains(&letter),
            (Some(letter), None) => !is_verbatim(&letter),
        };
        let plain =
            |end, rank, letter| Match { is_opening: false, end, rank, letter, closed: None };
        let skipped = lexed.skip.iter().flat_map(|it| it.ends(text, start));
        let mut found: Vec<Match> = skipped.map(|end| plain(end, Rank::Skipped, None)).collect();
        for (letter, token) in &lexed.tokens {
            let rank = if token.is_keyword() { Rank::Keyword } else { Rank::Token };
            found.extend(self.end(token, start).map(|end| plain(end, rank, Some(*letter))));
        }
        for enclosure in &lexed.enclosures {
            found.extend(enclosure.ends(text, start).map(|(end, closed)| Match {
                is_opening: true,
                closed,
                ..plain(end, Rank::Token, enclosure.owner)
            }));
        }
        let (mut found, others): (Vec<_>, Vec<_>) =
            found.into_iter().partition(|it| is_sought(it.letter));
        let feed = start + usize::from(text[start] == '\r');
        if lexed.layout.is_some()
            && text.get(feed) == Some(&'\n')
            && (skips || is_sought(Some(NEWLINE)))
        {
            found.push(plain(self.blanks(feed + 1), Rank::LineBreak, None));
        }
        // A keyword is reserved, but for verbatim text.
        if let Some(best) = found.iter().max().copied() {
            let is_tied = |it: &Match| it.end == best.end && !it.is_opening;
            if !found.iter().any(|it| is_tied(it) && it.letter.as_ref().is_some_and(is_verbatim)) {
                found.extend(others.iter().filter(|it| is_tied(it) && it.rank == Rank::Keyword));
            }
        }
        found
    }

    /// The end of the longest match of `token` from `start`.
    fn end(&self, token: &Token, start: usize) -> Option<usize> {
        let text = &self.text[..];
        match token {
            Token::Rule { pattern, lazy: true } => pattern.ends(text, start).first().copied(),
            Token::Rule { pattern, lazy: false } => pattern.ends(text, start).last().copied(),
            Token::Layout(_) => None,
            Token::Literal(literal) => {
                let end = start + literal.chars().count();
                let found: String = text.get(start..end)?.iter().collect();
                let found = if self.lexed.ignore_case { found.to_lowercase() } else { found };
                let is_cut = token.is_keyword() && text.get(end).copied().is_some_and(is_word);
                (*literal == found && !is_cut).then_some(end)
            }
        }
    }
}
