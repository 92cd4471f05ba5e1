//! Weighted CKY over any [`Semiring`], on the grammar as written.
//!
//! This is the recognizer's sweep with a value where that has a bit: the same stack of columns,
//! the same filters, and so the same items. Where the recognizer ORs a run of starts into a row,
//! this multiplies a run of values by a factor and adds it to one.
//!
//! ```text
//! scratch  places | touched | active | stack | present | index | columns … rows … log
//! ```

mod arithmetic;
mod best;
mod chosen;
mod column;
mod item;
mod kernel;
mod listed;
mod rows;
#[cfg(feature = "std")]
mod scaled;
mod semiring;
mod sweep;

#[cfg(feature = "alloc")]
pub(crate) use arithmetic::Arithmetic;
pub(crate) use best::{Best, Log, Only};
pub(crate) use item::{Item, Observer};
pub(crate) use listed::Listed;
pub(crate) use semiring::Semiring;

use crate::ErrorKind;
use crate::scratch::Scratch;
use crate::source::{Source, Symbol};
use crate::stop::Stop;
use crate::tables::{Census, Derivations, Rules, Wide};
use crate::word::pack;
use sweep::Sweep;

/// Which items to find.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    /// Those that are predicted, and that the next symbol can follow.
    Viable,
    /// All, as a textbook does.
    #[cfg_attr(not(feature = "alloc"), allow(dead_code))]
    All,
}

pub(crate) struct Outcome<S> {
    /// Of the whole input, after an edge.
    pub(crate) value: S,
    /// The words of the log, which is at the end of scratch.
    pub(crate) logged: usize,
    /// The power of two that the value is too large by; `None` if its type could not hold some item.
    #[cfg_attr(not(feature = "std"), allow(dead_code))]
    scale: Option<i64>,
}

/// The words before the index. The compiler's census counts these, and all else that is written here.
const fn fixed_len(symbols: usize) -> usize {
    5 * symbols + symbols.div_ceil(64)
}

/// The words of scratch that suffice to evaluate any `len` symbols and build their tree.
pub(crate) const fn scratch_len(census: &Census, len: usize) -> usize {
    const fn least(a: u64, b: u64) -> u64 {
        if a < b { a } else { b }
    }
    let positions = (len as u64).saturating_add(2);
    if positions > u32::MAX as u64 {
        return usize::MAX;
    }
    let words = least(census.short.at(positions), census.medium.at(positions));
    least(least(words, census.long.at(positions)), usize::MAX as u64) as usize
}

/// Finds the best parse of `source`, and logs which items [have others](Log::is_ambiguous).
pub(crate) fn only(
    grammar: &Derivations,
    source: &Source<'_>,
    scratch: &mut Scratch<'_>,
) -> Result<Outcome<Only>, Stop> {
    evaluate(grammar, source, scratch, Scope::Viable, None)
}

/// The sum of the weights of all parses of `source`.
pub(crate) fn inside(
    grammar: &Derivations,
    source: &Source<'_>,
    scratch: &mut Scratch<'_>,
) -> Result<Wide, Stop> {
    // Only a dense chart gains by it. A long input has none, and may leave the range at its very end.
    #[cfg(feature = "std")]
    if source.len <= 16_384
        && let Outcome { value: scaled::Scaled(value), scale: Some(scale), .. } =
            evaluate(grammar, source, scratch, Scope::Viable, None)?
    {
        return Ok(Wide::new(value) * Wide { mantissa: 1.0, exponent: -scale as f64 });
    }
    Ok(evaluate(grammar, source, scratch, Scope::Viable, None)?.value)
}

/// Evaluates all of `source`.
///
/// Among viable items a rejection stops it, at or after the right place. Among all items it is a
/// value of zero.
pub(crate) fn evaluate<S: Semiring>(
    grammar: &Derivations,
    source: &Source<'_>,
    scratch: &mut Scratch<'_>,
    scope: Scope,
    mut observer: Option<Observer<'_, S>>,
) -> Result<Outcome<S>, Stop> {
    let mut pass = Pass { scope, sketches: false, terms: u64::MAX, reported: 0 };
    // A dense chart takes a minute to reach the default limit. So once it shows itself, a sketch says whether it must.
    #[cfg(feature = "std")]
    if let affordable @ 0x1000_0000.. =
        (scratch.work_left() / S::RUN_WORK as u64).saturating_mul(16)
    {
        let account = scratch.account();
        pass.terms = affordable / 256;
        let outcome = run(grammar, source, scratch, &mut pass, &mut observer);
        if pass.terms > 0 {
            return outcome;
        }
        let mut sketch = Pass { sketches: true, terms: affordable, ..pass };
        scratch.restore(account);
        if let Err(stop) = run::<Listed>(grammar, source, scratch, &mut sketch, &mut None)
            && sketch.terms == 0
        {
            return Err(stop);
        }
        scratch.restore(account);
        pass.terms = u64::MAX;
    }
    run(grammar, source, scratch, &mut pass, &mut observer)
}

/// How to go over the input once.
struct Pass {
    scope: Scope,
    /// Whether to find only some of the items. Then it adds no more terms than any other pass would.
    sketches: bool,
    /// How many more values it may add to rows, in a sketch or in steps where those are most of the work.
    terms: u64,
    /// The positions that the observer has been told of.
    reported: usize,
}

fn run<S: Semiring>(
    grammar: &Derivations,
    source: &Source<'_>,
    scratch: &mut Scratch<'_>,
    pass: &mut Pass,
    observer: &mut Option<Observer<'_, S>>,
) -> Result<Outcome<S>, Stop> {
    let (rules, scope) = (&grammar.rules, pass.scope);
    let mut last = Symbol { start: 0, end: 0, class: Some(source.alphabet.edge()) };
    let slots = source.symbols() + 2;
    let index_at = fixed_len(rules.symbols());
    let columns_at = index_at.saturating_add(slots + 1);
    let header = 1 + rules.group_words();
    scratch.reserve(columns_at.saturating_add(header)).map_err(|kind| Stop::at(last, kind))?;
    let words = scratch.words();
    words[..=index_at].fill(0);
    words[index_at + 1] = header as u64;
    words[columns_at..][..header].fill(u64::MAX);
    words[columns_at] = pack(0, 0);

    let (mut depth, mut logged, mut position) = (1, 0, 0);
    let (mut unit, mut scale) = (S::ONE, 0);
    loop {
        let next = source.symbol(last.end);
        let stop = |kind| Stop::at(next, kind);
        let lookahead = match scope {
            Scope::Viable => source.lookahead(rules, next),
            Scope::All => Rules::ANYTHING,
        };
        let mut sweep = Sweep::<S>::new(grammar, scratch.words(), slots, depth, logged, lookahead);
        sweep.sketches = pass.sketches;
        let mut built =
            sweep.complete(source.classes(last), unit).and_then(|()| sweep.build(position));
        if S::IS_BOOLEAN && !pass.sketches {
            built = built.and_then(|built| sweep.list().map(|()| built));
        }
        if sweep.is_inexact() {
            return Ok(Outcome { value: S::ZERO, logged, scale: None });
        }
        let Ok(built) = built else {
            sweep.finish();
            scratch.grow(logged).map_err(stop)?;
            continue;
        };
        if let Some(observer) = observer.as_mut().filter(|_| position == pass.reported) {
            sweep.report(position, observer).map_err(stop)?;
            pass.reported += 1;
        }
        let value = if next.is_edge() { sweep.whole() } else { S::ZERO };
        let (terms, work);
        (terms, (logged, work)) = (sweep.terms, sweep.finish());
        if cfg!(feature = "std") && (pass.sketches || terms * S::RUN_WORK > 8 * work) {
            pass.terms = pass.terms.saturating_sub(terms as u64);
            if pass.terms == 0 {
                return Err(stop(ErrorKind::WorkLimit));
            }
        }

        let top = columns_at + scratch.words()[index_at + depth] as usize;
        scratch.note(top + built.column.end + logged);
        scratch.earn(1);
        scratch.spend(work).map_err(stop)?;
        if next.is_edge() || built.slot == 0 && scope == Scope::Viable {
            if value.is_zero() && scope == Scope::Viable {
                return Err(stop(ErrorKind::Unexpected));
            }
            return Ok(Outcome { value, logged, scale: Some(scale) });
        }
        let words = scratch.words();
        let start = words[index_at + built.slot] as usize;
        words.copy_within(top + built.column.start..top + built.column.end, columns_at + start);
        words[index_at + built.slot + 1] = (start + built.column.len()) as u64;
        (depth, position, last) = (built.slot + 1, position + 1, next);
        let power;
        (unit, power) = built.longest.counterweight();
        scale += i64::from(power);
    }
}
