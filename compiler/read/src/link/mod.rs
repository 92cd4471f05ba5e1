//! From the rules of one file to a whole grammar: `options -> imports -> tokens -> review`.

mod imports;
mod options;
mod review;

use crate::build::parsed::Parsed;
use crate::format::Format;
use crate::options::Options;
use crate::text::source::Sources;

pub(crate) use review::review;

/// Applies `options` to what was read in `format`, and takes in the rules of their imports.
pub(crate) fn link(format: Format, parsed: &mut Parsed, options: &Options, sources: &mut Sources) {
    options::prepare(options, format, parsed, sources);
    if format != Format::Antlr {
        imports::link(parsed, options, sources);
    }
    options::mark_tokens(options, parsed);
}
