//! Decides what each token stands for: names, terminals or the empty word.

use std::collections::HashSet;

use super::draft::{Choice, Draft, Kind};
use super::style::{Style, is_letter, is_letter_name, is_prime};
use crate::build::builder::Builder;
use crate::options::Options;
use crate::scan::literal::is_empty_word;
use crate::scan::scanner::Scanner;
use cky_grammar::diagnostic::Span;
use cky_grammar::model::{Expr, Spanned, Unit};

struct Emitter<'a> {
    style: &'a Style<'a>,
    options: &'a Options,
    builder: &'a mut Builder,
    /// The symbols that a warning has already spoken of.
    remarked: HashSet<&'a str>,
}

/// A name as the model has it, with every kind of prime an apostrophe.
pub(super) fn name(written: &str) -> String {
    written.replace(['’', '′'], "'").replace('″', "''")
}

pub(super) fn emit<'a>(
    rules: &'a [Draft<'a>],
    style: &'a Style<'a>,
    options: &'a Options,
    builder: &'a mut Builder,
) {
    let mut emitter = Emitter { style, options, builder, remarked: HashSet::new() };
    for Draft { head, alternatives, .. } in rules {
        emitter.remark_on_context(head.name, head.angled);
        let value = name(head.name.value);
        emitter
            .builder
            .begin(Spanned { value: &value, span: head.name.span }, alternatives[0].mark.end);
        for (index, choice) in alternatives.iter().enumerate() {
            if index > 0 {
                emitter.builder.bar(choice.mark);
            }
            emitter.choice(choice);
            if let Some(Spanned { value, span }) = choice.weight {
                emitter.builder.weight(value, span);
            }
        }
    }
}

impl<'a> Emitter<'a> {
    fn choice(&mut self, choice: &'a Choice<'a>) {
        let style = self.style;
        let is_alone = choice.tokens.len() == 1;
        let has_name =
            choice.tokens.iter().filter_map(|t| t.value.bare()).any(|t| style.names.contains(t));
        match choice.comment.filter(|_| choice.tokens.is_empty()) {
            Some(Spanned { value, span }) if value.starts_with("/*") => {
                self.builder.comment(value, span);
            }
            Some(Spanned { value, span }) => self.builder.line_comment(value, span),
            None => {}
        }
        for &Spanned { ref value, span } in &choice.tokens {
            match *value {
                Kind::Range(ref range) => self.builder.item(Expr::Set(vec![range.clone()]), span),
                Kind::Dots(last) => {
                    self.builder.dots(span);
                    if let Some(last) = last {
                        self.builder.bare(last.to_string(), span);
                    }
                }
                Kind::Quoted(ref text) => self.builder.item(Expr::Text(text.clone()), span),
                Kind::Angled(text)
                    if !style.angled_names.contains(text)
                        && (text == "empty" || is_empty_word(text, self.options)) => {}
                Kind::Angled(text) => self.name(text, span),
                Kind::Bare(text) if style.names.contains(text) => self.name(text, span),
                // Among other symbols, `λ` is the lambda calculus.
                Kind::Bare(text)
                    if is_empty_word(text, self.options) && (is_alone || text == "ε") => {}
                Kind::Bare(text) if style.declared.contains(text) => self.text(text, span),
                Kind::Bare(text) if self.is_undefined(text, is_alone) => self.name(text, span),
                Kind::Bare(text) if style.words && !self.holds_names(text) => {
                    self.remark_on_word(text, span, has_name);
                    self.text(text, span);
                }
                Kind::Bare(text) => self.run_together(Scanner::new(text), span.start),
            }
        }
    }

    fn name(&mut self, text: &str, span: Span) {
        self.builder.item(Expr::Name(name(text)), span);
    }

    fn text(&mut self, text: &str, span: Span) {
        let add =
            if self.style.declared.contains(text) { Builder::declared } else { Builder::bare };
        add(self.builder, text.to_owned(), span);
    }

    /// Whether a token that heads no rule was meant to.
    fn is_undefined(&self, text: &str, is_alone: bool) -> bool {
        let style = self.style;
        let is_name = text.starts_with(char::is_alphabetic) && text.chars().all(is_letter);
        if !is_name || !style.angled_names.is_empty() || style.is_glued(text) {
            return false;
        }
        let is_tag = text.len() <= 4 && !text.contains(char::is_lowercase) && text != "I";
        let has_tags =
            || style.letters || ["S", "NP", "VP"].iter().any(|tag| style.names.contains(tag));
        style.quotes
            || !is_alone
                && (is_letter_name(text) && text != "I"
                    || style.words && is_tag && !style.letters && has_tags())
    }

    /// Whether a token among words is several symbols, as `(E)` is and `U.S.` is not.
    fn holds_names(&self, text: &str) -> bool {
        let runs = || text.split(|c| !is_letter(c));
        let is_name = |run: &str| self.style.names.contains(run);
        let is_spelling =
            text.contains(['.', '&', '-', '/']) && !runs().all(is_name) || text.ends_with('.');
        !is_spelling && runs().any(is_name)
    }

    /// Emits the symbols of a token such as `aSb` or `(E+id)`, which starts at `offset`.
    fn run_together(&mut self, mut token: Scanner<'_>, offset: usize) {
        let style = self.style;
        let as_words = style.words || self.options.unit == Some(Unit::Words);
        while !token.is_empty() {
            let start = offset + token.at();
            let run = token.take_while(is_letter);
            if run.is_empty() {
                let is_operator = |c| style.words && "=<>!&:+-*".contains(c);
                let len = token.rest().find(|c| !is_operator(c)).unwrap_or(token.rest().len());
                let len = len.max(token.peek().map_or(0, char::len_utf8));
                let text = token.advance(len);
                let emit = if style.names.contains(text) { Self::name } else { Self::text };
                emit(self, text, Span::new(start, start + len));
                continue;
            }
            let span = Span::new(start, start + run.len());
            let is_whole =
                style.is_word(run) && !style.is_glued(run) && (as_words || !style.letters);
            if style.names.contains(run) {
                self.name(run, span);
            } else if style.words || is_whole && (as_words || !self.has_short_name(run)) {
                self.text(run, span);
            } else {
                self.letters(run, start);
            }
        }
    }

    /// Whether a run holds a name that is too short to be part of a word by chance.
    fn has_short_name(&self, run: &str) -> bool {
        let mut names =
            run.char_indices().filter_map(|(at, _)| Some((at, self.style.name_at(&run[at..])?)));
        names.any(|(at, name)| {
            let capitalises =
                at == 0 && name.len() == 1 && run[1..].chars().all(char::is_lowercase);
            if name.starts_with(char::is_uppercase) { !capitalises } else { name.len() == 1 }
        })
    }

    /// Emits a run of letters one symbol at a time, taking the longest name at each place.
    fn letters(&mut self, run: &str, offset: usize) {
        let style = self.style;
        let mut run = Scanner::new(run);
        while let Some(c) = run.peek() {
            let (start, rest) = (run.at(), run.rest());
            let known = style.name_at(rest);
            run.advance(known.map_or(c.len_utf8(), str::len));
            let is_capital = style.letters && c.is_uppercase();
            let is_name =
                known.is_some() || is_capital && !style.declared.contains(&rest[..c.len_utf8()]);
            if is_name {
                run.take_while(is_prime);
            }
            let (text, span) =
                (&rest[..run.at() - start], Span::new(offset + start, offset + run.at()));
            if is_name {
                self.name(text, span);
            } else if c != 'ε' {
                self.text(text, span);
            }
        }
    }

    fn remark(&mut self, symbol: &'a str, span: Span, message: String, help: String) {
        if self.remarked.insert(symbol) {
            self.builder.warn(span, message, help);
        }
    }

    /// Says how a word was read if it could be a misspelt name, or two names without their space.
    fn remark_on_word(&mut self, word: &'a str, span: Span, beside_name: bool) {
        let is_tag =
            word.len() <= 2 && !word.contains(char::is_lowercase) && !matches!(word, "I" | "A");
        if word.starts_with(char::is_uppercase) && (beside_name && word != "I" || is_tag)
            || word.contains(char::is_uppercase) && self.style.is_all_symbols(word)
        {
            let message = format!("`{word}` heads no rule, so it was read as a word");
            self.remark(
                word,
                span,
                message,
                format!("define it, or write `'{word}'` for the word"),
            );
        }
    }

    /// Says how a head such as `aB` was read, which in a compact file is context-sensitive.
    fn remark_on_context(&mut self, head: Spanned<&'a str>, angled: bool) {
        let style = self.style;
        let is_name = |c: char| style.names.contains(c.encode_utf8(&mut [0; 4]) as &str);
        let is_symbols = head.value.chars().all(|c| is_name(c) || c.is_ascii_lowercase());
        let is_indexed =
            head.value.starts_with(char::is_uppercase) && head.value.ends_with(char::is_lowercase);
        if !angled
            && !style.words
            && (2..=3).contains(&head.value.len())
            && is_symbols
            && !is_indexed
            && head.value.contains(|c: char| c.is_uppercase())
        {
            let message = format!("`{}` was read as one name", head.value);
            let help = "a context-free rule has one symbol before its arrow".to_owned();
            self.remark(head.value, head.span, message, help);
        }
    }
}
