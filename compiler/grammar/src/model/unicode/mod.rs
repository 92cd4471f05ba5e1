//! Unicode's sets of characters and its cases of letters, all of one [`VERSION`].
//!
//! The tables are our own, since those of the standard library and of other crates each follow
//! Unicode at their own pace. A line of `sets.txt` has the names of a set, and after a `;` the places
//! where membership changes, each counted from the one before: `ahex; 30 a 7 6 1a 6`.

use std::ops::RangeInclusive;
use std::sync::{LazyLock, OnceLock};

/// The version of Unicode.
pub const VERSION: &str = "18.0.0";

/// What `unicode::…` may name. Those of one letter, and `LC`, are unions of general categories.
#[rustfmt::skip]
pub const NAMES: [&str; 42] = [
    "XID_Start", "XID_Continue", "Alphabetic", "White_Space", "L", "LC", "Lu", "Ll", "Lt", "Lm",
    "Lo", "M", "Mn", "Mc", "Me", "N", "Nd", "Nl", "No", "P", "Pc", "Pd", "Ps", "Pe", "Pi", "Pf",
    "Po", "S", "Sm", "Sc", "Sk", "So", "Z", "Zs", "Zl", "Zp", "C", "Cc", "Cf", "Cs", "Co", "Cn",
];

type Ranges = Vec<RangeInclusive<u32>>;

/// The numbers on the line that has this name.
fn numbers(name: &str) -> Option<Vec<u32>> {
    static LINES: LazyLock<Vec<(&str, &str)>> = LazyLock::new(|| {
        include_str!("sets.txt").lines().filter_map(|line| line.split_once(';')).collect()
    });
    let (_, numbers) = LINES.iter().find(|(names, _)| names.split(' ').any(|it| it == name))?;
    Some(numbers.split(' ').filter_map(|digits| u32::from_str_radix(digits, 16).ok()).collect())
}

/// The characters of a set, ascending. Its name is in lower case with no `_`, and is that of a
/// binary property, or a value after `gc=`, `sc=`, `scx=`, `blk=`, `gcb=`, `wb=` or `sb=`.
#[must_use]
pub fn set(name: &str) -> Option<Ranges> {
    let (mut ranges, mut end) = (Vec::new(), 0);
    for [gap, len] in numbers(name).filter(|_| !name.starts_with('<'))?.as_chunks().0 {
        end += gap + len;
        ranges.push(end - len..=end - 1);
    }
    Some(ranges)
}

/// The characters of the set with one of the [`NAMES`], ascending.
#[must_use]
pub fn property(name: &str) -> Option<&'static [RangeInclusive<u32>]> {
    static SETS: [OnceLock<Ranges>; NAMES.len()] = [const { OnceLock::new() }; NAMES.len()];
    let index = NAMES.iter().position(|&known| known == name)?;
    Some(SETS[index].get_or_init(|| {
        let prefix = if name.len() <= 2 { "gc=" } else { "" };
        set(&format!("{prefix}{}", name.replace('_', "").to_ascii_lowercase())).unwrap_or_default()
    }))
}

/// Whether `c` is in the set with one of the [`NAMES`].
#[must_use]
pub fn is(name: &str, c: char) -> bool {
    let (ranges, c) = (property(name).unwrap_or_default(), u32::from(c));
    ranges.get(ranges.partition_point(|range| *range.end() < c)).is_some_and(|it| it.contains(&c))
}

/// For the upper and for the lower case, ascending pairs of a letter and its simple mapping. Their
/// lines have each letter counted from the one before, and then the bits that the mapping changes.
static MAPPINGS: LazyLock<[Vec<(u32, u32)>; 2]> = LazyLock::new(|| {
    ["<upper>", "<lower>"].map(|name| {
        let (mut pairs, mut letter) = (Vec::new(), 0);
        for [gap, bits] in numbers(name).unwrap_or_default().as_chunks().0 {
            letter += gap;
            pairs.push((letter, letter ^ bits));
        }
        pairs
    })
});

/// The upper and the lower case of a character, each of which may be itself.
#[must_use]
pub fn cases(c: u32) -> [u32; 2] {
    MAPPINGS.each_ref().map(|pairs| match pairs.get(pairs.partition_point(|pair| pair.0 < c)) {
        Some(&(letter, other)) if letter == c => other,
        _ => c,
    })
}

/// Adds to `ranges` each letter that differs from one of theirs only in case, in no order.
///
/// No other letter is taken for one of ASCII, so `"k"` does not match the Kelvin sign.
pub fn add_other_cases(ranges: &mut Ranges) {
    /// Ascending pairs of a letter and another case of it, beyond ASCII.
    static PARTNERS: LazyLock<Vec<(u32, u32)>> = LazyLock::new(|| {
        let mut letters: Vec<(u32, u32)> = MAPPINGS.concat();
        for pair in &mut letters {
            *pair = (cases(cases(pair.0)[0])[1], pair.0);
        }
        letters.sort_unstable();
        let mut pairs = Vec::new();
        for family in letters.chunk_by(|a, b| a.0 == b.0).filter(|family| family[0].0 >= 0x80) {
            for &(_, a) in family {
                // `ß` has no mapping of its own, and so is there only as that of `ẞ`.
                pairs.extend([(a, family[0].0), (family[0].0, a)]);
                pairs.extend(family.iter().map(|&(_, b)| (a, b)));
            }
        }
        pairs.sort_unstable();
        pairs
    });
    for (low, high) in ranges.clone().into_iter().map(RangeInclusive::into_inner) {
        for (first, last) in [(b'A', b'Z'), (b'a', b'z')] {
            let (first, last) = (low.max(first.into()), high.min(last.into()));
            if first <= last {
                ranges.push(first ^ 0x20..=last ^ 0x20);
            }
        }
        if high >= 0x80 {
            let within = PARTNERS.partition_point(|pair| pair.0 < low);
            for &(_, other) in PARTNERS[within..].iter().take_while(|pair| pair.0 <= high) {
                if !(low..=high).contains(&other) {
                    ranges.push(other..=other);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{NAMES, VERSION, add_other_cases, is, property};

    #[test]
    fn the_sets_are_of_one_version() {
        assert!(include_str!("sets.txt").lines().next().unwrap().contains(VERSION));
        assert!(NAMES.iter().all(|name| !property(name).unwrap().is_empty()));
        let letters = property("L").unwrap().iter().cloned().flatten();
        assert!(letters.filter_map(char::from_u32).all(|c| is("Alphabetic", c)));
        // Unicode never takes a character out of these, whichever version the other tables have.
        for c in '\0'..'\u{20000}' {
            assert!(!c.is_alphabetic() || is("Alphabetic", c), "{c:?}");
            assert_eq!(c.is_whitespace(), is("White_Space", c), "{c:?}");
        }
    }

    #[test]
    fn a_letter_has_all_its_cases_but_none_in_ascii() {
        let cases = |c: char| {
            let mut ranges = vec![c.into()..=c.into()];
            add_other_cases(&mut ranges);
            let all: std::collections::BTreeSet<u32> = ranges.into_iter().flatten().collect();
            all.into_iter().filter_map(char::from_u32).collect::<String>()
        };
        let found = ['k', '\u{212a}', 'ı', 'σ', 'ß', 'ǅ'].map(cases);
        assert_eq!(found, ["Kk", "\u{212a}", "ı", "Σςσ", "ßẞ", "Ǆǅǆ"]);
    }
}
