//! The PARSEVAL measures (Black and others, 1991), with the settings that are usual for EVALB.

use std::collections::HashMap;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::string::String;
use std::vec::Vec;

use super::bank::Treebank;
use super::tree::{Builder, Child, Node, ROOT, Tree};
use crate::tables::Unit;
use crate::workbench::{Error, cores};
use crate::{Event, Grammar, Limits, Parser};

/// The tags of words that have no position.
const PUNCTUATION: [&str; 5] = [",", ":", ".", "``", "''"];

/// The labels of a root that only wraps the sentence.
const WRAPPERS: [&str; 4] = [ROOT, "TOP", "S1", "VROOT"];

/// Scores the best parses of a grammar against a [`Treebank`], as EVALB does.
///
/// Brackets are compared with their labels, as multisets. Function tags and traces are cut, `PRT` is
/// `ADVP`, and neither tags nor a root such as `ROOT` or `TOP` are brackets. Commas, colons, full
/// stops and quotes have no position. A sentence with no parse has no brackets and no tags.
///
/// ```
/// use cky::workbench::{Evaluation, Treebank};
///
/// static G: cky::Grammar = cky::grammar! { #![words] S -> N V; N -> "dogs"; V -> "bark"; };
///
/// let mut gold = Treebank::new();
/// gold.add("(S (NP (N dogs)) (V bark))")?;
/// let score = Evaluation::default().run(&G, &gold, |_| {})?;
/// assert_eq!((score.precision(), score.recall()), (1.0, 0.5));
/// # Ok::<(), cky::workbench::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Evaluation {
    /// Sentences of more words than this, punctuation included, are left out.
    pub max_length: Option<usize>,
    /// For each sentence.
    pub limits: Limits,
    /// How many sentences to parse at once; by default, one for each core.
    pub jobs: Option<NonZeroUsize>,
}

/// The counts of an [`Evaluation`]. Its ratios run from 0 to 1, and are 0 if nothing was counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Score {
    /// The sentences that were tried.
    pub sentences: usize,
    /// Those that were left out, for having too many words or none.
    pub skipped: usize,
    /// The sentences that got a parse.
    pub parsed: usize,
    /// Those that got none because they passed the limits.
    pub undecided: usize,
    /// The brackets of the treebank.
    pub gold_brackets: usize,
    /// The brackets of the parses.
    pub parsed_brackets: usize,
    /// The brackets of both.
    pub matched_brackets: usize,
    /// The words that have a tag and a position.
    pub words: usize,
    /// Those that got their tag.
    pub matched_tags: usize,
}

impl Score {
    /// The share of the sentences that got a parse.
    #[must_use]
    pub fn coverage(&self) -> f64 {
        ratio(self.parsed, self.sentences)
    }

    /// The share of the parses' brackets that are in the treebank.
    #[must_use]
    pub fn precision(&self) -> f64 {
        ratio(self.matched_brackets, self.parsed_brackets)
    }

    /// The share of the treebank's brackets that are in the parses.
    #[must_use]
    pub fn recall(&self) -> f64 {
        ratio(self.matched_brackets, self.gold_brackets)
    }

    /// The harmonic mean of precision and recall.
    #[must_use]
    pub fn f1(&self) -> f64 {
        ratio(2 * self.matched_brackets, self.gold_brackets + self.parsed_brackets)
    }

    /// The share of the words that got their tag.
    #[must_use]
    pub fn tagging_accuracy(&self) -> f64 {
        ratio(self.matched_tags, self.words)
    }

    fn add(&mut self, gold: &Analysis<'_>, parse: Option<&Analysis<'_>>) {
        // By word, and for the end, how many before it have a position.
        let mut positions = std::vec![0];
        for tag in &gold.tags {
            let counts = !tag.is_some_and(|tag| PUNCTUATION.contains(&tag));
            positions.push(positions[positions.len() - 1] + usize::from(counts));
        }
        let scored =
            |word: &usize| positions[*word] < positions[word + 1] && gold.tags[*word].is_some();
        let words = (0..gold.tags.len()).filter(scored);

        let mut missing: HashMap<_, usize> = HashMap::new();
        for bracket in gold.brackets(&positions) {
            *missing.entry(bracket).or_default() += 1;
            self.gold_brackets += 1;
        }
        self.sentences += 1;
        self.words += words.clone().count();
        let Some(parse) = parse else { return };
        for bracket in parse.brackets(&positions) {
            if let Some(count @ 1..) = missing.get_mut(&bracket) {
                *count -= 1;
                self.matched_brackets += 1;
            }
            self.parsed_brackets += 1;
        }
        self.parsed += 1;
        self.matched_tags += words.filter(|&word| gold.tags[word] == parse.tags[word]).count();
    }
}

fn ratio(part: usize, whole: usize) -> f64 {
    part as f64 / whole.max(1) as f64
}

impl Evaluation {
    /// Parses the sentences of `gold`, and gives `progress` the score so far after each.
    ///
    /// # Errors
    ///
    /// If the grammar does not read words, or no sentence is left to try.
    pub fn run(
        &self,
        grammar: &Grammar,
        gold: &Treebank,
        mut progress: impl FnMut(&Score),
    ) -> Result<Score, Error> {
        if grammar.__tables.alphabet.unit != Unit::Words {
            return Err(Error::Invalid("only a grammar of words can be scored on trees".into()));
        }
        let mut trees: Vec<Tree> = gold.trees.iter().map(Tree::without_traces).collect();
        trees.iter_mut().for_each(Tree::cut_function_tags);
        let lengths = 1..=self.max_length.unwrap_or(usize::MAX);
        let analyses = trees.iter().map(Analysis::new);
        let sentences: Vec<_> =
            analyses.filter(|gold| lengths.contains(&gold.words.len())).collect();
        if sentences.is_empty() {
            return Err(Error::Invalid(match self.max_length.filter(|_| !trees.is_empty()) {
                Some(most) => std::format!("no tree has from 1 to {most} words"),
                None => "there are no trees".into(),
            }));
        }
        let mut score = Score { skipped: trees.len() - sentences.len(), ..Score::default() };
        let worker = || {
            let mut parser = grammar.parser().with_limits(self.limits);
            move |gold: &Analysis<'_>| Ok(parse(&mut parser, &gold.words, grammar))
        };
        cores::share(&sentences, self.jobs, worker, |parse| {
            score.undecided +=
                usize::from(parse.as_ref().is_err_and(|error| !error.is_rejection()));
            score.add(&sentences[score.sentences], parse.as_ref().ok().map(Analysis::new).as_ref());
            progress(&score);
        })?;
        Ok(score)
    }
}

/// The best tree, with one leaf for each of the `words`.
fn parse(parser: &mut Parser<'_>, words: &[&str], grammar: &Grammar) -> Result<Tree, crate::Error> {
    // To a grammar, a word with a no-break space is several. One that it lacks is made one again.
    let is_known =
        |piece: &str| grammar.__tables.alphabet.class_of_word(piece.as_bytes()).is_some();
    let mut sentence = String::new();
    for word in words {
        let joint = if word.split_whitespace().all(is_known) { "\t" } else { "_" };
        sentence.extend([" ", &word.replace(char::is_whitespace, joint)]);
    }
    let (mut builder, mut tree) = (Builder::default(), Tree::default());
    for event in parser.best(&sentence)?.walk() {
        match event {
            Event::Enter(node) => builder.enter(node.name().into()),
            Event::Leaf(leaf) if sentence[..leaf.span().start].ends_with('\t') => {}
            Event::Leaf(leaf) => builder.word(String::from(leaf.text())),
            Event::Leave(_) => tree = builder.leave().unwrap_or_default(),
        }
    }
    tree.cut_function_tags();
    Ok(tree)
}

/// What a tree says of its sentence.
struct Analysis<'a> {
    words: Vec<&'a str>,
    /// By word.
    tags: Vec<Option<&'a str>>,
    /// The label and the words of each phrase.
    phrases: Vec<(&'a str, Range<usize>)>,
}

impl<'a> Analysis<'a> {
    fn new(Tree(nodes): &'a Tree) -> Self {
        let mut this = Self { words: Vec::new(), tags: Vec::new(), phrases: Vec::new() };
        // The nodes that are entered, each with its first word and the children that are left.
        let enter =
            |index: usize, start: usize| (&nodes[index], start, nodes[index].children.iter());
        let mut open: Vec<_> =
            nodes.len().checked_sub(1).map(|root| enter(root, 0)).into_iter().collect();
        while let Some((node, start, children)) = open.last_mut() {
            let (node, start) = (*node, *start);
            match children.next() {
                Some(Child::Node(index)) => open.push(enter(*index, this.words.len())),
                Some(Child::Word(word)) => {
                    this.words.push(word);
                    this.tags.push(node.word().map(|_| &*node.label));
                }
                None => {
                    open.pop();
                    let label = |node: &'a Node| node.label.trim_end_matches('_');
                    // A grammar puts `ROOT` above roots that differ.
                    let is_root = match &open[..] {
                        [(above, ..)] => {
                            label(above) == ROOT && above.children.len() + node.children.len() == 2
                        }
                        above => above.is_empty(),
                    };
                    let wraps = node.label == "TOP" || is_root && WRAPPERS.contains(&label(node));
                    if node.word().is_none() && !wraps {
                        this.phrases.push((&node.label, start..this.words.len()));
                    }
                }
            }
        }
        this
    }

    /// The phrases that span some of the `positions`.
    fn brackets(&self, positions: &[usize]) -> impl Iterator<Item = (&'a str, Range<usize>)> {
        let brackets = self.phrases.iter().map(|(label, words)| {
            (
                if *label == "PRT" { "ADVP" } else { label },
                positions[words.start]..positions[words.end],
            )
        });
        brackets.filter(|(_, span)| !span.is_empty())
    }
}
