//! Users' text, made safe to show: it cannot move the cursor, hide, or break an XML document.

use std::fmt::Write;

/// `text` with an escape for each byte that is not UTF-8 and each character that cannot be seen.
pub fn visible(text: impl AsRef<[u8]>) -> String {
    let mut shown = String::new();
    for chunk in text.as_ref().utf8_chunks() {
        for c in chunk.valid().chars() {
            match c {
                '\n' | '\r' | '\t' => shown.extend(c.escape_default()),
                _ if is_hidden(c) => shown.extend(c.escape_unicode()),
                _ => shown.push(c),
            }
        }
        for byte in chunk.invalid() {
            _ = write!(shown, "\\x{byte:02x}");
        }
    }
    shown
}

/// One symbol of input as a picture shows it.
pub fn drawn(symbol: &[u8]) -> String {
    if symbol == b" " { "␣".to_owned() } else { visible(symbol) }
}

/// Like [`visible`], between double quotes.
pub fn quoted(text: &[u8]) -> String {
    let mut escaped = Vec::with_capacity(text.len());
    for &byte in text {
        escaped.extend(matches!(byte, b'"' | b'\\').then_some(b'\\'));
        escaped.push(byte);
    }
    format!("\"{}\"", visible(escaped))
}

/// Control codes, marks of direction and byte order, separators of lines, and non-characters.
fn is_hidden(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(c, '\u{2060}'..='\u{2069}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}
