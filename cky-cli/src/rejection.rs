//! An input that was rejected, or that passed a limit: where, and why.

use std::ops::Range;
use std::path::Path;

use annotate_snippets::{Group, Level};
use cky::compile::{Loaded, Unit};
use cky::workbench::{self, UnknownWord};
use cky::{Error, ErrorKind, Repair};
use cky_draw::visible::quoted;

use crate::excerpt::Excerpt;
use crate::input::{Input, Origin};
use crate::json::Object;
use crate::output::Stream;

pub struct Rejection<'a> {
    input: &'a Input,
    error: &'a Error,
    loaded: &'a Loaded,
    place: Place,
    /// What got the parser past it, and where.
    repair: Option<(&'a Repair, Place)>,
    /// Only the first of an input speaks of the input as a whole.
    is_first: bool,
}

/// An offset, with its line and its column as errors count them.
#[derive(Clone, Copy)]
struct Place {
    offset: usize,
    line: usize,
    column: usize,
}

impl Place {
    const START: Self = Self { offset: 0, line: 1, column: 1 };

    /// The place of an `offset` of `text` that is not before this one.
    fn on_to(self, offset: usize, text: &[u8]) -> Self {
        let between = text.get(self.offset..offset.min(text.len())).unwrap_or_default();
        between.iter().fold(Self { offset, ..self }, |place, byte| match byte {
            b'\n' => Self { line: place.line + 1, column: 1, ..place },
            0x80..0xC0 => place,
            _ => Self { column: place.column + 1, ..place },
        })
    }
}

impl<'a> Rejection<'a> {
    pub fn new(input: &'a Input, error: &'a Error, loaded: &'a Loaded) -> Self {
        let place = Place::START.on_to(error.offset(), &input.text);
        Self { input, error, loaded, place, repair: None, is_first: true }
    }

    /// One for each of the `repairs` of `input`.
    pub fn all(
        input: &'a Input,
        repairs: &'a [Repair],
        loaded: &'a Loaded,
    ) -> impl Iterator<Item = Self> {
        let (mut place, mut repaired) = (Place::START, Place::START);
        repairs.iter().enumerate().map(move |(index, repair)| {
            let error = repair.error();
            place = place.on_to(error.offset(), &input.text);
            repaired = repaired.on_to(repair.span().start, &input.text);
            Self {
                input,
                error,
                loaded,
                place,
                repair: Some((repair, repaired)),
                is_first: index == 0,
            }
        })
    }

    /// Its fields in JSON, which for a rejection are those of `more` too.
    pub fn json(&self, more: &Object) -> Object {
        let error = self.error;
        if !error.is_rejection() {
            return Object::new().field("accept", ()).field("error", self.message());
        }
        let Place { line, column, .. } = self.place;
        let expected: Vec<String> = error.expected().iter().map(|next| next.to_string()).collect();
        let message = [self.message()].into_iter().chain(self.not_utf8()).collect::<Vec<_>>();
        let unknown = self.unknown_word().map_or_else(Object::new, |(word, unknown)| {
            Object::new().field("unknown_word", word).field("suggestion", unknown.suggestion)
        });
        let end = self.is_lexed().then(|| error.span().end);
        let token = end.map_or_else(Object::new, |end| Object::new().field("end", end));
        let repair = self.repair.map_or_else(Object::new, |(repair, _)| {
            let span =
                Object::new().field("start", repair.span().start).field("end", repair.span().end);
            Object::new().object("repair", &span.input("text", repair.bytes()))
        });
        Object::new()
            .field("accept", false)
            .and(more)
            .field("offset", error.offset())
            .field("line", line)
            .field("column", column)
            .field("expected", expected)
            .field("message", message.join("; "))
            .and(&token)
            .and(&unknown)
            .and(&repair)
    }

    pub fn text(&self, stream: Stream) -> String {
        let (error, text) = (self.error, &self.input.text[..]);
        let Place { line, column, .. } = self.place;
        let (name, line) = self.input.origin.place(line);
        let (verdict, label) = match error.expected() {
            _ if !error.is_rejection() => ("undecided", "the parser got this far".to_owned()),
            _ if self.is_break() => ("rejected", "this breaks off".to_owned()),
            expected if expected.is_empty() => ("rejected", "the grammar accepts nothing".into()),
            expected => ("rejected", format!("expected {expected}")),
        };
        let title = Level::ERROR.with_name(verdict).primary_title(self.message());
        let (unknown, near) = self.unknown_word().map_or((None, None), |(word, unknown)| {
            let near =
                unknown.suggestion.map(|near| format!("did you mean {}?", quoted(near.as_bytes())));
            (Some(format!("the word {} is not in the grammar", quoted(word.as_bytes()))), near)
        });
        let help = self.help().map(str::to_owned).or(near);
        let repair = self.repair.map(|(repair, at)| match at.line.checked_sub(self.place.line) {
            _ if at.offset == self.place.offset => repair.to_string(),
            Some(0) => format!("{repair} at column {}", at.column),
            _ => format!("{repair} at line {}, column {}", at.line, at.column),
        });
        let report = Excerpt { name: &name, text, span: self.symbol(), line, column }
            .add_to(Group::with_title(title), Some(label))
            .elements(
                self.not_utf8().into_iter().chain(unknown).map(|note| Level::NOTE.message(note)),
            )
            .elements(repair.into_iter().chain(help).map(|help| Level::HELP.message(help)));
        stream.render(report)
    }

    /// What the library says, up to the place and what was expected there, if it ends in those.
    fn unexpected(&self) -> Option<String> {
        let rest = format!(" at byte {}; expected {}", self.error.offset(), self.error.expected());
        self.error.to_string().strip_suffix(&rest).map(str::to_owned)
    }

    /// Whether a token or a comment breaks off.
    fn is_break(&self) -> bool {
        self.is_lexed() && !self.error.expected().is_empty() && self.unexpected().is_none()
    }

    /// Whether it is a rejection by a grammar that has tokens.
    fn is_lexed(&self) -> bool {
        self.error.is_rejection() && self.loaded.grammar().__tables.alphabet.lexer.is_some()
    }

    /// The word that was not expected, if the grammar does not have it at all.
    fn unknown_word(&self) -> Option<(&str, UnknownWord)> {
        let word = str::from_utf8(self.input.text.get(self.error.span())?).ok()?;
        Some((word, workbench::unknown_word(self.loaded.grammar(), word)?))
    }

    fn message(&self) -> String {
        if self.is_lexed() {
            return self.unexpected().unwrap_or_else(|| self.error.to_string());
        }
        let symbol = &self.input.text[self.symbol()];
        match (
            self.error.kind(),
            self.loaded.unit(),
            str::from_utf8(symbol).map(str::parse::<char>),
        ) {
            (ErrorKind::Unexpected, Unit::Words, _) => format!("unexpected {}", quoted(symbol)),
            (ErrorKind::Unexpected, _, Ok(Ok(c))) => format!("unexpected {c:?}"),
            (ErrorKind::Unexpected, ..) => format!("unexpected byte {:#04x}", symbol[0]),
            (ErrorKind::UnexpectedEnd, ..) => "unexpected end of input".to_owned(),
            (ErrorKind::WorkLimit, ..) => "the work limit was reached".to_owned(),
            _ => "the memory limit was reached".to_owned(),
        }
    }

    /// The place of the symbol at the error's offset; of a long word or token, its start.
    fn symbol(&self) -> Range<usize> {
        const LONGEST: usize = 200;
        let text = &self.input.text;
        let start = self.error.offset().min(text.len());
        let rest = &text[start..text.len().min(start + LONGEST)];
        let valid = rest.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let len = match self.loaded.unit() {
            _ if self.is_lexed() => self.error.span().len(),
            Unit::Words => valid.find(char::is_whitespace).unwrap_or(valid.len()),
            Unit::Chars => valid.chars().next().map_or(0, char::len_utf8),
            _ => 1,
        };
        start..start + len.max(1).min(rest.len())
    }

    fn not_utf8(&self) -> Option<String> {
        let text = Some(&self.input.text).filter(|_| self.is_first)?;
        let at =
            str::from_utf8(text).err().filter(|_| self.loaded.unit() != Unit::Bytes)?.valid_up_to();
        let line = memchr::memchr_iter(b'\n', &text[..at]).count() + 1;
        Some(format!("the input is not UTF-8: byte {at}, on line {line}, is {:#04x}", text[at]))
    }

    /// What to try, where the cause may lie in how the command was called.
    fn help(&self) -> Option<&'static str> {
        let text = Some(&self.input.text[..]).filter(|_| self.is_first)?;
        let (before, rest) = text.split_at(self.symbol().start);
        let names_file = || str::from_utf8(text).is_ok_and(|path| Path::new(path).is_file());
        let is_marked =
            [&b"\xef\xbb\xbf"[..], b"\xff\xfe", b"\xfe\xff"].map(|m| rest.starts_with(m));
        Some(match (self.error.kind(), &self.input.origin) {
            (ErrorKind::WorkLimit, _) => "raise it with `--max-work`, or `--max-work-per-symbol`",
            _ if !self.error.is_rejection() => "raise it with `--max-memory`",
            (_, Origin::Argument(_)) if names_file() => {
                "this was taken as the input itself; to read the file, pass `--file` or `--lines`"
            }
            (_, Origin::File(_)) if matches!(rest, b"\n" | b"\r\n") => {
                "`--file` takes the last line break as input too; `--lines` does not"
            }
            (_, Origin::File(_)) if before.is_empty() && is_marked.contains(&true) => {
                "`--file` takes a byte-order mark as input too; `--lines` does not"
            }
            _ if self.has_combining_accent() => {
                "this accent is a character of its own; if the grammar's are not, convert to NFC"
            }
            _ if self.is_lexed() => return None,
            (_, Origin::Argument(_))
                if self.loaded.unit() == Unit::Chars && rest.starts_with(b" ") =>
            {
                "the grammar was read as one of characters; `--words` splits input at spaces"
            }
            (ErrorKind::Unexpected, Origin::Argument(_))
                if self.loaded.unit() == Unit::Words && self.starts_with_expected(rest) =>
            {
                "the grammar was read as one of words; put spaces between them, or pass `--chars`"
            }
            _ => return None,
        })
    }

    fn has_combining_accent(&self) -> bool {
        let symbol = str::from_utf8(&self.input.text[self.symbol()]).unwrap_or_default();
        symbol.contains(|c| matches!(c, '\u{300}'..='\u{36f}'))
    }

    /// Whether the input is one word, which goes on after one that was expected.
    fn starts_with_expected(&self, rest: &[u8]) -> bool {
        !self.input.text.contains(&b' ')
            && self.error.expected().iter().any(
                |next| matches!(next, cky::Terminal::Word(word) if rest.starts_with(word.as_bytes())),
            )
    }
}
