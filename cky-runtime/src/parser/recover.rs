//! A tree for an input that is rejected: it is [repaired](crate::recover), and the engines build on its tape.

use alloc::vec::Vec;

use super::Parser;
use super::answer::choice;
use crate::input::Raw;
use crate::recover::{Keep, Recovered, Repair, Repaired, repair};
use crate::source::Tape;
use crate::spans::in_source;
use crate::tables::Ahead;
use crate::tree::{self, Built, Context, Scar, Tree, Words, link, trim};
use crate::{Error, Input};

/// The nodes that have values, of an input that is repaired if need be.
#[derive(Debug)]
pub(crate) struct Nodes<'p> {
    pub(crate) records: &'p [u64],
    pub(crate) tape: Tape<'p>,
    pub(crate) scars: &'p [Scar],
    pub(crate) repairs: Vec<Repair>,
}

impl<T> Parser<'_, T> {
    /// A tree for any input, and each of its errors with a repair. The grammar needs nothing for this.
    ///
    /// A valid input gives the tree of [`best`](Self::best), in the same time. The work for each error is bounded
    /// by a count, so an input always gives the same repairs.
    ///
    /// ```
    /// # use cky::{Grammar, grammar};
    /// static TESTS: Grammar = grammar! {
    ///     #![skip(' ')]
    ///     All -> (Test ';')*;
    ///     Test -> Name | '(' Test ("and" | "or") Test ')';
    ///     #[token] Name -> ('a'..='z')+;
    /// };
    ///
    /// let mut parser = TESTS.parser();
    /// let recovered = parser.recover("(a adn b); (c or d)); e")?;
    /// let repairs: Vec<_> = recovered.repairs().iter().map(|it| it.to_string()).collect();
    /// assert_eq!(repairs, [r#"replace "adn" with "and""#, r#"delete ")""#, r#"insert ";""#]);
    /// assert_eq!(recovered.tree().root().children().count(), 3);
    /// # Ok::<(), cky::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the buffer or the [`Limits`](crate::Limits) do not suffice, or the grammar accepts nothing.
    pub fn recover<'p, I: Input<T> + ?Sized>(
        &'p mut self,
        input: &'p I,
    ) -> Result<Recovered<'p, I::Slice>, Error> {
        let (raw, tables) = (&input.read().1, &self.grammar.__tables);
        let (built, Repaired { tape, scars, repairs }) = match self.first(raw) {
            Ok(built) => {
                return Ok(Recovered { tree: self.tree(input, built), repairs: Vec::new() });
            }
            Err(error) => self.mend(raw, error, &tables.tree_steps)?,
        };
        let context = self.context(input);
        self.reel.scars = scars;
        let words = &mut self.buffer.words()[..built.len];
        link(words, context.kinds);
        let context = Context { scars: &self.reel.scars, ..context };
        let (words, tape) = (Words::Borrowed(words), Words::Owned(tape));
        Ok(Recovered {
            tree: Tree { context, words, tape, probability: built.probability },
            repairs,
        })
    }

    /// The nodes that the actions of `parser!` run on: those of the only parse, or else of the best once repaired.
    pub(crate) fn recover_nodes(&mut self, input: &Raw<'_, T>) -> Result<Nodes<'_>, Error> {
        let tables = &self.grammar.__tables;
        let ahead = if let Ahead::None = tables.value_steps {
            &tables.tree_steps
        } else {
            &tables.value_steps
        };
        match self.sole(input, ahead) {
            Ok(built) => {
                let (records, tape) = self.built(built.len);
                Ok(Nodes { records, tape, scars: &[], repairs: Vec::new() })
            }
            Err(error) => {
                let (built, Repaired { tape, scars, repairs }) = self.mend(input, error, ahead)?;
                (self.reel.words, self.reel.scars) = (tape, scars);
                let (records, tape) = (&self.buffer.words()[..built.len], Tape(&self.reel.words));
                Ok(Nodes { records, tape, scars: &self.reel.scars, repairs })
            }
        }
    }

    /// Repairs an `input` that has failed with `error`, and builds its tree at the front of scratch, by the steps
    /// `ahead` if they can.
    fn mend(
        &mut self,
        input: &Raw<'_, T>,
        error: Error,
        ahead: &Ahead,
    ) -> Result<(Built, Repaired), Error> {
        let mended = self.repair(input, error).and_then(|repaired| {
            let built = self.build_on(input, Tape(&repaired.tape), ahead)?;
            Ok((built, repaired))
        });
        let (built, mut repaired) = self.grammar.locate(input, mended)?;
        if let (Raw::Tokens(tokens), Some(spans)) = (input, self.grammar.__spans) {
            for Repair { error, span, .. } in &mut repaired.repairs {
                error.locate(spans, tokens);
                *span = in_source(spans, tokens, span.clone());
            }
        }
        Ok((built, repaired))
    }

    /// Each repair was checked among the tokens around it, but a lexer may look further. If the repaired text is
    /// rejected after all, less of it is kept.
    fn repair(&mut self, input: &Raw<'_, T>, error: Error) -> Result<Repaired, Error> {
        let (tables, limits) = (&self.grammar.__tables, self.limits);
        let is_exact = !tables.alphabet.has_gaps() || tables.alphabet.layout().is_some();
        let (mut keep, mut tries) = (Keep::Until(usize::MAX), 0);
        while error.is_rejection() {
            let repaired = self.recognize(input, |recognizer, source| {
                repair(recognizer, source, (&tables.derivations, limits), keep)
            });
            let mut count = 0;
            if let Some(mut repaired) =
                repaired.map_err(|stop| stop.unexplained(&tables.alphabet))?
                && !repaired.repairs.is_empty()
            {
                let text = || repaired.apply(input.split().0);
                match if is_exact { Ok(()) } else { self.check(&Raw::Text(&text())) } {
                    Ok(()) => {
                        repaired.repairs[0].error = error;
                        return Ok(repaired);
                    }
                    Err(again) if again.is_rejection() => {
                        count = repaired.count_before(again.offset());
                    }
                    Err(limit) => return Err(limit),
                }
            }
            tries += 1;
            keep = match keep {
                Keep::Nothing => break,
                Keep::Until(0) => Keep::Nothing,
                Keep::Until(_) if tries > 2 => Keep::Until(0),
                Keep::Until(kept) => Keep::Until(count.min(kept).saturating_sub(1)),
            };
        }
        Err(error)
    }

    /// The best tree of `tape`, not yet linked.
    fn build_on(
        &mut self,
        input: &Raw<'_, T>,
        tape: Tape<'_>,
        ahead: &Ahead,
    ) -> Result<Built, Error> {
        let (tables, used, limits) = (&self.grammar.__tables, self.used, self.limits);
        self.limits.memory = limits.memory.saturating_sub(size_of_val(tape.0));
        let (preference, question) = choice(tables);
        let by_steps = self.steps(ahead, input.len()).and_then(|steps| {
            let built = self.evaluate_text(input, |source, scratch| {
                tree::steps::build(steps, &source.with_tape(tape), scratch, preference)
            });
            Some(built).filter(|built| built.is_ok() || steps.complete)
        });
        let built = by_steps.unwrap_or_else(|| {
            self.evaluate_text(input, |source, scratch| {
                question(tables, &source.with_tape(tape), scratch)
            })
        });
        (self.used, self.limits) = (used.max(self.used), limits);
        let built = built.map_err(|mut stop| {
            stop.offset = tape.offset(stop.offset);
            stop.unexplained(&tables.alphabet)
        })?;
        trim(&mut self.buffer.words()[..built.len], tape, &tables.alphabet);
        Ok(built)
    }
}
