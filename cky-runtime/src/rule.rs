//! The name of a rule, as a number.

/// One of a grammar's rules, known by its name. See [`Grammar::rule`](crate::Grammar::rule).
///
/// Comparing the rules of different grammars means nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rule(pub(crate) u32);
