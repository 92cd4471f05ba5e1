//! How a command ends.

use std::fmt::Display;
use std::process::ExitCode;

/// What became of an input, or of a whole run, where the greatest counts. It is the exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Accepted = 0,
    Rejected = 1,
    Undecided = 2,
}

impl Verdict {
    /// For a question that was answered yes or no.
    pub fn of(yes: bool) -> Self {
        if yes { Self::Accepted } else { Self::Rejected }
    }
}

impl From<Verdict> for ExitCode {
    fn from(verdict: Verdict) -> Self {
        Self::from(verdict as u8)
    }
}

/// Why a command stopped before it was done.
#[derive(Debug)]
pub enum Failure {
    /// Something that the user has yet to be told.
    Error { message: String, help: Option<String> },
    /// The user has been told, or has closed the pipe.
    Quiet,
}

impl From<cky::workbench::Error> for Failure {
    fn from(error: cky::workbench::Error) -> Self {
        Self::new(error)
    }
}

impl Failure {
    pub fn new(message: impl Display) -> Self {
        Self::Error { message: message.to_string(), help: None }
    }

    pub fn with_help(message: impl Display, help: impl Display) -> Self {
        Self::Error { message: message.to_string(), help: Some(help.to_string()) }
    }
}
