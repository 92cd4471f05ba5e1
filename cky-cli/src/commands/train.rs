//! `cky train`

use cky::workbench::{self, Treebank};

use crate::grammar::GrammarArgs;
use crate::input::{self, Input, InputArgs};
use crate::json::Object;
use crate::limits::LimitArgs;
use crate::outcome::{Failure, Verdict};
use crate::output::counted;
use crate::{diagnostics, output};

/// Learn a PCFG from bracketed trees, or a grammar's weights from plain sentences
#[derive(clap::Args)]
#[command(
    override_usage = "cky train --trees <FILE>... [OPTIONS]\n       cky train <GRAMMAR> [INPUT]... [OPTIONS]",
    mut_arg("form", |arg| arg.hide(true))
)]
pub struct Train {
    #[command(flatten)]
    grammar: GrammarArgs,

    #[command(flatten)]
    inputs: InputArgs,

    /// The arguments are files of bracketed trees [default: if the first is .trees, .ptb or .mrg]
    #[arg(long, conflicts_with_all = ["rounds", "start", "format", "unit", "epsilon"])]
    trees: bool,

    /// The most rounds of inside-outside
    #[arg(long, visible_alias = "iterations", value_name = "N", default_value_t = 20)]
    rounds: usize,

    /// Varies the first weights of a grammar that has none
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    /// Print one JSON object
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    limits: LimitArgs,
}

impl Train {
    pub fn run(&self) -> Result<Verdict, Failure> {
        let extension = self.grammar.path.extension().unwrap_or_default();
        let has_trees =
            self.trees || ["trees", "ptb", "mrg"].iter().any(|known| extension == *known);
        let (grammar, more, verdict) =
            if has_trees { (self.count()?, Object::new(), Verdict::Accepted) } else { self.fit()? };
        let record = Object::new().field("grammar", &grammar).and(&more);
        output::print(&if self.json { record.line() } else { grammar }).map(|()| verdict)
    }

    fn count(&self) -> Result<String, Failure> {
        let mut treebank = Treebank::new();
        for path in [&*self.grammar.path].into_iter().chain(self.inputs.paths()) {
            let (name, text) = input::text(path, self.limits.input_bytes())?;
            treebank.add(&text).map_err(|error| Failure::new(format_args!("{name}:{error}")))?;
        }
        Ok(treebank.grammar()?)
    }

    /// The grammar, the other fields of its JSON, and whether every sentence could be used.
    fn fit(&self) -> Result<(String, Object, Verdict), Failure> {
        let open = || {
            let loaded = self.grammar.load()?;
            let inputs = self.inputs.open(&loaded, self.limits.input_bytes())?;
            Ok((loaded, inputs))
        };
        let (loaded, inputs) = open().inspect_err(|_: &Failure| {
            diagnostics::note("for a file of bracketed trees, pass `--trees`");
        })?;
        let inputs = inputs.collect::<Result<Vec<Input>, _>>()?;
        let texts: Vec<&[u8]> = inputs.iter().map(|input| &input.text[..]).collect();
        let limits = self.limits.limits();
        let trained = workbench::inside_outside(&loaded, &texts, self.rounds, self.seed, limits)?;
        if let Some(&first) = trained.rejected.first() {
            let (count, first) =
                (counted(trained.rejected.len(), "sentence"), inputs[first].title());
            diagnostics::note(&format!(
                "left out {count} that the grammar rejects, such as {first}"
            ));
        }
        if let (false, [first, .., last]) = (self.grammar.quiet, &trained.log_likelihoods[..]) {
            let rounds = counted(trained.log_likelihoods.len() - 1, "round");
            diagnostics::note(&format!(
                "the log-likelihood went from {first:.4} to {last:.4} in {rounds}"
            ));
        }
        let more = Object::new().field("log_likelihoods", &trained.log_likelihoods);
        let more = more.field("rejected", &trained.rejected);
        Ok((trained.grammar, more, Verdict::of(trained.rejected.is_empty())))
    }
}
