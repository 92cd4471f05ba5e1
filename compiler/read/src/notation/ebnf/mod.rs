//! EBNF as the W3C writes it (XML 1.0, section 6), as ISO 14977 and Wirth do, and BNF with
//! operators.
//!
//! They agree on nearly everything. Where they do not, one [`Dialect`] holds for the whole file.

mod heads;
mod reader;
mod terminals;

pub(crate) use heads::{Dialect, Heads};
use heads::{head, skip_number, words};
use reader::Reader;
use terminals::code_point;

use std::collections::HashSet;

use crate::build::builder::{Builder, Prefix};
use crate::build::empty;
use crate::build::parsed::{Parsed, UNLIKELY};
use crate::build::punctuation::Role;
use crate::format::Format;
use crate::options::Options;
use crate::scan::head::angled;
use crate::scan::literal::{self, is_empty_word};
use crate::scan::scanner::{Scanner, is_space};
use cky_grammar::diagnostic::{Diagnostic, Span};
use cky_grammar::model::{Expr, Spanned, Strictness, Unit};

pub(crate) fn read(text: &str, heads: &Heads, dialect: Dialect, options: &Options) -> Parsed {
    let is_long = dialect == Dialect::Iso || dialect == Dialect::Wirth && heads.long;
    let mut reader = Reader {
        text,
        scanner: Scanner::new(text),
        builder: Builder::default(),
        options,
        dialect,
        heads,
        long: is_long.then_some(dialect),
        unit: Unit::Chars,
        after_item: false,
        quotes_all: dialect == Dialect::Angled && literal::quotes_all_terminals(text),
        spoke_of_escapes: false,
        terminals: None,
    };
    let mut starts_line = true;
    loop {
        starts_line |= reader.scanner.take_while(is_space).contains('\n');
        if reader.scanner.is_empty() {
            break;
        }
        if let Err(error) = reader.piece(std::mem::take(&mut starts_line)) {
            reader.builder.fail(error);
            reader.scanner.skip_line();
        }
    }
    reader.end_unmarked();
    let mut parsed = reader.builder.finish(Strictness::File);
    (parsed.model.unit, parsed.terminals) = (reader.unit, reader.terminals);
    if dialect == Dialect::Angled {
        parsed.diagnostics.extend(empty::doubts(text, &parsed.model, &HashSet::new()));
    }
    parsed
}

impl Reader<'_> {
    /// Reads one comment, head, item or operator.
    fn piece(&mut self, starts_line: bool) -> Result<(), Diagnostic> {
        if self.comment(starts_line) || self.head(starts_line) {
            return Ok(());
        }
        let start = self.scanner.at();
        let is_directive =
            starts_line && self.scanner.peek() == Some('@') && self.dialect != Dialect::Angled;
        if is_directive || !self.builder.in_rule() {
            self.builder.end();
            let line = self.scanner.line().trimmed();
            self.scanner.skip_line();
            // The RDF specifications put this heading above their lexical rules.
            if line.rest().starts_with("@terminals") {
                self.terminals.get_or_insert(line.span());
            } else {
                let (arrow, comment) = match self.dialect {
                    Dialect::W3c | Dialect::Angled => ("::=", "/* a comment */"),
                    Dialect::Iso | Dialect::Wirth => ("=", "(* a comment *)"),
                };
                self.builder
                    .pass_over(line.span(), format!("write `name {arrow} …`, or `{comment}`"));
            }
            return Ok(());
        }
        let follows_item = std::mem::replace(&mut self.after_item, true);
        if let Some(Spanned { value, span }) = angled(&mut self.scanner) {
            self.name(value.to_owned(), span, true);
        } else if let Some(value) = self.terminal()? {
            self.builder.item(value, self.scanner.since(start));
        } else if let Some(prose) = self.special_sequence(follows_item) {
            self.builder.item(Expr::Prose(prose), self.scanner.since(start));
        } else if let Some(count) = self.count() {
            self.builder.prefix(Prefix::Repeat((count, Some(count))), self.scanner.since(start));
            self.after_item = false;
        } else if let Some(Spanned { value, span }) = words(&mut self.scanner, self.long) {
            self.name(value, span, false);
        } else if let Some(bounds) = self.scanner.bounds() {
            self.builder.postfix(bounds, self.scanner.since(start));
        } else {
            return self.operator(follows_item);
        }
        // The standard puts a comma between items.
        self.oddity(Dialect::Iso, follows_item);
        if follows_item {
            self.builder.punctuation.lack(Role::Comma);
        }
        Ok(())
    }

    fn oddity(&mut self, dialect: Dialect, is_odd: bool) {
        self.builder.evidence.oddities += usize::from(is_odd && self.dialect == dialect);
    }

    /// Begins a rule, if a head comes next.
    fn head(&mut self, starts_line: bool) -> bool {
        let mut ahead = self.scanner;
        if starts_line {
            skip_number(&mut ahead, self.builder.awaits_item() || !self.heads.numbered);
        }
        // In BNF, `<name> = <value>` in the middle of a rule holds the terminal `=`.
        let may_begin = self.dialect != Dialect::Angled
            || (starts_line || !self.builder.in_rule()) && angled(&mut { ahead }).is_some();
        let Some((name, arrow)) = head(&mut ahead, self.long).filter(|_| may_begin) else {
            return false;
        };
        // `name:item` is a label in some notations, and no rule in any.
        if !starts_line && self.builder.in_rule() && arrow != self.heads.arrow {
            return false;
        }
        self.end_unmarked();
        self.scanner = ahead;
        self.builder.begin(Spanned { value: &name.value, span: name.span }, ahead.at());
        self.after_item = false;
        true
    }

    /// Ends a rule that has no `;` or `.` after it.
    fn end_unmarked(&mut self) {
        self.oddity(Dialect::Iso, self.builder.in_rule());
        if self.builder.in_rule() {
            self.builder.punctuation.lack(Role::End);
        }
        if let Some(span) = self.builder.blank() {
            let message = "this rule has no right side, and was read as the empty word";
            self.builder.warn(span, message, "write what it matches, or `\"\"` for the empty word");
        }
        self.builder.end();
    }

    /// Skips a comment, a link, or a constraint such as `[ WFC: Unique Att Spec ]`.
    fn comment(&mut self, starts_line: bool) -> bool {
        let (start, rest) = (self.scanner.at(), self.scanner.rest());
        let mut ahead = self.scanner;
        if ahead.eat("[") {
            ahead.skip_blanks();
            let is_link = { ahead }.eat_any(&["http://", "https://"]).is_some();
            let is_note =
                is_link || ahead.eat_any(&["wfc:", "WFC:", "vc:", "VC:", "NSC:"]).is_some();
            let Some(Ok(inside)) = is_note.then(|| ahead.until(']', start)) else { return false };
            self.scanner = ahead;
            if is_link && self.builder.in_rule() {
                // The W3C sets the name of the other specification directly after the link.
                self.scanner.take_while(|c| c.is_alphanumeric() || matches!(c, '-' | '_'));
                self.builder.link(inside, self.scanner.since(start));
            }
            return true;
        }
        if self.is_line_comment(starts_line) {
            self.scanner.skip_line();
            if !starts_line {
                if self.builder.in_rule() {
                    self.builder.punctuation.comment(self.scanner.since(start));
                }
                self.builder
                    .line_comment(&rest[..self.scanner.at() - start], self.scanner.since(start));
            }
            return true;
        }
        let block = match self.scanner.skip_comment("/*", "*/") {
            Ok(false) if self.dialect == Dialect::Iso => self.scanner.skip_nested("(*", "*)"),
            Ok(false) => self.scanner.skip_comment("(*", "*)"),
            other => other,
        };
        match block {
            Ok(false) => return false,
            Ok(true) => {
                self.builder.comment(&rest[..self.scanner.at() - start], self.scanner.since(start));
            }
            Err(error) => self.builder.error(error),
        }
        true
    }

    fn is_line_comment(&self, starts_line: bool) -> bool {
        let mut after = self.scanner;
        match after.eat_any(&["//", "#", ";", "% ", "-- ", "```", "<!--"]) {
            Some("//") => true,
            Some("-- ") if self.dialect != Dialect::Angled => true,
            // `#x20`, `#20` and `#'…'` are terminals, though only the first is one here.
            Some("#") => {
                let word = { after }.take_while(char::is_alphanumeric);
                let is_number = word.starts_with(|c: char| c.is_ascii_digit())
                    && u32::from_str_radix(word, 16).is_ok();
                code_point(&mut { self.scanner }).is_none()
                    && (starts_line || !is_number && !after.rest().starts_with(['\'', '"']))
            }
            Some(";") if self.dialect == Dialect::Angled => {
                starts_line || self.quotes_all && literal::has_bare_word(after.line().rest())
            }
            Some(";") => {
                let mut line = after.line().trimmed();
                (starts_line || self.dialect == Dialect::W3c)
                    && line.peek().is_some_and(char::is_alphabetic)
                    && head(&mut line, self.long).is_none()
            }
            mark => mark.is_some() && starts_line,
        }
    }

    fn name(&mut self, name: String, span: Span, is_angled: bool) {
        let is_defined = self.heads.names.contains(&name);
        let is_bnf = self.dialect == Dialect::Angled;
        if !is_defined && (is_empty_word(&name, self.options) || is_angled && name == "empty") {
            self.builder.item(Expr::Text(String::new()), span);
        } else if !is_angled && (is_bnf || name.chars().all(char::is_numeric)) {
            if name.chars().nth(1).is_some_and(char::is_alphabetic) {
                self.unit = Unit::Words;
            }
            self.builder.evidence.oddities += usize::from(!is_bnf);
            self.builder.bare(name, span);
        } else {
            self.builder.item(Expr::Name(name), span);
        }
    }

    /// Takes `? any text ?`. After an item, the `?` may instead make that optional.
    fn special_sequence(&mut self, follows_item: bool) -> Option<String> {
        let mut ahead = self.scanner;
        if !matches!(self.dialect, Dialect::Iso | Dialect::Wirth) || !ahead.eat("?") {
            return None;
        }
        let inside = ahead.take_while(|c| c != '?' && (c != '\n' || !follows_item));
        let is_prose = inside.starts_with(' ')
            && inside.ends_with(' ')
            && inside.contains(char::is_alphabetic)
            && !inside.contains(['"', '\'', ',', '|', '(', ')', ';'])
            && self.heads.arrow == "=";
        (ahead.eat("?") && (!follows_item || is_prose)).then(|| {
            self.scanner = ahead;
            inside.trim().to_owned()
        })
    }

    /// Takes the `3 *` of ISO's `3 * digit`.
    fn count(&mut self) -> Option<u32> {
        let mut ahead = self.scanner;
        let count =
            ahead.number(10).filter(|_| matches!(self.dialect, Dialect::Iso | Dialect::Wirth))?;
        ahead.skip_blanks();
        ahead.eat("*").then(|| self.scanner = ahead).map(|()| count)
    }

    /// Tells [`punctuation`](crate::build::punctuation) of an operator, which was read as `c` and
    /// starts at `before`.
    fn note(&mut self, c: char, before: Scanner<'_>, follows_item: bool) {
        let (span, written) = (self.scanner.since(before.at()), before.peek().unwrap_or(c));
        let is_spaced = self.text[..span.start].ends_with(is_space);
        let is_even = is_spaced == self.scanner.peek().is_none_or(is_space);
        let is_respelt = written != c;
        let (dialect, punctuation) = (self.dialect, &mut self.builder.punctuation);
        let role = match c {
            _ if is_respelt && self.options.format == Some(Format::Iso) => return,
            '|' if written == '/' && follows_item && is_even => Role::Bar,
            _ if is_respelt => Role::Keyboard,
            '|' => return punctuation.lack(Role::Bar),
            '[' | '{' => return punctuation.lack(Role::Repetition),
            '?' | '*' | '+' if is_spaced && dialect != Dialect::W3c => Role::Repetition,
            ',' if dialect != Dialect::Angled => Role::Comma,
            _ => return,
        };
        punctuation.borrow(role, span);
    }

    fn operator(&mut self, follows_item: bool) -> Result<(), Diagnostic> {
        let mut before = self.scanner;
        let start = before.at();
        if self.scanner.eat_any(literal::DOTS).is_some() {
            self.builder.dots(self.scanner.since(start));
            return Ok(());
        }
        let (is_bnf, is_iso) = (self.dialect == Dialect::Angled, self.dialect == Dialect::Iso);
        let expression = literal::regular_expression(before);
        if let Some(span) = expression.filter(|_| !is_iso && !is_bnf) {
            return Err(Diagnostic::error(span, "a regular expression is not supported here")
                .help("write it as rules, with classes such as `[0-9]+` and text in quotes"));
        }
        // ISO 14977, table 2: the spellings for keyboards that lack a bar or brackets.
        let spellings =
            [("(/", '['), ("/)", ']'), ("(:", '{'), (":)", '}'), ("/", '|'), ("!", '|')];
        let spelt = spellings.iter().find(|(spelling, _)| is_iso && self.scanner.eat(spelling));
        let c = spelt.map(|&(_, c)| c).or_else(|| self.scanner.bump()).unwrap_or_default();
        let span = self.scanner.since(start);
        let mut ahead = self.scanner;
        ahead.skip_blanks();
        let ends_line = matches!(ahead.peek(), None | Some('\n'));
        self.after_item = matches!(c, ')' | ']' | '}' | '?' | '*' | '+');
        self.oddity(
            Dialect::Iso,
            matches!(c, '?' | '*' | '+') || follows_item && matches!(c, '(' | '[' | '{'),
        );
        if matches!(c, '*' | '+') && self.scanner.peek() == Some(c) {
            let message = format!("`{c}{c}` was read as `{c}`, not as a list with a separator");
            self.builder.warn(span, message, "write such a list as `item (',' item)*`");
        }
        self.note(c, before, follows_item);
        match c {
            '{' if self.dialect == Dialect::W3c => {
                return Err(before.unexpected().help("the W3C's notation repeats with `( … )*`"));
            }
            '|' | '(' | '[' | '{' | ')' | ']' | '}' | '?' | '*' | '+' => {
                self.builder.operator(c, span);
            }
            ';' | '.' if !self.builder.in_group() && (!is_bnf || ends_line) => {
                self.builder.punctuation.borrow(Role::End, span);
                self.builder.end();
            }
            '-' if !is_bnf => {
                ahead.skip_space();
                let is_last = ahead.peek().is_none_or(|c| ",;.|)]}/!".contains(c));
                if is_last {
                    self.builder.minus_empty(span);
                } else {
                    self.builder.minus(span);
                }
                self.after_item = is_last;
            }
            ',' if !is_bnf => {}
            _ if is_empty_word(c.encode_utf8(&mut [0; 4]), self.options) => {
                self.builder.item(Expr::Text(String::new()), span);
            }
            _ if is_bnf => {
                // A file that leaves some punctuation bare may well mean its brackets so too.
                self.builder.evidence.oddities += if ",-.".contains(c) { 0 } else { UNLIKELY };
                self.builder.bare(c.to_string(), span);
            }
            _ => return Err(before.unexpected().help("put it in quotes to match it")),
        }
        Ok(())
    }
}
