//! The `#![…]` attributes of a grammar, which are also the options of `include_grammar!`.

use super::literal::Literal;
use super::token::{Cursor, Kind, Token};
use super::{Expression, context, marks, pattern, typed, usage};
use crate::diagnostic::{Diagnostic, Lint, Span};
use crate::model::typed::Typed;
use crate::model::{Example, Form, Model, Spanned, Unit, Unknown};

/// Each attribute, and how it is used. The last `FILE_ONLY` are for `include_grammar!`.
const USAGE: [(&str, &str); 29] = [
    ("start", "start(Name)"),
    ("chars", "chars"),
    ("words", "words"),
    ("bytes", "bytes"),
    ("tokens", "tokens(Type)"),
    ("spans", "spans(|token| token.span.clone())"),
    ("skip", r"skip(' ' | '\n')"),
    ("contextual", "contextual"),
    ("layout", "layout('(' ')', '[' ']')"),
    ("ignore_case", "ignore_case"),
    ("ordered", "ordered"),
    ("unknown", r#"unknown("<unk-ing>", _* "ing")"#),
    ("form", "form(binary)"),
    ("accepts", r#"accepts("input", …)"#),
    ("rejects", r#"rejects("input", …)"#),
    ("unnormalized", "unnormalized"),
    ("regular", "regular"),
    ("deterministic", "deterministic"),
    ("unambiguous", "unambiguous(up_to = 8)"),
    ("allow", "allow(unreachable, …)"),
    ("max_depth", "max_depth(64)"),
    ("args", "args(name: Type, …)"),
    ("error", "error(Type)"),
    ("format", r#"format = "abnf""#),
    ("epsilon", r#"epsilon = "$""#),
    ("encoding", r#"encoding = "gbk""#),
    ("assume_predicates", "assume_predicates"),
    ("import", r#"import("core.abnf")"#),
    ("token", "token(Name, …)"),
];
const FILE_ONLY: usize = 6;
const VALUES_ONLY: [&str; 3] = ["max_depth", "args", "error"];
const REPEATABLE: [&str; 7] = ["accepts", "rejects", "allow", "skip", "unknown", "import", "token"];

/// What attributes or options say.
#[derive(Debug, Default)]
pub struct Attributes {
    /// A model without rules, and so without `skip`, which may name them.
    pub model: Model,
    /// The unit, where one was named.
    pub unit: Option<Unit>,
    /// The name of a file's format.
    pub format: Option<Spanned<String>>,
    /// How a file spells the empty word.
    pub epsilon: Option<Spanned<String>>,
    /// The name of a file's code page.
    pub encoding: Option<Spanned<String>>,
    /// Whether the predicates of an ANTLR grammar are taken as true.
    pub assume_predicates: bool,
    /// The paths of the files that a file's rules draw on.
    pub imports: Vec<Spanned<String>>,
    /// The rules of a file that are tokens.
    pub tokens: Vec<Spanned<String>>,
    /// What each `skip` holds.
    pub skip: Vec<Expression>,
    /// What is said to `parser!` alone.
    pub(super) typed: Typed,
    for_file: bool,
    for_values: bool,
    /// The attributes so far that may be given only once.
    seen: Vec<&'static str>,
}

impl Attributes {
    /// Reads the arguments of `include_grammar!`: a path, and then attributes without their
    /// `#![…]`, between commas.
    pub fn of_file(
        tokens: &[Token],
        errors: &mut Vec<Diagnostic>,
    ) -> (Option<Spanned<String>>, Self) {
        let mut this = Self { for_file: true, ..Self::default() };
        let mut cursor = Cursor::new(tokens);
        let path = cursor.string().map(|value| Spanned { value, span: cursor.last });
        if path.is_none() || !(cursor.is_empty() || cursor.eat(",")) {
            let wanted = if path.is_none() { "the path of a file, as a string" } else { "`,`" };
            let help = r#"write `include_grammar!("uri.abnf", start = "URI")`"#;
            errors.push(cursor.expected(wanted).help(help));
            return (None, this);
        }
        while !cursor.is_empty() {
            let option = if cursor.eat("#!") { cursor.enter("[") } else { None };
            if option.is_some() {
                cursor.eat(",");
            }
            this.read(option.unwrap_or_else(|| cursor.until(",")), errors);
        }
        (path, this)
    }

    /// Reads the attributes of the whole grammar among `tokens`, and gives the tokens that are left.
    pub(super) fn extract(
        tokens: &[Token],
        for_values: bool,
        errors: &mut Vec<Diagnostic>,
    ) -> (Self, Vec<Token>) {
        let (mut this, mut rest) = (Self { for_values, ..Self::default() }, Vec::new());
        let mut cursor = Cursor::new(tokens);
        while !cursor.is_empty() {
            let (mut ahead, start) = (cursor, cursor.here());
            let inner = ahead.eat("#!");
            let Some(inside) = (inner || ahead.eat("#")).then(|| ahead.enter("[")).flatten() else {
                rest.extend_from_slice(cursor.tree());
                continue;
            };
            let before = std::mem::replace(&mut cursor, ahead);
            let word = inside.peek().map_or("", |token| token.text.as_str());
            // This is how Rust hands a macro its `///` comments.
            if word == "doc" {
                continue;
            }
            let among = |known: &[(&str, &str)]| known.iter().any(|&(name, _)| name == word);
            let of_grammar = among(&USAGE[..USAGE.len() - FILE_ONLY]);
            let of_rule = among(&marks::USAGE) || (word == "tokens" && inside.rest.len() == 1);
            if !inner && (of_rule || !of_grammar) {
                rest.extend_from_slice(cursor.since(before));
                continue;
            }
            // `#![token(Type)]` is a misspelling of `tokens`, which `read` deals with.
            let typed = inside.rest.get(2).is_some_and(|token| token.kind == Kind::Identifier);
            if of_rule && !of_grammar && !(word == "token" && typed) {
                let message = format!("`{word}` applies to one rule");
                let source = pattern::source(inside.rest);
                let help = format!("write `#[{source}]` before the rule, without a `!`");
                errors.push(Diagnostic::error(start.to(cursor.last), message).help(help));
                let attribute = cursor.since(before);
                rest.extend(attribute.iter().take(1).chain(&attribute[2..]).cloned());
                continue;
            }
            let before = errors.len();
            this.read(inside, errors);
            if !inner && errors.len() == before {
                let message = format!("`{word}` applies to the whole grammar");
                let help = format!("write `#![{}]`, with a `!`", pattern::source(inside.rest));
                errors.push(Diagnostic::error(start.to(cursor.last), message).help(help));
            }
        }
        (this, rest)
    }

    fn read(&mut self, mut cursor: Cursor<'_>, errors: &mut Vec<Diagnostic>) {
        if cursor.rest.iter().any(|token| token.kind == Kind::Invalid) {
            return;
        }
        let mut known = USAGE[..USAGE.len() - if self.for_file { 0 } else { FILE_ONLY }].to_vec();
        known.retain(|&(name, _)| self.for_values || !VALUES_ONLY.contains(&name));
        let is_misplaced = |it: &Token| !self.for_values && VALUES_ONLY.contains(&it.text.as_str());
        if let Some(word) = cursor.eat_if(is_misplaced) {
            return errors.push(typed::misplaced(word.span, &format!("`{}`", word.text)));
        }
        let noun = if self.for_file { "option" } else { "attribute" };
        let (word, (name, written)) =
            match usage::take(&mut cursor, &known, [noun, &format!("the {noun}s")]) {
                Ok(meant) => meant,
                Err(error) => return errors.push(error),
            };
        let span = word.span.to(cursor.rest.last().map_or(word.span, |token| token.span));
        let mut arguments = if cursor.eat("=") {
            cursor.until(",")
        } else {
            cursor.enter("(").unwrap_or(Cursor { rest: &[], last: word.span })
        };
        let written = if self.for_file { written.to_owned() } else { format!("#![{written}]") };
        let outcome = self.apply(name, span, &mut arguments, errors);
        let outcome = outcome.and_then(|()| arguments.end()).and_then(|()| cursor.end());
        errors.extend(usage::conclude(outcome, word, [noun, name, &written]).err());
    }

    fn apply(
        &mut self,
        name: &'static str,
        span: Span,
        arguments: &mut Cursor<'_>,
        errors: &mut Vec<Diagnostic>,
    ) -> Result<(), Diagnostic> {
        if !REPEATABLE.contains(&name) {
            let kind: fn(&str) -> &str = |name| if unit(name).is_some() { "chars" } else { name };
            usage::once(&mut self.seen, (name, span), "the input", kind)?;
        }
        self.unit = self.unit.or(unit(name));
        let model = &mut self.model;
        model.unit = self.unit.unwrap_or_default();
        match name {
            "start" => model.start = Some(value(arguments, "the name of a rule")?),
            "format" => self.format = Some(value(arguments, "the name of a format")?),
            "epsilon" => self.epsilon = Some(value(arguments, "a string")?),
            "encoding" => self.encoding = Some(value(arguments, "the name of an encoding")?),
            "assume_predicates" => self.assume_predicates = true,
            "import" => list(arguments, errors, |argument| {
                string(argument, "the path of a file").map(|path| self.imports.push(path))
            }),
            "token" => list(arguments, errors, |argument| {
                value(argument, "the name of a rule").map(|name| self.tokens.push(name))
            }),
            "skip" => self.skip.push(Expression::take(arguments)),
            "unknown" => {
                let word = string(arguments, "a word")?;
                let shaped = arguments.eat(",") && !arguments.is_empty();
                let shape = shaped.then(|| Expression::take(arguments));
                let shape = shape.map(|shape| shape.read(&Model::default(), errors));
                model.unknown.push(Unknown { word, shape: shape.unwrap_or_default() });
            }
            "contextual" => model.contextual = Some(span),
            "layout" => {
                let pairs = &mut model.layout.insert(Spanned { value: Vec::new(), span }).value;
                if !arguments.is_empty() {
                    list(arguments, errors, |pair| {
                        context::brackets(pair).map(|pair| pairs.push(pair))
                    });
                }
            }
            "ignore_case" => model.ignore_case = true,
            "ordered" => model.ordered = true,
            "max_depth" => {
                let depth =
                    arguments.peek().and_then(|token| token.text.replace('_', "").parse().ok());
                let value = depth.filter(|depth| (1..=1 << 20).contains(depth));
                let value =
                    value.ok_or_else(|| arguments.expected("a number from 1 to 1048576"))?;
                arguments.tree();
                self.typed.max_depth = Some(Spanned { value, span });
            }
            "args" => typed::args(arguments, &mut self.typed.args)?,
            "error" => self.typed.error = Some(arguments.rust("a type")?),
            "deterministic" => model.deterministic = Some(span),
            "unnormalized" => model.unnormalized = true,
            "regular" => model.regular = Some(span),
            "tokens" => model.token_type = Some(rust(arguments, "a type")?),
            "spans" => model.spans = Some(rust(arguments, "a function of a token")?),
            "form" => {
                let forms = [("cnf", Form::Cnf), ("binary", Form::Binary)];
                model.form = Some(one_of(arguments, "form", &forms)?);
            }
            "unambiguous" => {
                let named = arguments.eat_word("up_to");
                if !(named && arguments.eat("=")) {
                    return Err(arguments.expected("`up_to =`"));
                }
                let length = arguments.peek().and_then(|token| token.text.parse().ok());
                let value = length.ok_or_else(|| arguments.expected("a length"))?;
                arguments.tree();
                model.unambiguous = Some(Spanned { value, span });
            }
            "allow" => list(arguments, errors, |argument| {
                let lints = Lint::ALL.map(|lint| (lint.name(), lint));
                one_of(argument, "warning", &lints).map(|lint| model.allowed.push(lint))
            }),
            "accepts" | "rejects" => list(arguments, errors, |argument| {
                example(argument, name == "accepts").map(|example| model.examples.push(example))
            }),
            _ => {}
        }
        Ok(())
    }
}

fn unit(name: &str) -> Option<Unit> {
    match name {
        "chars" => Some(Unit::Chars),
        "words" => Some(Unit::Words),
        "bytes" => Some(Unit::Bytes),
        "tokens" => Some(Unit::Tokens),
        _ => None,
    }
}

fn string(cursor: &mut Cursor<'_>, wanted: &str) -> Result<Spanned<String>, Diagnostic> {
    let value =
        cursor.string().ok_or_else(|| cursor.expected(&format!("{wanted}, as a string")))?;
    Ok(Spanned { value, span: cursor.last })
}

/// All that is left, as Rust.
fn rust(cursor: &mut Cursor<'_>, wanted: &str) -> Result<Spanned<String>, Diagnostic> {
    Ok(Spanned { value: pattern::source(cursor.rest), span: cursor.rust(wanted)? })
}

/// A name or a string.
fn value(cursor: &mut Cursor<'_>, wanted: &str) -> Result<Spanned<String>, Diagnostic> {
    let string = cursor.string().map(|value| Spanned { value, span: cursor.last });
    string.or_else(|| cursor.name()).ok_or_else(|| cursor.expected(wanted))
}

fn one_of<T: Copy>(
    cursor: &mut Cursor<'_>,
    noun: &str,
    known: &[(&str, T)],
) -> Result<T, Diagnostic> {
    let word = value(cursor, &format!("the name of a {noun}"))?;
    let found = known.iter().find(|&&(name, _)| name == word.value);
    found.map(|&(_, value)| value).ok_or_else(|| {
        let names: Vec<&str> = known.iter().map(|&(name, _)| name).collect();
        Diagnostic::error(word.span, format!("unknown {noun} `{}`", word.value))
            .help(format!("the {noun}s are {}", names.join(", ")))
    })
}

/// Reads one or more arguments between commas.
fn list(
    cursor: &mut Cursor<'_>,
    errors: &mut Vec<Diagnostic>,
    mut read: impl FnMut(&mut Cursor<'_>) -> Result<(), Diagnostic>,
) {
    loop {
        let mut argument = cursor.until(",");
        match read(&mut argument) {
            Ok(()) if argument.is_empty() => {}
            Ok(()) => {
                errors.push(argument.expected("`,`").help("put commas between the arguments"));
            }
            Err(error) => errors.push(error),
        }
        if cursor.is_empty() {
            return;
        }
    }
}

fn example(cursor: &mut Cursor<'_>, accept: bool) -> Result<Example, Diagnostic> {
    let token = cursor.eat_if(|token| token.kind == Kind::Literal && !token.is_number());
    let input = match token.map(Token::literal).transpose()? {
        Some(Literal::Text(text)) => text.into_bytes(),
        Some(Literal::Char(c)) => c.to_string().into_bytes(),
        Some(Literal::Bytes(bytes)) => bytes,
        Some(Literal::Byte(byte)) => vec![byte],
        _ => return Err(cursor.expected("a string").help("put each example in double quotes")),
    };
    Ok(Example { input, accept, span: cursor.last })
}
