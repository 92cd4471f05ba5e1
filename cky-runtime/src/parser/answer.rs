//! How a parser gets its answers: by the steps made ahead if they have one, and otherwise by evaluation.

use super::Parser;
use crate::evaluate::{Best, Log, Outcome, Scope, Semiring, evaluate, only};
use crate::forks::Preference;
use crate::input::Raw;
use crate::order::{self, Wanted};
use crate::recognize::{Recognizer, Validator};
use crate::scratch::Scratch;
use crate::source::Source;
use crate::stop::Stop;
use crate::tables::{Ahead, Steps, Tables};
use crate::tree::{self, Ambiguity, Builder, Built, Part};
use crate::{Error, ErrorKind, Expected, Rule};

pub(super) type Question<R> = fn(&Tables, &Source<'_>, &mut Scratch<'_>) -> Result<R, Stop>;

impl<'a, T> Parser<'a, T> {
    #[inline]
    pub(super) fn validator(&self, len: usize) -> Validator<'a> {
        let Tables { alphabet, steps, chart, .. } = &self.grammar.__tables;
        Validator { alphabet, steps: self.steps(steps, len), chart: chart.as_deref() }
    }

    /// The steps for `len` bytes of input. A loaded grammar makes them late, but a buffer that suffices for them
    /// must always do.
    #[inline]
    pub(super) fn steps<'s>(&self, ahead: &'s Ahead, len: usize) -> Option<&'s Steps> {
        ahead.get(if self.memo.is_some() { len } else { usize::MAX })
    }

    /// Once this is inlined, no code knows the address of the grammar, and so the linker can drop the
    /// tables that validation does not read.
    #[inline(always)]
    #[allow(clippy::inline_always)]
    pub(super) fn recognize<R>(
        &mut self,
        input: &Raw<'_, T>,
        then: impl Fn(&mut Recognizer<'_>, &Source<'_>) -> R,
    ) -> R {
        let (validator, limits) = (self.validator(input.len()), self.limits);
        let (scratch, memo) = (self.buffer.lend(limits), self.memo.as_mut());
        let (answer, used) = Source::with(
            validator.alphabet,
            input,
            self.grammar.__matches,
            limits.work,
            |source| validator.ask(scratch, memo, |recognizer| then(recognizer, source)),
        );
        self.used = used;
        answer
    }

    #[inline]
    #[allow(clippy::redundant_closure_for_method_calls, reason = "a path would fix a lifetime")]
    pub(super) fn check(&mut self, input: &Raw<'_, T>) -> Result<(), Error> {
        self.recognize(input, |recognizer, source| recognizer.validate(source))
    }

    /// Runs an engine on the symbols of `input`. One that `is_hopeful` is quick, and fails if they are no word.
    #[inline(always)]
    #[allow(clippy::inline_always, reason = "the linker drops what constants rule out")]
    pub(super) fn evaluate<R>(
        &mut self,
        input: &Raw<'_, T>,
        is_hopeful: bool,
        then: impl Fn(&Source<'_>, &mut Scratch<'_>) -> Result<R, Stop>,
    ) -> Result<R, Stop> {
        if self.grammar.__tables.has_context {
            self.evaluate_in_context(input, is_hopeful, &then)
        } else {
            self.evaluate_text(input, then)
        }
    }

    #[inline]
    pub(super) fn evaluate_text<R>(
        &mut self,
        input: &Raw<'_, T>,
        then: impl FnOnce(&Source<'_>, &mut Scratch<'_>) -> R,
    ) -> R {
        let (grammar, mut scratch) = (self.grammar, self.buffer.lend(self.limits));
        let (alphabet, work) = (&grammar.__tables.alphabet, self.limits.work);
        let outcome = Source::with(alphabet, input, grammar.__matches, work, |source| {
            then(source, &mut scratch)
        });
        self.used = scratch.used();
        outcome
    }

    /// Asks `question`, and leaves it to the recognizer to explain a failure. That takes far less
    /// memory and work, so on a long input it goes first.
    pub(super) fn answer<R>(
        &mut self,
        input: &Raw<'_, T>,
        question: Question<R>,
    ) -> Result<R, Error> {
        let tables = &self.grammar.__tables;
        self.used = 0;
        if is_long(input) {
            self.check(input)?;
        }
        let used = self.used;
        let outcome =
            self.evaluate(input, false, |source, scratch| question(tables, source, scratch));
        self.used = used.max(self.used);
        outcome.map_err(|stop| {
            if is_long(input) {
                stop.unexplained(&tables.alphabet)
            } else {
                self.explain(input, stop)
            }
        })
    }

    /// The rejection of `input` if there is one, or else the error for `stop`.
    #[cold]
    fn explain(&mut self, input: &Raw<'_, T>, stop: Stop) -> Error {
        let (used, checked) = (self.used, self.check(input));
        self.used = used.max(self.used);
        match checked {
            Err(error) if error.is_rejection() || stop.kind == ErrorKind::Unexpected => error,
            _ => stop.unexplained(&self.grammar.__tables.alphabet),
        }
    }

    /// What `by_steps` makes of the steps `ahead`, if there are any and it makes anything of them; otherwise
    /// the [answer](Self::answer) to `question`.
    #[inline(always)]
    #[allow(
        clippy::inline_always,
        reason = "the linker drops evaluation where steps cover every input"
    )]
    pub(super) fn prefer<R>(
        &mut self,
        input: &Raw<'_, T>,
        ahead: &Ahead,
        by_steps: impl Fn(&mut Self, &Steps) -> Option<Result<R, Error>>,
        question: Question<R>,
    ) -> Result<R, Error> {
        let is_covered = self.grammar.__tables.linear[1].is_some();
        if let Some(answer) = self.steps(ahead, input.len()).and_then(|steps| by_steps(self, steps))
        {
            return answer;
        }
        assert!(!is_covered, "steps that cover every input have an answer");
        self.answer(input, question)
    }

    /// The tree that `steps` build at the front of scratch, unless the chart must try.
    #[inline]
    pub(super) fn follow(
        &mut self,
        input: &Raw<'_, T>,
        steps: &Steps,
        preference: Preference,
    ) -> Option<Result<Built, Error>> {
        match self.evaluate(input, true, |source, scratch| {
            tree::steps::build(steps, source, scratch, preference)
        }) {
            Ok(built) => Some(Ok(built)),
            Err(stop) if steps.complete => Some(Err(self.explain(input, stop))),
            Err(_) => None,
        }
    }

    /// Whether `input` has just one parse or none, if the `steps` that build trees can tell.
    #[inline]
    pub(super) fn check_unique(
        &mut self,
        input: &Raw<'_, T>,
        steps: &Steps,
    ) -> Option<Result<(), Error>> {
        if steps.complete {
            return Some(self.check(input));
        }
        self.follow(input, steps, Preference::None).map(|built| built.map(drop))
    }

    /// The best parse, at the front of scratch and not yet linked.
    #[inline(always)]
    #[allow(clippy::inline_always)]
    pub(super) fn first(&mut self, input: &Raw<'_, T>) -> Result<Built, Error> {
        let tables = &self.grammar.__tables;
        let (preference, question) = choice(tables);
        self.prefer(
            input,
            &tables.tree_steps,
            |this, steps| this.follow(input, steps, preference),
            question,
        )
    }

    /// The parse that beats all others, at the front of scratch and not yet linked.
    #[inline(always)]
    #[allow(clippy::inline_always)]
    pub(super) fn sole(&mut self, input: &Raw<'_, T>, ahead: &Ahead) -> Result<Built, Error> {
        let tables = &self.grammar.__tables;
        let (preference, question): (_, Question<Built>) = match tables {
            Tables { weighted: true, .. } => (Preference::None, best),
            Tables { ordered: true, .. } => (Preference::Ordered, sole_in_order),
            _ => (Preference::None, best_and_others),
        };
        let built = self.prefer(
            input,
            ahead,
            |this, steps| this.follow(input, steps, preference),
            question,
        )?;
        let Some(Ambiguity { start, end, rule, is_part }) = built.ambiguous else {
            return Ok(built);
        };
        let span = self.built(0).1.span(start..end);
        let (name, nothing) = (tables.names.get(rule as usize), Expected::new(&tables.alphabet));
        Err(Error::ambiguous(span, (Rule(rule), name), is_part, nothing))
    }
}

/// How the steps and the chart choose the best parse.
#[inline(always)]
#[allow(clippy::inline_always, reason = "the linker drops what constants rule out")]
pub(super) fn choice(tables: &Tables) -> (Preference, Question<Built>) {
    if tables.ordered { (Preference::First, first_in_order) } else { (Preference::Smallest, best) }
}

/// Whether evaluating `input` could take seconds.
pub(super) fn is_long<T>(input: &Raw<'_, T>) -> bool {
    input.len() > 2048
}

pub(super) fn sum<S: Semiring>(
    tables: &Tables,
    source: &Source<'_>,
    scratch: &mut Scratch<'_>,
) -> Result<S, Stop> {
    Ok(evaluate(&tables.derivations, source, scratch, Scope::Viable, None)?.value)
}

/// Builds the best tree at the front of scratch.
pub(super) fn best(
    tables: &Tables,
    source: &Source<'_>,
    scratch: &mut Scratch<'_>,
) -> Result<Built, Stop> {
    let grammar = &*tables.derivations;
    let Outcome { value, logged, .. } =
        evaluate::<Best>(grammar, source, scratch, Scope::Viable, None)?;
    let built = build(tables, source, Log(scratch.words()).root(grammar, value), logged, scratch)?;
    Ok(Built { ambiguous: None, ..built })
}

/// As [`best`], and finds where the input has other parses.
fn best_and_others(
    tables: &Tables,
    source: &Source<'_>,
    scratch: &mut Scratch<'_>,
) -> Result<Built, Stop> {
    let Outcome { value, logged, .. } = only(&tables.derivations, source, scratch)?;
    let root = Log(scratch.words()).root(&tables.derivations, value);
    let built = build(tables, source, root, logged, scratch)?;
    // Order narrows the place down from a whole node, if there is room and no cycle is to blame.
    let narrow =
        built.ambiguous.and_then(|_| sole_in_order(tables, source, scratch).ok()?.ambiguous);
    Ok(Built { ambiguous: narrow.or(built.ambiguous), ..built })
}

fn first_in_order(
    tables: &Tables,
    source: &Source<'_>,
    scratch: &mut Scratch<'_>,
) -> Result<Built, Stop> {
    order::build(tables, source, scratch, Wanted::First)
}

pub(super) fn sole_in_order(
    tables: &Tables,
    source: &Source<'_>,
    scratch: &mut Scratch<'_>,
) -> Result<Built, Stop> {
    order::build(tables, source, scratch, Wanted::Sole)
}

fn build(
    tables: &Tables,
    source: &Source<'_>,
    root: Part,
    logged: usize,
    scratch: &mut Scratch<'_>,
) -> Result<Built, Stop> {
    let grammar = &*tables.derivations;
    let Source { alphabet, text, tape, .. } = *source;
    Builder { grammar, kinds: &tables.kinds, alphabet, text, tape, logged }
        .build(root, scratch, |log, part| {
            (Log(log).expand(grammar, part), Log(log).is_ambiguous(grammar, part))
        })
        .map_err(|kind| Stop { kind, offset: source.len })
}
