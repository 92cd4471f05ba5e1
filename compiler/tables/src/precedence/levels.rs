//! The levels of each marked head, numbered from the loosest.

use std::collections::{BTreeMap, HashMap};

use super::edges::{Edges, Side};
use super::marked::Marked;
use crate::normal::Symbol;
use cky_grammar::model::{Associativity, Model};

/// The loosest level that may be open on each edge of a node, by [`Side`].
pub(super) type Bounds = [u32; 2];

pub(super) struct Levels {
    /// By sequence, the number of its level.
    numbers: Vec<Option<u32>>,
    tables: HashMap<Symbol, Table>,
}

#[derive(Default)]
struct Table {
    levels: Vec<Level>,
    /// By side, whether an alternative with no level can be open there.
    unmarked: [bool; 2],
}

struct Level {
    associativity: Associativity,
    /// By side, whether an operator can be open there.
    open: [bool; 2],
    /// By side, whether one can be open there alone: a postfix or a prefix operator.
    only: [bool; 2],
}

impl Levels {
    /// Also notes the rules whose level `decides` something.
    pub(super) fn new(
        model: &Model,
        marked: &Marked,
        edges: &Edges<'_>,
        decides: &mut [bool],
    ) -> Self {
        let all = &edges.plain.sequences;
        let mut this = Self { numbers: vec![None; all.len()], tables: HashMap::new() };
        for head in Symbol::all(marked.heads.len()).filter(|&head| marked.heads[head]) {
            let (mut table, mut ranks) = (Table::default(), BTreeMap::new());
            for &index in &edges.sequences[head] {
                let open = Side::BOTH.map(|side| edges.can_be_open(side, &all[index]));
                let rule = marked.rules[index];
                if let Some((rule, level)) = rule.zip(rule.and_then(|r| model.rules[r].marks.level))
                {
                    let new = (level.value.associativity, Vec::new());
                    ranks.entry(level.value.rank).or_insert(new).1.push((index, rule, open));
                } else {
                    table.unmarked = [0, 1].map(|side| table.unmarked[side] || open[side]);
                }
            }
            for (associativity, members) in ranks.values() {
                let (associativity, no) = (*associativity, [false; 2]);
                let mut level = Level { associativity, open: no, only: no };
                for &(index, _, open) in members {
                    this.numbers[index] = Some(table.levels.len() as u32);
                    for side in Side::BOTH.into_iter().filter(|&side| open[side as usize]) {
                        level.open[side as usize] = true;
                        level.only[side as usize] |= !edges.is_open(side.other(), &all[index]);
                    }
                }
                table.levels.push(level);
            }
            let [left, right] =
                [0, 1].map(|side| table.levels.iter().any(|level| level.open[side]));
            for &(_, rule, open) in ranks.values().flat_map(|(_, members)| members) {
                decides[rule] |= (open[0] && right) || (open[1] && left);
            }
            this.tables.insert(head, table);
        }
        this
    }

    /// The number of the level of a sequence.
    pub(super) fn of(&self, sequence: usize) -> Option<u32> {
        self.numbers[sequence]
    }

    /// The loosest level that may be open towards an operator of `level`, in its operand at `side`.
    pub(super) fn inner(&self, head: Symbol, level: u32, side: Side) -> u32 {
        match (self.tables[&head].levels[level as usize].associativity, side) {
            (Associativity::Left, Side::Left) | (Associativity::Right, Side::Right) => level,
            _ => level + 1,
        }
    }

    /// One pair for all the `bounds` that plainly allow the same trees, and zeros if they allow all.
    ///
    /// An infix operator is on both edges of its own node, so the lower bound matters only where
    /// an operator between the two is open on its side alone. That keeps the copies few.
    pub(super) fn canonical(&self, head: Symbol, mut bounds: Bounds) -> Bounds {
        let Table { levels, unmarked } = &self.tables[&head];
        let bars =
            |side: usize| levels[..bounds[side] as usize].iter().any(|level| level.open[side]);
        if !bars(0) && !bars(1) {
            return [0, 0];
        }
        let is_moot = |side: usize, bounds: Bounds| {
            levels.get(bounds[side] as usize).is_some_and(|level| {
                let barred =
                    bounds[side] < bounds[1 - side] && !unmarked[side] && !level.only[side];
                barred || !level.open[side]
            })
        };
        while let Some(side) = (0..2).find(|&side| is_moot(side, bounds)) {
            bounds[side] += 1;
        }
        bounds
    }
}
