//! What the targets for the readers share: any bytes give a grammar that runs, or a diagnostic that
//! lies inside them.
//!
//! ```text
//! cargo +nightly fuzz run --fuzz-dir tests/fuzz abnf -- -max_total_time=300
//! ```
//!
//! `syntax.dict` has the words of the `.cky` syntax; add `-dict=tests/fuzz/syntax.dict` for `syntax`.

use cky::Limits;
use cky::compile::{Diagnostic, Document, Form, Format, Loaded, Loader, Unit};
use cky::workbench::{Generator, convert, shortest};

/// Loads `bytes` in `format`, or in whichever it seems to be.
pub fn load(bytes: &[u8], format: Option<Format>) {
    let loader = format.into_iter().fold(Loader::new(), Loader::format);
    match loader.bytes(bytes) {
        Ok(loaded) => {
            check(loaded.warnings(), loaded.document());
            let mut parser = loaded.grammar().parser().with_limits(Limits::new().work(100_000));
            for input in [&[][..], b"a", b"a b", &bytes[bytes.len().saturating_sub(4)..]] {
                let verdict = parser.validate(input);
                let mut stream = parser.stream();
                // The end of a piece ends a word.
                let len = if loaded.unit() == Unit::Words { usize::MAX } else { 1 };
                input.chunks(len).for_each(|piece| _ = stream.feed(piece));
                let streamed = stream.finish();
                let is_decided = |it: &Result<(), cky::Error>| {
                    it.as_ref().err().is_none_or(cky::Error::is_rejection)
                };
                if is_decided(&verdict) && is_decided(&streamed) {
                    assert_eq!(streamed, verdict);
                }
                match parser.best(input) {
                    Ok(tree) => assert!(!verdict.is_err_and(|e| e.is_rejection()), "{tree}"),
                    Err(error) => assert!(!error.is_rejection() || verdict.is_err(), "{error}"),
                }
            }
            study(&loaded);
        }
        Err(error) => {
            assert!(!error.diagnostics().is_empty() && !error.to_string().is_empty());
            check(error.diagnostics(), error.document());
        }
    }
}

/// What the workbench writes must read back, and accept what it generates.
fn study(loaded: &Loaded) {
    let Ok(text) = convert(loaded, Form::Cnf) else { return };
    let converted = Loader::new().text(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let drawn = Generator::new(loaded.grammar(), 0..=6, 0).and_then(|mut words| words.word());
    for word in shortest(loaded.grammar(), 0..=6, 2).into_iter().flatten().chain(drawn) {
        assert!(loaded.grammar().accepts(word.as_bytes()), "{word:?}");
        assert!(converted.grammar().accepts(word.as_bytes()), "{word:?}\n{text}");
    }
}

fn check(diagnostics: &[Diagnostic], document: Option<&Document>) {
    let text = document.map_or("", Document::text);
    for diagnostic in diagnostics {
        assert!(diagnostic.span().is_none_or(|span| text.get(span).is_some()), "{diagnostic:?}");
    }
}
