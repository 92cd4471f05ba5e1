//! A grammar with tokens, and a lexer that follows the manual's three rules word for word: it tries
//! every token at each place, and knows no automaton.

use std::fmt;
use std::ops::Range;

use fastrand::Rng;

use crate::pattern::{CHARACTERS, Pattern};
use crate::{Chart, Grammar, Oracle, Shape};

/// What one letter of a [`Lexed`] grammar stands for.
#[derive(Clone, Debug)]
pub enum Token {
    /// A literal in the rules.
    Literal(String),
    /// A `#[token]` rule, called `T` and the index of the token.
    Rule {
        /// Its right side.
        pattern: Pattern,
        /// Whether it is `#[lazy]`.
        lazy: bool,
    },
}

/// A grammar whose letters are tokens.
#[derive(Debug)]
pub struct Lexed {
    /// The rules above the tokens.
    pub rules: Grammar,
    /// Their oracle.
    pub oracle: Oracle,
    /// Each token with its letter.
    pub tokens: Vec<(char, Token)>,
    /// The alternatives of `skip`.
    pub skip: Vec<Pattern>,
    /// Whether the literals match in either case.
    pub ignore_case: bool,
}

/// A text cut into tokens. Offsets count bytes.
#[derive(Debug)]
pub struct Cut {
    /// The place of each, and the letters of all the tokens that tie there.
    pub tokens: Vec<(Range<usize>, Vec<char>)>,
    /// Where there is text that is no token.
    pub stuck: Option<usize>,
    length: usize,
}

impl Lexed {
    /// One that depends on nothing but `random` and `weighted`. Its tokens are over so few characters
    /// that they often overlap, tie, and fail after a long match.
    pub fn random(random: &mut Rng, weighted: bool) -> Self {
        let extended = random.u8(..4) == 0;
        let shape =
            Shape { rules: random.usize(1..=3), letters: random.usize(2..=5), extended, weighted };
        let rules = loop {
            let rules = Grammar::random(random, shape);
            let text = rules.to_string();
            if !text.contains(['!', '_', '=']) && !Oracle::new(&rules).is_empty() {
                break rules;
            }
        };
        let text = rules.to_string();
        let mut literals =
            vec!["a", "b", "ab", "aa", "aab", "a1", "éa", "-", "--", "-a", "1", "a b"];
        random.shuffle(&mut literals);
        let mut tokens = Vec::new();
        for (letter, literal) in shape.alphabet().into_iter().zip(literals) {
            // A literal is a token only if it is used, but a rule is one anyway.
            let is_literal =
                !tokens.is_empty() && text.contains(&format!("'{letter}'")) && random.bool();
            let rule =
                Token::Rule { pattern: Pattern::random(random, 2), lazy: random.u8(..6) == 0 };
            tokens.push((letter, if is_literal { Token::Literal(literal.into()) } else { rule }));
        }
        let space = (random.u8(..5) > 0).then(|| Pattern::Text(" ".into()));
        let other = (random.u8(..3) == 0).then(|| Pattern::random(random, 1));
        let skip = space.into_iter().chain(other).collect();
        Self { oracle: Oracle::new(&rules), rules, tokens, skip, ignore_case: random.u8(..4) == 0 }
    }

    /// The tokens of `input`.
    #[must_use]
    pub fn cut(&self, input: &str) -> Cut {
        let text: Vec<char> = input.chars().collect();
        let offset = |at: usize| text[..at].iter().map(|c| c.len_utf8()).sum();
        let (mut tokens, mut start) = (Vec::new(), 0);
        while start < text.len() {
            // The end, the rank in a tie, and the letter of each match.
            let skipped =
                self.skip.iter().flat_map(|it| it.ends(&text, start)).map(|end| (end, 0, None));
            let own = self.tokens.iter().filter_map(|(letter, token)| {
                Some((
                    self.end(token, &text, start)?,
                    1 + u8::from(token.is_keyword()),
                    Some(*letter),
                ))
            });
            let matches: Vec<(usize, u8, Option<char>)> = skipped.chain(own).collect();
            let Some(&(end, rank, _)) = matches.iter().max() else { break };
            if rank > 0 {
                let winners = matches.iter().filter(|it| (it.0, it.1) == (end, rank));
                tokens.push((offset(start)..offset(end), winners.filter_map(|it| it.2).collect()));
            }
            start = end;
        }
        Cut { tokens, stuck: (start < text.len()).then(|| offset(start)), length: input.len() }
    }

    /// The end of the longest match of `token` from `start`.
    fn end(&self, token: &Token, text: &[char], start: usize) -> Option<usize> {
        match token {
            Token::Rule { pattern, lazy: true } => pattern.ends(text, start).first().copied(),
            Token::Rule { pattern, lazy: false } => pattern.ends(text, start).last().copied(),
            Token::Literal(literal) => {
                let end = start + literal.chars().count();
                let found: String = text.get(start..end)?.iter().collect();
                let is_cut = token.is_keyword() && text.get(end).copied().is_some_and(is_word);
                (*literal == if self.ignore_case { found.to_lowercase() } else { found } && !is_cut)
                    .then_some(end)
            }
        }
    }

    /// Recognizes the tokens of `cut`, whether or not they are all of its text.
    #[must_use]
    pub fn chart(&self, cut: &Cut) -> Chart<'_> {
        Chart::new(&self.oracle, &cut.tokens.iter().map(|it| it.1.clone()).collect::<Vec<_>>())
    }

    /// Nothing if the text of `cut` is in the language, and otherwise the offset of the error.
    ///
    /// # Errors
    ///
    /// The start of the first token that cannot be taken, or of the text that is no token, or the length.
    pub fn verdict(&self, cut: &Cut) -> Result<(), usize> {
        let chart = self.chart(cut);
        match (cut.tokens.get(chart.viable()), cut.stuck) {
            (Some((span, _)), _) => Err(span.start),
            (None, Some(offset)) => Err(offset),
            (None, None) if chart.accepts() => Ok(()),
            (None, None) => Err(cut.length),
        }
    }

    /// Whether `input` is in the language.
    #[must_use]
    pub fn accepts(&self, input: &str) -> bool {
        self.verdict(&self.cut(input)).is_ok()
    }

    /// A text of about `length` tokens that is often in the language, and some texts an edit from it.
    pub fn texts(&self, random: &mut Rng, length: usize) -> Vec<String> {
        let mut text = String::new();
        for letter in self.oracle.sample(random, length).unwrap_or_default().chars() {
            for (_, token) in self.tokens.iter().filter(|it| it.0 == letter) {
                text += &match token {
                    Token::Literal(literal) if random.u8(..8) == 0 => literal.to_uppercase(),
                    Token::Literal(literal) => literal.clone(),
                    Token::Rule { pattern, .. } => pattern.sample(random),
                };
            }
            let gap = self.skip.get(random.usize(..4) / 3).filter(|_| random.u8(..6) > 0);
            text.extend(gap.map(|gap| gap.sample(random)));
        }
        let text: Vec<char> = text.chars().take(150).collect();
        let edits =
            [(0, 0), (1, 0), (0, 1), (1, 1), (0, 12), (text.len(), 0)].map(|(removed, added)| {
                let at = random.usize(..=text.len());
                let letter =
                    random.choice(CHARACTERS.iter().chain(&['?', '_', '§']).collect::<Vec<_>>());
                let added = letter.into_iter().cycle().take(added);
                text[..at].iter().chain(added).chain(text.iter().skip(at + removed)).collect()
            });
        edits.into()
    }
}

impl Token {
    fn is_keyword(&self) -> bool {
        matches!(self, Self::Literal(text)
            if text.chars().count() > 1 && text.chars().all(is_word) && text.starts_with(|c| c == '_' || unicode_ident::is_xid_start(c)))
    }
}

fn is_word(c: char) -> bool {
    unicode_ident::is_xid_continue(c)
}

/// As a `.cky` file.
impl fmt::Display for Lexed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.skip.is_empty() {
            let skip: Vec<String> = self.skip.iter().map(Pattern::to_string).collect();
            writeln!(f, "#![skip({})]", skip.join(" | "))?;
        }
        if self.ignore_case {
            writeln!(f, "#![ignore_case]")?;
        }
        // Every other piece is a letter.
        for (at, piece) in self.rules.to_string().split('\'').enumerate() {
            let mut tokens = self.tokens.iter().enumerate();
            match tokens.find(|(_, it)| at % 2 == 1 && piece.starts_with(it.0)) {
                Some((_, (_, Token::Literal(text)))) => write!(f, "{text:?}")?,
                Some((index, _)) => write!(f, "T{index}")?,
                None => f.write_str(piece)?,
            }
        }
        for (index, (_, token)) in self.tokens.iter().enumerate() {
            if let Token::Rule { pattern, lazy } = token {
                writeln!(
                    f,
                    "#[token] {}T{index} -> {pattern};",
                    if *lazy { "#[lazy] " } else { "" }
                )?;
            }
        }
        Ok(())
    }
}
