//! From bytes to text, and from a place in the text back to its file, line and column.

pub(crate) mod decode;
pub(crate) mod locator;
pub(crate) mod source;
