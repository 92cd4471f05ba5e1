//! The alternatives of a rule.

use std::ops::RangeInclusive;

use super::notes::{Effect, Notes};
use super::reader::{Reader, version_3};
use crate::scan::literal::single;
use crate::scan::scanner::{range, unclosed};
use cky_grammar::diagnostic::{Diagnostic, Span};
use cky_grammar::model::{Alternative, Expr, Item, Spanned};

impl Reader<'_> {
    /// Reads from after the colon to the semicolon.
    pub(super) fn alternatives(
        &mut self,
        in_lexer: bool,
        notes: &mut Notes,
    ) -> Result<(), Diagnostic> {
        let (mut effect, mut depth) = (Effect::None, 0_usize);
        loop {
            let next = self.peek().ok_or_else(|| self.expected("`;`"))?;
            let start = self.scanner.at();
            match self.scanner.eat_any(&[";", "|", "(", ")", "?", "*", "+", "#", "->"]) {
                Some(mark @ (";" | "|")) => {
                    if depth == 0 {
                        notes.effects.push(std::mem::take(&mut effect));
                    }
                    if mark == ";" {
                        return Ok(());
                    }
                    self.builder.bar(self.scanner.since(start));
                }
                Some("(") => {
                    depth += 1;
                    self.builder.operator('(', self.scanner.since(start));
                    if self.keyword("options", |c| c == '{') {
                        self.options()?;
                    }
                    while self.named_action()? {}
                    self.eat(":");
                }
                Some(")") => {
                    depth = depth.saturating_sub(1);
                    self.builder.operator(')', self.scanner.since(start));
                }
                Some("#") => _ = self.name()?,
                Some("->") if in_lexer && depth == 0 => effect = self.commands()?,
                Some("->") if !in_lexer => return Err(version_3(self.scanner.since(start))),
                Some("->") => {
                    let error =
                        Diagnostic::error(self.scanner.since(start), "a command is inside a group");
                    return Err(error.help("put it at the end of the rule's own alternative"));
                }
                Some(mark) => {
                    let span = self.scanner.since(start);
                    self.builder
                        .postfix((u32::from(mark == "+"), (mark == "?").then_some(1)), span);
                    // In the parser, it only picks among parses.
                    if self.eat("?") && in_lexer {
                        self.builder.reluctant(self.scanner.since(start));
                    }
                }
                None if next == '{' => self.action()?,
                None if next == '<' => {
                    let is_first = depth == 0 && self.builder.awaits_item();
                    if self.is_right_associative()? && is_first && !in_lexer {
                        effect = Effect::Right;
                    }
                }
                None if next == '[' && !in_lexer && !self.builder.awaits_item() => {
                    self.code('[', ']')?;
                }
                None if matches!(next, '^' | '!') || self.scanner.rest().starts_with("=>") => {
                    return Err(version_3(Span::new(start, start + 1)));
                }
                None => self.element(in_lexer)?,
            }
        }
    }

    fn action(&mut self) -> Result<(), Diagnostic> {
        let Spanned { value: code, span } = self.code('{', '}')?;
        if self.eat("?") {
            let error = Diagnostic::error(span, "semantic predicates are not supported");
            self.builder.fail(error.help("no code is run; remove it, or say the same with rules"));
        } else if code.replace(' ', "").contains("$channel=") {
            return Err(version_3(span));
        } else {
            self.actions.push(span);
        }
        Ok(())
    }

    /// Reads options such as `<assoc=right>` or `<fail='…'>`.
    fn is_right_associative(&mut self) -> Result<bool, Diagnostic> {
        let mut is_right = false;
        self.expect("<")?;
        while !self.eat(">") {
            let name = self.value()?;
            is_right |= self.eat("=") && self.value()? == "right" && name == "assoc";
            self.eat(",");
        }
        Ok(is_right)
    }

    /// Reads what follows `->`.
    fn commands(&mut self) -> Result<Effect, Diagnostic> {
        let mut effect = Effect::None;
        loop {
            let Spanned { value: command, span } = self.name()?;
            let mut argument = "";
            if self.eat("(") {
                argument = self.name()?.value;
                self.expect(")")?;
            }
            // ANTLR finds a command by its capitalised name, so `Channel` works too.
            match (command.to_ascii_lowercase().as_str(), argument) {
                ("channel", "0" | "DEFAULT_TOKEN_CHANNEL") => {}
                ("skip" | "channel", _) => effect = Effect::Skip,
                ("type", _) if effect == Effect::Skip => {}
                ("type", _) => effect = Effect::Type(argument.to_owned()),
                ("mode" | "pushmode" | "popmode", _) => self.refuse_modes(span),
                _ => {
                    let message = format!("the lexer command `{command}` is not supported");
                    let help = "the commands that are: `skip`, `channel(…)` and `type(…)`";
                    self.builder.fail(Diagnostic::error(span, message).help(help));
                }
            }
            if !self.eat(",") {
                return Ok(effect);
            }
        }
    }

    /// Reads a name, a terminal or a label.
    fn element(&mut self, in_lexer: bool) -> Result<(), Diagnostic> {
        let start = self.scanner.at();
        if self.scanner.eat(".") {
            self.builder.item(Expr::Not(Vec::new()), self.scanner.since(start));
        } else if self.scanner.eat("~") {
            let mut members = Vec::new();
            let is_list = self.eat("(");
            while members.is_empty() || is_list && self.eat("|") {
                members.push(self.atom(in_lexer)?);
            }
            if is_list {
                self.expect(")")?;
            }
            let span =
                Span::new(start, if is_list { self.scanner.at() } else { members[0].span.end });
            self.builder.item(Expr::Not(members), span);
        } else {
            let Spanned { value, span } = self.atom(in_lexer)?;
            let is_label = matches!(value, Expr::Name(_)) && self.peek().is_some() && {
                !self.scanner.rest().starts_with("=>")
                    && self.scanner.eat_any(&["=", "+="]).is_some()
            };
            if !is_label {
                self.builder.item(value, span);
            }
        }
        Ok(())
    }

    fn atom(&mut self, in_lexer: bool) -> Result<Item, Diagnostic> {
        let next = self.peek();
        let start = self.scanner.at();
        let value = match next {
            Some('[') if in_lexer => Expr::Set(self.set()?),
            Some('\'') => return self.literal_or_range(in_lexer),
            Some(c) if c.is_alphabetic() => match self.name()?.value {
                "EOF" => Expr::End,
                name => Expr::Name(name.to_owned()),
            },
            _ => {
                return Err(self.expected("an element").help(match next {
                    Some('"') => "ANTLR writes text in single quotes",
                    Some(':') => "end the rule above with `;`",
                    Some('[') => "only a lexer rule, whose name is capitalised, may hold a set",
                    _ => "put it in single quotes to match it",
                }));
            }
        };
        Ok(Spanned { value, span: self.scanner.since(start) })
    }

    fn literal_or_range(&mut self, in_lexer: bool) -> Result<Item, Diagnostic> {
        let first = self.literal()?;
        if !in_lexer || !self.eat("..") {
            return Ok(first);
        }
        if self.peek() != Some('\'') {
            return Err(self.expected("the end of the range"));
        }
        let last = self.literal()?;
        let span = first.span.to(last.span);
        let (first, last) = single(&first.value).zip(single(&last.value)).ok_or_else(|| {
            Diagnostic::error(span, "a range needs one character at each end")
                .help("write `'a'..'z'`")
        })?;
        Ok(Spanned { value: Expr::Set(vec![range(first, last, span)?]), span })
    }

    /// Takes text in single quotes.
    pub(super) fn literal(&mut self) -> Result<Item, Diagnostic> {
        let start = self.scanner.at();
        let mut units = Vec::new();
        self.scanner.bump();
        while !self.scanner.eat("'") {
            let point = self.code_point(start, '\'')?;
            match char::from_u32(point) {
                Some(c) => units.extend_from_slice(c.encode_utf16(&mut [0; 2])),
                None => units.push(point as u16),
            }
        }
        let span = self.scanner.since(start);
        // Two escapes may spell one character, as in Java. Half of one matches nothing.
        let value = match (String::from_utf16(&units), &units[..]) {
            (Ok(text), [_, ..]) => Expr::Text(text),
            (Ok(_), []) => {
                let error = Diagnostic::error(span, "a literal cannot be empty");
                return Err(error.help("leave the alternative empty instead"));
            }
            (Err(_), &[half]) => Expr::Set(vec![half.into()..=half.into()]),
            (Err(_), _) => Expr::Group(Vec::<Alternative>::new()),
        };
        Ok(Spanned { value, span })
    }

    /// Takes a set such as `[a-z_\p{Lu}]`.
    pub(super) fn set(&mut self) -> Result<Vec<RangeInclusive<u32>>, Diagnostic> {
        let start = self.scanner.at();
        let mut ranges = Vec::new();
        self.scanner.bump();
        while !self.scanner.eat("]") {
            let from = self.scanner.at();
            let member = match self.scanner.property() {
                Ok(None) => {
                    let first = self.code_point(start, ']')?;
                    let is_range = !self.scanner.rest().starts_with("-]") && self.scanner.eat("-");
                    let last = if is_range { self.code_point(start, ']')? } else { first };
                    range(first, last, self.scanner.since(from)).map(|range| vec![range])
                }
                property => property.map(Option::unwrap_or_default),
            };
            // Going on to the bracket keeps the rest of the set from being taken for rules.
            ranges.extend(member.map_err(|error| self.builder.fail(error)).unwrap_or_default());
        }
        Ok(ranges)
    }

    /// Takes one character of the literal or set that begins at `start` and must end in `close`.
    fn code_point(&mut self, start: usize, close: char) -> Result<u32, Diagnostic> {
        let scanner = &mut self.scanner;
        let from = scanner.at();
        let c = match scanner.bump() {
            None | Some('\n') => return Err(unclosed(Span::new(start, from), close)),
            Some('\\') => scanner.peek().filter(|&c| c != '\n'),
            Some(c) => return Ok(c.into()),
        };
        let value = match c {
            Some('u') if scanner.eat("u{") => scanner.number(16).filter(|_| scanner.eat("}")),
            Some('u' | 'n' | 'r' | 't') => scanner.escape(),
            Some('b') => scanner.bump().and(Some(0x08)),
            Some('f') => scanner.bump().and(Some(0x0C)),
            Some(c) if c.is_ascii_punctuation() => scanner.bump().map(u32::from),
            _ => None,
        };
        Ok(value.filter(|&value| value <= char::MAX.into()).unwrap_or_else(|| {
            let error =
                Diagnostic::error(self.scanner.since(from), "this escape stands for no character");
            self.builder.fail(
                error.help(r"the escapes are \n \r \t \b \f \\ \' \- \] \uXXXX and \u{XXXXXX}"),
            );
            0
        }))
    }
}
