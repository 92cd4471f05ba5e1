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

    /// Go on after an error, and report each with a repair
    #[arg(long)]
    recover: bool,
}

impl Check {
    pub fn run(&self) -> Result<Verdict, Failure> {
        let loaded = self.batch.grammar.load()?;
        let accepted = Stream::Stdout.paint(GOOD, "accepted").to_string();
        Batch::new(&self.batch, &loaded)?.run(|parser, input| {
            match parser.validate(&input.text) {
                Err(error) if self.recover && error.is_rejection() => {
                    let recovered = parser.recover(&input.text)?;
                    return Ok(if self.batch.json {
                        Reply::repaired_json(input, recovered.repairs(), &loaded, &Object::new())
                    } else {
                        Reply::repaired(input, recovered.repairs(), &loaded, Stream::Stdout, "")
                    });
                }
                verdict => verdict?,
            }
            Ok(if self.batch.json {
                Reply::accepted_json(&Object::new())
            } else {
                Reply::accepted(format!("{accepted}: {}\n", input.title()))
            })
        })
    }
}
