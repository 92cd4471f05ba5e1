//! The inputs of a run, read one at a time in the order of the command line.

mod args;
mod decoding;
mod lines;

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::vec;

pub use args::InputArgs;
use cky_draw::visible::{quoted, visible};
use decoding::Decoding;
use lines::Lines;

use crate::grammar::GrammarArgs;
use crate::outcome::Failure;

/// One input, exactly as it is to be judged.
pub struct Input {
    pub text: Vec<u8>,
    pub origin: Origin,
}

/// Where an input came from. Numbers count from 1.
#[derive(Clone)]
pub enum Origin {
    Argument(usize),
    /// The list at the end of a batch file.
    Sentence(usize),
    File(Arc<str>),
    Line(Arc<str>, usize),
    /// A line of JSON.
    Record(Arc<str>, usize),
}

impl Origin {
    /// What an excerpt calls the input, and the number that it gives this `line` of it.
    pub fn place(&self, line: usize) -> (String, usize) {
        match self {
            Self::Argument(number) => (format!("<input {number}>"), line),
            Self::Sentence(number) => (format!("<sentence {number}>"), line),
            Self::Record(name, number) => (format!("<input on line {number} of {name}>"), line),
            Self::File(name) => (name.to_string(), line),
            Self::Line(name, number) => (name.to_string(), *number),
        }
    }
}

impl Input {
    /// What a result calls it: its file, or the start of its text.
    pub fn title(&self) -> String {
        const SHOWN: usize = 200;
        match &self.origin {
            Origin::File(name) => visible(&**name),
            _ if self.text.len() <= SHOWN => quoted(&self.text),
            _ => {
                let end = (1..=SHOWN).rev().find(|&end| self.text[end] & 0xC0 != 0x80);
                quoted(&self.text[..end.unwrap_or(SHOWN)]) + "…"
            }
        }
    }
}

/// Somewhere to get inputs from.
#[derive(Clone)]
enum Source {
    Text(OsString, Origin),
    File(PathBuf),
    Lines(PathBuf),
    Jsonl(PathBuf),
}

impl Source {
    fn path(&self) -> Option<&Path> {
        match self {
            Self::Text(..) => None,
            Self::File(path) | Self::Lines(path) | Self::Jsonl(path) => Some(path),
        }
    }
}

/// An iterator over the inputs, which ends after its first failure.
pub struct Inputs {
    sources: vec::IntoIter<Source>,
    open: Option<Open>,
    decoding: Decoding,
    max_bytes: u64,
}

/// A file of many inputs that is being read.
struct Open {
    name: Arc<str>,
    lines: Lines<Box<dyn Read + Send>>,
    line: usize,
    is_jsonl: bool,
}

#[derive(serde::Deserialize)]
struct Record {
    input: Field,
}

#[derive(serde::Deserialize)]
#[serde(untagged, expecting = "`input` must be a string or a list of bytes")]
enum Field {
    Text(String),
    Bytes(Vec<u8>),
}

impl Inputs {
    /// Whether there is sure to be just one.
    pub fn is_single(&self) -> bool {
        matches!(self.sources.as_slice(), [Source::Text(..) | Source::File(_)])
    }

    /// Whether someone will be typing them.
    pub fn is_typed(&self) -> bool {
        self.sources.as_slice().iter().filter_map(Source::path).any(is_stdin)
            && io::stdin().is_terminal()
    }

    /// Whether the next one can be had without waiting for more to be read.
    pub fn is_ready(&self) -> bool {
        match &self.open {
            Some(open) => open.lines.is_ready(),
            None => matches!(self.sources.as_slice(), [Source::Text(..), ..]),
        }
    }

    fn advance(&mut self) -> Result<Option<Input>, Failure> {
        loop {
            if let Some(input) =
                self.open.as_mut().map(|open| open.advance(&self.decoding)).transpose()?.flatten()
            {
                return Ok(Some(input));
            }
            self.open = None;
            let (path, is_jsonl) = match self.sources.next() {
                None => return Ok(None),
                Some(Source::Text(text, origin)) => {
                    return Ok(Some(Input { text: text.into_encoded_bytes(), origin }));
                }
                Some(Source::File(path)) => return self.whole(&path).map(Some),
                Some(Source::Lines(path)) => (path, false),
                Some(Source::Jsonl(path)) => (path, true),
            };
            let (name, reader) = open(&path)?;
            let lines = Lines::new(reader, &self.decoding, self.max_bytes);
            let lines = lines.map_err(|error| unreadable(&name, &error))?;
            self.open = Some(Open { name, lines, line: 0, is_jsonl });
        }
    }

    fn whole(&self, path: &Path) -> Result<Input, Failure> {
        let (name, reader) = open(path)?;
        let mut text = Vec::new();
        match reader.take(self.max_bytes.saturating_add(1)).read_to_end(&mut text) {
            Ok(len) if len as u64 > self.max_bytes => {
                Err(unreadable(&name, &too_long(self.max_bytes)))
            }
            Ok(_) => {
                let text = self.decoding.whole(text).map_err(|error| unreadable(&name, &error))?;
                Ok(Input { text, origin: Origin::File(name) })
            }
            Err(error) => Err(unreadable(&name, &error)),
        }
    }
}

impl Iterator for Inputs {
    type Item = Result<Input, Failure>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.advance();
        if next.is_err() {
            (self.open, self.sources) = (None, vec::IntoIter::default());
        }
        next.transpose()
    }
}

impl Open {
    fn advance(&mut self, decoding: &Decoding) -> Result<Option<Input>, Failure> {
        loop {
            self.line += 1;
            let (name, line) = (&self.name, self.line);
            let text = self.lines.next_line();
            let text = text.map_err(|error| unreadable(&format!("{name}:{line}"), &error))?;
            let Some(text) = text else { return Ok(None) };
            if self.lines.guessed {
                decoding.warn_of_guess(name, line);
            }
            if !self.is_jsonl {
                return Ok(Some(Input { text, origin: Origin::Line(name.clone(), line) }));
            }
            if !text.trim_ascii().is_empty() {
                let text = field(&text).map_err(|reason| {
                    let help = r#"each line must be an object such as {"input": "text"}"#;
                    Failure::with_help(format_args!("{name}:{line}: {reason}"), help)
                })?;
                return Ok(Some(Input { text, origin: Origin::Record(name.clone(), line) }));
            }
        }
    }
}

/// The `input` of a line of JSON.
fn field(line: &[u8]) -> Result<Vec<u8>, String> {
    // Serde would also take a list for the fields in order.
    if !line.trim_ascii_start().starts_with(b"{") {
        return Err("this is not a JSON object".to_owned());
    }
    let record = serde_json::from_slice::<Record>(line);
    let record =
        record.map_err(|error| error.to_string().replace(" at line 1 column", " at column"));
    Ok(match record?.input {
        Field::Text(text) => text.into_bytes(),
        Field::Bytes(bytes) => bytes,
    })
}

/// The name and the text of a file, decoded as for `--lines`.
pub fn text(
    path: &Path,
    grammar: &GrammarArgs,
    max_bytes: u64,
) -> Result<(Arc<str>, String), Failure> {
    let decoding = &Decoding::new(grammar, false);
    let (name, reader) = open(path)?;
    let read = || {
        let (mut lines, mut text) = (Lines::new(reader, decoding, max_bytes)?, String::new());
        let mut number = 0;
        while let Some(line) = lines.next_line()? {
            number += 1;
            if lines.guessed {
                decoding.warn_of_guess(&name, number);
            }
            text.extend([&String::from_utf8_lossy(&line), "\n"]);
            if text.len() as u64 > max_bytes {
                return Err(too_long(max_bytes));
            }
        }
        Ok(text)
    };
    let text = read().map_err(|error| unreadable(&name, &error))?;
    Ok((name, text))
}

fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn open(path: &Path) -> Result<(Arc<str>, Box<dyn Read + Send>), Failure> {
    if is_stdin(path) {
        return Ok(("<stdin>".into(), Box::new(io::stdin())));
    }
    let name = path.to_string_lossy();
    let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
    Ok((name.into(), Box::new(file)))
}

fn unreadable(name: &str, error: &io::Error) -> Failure {
    Failure::new(format_args!("cannot read {name}: {error}"))
}

fn too_long(max_bytes: u64) -> io::Error {
    io::Error::other(format!("the input is over {max_bytes} bytes; raise `--max-memory` past it"))
}
