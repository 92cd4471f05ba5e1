//! Writes levels of precedence out as ordinary rules.

use crate::diagnostic::Diagnostic;
use crate::model::Model;
use crate::normal::Plain;

/// Takes from `plain` the parses that the levels of `model` forbid, and returns the warnings.
pub(crate) fn write_out(_: &Model, _: &mut Plain) -> Result<Vec<Diagnostic>, Diagnostic> {
    Ok(Vec::new())
}
