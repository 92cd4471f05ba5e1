//! `cky experiment`

use std::fmt::Write;

use cky::workbench::{self, Trial};
use cky_draw::visible::quoted;

use crate::json::Object;
use crate::outcome::{Failure, Verdict};
use crate::output::{self, BAD, GOOD, STRONG, Stream};
use crate::seed::SeedArgs;

/// Try random grammars, weighted or not and in CNF or not, on a member and on a non-member
#[derive(clap::Args)]
pub struct Experiment {
    #[command(flatten)]
    seed: SeedArgs,

    /// Print one JSON object for each run
    #[arg(long)]
    json: bool,
}

impl Experiment {
    pub fn run(&self) -> Result<Verdict, Failure> {
        let trials = workbench::experiment(self.seed.choose(false))?;
        let passed = trials.iter().filter(|trial| trial.passed).count();
        let text: String = if self.json {
            trials.iter().map(|trial| record(trial).line()).collect()
        } else {
            let total = format!("{passed} of {} runs as expected\n", trials.len());
            trials.iter().map(show).chain([total]).collect()
        };
        output::print(&text).map(|()| Verdict::of(passed == trials.len()))
    }
}

fn record(trial: &Trial) -> Object {
    let record = Object::new()
        .field("weighted", trial.shape.weighted)
        .field("cnf", trial.shape.cnf)
        .field("member", trial.member)
        .field("grammar", &trial.grammar)
        .field("converted", &trial.converted)
        .input("input", trial.word.as_bytes())
        .field("accept", trial.accepted)
        .field("inside_logprob", trial.probability.map(cky::Probability::ln));
    record.field("passed", trial.passed)
}

fn show(trial: &Trial) -> String {
    let stream = Stream::Stdout;
    let title = [
        if trial.shape.weighted { "weighted" } else { "unweighted" },
        if trial.shape.cnf { "CNF" } else { "general" },
        if trial.member { "member" } else { "non-member" },
    ];
    let mut text = format!("{}\n", stream.paint(STRONG, title.join(", ")));
    for (name, grammar) in [("grammar", &trial.grammar), ("in CNF", &trial.converted)] {
        _ = writeln!(
            text,
            "  {name:12} {}",
            grammar.trim_end().replace('\n', &format!("\n{:15}", ""))
        );
    }
    _ = writeln!(text, "  word         {}", quoted(trial.word.as_bytes()));
    let verdict = if trial.accepted { "accepted" } else { "rejected" };
    let (style, outcome) = if trial.passed { (GOOD, "as expected") } else { (BAD, "FAILED") };
    _ = writeln!(text, "  verdict      {verdict}, {}", stream.paint(style, outcome));
    if let Some(probability) = trial.probability {
        _ = writeln!(text, "  probability  {probability}");
    }
    text + "\n"
}
