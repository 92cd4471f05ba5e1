//! Which of two readings the chart would prefer, once they have come to the same stack.
//!
//! Their logs are replayed from where they part, into two small forests. Where those do not tell, because they differ
//! in what came before or because that depends on what is to come, there is no verdict. So none is ever wrong.
//!
//! ```text
//! node   its right side, its last child | the node before it, the symbol that it starts at
//! ```

use core::cmp::Ordering;

use super::heap::{Heap, Log};
use crate::scratch::Full;
use crate::tables::{Fold, Forks, Nature, Profile};
use crate::word::{pack, unpack};

/// What is to be preferred.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Preference {
    /// Nothing: two readings are an error, which the chart must explain.
    None,
    /// What comes first in the choices that are ordered.
    Ordered,
    /// What comes first in any choice.
    First,
    /// The fewest nodes, with ties broken as the chart does.
    Smallest,
}

/// Nodes from this number up were on the stack before the logs part, the top one first. Symbols of the input count
/// up from it, and those nodes start below it, though they may be empty.
const OLD: usize = 1 << 31;

/// The words of the two forests past which readings with no verdict are left to the chart.
const PATIENCE: usize = 1 << 13;

/// Marks a task that holds a verdict for when those above it have found none.
const VERDICT: usize = u32::MAX as usize;

#[derive(Clone, Copy)]
struct Node<'a> {
    /// `None` for a symbol of input, and for an old node.
    profile: Option<&'a Profile>,
    side: usize,
    last: usize,
    before: usize,
    start: usize,
}

struct Forest<'a, 'h> {
    profiles: &'a [Profile],
    heap: &'a mut Heap<'h>,
}

/// `Less` if the first of the `logs` is preferred.
#[inline]
pub(super) fn compare(
    forks: &Forks,
    heap: &mut Heap<'_>,
    logs: [Log; 2],
    preference: Preference,
    work: &mut usize,
) -> Result<Option<Ordering>, Full> {
    if preference == Preference::None {
        return Ok(None);
    }
    let (len, common) = (heap.len, heap.common(logs[0], logs[1]));
    let mut forest = Forest { profiles: &forks.profiles, heap };
    let (a, cost_a, end) = forest.replay(forks, logs[0], common)?;
    let (b, cost_b, _) = forest.replay(forks, logs[1], common)?;
    let verdict = match preference {
        Preference::Smallest if cost_a != cost_b => Some(cost_a.cmp(&cost_b)),
        Preference::Smallest => forest.by_chart(a, b, end)?,
        _ => forest.by_order(a, b, preference == Preference::First)?,
    };
    // Readings that stay undecided are compared again at each symbol, at a cost that grows.
    let is_hopeless = verdict.is_none() && heap.len - len > PATIENCE;
    *work = if is_hopeless { usize::MAX / 2 } else { *work + (heap.len - len) / 16 };
    heap.release(len);
    Ok(verdict)
}

impl<'a> Forest<'a, '_> {
    #[inline]
    fn node(&self, at: usize) -> Node<'a> {
        if at >= OLD {
            return Node {
                profile: None,
                side: at,
                last: 0,
                before: at + 1,
                start: OLD - 1 - (at - OLD),
            };
        }
        let ((side, last), (before, start)) =
            (unpack(self.heap.words[at]), unpack(self.heap.words[at + 1]));
        Node { profile: self.profiles.get(side), side, last, before, start }
    }

    /// Makes the nodes of what `log` has after `common`. Returns the top one, their cost, and where they end.
    fn replay(
        &mut self,
        forks: &Forks,
        log: Log,
        common: Log,
    ) -> Result<(usize, u64, usize), Full> {
        let first = self.heap.len;
        self.heap.unwind(log, common, |heap, cell, _| heap.add([cell as u64]).map(drop))?;
        let (mut top, mut cost, mut end) = (OLD, 0, OLD);
        for at in (first..self.heap.len).rev() {
            for Fold { side, below } in forks.folds(self.heap.words[at] as usize) {
                let Some(profile) = self.profiles.get(side as usize) else {
                    (top, end) =
                        (self.heap.add([pack(side as usize, 0), pack(top, end)])?, end + 1);
                    continue;
                };
                // The nodes above it get another before them. They are copied, since they may be old ones.
                let (mut above, mut last, mut start) = (None, top, end);
                for _ in 0..below {
                    let node = self.node(last);
                    let copy = self
                        .heap
                        .add([pack(node.side, node.last), pack(node.before, node.start)])?;
                    match above {
                        Some(above) => self.link(above, copy),
                        None => top = copy,
                    }
                    (above, last, start) = (Some(copy), node.before, node.start);
                }
                let mut before = last;
                for _ in 0..profile.len {
                    Node { before, start, .. } = self.node(before);
                }
                let node = self.heap.add([pack(side as usize, last), pack(before, start)])?;
                match above {
                    Some(above) => self.link(above, node),
                    None => top = node,
                }
                cost += u64::from(profile.cost);
            }
        }
        Ok((top, cost, end))
    }

    fn link(&mut self, node: usize, before: usize) {
        self.heap.words[node + 1] = pack(before, unpack(self.heap.words[node + 1]).1);
    }

    /// Makes a task of each of the `count` pairs of nodes that end with `a` and `b`, the first on top.
    #[inline]
    fn pair(&mut self, mut a: usize, mut b: usize, count: usize) -> Result<(usize, usize), Full> {
        for _ in 0..count {
            self.heap.add([pack(a, b)])?;
            (a, b) = (self.node(a).before, self.node(b).before);
        }
        Ok((a, b))
    }

    /// How many nodes lie on both stacks, from the tops `a` and `b` down to those that are the same.
    fn height(&self, mut a: usize, mut b: usize) -> usize {
        let mut height = 0;
        while a < OLD || b < OLD {
            (a, b, height) = (self.node(a).before, self.node(b).before, height + 1);
        }
        height
    }

    /// The node that stands for a rule as written.
    #[inline]
    fn written(&self, at: usize) -> Node<'a> {
        let mut node = self.node(at);
        while node.profile.is_some_and(|profile| profile.nature == Nature::Union) {
            node = self.node(node.last);
        }
        node
    }

    /// The repetition that `node` is one more time of.
    fn shorter(&self, node: Node<'a>) -> Option<Node<'a>> {
        let len = node.profile.filter(|profile| profile.again)?.len;
        Some(self.written((1..len).fold(node.last, |at, _| self.node(at).before)))
    }

    /// Finds the first choice in which the stacks with the tops `a` and `b` differ, and gives no verdict unless it
    /// is ordered or `any` will do.
    fn by_order(&mut self, a: usize, b: usize, any: bool) -> Result<Option<Ordering>, Full> {
        let floor = self.heap.len;
        self.pair(a, b, self.height(a, b))?;
        // The tasks below this are on the stack itself, where a repetition may still go on.
        let mut open = self.heap.len;
        while self.heap.len > floor {
            self.heap.release(self.heap.len - 1);
            let (task, is_open) = (unpack(self.heap.words[self.heap.len]), self.heap.len < open);
            open = open.min(self.heap.len);
            if task.0 == VERDICT {
                return Ok([None, Some(Ordering::Less), Some(Ordering::Greater)][task.1]);
            }
            let (mut a, mut b) = (self.written(task.0), self.written(task.1));
            if let Some(profile) =
                a.profile.or(b.profile).filter(|profile| profile.nature == Nature::Repetition)
            {
                let times = |node: Node<'a>| {
                    core::iter::successors(self.shorter(node), |&it| self.shorter(it)).count()
                };
                let (times_a, times_b) = (times(a), times(b));
                for _ in 0..times_a.abs_diff(times_b) {
                    let longer = if times_a > times_b { &mut a } else { &mut b };
                    *longer = self.shorter(*longer).unwrap_or(*longer);
                }
                if times_a != times_b {
                    let is_settled = !is_open && (any || profile.ordered);
                    self.heap.add([pack(
                        VERDICT,
                        usize::from(is_settled) << usize::from(times_a < times_b),
                    )])?;
                }
                while let (Some(profile), Some(next_a), Some(next_b)) =
                    (a.profile, self.shorter(a), self.shorter(b))
                {
                    self.pair(a.last, b.last, profile.len as usize - 1)?;
                    (a, b) = (next_a, next_b);
                }
            }
            match (a.profile, b.profile) {
                (Some(one), Some(other))
                    if one.alternative != other.alternative && one.nature == Nature::Choice =>
                {
                    return Ok(
                        (any || one.ordered).then(|| one.alternative.cmp(&other.alternative))
                    );
                }
                (Some(one), Some(other)) if one.len == other.len => {
                    _ = self.pair(a.last, b.last, one.len as usize)?;
                }
                (None, None) if a.side == b.side => {}
                _ => return Ok(None),
            }
        }
        Ok(Some(Ordering::Equal).filter(|_| any))
    }

    /// Breaks a tie between the stacks with the tops `a` and `b` as the chart does. That tries the ways to derive a
    /// span by their last part, the shortest first, and then those that have only one part.
    fn by_chart(&mut self, a: usize, b: usize, end: usize) -> Result<Option<Ordering>, Full> {
        let floor = self.heap.len;
        let mut next = (a, b, self.height(a, b), end, false);
        loop {
            let (mut a, mut b, count, mut end, is_solid_side) = next;
            let (mut verdict, mut are_solid, mut ends) = (Ordering::Equal, true, (end, end));
            for _ in 0..count {
                let (one, other) = (self.node(a), self.node(b));
                are_solid &= one.start.max(OLD) < ends.0 && other.start.max(OLD) < ends.1;
                match other.start.cmp(&one.start) {
                    Ordering::Equal => {}
                    order if is_solid_side && one.start.max(other.start) > OLD => {
                        return Ok(Some(order));
                    }
                    order if verdict == order.reverse() || one.start.max(other.start) <= OLD => {
                        return Ok(None);
                    }
                    order => verdict = order,
                }
                self.heap.add([pack(a, b), end as u64])?;
                (a, b, end, ends) = (one.before, other.before, one.start, (one.start, other.start));
            }
            if verdict != Ordering::Equal {
                return Ok(are_solid.then_some(verdict));
            }
            next = loop {
                if self.heap.len == floor {
                    return Ok(None);
                }
                self.heap.release(self.heap.len - 2);
                let ((a, b), end) = (
                    unpack(self.heap.words[self.heap.len]),
                    self.heap.words[self.heap.len + 1] as usize,
                );
                let (a, b) = (self.node(a), self.node(b));
                match (a.profile, b.profile) {
                    (Some(profile), _) if a.side == b.side => {
                        break (a.last, b.last, profile.len as usize, end, profile.solid);
                    }
                    (None, None) if a.side == b.side => {}
                    (Some(_), Some(_)) => {
                        return Ok(self
                            .turn(a, end)
                            .zip(self.turn(b, end))
                            .and_then(|(a, b)| (a != b).then(|| a.cmp(&b))));
                    }
                    _ => return Ok(None),
                }
            };
        }
    }

    /// When the chart comes to the right side of `node`, which ends at `end`, if that is sure.
    fn turn(&self, node: Node<'a>, end: usize) -> Option<(bool, usize)> {
        let (profile, first) = (node.profile?, node.start.max(OLD));
        match profile.len {
            0 => None,
            1 => (first < end).then_some((true, profile.turn as usize)),
            _ => {
                let split = self.node(node.last).start;
                (first < split && split < end).then(|| (false, end - split))
            }
        }
    }
}
