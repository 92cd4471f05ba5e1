//! What is known part of the way through a file.

use super::heads::{Dialect, Heads};
use crate::build::builder::Builder;
use crate::options::Options;
use crate::scan::scanner::Scanner;
use cky_grammar::diagnostic::Span;
use cky_grammar::model::Unit;

pub(super) struct Reader<'a> {
    pub text: &'a str,
    pub scanner: Scanner<'a>,
    pub builder: Builder,
    pub options: &'a Options,
    pub dialect: Dialect,
    pub heads: &'a Heads,
    /// The dialect, if its names may be several words.
    pub long: Option<Dialect>,
    pub unit: Unit,
    /// Whether an item came last, rather than an operator.
    pub after_item: bool,
    /// Whether BNF quotes every terminal, so that words after a `;` are a comment.
    pub quotes_all: bool,
    pub spoke_of_escapes: bool,
    pub terminals: Option<Span>,
}
