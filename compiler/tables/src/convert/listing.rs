//! A grammar of plain sequences, ready to be printed so that it reads back as it is.

use std::collections::HashMap;
use std::fmt::{self, Display, Formatter};

use cky_grammar::model::{Marks, Node, Unit};
use cky_grammar::syntax::spell;

/// Rules by name. `Display` gives a `.cky` file.
#[derive(Clone, Debug)]
pub struct Listing {
    /// Each head once, with its alternatives. The first is the start symbol.
    pub rules: Vec<(String, Vec<Line>)>,
    /// What one symbol of input is.
    pub unit: Unit,
    /// Whether the weights are printed.
    pub weighted: bool,
    /// Further lines of `#![…]`.
    pub attributes: Vec<String>,
    /// By head, what it makes in a tree, if that may not be a node of its own name.
    pub nodes: HashMap<String, Node>,
    /// Further rules as they are written: the tokens, and those that only stand for their terminals.
    pub appendix: Vec<String>,
}

/// One alternative and its weight.
pub type Line = (Vec<Piece>, f64);

/// One element of a [`Line`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    /// A nonterminal.
    Name(String),
    /// A whole word.
    Word(String),
    /// Any other terminal, as it is written.
    Spelt(String),
    /// The same, in a rule that is marked `#[ignore_case]`. No other kind of terminal shares its line.
    Caseless(String),
    /// Any one of several terminals.
    Choice(Vec<Piece>),
}

impl Piece {
    pub(super) fn is_caseless(&self) -> bool {
        match self {
            Self::Choice(pieces) => pieces.iter().any(Self::is_caseless),
            _ => matches!(self, Self::Caseless(_)),
        }
    }

    /// As it is written in a grammar that is `weighted` or not.
    pub(super) fn text(&self, weighted: bool) -> String {
        match self {
            Self::Name(name) => spell::name(name),
            Self::Word(word) => spell::literal(word),
            Self::Spelt(text) | Self::Caseless(text) => text.clone(),
            Self::Choice(pieces) => {
                let weight = if weighted { " [1.0]" } else { "" };
                let lines: Vec<_> = pieces.iter().map(|it| it.text(weighted) + weight).collect();
                format!("({})", lines.join(" | "))
            }
        }
    }
}

impl Listing {
    /// Rules with no attributes.
    #[must_use]
    pub fn new(rules: Vec<(String, Vec<Line>)>, unit: Unit, weighted: bool) -> Self {
        let (attributes, appendix) = (Vec::new(), Vec::new());
        Self { rules, unit, weighted, attributes, nodes: HashMap::new(), appendix }
    }

    fn lines(&self) -> impl Iterator<Item = &Line> {
        self.rules.iter().flat_map(|(_, lines)| lines)
    }

    /// Makes it weighted, with each head's weights scaled to sum to 1.
    pub fn normalize(&mut self) {
        self.weighted = true;
        for (_, lines) in &mut self.rules {
            let sum: f64 = lines.iter().map(|(_, weight)| weight).sum();
            for (_, weight) in lines {
                *weight /= sum;
            }
        }
    }

    /// Keeps seven digits of each weight, which leaves their sums near enough to what they were.
    pub fn round(&mut self) {
        for (_, weight) in self.rules.iter_mut().flat_map(|(_, lines)| lines) {
            *weight = format!("{weight:.6e}").parse().unwrap_or(*weight);
        }
    }

    /// The number of alternatives.
    #[must_use]
    pub fn productions(&self) -> usize {
        self.lines().count()
    }

    /// The symbols on both sides of all alternatives: the measure of Lange and Leiß.
    #[must_use]
    pub fn size(&self) -> usize {
        self.lines().map(|(pieces, _)| 1 + pieces.len()).sum()
    }

    /// Each alternative as a rule of its own.
    #[must_use]
    pub fn spelt(&self) -> Vec<String> {
        let lines =
            self.rules.iter().flat_map(|(head, lines)| lines.iter().map(move |l| (head, l)));
        lines.map(|(head, line)| format!("{} -> {}", spell::name(head), self.line(line))).collect()
    }

    /// The rule of `head`, or several where only some of its `lines` ignore case.
    pub(super) fn rule(&self, head: &str, lines: &[Line]) -> String {
        const WIDTH: usize = 80;
        let is_caseless = |(pieces, _): &Line| pieces.iter().any(Piece::is_caseless);
        let rules = lines.chunk_by(|a, b| is_caseless(a) == is_caseless(b)).map(|lines| {
            let node = self.nodes.get(head).cloned().unwrap_or_default();
            let marks = Marks { node, ignore_case: is_caseless(&lines[0]), ..Marks::default() };
            let lines: Vec<_> = lines.iter().map(|line| self.line(line)).collect();
            let is_long = lines.iter().map(|line| line.len() + 3).sum::<usize>() > WIDTH;
            let body = lines.join(if is_long { "\n    | " } else { " | " });
            format!("{}{} -> {body};", spell::marks(&marks), spell::name(head))
        });
        rules.collect::<Vec<_>>().join("\n")
    }

    fn line(&self, (pieces, weight): &Line) -> String {
        let body =
            pieces.iter().map(|piece| piece.text(self.weighted)).collect::<Vec<_>>().join(" ");
        let body = if body.is_empty() { "ε".to_owned() } else { body };
        if self.weighted { format!("{body} [{:?}]", tidy(*weight)) } else { body }
    }

    fn is_normalized(&self) -> bool {
        let sum = |lines: &[Line]| lines.iter().map(|(_, weight)| weight).sum::<f64>();
        self.rules.iter().all(|(_, lines)| (sum(lines) - 1.0).abs() < 1e-6)
            && self.lines().all(|(pieces, weight)| {
                *weight <= 1.0 && !pieces.iter().any(|piece| matches!(piece, Piece::Choice(_)))
            })
    }

    /// The same in NLTK's notation for a PCFG.
    ///
    /// # Errors
    ///
    /// With the first thing that the notation cannot hold.
    pub fn nltk(&self) -> Result<String, String> {
        if self.unit != Unit::Words {
            return Err("a grammar that does not read words".to_owned());
        } else if let Some(attribute) = self.attributes.first() {
            return Err(format!("`{attribute}`"));
        }
        let name = |name: &str| {
            let first = |c: char| c.is_alphanumeric() || "_/".contains(c);
            let fits = name.starts_with(first)
                && name.chars().all(|c| first(c) || "^<>-".contains(c))
                && !name.contains("->");
            match self.nodes.get(name) {
                None | Some(Node::Own) if fits => Ok(name.to_owned()),
                None | Some(Node::Own) => Err(format!("the name `{name}`")),
                Some(_) => Err(format!("the attribute of `{name}`")),
            }
        };
        let piece = |piece: &Piece| match piece {
            Piece::Name(text) => name(text),
            Piece::Word(word) if !word.contains(|c: char| c == '\'' || c.is_control()) => {
                Ok(format!("'{word}'"))
            }
            Piece::Word(word) if !word.contains(|c: char| c == '"' || c.is_control()) => {
                Ok(format!("\"{word}\""))
            }
            _ => Err(format!("the terminal `{}`", piece.text(false))),
        };
        let mut text = Vec::new();
        for (head, lines) in &self.rules {
            for (pieces, weight) in lines {
                let body = pieces.iter().map(piece).collect::<Result<Vec<_>, _>>()?.join(" ");
                text.push(format!("{} -> {body} [{weight}]\n", name(head)?));
            }
        }
        Ok(text.concat())
    }
}

/// Without the noise that arithmetic leaves in the last bits: 0.3 for 0.30000000000000004.
fn tidy(weight: f64) -> f64 {
    let short = format!("{weight:.11e}").parse().unwrap_or(weight);
    if (short - weight).abs() <= 2.0 * f64::EPSILON * weight { short } else { weight }
}

impl Display for Listing {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        // An attribute also tells a reader which notation this is, whatever the file is called.
        f.write_str(match self.unit {
            Unit::Words => "#![words]\n",
            Unit::Bytes => "#![bytes]\n",
            _ => "#![chars]\n",
        })?;
        if self.weighted && !self.is_normalized() {
            f.write_str("#![unnormalized]\n")?;
        }
        let rules = self.rules.iter().map(|(head, lines)| self.rule(head, lines));
        let mut all =
            self.attributes.iter().cloned().chain(rules).chain(self.appendix.iter().cloned());
        all.try_for_each(|text| writeln!(f, "{text}"))
    }
}
