//! The expected symbols as a list for people.

use core::fmt::{self, Display, Formatter};

use super::{Expected, Terminal};
use crate::tables::Unit;

/// The most members that a list shows.
const SHOWN: usize = 20;
/// The most ranges after "any character but".
const EXCEPTIONS: usize = 4;

/// `a name, 'b' or 'c'`, cut short after 20 members. A set of nearly all characters is told by those that
/// it lacks and those that end it: `'"' or any other character but '\n'`.
impl Display for Expected {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.alphabet.labels {
            Some(labels) => (labels.code.0)(self, f),
            None => self.write(f, self, &mut core::iter::empty(), 0),
        }
    }
}

impl Expected {
    /// Writes it as `count` `labels`, and the `rest` that those do not stand for.
    pub(super) fn write<'a>(
        &'a self,
        f: &mut Formatter<'_>,
        rest: &'a Self,
        labels: &mut dyn Iterator<Item = Terminal<'a>>,
        count: usize,
    ) -> fmt::Result {
        let alphabet = &*self.alphabet;
        let end = self.end.then_some(Terminal::End);
        let is_any_word = alphabet.unit == Unit::Words
            && (0..alphabet.first_marker()).all(|class| self.has(class));
        let is_listed =
            if is_any_word { !rest.has(alphabet.other_words()) } else { !rest.is_wide() };
        if is_listed {
            let ranges = || rest.ranges(|class| rest.has(class)).flat_map(parts);
            let members =
                || ranges().map(|it| rest.range(it)).chain(rest.names()).chain(end.clone());
            return list(
                f,
                &mut labels.chain(members()),
                count + members().count(),
                self.truncated,
            );
        }
        for label in labels {
            write!(f, "{label} or ")?;
        }
        if is_any_word {
            return f.write_str(if self.end { "any word or end of input" } else { "any word" });
        }
        let is_closer =
            |class: usize| self.has(class) && alphabet.closers.contains(&(class as u32));
        let closers = self.ranges(is_closer).flat_map(parts).map(|range| self.range(range));
        let mut other = "";
        for (index, terminal) in closers.take(SHOWN).chain(end).enumerate() {
            write!(f, "{}{terminal}", if index == 0 { "" } else { ", " })?;
            other =
                if terminal == Terminal::End && index == 0 { " or any " } else { " or any other " };
        }
        f.write_str(if other.is_empty() { "any " } else { other })?;
        f.write_str(if alphabet.unit == Unit::Bytes { "byte" } else { "character" })?;
        let lacking = || self.ranges(|class| !self.has(class)).flat_map(parts);
        match lacking().count() {
            0 => Ok(()),
            count => {
                f.write_str(" but ")?;
                list(f, &mut lacking().map(|range| self.range(range)), count, false)
            }
        }
    }

    /// Whether it holds all characters or bytes but a few ranges.
    fn is_wide(&self) -> bool {
        let lacking = || self.ranges(|class| !self.has(class));
        !self.alphabet.ranges.is_empty()
            && !self.truncated
            && lacking().count() <= EXCEPTIONS
            && lacking().map(|(first, last)| last - first + 1).sum::<u32>() < 64
    }
}

/// A range in parts that read well. Nobody knows which punctuation lies between `')'` and `'/'`, so
/// that is spelt out, and so are the two members of a range of two.
fn parts((mut first, last): (u32, u32)) -> impl Iterator<Item = (u32, u32)> {
    let is_alphanumeric = |code: u32| u8::try_from(code).is_ok_and(|it| it.is_ascii_alphanumeric());
    let is_mark = move |code: &u32| (0x20..0x7F).contains(code) && !is_alphanumeric(*code);
    let is_spelt = last < 0x7F && (first..=last).filter(is_mark).count() <= 8;
    core::iter::from_fn(move || {
        let start = Some(first).filter(|&first| first <= last)?;
        let mut end = last;
        if is_spelt {
            let run = (start..=last).take_while(|code| !is_mark(code));
            end = run.last().unwrap_or(start);
        }
        if end == start + 1 {
            end = start;
        }
        first = end + 1;
        Some((start, end))
    })
}

fn list(
    f: &mut Formatter<'_>,
    members: &mut dyn Iterator<Item = Terminal<'_>>,
    count: usize,
    truncated: bool,
) -> fmt::Result {
    let whole = count <= SHOWN && !truncated;
    for (index, terminal) in members.take(SHOWN).enumerate() {
        let separator = match index {
            0 => "",
            _ if whole && index + 1 == count => " or ",
            _ => ", ",
        };
        write!(f, "{separator}{terminal}")?;
    }
    match count {
        0 if truncated => f.write_str("something else"),
        0 => f.write_str("nothing"),
        _ if truncated => f.write_str(" or something else"),
        _ if whole => Ok(()),
        _ => write!(f, " or {} more", count - SHOWN),
    }
}
