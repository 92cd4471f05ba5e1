//! Grammars loaded at run time, from text, from a file or from rules built in code.
//!
//! The compiler is the one behind [`grammar!`](crate::grammar), and so is the resulting [`Grammar`].
//!
//! ```
//! use cky::compile::Loader;
//!
//! let loaded = Loader::new().text("S → aSb | ε")?;
//! assert!(loaded.grammar().accepts("aabb"));
//! assert!(loaded.warnings().is_empty());
//! # Ok::<(), cky::compile::LoadError>(())
//! ```
//!
//! [`Grammar`]: crate::Grammar

mod diagnostic;
mod document;
mod error;
mod loaded;
mod loader;
mod options;
mod rules;

pub use cky_grammar::diagnostic::Severity;
pub use cky_read::{Encoding, Format, UnknownFormat};
pub use cky_tables::Sizes;
pub use diagnostic::{Diagnostic, Location};
pub use document::Document;
pub use error::LoadError;
pub use loaded::Loaded;
pub use loader::Loader;
pub use options::{Form, Unit};
pub use rules::{Item, Rules};
