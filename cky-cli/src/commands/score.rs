//! `cky score`

use cky::Probability;

use crate::batch::{Batch, BatchArgs, Reply};
use crate::diagnostics;
use crate::json::Object;
use crate::outcome::{Failure, Verdict};
use crate::output::{GOOD, Stream};

/// Give the probability of each input: of its best parse, and of all its parses together
#[derive(clap::Args)]
pub struct Score {
    #[command(flatten)]
    batch: BatchArgs,
}

impl Score {
    pub fn run(&self) -> Result<Verdict, Failure> {
        let loaded = self.batch.grammar.load()?;
        if !loaded.grammar().is_weighted() && !self.batch.grammar.quiet {
            diagnostics::note("the grammar has no probabilities, so every parse weighs 1");
        }
        let mut batch = Batch::new(&self.batch, &loaded)?;
        batch.rejected = Object::new().field("best_logprob", ()).field("inside_logprob", ());
        batch.run(|parser, input| {
            let best = parser.best(&input.text)?.probability();
            let inside = parser.inside(&input.text)?;
            Ok(if self.batch.json {
                let fields = Object::new().logprob("best_logprob", best);
                Reply::accepted_json(&fields.logprob("inside_logprob", inside))
            } else {
                let (best, inside) = (describe(best), describe(inside));
                Reply::accepted(format!("best {best}, inside {inside}: {}\n", input.title()))
            })
        })
    }
}

fn describe(probability: Probability) -> String {
    format!("{} (ln {:.6})", Stream::Stdout.paint(GOOD, probability), probability.ln())
}
