//! Bytes to text. However a file was saved, the readers see no byte-order mark and only `\n`.

use std::fmt;

use cky_grammar::diagnostic::{Diagnostic, Lint, Span};
use cky_grammar::limits::FILE_BYTES;
use cky_grammar::model::{Expr, Model};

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
    /// The one that was asked for, by its standard name.
    Named(&'static str),
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Utf8 => "UTF-8",
            Self::Utf16 => "UTF-16",
            Self::Latin1 => "Latin-1",
            Self::Named(name) => name,
        })
    }
}

/// What Windows-1252 has at 0x80 to 0x9F, where Latin-1 has control codes that no text uses.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

pub(crate) struct Decoded {
    pub text: String,
    pub encoding: Encoding,
    /// The lines that were taken for Latin-1, from 0 and in order.
    pub guessed: Vec<usize>,
}

impl Decoded {
    pub fn certain(text: String, encoding: Encoding) -> Self {
        Self { text, encoding, guessed: Vec::new() }
    }

    /// Warns of the first terminal that rests on a guess, since Latin-1 looks like any other code
    /// page, and of the first that holds a control code, which cannot be seen.
    pub fn doubts(&self, model: &Model) -> impl Iterator<Item = Diagnostic> {
        let line_ends: Vec<usize> = match self.encoding {
            Encoding::Latin1 => self.text.match_indices('\n').map(|(at, _)| at).collect(),
            _ => Vec::new(),
        };
        let (mut guess, mut control, mut last) = (None, None, None);
        model.walk(&mut |item| {
            // The letters of one long string may all have its span.
            if !matches!(item.value, Expr::Text(_) | Expr::Caseless(_) | Expr::Set(_))
                || last.replace(item.span) == Some(item.span)
            {
                return;
            }
            let written = &self.text[item.span.start..item.span.end];
            let line = line_ends.partition_point(|&end| end < item.span.start);
            let find = |test: fn(&char) -> bool| Some((written.chars().find(test)?, item.span));
            if self.guessed.binary_search(&line).is_ok() {
                guess = guess.or_else(|| find(|c| !c.is_ascii()));
            }
            control = control.or_else(|| find(|c| c.is_control() && !c.is_whitespace()));
        });
        let guess = guess.map(|(c, span)| {
            let message = format!("this line is not UTF-8, and was read as Latin-1, with `{c}`");
            Diagnostic::warning(Lint::Notation, span, message)
                .help("save the file in UTF-8, or name its encoding with `--encoding`")
        });
        let control = control.map(|(c, span)| {
            let message = format!("the control code U+{:04X} was read as a terminal", u32::from(c));
            Diagnostic::warning(Lint::Notation, span, message).help("remove it, or write an escape")
        });
        guess.into_iter().chain(control)
    }
}

pub(crate) fn decode(bytes: &[u8], code_page: Option<&str>) -> Result<Decoded, Diagnostic> {
    if bytes.len() > FILE_BYTES {
        let message = format!("the grammar is larger than the limit of {} MiB", FILE_BYTES >> 20);
        return Err(Diagnostic::error(Span::default(), message));
    }
    let Decoded { text, encoding, guessed } = match (utf16_order(bytes), code_page) {
        (Some(unit), _) => Decoded::certain(utf16(bytes, unit)?, Encoding::Utf16),
        (None, Some(name)) => in_code_page(bytes, name)?,
        (None, None) => utf8_or_latin1(bytes),
    };
    if text.contains('\0') {
        return Err(not_text("the grammar holds a NUL character, so it is not text"));
    }
    // Joining files leaves their marks at the start of a line, and DOS ends a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    let text = text.replace("\r\n", "\n").replace('\r', "\n").replace("\n\u{feff}", "\n");
    Ok(Decoded { text, encoding, guessed })
}

/// Reads `bytes` in the encoding called `name`, unless they are UTF-8.
#[cfg(feature = "encoding")]
fn in_code_page(bytes: &[u8], name: &str) -> Result<Decoded, Diagnostic> {
    let Some(encoding) = encoding_rs::Encoding::for_label_no_replacement(name.as_bytes()) else {
        let message = format!("there is no encoding called `{name}`");
        let help = "name one such as `windows-1251`, `iso-8859-9`, `gbk` or `shift_jis`";
        return Err(Diagnostic::error(Span::default(), message).help(help));
    };
    // ISO-2022 shifts with escape codes, and so is valid UTF-8 too.
    if str::from_utf8(bytes).is_ok() && !bytes.contains(&0x1B) {
        return Ok(utf8_or_latin1(bytes));
    }
    let (mut decoder, name) = (encoding.new_decoder(), encoding.name());
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or_default());
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true) {
        (encoding_rs::DecoderResult::Malformed(bad, after), read) => {
            let at = read.saturating_sub((bad + after).into());
            Err(not_text(format!("the grammar stops being {name} at byte {at}")))
        }
        _ => Ok(Decoded::certain(text, Encoding::Named(name))),
    }
}

#[cfg(not(feature = "encoding"))]
fn in_code_page(_: &[u8], name: &str) -> Result<Decoded, Diagnostic> {
    let message = format!("reading `{name}` needs the feature `encoding` of `cky`");
    Err(Diagnostic::error(Span::default(), message).help("turn it on, or save the file in UTF-8"))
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
fn utf8_or_latin1(bytes: &[u8]) -> Decoded {
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    let mut text = String::with_capacity(bytes.len());
    let (mut guessed, mut number) = (Vec::new(), 0);
    for line in bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')) {
        let ends_crlf = line == b"\n" && text.ends_with('\r');
        if let Ok(line) = str::from_utf8(line) {
            text.push_str(line);
        } else {
            guessed.push(number);
            text.extend(line.iter().map(|&byte| match byte {
                0x80..0xa0 => WINDOWS_1252[usize::from(byte - 0x80)],
                _ => char::from(byte),
            }));
        }
        number += usize::from(!ends_crlf);
    }
    let encoding = if guessed.is_empty() { Encoding::Utf8 } else { Encoding::Latin1 };
    Decoded { text, encoding, guessed }
}
