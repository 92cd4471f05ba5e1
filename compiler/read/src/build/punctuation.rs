//! One rule for all readers: in a file that quotes its terminals, unquoted punctuation is never
//! silently a terminal, or the operator of another dialect.
//!
//! A reader can make a terminal with neither quotes nor a declaration only through
//! `Builder::bare`, and take a mark that is
//! not its dialect's own only through [`Punctuation::borrow`]. Both end here. What is said comes
//! after the choice among notations, and so never changes how a file is read.

use std::collections::HashSet;

use crate::scan::literal::quoted;
use crate::scan::scanner::Scanner;
use cky_grammar::diagnostic::{Diagnostic, Lint, Span, like_others};
use cky_grammar::model::{Expr, Model};

/// What a mark of another dialect was taken for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Bar,
    Comma,
    End,
    Repetition,
    /// ISO's `!`, `(/` and `(:`, which hardly anyone means so.
    Keyboard,
}

const ROLES: [(Role, &str, &str); 5] = [
    (Role::Bar, "`|`", "write `|` between all alternatives"),
    (Role::Comma, "nothing but a space", "put commas between all items or none"),
    (Role::End, "the end of the rule", "end all rules so or none"),
    (Role::Repetition, "a repetition or an option", "write it directly after its item"),
    (
        Role::Keyboard,
        "ISO 14977's spelling of a bar or a bracket",
        "pass `--format iso` if so; write what must not match as a difference, `a - b`",
    ),
];

#[derive(Default)]
pub(crate) struct Punctuation {
    quoted: usize,
    /// Whether some quoted terminal has a letter or a digit, and so did not need its quotes.
    quotes_words: bool,
    /// The unquoted terminals that have a letter or a digit.
    words: usize,
    /// The others, and what each is.
    bare: Vec<(Span, String)>,
    /// By role, the marks that were taken for it, and how often the file does without one.
    borrowed: [(Vec<Span>, usize); ROLES.len()],
    /// The comments at the end of a line whose mark is not the dialect's own.
    comments: Vec<Span>,
}

impl Punctuation {
    pub fn quoted(&mut self, terminal: &Expr) {
        self.quoted += 1;
        self.quotes_words |=
            matches!(terminal, Expr::Text(text) if text.contains(char::is_alphanumeric));
    }

    pub fn bare(&mut self, text: &str, span: Span) {
        self.words += usize::from(text.contains(char::is_alphanumeric));
        // A hyphen or an apostrophe inside a word is a part of it.
        let is_joint = |c: char| matches!(c, '_' | '-' | '\'' | '’' | '.');
        let inner = text.trim_matches(is_joint);
        let mark = text.chars().find(|&c| !(c.is_alphanumeric() || is_joint(c) && inner == text));
        self.bare.extend(mark.map(|_| (span, text.to_owned())));
    }

    /// Notes a mark that was taken for `role`. It is named unless the file mostly writes so.
    pub fn borrow(&mut self, role: Role, span: Span) {
        self.borrowed[role as usize].0.push(span);
    }

    /// Notes a place that has the `role` without such a mark.
    pub fn lack(&mut self, role: Role) {
        self.borrowed[role as usize].1 += 1;
    }

    pub fn comment(&mut self, span: Span) {
        self.comments.push(span);
    }

    /// Adds a warning for each mark in doubt, unless something that was `found` is about its place.
    pub fn name(&self, text: &str, model: &Model, found: &mut Vec<Diagnostic>) {
        let mut said: Vec<Span> = found.iter().map(|it| it.span).collect();
        said.sort_unstable();
        let mut warn = |span: Span, message: String, help: &str| {
            let before = &said[..said.partition_point(|place| place.start < span.end)];
            if before.last().is_none_or(|place| place.end <= span.start) {
                found.push(Diagnostic::warning(Lint::Notation, span, message).help(help));
            }
        };
        let quotes = self.quoted + usize::from(self.quotes_words) > self.words;
        let written = |span: Span| &text[span.start..span.end];

        if let Some((span, first)) = self.bare.first().filter(|_| quotes) {
            let (mut seen, mut others) = (HashSet::from([&**first]), String::new());
            for (_, mark) in &self.bare {
                if seen.len() < 12 && seen.insert(mark) {
                    others += if others.is_empty() { ", as was each `" } else { ", `" };
                    others.extend([mark, "`"]);
                }
            }
            let message = format!("`{first}` was read as a terminal{others}");
            let help = "put it in quotes like the other terminals, or pass `--format ebnf` if brackets and `* + ?` are operators here";
            warn(*span, message, help);
        }
        for (role, meaning, help) in ROLES {
            let (spans, lacks) = &self.borrowed[role as usize];
            if let Some(&span) = spans.first()
                && (role == Role::Keyboard || *lacks >= spans.len())
            {
                let others = like_others(spans.len());
                let message = format!("`{}` was read as {meaning}{others}", written(span));
                warn(span, message, &format!("{help}, or put it in quotes to match it"));
            }
        }
        if self.comments.is_empty() || !quotes {
            return;
        }
        let heads = model.by_head();
        let is_items = |mut line: Scanner<'_>| loop {
            line.take_while(|c| !c.is_alphanumeric() && !matches!(c, '"' | '\'' | '['));
            if line.eat("[") {
                line.take_while(|c| c != ']' && c != ' ');
            } else if quoted(&mut line).is_none() {
                let word = line.take_while(|c| c.is_alphanumeric() || matches!(c, '_' | '-'));
                if !heads.contains_key(word) {
                    break word.is_empty() && line.is_empty();
                }
            }
        };
        for &span in &self.comments {
            let mut comment = Scanner::over(text, span);
            let mark = comment.take_while(|c| "#/;-".contains(c));
            if comment
                .rest()
                .trim_start()
                .starts_with(|c: char| c.is_alphabetic() || "'\"<".contains(c))
                && is_items(comment)
            {
                let message = format!("`{mark}` was read as the start of a comment");
                return warn(span, message, "put it in quotes to match it, or write `/* … */`");
            }
        }
    }
}
