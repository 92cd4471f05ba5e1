//! Tables as a constant expression.
//!
//! Each part of the tables is a static of its own, so the linker drops those that a program never
//! reads. The numbers, which are nearly all of the output, are written as text and parsed once:
//! that is many times faster than building their tokens one by one.

use std::fmt::Write;

use cky_grammar::model::{Alternative, Marks, Model, Rule, Spanned};
use cky_runtime::Count;
use cky_runtime::tables::{
    Action, Alphabet, Body, Bound, Census, Chart, ClassRange, Code, Cycle, Derivations,
    Elimination, Empty, Ending, Filter, Held, Kind, Label, Lexer, Linear, Link, Lists, Names, Op,
    Outcome, Pair, Production, Rules, Shapes, Spelling, Step, Steps, Tables, Unit, Verb, Wide,
};
use cky_tables::Compiled;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// The type of a token, and for each class its parts: some patterns, and whether it is all but them.
pub(crate) type Tokens = (TokenStream, Vec<Vec<(Vec<TokenStream>, bool)>>);

/// The item that holds the tables, and for each entry an expression of type `Grammar` beside it.
pub(crate) type Grammars = (TokenStream, Vec<TokenStream>);

pub(crate) fn grammars(
    compiled: &Compiled,
    krate: &TokenStream,
    tokens: Option<Tokens>,
) -> Grammars {
    let tables = &compiled.grammar.__tables;
    let mut text = String::new();
    define(&mut text, "ALPHABET: Alphabet", &**tables.alphabet);
    text.push_str("pub(super) static SHARED: Shared<Alphabet> = Shared::Static(&ALPHABET);");
    define(&mut text, "NAMES: Names", &*tables.names);
    define(&mut text, "DERIVATIONS: Derivations", &*tables.derivations);
    text.push_str("pub(super) const TABLES: Tables = ");
    emit_tables(compiled, &mut text);
    let statics: TokenStream = text.parse().expect("tables are written as valid tokens");

    let (symbol, matches) = match tokens {
        Some(tokens) => (tokens.0.clone(), token_test(tokens)),
        None => (quote!(#krate::Text), quote!(#krate::tables::no_tokens)),
    };
    let module = quote! {
        #[allow(clippy::approx_constant, clippy::borrow_deref_ref, clippy::octal_escapes)]
        mod __cky {
            use #krate::tables::*;
            #statics
        }
    };
    (
        module,
        vec![quote!(#krate::Grammar::<#symbol> { __tables: __cky::TABLES, __matches: #matches })],
    )
}

/// Writes the value of the tables, and after it the statics of their steps and their chart.
fn emit_tables(compiled: &Compiled, text: &mut String) {
    let tables = &compiled.grammar.__tables;
    let Tables { regular, lexed, caseless_names, weighted, .. } = tables;
    let mut statics = String::new();
    _ = write!(
        text,
        "Tables{{alphabet: Held::Static(&SHARED), names: Held::Static(&NAMES), derivations: Deferred::Static(&DERIVATIONS),
        regular: {regular}, lexed: {lexed}, caseless_names: {caseless_names}, weighted: {weighted},"
    );
    let all = [
        ("steps", &tables.steps),
        ("tree_steps", &tables.tree_steps),
        ("value_steps", &tables.value_steps),
    ];
    for (field, ahead) in all {
        if let Some(steps) = ahead.get(usize::MAX) {
            let name = field.to_uppercase();
            define(&mut statics, &format!("{name}: Steps"), steps);
            _ = write!(text, "{field}: Ahead::Made(Held::Static(&{name})),");
        } else {
            _ = write!(text, "{field}: Ahead::None,");
        }
    }
    let is_covered = tables.steps.get(0).is_some_and(|steps| steps.complete);
    if let Some(chart) = tables.chart.as_ref().filter(|_| !is_covered) {
        define(&mut statics, "CHART: Chart", &**chart);
        text.push_str("chart: ::core::option::Option::Some(Held::Static(&CHART))");
    } else {
        text.push_str("chart: ::core::option::Option::None");
    }
    let linear = &compiled.planner.linear(tables)[..];
    fields(&[("linear", &linear), ("kinds", &tables.kinds), ("census", &tables.census)], text);
    _ = write!(text, "}};{statics}");
}

/// Writes more fields of a struct, each after a comma.
fn fields(fields: &[(&str, &dyn Emit)], text: &mut String) {
    for (name, value) in fields {
        _ = write!(text, ",{name}: ");
        value.emit(text);
    }
}

/// A grammar to stand in for one with errors. It has the `model`'s rules, for constants to name.
pub(crate) fn stub(model: &Model, krate: &TokenStream, token: Option<TokenStream>) -> Grammars {
    let empty = |name: Spanned<String>| {
        let alternative = Alternative { items: Vec::new(), weight: None, span: name.span };
        Rule { name, alternatives: vec![alternative], marks: Marks::default() }
    };
    let names = model.rules.iter().map(|rule| rule.name.clone());
    let anonymous =
        Spanned { value: String::new(), span: cky_grammar::diagnostic::Span::default() };
    let stub = Model { rules: names.chain([anonymous]).map(empty).collect(), ..Model::default() };
    cky_tables::compile(&stub).map_or_else(
        |_| (TokenStream::new(), vec![quote!(::core::unreachable!())]),
        |stub| grammars(&stub, krate, token.map(|token| (token, Vec::new()))),
    )
}

/// A closure that says whether a token is of a class.
fn token_test((_, classes): Tokens) -> TokenStream {
    let [token, class] =
        ["__cky_token", "__cky_class"].map(|name| Ident::new(name, Span::mixed_site()));
    let arms = classes.into_iter().zip(0_u32..).map(|(parts, index)| {
        let parts = parts.into_iter().map(|(patterns, negated)| {
            quote!((false #(|| ::core::matches!(*#token, #patterns))*) != #negated)
        });
        quote!(#index => #(#parts)&&*,)
    });
    quote!(|#token, #class| {
        let _ = #token;
        match #class { #(#arms)* _ => false }
    })
}

fn define(text: &mut String, name_and_type: &str, value: &impl Emit) {
    _ = write!(text, "pub(super) static {name_and_type} = ");
    value.emit(text);
    text.push(';');
}

/// Writes a value as an expression, in the names that `cky::tables` exports.
trait Emit {
    fn emit(&self, text: &mut String);
}

/// Types whose `Debug` output is an expression, after a prefix.
macro_rules! emit_debug {
    ($($prefix:literal $type:ty),*) => {$(
        impl Emit for $type {
            fn emit(&self, text: &mut String) {
                _ = write!(text, concat!($prefix, "{:?}"), self);
            }
        }
    )*};
}

emit_debug! {
    "" (), "" u8, "" u16, "" u32, "" u64, "" f64, "*" str, "" Step, "Body::" Body, "Count::" Count, "Unit::" Unit,
    "" Outcome, "" bool, "Verb::" Verb, "Spelling::" Spelling
}

macro_rules! emit_struct {
    ($($name:ident $(<$item:ident>)? { $($field:ident),* })*) => {$(
        impl$(<$item: Emit>)? Emit for $name$(<$item>)? {
            fn emit(&self, text: &mut String) {
                let Self { $($field),* } = self;
                text.push_str(concat!(stringify!($name), "{"));
                $(
                    text.push_str(concat!(stringify!($field), ": "));
                    $field.emit(text);
                    text.push(',');
                )*
                text.push('}');
            }
        }
    )*};
}

emit_struct! {
    Ending { before_word, before_other, within }
    Lexer { characters, moves, endings, spellings, start }
    Shapes { lexer, classes }
    Bound { fixed, each, spans }
    Census { short, medium, long }
    ClassRange { first, class }
    Cycle { first, end }
    Derivations { rules, productions, labels, empties, cycles, eliminations, start }
    Action { pops, verb, operand, next }
    Op { marks, drops, ends, last, value }
    Chart { rules, code }
    Kind { rule, alternative, node }
    Linear { each, fixed }
    Steps { cells, actions, programs, ops, weights, start, complete }
    Elimination { to, from, factor }
    Empty { production, score, mass, count }
    Filter { follow, closes }
    Label { name, rule, node, kinds, empty }
    Link<S> { head, step }
    Lists<T> { bounds, items }
    Names { bounds, text }
    Pair<S> { first, right, head, step }
    Production { head, body, alternative, weight, score }
    Rules<S> { filters, groups, pairs, units, lexicon, lookahead, corners, first, closures, most_waiting, most_seeds }
    Wide { mantissa, exponent }
}

impl Emit for Alphabet {
    fn emit(&self, text: &mut String) {
        let Self { unit, classes, direct, ranges, names, closers, lexer, shapes, reader: _ } = self;
        _ = write!(text, "Alphabet{{unit:Unit::{unit:?},classes:{classes},reader:Reader::");
        match (lexer, shapes) {
            (Some(_), _) => text.push_str("LEXER"),
            (_, Some(_)) => text.push_str("SHAPES"),
            _ => _ = write!(text, "of(Unit::{unit:?})"),
        }
        fields(
            &[("direct", direct), ("ranges", ranges), ("names", names), ("closers", closers)],
            text,
        );
        fields(&[("lexer", lexer), ("shapes", shapes)], text);
        text.push('}');
    }
}

impl Emit for Code {
    fn emit(&self, text: &mut String) {
        text.push_str("Code::CHART");
    }
}

impl<T: Emit + ?Sized> Emit for &T {
    fn emit(&self, text: &mut String) {
        (**self).emit(text);
    }
}

impl<T: Emit> Emit for Option<T> {
    fn emit(&self, text: &mut String) {
        let Some(value) = self else { return text.push_str("::core::option::Option::None") };
        text.push_str("::core::option::Option::Some(");
        value.emit(text);
        text.push(')');
    }
}

/// One byte string, which the compiler takes far faster than as many numbers.
impl<const N: usize> Emit for [[u8; N]] {
    fn emit(&self, text: &mut String) {
        _ = write!(text, "*b\"{}\".as_chunks().0", self.as_flattened().escape_ascii());
    }
}

impl<T: Emit> Emit for [T] {
    fn emit(&self, text: &mut String) {
        text.push('[');
        for item in self {
            item.emit(text);
            text.push(',');
        }
        text.push(']');
    }
}

impl<T: Emit + ?Sized> Emit for Held<T> {
    fn emit(&self, text: &mut String) {
        text.push_str("Held::Static(&");
        (**self).emit(text);
        text.push(')');
    }
}
