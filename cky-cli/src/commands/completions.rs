//! `cky completions`

use clap::CommandFactory;
use clap_complete::Shell;

use crate::outcome::{Failure, Verdict};
use crate::output;

/// Print a script that completes the arguments of cky in a shell
#[derive(clap::Args)]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub fn run(&self) -> Result<Verdict, Failure> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut crate::Cli::command(), "cky", &mut script);
        output::print(&String::from_utf8_lossy(&script))?;
        Ok(Verdict::Accepted)
    }
}
