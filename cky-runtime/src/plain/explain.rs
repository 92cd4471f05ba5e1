//! What went wrong in a whole text, in terms of its tokens.

use crate::found::Found;
use crate::lex::{Letter, Unfinished, scans};
use crate::recognize::Recognizer;
use crate::source::Source;
use crate::stop::Stop;
use crate::{Error, ErrorKind};

/// The error for having just stopped in `source`. A rejection speaks of the token there.
pub(crate) fn explain(recognizer: &mut Recognizer<'_>, stop: Stop, source: &Source<'_>) -> Error {
    let kind = if source.is_exhausted() { ErrorKind::WorkLimit } else { stop.kind };
    let mut error = recognizer.error(Stop { kind, ..stop }, &Found::NOTHING);
    let Some(lexer) = source.alphabet.lexer.as_deref().filter(|_| error.is_rejection()) else {
        return error;
    };
    let (text, offset, mut unfinished) = (source.text, error.offset(), Unfinished::default());
    for (start, scan) in scans(lexer, text).take_while(|&(start, _)| start <= offset) {
        let rest = &text[start..];
        if start == offset {
            let letter = |at: usize| Letter::new(lexer, &rest[at..]);
            if scan.has_match() {
                error = error.with(&Found::new(&rest[..scan.longest.len]));
            } else if let Some(broken) = scan.broken(lexer, start) {
                error.break_off(broken, &rest[scan.len..][..letter(scan.len).len]);
            } else {
                let mut len = scan.len.max(letter(0).len);
                while letter(0).is_word && letter(len).is_word {
                    len += letter(len).len;
                }
                error = error.with(&Found::new(&rest[..len]));
            }
        }
        if scan.len == rest.len() {
            unfinished.note(lexer, start, &scan);
        }
    }
    unfinished.amend(&mut error);
    error
}
