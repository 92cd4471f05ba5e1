//! What the commands that ask a question of each input have in common.

use std::num::NonZeroUsize;
use std::thread::available_parallelism;

use cky::compile::Loaded;
use cky::{Parser, Repair, workbench};
use clap::Args;

use crate::grammar::GrammarArgs;
use crate::input::{Input, InputArgs, Inputs};
use crate::json::Object;
use crate::limits::LimitArgs;
use crate::outcome::{Failure, Verdict};
use crate::progress::{Progress, Tally};
use crate::rejection::Rejection;
use crate::{output, pipeline};

const MAX_THREADS: usize = 1024;

#[derive(Args)]
pub struct BatchArgs {
    #[command(flatten)]
    pub grammar: GrammarArgs,

    #[command(flatten)]
    inputs: InputArgs,

    /// Print one JSON object a line, in the order of the inputs
    #[arg(long)]
    pub json: bool,

    #[command(flatten)]
    pub limits: LimitArgs,

    /// How many inputs to work on at once [default: one for each core]
    #[arg(long, short, value_name = "N", help_heading = "Limits")]
    jobs: Option<NonZeroUsize>,
}

/// What is printed for one input.
pub struct Reply {
    pub verdict: Verdict,
    pub text: String,
    /// Whether `text` says why there is no result, rather than being one.
    is_refusal: bool,
    /// For standard error.
    aside: String,
}

impl Reply {
    pub fn accepted(text: String) -> Self {
        Self::result(true, text)
    }

    /// The same, after a `warning` on standard error.
    pub fn warned(self, warning: String) -> Self {
        Self { aside: warning, ..self }
    }

    /// A result that is there for rejected inputs too.
    pub fn result(accepted: bool, text: String) -> Self {
        Self { verdict: Verdict::of(accepted), text, is_refusal: false, aside: String::new() }
    }

    /// The JSON of an accepted input, with these fields after `accept`.
    pub fn accepted_json(fields: &Object) -> Self {
        Self::accepted(Object::new().field("accept", true).and(fields).line())
    }

    /// For an input that needs `repairs`: all of its errors, which in JSON come after the fields of the first and `more`.
    pub fn repaired_json(
        input: &Input,
        repairs: &[Repair],
        loaded: &Loaded,
        more: &Object,
    ) -> Self {
        let first =
            repairs.first().map(|repair| Rejection::new(input, repair.error(), loaded).json(more));
        let errors = Rejection::all(input, repairs, loaded).map(|error| error.json(&Object::new()));
        Self::result(false, first.unwrap_or_default().list("errors", errors).line())
    }

    /// The same as text on a `stream`, before a `result` on standard output.
    pub fn repaired(
        input: &Input,
        repairs: &[Repair],
        loaded: &Loaded,
        stream: output::Stream,
        result: &str,
    ) -> Self {
        let errors: String =
            Rejection::all(input, repairs, loaded).map(|error| error.text(stream)).collect();
        match stream {
            output::Stream::Stdout => Self::result(false, errors + result),
            output::Stream::Stderr => {
                Self { aside: errors, ..Self::result(false, result.to_owned()) }
            }
        }
    }

    /// For an input that one of the workbench's tools could not deal with.
    pub fn refused(error: workbench::Error, input: &Input, json: bool) -> Result<Self, cky::Error> {
        let text = match error {
            workbench::Error::Input(error) => return Err(error),
            _ if json => Object::new().field("accept", ()).field("error", error.to_string()).line(),
            _ => format!("undecided: {error}: {}\n", input.title()),
        };
        Ok(Self { verdict: Verdict::Undecided, text, is_refusal: true, aside: String::new() })
    }
}

/// A grammar and its inputs, ready to run.
pub struct Batch<'a> {
    args: &'a BatchArgs,
    loaded: &'a Loaded,
    pub inputs: Inputs,
    /// The fields that a rejection has in JSON beside those of `check`.
    pub rejected: Object,
    /// Whether rejections go to standard error, where standard output is a picture.
    pub rejections_aside: bool,
}

impl<'a> Batch<'a> {
    pub fn new(args: &'a BatchArgs, loaded: &'a Loaded) -> Result<Self, Failure> {
        let inputs = args.inputs.open(&args.grammar, loaded, args.limits.input_bytes())?;
        Ok(Self { args, loaded, inputs, rejected: Object::new(), rejections_aside: false })
    }

    /// Prints the `answer` for each input, or why there is none. Each thread keeps its parser.
    pub fn run(
        self,
        answer: impl Fn(&mut Parser<'_>, &Input) -> Result<Reply, cky::Error> + Sync,
    ) -> Result<Verdict, Failure> {
        let Self { args, loaded, inputs, rejected, rejections_aside } = self;
        let stream = if rejections_aside { output::Stream::Stderr } else { output::Stream::Stdout };
        let refuse = |input: &Input, error: &cky::Error| {
            let rejection = Rejection::new(input, error, loaded);
            let text =
                if args.json { rejection.json(&rejected).line() } else { rejection.text(stream) };
            let verdict = if error.is_rejection() { Verdict::Rejected } else { Verdict::Undecided };
            Reply { verdict, text, is_refusal: true, aside: String::new() }
        };
        let worker = || {
            let mut parser = loaded.grammar().parser().with_limits(args.limits.limits());
            let (answer, refuse) = (&answer, &refuse);
            move |input: &Input| answer(&mut parser, input).unwrap_or_else(|e| refuse(input, &e))
        };

        let jobs = args.jobs.or_else(|| available_parallelism().ok()).map_or(1, usize::from);
        let threads = if inputs.is_single() { 1 } else { jobs.min(MAX_THREADS) };
        let mut progress = Progress::new(!args.grammar.quiet && !inputs.is_typed());
        let mut tally = Tally::default();
        pipeline::run(inputs, threads, worker, |replies| {
            let mut results = String::new();
            for Reply { verdict, text, is_refusal, aside } in replies {
                tally.add(verdict);
                if !aside.is_empty() {
                    progress.suspend(|| output::remark(&aside));
                }
                if rejections_aside && is_refusal {
                    progress.suspend(|| output::remark(&text));
                } else {
                    results += &text;
                }
            }
            if !results.is_empty() {
                progress.suspend(|| output::print(&results))?;
            }
            progress.update(tally);
            Ok(())
        })?;
        drop(progress);
        if tally.total() != 1 && !args.json && !args.grammar.quiet {
            output::remark(&format!("{tally}\n"));
        }
        Ok(tally.verdict())
    }
}
