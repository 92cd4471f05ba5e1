//! `cky ambiguity`

use std::time::Duration;

use cky::workbench::{self, Ambiguity as Found};
use cky_draw::visible::{quoted, visible};

use crate::grammar::GrammarArgs;
use crate::json::Object;
use crate::outcome::{Failure, Verdict};
use crate::output::{self, BAD, Stream};

/// Look for the shortest word that has two parses
#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 if there is none that short, 1 if there is one, 2 if the search stopped early."
)]
pub struct Ambiguity {
    #[command(flatten)]
    grammar: GrammarArgs,

    /// The most symbols in a word
    #[arg(long, value_name = "N", default_value_t = 10)]
    max_length: usize,

    /// Try no further word after this long
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    max_time: Duration,

    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or("write a number of seconds, such as 30 or 0.5")
}

impl Ambiguity {
    pub fn run(&self) -> Result<Verdict, Failure> {
        let loaded = self.grammar.load()?;
        let clear = |up_to: Option<usize>, complete: bool| {
            Object::new().field("input", ()).field("none_up_to", up_to).field("complete", complete)
        };
        let (verdict, record, text) =
            match workbench::ambiguity(loaded.grammar(), self.max_length, self.max_time) {
                Found::Found(word, trees) => {
                    let record =
                        Object::new().input("input", word.as_bytes()).field("trees", &trees);
                    (Verdict::Rejected, record, show(word.as_bytes(), &trees))
                }
                Found::NoneUpTo(length) => (
                    Verdict::Accepted,
                    clear(Some(length), true),
                    format!("none up to length {length}\n"),
                ),
                Found::StoppedAt(length) => {
                    let done = length.checked_sub(1);
                    let text =
                        done.map(|done| format!("none up to length {done}; ")).unwrap_or_default();
                    let text =
                        format!("{text}the search stopped among the words of length {length}\n");
                    (Verdict::Undecided, clear(done, false), text)
                }
            };
        output::print(&if self.json { record.line() } else { text }).map(|()| verdict)
    }
}

fn show(word: &[u8], [first, second]: &[String; 2]) -> String {
    let alike = "they look alike, but take different alternatives or repetitions\n";
    let (ambiguous, word) = (Stream::Stdout.paint(BAD, "ambiguous"), quoted(word));
    let note = if first == second { alike } else { "" };
    format!("{ambiguous}: {word}\n{}\n{}\n{note}", visible(first), visible(second))
}
