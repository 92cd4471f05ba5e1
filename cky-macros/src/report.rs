//! Diagnostics as statements that make the Rust compiler print them.

use cky_grammar::diagnostic::Diagnostic;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

/// A statement that reports `diagnostic` from the first of `ends` to the last.
pub(crate) fn statement(diagnostic: &Diagnostic, ends: [Span; 2]) -> TokenStream {
    let [first, last] = ends;
    let Some(lint) = diagnostic.lint.map(cky_grammar::diagnostic::Lint::name) else {
        // The call is underlined from its path to its braces.
        let mut message = Literal::string(&diagnostic.to_string());
        message.set_span(last);
        let (path, braces) =
            (quote_spanned!(first=> ::core::compile_error!), quote_spanned!(last=> { #message }));
        return quote!(#path #braces);
    };
    // On stable Rust, the use of something deprecated is the one warning that a macro can cause.
    // Of a field, all from its name to its value is underlined.
    let note = format!("{diagnostic}\nnote: `#![allow({lint})]` in the grammar silences this");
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
