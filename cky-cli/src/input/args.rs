//! The arguments that name inputs.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use cky::compile::{Document, Loaded, Unit};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, ValueHint, value_parser};

use super::{Decoding, Inputs, Origin, Source, is_stdin};
use crate::grammar::GrammarArgs;
use crate::outcome::Failure;

/// The flags that take a file: name, help and meaning.
type Flag = (&'static str, &'static str, fn(PathBuf) -> Source);

const FLAGS: [Flag; 3] = [
    ("file", "A file that is one input, exactly as it is; - is standard input", Source::File),
    ("lines", "A file with one input a line", Source::Lines),
    ("jsonl", "A file with one JSON object a line, each with an \"input\" field", Source::Jsonl),
];

/// Written out by hand, since a derived parser forgets the order between different flags.
pub struct InputArgs {
    sources: Vec<Source>,
}

impl InputArgs {
    /// For a command that takes them all for the names of files.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.sources.iter().filter_map(|source| match source {
            Source::Text(text, _) => Some(Path::new(text)),
            _ => source.path(),
        })
    }

    /// The inputs that were named, or with none those that the grammar's file lists.
    pub fn open(
        &self,
        grammar: &GrammarArgs,
        loaded: &Loaded,
        max_bytes: u64,
    ) -> Result<Inputs, Failure> {
        let mut sources = self.sources.clone();
        if sources.is_empty() {
            let sentences = loaded.document().map_or(&[][..], Document::sentences).iter().zip(1..);
            sources.extend(
                sentences.map(|(text, n)| Source::Text(text.clone().into(), Origin::Sentence(n))),
            );
        }
        if sources.is_empty() {
            let help = "give it after the grammar or with `--file`, `--lines` or `--jsonl`, \
                where `-` is standard input; `cky lint` checks the grammar alone";
            return Err(Failure::with_help("there is no input", help));
        }
        if sources.iter().filter_map(Source::path).filter(|path| is_stdin(path)).count() > 1 {
            return Err(Failure::new("standard input can be read only once"));
        }
        let decoding = Decoding::new(grammar, loaded.unit() == Unit::Bytes);
        Ok(Inputs { sources: sources.into_iter(), open: None, decoding, max_bytes })
    }
}

impl Args for InputArgs {
    fn augment_args(command: Command) -> Command {
        let texts = Arg::new("input")
            .value_name("INPUT")
            .help("Inputs; put -- before one that starts with a hyphen")
            .action(ArgAction::Append)
            .allow_negative_numbers(true)
            .value_parser(value_parser!(OsString));
        command.arg(texts).args(FLAGS.map(|(name, help, _)| {
            Arg::new(name)
                .long(name)
                .value_name("FILE")
                .help(help)
                .help_heading("Input")
                .action(ArgAction::Append)
                .value_hint(ValueHint::FilePath)
                .value_parser(value_parser!(PathBuf))
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for InputArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let texts = placed::<OsString>(matches, "input")
            .zip(1..)
            .map(|((place, text), n)| (place, Source::Text(text, Origin::Argument(n))));
        let files = FLAGS.into_iter().flat_map(|(name, _, source)| {
            placed(matches, name).map(move |(place, path)| (place, source(path)))
        });
        let mut sources: Vec<(usize, Source)> = texts.chain(files).collect();
        sources.sort_by_key(|&(place, _)| place);
        Ok(Self { sources: sources.into_iter().map(|(_, source)| source).collect() })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

/// The values of an argument, each with its place on the command line.
fn placed<'a, T: Clone + Send + Sync + 'static>(
    matches: &'a ArgMatches,
    name: &'static str,
) -> impl Iterator<Item = (usize, T)> + 'a {
    let values = matches.get_many::<T>(name).into_iter().flatten().cloned();
    matches.indices_of(name).into_iter().flatten().zip(values)
}
