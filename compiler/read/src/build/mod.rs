//! From pieces to rules: what every notation fills in, and what it gives back.

pub(crate) mod builder;
pub(crate) mod edit;
pub(crate) mod empty;
pub(crate) mod parsed;
pub(crate) mod punctuation;
