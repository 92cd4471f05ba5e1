//! Cuts the right side of a rule at its bars and spaces, and finds its quotes and `<names>`.

use super::draft::{Choice, Draft, Kind};
use crate::build::builder::Builder;
use crate::scan::head::{Head, angled, head};
use crate::scan::literal::{has_bare_word, quoted};
use crate::scan::scanner::{Scanner, is_space};
use cky_grammar::diagnostic::{Diagnostic, Span};
use cky_grammar::model::Spanned;

const BARS: &[&str] = &["|", "∣", "｜", "│", "¦", "\\mid"];

#[derive(Default)]
pub(super) struct Lexer {
    /// Whether names are in angle brackets. Otherwise `<` and `>` are terminals.
    pub angled: bool,
    /// Whether this is a batch file, where every character is a symbol.
    pub batch: bool,
    /// Whether BNF quotes every terminal, so that words after a `;` are a comment.
    pub quotes_all: bool,
    /// The arrow of the rules, if it is `=` or `:`.
    pub weak_arrow: Option<&'static str>,
}

impl Lexer {
    /// Adds the rest of the line to `rule`, stopping early at the head of another rule.
    pub fn read<'a>(
        &self,
        scanner: &mut Scanner<'a>,
        rule: &mut Draft<'a>,
        builder: &mut Builder,
    ) -> Result<Option<Head<'a>>, Diagnostic> {
        let mut may_comment = !self.batch;
        loop {
            let before = scanner.at();
            scanner.skip_blanks();
            let start = scanner.at();
            if matches!(scanner.peek(), None | Some('\n')) {
                return Ok(None);
            }
            if start > before && may_comment {
                let mut after = *scanner;
                if scanner.skip_comment("/*", "*/")? {
                    let (value, span) = (after.advance(scanner.at() - start), scanner.since(start));
                    rule.last().comment.get_or_insert(Spanned { value, span });
                    continue;
                }
                if self.quotes_all && after.eat(";") && has_bare_word(after.line().rest()) {
                    builder.punctuation.comment(scanner.line().span());
                    return Ok(None);
                }
                after = *scanner;
                if let Some(mark) = after.eat_any(&["#", "//"]) {
                    let tail = after.line().rest();
                    if is_comment(tail, rule.last()) {
                        let line = scanner.line();
                        builder.punctuation.comment(line.span());
                        rule.last()
                            .comment
                            .get_or_insert(Spanned { value: line.rest(), span: line.span() });
                        return Ok(None);
                    }
                    may_comment = false;
                    if tail.starts_with(is_space) && tail.trim().starts_with(char::is_alphanumeric)
                    {
                        let message = format!("`{mark}` was read as a terminal, not as a comment");
                        let help = "put it in quotes, or give the comment a line of its own";
                        builder.warn(after.since(start), message, help);
                    }
                }
            }
            if scanner.eat_any(BARS).is_some() {
                rule.alternatives.push(Choice::new(scanner.since(start)));
            } else if let Some((separator, head)) = self.next_rule(scanner) {
                // The separator stays, so that this rule ends like any that ends its line with one.
                let span = Span::new(start, start + 1);
                rule.last().tokens.push(Spanned { value: Kind::Bare(separator), span });
                return Ok(Some(head));
            } else {
                let value =
                    self.atom(scanner, None).unwrap_or_else(|| Kind::Bare(self.bare(scanner)));
                rule.last().tokens.push(Spanned { value, span: scanner.since(start) });
            }
        }
    }

    /// Takes `; T ->` or `, T ->`.
    fn next_rule<'a>(&self, scanner: &mut Scanner<'a>) -> Option<(&'static str, Head<'a>)> {
        let mut ahead = *scanner;
        let separator = ahead.eat_any(&[";", ","]).filter(|_| !self.batch)?;
        ahead.skip_blanks();
        let head = head(&mut ahead)?;
        let is_name = head.angled || head.name.value.starts_with(char::is_uppercase);
        let is_rule = !head.is_weak() || is_name && self.weak_arrow == Some(head.arrow);
        is_rule.then(|| *scanner = ahead).map(|()| (separator, head))
    }

    /// Takes quoted text or a `<name>`, if one comes next after the character `previous`.
    fn atom<'a>(&self, scanner: &mut Scanner<'a>, previous: Option<char>) -> Option<Kind<'a>> {
        if self.angled
            && let Some(name) = angled(scanner)
        {
            return Some(Kind::Angled(name.value));
        }
        // An apostrophe is a prime in `E'`, and a letter in `don't` and `'s`.
        let is_apostrophe = scanner.peek() == Some('\'');
        let follows_name = previous.is_some_and(|c| c.is_alphanumeric() || c == '\'');
        if self.batch || previous == Some('\\') || is_apostrophe && follows_name {
            return None;
        }
        let mut ahead = *scanner;
        let text = quoted(&mut ahead)?;
        let spans_symbols = text.starts_with(' ') && text.ends_with(' ') && !text.trim().is_empty();
        let is_open =
            is_apostrophe && text.ends_with(' ') && ahead.peek().is_some_and(char::is_alphanumeric);
        (!spans_symbols && !is_open).then(|| *scanner = ahead).map(|()| Kind::Quoted(text))
    }

    fn bare<'a>(&self, scanner: &mut Scanner<'a>) -> &'a str {
        let mut ahead = *scanner;
        let mut previous = ahead.bump();
        while ahead.peek().is_some_and(|c| {
            c.is_alphanumeric()
                || !is_space(c)
                    && { ahead }.eat_any(BARS).is_none()
                    && self.next_rule(&mut { ahead }).is_none()
                    && self.atom(&mut { ahead }, previous).is_none()
        }) {
            previous = ahead.bump();
        }
        scanner.advance(ahead.at() - scanner.at())
    }
}

/// Whether the text after a `#` or `//` is a comment, rather than more symbols as in `A # B`.
fn is_comment(tail: &str, choice: &Choice<'_>) -> bool {
    let is_symbol = |word: &str| {
        word.chars().nth(1).is_none()
            || word.len() <= 4 && !word.contains(char::is_lowercase)
            || word.starts_with('<')
            || !word.contains(char::is_alphabetic)
    };
    let is_quoting =
        choice.tokens.last().is_some_and(|token| matches!(token.value, Kind::Quoted(_)));
    let begins_alternative = choice.tokens.is_empty() && !tail.starts_with(is_space);
    let mut words = tail.split('|').next().unwrap_or_default().split_whitespace();
    is_quoting && !tail.trim().is_empty() || !begins_alternative && !words.all(is_symbol)
}
