//! The tokens of a macro call, as the flat list that the parser reads.
//!
//! A span of the model is a range of indices into that list, and leads back to the compiler's own
//! tokens.

use cky_grammar::diagnostic::Span;
use cky_grammar::syntax::{Kind, Token};
use proc_macro::{Delimiter, TokenStream, TokenTree};

pub(crate) struct Source {
    pub(crate) tokens: Vec<Token>,
    /// For each token, its place, and the tree that begins with it.
    origins: Vec<(proc_macro::Span, Option<TokenTree>)>,
}

impl Source {
    pub(crate) fn new(input: impl Iterator<Item = TokenTree>) -> Self {
        let mut this = Self { tokens: Vec::new(), origins: Vec::new() };
        let mut stack = vec![(input.collect::<TokenStream>().into_iter(), None)];
        while let Some((trees, close)) = stack.last_mut() {
            let Some(tree) = trees.next() else {
                if let Some((text, place)) = close.take() {
                    this.push(Kind::Close, text, place, None);
                }
                stack.pop();
                continue;
            };
            let kind = match &tree {
                TokenTree::Ident(_) => Kind::Identifier,
                TokenTree::Literal(_) => Kind::Literal,
                TokenTree::Punct(_) => Kind::Punctuation,
                TokenTree::Group(group) => {
                    let brackets = match group.delimiter() {
                        Delimiter::Parenthesis => Some(('(', ')')),
                        Delimiter::Bracket => Some(('[', ']')),
                        Delimiter::Brace => Some(('{', '}')),
                        // Another macro's fragment, such as `$text:literal`.
                        Delimiter::None => None,
                    };
                    let close = brackets.map(|(_, close)| (close.into(), group.span_close()));
                    stack.push((group.stream().into_iter(), close));
                    if let Some((open, _)) = brackets {
                        this.push(Kind::Open, open.into(), group.span_open(), Some(tree));
                    }
                    continue;
                }
            };
            this.push(kind, tree.to_string(), tree.span(), Some(tree));
        }
        this
    }

    fn push(&mut self, kind: Kind, text: String, place: proc_macro::Span, tree: Option<TokenTree>) {
        let position = |span: proc_macro::Span| (span.line(), span.column());
        let spaced =
            self.origins.last().is_none_or(|last| position(last.0.end()) != position(place));
        let index = self.tokens.len();
        self.tokens.push(Token { kind, text, span: Span::new(index, index + 1), spaced });
        self.origins.push((place, tree));
    }

    /// The places of the first and the last token of `span`. With none, the whole call.
    pub(crate) fn ends(&self, span: Span) -> [proc_macro2::Span; 2] {
        let origins = self.origins.get(span.start..span.end).unwrap_or_default();
        [origins.first(), origins.last()].map(|origin| {
            origin.map_or_else(proc_macro2::Span::call_site, |origin| origin.0.into())
        })
    }

    /// The names of the lifetimes in `span`, but for `'static` and `'_`, each with its place.
    pub(crate) fn lifetimes(&self, span: Span) -> Vec<(&str, Span)> {
        let (tokens, mut all, mut bound) =
            (&self.tokens[span.start..span.end], Vec::new(), Vec::new());
        // Those between `for<` and `>` are declared there.
        let mut declares = false;
        for pair in tokens.windows(2) {
            match (pair[0].text.as_str(), pair[1].text.as_str()) {
                ("for", "<") => declares = true,
                (_, ">") => declares = false,
                ("'", name) if declares => bound.push(name),
                ("'", name) if name != "static" && name != "_" && !bound.contains(&name) => {
                    all.push((name, pair[0].span.to(pair[1].span)));
                }
                _ => {}
            }
        }
        all
    }

    /// The user's own tokens, so that names resolve and errors point where they were written.
    pub(crate) fn quote(&self, span: Span) -> proc_macro2::TokenStream {
        let mut depth = 0;
        let outermost = (span.start..span.end).filter_map(|index| {
            let (kind, outside) = (self.tokens[index].kind, depth == 0);
            depth += i32::from(kind == Kind::Open) - i32::from(kind == Kind::Close);
            self.origins[index].1.clone().filter(|_| outside)
        });
        outermost.collect::<TokenStream>().into()
    }
}
