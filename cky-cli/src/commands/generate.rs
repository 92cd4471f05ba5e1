//! `cky generate`

use std::ops::RangeInclusive;

use cky::compile::Loaded;
use cky::workbench::{self, Generator, Word};
use cky_draw::visible::visible;

use crate::grammar::GrammarArgs;
use crate::json::Object;
use crate::outcome::{Failure, Verdict};
use crate::seed::SeedArgs;
use crate::{diagnostics, output};

/// How much longer than the shortest a word may be, unless told.
const SLACK: usize = 20;

/// Make words of the language, or near misses
#[derive(clap::Args)]
pub struct Generate {
    #[command(flatten)]
    grammar: GrammarArgs,

    /// How many words
    #[arg(long, short = 'n', value_name = "N", default_value_t = 10)]
    count: usize,

    /// The fewest symbols in a word
    #[arg(long, value_name = "A", default_value_t = 0)]
    min_length: usize,

    /// The most symbols in a word [default: 20 more than the shortest has; with --all, any number]
    #[arg(long, value_name = "B")]
    max_length: Option<usize>,

    /// List the shortest words in order, and draw none
    #[arg(long, conflicts_with = "invalid")]
    all: bool,

    /// Make words outside the language, each one edit from a word in it
    #[arg(long)]
    invalid: bool,

    #[command(flatten)]
    seed: SeedArgs,

    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
}

impl Generate {
    pub fn run(&self) -> Result<Verdict, Failure> {
        if let Some(max) = self.max_length.filter(|&max| max < self.min_length) {
            let min = self.min_length;
            return Err(Failure::new(format_args!(
                "`--min-length {min}` is over `--max-length {max}`"
            )));
        }
        let loaded = self.grammar.load()?;
        let mut is_escaped = false;
        let mut print = |word: &Word, more: Object| {
            if self.json {
                return output::print(
                    &Object::new().input("input", word.as_bytes()).and(&more).line(),
                );
            }
            let shown = visible(word.as_bytes());
            is_escaped |= shown.as_bytes() != word.as_bytes();
            output::print(&(shown + "\n"))
        };
        if self.all {
            let lengths = self.min_length..=self.max_length.unwrap_or(usize::MAX);
            let words = workbench::shortest(loaded.grammar(), lengths, self.count)?;
            words.iter().try_for_each(|word| print(word, Object::new()))?;
        } else {
            let mut generator = self.generator(&loaded)?;
            for _ in 0..self.count {
                if self.invalid {
                    let miss = generator.near_miss()?;
                    print(&miss.word, Object::new().input("member", miss.member.as_bytes()))?;
                } else {
                    print(&generator.word()?, Object::new())?;
                }
            }
        }
        if is_escaped {
            diagnostics::note(
                "some characters are shown as escapes; `--json` gives the exact words",
            );
        }
        Ok(Verdict::Accepted)
    }

    fn generator<'a>(&self, loaded: &'a Loaded) -> Result<Generator<'a>, Failure> {
        let (lengths, quiet) = (self.lengths(loaded), self.grammar.quiet);
        let generator = Generator::new(loaded.grammar(), lengths.clone(), self.seed.choose(quiet))?;
        if generator.longest() < *lengths.end() && !quiet {
            let longest = generator.longest();
            diagnostics::note(&format!("words of this grammar are drawn up to length {longest}"));
        }
        Ok(generator)
    }

    fn lengths(&self, loaded: &Loaded) -> RangeInclusive<usize> {
        let shortest = || {
            let words = workbench::shortest(loaded.grammar(), 0..=usize::MAX, 1).ok()?;
            Some(workbench::symbols(loaded.grammar(), words.first()?.as_bytes()).len())
        };
        let roomy = || shortest().unwrap_or(0).max(self.min_length).saturating_add(SLACK);
        self.min_length..=self.max_length.unwrap_or_else(roomy)
    }
}
