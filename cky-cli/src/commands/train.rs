//! `cky train`

use cky::compile::Format;
use cky::workbench;

use crate::generalization::GeneralizationArgs;
use crate::grammar::GrammarArgs;
use crate::input::{self, Input, InputArgs};
use crate::json::Object;
use crate::limits::LimitArgs;
use crate::outcome::{Failure, Verdict};
use crate::output::counted;
use crate::{destination, diagnostics, output, treebank};

/// The arguments that mean nothing for trees.
const FOR_SENTENCES: [&str; 5] = ["rounds", "start", "format", "unit", "epsilon"];

/// Learn a PCFG from bracketed trees, or a grammar's weights from plain sentences
#[derive(clap::Args)]
#[command(
    override_usage = "cky train --trees <FILE>... [OPTIONS]\n       cky train <GRAMMAR> [INPUT]... [OPTIONS]",
    mut_arg("form", |arg| arg.hide(true)),
    mut_arg("generalize", |arg| arg.conflicts_with_all(FOR_SENTENCES))
)]
pub struct Train {
    #[command(flatten)]
    grammar: GrammarArgs,

    #[command(flatten)]
    inputs: InputArgs,

    /// The arguments are files or folders of bracketed trees [default: if the first is a folder,
    /// .trees, .ptb, .mrg or the like]
    #[arg(long, conflicts_with_all = FOR_SENTENCES)]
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

    #[command(flatten)]
    generalization: GeneralizationArgs,
}

impl Train {
    pub fn run(&self) -> Result<Verdict, Failure> {
        let has_trees = self.trees
            || self.generalization.steps().is_some()
            || treebank::is_one(&self.grammar.path);
        let (grammar, more, verdict) =
            if has_trees { (self.count()?, Object::new(), Verdict::Accepted) } else { self.fit()? };
        let record = Object::new().field("grammar", &grammar).and(&more);
        output::print(&if self.json { record.line() } else { grammar }).map(|()| verdict)
    }

    fn count(&self) -> Result<String, Failure> {
        let paths = [&*self.grammar.path].into_iter().chain(self.inputs.paths());
        let treebank = treebank::read(paths, |path| {
            input::text(path, &self.grammar, self.limits.input_bytes())
        })?;
        let Some(steps) = self.generalization.steps() else {
            return write(|format| treebank.grammar_in(format), || treebank.grammar());
        };
        let grammar = treebank.generalize(&steps)?;
        if wanted() == Some(Format::Nltk) {
            say_not_nltk("NLTK's notation cannot hold a generalized grammar");
        }
        Ok(grammar)
    }

    /// The grammar, the other fields of its JSON, and whether every sentence could be used.
    fn fit(&self) -> Result<(String, Object, Verdict), Failure> {
        let open = || {
            let loaded = self.grammar.load()?;
            let inputs = self.inputs.open(&self.grammar, &loaded, self.limits.input_bytes())?;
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
        let grammar = write(|format| trained.grammar_in(format), || Ok(trained.grammar.clone()))?;
        Ok((grammar, more, Verdict::of(trained.rejected.is_empty())))
    }
}

/// The notation that the name of the output file stands for.
fn wanted() -> Option<Format> {
    let format = destination::path()?.extension()?.to_str()?.parse().ok()?;
    matches!(format, Format::Nltk | Format::Cky).then_some(format)
}

/// The grammar in the [`wanted`] notation if there is one, and otherwise the `usual` text.
fn write(
    in_format: impl Fn(Format) -> Result<String, workbench::Error>,
    usual: impl FnOnce() -> Result<String, workbench::Error>,
) -> Result<String, Failure> {
    let Some(format) = wanted() else { return Ok(usual()?) };
    Ok(in_format(format)
        .or_else(|obstacle| in_format(Format::Cky).inspect(|_| say_not_nltk(obstacle)))?)
}

fn say_not_nltk(obstacle: impl std::fmt::Display) {
    let obstacle = cky_draw::visible::visible(obstacle.to_string());
    diagnostics::note(&format!("{obstacle}, so the file is in the .cky syntax"));
}
