//! `parser!`: a struct, its grammar and the functions that give values.
//!
//! After a mistake these are all still there, so that their uses cause no more errors.

use cky_grammar::diagnostic::Diagnostic;
use cky_grammar::model::{Model, Unit};
use cky_grammar::syntax;
use cky_grammar::values::{Shape, Slot};
use cky_tables::program::Program;
use proc_macro2::TokenStream;
use quote::quote;

use crate::expand::{self, Origin};
use crate::machine::Machine;
use crate::source::Source;

/// The values that `parse_in` has room for, unless `#![max_depth]` says otherwise.
const MAX_DEPTH: usize = 64;

pub(crate) fn parser(krate: &TokenStream, source: &Source, has_alloc: bool) -> TokenStream {
    let (model, typed, found) = syntax::parse_typed(&source.tokens);
    let Some(header) = typed.header else {
        return found.iter().map(|error| source.report(error)).collect();
    };
    let mut program = cky_tables::program::compile(&model, &typed, found);
    if let Some(error) = list(&program).filter(|_| !has_alloc && program.compiled.is_ok()) {
        program.compiled = Err(vec![error]);
    }

    let (name, declaration) = (source.quote(header.name), source.quote(header.span));
    let visibility = header.visibility.map(|span| source.quote(span));
    let derive = (!header.derives).then(|| quote!(#[derive(Clone, Copy, Debug)]));
    let reports = expand::reports(&program.compiled, source);
    let grammar = expand::grammar(krate, &model, &program.compiled, source);
    let Input { symbol, slice, given } = Input::new(krate, &model, source);
    // A token that borrows makes the type of the grammar depend on the input's lifetime.
    let borrows = model.token_type.as_ref().is_some_and(|token| token.value.contains("'input"));
    let lifetime = |here: bool| here.then(|| quote!(<'input>));
    let (outer, inner) = (lifetime(borrows), lifetime(!borrows));
    let value = program.start.as_ref().map_or(quote!(()), |start| source.quote(start.span));
    let result = quote!(::core::result::Result<#value, #krate::Error>);

    let (mut machine, mut bodies) = (None, [(); 3].map(|()| quote!(::core::unreachable!())));
    if let (Ok(compiled), Some(start)) = (&program.compiled, &program.start) {
        let built = Machine::new(krate, source, &slice, &typed, &program.steps);
        let depth = typed.max_depth.map_or(MAX_DEPTH, |depth| depth.value);
        let finish = built.finish(&Shape::Rule(start.value.clone()));
        let stack = |kind| quote!(&mut #krate::__values::#kind<_, #depth>);
        let (usual, fixed) = (stack(quote!(Usual)), stack(quote!(Fixed)));
        let view = (model.unit == Unit::Bytes).then(|| quote!(let input = input.as_ref();));
        bodies = [
            quote! {
                #view
                #krate::__values::parse(&Self::GRAMMAR, input, |stack: #usual, node| {
                    Self::__cky_reduce(stack, node, input)
                }).map(#finish)
            },
            quote! {
                #view
                #krate::__values::parse_with(&Self::GRAMMAR, Self::GRAMMAR.parser_in(scratch), input, |stack: #fixed, node| {
                    Self::__cky_reduce(stack, node, input)
                }).map(#finish)
            },
            quote! {
                #krate::__values::value(&Self::GRAMMAR, tree, |stack: #usual, node, input| {
                    Self::__cky_reduce(stack, node, input)
                }).map(#finish)
            },
        ];
        machine =
            Some((built.values(), built.reduce(&compiled.grammar.__tables.kinds, inner.as_ref())));
    }
    let ((values, reduce), [parse, parse_in, of_tree]) = (machine.unzip(), bodies);
    quote! {
        #derive
        #declaration

        const _: () = {
            #reports
            #values

            #[allow(dead_code, clippy::elidable_lifetime_names, clippy::needless_lifetimes)]
            impl #outer #name {
                /// The grammar, for all but values.
                #[allow(unused_qualifications, unused_variables)]
                #visibility const GRAMMAR: #krate::Grammar<#symbol> = #grammar;

                /// The value of the only parse of `input`, or of the best if the rules have weights.
                ///
                /// # Errors
                ///
                /// If the input is rejected or ambiguous, or an action refuses it.
                #visibility fn parse #inner (input: &'input #given) -> #result {
                    #parse
                }

                /// As [`parse`](Self::parse), in `scratch` and with no allocator.
                ///
                /// # Errors
                ///
                /// As for `parse`, and if the input needs more scratch or nests too deep.
                #visibility fn parse_in #inner (
                    scratch: &mut [::core::primitive::u64],
                    input: &'input #given,
                ) -> #result {
                    #parse_in
                }

                /// The value of any `tree` of [`GRAMMAR`](Self::GRAMMAR).
                ///
                /// # Errors
                ///
                /// If an action refuses it.
                ///
                /// # Panics
                ///
                /// If it is a tree of another grammar.
                #[track_caller]
                #visibility fn value #inner (tree: &#krate::Tree<'input, #slice>) -> #result {
                    #of_tree
                }

                #reduce
            }
        };
    }
}

/// The types that go with a kind of input.
struct Input {
    /// The parameter of `Grammar`.
    symbol: TokenStream,
    /// What `text` borrows.
    slice: TokenStream,
    /// What `parse` borrows.
    given: TokenStream,
}

impl Input {
    fn new(krate: &TokenStream, model: &Model, source: &Source) -> Self {
        let token = model.token_type.as_ref().map(|token| source.quote(token.span));
        let slice = match &token {
            Some(token) => quote!([#token]),
            None if model.unit == Unit::Bytes => quote!([::core::primitive::u8]),
            None => quote!(::core::primitive::str),
        };
        let given = match model.unit {
            Unit::Bytes => quote!((impl ::core::convert::AsRef<#slice> + ?::core::marker::Sized)),
            _ => slice.clone(),
        };
        Self { symbol: token.unwrap_or_else(|| quote!(#krate::Text)), slice, given }
    }
}

/// The error for the first value that is a `Vec`, where there is no allocator.
fn list(program: &Program) -> Option<Diagnostic> {
    let slots = program.steps.iter().flat_map(|step| &step.slots);
    let lists = slots.filter(|Slot { shape, .. }| matches!(shape, Shape::List(_)));
    let span = lists.map(|slot| slot.span).min()?;
    let help = "turn on the `alloc` feature of `cky`, put it in `( )` for its text, \
                or fold it with a rule such as `Sum -> a:Sum b:Item => { a + b } | Item`";
    Some(
        Diagnostic::error(
            span,
            "the value of this repetition is a `Vec`, which needs an allocator",
        )
        .help(help),
    )
}
