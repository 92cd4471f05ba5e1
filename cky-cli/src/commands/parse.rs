//! `cky parse`

use std::fmt::Write;
use std::num::NonZeroUsize;

use cky::{ErrorKind, Piece, Repair, Tree};
use cky_draw::visible::{quoted, visible};

use crate::batch::{Batch, BatchArgs, Reply};
use crate::destination;
use crate::input::Input;
use crate::json::Object;
use crate::outcome::{Failure, Verdict};
use crate::output::{FAINT, GOOD, Stream};
use crate::readings::Ambiguity;
use crate::tree::{self, Figure, Notation};

/// Show the best parse trees of each input
#[derive(clap::Args)]
pub struct Parse {
    #[command(flatten)]
    batch: BatchArgs,

    /// How many parses to show, best first
    #[arg(long, value_name = "K", default_value = "1", help_heading = "Trees")]
    top: NonZeroUsize,

    /// How to write a tree [default: text; brackets with --json; svg or dot for such an --output]
    #[arg(long, value_name = "NOTATION", help_heading = "Trees")]
    tree: Option<Notation>,

    /// List the tokens and what is skipped between them, as a highlighter would want them
    #[arg(long, conflicts_with_all = ["top", "tree"], help_heading = "Trees")]
    pieces: bool,

    /// Go on after an error: report each with a repair, and show the tree that those give
    #[arg(long, conflicts_with = "top")]
    recover: bool,
}

impl Parse {
    pub fn run(&self) -> Result<Verdict, Failure> {
        let loaded = self.batch.grammar.load()?;
        let json = self.batch.json;
        let usual = match destination::path().and_then(|path| path.extension()?.to_str()) {
            _ if json => Notation::Brackets,
            _ if self.pieces => Notation::Text,
            Some("svg") => Notation::Svg,
            Some("dot" | "gv") => Notation::Dot,
            _ => Notation::Text,
        };
        let notation = self.tree.unwrap_or(usual);
        let mut batch = Batch::new(&self.batch, &loaded)?;
        if notation == Notation::Svg && !json && !batch.inputs.is_single() {
            let help = "give one input, or pass `--json` to get a picture for each";
            return Err(Failure::with_help("an SVG file holds the trees of one input", help));
        }
        batch.rejected = Object::new().list("trees", []);
        if self.pieces {
            batch.rejected = Object::new().list("trees", []).list("pieces", []);
        }
        batch.rejections_aside = notation != Notation::Text && !json;
        let weighted = loaded.grammar().is_weighted();
        let stream = if batch.rejections_aside { Stream::Stderr } else { Stream::Stdout };
        let reply = |input: &Input,
                     trees: &[Tree<'_, [u8]>],
                     repairs: &[Repair],
                     ambiguity: Option<Ambiguity<'_>>| {
            if json {
                let mut all =
                    Object::new().list("trees", trees.iter().map(|it| record(it, notation)));
                if self.pieces {
                    all = all.list("pieces", trees[0].pieces().map(piece_record));
                }
                if let Some(ambiguity) = ambiguity {
                    all = all.object("ambiguity", &ambiguity.json());
                }
                return match repairs {
                    [] => Reply::accepted_json(&all),
                    _ => Reply::repaired_json(input, repairs, &loaded, &all),
                };
            }
            let (style, verdict) =
                if repairs.is_empty() { (GOOD, "accepted") } else { (FAINT, "repaired") };
            let title = format!("{}: {}\n", Stream::Stdout.paint(style, verdict), input.title());
            let text = if self.pieces {
                show_pieces(title, input, &trees[0])
            } else {
                show(title, trees, notation, weighted)
            };
            match repairs {
                [] => {
                    Reply::accepted(text).warned(ambiguity.map(|it| it.text()).unwrap_or_default())
                }
                _ => Reply::repaired(input, repairs, &loaded, stream, &text),
            }
        };
        let tells_ambiguity = !weighted && (json || !self.batch.grammar.quiet);
        batch.run(|parser, input| {
            if self.recover && !parser.accepts(&input.text) {
                let recovered = parser.recover(&input.text)?;
                return Ok(reply(
                    input,
                    std::slice::from_ref(recovered.tree()),
                    recovered.repairs(),
                    None,
                ));
            } else if self.top.get() > 1 {
                let trees = parser.parses(&input.text)?.take(self.top.get());
                return Ok(reply(input, &trees.collect::<Result<Vec<_>, _>>()?, &[], None));
            }
            let mut ambiguity = None;
            if tells_ambiguity {
                let error = match parser.parse(&input.text) {
                    Ok(only) => return Ok(reply(input, &[only], &[], None)),
                    Err(error) if error.is_rejection() => return Err(error),
                    Err(error) => error,
                };
                // After a limit, `best` may still have an answer.
                let is_ambiguous = error.kind() == ErrorKind::Ambiguous;
                ambiguity = is_ambiguous.then(|| Ambiguity::new(parser, input, error));
            }
            Ok(reply(input, &[parser.best(&input.text)?], &[], ambiguity))
        })
    }
}

fn record(tree: &Tree<'_, [u8]>, notation: Notation) -> Object {
    let text = notation.write(tree);
    let record = match notation {
        Notation::Json => Object::new().raw("tree", &text),
        _ => Object::new().field("tree", text),
    };
    record.logprob("logprob", tree.probability())
}

fn piece_record(piece: Piece<'_, [u8]>) -> Object {
    let record = Object::new().field("start", piece.span().start).field("end", piece.span().end);
    record
        .field("name", piece.name())
        .field("skipped", piece.is_skipped())
        .input("text", piece.text())
}

/// One piece a line: its place, whether it is a token, its name and its text.
fn show_pieces(title: String, input: &Input, tree: &Tree<'_, [u8]>) -> String {
    let mut text = title;
    let width = 2 * input.text.len().to_string().len() + 2;
    for piece in tree.pieces() {
        let (span, kind) =
            (format!("{:?}", piece.span()), if piece.is_skipped() { "skip" } else { "token" });
        let name = piece.name().map(|name| visible(name) + " ").unwrap_or_default();
        _ = writeln!(text, "{span:width$}  {kind:5}  {name}{}", quoted(piece.text()));
    }
    text
}

fn show(title: String, trees: &[Tree<'_, [u8]>], notation: Notation, weighted: bool) -> String {
    let figures = trees.iter().zip(1..).map(|(tree, rank)| {
        let rank = (trees.len() > 1).then(|| format!("parse {rank}"));
        let probability = weighted.then(|| format!("probability {}", tree.probability()));
        Figure::new(tree, rank.into_iter().chain(probability).collect::<Vec<_>>().join(", "))
    });
    match notation {
        Notation::Text => {
            let stream = Stream::Stdout;
            let mut text = title;
            for figure in figures {
                if !figure.caption.is_empty() {
                    _ = writeln!(text, "{}", stream.paint(FAINT, &figure.caption));
                }
                text += &tree::text(&figure, Some(stream));
            }
            text
        }
        Notation::Dot => tree::dot(&figures.collect::<Vec<_>>()),
        Notation::Svg => tree::svg(&figures.collect::<Vec<_>>()),
        Notation::Brackets | Notation::Json => {
            trees.iter().map(|tree| notation.write(tree) + "\n").collect()
        }
    }
}
