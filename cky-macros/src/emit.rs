//! Tables as a constant expression.
//!
//! Each part of the tables is a static of its own, so the linker drops those that a program never
//! reads. The numbers, which are nearly all of the output, are written as text and parsed once:
//! that is many times faster than building their tokens one by one. A further entry has parts of its own, which
//! point to the lists of the first wherever they are equal.

use std::fmt::Write;

use cky_grammar::model::{Alternative, Marks, Model, Rule, Spanned};
use cky_runtime::Count;
use cky_runtime::tables::{
    Action, Alphabet, Body, Bound, Census, Chart, Choice, ClassRange, Code, Command, Context,
    Cycle, Derivations, Elimination, Empty, Enclosure, Ending, Filter, Follow, Forks, Held, Kind,
    Label, Labeller, Labels, Layout, Lexer, Linear, Link, Lists, Names, Nature, Op, Outcome, Pair,
    Production, Profile, Prospect, Role, Rules, Shapes, Spelling, Step, Steps, Tables, Unit, Verb,
    Wide,
};
use cky_tables::Compiled;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// What Rust must be told of the user's tokens.
pub(crate) struct Tokens {
    pub(crate) kind: TokenStream,
    /// The function that gives the place of one.
    pub(crate) spans: Option<TokenStream>,
    /// For each class, the patterns of each of its parts, and whether that is all but them.
    pub(crate) classes: Vec<Vec<(Vec<TokenStream>, bool)>>,
    /// Whether the tables take it that no token is of two classes.
    pub(crate) exclusive: bool,
}

/// The item that holds the tables, and for each entry an expression of type `Grammar` beside it.
pub(crate) type Grammars = (TokenStream, Vec<TokenStream>);

pub(crate) fn grammars(
    compiled: &Compiled,
    krate: &TokenStream,
    tokens: Option<Tokens>,
) -> Grammars {
    let tables = &compiled.grammar.__tables;
    let mut text = "pub(super) static ALPHABET: Alphabet = ".to_owned();
    Alphabet::emit(&tables.alphabet, &mut text);
    text.push_str(";pub(super) static SHARED: Shared<Alphabet> = Shared::Static(&ALPHABET);");
    let all = || std::iter::once(&compiled.grammar).chain(&compiled.entries).enumerate();
    for (entry, grammar) in all() {
        emit_tables(compiled, &grammar.__tables, entry, &mut text);
    }
    let statics: TokenStream = text.parse().expect("tables are written as valid tokens");

    let (mut symbol, mut matches) = (quote!(#krate::Text), quote!(#krate::tables::no_tokens));
    let mut spans = quote!(::core::option::Option::None);
    if let Some(tokens) = tokens {
        (matches, symbol) = (token_test(&tokens), tokens.kind);
        let kind = quote!(fn(&#symbol) -> ::core::ops::Range<::core::primitive::usize>);
        spans = tokens.spans.map_or(spans, |it| quote!(::core::option::Option::Some::<#kind>(#it)));
    }
    let grammar = |(entry, _)| {
        let tables = quote::format_ident!("TABLES{entry}");
        quote!(#krate::Grammar::<#symbol> { __tables: __cky::#tables, __matches: #matches, __spans: #spans })
    };
    let module = quote! {
        #[allow(clippy::approx_constant, clippy::borrow_deref_ref, clippy::octal_escapes)]
        mod __cky {
            use #krate::tables::*;
            #statics
        }
    };
    (module, all().map(grammar).collect())
}

/// Writes the constant for the `tables` of one `entry`, and the statics of their parts.
fn emit_tables(compiled: &Compiled, tables: &Tables, entry: usize, text: &mut String) {
    let first = Some(&compiled.grammar.__tables).filter(|_| entry > 0);
    let mut statics = Statics { entry, text: String::new() };
    // Its names are a static of its own, by which a tree is known to be of this entry.
    let names = statics.define("NAMES", "Names", &*tables.names, first.map(|it| &*it.names));
    let derivations = first.map(|it| &*it.derivations);
    let derivations =
        statics.define("DERIVATIONS", "Derivations", &*tables.derivations, derivations);
    let Tables { regular, lexed, has_context, caseless_names, weighted, ordered, .. } = tables;
    _ = write!(
        text,
        "pub(super) const TABLES{entry}: Tables = Tables{{
        alphabet: Held::Static(&SHARED), names: Held::Static(&{names}), derivations: Deferred::Static(&{derivations}),
        regular: {regular}, lexed: {lexed}, has_context: {has_context}, caseless_names: {caseless_names}, weighted: {weighted},
        ordered: {ordered},"
    );
    for (index, field) in ["steps", "tree_steps", "value_steps"].into_iter().enumerate() {
        if let Some(own) = steps(tables, index) {
            let name = statics.define(
                &field.to_uppercase(),
                "Steps",
                own,
                first.and_then(|it| steps(it, index)),
            );
            _ = write!(text, "{field}: Ahead::Made(Held::Static(&{name})),");
        } else {
            _ = write!(text, "{field}: Ahead::None,");
        }
    }
    if let Some(own) = chart(tables) {
        let name = statics.define("CHART", "Chart", own, first.and_then(chart));
        _ = write!(text, "chart: ::core::option::Option::Some(Held::Static(&{name}))");
    } else {
        text.push_str("chart: ::core::option::Option::None");
    }
    let linear = &compiled.linear(tables)[..];
    fields(
        &[
            ("linear", &linear),
            ("kinds", &tables.kinds),
            ("lexical", &tables.lexical),
            ("census", &tables.census),
        ],
        text,
    );
    _ = write!(text, "}};{}", statics.text);
}

fn steps(tables: &Tables, index: usize) -> Option<&Steps> {
    [&tables.steps, &tables.tree_steps, &tables.value_steps][index].get(usize::MAX)
}

/// The chart, unless the steps cover every input.
fn chart(tables: &Tables) -> Option<&Chart> {
    tables.chart.as_deref().filter(|_| steps(tables, 0).is_none_or(|steps| !steps.complete))
}

/// The statics of one entry.
struct Statics {
    entry: usize,
    text: String,
}

impl Statics {
    /// Adds a static that shares what it can with that of the `first` entry, and returns its full name.
    fn define<T: Emit>(&mut self, name: &str, kind: &str, value: &T, first: Option<&T>) -> String {
        let own = format!("{name}{}", self.entry);
        _ = write!(self.text, "pub(super) static {own}: {kind} = ");
        match first {
            Some(first) => value.emit_beside(first, &format!("{name}0"), &mut self.text),
            None => value.emit(&mut self.text),
        }
        self.text.push(';');
        own
    }
}

/// Writes more fields of a struct, each after a comma.
fn fields(fields: &[(&str, &dyn Emit)], text: &mut String) {
    for (name, value) in fields {
        _ = write!(text, ",{name}: ");
        value.emit(text);
    }
}

/// A grammar to stand in for one with errors. It has the `model`'s rules, for constants to name.
pub(crate) fn stub(model: &Model, krate: &TokenStream, tokens: Option<Tokens>) -> Grammars {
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
        |stub| grammars(&stub, krate, tokens),
    )
}

/// A closure that says whether a token is of a class.
fn token_test(Tokens { classes, exclusive, .. }: &Tokens) -> TokenStream {
    let [token, class] =
        ["__cky_token", "__cky_class"].map(|name| Ident::new(name, Span::mixed_site()));
    let arms = classes.iter().zip(0_u32..).map(|(parts, index)| {
        let parts = parts.iter().map(|(patterns, negated)| {
            quote!(((false #(|| ::core::matches!(*#token, #patterns))*) != #negated))
        });
        quote!(#index => #(#parts)&&*,)
    });
    // Two names may be constants of one value. Only Rust can tell, and in one order or the other it will.
    let apart = exclusive.then(|| {
        let named = classes.iter().flatten().filter(|part| !part.1).flat_map(|part| &part.0);
        let orders: [Vec<_>; 2] = [named.clone().collect(), named.rev().collect()];
        let checks = orders.map(|patterns| quote! {
            #[deny(unreachable_patterns)]
            #[allow(clippy::match_same_arms, clippy::single_match, clippy::match_single_binding)]
            match *#token { #(#patterns => {})* #[allow(unreachable_patterns)] _ => {} }
        });
        quote!(#(#checks)*)
    });
    quote!(|#token, #class| {
        let _ = #token;
        #apart
        match #class { #(#arms)* _ => false }
    })
}

/// Writes a value as an expression, in the names that `cky::tables` exports.
trait Emit {
    fn emit(&self, text: &mut String);

    /// The same, pointing into `other`, which is at the `path` of a static, for the lists that are equal.
    fn emit_beside(&self, _other: &Self, _path: &str, text: &mut String)
    where
        Self: Sized,
    {
        self.emit(text);
    }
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
    "" (), "" i8, "" u8, "" u16, "" u32, "" u64, "" f64, "*" str, "" Step, "Body::" Body, "Count::" Count, "Unit::" Unit,
    "" Outcome, "" bool, "Verb::" Verb, "Spelling::" Spelling, "Command::" Command, "Nature::" Nature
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

            fn emit_beside(&self, other: &Self, path: &str, text: &mut String) {
                text.push_str(concat!(stringify!($name), "{"));
                $(
                    text.push_str(concat!(stringify!($field), ": "));
                    self.$field.emit_beside(&other.$field, &[path, stringify!($field)].join("."), text);
                    text.push(',');
                )*
                text.push('}');
            }
        }
    )*};
}

emit_struct! {
    Ending { before_word, before_other, within }
    Lexer { characters, moves, endings, spellings, start, halts, context }
    Context { kinds, choices, lists, prospects, enclosures, roles, asks, verbatim, verbatim_start, layout, modes, commands }
    Choice { needs, gives, opens, does }
    Prospect { list, is_opening, is_read_again, is_token, is_steady }
    Enclosure { name, body, parts, closing, is_lenient }
    Role { bracket, precedes_verbatim }
    Layout { newline, margin }
    Shapes { lexer, classes }
    Bound { fixed, each, spans }
    Census { short, medium, long }
    ClassRange { first, class }
    Cycle { first, end }
    Derivations { rules, productions, labels, empties, cycles, eliminations, rings, start }
    Action { pops, verb, operand, next }
    Op { marks, drops, ends, late, last, value }
    Chart { rules, code }
    Kind { rule, alternative, node }
    Linear { each, fixed }
    Steps { cells, actions, programs, ops, weights, start, complete, forks }
    Forks { follow, entries, traces, profiles }
    Profile { len, solid, nature, again, alternative, ordered, cost, turn }
    Elimination { to, from, factor }
    Empty { production, score, mass, count }
    Filter { follow, closes }
    Label { name, rule, node, kinds, empty, family, ring, nature, ordered }
    Labels { names, firsts, code }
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
        let Self {
            unit,
            classes,
            markers,
            labels,
            direct,
            ranges,
            names,
            closers,
            lexer,
            shapes,
            reader: _,
        } = self;
        _ = write!(text, "Alphabet{{unit:Unit::{unit:?},classes:{classes},reader:Reader::");
        match (lexer, shapes) {
            (Some(lexer), _) if lexer.context.is_some() => text.push_str("CONTEXT"),
            (Some(_), _) => text.push_str("LEXER"),
            (_, Some(_)) => text.push_str("SHAPES"),
            _ => _ = write!(text, "of(Unit::{unit:?})"),
        }
        fields(
            &[("direct", direct), ("ranges", ranges), ("names", names), ("closers", closers)],
            text,
        );
        fields(&[("markers", markers), ("labels", labels)], text);
        fields(&[("lexer", lexer), ("shapes", shapes)], text);
        text.push('}');
    }
}

impl Emit for Labeller {
    fn emit(&self, text: &mut String) {
        text.push_str("Labeller::CODE");
    }
}

impl Emit for Follow {
    fn emit(&self, text: &mut String) {
        text.push_str(if self.builds { "Follow::TREE" } else { "Follow::VERDICT" });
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

    fn emit_beside(&self, other: &Self, path: &str, text: &mut String) {
        let (mut own, mut theirs) = (String::new(), String::new());
        self.emit(&mut own);
        other.emit(&mut theirs);
        if own == theirs {
            own = format!("Held::Static({path}.as_ref())");
        }
        text.push_str(&own);
    }
}
