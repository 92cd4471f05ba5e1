//! The steps of `parser!` as Rust: one enum for all values, and one `match` with the actions inside.
//!
//! The user's types, names and blocks are the user's own tokens, so errors point at them.

use std::collections::HashMap;

use cky_grammar::diagnostic::Span;
use cky_grammar::model::typed::{Action, Typed};
use cky_grammar::values::{Make, Shape, Slot, Step};
use cky_runtime::tables::Kind;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::source::Source;

pub(crate) struct Machine<'a> {
    krate: &'a TokenStream,
    source: &'a Source,
    /// What `text` borrows.
    slice: &'a TokenStream,
    steps: &'a [Step],
    /// Where each of the rules' types is first written.
    types: HashMap<&'a str, Span>,
    /// One for each variant of the enum.
    shapes: Vec<&'a Shape>,
}

/// A variable that the user's code cannot name.
fn local(name: &str) -> Ident {
    Ident::new(&format!("__cky_{name}"), proc_macro2::Span::mixed_site())
}

impl<'a> Machine<'a> {
    pub(crate) fn new(
        krate: &'a TokenStream,
        source: &'a Source,
        slice: &'a TokenStream,
        typed: &'a Typed,
        steps: &'a [Step],
    ) -> Self {
        let written = typed.rules.iter().rev().filter_map(|rule| rule.value.as_ref());
        let types = written.map(|it| (it.value.as_str(), it.span)).collect();
        let mut shapes = Vec::new();
        for step in steps {
            let made = step.result.iter().map(|(_, shape)| shape);
            for shape in step.slots.iter().map(|slot| &slot.shape).chain(made) {
                if !shapes.contains(&shape) {
                    shapes.push(shape);
                }
            }
        }
        Self { krate, source, slice, steps, types, shapes }
    }

    fn rust(&self, shape: &Shape) -> TokenStream {
        let Self { krate, slice, .. } = self;
        match shape {
            Shape::Rule(name) => self.source.quote(self.types[name.as_str()]),
            Shape::Text => quote!(&'input #slice),
            Shape::Maybe(inner) => {
                let inner = self.rust(inner);
                quote!(::core::option::Option<#inner>)
            }
            Shape::List(inner) => {
                let inner = self.rust(inner);
                quote!(#krate::__values::Vec<#inner>)
            }
        }
    }

    fn variant(&self, shape: &Shape) -> TokenStream {
        let index = self.shapes.iter().position(|known| *known == shape);
        let variant = format_ident!("V{}", index.expect("some step makes each value"));
        quote!(__CkyValue::#variant)
    }

    /// The enum of all values.
    pub(crate) fn values(&self) -> TokenStream {
        let variants = self.shapes.iter().enumerate().map(|(index, shape)| {
            let (variant, shape) = (format_ident!("V{index}"), self.rust(shape));
            quote!(#variant(#shape))
        });
        quote! {
            #[allow(dead_code, clippy::large_enum_variant)]
            enum __CkyValue<'input> {
                #(#variants,)*
                Never(::core::convert::Infallible, ::core::marker::PhantomData<&'input ()>),
            }
        }
    }

    /// A closure that takes the value of the start symbol out of the enum.
    pub(crate) fn finish(&self, start: &Shape) -> TokenStream {
        let (krate, variant, value) = (self.krate, self.variant(start), local("value"));
        quote!(|#value| match #value { #variant(#value) => #value, _ => #krate::__values::mismatch() })
    }

    /// The function that is told of each node. It declares the `lifetime`, if any.
    pub(crate) fn reduce(&self, kinds: &[Kind], lifetime: Option<&TokenStream>) -> TokenStream {
        let Self { krate, slice, .. } = self;
        let [stack, node, input] = ["stack", "node", "input"].map(local);
        let arms = self.steps.iter().map(|step| {
            let first = kinds.partition_point(|kind| kind.rule < step.rule);
            let own = (first..kinds.len()).take_while(|&index| kinds[index].rule == step.rule);
            let own = own
                .filter(|&index| step.alternative.is_none_or(|it| it == kinds[index].alternative));
            let body = self.step(step);
            quote!(#(#own)|* => { #body })
        });
        quote! {
            #[inline(always)]
            #[allow(
                unreachable_code,
                irrefutable_let_patterns,
                clippy::manual_let_else,
                clippy::let_unit_value,
                clippy::too_many_lines,
                clippy::unused_unit,
            )]
            fn __cky_reduce #lifetime (
                #stack: &mut impl #krate::__values::Stack<__CkyValue<'input>>,
                #node: #krate::__values::Reduction,
                #input: &'input #slice,
            ) -> ::core::result::Result<(), #krate::__values::Failure> {
                match #node.kind {
                    #(#arms)*
                    _ => {}
                }
                ::core::result::Result::Ok(())
            }
        }
    }

    fn step(&self, step: &Step) -> TokenStream {
        let krate = self.krate;
        let [stack, node, input, value] = ["stack", "node", "input", "value"].map(local);
        let some = quote!(::core::option::Option::Some);
        // Unlike `let … else`, this drops nothing before it fails, so the value can stay in registers.
        let take = |variable: &Ident, variant: TokenStream, from: TokenStream| quote!(let #variable = match #from { #some(#variant(#value)) => #value, _ => #krate::__values::mismatch() };);
        let variable = |index: usize, slot: &Slot| {
            let mut variable = local(&index.to_string());
            // If it is handed on and has the wrong type, the error points at its item.
            variable.set_span(variable.span().located_at(self.source.ends(slot.span)[0]));
            variable
        };
        let slots =
            || step.slots.iter().enumerate().map(|(index, slot)| (variable(index, slot), slot));
        let pops = slots().rev().map(|(variable, slot)| {
            let variant = self.variant(&slot.shape);
            if slot.chosen || slot.name.is_some() || slot.destructured {
                take(&variable, variant, quote!(#stack.pop()))
            } else {
                quote!(#stack.pop();)
            }
        });
        let pops = quote!(#(#pops)*);
        let Some((make, shape)) = &step.result else { return pops };
        let (variant, rust) = (self.variant(shape), self.rust(shape));
        let chosen = slots().find(|(_, slot)| slot.chosen).map(|(variable, _)| variable);
        let made = match (make, chosen, shape) {
            (Make::Action(action), ..) => {
                let bindings = slots().map(|(variable, slot)| self.bind(&variable, slot));
                self.action(action, &quote!(#(#bindings)*), &rust)
            }
            (Make::Text, ..) => quote!(#krate::__values::Text::of(#input, #node.span)),
            (Make::Chosen, chosen, _) => quote!(#chosen),
            (Make::Collection, None, _) => quote!(::core::default::Default::default()),
            (Make::Collection, Some(chosen), Shape::Maybe(_)) => quote!(#some(#chosen)),
            (Make::Collection, Some(chosen), _) => quote!(#krate::__values::list(#chosen)),
            (Make::Append, chosen, _) => {
                let list = take(&value, variant, quote!(#stack.top()));
                return quote!(#pops #list #value.push(#chosen););
            }
        };
        let reserve = step.slots.is_empty().then(|| quote!(#stack.reserve()?;));
        quote! {
            #pops
            #reserve
            let #value: #rust = #made;
            #stack.push(#variant(#value));
        }
    }

    /// Gives the value in `variable` the user's names.
    fn bind(&self, variable: &Ident, slot: &Slot) -> TokenStream {
        let krate = self.krate;
        let name = slot.name.map(|name| self.source.quote(name)).filter(|it| it.to_string() != "_");
        // With `mut` at the user's place too, the compiler warns of a name that goes unused.
        let mutable = slot.name.map(|name| Ident::new("mut", self.source.ends(name)[0]));
        let name = name.map(|name| quote!(#[allow(unused_mut, clippy::no_effect_underscore_binding)] let #mutable #name = #variable;));
        let pattern = slot.destructured.then(|| {
            let pattern = self.source.quote(slot.span);
            quote!(let #pattern = #variable[0] else { #krate::__values::mismatch() };)
        });
        quote!(#pattern #name)
    }

    fn action(&self, action: &Action, bindings: &TokenStream, rust: &TokenStream) -> TokenStream {
        let (krate, block) = (self.krate, self.source.quote(action.block));
        let [node, input] = ["node", "input"].map(local);
        // These are visible wherever the braces were written, also through another macro.
        let [text, span] =
            ["text", "span"].map(|name| Ident::new(name, self.source.ends(action.block)[0]));
        let own = |used: bool, name, value| {
            used.then(|| quote!(#[allow(unused_variables)] let #name = #value;))
        };
        let whole = quote!(::core::clone::Clone::clone(&#node.span));
        let text = own(action.uses_text, text, quote!(#krate::__values::Text::of(#input, #whole)));
        let span = own(action.uses_span, span, whole);
        let call = if action.fallible {
            let result = quote!(::core::result::Result<#rust, &'static ::core::primitive::str>);
            quote!(#krate::__values::act(move || -> #result #block).map_err(#krate::__values::Failure::Invalid)?)
        } else {
            quote!(#krate::__values::act(move || -> #rust #block))
        };
        quote!({ #text #span #bindings #call })
    }
}
