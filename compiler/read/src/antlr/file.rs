//! The outline of one `.g4` file: its declarations, and what stands around each rule's alternatives.

use std::collections::HashSet;

use super::{Declarations, Kind, Notes, is_token};
use crate::Parsed;
use crate::builder::Builder;
use crate::literal::quoted;
use crate::scanner::Scanner;
use cky_grammar::diagnostic::{Diagnostic, Span};
use cky_grammar::model::{Spanned, Strictness};

pub(super) struct Reader<'a> {
    pub scanner: Scanner<'a>,
    pub builder: Builder,
    /// The actions, which are passed over.
    pub actions: Vec<Span>,
    /// Whether modes were refused. Once is enough.
    spoke_of_modes: bool,
    declarations: Declarations,
    defined: HashSet<&'a str>,
}

/// Whether `text` begins as an ANTLR grammar does.
pub(crate) fn begins(text: &str) -> bool {
    Reader::new(text).heading().is_ok()
}

pub(crate) fn read(text: &str) -> Parsed {
    let mut reader = Reader::new(text);
    if let Err(error) = reader.heading() {
        return Parsed::failed(error);
    }
    while reader.peek().is_some() {
        if let Err(error) = reader.statement() {
            reader.builder.fail(error);
            reader.recover();
        }
        reader.builder.end();
    }
    if let [first, others @ ..] = &reader.actions[..] {
        let others = match others.len() {
            0 => String::new(),
            count => format!(", like {count} more"),
        };
        let help = "no code is run, so whatever it would check or change is left as it is";
        reader.builder.warn(*first, format!("this action was passed over{others}"), help);
    }
    Parsed { antlr: Some(reader.declarations), ..reader.builder.finish(Strictness::File) }
}

pub(super) fn version_3(span: Span) -> Diagnostic {
    Diagnostic::error(span, "this is the notation of ANTLR 3, which is not supported")
        .help("rewrite the grammar for ANTLR 4")
}

impl<'a> Reader<'a> {
    fn new(text: &'a str) -> Self {
        Self {
            scanner: Scanner::new(text),
            builder: Builder::default(),
            actions: Vec::new(),
            spoke_of_modes: false,
            declarations: Declarations::default(),
            defined: HashSet::new(),
        }
    }

    /// The next character after any white space and comments, which it skips.
    pub fn peek(&mut self) -> Option<char> {
        loop {
            self.scanner.skip_space();
            if self.scanner.eat("//") {
                self.scanner.skip_line();
                continue;
            }
            match self.scanner.skip_comment("/*", "*/") {
                Ok(true) => {}
                Ok(false) => return self.scanner.peek(),
                Err(error) => self.builder.error(error),
            }
        }
    }

    pub fn eat(&mut self, mark: &str) -> bool {
        self.peek().is_some() && self.scanner.eat(mark)
    }

    pub fn expect(&mut self, mark: &str) -> Result<(), Diagnostic> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let found = { self.scanner }.unexpected();
        Diagnostic { message: format!("{}; expected {what}", found.message), ..found }
    }

    /// Takes a name or a number, if one comes next.
    pub fn word(&mut self) -> Option<Spanned<&'a str>> {
        self.peek()?;
        self.scanner.name(unicode_ident::is_xid_continue)
    }

    pub fn name(&mut self) -> Result<Spanned<&'a str>, Diagnostic> {
        self.word().ok_or_else(|| self.expected("a name"))
    }

    /// Takes `keyword`, if it comes next as a whole word, and after it `then`, which it leaves.
    pub fn keyword(&mut self, keyword: &str, then: impl Fn(char) -> bool) -> bool {
        let before = self.scanner;
        let found =
            self.word().is_some_and(|word| word.value == keyword) && self.peek().is_some_and(then);
        if !found {
            self.scanner = before;
        }
        found
    }

    /// Takes code in brackets that nest. Brackets in its strings and comments do not count.
    pub fn code(&mut self, open: char, close: char) -> Result<Spanned<&'a str>, Diagnostic> {
        if self.peek() != Some(open) {
            return Err(self.expected(&format!("`{open}`")));
        }
        let (mut from, mut depth) = (self.scanner, 0_usize);
        let start = from.at();
        loop {
            let scanner = &mut self.scanner;
            if open == '{' && scanner.eat("//") {
                scanner.take_while(|c| c != '\n' && c != close);
            } else if quoted(scanner).is_none() && scanner.skip_comment("/*", "*/") == Ok(false) {
                match scanner.bump() {
                    Some('\\') => _ = scanner.bump(),
                    Some(c) if c == open => depth += 1,
                    Some(c) if c == close && depth == 1 => break,
                    Some(c) => depth -= usize::from(c == close),
                    None => {
                        let message = format!("this `{open}` is never closed");
                        return Err(Diagnostic::error(Span::new(start, start + 1), message));
                    }
                }
            }
        }
        Ok(Spanned { value: from.advance(self.scanner.at() - start), span: from.since(start) })
    }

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

    pub fn refuse_modes(&mut self, span: Span) {
        if !std::mem::replace(&mut self.spoke_of_modes, true) {
            let error = Diagnostic::error(span, "lexer modes are not supported");
            self.builder.error(error.help("write one set of tokens for the whole input"));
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

    fn statement(&mut self) -> Result<(), Diagnostic> {
        let start = self.scanner.at();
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
            self.name()?;
            self.refuse_modes(self.scanner.since(start));
            self.expect(";")?;
        } else if !self.named_action()? {
            self.rule()?;
        }
        Ok(())
    }

    /// Takes an action such as `@lexer::members {…}`, if one comes next.
    pub fn named_action(&mut self) -> Result<bool, Diagnostic> {
        if !self.eat("@") {
            return Ok(false);
        }
        let (start, mut name) = (self.scanner.at() - 1, self.name()?);
        if self.eat("::") {
            name = self.name()?;
        }
        self.code('{', '}')?;
        // A header only imports what the code needs.
        self.actions.extend((name.value != "header").then(|| Span::new(start, name.span.end)));
        Ok(true)
    }

    /// Reads `{ name = value; … }`, and returns what it says of `caseInsensitive`.
    pub fn options(&mut self) -> Result<Option<bool>, Diagnostic> {
        let mut case_insensitive = None;
        self.expect("{")?;
        while !self.eat("}") {
            let name = self.name()?;
            self.expect("=")?;
            self.peek();
            let start = self.scanner.at();
            let value = self.value()?;
            let span = self.scanner.since(start);
            match name.value {
                "caseInsensitive" => case_insensitive = Some(value == "true"),
                "tokenVocab" => self.declarations.vocabulary = Some(Spanned { value, span }),
                "superClass" => {
                    let help =
                        "no code is run, so the tokens and checks that it would add are missing";
                    self.builder.warn(span, format!("the class `{value}` was passed over"), help);
                }
                "output" | "backtrack" | "greedy" => self.builder.error(version_3(name.span)),
                _ => {}
            }
            self.expect(";")?;
        }
        Ok(case_insensitive)
    }

    /// Takes the value of an option: text, code, or a name that may have dots in it.
    pub fn value(&mut self) -> Result<String, Diagnostic> {
        if self.peek() == Some('{') {
            return Ok(self.code('{', '}')?.value.to_owned());
        }
        if let Some(text) = quoted(&mut self.scanner) {
            return Ok(text);
        }
        let mut name = self.name()?.value.to_owned();
        while self.eat(".") {
            name.extend([".", self.name()?.value]);
        }
        Ok(name)
    }

    fn rule(&mut self) -> Result<(), Diagnostic> {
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
        let mut notes = Notes { is_fragment, ..Notes::default() };
        let result = self
            .preamble(&mut notes)
            .and_then(|()| self.alternatives(is_token(name.value), &mut notes));
        self.declarations.notes.push(notes);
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
    fn preamble(&mut self, notes: &mut Notes) -> Result<(), Diagnostic> {
        while !self.eat(":") {
            if self.peek() == Some('[')
                || ["returns", "locals"].iter().any(|word| self.keyword(word, |_| true))
            {
                self.code('[', ']')?;
            } else if self.keyword("throws", |_| true) || self.eat(",") {
                self.value()?;
            } else if self.keyword("options", |_| true) {
                notes.case_insensitive = self.options()?;
            } else if !self.named_action()? {
                return Err(self.expected("`:`"));
            }
        }
        Ok(())
    }
}
