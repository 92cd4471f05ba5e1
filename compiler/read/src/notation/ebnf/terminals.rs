//! Text, code points, ranges and classes.

use super::heads::{Dialect, words};
use super::reader::Reader;
use crate::build::parsed::UNLIKELY;
use crate::scan::literal::{between, closing_quote, quoted, single};
use crate::scan::scanner::{Scanner, range, unclosed};
use cky_grammar::diagnostic::Diagnostic;
use cky_grammar::model::Expr;

impl Reader<'_> {
    /// Takes text, a code point, a range such as `"a".."z"` or a class, if one comes next.
    pub(super) fn terminal(&mut self) -> Result<Option<Expr>, Diagnostic> {
        let start = self.scanner.at();
        if self.scanner.peek() == Some('[')
            && (self.dialect == Dialect::W3c || self.is_plain_class())
        {
            return self.class().map(Some);
        }
        let is_subtrahend = self.builder.awaits_subtrahend();
        let Some(first) = self.text_or_code_point()? else { return Ok(None) };
        let mut ahead = self.scanner;
        ahead.skip_blanks();
        if ahead.eat_any(&["...", "..=", "..", "…"]).is_none() {
            let range = (!is_subtrahend).then(|| self.hyphenated_range(&first, start));
            return Ok(Some(range.flatten().unwrap_or(first)));
        }
        ahead.skip_blanks();
        self.scanner = ahead;
        let last = self.text_or_code_point()?;
        Ok(Some(Expr::Set(vec![between(&first, last.as_ref(), self.scanner.since(start))?])))
    }

    /// Takes the rest of `"a" - "z"`, which as a difference would take nothing away.
    fn hyphenated_range(&mut self, first: &Expr, start: usize) -> Option<Expr> {
        let (first, mut ahead) = (char::from_u32(single(first)?)?, self.scanner);
        ahead.skip_blanks();
        ahead.eat("-").then(|| ahead.skip_blanks())?;
        let last = code_point(&mut ahead)
            .map_or_else(|| quoted(&mut ahead)?.parse().ok(), char::from_u32)
            .filter(|&last| first < last)?;
        self.scanner = ahead;
        let help = "write a range as `\"a\" … \"z\"`";
        self.builder.warn(
            ahead.since(start),
            "this was read as a range, not as a difference",
            help,
        );
        Some(Expr::Set(vec![first.into()..=last.into()]))
    }

    fn class(&mut self) -> Result<Expr, Diagnostic> {
        let (start, from) = (self.scanner.at(), self.scanner.rest());
        let escapes = matches!(self.dialect, Dialect::Wirth | Dialect::Angled);
        self.scanner.bump();
        let class = self.scanner.class(&|scanner| {
            Ok(code_point(scanner).unwrap_or_else(|| match scanner.bump() {
                Some('\\') if escapes => scanner.escape().unwrap_or('\\'.into()),
                c => c.unwrap_or_default().into(),
            }))
        })?;
        let written = &from[..self.scanner.at() - start];
        self.remark_on_escapes(written, start);

        let mut inside = Scanner::new(&written[1..written.len() - 1]);
        let twice = |c| inside.rest().matches(c).count() > 1;
        let repeats = [' ', '"', '\''].into_iter().any(twice) && !inside.rest().starts_with('^');
        inside.skip_blanks();
        let first = words(&mut inside, None).map(|name| name.value);
        if repeats || first.is_some_and(|name| name.len() > 2 && self.heads.names.contains(&name)) {
            self.builder.evidence.oddities += UNLIKELY;
            let message = format!("`{written}` was read as a set of characters");
            let help = "write `( … )?` for an optional part, or pass `--format wirth`";
            self.builder.warn(self.scanner.since(start), message, help);
        }
        Ok(class)
    }

    /// Whether brackets come next that could not be an option, such as `[a-z_]` or `[^"]`.
    fn is_plain_class(&self) -> bool {
        let inside =
            self.scanner.rest()[1..].split(['[', ']', ' ', '\n']).next().unwrap_or_default();
        let is_range = |part: &[u8]| part[1] == b'-' && part[0] < part[2];
        let is_long_word =
            |word: &str| word.len() > 2 && word.bytes().all(|b| b.is_ascii_lowercase());
        let first = words(&mut Scanner::new(inside), None);
        inside.starts_with(['^', '#'])
            || inside.starts_with("\\p{")
            || !inside.starts_with(['<', '"', '\''])
                && first.is_none_or(|name| !self.heads.names.contains(&name.value))
                && !inside.split(|c: char| !c.is_alphanumeric()).any(is_long_word)
                && inside.as_bytes().windows(3).any(is_range)
    }

    fn text_or_code_point(&mut self) -> Result<Option<Expr>, Diagnostic> {
        let start = self.scanner.at();
        if let Some(value) = code_point(&mut self.scanner) {
            return Ok(Some(Expr::Set(vec![range(value, value, self.scanner.since(start))?])));
        }
        let open = self.scanner.peek();
        let Some(close) = open.and_then(closing_quote).or(open.filter(|&c| c == '`')) else {
            return Ok(None);
        };
        if matches!(self.dialect, Dialect::W3c | Dialect::Iso) || close == '`' {
            self.scanner.bump();
            let close = if close == '`' { closing_backtick(self.scanner) } else { close };
            let text = self.scanner.until(close, start)?;
            self.remark_on_escapes(text, start);
            return Ok(Some(Expr::Text(text.to_owned())));
        }
        let line = self.scanner;
        let mut text =
            quoted(&mut self.scanner).ok_or_else(|| unclosed(line.line().span(), close))?;
        // Wirth writes a quote inside quotes twice.
        let is_wirth = self.dialect == Dialect::Wirth && close == '"';
        let whole = text.len();
        while let Some(more) = (is_wirth && self.scanner.peek() == Some('"'))
            .then(|| quoted(&mut self.scanner))
            .flatten()
        {
            text.extend(["\"", &more]);
        }
        if text.len() > whole {
            let help = "put a space between two pieces of text";
            self.builder.warn(
                self.scanner.since(start),
                "`\"\"` was read as one quote, as Wirth has it",
                help,
            );
        }
        if self.dialect == Dialect::Wirth && close == '\'' && self.scanner.peek() == Some(close) {
            let help =
                "put a space between two pieces of text, or the other kind of quotes around one";
            let message = "`''` was read as the end of one text and the start of another";
            self.builder.warn(self.scanner.since(start), message, help);
        }
        Ok(Some(Expr::Text(text)))
    }

    /// Says, once, that what is an escape elsewhere is not one here.
    fn remark_on_escapes(&mut self, written: &str, start: usize) {
        let is_class = written.starts_with('[') && written.len() + start == self.scanner.at();
        let is_escape = |after: &&str| match after.chars().next() {
            Some('d' | 'w' | 's') => is_class,
            Some('n' | 'r' | 't') => self.dialect == Dialect::W3c,
            Some('x' | 'u') => {
                self.dialect == Dialect::W3c && Scanner::new(after).escape().is_some()
            }
            _ => false,
        };
        if let Some(after) = written.split('\\').skip(1).find(is_escape)
            && !std::mem::replace(&mut self.spoke_of_escapes, true)
        {
            let letter = &after[..1];
            let message =
                format!("`\\{letter}` was read as a backslash and a letter, here and below");
            let help = "write a code point as `#xA`, and a class in full, as `[0-9]`";
            self.builder.warn(self.scanner.since(start), message, help);
        }
    }
}

/// What closes a backtick that came last: another, or as in typesetting an accent or an apostrophe.
fn closing_backtick(mut after: Scanner<'_>) -> char {
    let inside = after.take_while(|c| c != '`' && c != '\n');
    let has_next =
        after.peek() == Some('`') && !inside.ends_with([' ', '\t', '(', '[', '{', '|', ',']);
    let closes = |&close: &char| inside.chars().skip(1).any(|c| c == close) && !has_next;
    ['´', '\''].into_iter().find(closes).unwrap_or('`')
}

/// Takes `#x41`, if such a thing comes next.
pub(super) fn code_point(scanner: &mut Scanner<'_>) -> Option<u32> {
    let mut ahead = *scanner;
    let value = ahead.eat("#x").then(|| ahead.number(16))??;
    *scanner = ahead;
    Some(value)
}
