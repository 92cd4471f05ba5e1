//! The Rust types that the functions of `parser!` take and give.

use cky_grammar::model::typed::Typed;
use cky_grammar::model::{Model, Unit};
use cky_grammar::values::Shape;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

use crate::source::Source;

pub(crate) struct Signature<'a> {
    pub(crate) krate: &'a TokenStream,
    pub(crate) source: &'a Source,
    /// The parameter of `Grammar`.
    pub(crate) symbol: TokenStream,
    /// What `text` borrows.
    pub(crate) slice: TokenStream,
    /// What `parse` borrows.
    pub(crate) given: TokenStream,
    /// Whether `span` counts bytes of the source of the tokens.
    pub(crate) has_spans: bool,
    /// What the functions fail with.
    pub(crate) error: TokenStream,
    /// The lifetimes in the type of a token. The type of the grammar depends on them, so the `impl`
    /// declares them.
    pub(crate) outer: Vec<TokenStream>,
    /// The others, of the input and the arguments, which each function declares.
    pub(crate) inner: Vec<TokenStream>,
    /// The name and the type of each argument.
    pub(crate) args: Vec<(TokenStream, TokenStream)>,
}

impl<'a> Signature<'a> {
    pub(crate) fn new(
        krate: &'a TokenStream,
        source: &'a Source,
        model: &Model,
        typed: &Typed,
    ) -> Self {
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
        let mut lifetimes = vec![("input", quote!('input))];
        for (name, span) in typed.args.iter().flat_map(|arg| source.lifetimes(arg.kind)) {
            if lifetimes.iter().all(|known| known.0 != name) {
                lifetimes.push((name, source.quote(span)));
            }
        }
        let of_token = model.token_type.as_ref().map(|token| source.lifetimes(token.span));
        let (mut outer, mut inner) = (Vec::new(), Vec::new());
        for (name, lifetime) in lifetimes {
            let is_outer = of_token.iter().flatten().any(|it| it.0 == name);
            if is_outer { &mut outer } else { &mut inner }.push(lifetime);
        }
        let args =
            typed.args.iter().map(|arg| (source.quote(arg.name.span), source.quote(arg.kind)));
        Self {
            krate,
            source,
            symbol: token.unwrap_or_else(|| quote!(#krate::Text)),
            slice,
            given,
            has_spans: model.spans.is_some(),
            error: typed.error.map_or_else(|| quote!(#krate::Error), |span| source.quote(span)),
            outer,
            inner,
            args: args.collect(),
        }
    }

    /// The type of a value.
    pub(crate) fn rust(&self, shape: &Shape) -> TokenStream {
        let Self { krate, slice, .. } = self;
        match shape {
            Shape::Rule(written) => {
                self.substitute(self.source.quote(written.span), &written.arguments)
            }
            Shape::Text => quote!(&'input #slice),
            Shape::Maybe(inner) => {
                let inner = self.rust(inner);
                quote!(::core::option::Option<#inner>)
            }
            Shape::List(inner) => {
                let inner = self.rust(inner);
                quote!(#krate::__values::Vec<#inner>)
            }
            Shape::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.rust(part));
                quote!((#(#parts),*))
            }
        }
    }

    /// The `written` type, with the type of its argument for each parameter.
    fn substitute(&self, written: TokenStream, arguments: &[(String, Shape)]) -> TokenStream {
        if arguments.is_empty() {
            return written;
        }
        let (mut all, mut is_free) = (TokenStream::new(), true);
        for tree in written {
            let is_joined = matches!(&tree, TokenTree::Punct(it) if ":'".contains(it.as_char()));
            all.extend([match tree {
                TokenTree::Group(group) => {
                    let inside = self.substitute(group.stream(), arguments);
                    let mut copy = Group::new(group.delimiter(), inside);
                    copy.set_span(group.span());
                    copy.into()
                }
                TokenTree::Ident(name)
                    if is_free && let Some(argument) = arguments.iter().find(|it| name == it.0) =>
                {
                    Group::new(Delimiter::None, self.rust(&argument.1)).into()
                }
                other => other,
            }]);
            is_free = !is_joined;
        }
        all
    }
}
