//! `grammar!`: the rules are the call's own tokens.

use cky_grammar::diagnostic::{Diagnostic, Span};
use cky_grammar::syntax;
use proc_macro2::TokenStream;

use crate::expand::{Origin, expand};
use crate::report;
use crate::source::Source;

pub(crate) fn grammar(krate: &TokenStream, source: &Source) -> TokenStream {
    let (model, errors) = syntax::parse(&source.tokens);
    expand(krate, &model, errors, source)
}

impl Origin for Source {
    fn report(&self, diagnostic: &Diagnostic) -> TokenStream {
        report::statement(diagnostic, self.ends(diagnostic.span))
    }

    fn rust(&self, _: &str, span: Span) -> TokenStream {
        self.quote(span)
    }
}
