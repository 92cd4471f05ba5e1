//! One module for each notation. Each has a `read`, and knows nothing of the choice among them.

pub(crate) mod abnf;
pub(crate) mod antlr;
pub(crate) mod classroom;
pub(crate) mod ebnf;
pub(crate) mod gbnf;
pub(crate) mod jflap;
pub(crate) mod nltk;
