//! A place in a `.g4` file, and the pieces that may stand in several parts of one.

use std::collections::HashSet;

use super::notes::{Declarations, Notes};
use crate::build::builder::Builder;
use crate::scan::literal::quoted;
use crate::scan::scanner::Scanner;
use cky_grammar::diagnostic::{Diagnostic, Span};
use cky_grammar::model::{Spanned, unicode};

pub(super) struct Reader<'a> {
    pub scanner: Scanner<'a>,
    pub builder: Builder,
    /// The actions, which are passed over.
    pub actions: Vec<Span>,
    /// Of the rule that is being read.
    pub notes: Notes,
    pub declarations: Declarations,
    pub defined: HashSet<&'a str>,
}

pub(super) fn version_3(span: Span) -> Diagnostic {
    Diagnostic::error(span, "this is the notation of ANTLR 3, which is not supported")
        .help("rewrite the grammar for ANTLR 4")
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            scanner: Scanner::new(text),
            builder: Builder::default(),
            actions: Vec::new(),
            notes: Notes::default(),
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
        self.scanner.name(|c| unicode::is("XID_Continue", c))
    }

    pub fn name(&mut self) -> Result<Spanned<&'a str>, Diagnostic> {
        self.word().ok_or_else(|| self.expected("a name"))
    }

    /// Takes `keyword`, if it comes next as a whole word, and after it `then`, which it leaves.
    pub fn keyword(&mut self, keyword: &str, then: fn(char) -> bool) -> bool {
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
                scanner.skip_line();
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
}
