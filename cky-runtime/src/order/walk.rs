//! Makes each choice of a parse in turn, from the top down and from left to right.
//!
//! A node is opened with the set of *goals* that would let its parent go on: it may end here, or there. From those
//! it marks, from the right, every *stage* that leads to one. Then it walks from the left, and opens each child with
//! the goals that lead to a stage. So the first choice that is possible is never regretted.
//!
//! Precedence and look-ahead make copies of a rule, which between them have its parses. Those are one *family* and
//! of one profile, so a goal or a stage names its copy, and the walk follows them all at once.

use core::ops::Range;

use super::frame::{Entry, Frame, Stage, Visit};
use super::items::{Goal, Items, Way};
use crate::tables::{Body, Label, Nature};
use crate::tree::Record;
use crate::word::unpack;

/// The work of looking at one production of a stage.
const LOOK_WORK: usize = 12;

/// Why a walk did not end.
#[derive(Clone, Copy)]
pub(super) enum Halt {
    NoRoom,
    NoWork,
}

/// Which parse to make, and what to write of it.
#[derive(Clone, Copy, Default)]
pub(super) struct Reading {
    /// The tie at which to take the second way.
    pub(super) dissent: Option<u32>,
    /// Whether to write a record for each rule, group and repetition, in place of the tree.
    pub(super) outline: bool,
}

/// What a walk has found.
#[derive(Clone, Copy, Default)]
pub(super) struct Walked {
    /// They lie at the end of the words, last first.
    pub(super) records: usize,
    /// A *tie* is a choice that no order settles. They are numbered as met, and this is the first whose node ends.
    pub(super) tie: Option<u32>,
    pub(super) work: usize,
    /// The most words that it has needed.
    pub(super) peak: usize,
}

pub(super) struct Walker<'a> {
    items: Items<'a>,
    /// By position, where the last stage that ends there was put, if that is in the frame at hand.
    latest: &'a mut [u64],
    /// The stack grows from the front, and the records from the end.
    words: &'a mut [u64],
    len: usize,
    reading: Reading,
    allowed: usize,
    ties: u32,
    /// The innermost frame, and where it lies.
    frame: Frame,
    at: usize,
    /// A symbol that is known to have a stage for each of its items that ends before a position.
    saturated: Option<(u32, usize)>,
    pub(super) walked: Walked,
}

impl<'a> Walker<'a> {
    /// `latest` has a word for each position. It may do the work that is `allowed`.
    pub(super) fn new(
        items: Items<'a>,
        latest: &'a mut [u64],
        words: &'a mut [u64],
        reading: Reading,
        allowed: usize,
    ) -> Self {
        let (frame, walked) = (Frame::read([0; 4]), Walked::default());
        Self {
            items,
            latest,
            words,
            len: 0,
            reading,
            allowed,
            ties: 0,
            frame,
            at: 0,
            saturated: None,
            walked,
        }
    }

    pub(super) fn run(&mut self) -> Result<(), Halt> {
        let (symbol, end) = (self.items.grammar.start, self.latest.len() - 1);
        self.push(self.frame.entry())?;
        self.add(Stage::new(Goal { symbol, start: 0, end, above: 0 }, false), 1)?;
        self.open(0, 0)?;
        // The frame of the child that has just ended, and where it lies.
        let mut child = None;
        loop {
            let top = child.map_or(self.len, |(_, at)| at);
            let opens = match child.take() {
                None => self.begin()?,
                Some((ended, at)) => self.advance(ended, at).map(|()| false)?,
            };
            if opens || self.proceed(top)? {
                self.open(top, self.frame.position)?;
                continue;
            }
            self.close()?;
            if self.at == 0 {
                return Ok(());
            }
            child = Some((self.frame, self.at));
            self.at = self.frame.parent;
            self.frame = Frame::read(self.entries()[self.at]);
        }
    }

    fn entries(&self) -> &[Entry] {
        &self.words.as_chunks().0[..self.len]
    }

    fn stage(&self, at: usize) -> Stage {
        Stage::read(self.entries()[at])
    }

    fn set(&mut self, at: usize, entry: Entry) {
        self.words.as_chunks_mut().0[at] = entry;
    }

    fn label(&self, symbol: u32) -> &'a Label {
        &self.items.grammar.labels[symbol as usize]
    }

    fn spend(&mut self, work: usize) -> Result<(), Halt> {
        self.walked.work += work;
        if self.walked.work > self.allowed { Err(Halt::NoWork) } else { Ok(()) }
    }

    fn make_room(&mut self, words: usize) -> Result<(), Halt> {
        let wanted = size_of::<Entry>() / 8 * self.len + Record::LEN * self.walked.records + words;
        self.walked.peak = self.walked.peak.max(wanted);
        if wanted > self.words.len() { Err(Halt::NoRoom) } else { Ok(()) }
    }

    fn push(&mut self, entry: Entry) -> Result<(), Halt> {
        self.make_room(entry.len())?;
        self.set(self.len, entry);
        self.len += 1;
        Ok(())
    }

    /// Where `stage` lies among those from `first` on, which are not yet sorted, or else what it would link to.
    #[inline]
    fn find(&self, stage: Stage, first: usize) -> Result<usize, usize> {
        let latest = self.latest[stage.end] as usize;
        let is_own = (first..self.len).contains(&latest) && self.stage(latest).end == stage.end;
        let latest = if is_own { latest } else { 0 };
        let mut at = latest;
        while at != 0 {
            if self.entries()[at][..2] == stage.entry()[..2] {
                return Ok(at);
            }
            at = self.stage(at).link;
        }
        Err(latest)
    }

    /// Adds `stage` to those from `first` on, unless it is among them.
    fn add(&mut self, stage: Stage, first: usize) -> Result<(), Halt> {
        let Err(link) = self.find(stage, first) else { return Ok(()) };
        self.latest[stage.end] = self.len as u64;
        self.push(Stage { link, ..stage }.entry())
    }

    /// Adds a goal for the frame that is about to be opened at `at`.
    fn offer(&mut self, goal: Goal, at: usize) -> Result<(), Halt> {
        if self.len == at {
            self.push(self.frame.entry())?;
        }
        self.add(Stage::new(goal, false), at + 1)
    }

    /// Opens the frame at `at`, whose goals lie after it: chooses its alternative, and marks its stages.
    fn open(&mut self, at: usize, start: usize) -> Result<(), Halt> {
        self.set(self.at, self.frame.entry());
        for goal in at + 1..self.len {
            self.set(goal, Stage { is_goal: true, ..self.stage(goal) }.entry());
        }
        let (parent, records, none) = (self.at, self.walked.records, Frame::NONE);
        self.frame = Frame {
            parent,
            start,
            position: start,
            records,
            alternative: none,
            tie: none,
            ..self.frame
        };
        (self.at, self.saturated) = (at, None);
        self.mark(true)?;
        self.choose()?;
        self.mark(false)?;
        self.words.as_chunks_mut::<4>().0[at + 1..self.len].sort_unstable();
        Ok(())
    }

    /// Picks the first alternative that leads to a goal.
    fn choose(&mut self) -> Result<(), Halt> {
        let (productions, mut least) = (&self.items.grammar.productions, [Frame::NONE; 2]);
        for at in self.at + 1..self.len {
            let goal = self.stage(at).goal(self.frame.start);
            let label = self.label(goal.symbol);
            if label.nature != Nature::Union {
                (self.frame.family, self.frame.ordered) = (label.family, label.ordered);
            }
            for production in
                productions.range(goal.symbol as usize).filter(|_| label.nature == Nature::Choice)
            {
                let alternative = productions.items[production].alternative;
                self.spend(LOOK_WORK)?;
                if alternative < least[1]
                    && alternative != least[0]
                    && self.items.applies(goal, production)
                {
                    least = [least[0].min(alternative), least[0].max(alternative)];
                }
            }
        }
        self.frame.alternative = least[0];
        if least[1] != Frame::NONE && !self.frame.ordered {
            self.frame.tie = self.ties;
            self.frame.alternative = least[usize::from(self.dissents())];
        }
        Ok(())
    }

    /// Counts a tie, and says whether to take its second way.
    fn dissents(&mut self) -> bool {
        self.ties += 1;
        self.reading.dissent == Some(self.ties - 1)
    }

    /// The productions of `stage` that the frame's alternative allows, with their bodies.
    fn productions(&self, stage: Stage) -> impl Iterator<Item = (usize, Body)> + use<'a> {
        let (all, alternative) = (&self.items.grammar.productions, self.frame.alternative);
        let is_choice = self.label(stage.symbol).nature == Nature::Choice;
        let allowed = move |&it: &usize| {
            !stage.is_child && (!is_choice || all.items[it].alternative == alternative)
        };
        all.range(stage.symbol as usize).filter(allowed).map(|it| (it, all.items[it].body))
    }

    /// The stage for the `left` part of a production of `head`.
    #[inline]
    fn before(&self, head: u32, left: Goal) -> Stage {
        let Label { nature, family, .. } = *self.label(left.symbol);
        let repeats = self.frame.alternative == Frame::NONE && family == self.frame.family;
        Stage::new(
            left,
            !(repeats || nature == Nature::Prefix || self.label(head).nature == Nature::Union),
        )
    }

    /// Adds all stages that lead to those which are there, or just those that `unions` stand for.
    fn mark(&mut self, unions: bool) -> Result<(), Halt> {
        let mut at = self.at + 1;
        while at < self.len {
            let stage = self.stage(at);
            if !unions || self.label(stage.symbol).nature == Nature::Union {
                for (production, body) in self.productions(stage) {
                    self.mark_before(stage.goal(self.frame.start), production, body)?;
                }
            }
            at += 1;
        }
        Ok(())
    }

    fn mark_before(&mut self, goal: Goal, production: usize, body: Body) -> Result<(), Halt> {
        let (Body::Unit(first) | Body::Pair(first, _)) = body else { return Ok(()) };
        // On a dense chart, all but the first goal find that their stages are there.
        let known = self.saturated.filter(|&(symbol, end)| symbol == first && goal.end <= end);
        let inner = if known.is_some() { &[] } else { self.items.inner_splits(goal, body) };
        let mut found = 0;
        for split in goal.splits(inner) {
            let way = self.items.way(goal, body, split);
            let Some(stage) = way[0].map(|left| self.before(goal.symbol, left)) else { continue };
            if let Ok(at) = self.find(stage, self.at + 1) {
                let old = self.stage(at);
                self.set(at, Stage { reach: old.reach.max(goal.end), ..old }.entry());
            } else if self.spend(LOOK_WORK).map(|()| self.items.holds(goal, production, way))? {
                self.add(Stage { reach: goal.end, ..stage }, self.at + 1)?;
            } else {
                continue;
            }
            found += usize::from(goal.start < split && split < goal.end);
        }
        if found > 1 && found == self.items.starting(first, goal.start, goal.end).len() {
            self.saturated = Some((first, goal.end));
        }
        self.spend(LOOK_WORK + 2 * found)
    }

    /// Where the stages of the frame that end at `positions` lie, if all lie before `top`.
    fn ending(&self, positions: Range<usize>, top: usize) -> Range<usize> {
        let stages = &self.entries()[self.at + 1..top];
        let below =
            |position: usize| self.at + 1 + stages.partition_point(|it| unpack(it[0]).1 < position);
        below(positions.start)..below(positions.end)
    }

    /// Whether the walk stands at `stage`, which would lie among the sorted `stages`.
    fn stands_at(&self, stage: Stage, stages: Range<usize>) -> bool {
        let stages = &self.entries()[stages];
        let at = stages.binary_search_by(|it| it[..2].cmp(&stage.entry()[..2]));
        at.is_ok_and(|at| Stage::read(stages[at]).visit == Visit::Now)
    }

    /// Offers the goals of the first child and returns `true`, or takes a first step that needs none.
    fn begin(&mut self) -> Result<bool, Halt> {
        let (start, top) = (self.frame.start, self.len);
        for at in (self.at + 1..top).rev() {
            let stage = self.stage(at);
            if stage.is_child {
                self.offer(stage.goal(start), top)?;
            }
        }
        if self.len > top {
            return Ok(true);
        }
        let mut made = None;
        for at in self.ending(start..start + 2, top) {
            let stage = self.stage(at);
            let is_first = |&(production, body): &(usize, Body)| {
                matches!(body, Body::Empty | Body::Terminal)
                    && self.items.holds(stage.goal(start), production, [None; 2])
            };
            if let Some((production, _)) = self.productions(stage).find(is_first) {
                self.set(at, Stage { visit: Visit::Now, ..stage }.entry());
                (self.frame.position, made) = (stage.end, Some(production));
            }
        }
        self.settle(made, top).map(|()| false)
    }

    /// The productions that lead to the stage at `at` from where the walk stands, which is among those `here`.
    fn moves(&self, at: usize, here: Range<usize>) -> impl Iterator<Item = (usize, Way)> {
        let stage = self.stage(at);
        let goal = stage.goal(self.frame.start);
        self.productions(stage).filter_map(move |(production, body)| {
            let way = self.items.way(goal, body, self.frame.position);
            let stands = self.stands_at(self.before(goal.symbol, way[0]?), here.clone());
            stands.then_some((production, way))
        })
    }

    /// The stages at the walk's position, and those that they can lead to.
    fn near(&self, top: usize) -> (Range<usize>, Range<usize>) {
        let position = self.frame.position;
        let here = self.ending(position..position + 1, top);
        let now = here.clone().map(|at| self.stage(at)).filter(|stage| stage.visit == Visit::Now);
        let reach = now.map(|stage| stage.reach).max().unwrap_or(0);
        (here, self.ending(position..reach + 1, top))
    }

    /// Offers the goals of the next child and returns `true`, unless the node ends here.
    fn proceed(&mut self, top: usize) -> Result<bool, Halt> {
        let (here, ahead) = self.near(top);
        self.spend(LOOK_WORK * ahead.len())?;
        for at in ahead.rev() {
            let goal = self.stage(at).goal(self.frame.start);
            let mut index = 0;
            loop {
                let next = self.moves(at, here.clone()).nth(index);
                let Some((production, way)) = next else { break };
                if let Some(right) = way[1].filter(|_| self.items.holds(goal, production, way)) {
                    self.offer(right, top)?;
                }
                index += 1;
            }
        }
        let may_end = here.map(|at| self.stage(at)).any(|it| it.is_goal && it.visit == Visit::Now);
        if may_end && self.len > top && !self.frame.ordered {
            self.walked.tie.get_or_insert(self.ties);
            if self.dissents() {
                self.len = top;
            }
        }
        Ok(self.len > top)
    }

    /// Moves over the `child` that has ended, whose frame lies at `top`.
    fn advance(&mut self, child: Frame, top: usize) -> Result<(), Halt> {
        let (start, end) = (self.frame.start, child.position);
        let is_reached =
            |this: &Self, goal: Goal| this.stands_at(Stage::new(goal, false), top + 1..this.len);
        let (here, there) = (self.near(top).0, self.ending(end..end + 1, top));
        let is_first = here.clone().all(|at| self.stage(at).visit == Visit::No);
        let mut made = None;
        for at in there.clone() {
            let stage = self.stage(at);
            let over = self
                .moves(at, here.clone())
                .find(|it| it.1[1].is_some_and(|right| is_reached(self, right)));
            if over.is_some() || is_first && stage.is_child && is_reached(self, stage.goal(start)) {
                made = over.map(|it| it.0);
                self.set(at, Stage { visit: Visit::Next, ..stage }.entry());
            }
        }
        for at in here.filter(|at| !there.contains(at)).chain(there.clone()) {
            let stage = self.stage(at);
            let visit = if stage.visit == Visit::Next { Visit::Now } else { Visit::No };
            self.set(at, Stage { visit, ..stage }.entry());
        }
        (self.len, self.frame.position) = (top, end);
        self.settle(made, top)
    }

    /// Follows the unit productions from where the walk stands, and writes the node if a production has ended:
    /// that which was `made`, or one of those.
    fn settle(&mut self, mut made: Option<usize>, top: usize) -> Result<(), Halt> {
        let grammar = self.items.grammar;
        let label = |production: usize| {
            &grammar.labels[grammar.productions.items[production].head as usize]
        };
        let here = self.near(top).0;
        let mut at = here.start;
        while at < here.end {
            let stage = self.stage(at);
            self.spend(LOOK_WORK)?;
            let unit = self.moves(at, here.clone()).find(|it| it.1[1].is_none());
            at += 1;
            if let Some((production, _)) = unit.filter(|_| stage.visit == Visit::No) {
                self.set(at - 1, Stage { visit: Visit::Now, ..stage }.entry());
                made = made.or(Some(production).filter(|&it| label(it).nature != Nature::Union));
                at = here.start;
            }
        }
        match made.filter(|&it| label(it).node != Label::NONE && !self.reading.outline) {
            Some(made) => {
                self.write(label(made).kinds + grammar.productions.items[made].alternative)
            }
            None => Ok(()),
        }
    }

    fn close(&mut self) -> Result<(), Halt> {
        let Frame { family, alternative, tie, .. } = self.frame;
        self.walked.tie = self.walked.tie.or(Some(tie).filter(|&tie| tie != Frame::NONE));
        if self.reading.outline {
            self.write(family.rotate_left(11) ^ alternative)?;
        }
        Ok(())
    }

    /// Writes a record of `kind` for all that the frame has taken.
    fn write(&mut self, kind: u32) -> Result<(), Halt> {
        self.make_room(Record::LEN)?;
        self.walked.records += 1;
        let (Frame { start, position, records, .. }, count) = (self.frame, self.walked.records);
        let record =
            Record::words(self.items.span(start, position), kind as usize, count - records);
        let at = self.words.len() - Record::LEN * count;
        self.words[at..][..Record::LEN].copy_from_slice(&record);
        Ok(())
    }
}
