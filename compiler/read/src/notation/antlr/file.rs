//! The outline of one `.g4` file: its declarations, and what stands around each rule's alternatives.

use super::notes::{DEFAULT_MODE, Declarations, Kind, Notes, is_token};
use super::reader::Reader;
use crate::build::parsed::Parsed;
use cky_grammar::diagnostic::{Diagnostic, like_others};
use cky_grammar::model::{Spanned, Strictness};

/// Whether `text` begins as an ANTLR grammar does.
pub(crate) fn begins(text: &str) -> bool {
    Reader::new(text).heading().is_ok()
}

/// `case_insensitive` is what the grammar says that imports this one.
pub(super) fn read(text: &str, case_insensitive: Option<bool>) -> (Parsed, Option<Declarations>) {
    let mut reader = Reader::new(text);
    if let Err(error) = reader.heading() {
        return (Parsed::failed(error), None);
    }
    let mut mode = None;
    while reader.peek().is_some() {
        reader.declarations.case_insensitive =
            case_insensitive.unwrap_or(reader.declarations.case_insensitive);
        if let Err(error) = reader.statement(&mut mode) {
            reader.builder.fail(error);
            reader.recover();
        }
        reader.builder.end();
    }
    if let Some(first) = reader.actions.first() {
        let others = like_others(reader.actions.len());
        let help = "no code is run, so whatever it would check or change is left as it is";
        reader.builder.warn(*first, format!("this action was passed over{others}"), help);
    }
    (reader.builder.finish(Strictness::File), Some(reader.declarations))
}

impl Reader<'_> {
    /// Skips to the end of a rule that has a mistake.
    fn recover(&mut self) {
        while self.peek().is_some() && !self.scanner.eat(";") {
            let is_taken = match self.scanner.peek() {
                Some('{') => self.code('{', '}').is_ok(),
                Some('\'') => self.literal().is_ok(),
                Some('[') => self.set().is_ok(),
                _ => false,
            };
            if !is_taken {
                self.scanner.bump();
            }
        }
    }

    /// Reads `lexer grammar Name;`.
    fn heading(&mut self) -> Result<(), Diagnostic> {
        let kinds = [("lexer", Kind::Lexer), ("parser", Kind::Parser)];
        let kind = kinds.into_iter().find(|(word, _)| self.keyword(word, |_| true));
        self.declarations.kind = kind.map_or(Kind::Combined, |(_, kind)| kind);
        if self.keyword("grammar", |_| true) && self.word().is_some() && self.eat(";") {
            return Ok(());
        }
        self.peek();
        Err(self.expected("`grammar Name;`").help("an ANTLR grammar begins with its name"))
    }

    fn statement(&mut self, mode: &mut Option<String>) -> Result<(), Diagnostic> {
        let opens = |c| c == '{';
        if self.keyword("options", opens) {
            self.declarations.case_insensitive |= self.options()? == Some(true);
        } else if self.keyword("tokens", opens) || self.keyword("channels", opens) {
            self.code('{', '}')?;
        } else if self.keyword("import", char::is_alphabetic) {
            while {
                let label = self.name()?;
                let Spanned { value, span } = if self.eat("=") { self.name()? } else { label };
                self.declarations.imports.push(Spanned { value: value.to_owned(), span });
                self.eat(",")
            } {}
            self.expect(";")?;
        } else if self.keyword("mode", char::is_alphabetic) {
            *mode = Some(self.name()?.value.to_owned()).filter(|name| name != DEFAULT_MODE);
            self.expect(";")?;
        } else if !self.named_action()? {
            self.rule(mode.clone())?;
        }
        Ok(())
    }

    fn rule(&mut self, mode: Option<String>) -> Result<(), Diagnostic> {
        let is_fragment = self.keyword("fragment", char::is_alphabetic);
        for modifier in ["public", "private", "protected"] {
            self.keyword(modifier, char::is_alphabetic);
        }
        let name = self.word().ok_or_else(|| self.expected("a rule"))?;
        self.builder.begin(name, name.span.end);
        if !self.defined.insert(name.value) {
            let error = Diagnostic::error(name.span, format!("`{}` is defined again", name.value));
            self.builder.error(error.help("join the two with `|`"));
        }
        let case_insensitive = self.declarations.case_insensitive;
        self.notes = Notes { is_fragment, case_insensitive, mode, ..Notes::default() };
        let result = self.preamble().and_then(|()| self.alternatives(is_token(name.value)));
        self.declarations.notes.push(std::mem::take(&mut self.notes));
        result?;
        loop {
            if self.keyword("catch", |c| c == '[') {
                self.code('[', ']')?;
            } else if !self.keyword("finally", |c| c == '{') {
                return Ok(());
            }
            let handler = self.code('{', '}')?;
            self.actions.push(handler.span);
        }
    }

    /// Reads what stands between the name of a rule and its alternatives, and the colon.
    fn preamble(&mut self) -> Result<(), Diagnostic> {
        while !self.eat(":") {
            self.notes.has_parameters |= self.peek() == Some('[');
            if self.peek() == Some('[')
                || ["returns", "locals"].iter().any(|word| self.keyword(word, |_| true))
            {
                self.code('[', ']')?;
            } else if self.keyword("throws", |_| true) || self.eat(",") {
                self.value()?;
            } else if self.keyword("options", |_| true) {
                self.notes.case_insensitive =
                    self.options()?.unwrap_or(self.notes.case_insensitive);
                self.notes.has_options = true;
            } else if !self.named_action()? {
                return Err(self.expected("`:`"));
            }
        }
        Ok(())
    }
}
