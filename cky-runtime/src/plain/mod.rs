//! Where a lexer with no context meets the recognizer: in errors, and in streams. Otherwise it is just a
//! [`Source`](crate::source::Source) of symbols.

mod explain;
mod pieces;

pub(crate) use explain::explain;
pub(crate) use pieces::Paused;
