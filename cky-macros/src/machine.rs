//! The steps of `parser!` as Rust: one enum for all values, and one `match` with the actions inside.
//!
//! The user's types, names and blocks are the user's own tokens, so errors point at them.

use cky_grammar::model::typed::{Action, Typed};
use cky_grammar::values::{Make, Shape, Slot, Step, Substitute, Values};
use cky_runtime::tables::Kind;
use cky_runtime::values::Plan;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use crate::signature::Signature;

pub(crate) struct Machine<'a> {
    signature: &'a Signature<'a>,
    typed: &'a Typed,
    steps: &'a [Step],
    substitutes: &'a [Substitute],
    /// One for each variant of the enum.
    shapes: Vec<&'a Shape>,
}

/// A variable that the user's code cannot name.
pub(crate) fn local(name: &str) -> Ident {
    Ident::new(&format!("__cky_{name}"), proc_macro2::Span::mixed_site())
}

/// The indices among `kinds` of one `alternative` of a `rule`, or of all.
fn own(kinds: &[Kind], rule: u32, alternative: Option<u32>) -> impl Iterator<Item = usize> {
    let first = kinds.partition_point(|kind| kind.rule < rule);
    let all = (first..kinds.len()).take_while(move |&index| kinds[index].rule == rule);
    all.filter(move |&index| alternative.is_none_or(|it| it == kinds[index].alternative))
}

impl<'a> Machine<'a> {
    pub(crate) fn new(signature: &'a Signature<'a>, typed: &'a Typed, values: &'a Values) -> Self {
        let Values { steps, substitutes, .. } = values;
        let mut shapes = Vec::new();
        for step in steps {
            let made = step.result.iter().map(|(_, shape)| shape);
            for shape in step.slots.iter().map(|slot| &slot.shape).chain(made) {
                if !shapes.contains(&shape) {
                    shapes.push(shape);
                }
            }
        }
        Self { signature, typed, steps, substitutes, shapes }
    }

    fn variant(&self, shape: &Shape) -> TokenStream {
        let index = self.shapes.iter().position(|known| *known == shape);
        let variant = format_ident!("V{}", index.expect("some step makes each value"));
        quote!(__CkyValue::#variant)
    }

    /// The enum of all values.
    pub(crate) fn values(&self) -> TokenStream {
        let variants = self.shapes.iter().enumerate().map(|(index, shape)| {
            let (variant, shape) = (format_ident!("V{index}"), self.signature.rust(shape));
            quote!(#variant(#shape))
        });
        let Signature { krate, outer, inner, .. } = self.signature;
        quote! {
            #[allow(dead_code, clippy::large_enum_variant)]
            enum __CkyValue<#(#outer,)* #(#inner,)*> {
                #(#variants,)*
                Lost(::core::marker::PhantomData<(#(&#outer (),)* #(&#inner (),)*)>),
            }

            #[allow(clippy::elidable_lifetime_names)]
            impl<#(#outer,)* #(#inner,)*> #krate::__values::Value for __CkyValue<#(#outer,)* #(#inner,)*> {
                #[inline]
                fn lost() -> Self {
                    Self::Lost(::core::marker::PhantomData)
                }

                #[inline]
                fn is_lost(&self) -> ::core::primitive::bool {
                    ::core::matches!(self, Self::Lost(_))
                }
            }
        }
    }

    /// A closure that takes the value of the start symbol out of the enum.
    pub(crate) fn finish(&self, start: &Shape) -> TokenStream {
        let (krate, variant, value) = (self.signature.krate, self.variant(start), local("value"));
        quote!(|#value| match #value { #variant(#value) => #value, _ => #krate::__values::mismatch() })
    }

    /// The function that runs the actions on the nodes of a tree, for all entries.
    pub(crate) fn run(&self, kinds: &[Kind]) -> TokenStream {
        let Signature { krate, source, slice, error, outer, inner, args, .. } = self.signature;
        let [stack, run, node, input] = ["stack", "run", "node", "input"].map(local);
        let tokens = if self.signature.has_spans { quote!(#input) } else { quote!(&[]) };
        let value = quote!(__CkyValue<#(#outer,)* #(#inner,)*>);
        let args = args.iter().zip(&self.typed.args).map(|((name, kind), arg)| {
            let mutable = arg.mutable.map(|span| source.quote(span));
            quote!(#mutable #name: #kind)
        });
        let arms = self.steps.iter().map(|step| {
            let (own, body) = (own(kinds, step.rule, step.alternative), self.step(step));
            quote!(#(#own)|* => { #body })
        });
        let fallbacks = self.substitutes.iter().map(|substitute| {
            let own = own(kinds, substitute.rule, None).map(|index| kinds.len() + index);
            let body = self.substitute(substitute);
            quote!(#(#own)|* if __CkyRun::FALLS_BACK => { #body })
        });
        quote! {
            #[allow(
                unreachable_code,
                irrefutable_let_patterns,
                unused_braces,
                unused_imports,
                clippy::manual_let_else,
                clippy::let_unit_value,
                clippy::too_many_lines,
                clippy::unused_unit,
            )]
            fn __cky_run<#(#inner,)* __CkyStack: #krate::__values::Stack<#value>, __CkyRun: #krate::__values::Run<#value, #error, Stack = __CkyStack>>(
                (#run, #input): (__CkyRun, &'input #slice),
                #(#args,)*
            ) -> __CkyRun::Output {
                #run.run(
                    &Self::GRAMMAR,
                    #tokens,
                    Self::__cky_error,
                    #[inline(always)]
                    |#stack: &mut __CkyStack, #node| {
                        match #node.kind {
                            #(#arms)*
                            #(#fallbacks)*
                            _ => {}
                        }
                        ::core::result::Result::Ok(())
                    },
                )
            }
        }
    }

    /// By kind, what `recover` must know of its step.
    pub(crate) fn plans(&self, kinds: &[Kind]) -> TokenStream {
        let mut plans = vec![(Vec::new(), 0); kinds.len()];
        for substitute in self.substitutes {
            // An alternative with no step hands a value on.
            own(kinds, substitute.rule, None)
                .for_each(|index| plans[index] = (vec![1], Plan::FALLS_BACK));
        }
        for step in self.steps {
            let is_named = |slot: &Slot, name: &str| {
                slot.name.is_some_and(|it| self.signature.source.quote(it).to_string() == name)
            };
            let is_needed = |slot: &Slot| {
                slot.chosen || slot.destructured || slot.name.is_some() && !is_named(slot, "_")
            };
            let (list, flags) = match step.result.as_ref().map(|result| result.0) {
                None => (None, 0),
                Some(Make::Action(action)) => {
                    let reads =
                        action.reads_text && !step.slots.iter().any(|slot| is_named(slot, "text"));
                    (None, Plan::PUSHES | Plan::ACTS | if reads { Plan::READS } else { 0 })
                }
                Some(Make::Text) => (None, Plan::PUSHES | Plan::READS),
                Some(Make::Append) => (Some(1), Plan::PUSHES),
                Some(Make::Chosen | Make::Tuple | Make::Collection) => (None, Plan::PUSHES),
            };
            let slots: Vec<u8> = list
                .into_iter()
                .chain(step.slots.iter().map(|slot| is_needed(slot).into()))
                .collect();
            own(kinds, step.rule, step.alternative)
                .for_each(|index| plans[index] = (slots.clone(), plans[index].1 | flags));
        }
        let krate = self.signature.krate;
        let plans = plans.iter().map(|(slots, flags)| {
            let slots = Literal::byte_string(slots);
            quote!(#krate::__values::Plan { slots: #slots, flags: #flags })
        });
        quote!(const __CKY_PLANS: &[#krate::__values::Plan] = &[#(#plans),*];)
    }

    fn substitute(&self, Substitute { expression, shape, .. }: &Substitute) -> TokenStream {
        let (Signature { krate, source, .. }, stack, value) =
            (self.signature, local("stack"), local("value"));
        let (variant, rust, place) =
            (self.variant(shape), self.signature.rust(shape), self.place());
        let (span, expression) =
            (Ident::new("span", source.ends(*expression)[0]), source.quote(*expression));
        quote! {
            #[allow(unused_variables)]
            let #span = #place;
            let #value = #krate::__values::act(|| -> #rust { #expression });
            #stack.reserve();
            #stack.push(#variant(#value));
        }
    }

    /// What `span` is.
    fn place(&self) -> TokenStream {
        let (krate, [node, input]) = (self.signature.krate, ["node", "input"].map(local));
        let whole = quote!(::core::clone::Clone::clone(&#node.span));
        if self.signature.has_spans {
            quote!(#krate::__values::place(&Self::GRAMMAR, #input, #whole))
        } else {
            whole
        }
    }

    fn step(&self, step: &Step) -> TokenStream {
        let krate = self.signature.krate;
        let [stack, node, input, value] = ["stack", "node", "input", "value"].map(local);
        let some = quote!(::core::option::Option::Some);
        // Unlike `let … else`, this drops nothing before it fails, so the value can stay in registers.
        let take = |variable: &Ident, variant: TokenStream, from: TokenStream| quote!(let #variable = match #from { #some(#variant(#value)) => #value, _ => #krate::__values::mismatch() };);
        let variable = |index: usize, slot: &Slot| {
            let mut variable = local(&index.to_string());
            // If it is handed on and has the wrong type, the error points at its item.
            variable.set_span(variable.span().located_at(self.signature.source.ends(slot.span)[0]));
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
        let (variant, rust) = (self.variant(shape), self.signature.rust(shape));
        let chosen = slots().find(|(_, slot)| slot.chosen).map(|(variable, _)| variable);
        let made = match (make, chosen, shape) {
            (Make::Action(action), ..) => {
                let bindings = slots().map(|(variable, slot)| self.bind(&variable, slot));
                self.action(action, &quote!(#(#bindings)*), &rust)
            }
            (Make::Text, ..) => quote!(#krate::__values::Text::of(#input, #node.span)),
            (Make::Chosen, chosen, _) => quote!(#chosen),
            (Make::Tuple, ..) => {
                let parts = slots().filter(|(_, slot)| slot.chosen).map(|(variable, _)| variable);
                quote!((#(#parts),*))
            }
            (Make::Collection, None, _) => quote!(::core::default::Default::default()),
            (Make::Collection, Some(chosen), Shape::Maybe(_)) => quote!(#some(#chosen)),
            (Make::Collection, Some(chosen), _) => quote!(#krate::__values::list(#chosen)),
            (Make::Append, chosen, _) => {
                let list = take(&value, variant, quote!(#stack.top()));
                return quote!(#pops #list #value.push(#chosen););
            }
        };
        let reserve = step.slots.is_empty().then(|| {
            quote!(if !#stack.reserve() {
                return ::core::result::Result::Err(#krate::__values::Failure::TooDeep);
            })
        });
        quote! {
            #pops
            #reserve
            let #value: #rust = #made;
            #stack.push(#variant(#value));
        }
    }

    /// Gives the value in `variable` the user's names.
    fn bind(&self, variable: &Ident, slot: &Slot) -> TokenStream {
        let krate = self.signature.krate;
        let name = slot
            .name
            .map(|name| self.signature.source.quote(name))
            .filter(|it| it.to_string() != "_");
        // With `mut` at the user's place too, the compiler warns of a name that goes unused.
        let mutable = slot.name.map(|name| Ident::new("mut", self.signature.source.ends(name)[0]));
        let name = name.map(|name| quote!(#[allow(unused_mut, clippy::no_effect_underscore_binding)] let #mutable #name = #variable;));
        let pattern = slot.destructured.then(|| {
            let pattern = self.signature.source.quote(slot.span);
            quote!(let #pattern = #variable[0] else { #krate::__values::mismatch() };)
        });
        quote!(#pattern #name)
    }

    fn action(&self, action: &Action, bindings: &TokenStream, rust: &TokenStream) -> TokenStream {
        let (krate, block) = (self.signature.krate, self.signature.source.quote(action.block));
        let [node, input] = ["node", "input"].map(local);
        // These are visible wherever the braces were written, also through another macro.
        let [text, span] = ["text", "span"]
            .map(|name| Ident::new(name, self.signature.source.ends(action.block)[0]));
        let own = |used: bool, name, value| {
            used.then(|| quote!(#[allow(unused_variables)] let #name = #value;))
        };
        let whole = quote!(::core::clone::Clone::clone(&#node.span));
        let text = own(action.uses_text, text, quote!(#krate::__values::Text::of(#input, #whole)));
        let span = own(action.uses_span, span, self.place());
        let (act, failure) = (quote!(#krate::__values::act), quote!(#krate::__values::Failure));
        let call = if !action.fallible {
            quote!(#act(|| -> #rust #block))
        } else if self.typed.error.is_some() {
            let (error, place) =
                (&self.signature.error, self.signature.source.ends(action.block)[0]);
            let (outcome, convert) = (local("outcome"), quote_spanned!(place=> convert()));
            quote!(#act(|| -> ::core::result::Result<#rust, #error> {
                use #krate::__values::Convert as _;
                let #outcome: ::core::result::Result<#rust, _> = #block;
                #krate::__values::Outcome(#outcome, ::core::marker::PhantomData::<#error>).#convert
            }).map_err(#failure::Own)?)
        } else {
            let result = quote!(::core::result::Result<#rust, &'static ::core::primitive::str>);
            quote!(#act(|| -> #result #block).map_err(#failure::Invalid)?)
        };
        quote!({ #text #span #bindings #call })
    }
}
