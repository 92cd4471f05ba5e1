//! Settles the ties between what the lexer matches.

use std::collections::HashMap;

use cky_runtime::tables::{Choice, Command, Ending, Outcome, Spelling};

use super::inventory::{Inventory, only_name};
use crate::regular::Matches;
use cky_grammar::model::{self, Expr, Model, Ties};

/// It numbers the ties that go to the parser. Its *owners* are the tokens, and then the alternatives of `skip`.
pub(super) struct Referee<'a> {
    inventory: &'a Inventory,
    /// By owner. Of those that match, the ones of the lowest rank win.
    pub(super) ranks: Vec<usize>,
    /// By owner, whether it does not match directly before a letter, a digit or `_`.
    pub(super) keywords: Vec<bool>,
    /// By owner, whether it matches more than one text.
    pub(super) various: Vec<bool>,
    /// By owner, the index of its list among the `commands`.
    pub(super) does: Vec<u16>,
    pub(super) commands: Vec<Vec<Command>>,
    pub(super) ties: Vec<Vec<u32>>,
    numbers: HashMap<Vec<u32>, usize>,
}

impl<'a> Referee<'a> {
    pub(super) fn new(model: &Model, inventory: &'a Inventory) -> Self {
        let places = model.rules.iter().enumerate().rev().map(|(at, it)| (&*it.name.value, at));
        let places: HashMap<&str, usize> = places.collect();
        let count = inventory.tokens.len();
        let order = |name: Option<&str>| name.and_then(|name| Some(count + places.get(name)?));
        let tokens = inventory.tokens.iter().enumerate().map(|(index, token)| {
            let name = if let Expr::Name(name) = &token.item.value { Some(&**name) } else { None };
            let various = token.spelling == Spelling::Various;
            match model.ties {
                Ties::Parser => (usize::from(!token.is_keyword()), (token.is_keyword(), various)),
                Ties::Order => (order(name).unwrap_or(index), (false, various)),
            }
        });
        let skipped = model.skip.iter().map(|skipped| {
            let rank = order(only_name(skipped)).filter(|_| model.ties == Ties::Order);
            (rank.unwrap_or(usize::MAX), (false, true))
        });
        let (ranks, (keywords, various)) = tokens.chain(skipped).unzip();
        let (ties, numbers) = (Vec::new(), HashMap::new());
        let mut commands = vec![Vec::new()];
        let does = inventory.rules(model).into_iter().map(|rule| {
            let own: Vec<Command> =
                rule.iter().flat_map(|it| &it.marks.commands).map(lower).collect();
            let known = commands.iter().position(|known| *known == own).unwrap_or(commands.len());
            commands.extend((known == commands.len()).then_some(own));
            known as u16
        });
        Self { inventory, ranks, keywords, various, does: does.collect(), commands, ties, numbers }
    }

    pub(super) fn ending(&mut self, Matches { whole, begun, unopened }: &Matches) -> Ending {
        let others = whole.iter().copied().filter(|&root| !self.keywords[root as usize]);
        let others: Vec<u32> = others.collect();
        let is_open = |root: &u32| self.various[*root as usize] && !unopened.contains(root);
        let within = self.skipped(whole).or(begun.iter().copied().find(is_open));
        Ending {
            within: within.map_or(Ending::NOWHERE, |root| root as u16),
            before_word: self.outcome(&others),
            before_other: self.outcome(whole),
        }
    }

    /// The alternative of `skip` that wins among the `owners`.
    pub(super) fn skipped(&self, owners: &[u32]) -> Option<u32> {
        let skipped =
            owners.iter().copied().filter(|&it| it as usize >= self.inventory.tokens.len());
        skipped.min_by_key(|&owner| self.ranks[owner as usize])
    }

    pub(super) fn outcome(&mut self, roots: &[u32]) -> Outcome {
        let rank = |root: &u32| self.ranks[*root as usize];
        let lowest = roots.iter().map(rank).min();
        let winners: Vec<u32> =
            roots.iter().copied().filter(|it| Some(rank(it)) == lowest).collect();
        match winners[..] {
            [] => Outcome::NONE,
            [first, ..] if first as usize >= self.inventory.tokens.len() => Outcome::SKIP,
            [only] => Outcome(only as u16),
            _ => {
                let tie = *self.numbers.entry(winners).or_insert_with_key(|winners| {
                    self.ties.push(winners.clone());
                    self.ties.len() - 1
                });
                Outcome((self.inventory.tokens.len() + tie) as u16)
            }
        }
    }

    /// The one way to read a text that the `owners` match, for a lexer that does not ask the parser.
    pub(super) fn winner(&mut self, owners: &[u32]) -> Option<Choice> {
        let first = owners.iter().min_by_key(|&&owner| self.ranks[owner as usize])?;
        let does = self.does[*first as usize];
        Some(Choice { does, ..Choice::new(Outcome::SKIP, self.outcome(owners)) })
    }

    /// The ways to read a text that the `owners` match, for a lexer that asks the parser. Those of each rank are
    /// one, but a keyword among them is taken in the place of any that is not verbatim.
    pub(super) fn choices(&mut self, owners: &[u32]) -> Vec<Choice> {
        let (tokens, mut owners) = (&self.inventory.tokens, owners.to_vec());
        owners.sort_by_key(|&owner| self.ranks[owner as usize]);
        let first = owners.first().and_then(|&owner| tokens.get(owner as usize));
        let keyword =
            first.is_some_and(|token| token.is_reserved).then(|| self.winner(&owners)).flatten();
        let (mut choices, mut rest) = (Vec::new(), &owners[..]);
        while let Some(&first) = rest.first() {
            let is_peer = |owner: &u32| self.ranks[*owner as usize] == self.ranks[first as usize];
            let peers;
            (peers, rest) = rest.split_at(rest.partition_point(is_peer));
            let Some(own) = self.winner(peers) else { break };
            for &owner in peers.iter().filter(|_| keyword.is_some()) {
                let is_verbatim = tokens.get(owner as usize).is_some_and(|token| token.is_verbatim);
                choices
                    .extend(is_verbatim.then_some(Choice { needs: Outcome(owner as u16), ..own }));
            }
            choices.push(Choice { needs: own.gives, ..keyword.unwrap_or(own) });
        }
        choices
    }

    /// By token, the classes that it is in.
    pub(super) fn classes(&self) -> Vec<Vec<u32>> {
        let count = self.inventory.tokens.len() as u32;
        let mut classes: Vec<Vec<u32>> = (0..count).map(|token| vec![token]).collect();
        for (tie, class) in self.ties.iter().zip(count..) {
            for &token in tie {
                classes[token as usize].push(class);
            }
        }
        classes
    }
}

fn lower(command: &model::Command) -> Command {
    match *command {
        model::Command::Set(mode) => Command::Set(mode as u16),
        model::Command::Push(mode) => Command::Push(mode as u16),
        model::Command::Pop => Command::Pop,
        model::Command::More => Command::More,
    }
}
