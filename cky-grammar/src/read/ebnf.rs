//! EBNF as the W3C writes it (XML 1.0, section 6), as ISO 14977 and Wirth do, and BNF with
//! operators.
//!
//! They agree on nearly everything. Where they do not, one [`Dialect`] holds for the whole file.

use std::collections::HashSet;

use super::builder::Builder;
use super::head::{angled, arrow, skip_production_number};
use super::literal::{closing_quote, is_empty_word, quoted};
use super::scanner::{Scanner, range, unclosed};
use super::{Options, difference};
use crate::diagnostic::{Diagnostic, Lint, Span};
use crate::model::{Expr, Model, Spanned, Strictness, Unit};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dialect {
    /// `name ::= …`: `[…]` is a class, and a backslash is a backslash.
    W3c,
    /// `name = …`: `[…]` is an option, and a name may be several words.
    Wirth,
    /// `<name> ::= …`: `[…]` is an option, and whatever is bare is a terminal.
    Bnf,
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    builder: Builder,
    options: &'a Options,
    dialect: Dialect,
    heads: HashSet<&'a str>,
    /// Whether some head is several words, so that only a comma can part two names.
    long_names: bool,
    unit: Unit,
}

pub(super) fn read(text: &str, options: &Options) -> (Model, Vec<Diagnostic>) {
    let mut reader = Reader::new(text, options);
    let mut starts_line = true;
    loop {
        starts_line |= reader.scanner.take_while(super::scanner::is_space).contains('\n');
        if reader.scanner.is_empty() {
            break;
        }
        if let Err(error) = reader.piece(std::mem::take(&mut starts_line)) {
            reader.builder.fail(error);
            reader.scanner.skip_line();
        }
    }
    reader.builder.end();
    let differences = std::mem::take(&mut reader.builder.differences);
    let (mut model, mut diagnostics) = reader.builder.finish(Strictness::File);
    difference::resolve(&mut model.rules, &differences, &mut diagnostics);
    if !differences.is_empty() {
        // A rule that only a difference uses has just been folded into it, and would seem unused.
        model.allowed.push(Lint::Unreachable);
    }
    model.unit = reader.unit;
    (model, diagnostics)
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, options: &'a Options) -> Self {
        let mut heads = HashSet::new();
        let (mut w3c, mut wirth, mut bnf, mut long_names) = (0, 0, 0, false);
        for line in Scanner::new(text).lines() {
            let mut line = Scanner::over(text, Span::new(line.trimmed().at(), line.span().end));
            skip_production_number(&mut line);
            let is_angled = angled(&mut { line }).is_some();
            if let Some((name, arrow)) = head(&mut line, true) {
                let is_long = !is_angled && name.value.contains(' ');
                long_names |= is_long && arrow == "=" && line.rest().contains([',', ';', '|']);
                heads.insert(name.value);
                match arrow {
                    _ if is_angled => bnf += 1,
                    "::=" => w3c += 1,
                    _ => wirth += usize::from(!is_long),
                }
            }
        }
        let dialect = match () {
            () if bnf > w3c + wirth => Dialect::Bnf,
            () if w3c >= wirth.max(1) && !has_option(text, &heads) => Dialect::W3c,
            () => Dialect::Wirth,
        };
        let (scanner, builder) = (Scanner::new(text), Builder::default());
        let long_names = long_names && dialect == Dialect::Wirth;
        Self { scanner, builder, options, dialect, heads, long_names, unit: Unit::Chars }
    }

    /// Reads one comment, head, item or operator.
    fn piece(&mut self, starts_line: bool) -> Result<(), Diagnostic> {
        if self.comment(starts_line)? {
            return Ok(());
        }
        let start = self.scanner.at();
        let mut ahead = self.scanner;
        if starts_line {
            skip_production_number(&mut ahead);
        }
        // In BNF, `<name> = <value>` in the middle of a rule holds the terminal `=`.
        let may_begin = self.dialect != Dialect::Bnf || starts_line || !self.builder.in_rule();
        if may_begin
            && (self.dialect != Dialect::Bnf || angled(&mut { ahead }).is_some())
            && let Some((name, _)) = head(&mut ahead, self.long_names)
        {
            self.scanner = ahead;
            self.builder.begin(name, ahead.at());
        } else if !self.builder.in_rule() {
            let line = self.scanner.line().trimmed();
            self.scanner.skip_line();
            let message = "this text is part of no rule and was passed over";
            self.builder.warn(line.span(), message, "write `name ::= …`, or `/* a comment */`");
        } else if let Some(name) = angled(&mut self.scanner) {
            self.name(name, true);
        } else if let Some(value) = self.terminal()? {
            self.builder.item(value, self.scanner.since(start));
        } else if let Some(count) = self.count() {
            self.builder.prefix((count, Some(count)), self.scanner.since(start));
        } else if let Some(name) = words(&mut self.scanner, self.long_names) {
            self.name(name, false);
        } else if let Some(bounds) = self.scanner.bounds() {
            self.builder.postfix(bounds, self.scanner.since(start));
        } else {
            self.operator()?;
        }
        Ok(())
    }

    /// Skips a comment, or a constraint such as `[ WFC: Unique Att Spec ]`.
    fn comment(&mut self, starts_line: bool) -> Result<bool, Diagnostic> {
        let mut ahead = self.scanner;
        let is_constraint = ahead.eat("[") && {
            ahead.skip_blanks();
            ahead.eat_any(&["wfc:", "WFC:", "vc:", "VC:", "NSC:", "http://", "https://"]).is_some()
        };
        if is_constraint {
            ahead.until(']', self.scanner.at())?;
            self.scanner = ahead;
            return Ok(true);
        }
        let rest = self.scanner.rest();
        // The RDF specifications put this heading above their lexical rules.
        if rest.starts_with("//")
            || rest.starts_with("@terminals") && starts_line
            || rest.starts_with('#') && code_point(&mut { self.scanner }).is_none()
            || rest.starts_with(';') && starts_line && self.dialect == Dialect::Bnf
        {
            self.scanner.skip_line();
            return Ok(true);
        }
        Ok(self.scanner.skip_comment("/*", "*/")? || self.scanner.skip_comment("(*", "*)")?)
    }

    fn name(&mut self, Spanned { value: name, span }: Spanned<&str>, is_angled: bool) {
        let is_defined = self.heads.contains(name);
        let value = if !is_defined
            && (is_empty_word(name, self.options) || is_angled && name == "empty")
        {
            Expr::Text(String::new())
        } else if !is_angled && (self.dialect == Dialect::Bnf || name.chars().all(char::is_numeric))
        {
            if name.chars().nth(1).is_some_and(char::is_alphabetic) {
                self.unit = Unit::Words;
            }
            Expr::Text(name.to_owned())
        } else {
            Expr::Name(name.to_owned())
        };
        self.builder.item(value, span);
    }

    /// Takes the `3 *` of ISO's `3 * digit`.
    fn count(&mut self) -> Option<u32> {
        let mut ahead = self.scanner;
        let count = ahead.number(10).filter(|_| self.dialect == Dialect::Wirth)?;
        ahead.skip_blanks();
        ahead.eat("*").then(|| self.scanner = ahead).map(|()| count)
    }

    /// Takes text, a code point, a range such as `"a".."z"` or a class, if one comes next.
    fn terminal(&mut self) -> Result<Option<Expr>, Diagnostic> {
        let start = self.scanner.at();
        let is_w3c = self.dialect == Dialect::W3c;
        if self.scanner.peek() == Some('[')
            && (is_w3c || is_plain_class(self.scanner.rest(), &self.heads))
        {
            let from = self.scanner.rest();
            self.scanner.bump();
            let class = self.scanner.class(|scanner| {
                let escaped = |scanner: &mut Scanner<'_>| scanner.escape().unwrap_or('\\');
                Ok(code_point(scanner).unwrap_or_else(|| match scanner.bump() {
                    Some('\\') if !is_w3c => escaped(scanner).into(),
                    c => c.unwrap_or_default().into(),
                }))
            })?;
            self.warn_of_escapes(&from[..self.scanner.at() - start], start);
            return Ok(Some(class));
        }
        let Some(first) = self.text_or_code_point()? else { return Ok(None) };
        let mut ahead = self.scanner;
        ahead.skip_blanks();
        if ahead.eat_any(&["...", "..=", "..", "…"]).is_none() {
            return Ok(Some(first));
        }
        ahead.skip_blanks();
        self.scanner = ahead;
        let last = self.text_or_code_point()?;
        let span = self.scanner.since(start);
        let (first, last) =
            single(&first).zip(last.as_ref().and_then(single)).ok_or_else(|| {
                Diagnostic::error(span, "a range needs one character at each end")
                    .help("write `[a-z]`")
            })?;
        Ok(Some(Expr::Set(vec![range(first, last, span)?])))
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
        let text = if self.dialect == Dialect::W3c || close == '`' {
            self.scanner.bump();
            let text = self.scanner.until(close, start)?;
            self.warn_of_escapes(text, start);
            text.to_owned()
        } else {
            quoted(&mut self.scanner).ok_or_else(|| unclosed(self.scanner.line().span(), close))?
        };
        Ok(Some(Expr::Text(text)))
    }

    fn warn_of_escapes(&mut self, written: &str, start: usize) {
        let escapes = [("\\n", "#xA"), ("\\r", "#xD"), ("\\t", "#x9")];
        if self.dialect == Dialect::W3c
            && let Some((escape, code)) =
                escapes.iter().find(|(escape, _)| written.contains(escape))
        {
            let message =
                format!("`{escape}` was read as a backslash and a letter, as the W3C has it");
            let help = format!("write `{code}` for the control character");
            self.builder.warn(self.scanner.since(start), message, help);
        }
    }

    fn operator(&mut self) -> Result<(), Diagnostic> {
        let mut before = self.scanner;
        let start = before.at();
        if self.scanner.eat_any(&["...", "…"]).is_some() {
            return Err(Diagnostic::error(
                self.scanner.since(start),
                "dots cannot stand for symbols",
            )
            .help("write them out, or write a range such as `[a-z]`"));
        }
        let c = self.scanner.bump().unwrap_or_default();
        let span = self.scanner.since(start);
        let is_bnf = self.dialect == Dialect::Bnf;
        let mut ahead = self.scanner;
        ahead.skip_blanks();
        let ends_line = matches!(ahead.peek(), None | Some('\n'));
        match c {
            '|' => self.builder.bar(span),
            '(' | '[' | '{' => self.builder.open(c, span),
            ')' | ']' | '}' => self.builder.close(c, span),
            '?' if self.dialect == Dialect::Wirth && self.builder.awaits_item() => {
                let prose = self.scanner.until('?', start)?.trim();
                self.builder.item(Expr::Prose(prose.to_owned()), self.scanner.since(start));
            }
            '?' => self.builder.postfix((0, Some(1)), span),
            '*' => self.builder.postfix((0, None), span),
            '+' => self.builder.postfix((1, None), span),
            ';' | '.' if !self.builder.in_group() && (!is_bnf || ends_line) => self.builder.end(),
            '-' if !is_bnf => self.builder.minus(span),
            ',' if !is_bnf => {}
            _ if is_empty_word(c.encode_utf8(&mut [0; 4]), self.options) => {}
            _ if is_bnf => self.builder.item(Expr::Text(c.to_string()), span),
            _ => return Err(before.unexpected().help("put it in quotes to match it")),
        }
        Ok(())
    }
}

/// Takes a name and its arrow, if they come next.
fn head<'a>(scanner: &mut Scanner<'a>, long: bool) -> Option<(Spanned<&'a str>, &'static str)> {
    let mut ahead = *scanner;
    let name = angled(&mut ahead).or_else(|| words(&mut ahead, long))?;
    ahead.skip_space();
    let arrow = arrow(&mut ahead)?;
    *scanner = ahead;
    Some((name, arrow))
}

/// Takes a name. A hyphen belongs to it only between letters, and so does a space if it is `long`.
fn words<'a>(scanner: &mut Scanner<'a>, long: bool) -> Option<Spanned<&'a str>> {
    let is_name = |c: char| c.is_alphanumeric() || c == '_';
    let mut ahead = *scanner;
    let mut span = ahead.name(is_name)?.span;
    while (ahead.eat("-") || long && ahead.eat(" "))
        && let Some(word) = ahead.name(is_name)
    {
        span.end = word.span.end;
    }
    Some(Spanned { value: scanner.advance(span.end - span.start), span })
}

/// Takes `#x41`, if such a thing comes next.
fn code_point(scanner: &mut Scanner<'_>) -> Option<u32> {
    let mut ahead = *scanner;
    let value = ahead.eat("#x").then(|| ahead.number(16))??;
    *scanner = ahead;
    Some(value)
}

fn single(value: &Expr) -> Option<u32> {
    match value {
        Expr::Text(text) => text.parse::<char>().ok().map(u32::from),
        Expr::Set(ranges) => ranges.first().map(|range| *range.start()),
        _ => None,
    }
}

/// Whether `text` starts with brackets that could not be an option, such as `[a-z_]` or `[^"]`.
fn is_plain_class(text: &str, heads: &HashSet<&str>) -> bool {
    let inside = text[1..].split(['[', ']', ' ', '\n']).next().unwrap_or_default();
    let is_range = |part: &[u8]| part[1] == b'-' && part[0] < part[2];
    let is_long_word = |word: &str| word.len() > 2 && word.bytes().all(|b| b.is_ascii_lowercase());
    inside.starts_with(['^', '#'])
        || !inside.starts_with(['<', '"', '\''])
            && !heads.contains(inside)
            && !inside.split('-').any(is_long_word)
            && inside.as_bytes().windows(3).any(is_range)
}

/// Whether a file with `::=` has brackets that could hardly be a class: `["x"]`, `[name]`, `{x}`.
fn has_option(text: &str, heads: &HashSet<&str>) -> bool {
    let mut scanner = Scanner::new(text);
    loop {
        if scanner.skip_comment("/*", "*/") != Ok(false) || scanner.bounds().is_some() {
            continue;
        }
        let start = scanner.at();
        match scanner.bump() {
            None => return false,
            Some('{') => return true,
            Some('#' | '/') if !scanner.rest().starts_with('x') => scanner.skip_line(),
            Some(quote @ ('"' | '\'')) => _ = scanner.until(quote, start),
            Some('[') => {
                let inside = scanner.until(']', start).unwrap_or_default();
                let mut first = Scanner::new(inside).trimmed();
                let is_spaced = inside.starts_with(' ') && inside.ends_with(' ');
                let is_name = |name: &str| heads.contains(name) && (is_spaced || name.len() > 2);
                if words(&mut first, false).is_some_and(|name| is_name(name.value))
                    || quoted(&mut first).is_some_and(|text| !text.is_empty())
                {
                    return true;
                }
            }
            Some(_) => {}
        }
    }
}
