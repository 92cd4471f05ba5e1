//! A grammar as written, its text, and what a node of one of its trees may hold.

use std::fmt;
use std::ops::RangeInclusive;

/// A grammar over characters. Its rules are named `N0`, `N1` and so on, and `N0` is the start.
#[derive(Clone, Debug, PartialEq)]
pub struct Grammar {
    /// The alternatives of each rule.
    pub rules: Vec<Vec<Alternative>>,
}

/// A sequence of items.
#[derive(Clone, Debug, PartialEq)]
pub struct Alternative {
    /// The items, left to right.
    pub items: Vec<Item>,
    /// Its probability; without one it weighs 1.
    pub weight: Option<f64>,
}

/// One element of an alternative.
#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    /// The rule with this index.
    Rule(usize),
    /// One character.
    Terminal(Terminal),
    /// One of several alternatives.
    Group(Vec<Alternative>),
    /// An item, with its least and greatest count.
    Repeat(Box<Item>, usize, Option<usize>),
    /// Nothing, if the next character is one of these. Or if the flag is set, if it is none.
    Ahead(Vec<char>, bool),
}

/// A set of characters that is not empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Terminal {
    /// Those in a range.
    Range(RangeInclusive<char>),
    /// All but one.
    Not(char),
    /// All.
    Any,
}

/// What lies directly below a node of a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Child {
    /// A node of the rule with this index.
    Rule(usize),
    /// A character of the input.
    Leaf(char),
}

impl Terminal {
    /// Whether `c` is in the set.
    #[must_use]
    pub fn matches(&self, c: char) -> bool {
        match self {
            Self::Range(range) => range.contains(&c),
            Self::Not(other) => c != *other,
            Self::Any => true,
        }
    }
}

/// The ways to match some first children: how many each takes, and its weight.
type Matches = Vec<(usize, f64)>;

impl Alternative {
    /// The weight of each way in which a node made by this alternative can have `children`. There
    /// is none if it cannot have them.
    #[must_use]
    pub fn weights(&self, children: &[Child]) -> Vec<f64> {
        let ways = self.extend(&[(0, 1.0)], children).into_iter();
        ways.filter(|&(taken, _)| taken == children.len()).map(|(_, weight)| weight).collect()
    }

    fn extend(&self, ways: &[(usize, f64)], children: &[Child]) -> Matches {
        let own = self.weight.unwrap_or(1.0);
        let ways: Matches = ways.iter().map(|&(taken, weight)| (taken, weight * own)).collect();
        self.items.iter().fold(ways, |ways, item| item.extend(&ways, children))
    }
}

impl Item {
    /// Unless it is look-ahead that fails before a symbol that may be taken for any of `next`.
    #[must_use]
    pub fn holds(&self, next: &[char]) -> bool {
        !matches!(self, Self::Ahead(set, negated) if next.iter().any(|c| set.contains(c)) == *negated)
    }

    fn extend(&self, ways: &[(usize, f64)], children: &[Child]) -> Matches {
        let step = |fits: &dyn Fn(Child) -> bool| {
            let ways = ways.iter().filter(|way| children.get(way.0).copied().is_some_and(fits));
            ways.map(|&(taken, weight)| (taken + 1, weight)).collect()
        };
        let mut all: Matches = match self {
            Self::Rule(rule) => step(&|child| child == Child::Rule(*rule)),
            Self::Terminal(set) => step(&|child| matches!(child, Child::Leaf(c) if set.matches(c))),
            Self::Ahead(..) => ways.to_vec(),
            Self::Group(group) => group.iter().flat_map(|a| a.extend(ways, children)).collect(),
            Self::Repeat(item, min, max) => {
                let (mut all, mut ways) = (Vec::new(), ways.to_vec());
                for count in 0..=max.unwrap_or(min + children.len()) {
                    all.extend(ways.iter().filter(|_| count >= *min));
                    ways = item.extend(&ways, children);
                }
                all
            }
        };
        all.sort_by_key(|&(taken, weight)| (taken, weight.to_bits()));
        all.dedup();
        all
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, alternatives) in self.rules.iter().enumerate() {
            writeln!(f, "N{index} -> {};", choice(alternatives))?;
        }
        Ok(())
    }
}

fn choice(alternatives: &[Alternative]) -> String {
    let text = |alternative: &Alternative| {
        let weight = alternative.weight.map(|weight| format!("[{weight}]"));
        let empty = alternative.items.is_empty().then(|| r#""""#.to_owned());
        alternative
            .items
            .iter()
            .map(Item::to_string)
            .chain(empty)
            .chain(weight)
            .collect::<Vec<_>>()
            .join(" ")
    };
    alternatives.iter().map(text).collect::<Vec<_>>().join(" | ")
}

impl fmt::Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rule(rule) => write!(f, "N{rule}"),
            Self::Terminal(Terminal::Range(set)) if set.start() == set.end() => {
                write!(f, "{:?}", set.start())
            }
            Self::Terminal(Terminal::Range(set)) => write!(f, "{set:?}"),
            Self::Terminal(Terminal::Not(c)) => write!(f, "!{c:?}"),
            Self::Terminal(Terminal::Any) => write!(f, "_"),
            Self::Ahead(set, negated) => {
                let set: Vec<String> = set.iter().map(|c| format!("{c:?}")).collect();
                write!(f, "&{}({})", if *negated { "!" } else { "" }, set.join(" | "))
            }
            Self::Group(alternatives) => write!(f, "({})", choice(alternatives)),
            Self::Repeat(item, min, max) => {
                // `a*?` and `a**` are other tools' spellings, and get a warning.
                match **item {
                    Self::Repeat(..) => write!(f, "({item})")?,
                    _ => write!(f, "{item}")?,
                }
                match (min, max) {
                    (0, Some(1)) => write!(f, "?"),
                    (0, None) => write!(f, "*"),
                    (1, None) => write!(f, "+"),
                    (min, None) => write!(f, "{{{min},}}"),
                    (min, Some(max)) if min == max => write!(f, "{{{min}}}"),
                    (min, Some(max)) => write!(f, "{{{min},{max}}}"),
                }
            }
        }
    }
}
