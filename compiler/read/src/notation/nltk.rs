//! NLTK's `.cfg` and `.pcfg`: one rule a line, quoted words, and `[0.5]` in an alternative.
//!
//! As in NLTK, only quotes make a terminal, and they have no escapes. A grammar that NLTK printed
//! has more than NLTK reads back: a heading, Python's escapes, and any treebank tag as a name.

use std::collections::HashSet;

use crate::build::builder::Builder;
use crate::build::parsed::Parsed;
use crate::options::Options;
use crate::scan::literal::{DOTS, closing_quote, is_empty_word, quoted};
use crate::scan::scanner::{Scanner, is_space, unclosed};
use cky_grammar::diagnostic::Diagnostic;
use cky_grammar::model::{Expr, Spanned, Strictness, Unit};

const ARROWS: &[&str] = &["->", "-->", "→"];
/// How a printed grammar begins.
pub(crate) const PRINTED: &str = "Grammar with ";
/// The most bytes in a name that is known only by heading a rule.
const LONGEST_TAG: usize = 1000;

#[derive(Default)]
struct Reader<'a> {
    builder: Builder,
    start: Option<Spanned<String>>,
    is_printed: bool,
    /// The heads that would not otherwise be one name, such as `#`, `''` and `S|<NP-VP>`.
    tags: HashSet<&'a str>,
}

pub(crate) fn read(text: &str, options: &Options) -> Parsed {
    let lines = || Scanner::new(text).lines().map(Scanner::trimmed).filter(|line| !line.is_empty());
    let mut reader = Reader { tags: lines().filter_map(odd_head).collect(), ..Reader::default() };
    let mut backslash = false;
    for mut line in lines().filter(|line| line.peek() != Some('#') || odd_head(*line) == Some("#"))
    {
        let continues = std::mem::replace(&mut backslash, line.rest().ends_with('\\'));
        line.truncate(line.rest().len() - usize::from(backslash));
        let result = if reader.builder.in_rule() && (continues || line.peek() == Some('|')) {
            reader.body(&mut line)
        } else {
            reader.statement(&mut line)
        };
        if let Err(error) = result {
            reader.builder.fail(error);
        }
    }
    let mut parsed = reader.builder.finish(Strictness::File);
    let model = &mut parsed.model;
    (model.start, model.unit) = (reader.start, Unit::Words);
    let is_empty = |name: &str| is_empty_word(name, options);
    let heads: HashSet<String> =
        model.rules.iter().map(|rule| &rule.name.value).filter(|n| is_empty(n)).cloned().collect();
    for alternative in model.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        if let [Spanned { value: Expr::Name(name), .. }] = &alternative.items[..]
            && is_empty(name)
            && !heads.contains(name)
        {
            alternative.items.clear();
        }
    }
    parsed
}

/// Whether some terminal is longer than a character.
pub(crate) fn has_words(parsed: &Parsed) -> bool {
    let mut found = false;
    parsed.model.walk(&mut |item| {
        found |= matches!(&item.value, Expr::Text(text) if text.chars().nth(1).is_some());
    });
    found
}

/// How many of the names that head no rule hold punctuation, and so belong to another notation.
pub(crate) fn operators(parsed: &Parsed) -> usize {
    let heads = parsed.model.by_head();
    let mut count = 0;
    parsed.model.walk(&mut |item| {
        count += usize::from(matches!(&item.value, Expr::Name(name)
            if !heads.contains_key(&**name) && name.contains(['(', '{', '*', '+', '?', ';'])));
    });
    count
}

/// The head of a line, if that is a treebank's name with a `#`, a bar or quotes in it. `# -> '#'` has
/// one, and `# -> is the arrow` is a comment.
fn odd_head(line: Scanner<'_>) -> Option<&str> {
    let (head, body) = line.rest().split_once(is_space)?;
    let body = body.trim_start().strip_prefix("-> ")?.trim_start();
    let is_odd = match head {
        "#" => body.trim_start_matches('u').starts_with(['\'', '"']),
        _ => !head.starts_with(['#', '|']) && (head.contains('|') || head.contains("''")),
    };
    is_odd.then_some(head)
}

impl Reader<'_> {
    /// Reads a rule, `%start S` or the heading of a printed grammar.
    fn statement(&mut self, line: &mut Scanner<'_>) -> Result<(), Diagnostic> {
        self.builder.end();
        let whole = line.span();
        let unknown = || Diagnostic::error(whole, "unknown directive").help("write `%start NAME`");
        if line.rest().starts_with(PRINTED) && line.rest().ends_with(')') {
            line.take_while(|c| c != '=');
            line.truncate(line.rest().len().saturating_sub(1));
            line.bump();
            self.is_printed = true;
        } else if line.eat("%") {
            line.skip_space();
            line.eat("start").then_some(()).ok_or_else(unknown)?;
        } else {
            return self.rule(line);
        }
        let Spanned { value, span } = name(&mut line.trimmed()).ok_or_else(unknown)?;
        self.start = Some(Spanned { value: value.to_owned(), span });
        Ok(())
    }

    fn rule(&mut self, line: &mut Scanner<'_>) -> Result<(), Diagnostic> {
        let whole = line.span();
        let head = self.tag(line).or_else(|| name(line));
        line.skip_space();
        match (head, line.eat_any(ARROWS)) {
            (Some(head), Some(_)) => self.builder.begin(head, line.at()),
            (Some(_), None) if line.peek() == Some('[') => return Err(features(line)),
            _ => {
                let message = "expected a rule: one name, `->` and a right side";
                let help =
                    "start a comment with `#`, or end the line above with `\\` to continue it";
                return Err(Diagnostic::error(whole, message).help(help));
            }
        }
        self.body(line)
    }

    fn body(&mut self, line: &mut Scanner<'_>) -> Result<(), Diagnostic> {
        loop {
            line.skip_space();
            let start = line.at();
            // Python 2 prints `u'word'`.
            if self.is_printed && { *line }.eat_any(&["u'", "u\""]).is_some() {
                line.bump();
            }
            let Some(c) = line.peek() else { return Ok(()) };
            if let Some(Spanned { value, span }) = self.tag(line) {
                self.builder.item(Expr::Name(value.to_owned()), span);
            } else if c == '#' {
                self.builder.line_comment(line.rest(), line.span());
                return Ok(());
            } else if line.eat("|") {
                self.builder.bar(line.since(start));
            } else if let Some(close) = closing_quote(c) {
                let word = self.word(line, close)?;
                self.builder.item(Expr::Text(word), line.since(start));
            } else if line.eat("[") {
                let inside = line.until(']', start)?;
                let span = line.since(start);
                let value = inside.trim().parse().map_err(|_| {
                    Diagnostic::error(span, format!("`{inside}` is not a probability"))
                        .help("write a number such as `[0.25]`; features are not supported")
                })?;
                self.builder.weight(value, span);
            } else if let Some(Spanned { value, span }) = name(line) {
                if DOTS.contains(&value) && self.builder.awaits_item() {
                    self.builder.dots(span);
                } else {
                    self.builder.item(Expr::Name(value.to_owned()), span);
                }
            } else {
                return Err(Diagnostic::error(line.span(), "this rule has a second arrow")
                    .help("start each rule on a line of its own"));
            }
        }
    }

    /// Takes one of the `tags`, if it stands alone.
    fn tag<'a>(&self, line: &mut Scanner<'a>) -> Option<Spanned<&'a str>> {
        let mut ahead = { *line }.split(line.rest().floor_char_boundary(LONGEST_TAG));
        let value =
            Some(ahead.take_while(|c| !is_space(c))).filter(|word| self.tags.contains(word))?;
        let start = line.at();
        line.advance(value.len());
        Some(Spanned { value, span: line.since(start) })
    }

    fn word(&mut self, line: &mut Scanner<'_>, close: char) -> Result<String, Diagnostic> {
        let (mut plain, start) = (*line, line.at());
        plain.bump();
        let word = plain.until(close, start)?;
        let goes_on =
            word.ends_with('\\') && plain.peek().is_some_and(|c| !is_space(c) && !"|[".contains(c));
        if !(goes_on || self.is_printed && word.contains('\\')) {
            *line = plain;
            return Ok(word.to_owned());
        }
        let word = quoted(line).ok_or_else(|| unclosed(line.span(), close))?;
        if !self.is_printed {
            let message = "this backslash was read as an escape, though NLTK has none";
            self.builder.warn(
                line.since(start),
                message,
                "use the other kind of quotes around the word",
            );
        }
        Ok(word)
    }
}

/// Takes a name. NLTK allows fewer characters, but prints treebank tags such as `PRP$` and `,`.
fn name<'a>(line: &mut Scanner<'a>) -> Option<Spanned<&'a str>> {
    let mut ahead = *line;
    let is_arrow = |mut here: Scanner<'_>| here.eat_any(ARROWS).is_some();
    while ahead.peek().is_some_and(|c| !is_space(c) && !"|[\"'".contains(c)) && !is_arrow(ahead) {
        ahead.bump();
    }
    // The quote of `N' -> …` is a prime, and that of `N'dog'` begins a word.
    let mut primed = ahead;
    primed.take_while(|c| c == '\'');
    if primed.peek().is_none_or(|c| is_space(c) || c == '|') {
        ahead = primed;
    }
    let span = ahead.since(line.at());
    (span.end > span.start).then(|| Spanned { value: line.advance(span.end - span.start), span })
}

fn features(line: &Scanner<'_>) -> Diagnostic {
    Diagnostic::error(line.span(), "feature grammars are not supported")
        .help("write one plain name for each combination of features")
}
