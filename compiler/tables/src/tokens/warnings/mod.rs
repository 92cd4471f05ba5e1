//! Where the lexer will surprise. Here are the tokens that it never finds, alone or next to each other.

mod merged;
mod neighbours;
mod skipped;

use std::cell::OnceCell;

use cky_runtime::tables::{Lexer, Outcome};

pub(crate) use merged::{Suspect, confirm};
pub(super) use skipped::{Overlap, overlaps};

use super::Lexicon;
use crate::collections::Graph;
use crate::language::{Contextual, Texts};
use crate::normal::{Binary, Symbol, Terminal};
use crate::tables::Classes;
use cky_grammar::diagnostic::{Diagnostic, Lint};
use cky_grammar::model::{Expr, Model, Ties};
use cky_grammar::syntax::spell;
use neighbours::Neighbours;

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
    /// Adds to `found` the warnings about a productive `grammar` of these tokens. Returns what is still to be
    /// [confirmed](confirm).
    pub(crate) fn warn(
        &self,
        model: &Model,
        grammar: &Binary,
        classes: &Classes,
        found: &mut Vec<Diagnostic>,
    ) -> Vec<Suspect> {
        found.extend_from_slice(&self.remarks);
        let alphabet = &self.alphabet;
        let Some(lexer) =
            alphabet.lexer.as_deref().filter(|_| !model.allowed.contains(&Lint::Lexing))
        else {
            return Vec::new();
        };
        let (neighbours, texts) =
            (Neighbours::new(grammar, classes, self.tokens.len()), OnceCell::new());
        let texts = || texts.get_or_init(|| Texts::new(alphabet, None)).as_ref();
        let used = (0..self.tokens.len()).filter(|&token| !neighbours.heads[token].is_empty());
        if let Some(context) = Contextual::new(lexer) {
            let mut is_given = vec![false; classes.count];
            for state in 0..lexer.endings.len() {
                let is_token = lexer.endings[state].before_other != Outcome::NONE;
                for choice in
                    context.choices(state).filter(|it| is_token && it.gives != Outcome::SKIP)
                {
                    is_given[usize::from(choice.gives.0)] = true;
                }
            }
            let is_lost = |&token: &usize| {
                !matches!(self.tokens[token].item.value, Expr::Layout(_))
                    && !self.members(token).into_iter().any(|class| is_given[class])
            };
            found.extend(used.filter(is_lost).map(|token| self.never_found(token, model.ties)));
        } else {
            let edges = edges(lexer, classes.count);
            self.unfound(&edges, used.collect(), model.ties, &neighbours, &texts, found);
        }
        // A grammar for ANTLR was written for a lexer that does all this.
        if model.ties == Ties::Order {
            return Vec::new();
        }
        for overlap in &self.overlaps {
            found.extend(
                texts().and_then(|it| skipped::swallowed_comment(overlap, model, it, alphabet)),
            );
        }
        found.extend(skipped::lost_line_break(model, alphabet));
        found.extend(skipped::forgotten_tokens(model, alphabet));
        if model.contextual.is_some() {
            Vec::new()
        } else {
            merged::suspects(self, &neighbours, &texts)
        }
    }

    /// The classes that a token is in.
    fn members(&self, token: usize) -> Vec<usize> {
        match &self.terminals[token] {
            Terminal::Ranges(ranges) => {
                ranges.iter().cloned().flatten().map(|it| it as usize).collect()
            }
            Terminal::Named(_) => Vec::new(),
        }
    }

    /// Warns of the `used` tokens that a lexer with no context never finds, and of those after which it finds
    /// none: once for each token that runs on over them.
    fn unfound<'a>(
        &self,
        edges: &[Edges],
        used: Vec<usize>,
        ties: Ties,
        neighbours: &Neighbours<'_>,
        texts: &dyn Fn() -> Option<&'a Texts<'a>>,
        warnings: &mut Vec<Diagnostic>,
    ) {
        let members: Vec<Vec<usize>> = (0..self.tokens.len()).map(|it| self.members(it)).collect();
        let is_found = |token: usize| {
            let mut edges = members[token].iter().map(|&class| &edges[class]);
            edges.any(|it| it.is_free && it.begins_with.contains(&true))
        };
        let may_touch = |left: &[usize], right: &[usize]| {
            let mut pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
            pairs.any(|(&a, &b)| {
                edges[a].ends_before.iter().zip(&edges[b].begins_with).any(|(&a, &b)| a && b)
            })
        };
        let (mut clinging, lost): (Vec<usize>, Vec<usize>) =
            used.into_iter().partition(|&it| is_found(it));
        warnings.extend(lost.into_iter().map(|it| self.never_found(it, ties)));
        // `skip` is the class after the last.
        clinging.retain(|&token| !may_touch(&members[token], &[edges.len() - 1]));
        let mut pairs = neighbours.pairs(&clinging);
        pairs.retain(|&(left, right)| {
            is_found(right) && !may_touch(&members[left], &members[right])
        });

        let text = |token: usize| members[token].iter().find_map(|&class| texts()?.example(class));
        let mut blamed: Vec<(usize, (usize, usize), Vec<u8>)> = Vec::new();
        for (left, right) in pairs {
            let both = [left, right].map(|it| text(it).unwrap_or_default()).concat();
            let class = self.alphabet.cut(&both).next().map(|(_, class)| class);
            let wins = |token: &usize| class.is_some_and(|class| members[*token].contains(&class));
            // Of those that tie, one that also takes a space between the two keeps them from being parted.
            let spaced = [left, right].map(|it| text(it).unwrap_or_default()).join(&b' ');
            let whole = self.alphabet.cut(&spaced).next().filter(|it| it.0.len() == spaced.len());
            let is_greedy =
                |it: &usize| whole.as_ref().is_some_and(|w| members[*it].contains(&w.1));
            let mut winners = [left].into_iter().chain(0..members.len()).filter(wins);
            let culprit = winners.clone().find(is_greedy).or(winners.next()).unwrap_or(left);
            // That a token runs on over others is the worse news.
            match blamed.iter_mut().find(|it| it.0 == culprit) {
                Some(old) if old.1.0 == culprit && left != culprit => {
                    *old = (culprit, (left, right), both);
                }
                Some(_) => {}
                None => blamed.push((culprit, (left, right), both)),
            }
        }
        for (culprit, pair, both) in blamed {
            let [subject, left, right] =
                [culprit, pair.0, pair.1].map(|it| self.tokens[it].subject());
            let own = self.tokens[culprit].item.span;
            warnings.push(if culprit == pair.0 {
                let message = format!(
                    "{right} is never found after {left}: the lexer does not end a token between them"
                );
                let help = "let `#![skip(…)]` match something that can stand between them, or make them one `#[token]`";
                Diagnostic::warning(Lint::Lexing, neighbours.meeting(pair).unwrap_or(own), message).help(help)
            } else {
                let message = format!(
                    "{subject} runs on over other tokens, as in {}, so {right} is never found after {left}",
                    spell::input(&both)
                );
                let verbatim = format!(", and mark {subject} `#[verbatim]` if it is the text of a string or a template");
                let is_rule = matches!(self.tokens[culprit].item.value, Expr::Name(_));
                let help = format!(
                    "add `#![contextual]`, so that the lexer looks for it only where it can come{}",
                    if is_rule { &verbatim } else { "" }
                );
                Diagnostic::warning(Lint::Lexing, own, message).help(help)
            });
        }
    }

    fn never_found(&self, token: usize, ties: Ties) -> Diagnostic {
        let token = &self.tokens[token];
        let message = format!(
            "the token {} is never produced as a word of its own: something else wins wherever it matches",
            token.subject()
        );
        Diagnostic::warning(Lint::Lexing, token.item.span, message).help(match ties {
            Ties::Parser => "use the keyword or the token that wins in its place",
            Ties::Order => "move its rule above the one that wins, since the earlier of two does",
        })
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
