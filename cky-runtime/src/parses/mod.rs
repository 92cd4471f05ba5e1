//! Every parse, best first, by Lawler's partition (1972).
//!
//! A derivation is the best one with some *detours*: at a few nodes, numbered in preorder, it
//! expands in another way than the best. Leaving out its last detour gives a derivation that is no
//! worse. So each derivation is found once, as an extension of that one, and a heap orders them.
//! Cycles need no care: going round one is a detour like any other.

mod forest;

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::fmt;

pub(crate) use forest::Forest;

use crate::scratch::{Buffer, Scratch};
use crate::source::Tape;
use crate::stop::Stop;
use crate::tables::Tables;
use crate::tree::{Builder, Built, Context, Expansion, Part, Words, link, trim};
use crate::{Error, ErrorKind, Limits, Tree};

/// A derivation, as its last detour.
#[derive(Clone, Copy)]
struct Derivation {
    /// The one without that detour; `None` for the best.
    base: Option<usize>,
    /// The node at which it turns off, in preorder.
    node: usize,
    part: Part,
    /// Which of the part's detours it takes.
    rank: usize,
    expansion: Expansion,
    /// Of all its detours together.
    loss: f64,
}

/// The iterator of [`Parser::parses`](crate::Parser::parses). It never ends if the input has
/// infinitely many parses. Neither it nor its trees borrow the parser.
///
/// The work limit holds for each parse, and the memory limit for all together. An error ends the
/// iteration. Parses that differ only inside a group or a repetition print alike.
///
/// ```
/// # use cky::{Grammar, grammar};
/// static CYCLE: Grammar = grammar! { S -> S [0.5] | a [0.5] };
///
/// let trees = CYCLE.parser().parses("a")?.take(3).collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(trees[2].to_string(), "(S (S (S a)))");
/// assert_eq!(trees[2].probability().value(), 0.125);
/// # Ok::<(), cky::Error>(())
/// ```
#[must_use = "iterators are lazy"]
pub struct Parses<'a, I: ?Sized = str> {
    context: Context<'a, I>,
    tables: &'a Tables,
    limits: Limits,
    forest: Forest,
    derivations: Vec<Derivation>,
    /// The derivations not yet given, by the bits of their loss, which order as it does.
    queue: BinaryHeap<Reverse<(u64, usize)>>,
    /// The derivation that was given last, and its nodes after its last detour.
    last: Option<usize>,
    open: Vec<Part>,
    /// In a grammar with order, the first parse until it is given, and then its words until they come up again.
    first: Option<Tree<'a, I>>,
    given: Vec<u64>,
    failed: bool,
}

impl<'a, I: ?Sized> Parses<'a, I> {
    pub(crate) fn new(
        context: Context<'a, I>,
        tables: &'a Tables,
        forest: Forest,
        first: Option<Tree<'a, I>>,
        limits: Limits,
    ) -> Self {
        let part = forest.root;
        let expansion = forest.log().expand(&tables.derivations, part);
        let best = Derivation { base: None, node: 0, part, rank: 0, expansion, loss: 0.0 };
        let (derivations, queue) = (alloc::vec![best], [Reverse((0, 0))].into());
        Self {
            context,
            tables,
            limits,
            forest,
            derivations,
            queue,
            last: None,
            open: Vec::new(),
            given: first.as_ref().map_or(Vec::new(), |tree| tree.words.get().to_vec()),
            first,
            failed: false,
        }
    }

    /// Queues `base` with one more detour, if `part` has one of that rank.
    fn offer(
        &mut self,
        base: usize,
        node: usize,
        part: Part,
        rank: usize,
        scratch: &mut Scratch<'_>,
    ) -> Result<(), ErrorKind> {
        let (detours, work) = self.forest.detours(&self.tables.derivations, part);
        if let Some(detour) = detours.get(rank) {
            let (loss, expansion) = (self.derivations[base].loss + detour.loss, detour.expansion);
            self.forest.allowance.spend(2 * size_of::<(u64, usize)>())?;
            self.queue.push(Reverse((loss.to_bits(), self.derivations.len())));
            let derivation = Derivation { base: Some(base), node, part, rank, expansion, loss };
            self.forest.allowance.push(&mut self.derivations, derivation)?;
        }
        scratch.spend(work)
    }

    /// Queues the derivations that come directly after `last`.
    fn branch(&mut self, last: usize, scratch: &mut Scratch<'_>) -> Result<(), ErrorKind> {
        self.forest.index()?;
        let Derivation { base, node, part, rank, .. } = self.derivations[last];
        if let Some(base) = base {
            self.offer(base, node, part, rank + 1, scratch)?;
        }
        let first = base.map_or(0, |_| node + 1);
        for at in 0..self.open.len() {
            self.offer(last, first + at, self.open[at], 0, scratch)?;
        }
        self.open.clear();
        Ok(())
    }

    fn advance(&mut self) -> Result<Option<Tree<'a, I>>, ErrorKind> {
        let mut buffer = Buffer::Owned(Vec::new());
        let mut scratch = buffer.lend(self.limits.memory(self.forest.allowance.bytes() / 2));
        scratch.earn(self.forest.input_len);
        if let Some(last) = self.last.take() {
            self.branch(last, &mut scratch)?;
        }
        let Some(Reverse((_, next))) = self.queue.pop() else { return Ok(None) };
        self.last = Some(next);

        let chain = core::iter::successors(Some(&self.derivations[next]), |last| {
            Some(&self.derivations[last.base?])
        });
        let mut detours: Vec<&Derivation> =
            chain.filter(|derivation| derivation.base.is_some()).collect();
        let (mut node, mut room) = (0, Ok(()));
        let (grammar, Context { kinds, alphabet, text, .. }) =
            (&*self.tables.derivations, self.context);
        let tape = self.forest.tape.clone();
        let builder = Builder { grammar, kinds, alphabet, text, tape: Tape(&tape), logged: 0 };
        let Built { len, probability, .. } =
            builder.build(self.forest.root, &mut scratch, |_, part| {
                if detours.is_empty() && room.is_ok() {
                    room = self.forest.allowance.push(&mut self.open, part);
                }
                node += 1;
                let detour = detours.pop_if(|detour| detour.node + 1 == node);
                let best = || self.forest.log().expand(grammar, part);
                (detour.map_or_else(best, |detour| detour.expansion), false)
            })?;
        room?;
        trim(&mut scratch.words()[..len], Tape(&tape), alphabet);
        link(&mut scratch.words()[..len], kinds);
        let words = Words::Owned(buffer.words()[..len].to_vec());
        Ok(Some(Tree { context: self.context, words, tape: Words::Owned(tape), probability }))
    }
}

impl<'a, I: ?Sized> Iterator for Parses<'a, I> {
    type Item = Result<Tree<'a, I>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.failed {
            return None;
        } else if let Some(first) = self.first.take() {
            return Some(Ok(first));
        }
        let mut next = self.advance();
        if matches!(&next, Ok(Some(tree)) if tree.words.get() == self.given) {
            self.given.clear();
            next = self.advance();
        }
        self.failed = next.is_err();
        next.map_err(|kind| {
            Stop { kind, offset: Tape(&self.forest.tape).offset(self.forest.input_len) }
                .unexplained(&self.tables.alphabet)
        })
        .transpose()
    }
}

impl<I: ?Sized> core::iter::FusedIterator for Parses<'_, I> {}

impl<I: ?Sized> fmt::Debug for Parses<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parses").finish_non_exhaustive()
    }
}
