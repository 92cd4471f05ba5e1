//! Which tokens may stand next to each other, and short words in which they do.

use crate::collections::Graph;
use crate::normal::{Binary, Body, Symbol};
use crate::tables::Classes;

/// Tokens in the longest word that is made.
const LONGEST: usize = 40;

pub(super) struct Neighbours<'a> {
    /// With no empty rules.
    grammar: Binary,
    classes: &'a Classes,
    /// By token, the symbols that derive just it.
    pub(super) heads: Vec<Vec<Symbol>>,
    /// From each symbol to those that it may end, and to those that may begin it.
    ends: Graph,
    corners: Graph,
}

impl<'a> Neighbours<'a> {
    /// Of a productive `grammar` with so many `tokens`.
    pub(super) fn new(grammar: &Binary, classes: &'a Classes, tokens: usize) -> Self {
        let grammar = grammar.without_empty().reachable();
        let mut heads = vec![Vec::new(); tokens];
        for production in &grammar.productions {
            if let Body::Terminal(terminal) = production.body
                && let [token, ties @ ..] = classes.of(terminal)
                && ties.iter().all(|&class| class as usize >= tokens)
                && let Some(heads) = heads.get_mut(*token as usize)
            {
                heads.push(production.head);
            }
        }
        let ends =
            grammar.productions.iter().filter_map(|it| Some((it.body.children().last()?, it.head)));
        let (ends, corners) =
            (Graph::new(grammar.symbols(), ends), grammar.graph(|it| it.children().next()));
        Self { grammar, classes, heads, ends, corners }
    }

    /// Each of the tokens `lefts` with each that may follow it.
    pub(super) fn pairs(&self, lefts: &[usize]) -> Vec<(usize, usize)> {
        let mut pairs = Vec::new();
        for lefts in lefts.chunks(64) {
            let (last, mut before) = (self.ended_by(lefts), vec![0; self.grammar.symbols()]);
            for production in &self.grammar.productions {
                if let Body::Pair(left, right) = production.body {
                    before[right] |= last[left];
                }
            }
            self.corners.spread(&mut before);
            for (bit, &left) in lefts.iter().enumerate() {
                let follows =
                    |&right: &usize| self.heads[right].iter().any(|&it| before[it] >> bit & 1 != 0);
                pairs.extend((0..self.heads.len()).filter(follows).map(|right| (left, right)));
            }
        }
        pairs
    }

    /// By symbol, a bit for each of up to 64 `tokens` that may end it.
    fn ended_by(&self, tokens: &[usize]) -> Vec<u64> {
        let mut last = vec![0; self.grammar.symbols()];
        for (bit, &token) in tokens.iter().enumerate() {
            self.heads[token].iter().for_each(|&head| last[head] |= 1 << bit);
        }
        self.ends.spread(&mut last);
        last
    }

    /// The place of a rule in which a pair of tokens meets.
    pub(super) fn meeting(
        &self,
        (left, right): (usize, usize),
    ) -> Option<cky_grammar::diagnostic::Span> {
        let last = self.ended_by(&[left]);
        let begins = |symbol: Symbol| {
            let below = self.corners.reachable(symbol);
            self.heads[right].iter().any(|&head| below[head])
        };
        let mut productions = self.grammar.productions.iter();
        let meeting =
            productions.find(|it| matches!(it.body, Body::Pair(a, b) if last[a] != 0 && begins(b)));
        meeting.map(|it| self.grammar.origins[it.head].span)
    }

    /// A shortest word of classes that `have_text` in which a pair of tokens meets, and the index of the second.
    pub(super) fn word(
        &self,
        (left, right): (usize, usize),
        have_text: &dyn Fn(u32) -> bool,
    ) -> Option<(Vec<u32>, usize)> {
        /// What a symbol's word must have: nothing, the first token last, the second first, or both in a row.
        const ANY: usize = 0;
        const LAST: usize = 1;
        const FIRST: usize = 2;
        const BOTH: usize = 3;
        const JOINS: [[usize; 3]; 6] = [
            [ANY, ANY, ANY],
            [LAST, ANY, LAST],
            [FIRST, FIRST, ANY],
            [BOTH, LAST, FIRST],
            [BOTH, BOTH, ANY],
            [BOTH, ANY, BOTH],
        ];
        let mut best: Vec<[(Vec<u32>, usize); 4]> =
            vec![Default::default(); self.grammar.symbols()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for production in self.grammar.productions.iter().rev() {
                let head = production.head;
                for [kind, a, b] in JOINS {
                    let (first, second, at): (&[u32], &[u32], _) = match production.body {
                        Body::Terminal(terminal) => {
                            let classes = self.classes.of(terminal);
                            let token = [None, Some(left), Some(right), Some(usize::MAX)][kind];
                            let is_meant =
                                token.is_none_or(|it| classes.iter().any(|&c| c as usize == it));
                            let class = classes.iter().position(|&it| is_meant && have_text(it));
                            (class.map_or(&[], |at| &classes[at..=at]), &[], 0)
                        }
                        Body::Unit(child) => (&best[child][kind].0, &[], best[child][kind].1),
                        Body::Pair(x, y) if !best[y][b].0.is_empty() => {
                            let ((first, at), (second, later)) = (&best[x][a], &best[y][b]);
                            (first, second, if a == BOTH { *at } else { first.len() + later })
                        }
                        _ => continue,
                    };
                    let old =
                        Some(best[head][kind].0.len()).filter(|&len| len > 0).unwrap_or(LONGEST);
                    if !first.is_empty() && first.len() + second.len() < old {
                        best[head][kind] =
                            ([first, second].concat(), if kind == BOTH { at } else { 0 });
                        changed = true;
                    }
                }
            }
        }
        Some(std::mem::take(&mut best[self.grammar.start][BOTH])).filter(|it| !it.0.is_empty())
    }
}
