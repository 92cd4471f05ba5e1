//! The tally of a batch, shown on a terminal while it runs.

use std::fmt;
use std::io::{IsTerminal, stderr};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish};

use crate::outcome::Verdict;

/// A run that ends sooner shows nothing.
const DELAY: Duration = Duration::from_millis(500);

/// How many inputs got each verdict.
#[derive(Clone, Copy, Default)]
pub struct Tally([u64; 3]);

impl Tally {
    pub fn add(&mut self, verdict: Verdict) {
        self.0[verdict as usize] += 1;
    }

    pub fn total(self) -> u64 {
        self.0.iter().sum()
    }

    pub fn verdict(self) -> Verdict {
        match self.0 {
            [_, 0, 0] => Verdict::Accepted,
            [_, _, 0] => Verdict::Rejected,
            _ => Verdict::Undecided,
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [accepted, rejected, undecided] = self.0;
        write!(f, "{accepted} accepted, {rejected} rejected")?;
        if undecided > 0 { write!(f, ", {undecided} undecided") } else { Ok(()) }
    }
}

/// A line on standard error, which is gone when this is dropped.
pub struct Progress {
    /// When the run began, if progress is to be shown.
    start: Option<Instant>,
    spinner: Option<ProgressBar>,
}

impl Progress {
    pub fn new(wanted: bool) -> Self {
        Self { start: (wanted && stderr().is_terminal()).then(Instant::now), spinner: None }
    }

    pub fn update(&mut self, status: impl fmt::Display) {
        if let Some(elapsed) = self.start.map(|start| start.elapsed()).filter(|&time| time > DELAY)
        {
            let new = || ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear);
            let spinner = self.spinner.get_or_insert_with(new);
            spinner.set_message(format!("{status} ({} s)", elapsed.as_secs()));
            spinner.tick();
        }
    }

    /// Takes the line away while `write` runs, if results go to the terminal too.
    pub fn suspend<R>(&self, write: impl FnOnce() -> R) -> R {
        match &self.spinner {
            Some(spinner) if std::io::stdout().is_terminal() => spinner.suspend(write),
            _ => write(),
        }
    }
}
