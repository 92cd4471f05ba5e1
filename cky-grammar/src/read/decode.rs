//! Bytes to text. However a file was saved, the readers see no byte-order mark and only `\n`.

use std::fmt;

use crate::diagnostic::{Diagnostic, Span};
use crate::limits::FILE_BYTES;

/// How the text of a grammar file was stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// UTF-8, which includes ASCII.
    Utf8,
    /// UTF-16, in either byte order.
    Utf16,
    /// Latin-1, with the additions of Windows-1252.
    Latin1,
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Utf8 => "UTF-8",
            Self::Utf16 => "UTF-16",
            Self::Latin1 => "Latin-1",
        })
    }
}

/// What Windows-1252 has at 0x80 to 0x9F, where Latin-1 has control codes that no text uses.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

pub(super) fn decode(bytes: &[u8]) -> Result<(String, Encoding), Diagnostic> {
    if bytes.len() > FILE_BYTES {
        let message = format!("the grammar is larger than the limit of {} MiB", FILE_BYTES >> 20);
        return Err(Diagnostic::error(Span::default(), message));
    }
    let (text, encoding) = match utf16_order(bytes) {
        Some(unit) => (utf16(bytes, unit)?, Encoding::Utf16),
        None => utf8_or_latin1(bytes),
    };
    if text.contains('\0') {
        return Err(not_text("the grammar holds a NUL character, so it is not text"));
    }
    // Joining files leaves their marks at the start of a line, and DOS ends a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    Ok((text.replace("\r\n", "\n").replace('\r', "\n").replace("\n\u{feff}", "\n"), encoding))
}

fn not_text(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Span::default(), message).help("save it as plain text in UTF-8")
}

/// How to read a code unit, if this is UTF-16. Without a mark, the zero halves of ASCII show it.
fn utf16_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    let units = bytes.as_chunks::<2>().0;
    let zeros = |half: usize| units.iter().filter(|unit| unit[half] == 0).count();
    let little = match bytes {
        [0xff, 0xfe, ..] => true,
        [0xfe, 0xff, ..] => false,
        _ if zeros(0).max(zeros(1)) * 8 <= units.len() => return None,
        _ => zeros(1) > zeros(0),
    };
    Some(if little { u16::from_le_bytes } else { u16::from_be_bytes })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Diagnostic> {
    let broken = |at: usize| not_text(format!("the grammar stops being UTF-16 at byte {at}"));
    let (units, odd) = bytes.as_chunks::<2>();
    let mut text = String::with_capacity(units.len());
    for c in char::decode_utf16(units.iter().copied().map(unit)) {
        let c = c.map_err(|_| broken(2 * text.encode_utf16().count()))?;
        text.push(c);
    }
    if odd.is_empty() { Ok(text) } else { Err(broken(bytes.len() - 1)) }
}

/// Decides line by line, so that one Latin-1 name in a comment does not garble UTF-8 rules.
fn utf8_or_latin1(bytes: &[u8]) -> (String, Encoding) {
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    let mut text = String::with_capacity(bytes.len());
    let mut encoding = Encoding::Utf8;
    for line in bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')) {
        if let Ok(line) = str::from_utf8(line) {
            text.push_str(line);
        } else {
            encoding = Encoding::Latin1;
            text.extend(line.iter().map(|&byte| match byte {
                0x80..0xa0 => WINDOWS_1252[usize::from(byte - 0x80)],
                _ => char::from(byte),
            }));
        }
    }
    (text, encoding)
}
