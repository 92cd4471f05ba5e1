//! Tokens that the lexer never finds, alone or next to each other.

use cky_runtime::tables::{Lexer, Outcome};

use super::Lexicon;
use crate::collections::Graph;
use crate::normal::{Binary, Body, Symbol, Terminal};
use crate::tables::Classes;
use cky_grammar::diagnostic::{Diagnostic, Lint};

/// How a class can begin and end, by class of characters.
#[derive(Clone)]
struct Edges {
    begins_with: Vec<bool>,
    /// A character may follow if it does not simply make a longer match.
    ends_before: Vec<bool>,
    /// Whether it is found anywhere that a keyword could be.
    is_free: bool,
}

impl Lexicon {
    /// The warnings about a productive `grammar` of these tokens.
    pub(crate) fn warnings(&self, grammar: &Binary, classes: &Classes) -> Vec<Diagnostic> {
        let Some(lexer) = self.alphabet.lexer.as_deref().filter(|it| it.context.is_none()) else {
            return Vec::new();
        };
        let edges = edges(lexer, classes.count);
        let members = |token: usize| match &self.terminals[token] {
            Terminal::Ranges(ranges) => {
                ranges.iter().cloned().flatten().map(|it| it as usize).collect()
            }
            Terminal::Named(_) => Vec::new(),
        };
        let members: Vec<Vec<usize>> = (0..self.tokens.len()).map(members).collect();
        let is_found = |token: usize| {
            let mut edges = members[token].iter().map(|&class| &edges[class]);
            edges.any(|it| it.is_free && it.begins_with.contains(&true))
        };
        // `skip` is the class after the last.
        let may_touch = |left: &[usize], right: &[usize]| {
            let mut pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
            pairs.any(|(&a, &b)| {
                edges[a].ends_before.iter().zip(&edges[b].begins_with).any(|(&a, &b)| a && b)
            })
        };

        let grammar = grammar.without_empty().reachable();
        let mut heads = vec![Vec::new(); self.tokens.len()];
        for production in &grammar.productions {
            if let Body::Terminal(terminal) = production.body
                && let [token, ties @ ..] = classes.of(terminal)
                && ties.iter().all(|&class| class as usize >= self.tokens.len())
                && let Some(heads) = heads.get_mut(*token as usize)
            {
                heads.push(production.head);
            }
        }
        let (found, lost): (Vec<usize>, Vec<usize>) = (0..heads.len())
            .filter(|&token| !heads[token].is_empty())
            .partition(|&it| is_found(it));
        let mut warnings: Vec<Diagnostic> =
            lost.into_iter().map(|it| self.never_found(it)).collect();

        let clinging = found.iter().filter(|&&token| !may_touch(&members[token], &[classes.count]));
        let clinging: Vec<usize> = clinging.copied().collect();
        if clinging.is_empty() {
            return warnings;
        }
        let above = |pick: fn(Body) -> Option<Symbol>| {
            let edges = grammar.productions.iter().filter_map(|it| Some((pick(it.body)?, it.head)));
            Graph::new(grammar.symbols(), edges)
        };
        let (ends, begins) = (above(|it| it.children().last()), above(|it| it.children().next()));
        let corners = grammar.graph(|body| body.children().next());
        for lefts in clinging.chunks(64) {
            // A bit for each of `lefts`: in `last` that it ends a symbol, and in `first` that it
            // swallows a token that begins one.
            let (mut last, mut first) = (vec![0; grammar.symbols()], vec![0; grammar.symbols()]);
            let swallows = |left: usize, right: usize| !may_touch(&members[left], &members[right]);
            for (bit, &left) in lefts.iter().enumerate() {
                heads[left].iter().for_each(|&head| last[head] |= 1 << bit);
                let swallowed = found.iter().filter(|&&right| swallows(left, right));
                swallowed.flat_map(|&it| &heads[it]).for_each(|&head| first[head] |= 1 << bit);
            }
            ends.spread(&mut last);
            begins.spread(&mut first);
            for (bit, &left) in lefts.iter().enumerate() {
                let meeting = grammar.productions.iter().find_map(|it| match it.body {
                    Body::Pair(a, b) if (last[a] & first[b]) >> bit & 1 != 0 => Some((it.head, b)),
                    _ => None,
                });
                let Some((head, next)) = meeting else { continue };
                let below = corners.reachable(next);
                let begins = |right: usize| heads[right].iter().any(|&head| below[head]);
                let right = found.iter().find(|&&right| swallows(left, right) && begins(right));
                warnings.extend(right.map(|&right| {
                    let [left, right] = [left, right].map(|token| self.tokens[token].subject());
                    let message = format!(
                        "{right} is never found after {left}: the lexer does not end a token between them"
                    );
                    let help = "let `#![skip(…)]` match something that can stand between them, or make them one `#[token]`";
                    Diagnostic::warning(Lint::Lexing, grammar.origins[head].span, message).help(help)
                }));
            }
        }
        warnings
    }

    fn never_found(&self, token: usize) -> Diagnostic {
        let token = &self.tokens[token];
        let message = format!(
            "the token {} is never produced as a word of its own: something else wins wherever it matches",
            token.subject()
        );
        Diagnostic::warning(Lint::Lexing, token.item.span, message)
            .help("use the keyword or the token that wins in its place")
    }
}

/// By class, and last for what is skipped.
fn edges(lexer: &Lexer, classes: usize) -> Vec<Edges> {
    let (states, letters) = (lexer.endings.len(), lexer.characters.edge());
    let next = |state: usize, letter: usize| usize::from(lexer.advance(state, letter));
    let index = |outcome: Outcome| match outcome {
        Outcome::NONE => None,
        Outcome::SKIP => Some(classes),
        Outcome(class) => Some(usize::from(class)),
    };
    let blank = Edges {
        begins_with: vec![false; letters],
        ends_before: vec![false; letters],
        is_free: false,
    };
    let mut edges = vec![blank; classes + 1];

    let mut moves = Vec::new();
    for state in 0..states {
        let mut targets: Vec<usize> = (0..letters).map(|letter| next(state, letter)).collect();
        for (letter, &target) in targets.iter().enumerate() {
            let ended = index(lexer.step(state, letter).ended);
            let backs_up = target != 0 && lexer.endings[target].before_word == Outcome::NONE;
            let ending = lexer.endings[state];
            let earlier = [ending.before_word, ending.before_other].map(index);
            for class in earlier.into_iter().filter(|_| backs_up).chain([ended]).flatten() {
                edges[class].ends_before[letter] = true;
            }
        }
        targets.sort_unstable();
        targets.dedup();
        moves.extend(targets.into_iter().map(|to| (Symbol(state as u32), Symbol(to as u32))));
    }
    let moves = Graph::new(states, moves);
    for low in (0..letters).step_by(64) {
        let some = low..letters.min(low + 64);
        let mut masks = vec![0_u64; states];
        some.clone().for_each(|it| masks[next(lexer.start.into(), it)] |= 1 << (it - low));
        moves.spread(&mut masks);
        for (state, (mask, ending)) in masks.into_iter().zip(&*lexer.endings).enumerate() {
            index(ending.before_other).inspect(|&class| edges[class].is_free = true);
            let outcomes =
                [ending.before_word, ending.before_other, lexer.step(state, letters).ended];
            for class in outcomes.into_iter().filter_map(index) {
                some.clone()
                    .for_each(|it| edges[class].begins_with[it] |= mask >> (it - low) & 1 != 0);
            }
        }
    }
    edges
}
