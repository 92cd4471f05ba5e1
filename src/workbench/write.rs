//! A grammar that was learnt, as the text of a file.

use std::format;
use std::string::{String, ToString};

use cky_read::{self as read, Options};
use cky_tables::convert::Listing;

use super::Error;
use crate::compile::Format;

/// In NLTK's notation if that can hold it and is recognized whatever the file is called; otherwise
/// as a `.cky` file.
pub(super) fn recognizably(listing: &Listing) -> String {
    let is_recognized = |text: &String| {
        read::read(text.as_bytes(), None, &Options::default()).format == read::Format::Nltk
    };
    listing.nltk().ok().filter(is_recognized).unwrap_or_else(|| listing.to_string())
}

pub(super) fn in_format(listing: &Listing, format: Format) -> Result<String, Error> {
    match format {
        Format::Cky => Ok(listing.to_string()),
        Format::Nltk => listing
            .nltk()
            .map_err(|what| Error::Invalid(format!("NLTK's notation cannot hold {what}"))),
        _ => Err(Error::Invalid(format!(
            "a grammar can be written as `cky` or `nltk`, not as `{}`",
            format.name()
        ))),
    }
}
