//! The pieces that several notations spell alike: heads, quoted text, escapes and classes.

pub(crate) mod head;
pub(crate) mod literal;
pub(crate) mod properties;
pub(crate) mod scanner;
