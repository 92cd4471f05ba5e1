//! `cky compare`

use std::fmt::Write;
use std::time::Duration;

use cky::workbench::{self, Comparison, Measurement};

use crate::grammar::GrammarArgs;
use crate::input::{Input, InputArgs};
use crate::json::Object;
use crate::limits::LimitArgs;
use crate::outcome::{Failure, Verdict};
use crate::output::{self, STRONG, Stream, counted};

/// Measure CNF against 2NF on a grammar and its inputs
#[derive(clap::Args)]
#[command(mut_arg("form", |arg| arg.hide(true)))]
pub struct Compare {
    #[command(flatten)]
    grammar: GrammarArgs,

    #[command(flatten)]
    inputs: InputArgs,

    /// Print one JSON object
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    limits: LimitArgs,
}

/// A measure's name, and its value as a number and as text.
type Row = (&'static str, f64, String);

impl Compare {
    pub fn run(&self) -> Result<Verdict, Failure> {
        let loaded = self.grammar.load()?;
        let inputs = self.inputs.open(&self.grammar, &loaded, self.limits.input_bytes())?;
        let inputs = inputs.collect::<Result<Vec<Input>, _>>()?;
        let texts: Vec<&[u8]> = inputs.iter().map(|input| &input.text[..]).collect();
        let comparison = workbench::compare(&loaded, &texts, self.limits.limits())?;
        output::print(&if self.json {
            record(&comparison).line()
        } else {
            show(&comparison, &inputs)
        })?;
        Ok(Verdict::of(comparison.cnf.verdicts == comparison.binary.verdicts))
    }
}

fn rows(side: &Measurement) -> [Row; 5] {
    let count = |name, count: usize| (name, count as f64, count.to_string());
    let time = |name, time: Duration| (name, time.as_secs_f64(), format!("{time:.1?}"));
    [
        count("nonterminals", side.nonterminals),
        count("productions", side.productions),
        count("size", side.size),
        time("conversion", side.conversion),
        time("recognition", side.recognition),
    ]
}

fn record(Comparison { cnf, binary, .. }: &Comparison) -> Object {
    let side = |side: &Measurement| {
        Object::new()
            .field("nonterminals", side.nonterminals)
            .field("productions", side.productions)
            .field("size", side.size)
            .field("conversion_seconds", side.conversion.as_secs_f64())
            .field("recognition_seconds", side.recognition.as_secs_f64())
            .field("verdicts", &side.verdicts)
    };
    let ratios = rows(cnf).into_iter().zip(rows(binary));
    let ratios = ratios.fold(Object::new(), |all, (a, b)| all.field(a.0, a.1 / b.1));
    let record = Object::new().field("agree", cnf.verdicts == binary.verdicts);
    record.object("cnf", &side(cnf)).object("binary", &side(binary)).object("ratios", &ratios)
}

fn show(Comparison { cnf, binary, .. }: &Comparison, inputs: &[Input]) -> String {
    let header = format!("{:12} {:>10} {:>10} {:>9}", "", "CNF", "2NF", "CNF/2NF");
    let mut text = format!("{}\n", Stream::Stdout.paint(STRONG, header));
    for ((name, a, left), (_, b, right)) in rows(cnf).into_iter().zip(rows(binary)) {
        _ = writeln!(text, "{name:12} {left:>10} {right:>10} {:>9.2}", a / b);
    }
    if cnf.verdicts == binary.verdicts {
        let accepted = cnf.verdicts.iter().filter(|&&accepted| accepted).count();
        _ = writeln!(
            text,
            "the verdicts agree: {accepted} of {} accepted",
            counted(inputs.len(), "input")
        );
    }
    for (input, (a, b)) in inputs.iter().zip(cnf.verdicts.iter().zip(&binary.verdicts)) {
        if a != b {
            _ = writeln!(text, "only {} accepts {}", if *a { "CNF" } else { "2NF" }, input.title());
        }
    }
    text
}
