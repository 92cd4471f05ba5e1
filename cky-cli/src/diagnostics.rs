//! What is wrong with a grammar, shown with its source line.

use annotate_snippets::{Group, Level, Origin};
use cky::compile::{Diagnostic, Document, Severity};
use cky_draw::visible::visible;

use crate::excerpt::Excerpt;
use crate::output::{self, Stream, counted};

/// How many diagnostics a command other than `lint` shows.
const SHOWN: usize = 10;

pub fn render(diagnostic: &Diagnostic, document: Option<&Document>, stream: Stream) -> String {
    let is_error = diagnostic.severity() == Severity::Error;
    let level = if is_error { Level::ERROR } else { Level::WARNING };
    let mut report = Group::with_title(level.primary_title(visible(diagnostic.message())));
    if let Some(at) = diagnostic.location() {
        let (line, column) = at.line_column();
        let excerpt =
            Excerpt { name: at.name(), text: at.text().as_bytes(), span: at.span(), line, column };
        report = excerpt.add_to(report, None);
    } else if let Some(document) = document {
        let name = document.path().map_or("grammar".into(), |path| path.to_string_lossy());
        report = report.element(Origin::path(visible(&*name)));
    }
    let help = diagnostic.help().map(|help| Level::HELP.message(visible(help)));
    stream.render(report.elements(help)) + "\n"
}

/// Shows the first few on standard error, errors before warnings.
pub fn report(diagnostics: &[Diagnostic], document: Option<&Document>) {
    let mut ranked: Vec<&Diagnostic> = diagnostics.iter().collect();
    ranked.sort_by_key(|diagnostic| diagnostic.severity() != Severity::Error);
    for diagnostic in ranked.iter().take(SHOWN) {
        output::remark(&render(diagnostic, document, Stream::Stderr));
    }
    if ranked.len() > SHOWN {
        let more = counted(ranked.len() - SHOWN, "more problem");
        note(&format!("the grammar has {more}; `cky lint` lists them all"));
    }
}

/// Says something about the run on standard error.
pub fn note(message: &str) {
    output::remark(&Stream::Stderr.render(Group::with_title(Level::NOTE.primary_title(message))));
}

/// Warns about the run on standard error.
pub fn warn(message: &str, help: &str) {
    let title = Group::with_title(Level::WARNING.primary_title(visible(message)));
    output::remark(&Stream::Stderr.render(title.element(Level::HELP.message(help))));
}
