//! Groups and repetitions spelt out as plain productions, in the most literal way, with one
//! derivation for each of the grammar as written.

use fastrand::Rng;

use crate::earley::Chart;
use crate::grammar::{Alternative, Grammar, Item, Terminal};

/// Answers questions about one grammar.
#[derive(Debug)]
pub struct Oracle {
    pub(crate) productions: Vec<Production>,
    /// For each nonterminal, its productions that derive a word. The first needs only
    /// nonterminals that were found to derive one earlier.
    pub(crate) usable: Vec<Vec<usize>>,
}

#[derive(Debug)]
pub(crate) struct Production {
    pub(crate) head: usize,
    pub(crate) body: Vec<Symbol>,
    pub(crate) weight: f64,
}

#[derive(Clone, Debug)]
pub(crate) enum Symbol {
    Nonterminal(usize),
    Terminal(Terminal),
    Ahead(Item),
}

impl Oracle {
    /// The oracle for `grammar`.
    #[must_use]
    pub fn new(grammar: &Grammar) -> Self {
        let usable = vec![Vec::new(); grammar.rules.len()];
        let mut this = Self { productions: Vec::new(), usable };
        for (head, alternatives) in grammar.rules.iter().enumerate() {
            this.add(head, alternatives);
        }
        let mut waiting: Vec<usize> = (0..this.productions.len()).collect();
        loop {
            let before = waiting.len();
            waiting.retain(|&index| {
                let Production { head, body, .. } = &this.productions[index];
                let stuck =
                    |s: &Symbol| matches!(s, &Symbol::Nonterminal(n) if this.usable[n].is_empty());
                let waits = body.iter().any(stuck);
                this.usable[*head].extend((!waits).then_some(index));
                waits
            });
            if waiting.len() == before {
                return this;
            }
        }
    }

    fn add(&mut self, head: usize, alternatives: &[Alternative]) {
        for Alternative { items, weight } in alternatives {
            let body = items.iter().map(|item| self.symbol(item)).collect();
            self.productions.push(Production { head, body, weight: weight.unwrap_or(1.0) });
        }
    }

    fn symbol(&mut self, item: &Item) -> Symbol {
        let head = self.usable.len();
        match item {
            Item::Rule(rule) => return Symbol::Nonterminal(*rule),
            Item::Terminal(set) => return Symbol::Terminal(set.clone()),
            Item::Ahead(..) => return Symbol::Ahead(item.clone()),
            Item::Group(alternatives) => {
                self.usable.push(Vec::new());
                self.add(head, alternatives);
            }
            Item::Repeat(item, min, max) => {
                self.usable.push(Vec::new());
                let one = self.symbol(item);
                let counted = (*min..=max.unwrap_or(*min)).map(|count| vec![one.clone(); count]);
                let more = max.is_none().then(|| vec![one.clone(), Symbol::Nonterminal(head)]);
                let production = |body| Production { head, body, weight: 1.0 };
                self.productions.extend(counted.chain(more).map(production));
            }
        }
        Symbol::Nonterminal(head)
    }

    /// Whether the language has no word at all.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.usable[0].is_empty()
    }

    /// Recognizes `input`.
    #[must_use]
    pub fn chart(&self, input: &str) -> Chart<'_> {
        Chart::new(self, &input.chars().map(|c| vec![c]).collect::<Vec<_>>())
    }

    /// A word of the language, if it has any. The derivation grows until it reaches about
    /// `length` characters, where the grammar lets it. Look-ahead is passed over.
    pub fn sample(&self, random: &mut Rng, length: usize) -> Option<String> {
        let start = Symbol::Nonterminal(0);
        let (mut word, mut stack, mut steps) = (Vec::new(), vec![&start], 0);
        while let Some(symbol) = stack.pop() {
            match symbol {
                Symbol::Terminal(Terminal::Range(range)) => {
                    word.push(if random.bool() { *range.start() } else { *range.end() });
                }
                Symbol::Terminal(set) => {
                    word.extend(['a', 'b'].into_iter().find(|&c| set.matches(c)));
                }
                Symbol::Ahead(_) => {}
                &Symbol::Nonterminal(head) => {
                    let usable = &self.usable[head];
                    let body = |index: usize| &self.productions[index].body;
                    let mut chosen = body(*usable.first()?);
                    steps += 1;
                    if word.len() + stack.len() < length && steps < 20 * length {
                        // Where the derivation is about to end early, prefer what keeps it going.
                        let open = |s: &Symbol| matches!(s, Symbol::Nonterminal(_));
                        let draws = if stack.iter().rev().any(|s| open(s)) { 1 } else { 30 };
                        for _ in 0..draws {
                            chosen = body(usable[random.usize(..usable.len())]);
                            if chosen.iter().any(open) {
                                break;
                            }
                        }
                    }
                    stack.extend(chosen.iter().rev());
                }
            }
        }
        Some(word.into_iter().collect())
    }
}
