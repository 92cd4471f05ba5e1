//! `cky count`

use crate::batch::{Batch, BatchArgs, Reply};
use crate::json::Object;
use crate::outcome::{Failure, Verdict};
use crate::output::{GOOD, Stream};

/// Count the parses of each input
#[derive(clap::Args)]
pub struct Count {
    #[command(flatten)]
    batch: BatchArgs,
}

impl Count {
    pub fn run(&self) -> Result<Verdict, Failure> {
        let loaded = self.batch.grammar.load()?;
        let mut batch = Batch::new(&self.batch, &loaded)?;
        batch.rejected = Object::new().field("parses", "0");
        batch.run(|parser, input| {
            let count = parser.count(&input.text)?;
            if self.batch.json {
                return Ok(Reply::accepted_json(&Object::new().field("parses", count.to_string())));
            }
            let parses = match count {
                cky::Count::Exact(1) => "1 parse".to_owned(),
                cky::Count::Exact(count) => format!("{count} parses"),
                cky::Count::Overflow => "overflow (2^128 parses or more)".to_owned(),
                cky::Count::Infinite => "infinitely many parses".to_owned(),
            };
            let parses = Stream::Stdout.paint(GOOD, parses);
            Ok(Reply::accepted(format!("{parses}: {}\n", input.title())))
        })
    }
}
