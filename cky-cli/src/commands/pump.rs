//! `cky pump`

use std::fmt::Write;

use cky::workbench::{self, Error, Pumping};
use cky_draw::visible::{quoted, visible};

use crate::batch::{Batch, BatchArgs, Reply};
use crate::json::Object;
use crate::outcome::{Failure, Verdict};
use crate::output::{GOOD, NAME, Stream};

const PARTS: [&str; 5] = ["u", "v", "w", "x", "y"];

/// Split each input as the pumping lemma does, and check the pumped words
#[derive(clap::Args)]
pub struct Pump {
    #[command(flatten)]
    batch: BatchArgs,
}

impl Pump {
    pub fn run(&self) -> Result<Verdict, Failure> {
        let (loaded, json) = (self.batch.grammar.load()?, self.batch.json);
        let accepted = Stream::Stdout.paint(GOOD, "accepted").to_string();
        let mut batch = Batch::new(&self.batch, &loaded)?;
        batch.rejected = Object::new().field("split", ());
        batch.run(|_, input| {
            let tell =
                |rest: String| Reply::accepted(format!("{accepted}: {}\n{rest}", input.title()));
            Ok(match workbench::pump(&loaded, &input.text, self.batch.limits.limits()) {
                Ok(pumping) if json => Reply::accepted_json(&fields(&pumping)),
                Ok(pumping) => tell(show(&pumping)),
                Err(Error::NotFound(reason)) if json => {
                    Reply::accepted_json(&Object::new().field("split", ()).field("message", reason))
                }
                Err(Error::NotFound(reason)) => tell(reason + "\n"),
                Err(error) => Reply::refused(error, input, json)?,
            })
        })
    }
}

fn fields(pumping: &Pumping) -> Object {
    let parts = PARTS.into_iter().zip(&pumping.parts);
    let split = parts.fold(Object::new(), |split, (name, part)| split.input(name, part.as_bytes()));
    let pumped = pumping.pumped.iter().map(|(times, word, accepted)| {
        Object::new().field("i", times).input("input", word.as_bytes()).field("accept", accepted)
    });
    Object::new().object("split", &split).field("rule", &pumping.rule).list("pumped", pumped)
}

fn show(pumping: &Pumping) -> String {
    let rule = Stream::Stdout.paint(NAME, visible(&pumping.rule));
    let parts = PARTS.into_iter().zip(&pumping.parts);
    let parts: Vec<_> =
        parts.map(|(name, part)| format!("{name} = {}", quoted(part.as_bytes()))).collect();
    let mut text = format!("{rule} derives both v w x and w, where {}\n", parts.join(", "));
    for (times, word, accepted) in &pumping.pumped {
        let verdict = if *accepted { "accepted" } else { "rejected" };
        _ = writeln!(text, "i = {times}  {verdict}: {}", quoted(word.as_bytes()));
    }
    text
}
