//! Probabilities from data.

mod counts;
mod inside_outside;
mod treebank;

use std::string::{String, ToString};

use cky_grammar::convert::Listing;

pub use inside_outside::{Trained, inside_outside};
pub use treebank::Treebank;

use crate::compile::{Format, Loader};

/// In NLTK's notation if that can hold it and is recognized as such; otherwise as a `.cky` file.
fn write(listing: &Listing) -> String {
    let is_recognized = |text: &String| {
        let loaded = Loader::new().text(text);
        loaded
            .is_ok_and(|loaded| loaded.document().is_some_and(|file| file.format() == Format::Nltk))
    };
    listing.nltk().filter(is_recognized).unwrap_or_else(|| listing.to_string())
}
