//! Diagnostics as statements that make the Rust compiler print them.

use cky_grammar::diagnostic::Diagnostic;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

/// A statement that reports `diagnostic` from the first of `ends` to the last.
pub(crate) fn statement(diagnostic: &Diagnostic, ends: [Span; 2]) -> TokenStream {
    let Some(lint) = diagnostic.lint.map(cky_grammar::diagnostic::Lint::name) else {
        let [first, last] = ends.map(|span| Ident::new("end", span));
        return syn::Error::new_spanned(quote!(#first #last), diagnostic).into_compile_error();
    };
    // On stable Rust, the use of something deprecated is the one warning that a macro can cause.
    // Of a field, all from its name to its value is underlined.
    let note = format!("{diagnostic}\nnote: `#![allow({lint})]` in the grammar silences this");
    let [first, last] = ends;
    let (field, value) = (Ident::new("warning", first), quote_spanned!(last=> ()));
    quote! {
        {
            struct Grammar {
                #[deprecated(note = #note)]
                warning: (),
            }
            let _ = Grammar { #field: #value };
        }
    }
}
