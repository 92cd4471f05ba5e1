//! The two output streams. Each has colour if it is a terminal, unless `NO_COLOR` or
//! `CLICOLOR_FORCE` says otherwise.

use std::fmt::{self, Display};
use std::io::{self, ErrorKind, Write};
use std::sync::LazyLock;

use annotate_snippets::{Group, Renderer};
use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};

use crate::destination;
use crate::outcome::Failure;

pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const NAME: Style = AnsiColor::Cyan.on_default();
pub const STRONG: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dimmed();

#[derive(Clone, Copy)]
pub enum Stream {
    Stdout,
    Stderr,
}

impl Stream {
    fn has_colour(self) -> bool {
        static CHOICES: LazyLock<[ColorChoice; 2]> = LazyLock::new(|| {
            [AutoStream::choice(&io::stdout()), AutoStream::choice(&io::stderr())]
        });
        let is_file = matches!(self, Self::Stdout) && destination::path().is_some();
        CHOICES[self as usize] != ColorChoice::Never && !is_file
    }

    /// `text` in `style`, if this stream has colour.
    pub fn paint(self, style: Style, text: impl Display) -> impl Display {
        let style = if self.has_colour() { style } else { Style::new() };
        fmt::from_fn(move |f| write!(f, "{style}{text}{style:#}"))
    }

    /// A diagnostic as this stream shows it, with its last line break.
    pub fn render(self, report: Group<'_>) -> String {
        let renderer = if self.has_colour() { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[report]) + "\n"
    }

    /// Text without colour is passed on untouched; the rest may need an old console's help.
    fn choice(self) -> ColorChoice {
        if self.has_colour() { ColorChoice::Always } else { ColorChoice::AlwaysAnsi }
    }
}

/// Writes results to standard output, or to the file that stands in for it.
pub fn print(text: &str) -> Result<(), Failure> {
    if let Some(written) = destination::write(text) {
        return written;
    }
    let mut stdout = AutoStream::new(io::stdout().lock(), Stream::Stdout.choice());
    stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()).map_err(|error| {
        match error.kind() {
            ErrorKind::BrokenPipe => Failure::Quiet,
            _ => Failure::new(format_args!("cannot write the results: {error}")),
        }
    })
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn remark(text: &str) {
    _ = AutoStream::new(io::stderr().lock(), Stream::Stderr.choice()).write_all(text.as_bytes());
}

/// `1 rule`, `2 rules`.
pub fn counted(count: usize, noun: &str) -> String {
    let ending = match count {
        1 => "",
        _ if noun.ends_with('s') => "es",
        _ => "s",
    };
    format!("{count} {noun}{ending}")
}
