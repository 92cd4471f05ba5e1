//! How well and how fast `recover` deals with real files that have slips, beside tree-sitter.

mod slips;

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::path::PathBuf;
use std::time::Instant;
use std::{env, iter};

use cky::compile::Loader;
use cky::{Event, Grammar, Tree};
use fastrand::Rng;

use crate::Outcome;
use crate::clock::{header, number, row, seconds, times};
use crate::files::sample;
use crate::languages::example::Lua;
use slips::Slip;

/// How many broken files each language is judged by, and how many are timed.
const JUDGED: usize = 1000;
const TIMED: usize = 12;

struct Language<'a> {
    name: &'a str,
    files: Vec<String>,
    grammar: &'a Grammar,
    peer: tree_sitter::Parser,
    /// What the two call the node of a function.
    functions: [&'a [&'a str]; 2],
}

pub fn quality() -> Outcome {
    let columns =
        ["Three slips a file", "Three errors", "tree-sitter", "Functions kept", "tree-sitter"];
    table(&columns, |language| language.quality())
}

pub fn cost() -> Outcome {
    let columns = [
        "Files of about 100 KB",
        "`parse`",
        "`recover` ÷ `parse`",
        "with ten slips",
        "tree-sitter, with them",
    ];
    table(&columns, |language| language.cost())
}

pub fn hostile() -> Outcome {
    table(&["1 MB, and that ÷ 100 KB", "random bytes", "`)`", "`(`"], |language| {
        language.hostile()
    })
}

/// Prints a `row` for each language of which there are files.
fn table(columns: &[&str], row: fn(&mut Language<'_>) -> Outcome) -> Outcome {
    let mut languages = Vec::new();
    let mut add = |name,
                   files: Vec<String>,
                   grammar,
                   language: tree_sitter::Language,
                   functions|
     -> Outcome {
        let mut peer = tree_sitter::Parser::new();
        peer.set_language(&language)?;
        languages.push(Language { name, files, grammar, peer, functions });
        Ok(())
    };
    let (java, lua, python);
    if let Some(files) = sample("CKY_JAVA", &["java"], usize::MAX)? {
        let root =
            PathBuf::from(env::var_os("CKY_GRAMMARS_V4").ok_or("CKY_GRAMMARS_V4 is not set")?);
        java = Loader::new().start("start_").file(root.join("java/java20/Java20Parser.g4"))?;
        let functions: [&[&str]; 2] = [
            &["methodDeclaration", "constructorDeclaration"],
            &["method_declaration", "constructor_declaration"],
        ];
        add("Java", files, java.grammar(), tree_sitter_java::LANGUAGE.into(), functions)?;
    }
    if let Some(files) = sample("CKY_LUA", &["lua", "nse"], usize::MAX)? {
        lua = Lua::GRAMMAR;
        add(
            "Lua",
            files,
            &lua,
            tree_sitter_lua::LANGUAGE.into(),
            [&["Body"], &["function_declaration", "function_definition"]],
        )?;
    }
    if let Some(files) = sample("CKY_PYTHON", &["py"], usize::MAX)? {
        python = Loader::new()
            .file(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/python.cky"))?;
        add(
            "Python",
            files,
            python.grammar(),
            tree_sitter_python::LANGUAGE.into(),
            [&["Function"], &["function_definition"]],
        )?;
    }
    header(columns);
    languages.iter_mut().try_for_each(row)
}

/// Each function of a tree: its span, and a hash of the names of all nodes in it and of their places from its start.
#[derive(Default)]
struct Functions {
    done: HashSet<(Range<usize>, u64)>,
    open: Vec<(usize, DefaultHasher)>,
}

impl Functions {
    fn enter(&mut self, name: &str, span: Range<usize>, is_function: bool) {
        self.open.extend(is_function.then(|| (span.start, DefaultHasher::new())));
        for (start, hasher) in &mut self.open {
            (name, span.start.wrapping_sub(*start), span.len()).hash(hasher);
        }
    }

    fn leave(&mut self, span: Range<usize>) {
        self.done.extend(self.open.pop().map(|(_, hasher)| (span, hasher.finish())));
    }

    fn ours(tree: &Tree<'_>, names: &[&str]) -> Self {
        let mut this = Self::default();
        for event in tree.walk() {
            match event {
                Event::Enter(node) => {
                    this.enter(node.name(), node.span(), names.contains(&node.name()))
                }
                Event::Leaf(leaf) => this.enter("", leaf.span(), false),
                Event::Leave(node) if names.contains(&node.name()) => this.leave(node.span()),
                Event::Leave(_) => {}
            }
        }
        this
    }

    /// Also counts the errors: the nodes that are missing or wrong, and lie in no other such.
    fn theirs(tree: &tree_sitter::Tree, names: &[&str]) -> (Self, usize) {
        let (mut this, mut cursor, mut errors, mut depth) = (Self::default(), tree.walk(), 0, 0);
        let is_wrong =
            |node: tree_sitter::Node<'_>| usize::from(node.is_error() || node.is_missing());
        loop {
            let node = cursor.node();
            this.enter(node.kind(), node.byte_range(), names.contains(&node.kind()));
            errors += if depth == 0 { is_wrong(node) } else { 0 };
            depth += is_wrong(node);
            let mut has_moved = cursor.goto_first_child();
            while !has_moved {
                let node = cursor.node();
                depth -= is_wrong(node);
                if names.contains(&node.kind()) {
                    this.leave(node.byte_range());
                }
                has_moved = cursor.goto_next_sibling();
                if !has_moved && !cursor.goto_parent() {
                    return (this, errors);
                }
            }
        }
    }

    /// For each that no slip touches, whether it is among those `after` the `slips`.
    fn kept(&self, slips: &[Slip], after: &Self) -> impl Iterator<Item = bool> {
        self.done.iter().filter_map(|(span, hash)| {
            Some(after.done.contains(&(slips::moved(span, slips)?, *hash)))
        })
    }
}

/// How often something held.
#[derive(Default)]
struct Share(usize, usize);

impl Share {
    fn add(&mut self, outcomes: impl IntoIterator<Item = bool>) {
        outcomes
            .into_iter()
            .for_each(|holds| *self = Self(self.0 + usize::from(holds), self.1 + 1));
    }

    fn percent(&self) -> String {
        format!("{:.1}%", 100.0 * self.0 as f64 / self.1 as f64)
    }
}

impl Language<'_> {
    /// Only files that both parsers accept are broken, and each tree is compared with the same parser's.
    fn quality(&mut self) -> Outcome {
        let (mut random, mut parser, [ours, theirs]) =
            (Rng::with_seed(1), self.grammar.parser(), self.functions);
        let [mut exact, mut their_exact, mut kept, mut their_kept]: [Share; 4] = Default::default();
        random.shuffle(&mut self.files);
        for file in iter::repeat_n(&self.files, 10).flatten() {
            let Some(slips) = slips::make(self.grammar, ours, file, 3, &mut random) else {
                continue;
            };
            let mut read = |text: &str| {
                self.peer
                    .parse(text, None)
                    .map(|tree| Functions::theirs(&tree, theirs))
                    .ok_or("no tree")
            };
            let ((before, 0), broken) = (read(file)?, slips::apply(file, &slips)) else { continue };
            let (after, errors) = read(&broken)?;
            their_exact.add([errors == 3]);
            their_kept.add(before.kept(&slips, &after));

            let before = Functions::ours(&parser.best(file)?, ours);
            let recovered = parser.recover(&broken)?;
            exact.add([recovered.repairs().len() == 3]);
            kept.add(before.kept(&slips, &Functions::ours(recovered.tree(), ours)));
            if exact.1 == JUDGED {
                break;
            }
        }
        let title = format!("{}, {} files with {} other functions", self.name, exact.1, kept.1);
        row(&[title, exact.percent(), their_exact.percent(), kept.percent(), their_kept.percent()]);
        Ok(())
    }

    fn cost(&mut self) -> Outcome {
        self.files.sort_by_key(|file| file.len().abs_diff(100_000));
        let mut random = Rng::with_seed(1);
        let pairs = self.files.iter().filter_map(|file| {
            let slips = slips::make(self.grammar, self.functions[0], file, 10, &mut random)?;
            Some((file, slips::apply(file, &slips)))
        });
        let (pairs, grammar): (Vec<_>, _) = (pairs.take(TIMED).collect(), self.grammar);
        let times = times(&mut [
            &mut || pairs.iter().all(|(file, _)| grammar.parser().parse(*file).is_ok()),
            &mut || pairs.iter().all(|(file, _)| grammar.parser().recover(*file).is_ok()),
            &mut || pairs.iter().all(|(_, broken)| grammar.parser().recover(broken).is_ok()),
            &mut || pairs.iter().all(|(_, broken)| self.peer.parse(broken, None).is_some()),
        ]);
        let ratios = times[1..].iter().map(|time| number(time / times[0]));
        row(&Vec::from_iter(
            [self.name.into(), seconds(times[0] / pairs.len() as f64)].into_iter().chain(ratios),
        ));
        Ok(())
    }

    fn hostile(&self) -> Outcome {
        let (mut noise, mut cells) = (vec![0; 1_000_000], vec![self.name.to_owned()]);
        Rng::with_seed(1).fill(&mut noise);
        let once = |input: &[u8]| {
            let start = Instant::now();
            self.grammar.parser().recover(input).map(|_| start.elapsed().as_secs_f64())
        };
        // A loaded grammar makes its steps on its first long input.
        once(&noise)?;
        for input in [noise, vec![b')'; 1_000_000], vec![b'('; 1_000_000]] {
            let (whole, tenth) = (once(&input)?, once(&input[..100_000])?);
            cells.push(format!("{} ({})", seconds(whole), number(whole / tenth)));
        }
        row(&cells);
        Ok(())
    }
}
