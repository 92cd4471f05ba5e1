//! `parser!`: for each entry a struct, its grammar and the functions that give values.
//!
//! After a mistake these are all still there, so that their uses cause no more errors.

use cky_grammar::diagnostic::{Diagnostic, Span};
use cky_grammar::model::Unit;
use cky_grammar::model::typed::Header;
use cky_grammar::syntax;
use cky_grammar::values::{Shape, Slot, Step};
use cky_tables::program::Program;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use crate::expand::{self, Origin};
use crate::machine::{Machine, local};
use crate::signature::Signature;
use crate::source::Source;

/// The values that `parse_in` has room for, unless `#![max_depth]` says otherwise.
const MAX_DEPTH: usize = 64;

pub(crate) fn parser(krate: &TokenStream, source: &Source, has_alloc: bool) -> TokenStream {
    let (model, typed, found) = syntax::parse_typed(&source.tokens);
    let Some(first) = typed.headers.first().map(|header| source.quote(header.name)) else {
        return found.iter().map(|error| source.report(error)).collect();
    };
    let Program { mut compiled, values } = cky_tables::program::compile(&model, &typed, found);
    if let Some(error) = list(&values.steps).filter(|_| !has_alloc && compiled.is_ok()) {
        compiled = Err(vec![error]);
    }
    let signature = Signature::new(krate, source, &model, &typed);
    let Signature { error, outer, inner, .. } = &signature;
    let machine = Machine::new(&signature, &typed, &values);
    let shared = compiled.as_ref().ok().map(|compiled| {
        let kinds = &compiled.grammar.__tables.kinds;
        let (values, run, plans) = (machine.values(), machine.run(kinds), has_alloc.then(|| machine.plans(kinds)));
        // This is the one place that needs `From`, so its lack is one error.
        let place = typed.error.map_or_else(proc_macro2::Span::call_site, |it| source.ends(it)[0]);
        let lift = quote_spanned!(place=> <#error as ::core::convert::From<#krate::Error>>::from);
        quote! {
            #values
            #plans

            #[allow(clippy::extra_unused_lifetimes, clippy::elidable_lifetime_names, clippy::too_many_arguments)]
            impl<#(#outer),*> #first {
                #[inline]
                fn __cky_error<#(#inner: #inner),*>(error: #krate::Error) -> #error {
                    #lift(error)
                }

                #run
            }
        }
    });

    let (tables, grammars) = expand::grammars(krate, &model, &compiled, source);
    let depth = typed.max_depth.map_or(MAX_DEPTH, |depth| depth.value);
    let entries = typed.headers.iter().enumerate().map(|(index, header)| {
        let start = values.starts.get(index).and_then(Option::as_ref);
        let bodies = match start.filter(|_| compiled.is_ok()) {
            Some(start) => bodies(&signature, &first, &machine.finish(start), model.unit, depth),
            None => [(); 4].map(|()| quote!(::core::unreachable!())),
        };
        let value = start.map_or(quote!(()), |start| signature.rust(start));
        entry(
            &signature,
            header,
            grammars.get(index).unwrap_or(&grammars[0]),
            &value,
            bodies,
            has_alloc,
        )
    });
    let declarations = typed.headers.iter().map(|header| declaration(source, header));
    let reports = expand::reports(&compiled, source);
    quote! {
        #(#declarations)*

        const _: () = {
            #reports
            #tables
            #shared
            #(#entries)*
        };
    }
}

/// The struct as Rust takes it.
fn declaration(source: &Source, header: &Header) -> TokenStream {
    let Span { start, end } = header.span;
    let ours = header.start.unwrap_or(Span::new(end, end));
    let parts = [Span::new(start, ours.start), Span::new(ours.end, end)].map(|it| source.quote(it));
    let derive = (!header.derives).then(|| quote!(#[derive(Clone, Copy, Debug)]));
    quote!(#derive #(#parts)*)
}

/// The bodies of `parse`, `parse_in`, `value` and `recover`. The actions are those of the `first` entry, and
/// `finish` takes this one's value out of what they give.
fn bodies(
    signature: &Signature<'_>,
    first: &TokenStream,
    finish: &TokenStream,
    unit: Unit,
    depth: usize,
) -> [TokenStream; 4] {
    let Signature { krate, args, .. } = signature;
    let names: Vec<_> = args.iter().map(|arg| &arg.0).collect();
    let run = |stack: TokenStream, tree: TokenStream| {
        let stack = quote!(#krate::__values::#stack<_, #depth>);
        quote!(#first::__cky_run(#krate::__values::Strict::<#stack>::of(#tree), #(#names),*).map(#finish))
    };
    let [recovery, outcome] = ["recovery", "outcome"].map(local);
    let view = (unit == Unit::Bytes).then(|| quote!(let input = input.as_ref();));
    let parsed = quote!((parser.__reductions(input).map_err(#first::__cky_error)?, input));
    let (usual, fixed) = (run(quote!(Usual), parsed.clone()), run(quote!(Fixed), parsed));
    [
        quote!(#view #krate::__values::with_parser(&Self::GRAMMAR, move |mut parser| #usual)),
        quote!(#view let grammar = &Self::GRAMMAR; let mut parser = grammar.parser_in(scratch); #fixed),
        run(
            quote!(Usual),
            quote!(#krate::__values::of_tree(&Self::GRAMMAR, tree).map_err(#first::__cky_error)?),
        ),
        quote!(#view #krate::__values::with_parser(&Self::GRAMMAR, move |mut parser| {
            let #recovery = #krate::__values::Recovery::new(&mut parser, input, __CKY_PLANS);
            let #outcome = #first::__cky_run((#recovery, input), #(#names),*);
            (#outcome.0.map(#finish), #outcome.1)
        })),
    ]
}

/// The items of one struct, whose functions give a `value`.
fn entry(
    signature: &Signature<'_>,
    header: &Header,
    grammar: &TokenStream,
    value: &TokenStream,
    [parse, parse_in, of_tree, recover]: [TokenStream; 4],
    has_alloc: bool,
) -> TokenStream {
    let Signature { krate, source, symbol, slice, given, error, outer, inner, args, .. } =
        signature;
    let (name, visibility) =
        (source.quote(header.name), header.visibility.map(|it| source.quote(it)));
    let (names, kinds): (Vec<_>, Vec<_>) = args.iter().cloned().unzip();
    let (inner, args) = (quote!(<#(#inner),*>), quote!(#(#names: #kinds),*));
    let result = quote!(::core::result::Result<#value, #error>);
    let recover = has_alloc.then(|| quote! {
        /// As [`parse`](Self::parse), and goes on after each error. It gives the value, unless an error has cost it,
        /// and all errors in the order of the input.
        ///
        /// A rule with a `#[fallback]` has that value in place of one that an error has cost.
        #[inline]
        #[must_use]
        #visibility fn recover #inner (input: &'input #given, #args) -> (::core::option::Option<#value>, #krate::__values::Vec<#error>) {
            #recover
        }
    });
    quote! {
        #[allow(
            dead_code,
            unused_variables,
            clippy::elidable_lifetime_names,
            clippy::needless_lifetimes,
            clippy::too_many_arguments,
        )]
        impl<#(#outer),*> #name {
            /// The grammar, for all but values.
            #[allow(unused_qualifications)]
            #visibility const GRAMMAR: #krate::Grammar<#symbol> = #grammar;

            /// The value of the only parse of `input`, or of the best if the rules have weights or an order.
            ///
            /// # Errors
            ///
            /// If the input is rejected or ambiguous, or an action refuses it.
            #visibility fn parse #inner (input: &'input #given, #args) -> #result {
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
                #args
            ) -> #result {
                #parse_in
            }

            #recover

            /// The value of any `tree` of [`GRAMMAR`](Self::GRAMMAR).
            ///
            /// # Errors
            ///
            /// If an action refuses it, or it has repairs.
            ///
            /// # Panics
            ///
            /// If it is a tree of another grammar or entry.
            #[track_caller]
            #visibility fn value #inner (tree: &#krate::Tree<'input, #slice>, #args) -> #result {
                #of_tree
            }
        }
    }
}

/// The error for the first value that is a `Vec`, where there is no allocator.
fn list(steps: &[Step]) -> Option<Diagnostic> {
    let slots = steps.iter().flat_map(|step| &step.slots);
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
