//! The lines of a stream as UTF-8, however it was saved, holding one line at a time.
//!
//! A line ends at LF, CRLF or CR. UTF-16 shows by its byte-order mark or by the zero halves of ASCII.
//! In other files, unless an encoding is named, a line that is not UTF-8 is Latin-1, as in a grammar.

use std::io::{self, BufRead, BufReader, Chain, Cursor, ErrorKind, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Decoding;

const MARK: &[u8] = "\u{feff}".as_bytes();

pub(super) struct Lines<R> {
    reader: BufReader<Chain<Cursor<Vec<u8>>, R>>,
    utf16: Option<&'static Encoding>,
    /// The encoding that was named, unless a mark overrides it.
    named: Option<&'static Encoding>,
    /// Whether bytes that are not UTF-8 stay as they are.
    raw: bool,
    /// Whether the last line was taken for Latin-1.
    pub guessed: bool,
    max_bytes: u64,
    /// Whether the last line ended in CR, so that an LF may belong to it.
    after_cr: bool,
}

impl<R: Read> Lines<R> {
    pub fn new(mut reader: R, decoding: &Decoding, max_bytes: u64) -> io::Result<Self> {
        // A terminal gives a line at a time, so ask for no more than one read or one mark.
        let mut head = vec![0; 4096];
        let len = reader.read(&mut head)?;
        head.truncate(len);
        if len == 1 && head != b"\n" {
            reader.by_ref().take(1).read_to_end(&mut head)?;
        }
        let raw = decoding.raw;
        let named = decoding.encoding.filter(|_| !raw && Encoding::for_bom(&head).is_none());
        let utf16 = named.map_or_else(
            || utf16(&head),
            |named| [UTF_16LE, UTF_16BE].contains(&named).then_some(named),
        );
        let reader = BufReader::with_capacity(1 << 16, Cursor::new(head).chain(reader));
        Ok(Self { reader, utf16, named, raw, guessed: false, max_bytes, after_cr: false })
    }

    /// Whether the whole of the next line has been read already.
    pub fn is_ready(&self) -> bool {
        let rest = self.reader.buffer().get(2 * usize::from(self.after_cr)..).unwrap_or_default();
        memchr::memchr2(b'\n', b'\r', rest).is_some()
    }

    pub fn next_line(&mut self) -> io::Result<Option<Vec<u8>>> {
        let mut line = Vec::new();
        let mut end = self.read_line(&mut line)?;
        if self.after_cr && line.is_empty() && end == Some(b'\n') {
            end = self.read_line(&mut line)?;
        }
        self.after_cr = end == Some(b'\r');
        if let Some(encoding) = self.utf16.or(self.named) {
            let text = encoding.decode_without_bom_handling_and_without_replacement(&line);
            line = text.ok_or_else(|| not_in(encoding))?.into_owned().into_bytes();
        }
        // Joining files leaves their marks at the start of a line, and DOS ends one with Ctrl-Z.
        if line.starts_with(MARK) {
            line.drain(..MARK.len());
        }
        if end.is_none() {
            line.pop_if(|byte| *byte == 0x1A && !self.raw);
            if line.is_empty() {
                return Ok(None);
            }
        }
        self.guessed = !self.raw && str::from_utf8(&line).is_err();
        if self.guessed {
            line = WINDOWS_1252.decode_without_bom_handling(&line).0.into_owned().into_bytes();
        }
        Ok(Some(line))
    }

    /// Adds the bytes before the next CR or LF to `line`, and returns which it was.
    fn read_line(&mut self, line: &mut Vec<u8>) -> io::Result<Option<u8>> {
        while line.len() as u64 <= self.max_bytes {
            let buffer = self.reader.fill_buf()?;
            if buffer.is_empty() {
                return Ok(None);
            }
            if let Some(encoding) = self.utf16 {
                let mut unit = [0; 2];
                self.reader.read_exact(&mut unit).map_err(|error| match error.kind() {
                    ErrorKind::UnexpectedEof => not_in(encoding),
                    _ => error,
                })?;
                match if encoding == UTF_16LE { unit } else { [unit[1], unit[0]] } {
                    [end @ (b'\n' | b'\r'), 0] => return Ok(Some(end)),
                    _ => line.extend(unit),
                }
            } else {
                let len = memchr::memchr2(b'\n', b'\r', buffer).unwrap_or(buffer.len());
                let end = buffer.get(len).copied();
                line.extend_from_slice(&buffer[..len]);
                self.reader.consume(len + usize::from(end.is_some()));
                if end.is_some() {
                    return Ok(end);
                }
            }
        }
        Err(super::too_long(self.max_bytes))
    }
}

/// The byte order of a file that starts with `head`, if it is UTF-16.
fn utf16(head: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, len)) = Encoding::for_bom(head) {
        return (len == 2).then_some(encoding);
    }
    // A NUL is a fair input, so it takes many, all in the same half, and no lone line feed.
    let units = head.as_chunks::<2>().0;
    [(UTF_16LE, 1), (UTF_16BE, 0)].into_iter().find_map(|(encoding, high)| {
        let ascii = units.iter().filter(|unit| unit[high] == 0 && unit[1 - high] != 0).count();
        let has = |wanted: &dyn Fn(&[u8; 2]) -> bool| units.iter().any(wanted);
        let breaks_fit = !head.contains(&b'\n') || has(&|u| u[high] == 0 && u[1 - high] == b'\n');
        (ascii > 1 && ascii * 8 > units.len() && breaks_fit).then_some(encoding)
    })
}

fn not_in(encoding: &'static Encoding) -> io::Error {
    let name = if [UTF_16LE, UTF_16BE].contains(&encoding) { "UTF-16" } else { encoding.name() };
    io::Error::other(format!("the file stops being {name} on this line"))
}
