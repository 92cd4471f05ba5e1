//! `cky check`

use crate::batch::{Batch, BatchArgs, Reply};
use crate::json::Object;
use crate::outcome::{Failure, Verdict};
use crate::output::{GOOD, Stream};

/// Tell whether each input is in the language, and if not, where it goes wrong
#[derive(clap::Args)]
pub struct Check {
    #[command(flatten)]
    batch: BatchArgs,
}

impl Check {
    pub fn run(&self) -> Result<Verdict, Failure> {
        let loaded = self.batch.grammar.load()?;
        let accepted = Stream::Stdout.paint(GOOD, "accepted").to_string();
        Batch::new(&self.batch, &loaded)?.run(|parser, input| {
            parser.validate(&input.text)?;
            Ok(if self.batch.json {
                Reply::accepted_json(&Object::new())
            } else {
                Reply::accepted(format!("{accepted}: {}\n", input.title()))
            })
        })
    }
}
