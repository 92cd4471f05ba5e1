//! The alternatives of a rule.

use super::notes::{Effect, Fate, is_token};
use super::reader::{Reader, version_3};
use cky_grammar::diagnostic::{Diagnostic, Span};
use cky_grammar::model::{Command, Expr, Item, Spanned};

pub(super) const NO_SET: &str =
    "a parser rule cannot hold a set: move it to a lexer rule, whose name is capitalised";

impl Reader<'_> {
    /// Reads from after the colon to the semicolon.
    pub(super) fn alternatives(&mut self, in_lexer: bool) -> Result<(), Diagnostic> {
        let (mut effect, mut depth) = (Effect::default(), 0_usize);
        loop {
            let next = self.peek().ok_or_else(|| self.expected("`;`"))?;
            let start = self.scanner.at();
            let mark = self.scanner.eat_any(&[";", "|", "(", ")", "?", "*", "+", "#", "->"]);
            let span = self.scanner.since(start);
            if matches!(mark, Some(";" | "|")) && depth == 0 {
                self.notes.effects.push(std::mem::take(&mut effect));
            }
            match mark {
                Some(";") => return Ok(()),
                Some("#") => _ = self.name()?,
                Some("->") if in_lexer && depth == 0 => effect = self.commands()?,
                Some("->") if !in_lexer => return Err(version_3(span)),
                Some("->") => {
                    let error = Diagnostic::error(span, "a command is inside a group");
                    return Err(error.help("put it at the end of the rule's own alternative"));
                }
                Some("(") => {
                    depth += 1;
                    self.builder.operator(next, span);
                    if self.keyword("options", |c| c == '{') {
                        self.options()?;
                    }
                    while self.named_action()? {}
                    self.eat(":");
                }
                Some(_) => {
                    depth = depth.saturating_sub((next == ')').into());
                    self.builder.operator(next, span);
                    if "?*+".contains(next) && self.eat("?") {
                        self.builder.reluctant(self.scanner.since(start));
                    }
                }
                None if next == '{' => self.action()?,
                None if next == '<' => {
                    let is_first = depth == 0 && self.builder.awaits_item();
                    effect.is_right |= self.is_right_associative()? && is_first && !in_lexer;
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
            match code[1..code.len() - 1].trim() {
                "true" => {}
                "false" => self.builder.item(Expr::Group(Vec::new()), span),
                _ => self.notes.predicates.push(span),
            }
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
        self.peek();
        let (mut effect, start) = (Effect::default(), self.scanner.at());
        loop {
            let Spanned { value: command, span } = self.name()?;
            let mut argument = String::new();
            if self.eat("(") {
                argument += self.name()?.value;
                self.expect(")")?;
            }
            // ANTLR finds a command by its capitalised name, so `Channel` works too.
            match (command.to_ascii_lowercase().as_str(), argument.as_str()) {
                ("skip", "") => effect.fate = Fate::Skip,
                ("more", "") => effect.fate = Fate::More,
                ("popmode", "") => effect.commands.push(Command::Pop),
                ("channel", channel) if !channel.is_empty() => {
                    effect.is_hidden = !matches!(channel, "0" | "DEFAULT_TOKEN_CHANNEL");
                }
                ("type", name) if is_token(name) => effect.fate = Fate::Type(argument),
                ("mode", mode) if !mode.is_empty() => effect.commands.push(Command::Set(argument)),
                ("pushmode", mode) if !mode.is_empty() => {
                    effect.commands.push(Command::Push(argument));
                }
                _ => {
                    let written =
                        if argument.is_empty() { argument } else { format!("({argument})") };
                    let message =
                        format!("the lexer command `{command}{written}` is not supported");
                    let help = "write `skip`, `more` or `popMode`, or `channel`, `type`, `mode` or `pushMode` with a name";
                    return Err(Diagnostic::error(span, message).help(help));
                }
            }
            if effect.is_hidden && effect.fate == Fate::More {
                let error = Diagnostic::error(
                    self.scanner.since(start),
                    "`more` on another channel is not supported",
                );
                return Err(error.help("move `channel` to the rule that ends the token"));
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
            if let Expr::Name(name) = &value
                && !(is_label || in_lexer || is_token(name))
                && self.peek() == Some('[')
            {
                let span = self.code('[', ']')?.span;
                self.notes.calls.push(Spanned { value: name.clone(), span });
            }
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
                    Some('[') => NO_SET,
                    _ => "put it in single quotes to match it",
                }));
            }
        };
        Ok(Spanned { value, span: self.scanner.since(start) })
    }
}
