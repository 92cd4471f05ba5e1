//! `cky evaluate`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use cky::workbench::{Evaluation, Score};
use clap::ValueHint;

use crate::grammar::GrammarArgs;
use crate::json::Object;
use crate::limits::LimitArgs;
use crate::outcome::{Failure, Verdict};
use crate::output::counted;
use crate::progress::Progress;
use crate::{diagnostics, input, output, treebank};

/// Score a grammar's best parses against bracketed trees, as EVALB does
#[derive(clap::Args)]
#[command(mut_arg("form", |arg| arg.hide(true)))]
pub struct Evaluate {
    #[command(flatten)]
    grammar: GrammarArgs,

    /// Files or folders of the right trees; - is standard input
    #[arg(required = true, value_hint = ValueHint::AnyPath)]
    trees: Vec<PathBuf>,

    /// Leave out sentences of more words than this
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,

    /// Print one JSON object
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    limits: LimitArgs,

    /// How many sentences to work on at once [default: one for each core]
    #[arg(long, short, value_name = "N", help_heading = "Limits")]
    jobs: Option<NonZeroUsize>,
}

impl Evaluate {
    pub fn run(&self) -> Result<Verdict, Failure> {
        let loaded = self.grammar.load()?;
        let paths = self.trees.iter().map(PathBuf::as_path);
        let gold = treebank::read(paths, |path| {
            input::text(path, &self.grammar, self.limits.input_bytes())
        })?;
        let mut evaluation = Evaluation::default();
        evaluation.max_length = self.max_length;
        evaluation.limits = self.limits.limits();
        evaluation.jobs = self.jobs;

        let mut progress = Progress::new(!self.grammar.quiet);
        let score = evaluation.run(loaded.grammar(), &gold, |score| {
            let (sentences, f1) = (counted(score.sentences, "sentence"), 100.0 * score.f1());
            progress.update(format_args!("{sentences}, F1 {f1:.2}"));
        })?;
        drop(progress);
        output::print(&if self.json { json(&score) } else { text(&score) })?;
        if score.undecided == 0 {
            return Ok(Verdict::Accepted);
        }
        diagnostics::note(&format!(
            "{} passed a limit and got no parse; raise `--max-work` or `--max-memory`",
            counted(score.undecided, "sentence")
        ));
        Ok(Verdict::Undecided)
    }
}

fn text(score: &Score) -> String {
    let row = |name: &str, ratio: f64, part: usize, whole: usize, noun: &str| {
        format!("{name:<10} {:6.2}%   {part} of {}\n", 100.0 * ratio, counted(whole, noun))
    };
    let matched = score.matched_brackets;
    let mut text = [
        row("coverage", score.coverage(), score.parsed, score.sentences, "sentence"),
        row("precision", score.precision(), matched, score.parsed_brackets, "bracket"),
        row("recall", score.recall(), matched, score.gold_brackets, "bracket"),
        format!("F1         {:6.2}%\n", 100.0 * score.f1()),
        row("tagging", score.tagging_accuracy(), score.matched_tags, score.words, "word"),
    ]
    .concat();
    if score.skipped > 0 {
        text.extend(["left out ", &counted(score.skipped, "sentence"), " for length\n"]);
    }
    text
}

fn json(score: &Score) -> String {
    Object::new()
        .field("coverage", score.coverage())
        .field("precision", score.precision())
        .field("recall", score.recall())
        .field("f1", score.f1())
        .field("tagging_accuracy", score.tagging_accuracy())
        .field("sentences", score.sentences)
        .field("skipped", score.skipped)
        .field("parsed", score.parsed)
        .field("undecided", score.undecided)
        .field("gold_brackets", score.gold_brackets)
        .field("parsed_brackets", score.parsed_brackets)
        .field("matched_brackets", score.matched_brackets)
        .field("words", score.words)
        .field("matched_tags", score.matched_tags)
        .line()
}
