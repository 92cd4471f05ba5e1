//! The sets of characters that `unicode::…` names, and the letters that differ only in case.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use once_cell::sync::{Lazy, OnceCell};
use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

/// Every name. Those of one letter, and `LC`, are unions of general categories.
#[rustfmt::skip]
pub const NAMES: [&str; 42] = [
    "XID_Start", "XID_Continue", "Alphabetic", "White_Space", "L", "LC", "Lu", "Ll", "Lt", "Lm",
    "Lo", "M", "Mn", "Mc", "Me", "N", "Nd", "Nl", "No", "P", "Pc", "Pd", "Ps", "Pe", "Pi", "Pf",
    "Po", "S", "Sm", "Sc", "Sk", "So", "Z", "Zs", "Zl", "Zp", "C", "Cc", "Cf", "Cs", "Co", "Cn",
];

type Ranges = Vec<RangeInclusive<u32>>;

/// The characters of the set with one of the [`NAMES`], ascending.
#[must_use]
pub fn property(name: &str) -> Option<&'static [RangeInclusive<u32>]> {
    static SETS: [OnceCell<Ranges>; NAMES.len()] = [const { OnceCell::new() }; NAMES.len()];
    static CATEGORIES: Lazy<Vec<(RangeInclusive<u32>, &str)>> = Lazy::new(|| runs(category));
    let index = NAMES.iter().position(|&known| known == name)?;
    Some(SETS[index].get_or_init(|| match name {
        "XID_Start" => members(unicode_ident::is_xid_start),
        "XID_Continue" => members(unicode_ident::is_xid_continue),
        "Alphabetic" => members(char::is_alphabetic),
        "White_Space" => members(char::is_whitespace),
        _ => {
            let wanted = |category: &str| match name {
                "LC" => matches!(category, "Lu" | "Ll" | "Lt"),
                _ => category.starts_with(name),
            };
            CATEGORIES.iter().filter(|run| wanted(run.1)).map(|run| run.0.clone()).collect()
        }
    }))
}

/// Adds to `ranges` each letter that differs from one of theirs only in case, in no order.
///
/// No other letter is taken for one of ASCII, so `"k"` does not match the Kelvin sign.
pub fn add_other_cases(ranges: &mut Ranges) {
    /// Ascending pairs of a letter and another case of it, beyond ASCII.
    static PARTNERS: Lazy<Vec<(u32, u32)>> = Lazy::new(|| {
        let mut families: HashMap<char, Vec<u32>> = HashMap::new();
        for c in ('\u{80}'..'\u{20000}').filter(|&c| !c.to_uppercase().eq(c.to_lowercase())) {
            let upper = only(c.to_uppercase()).unwrap_or(c);
            families.entry(only(upper.to_lowercase()).unwrap_or(upper)).or_default().push(c.into());
        }
        let pairs = families
            .values()
            .flat_map(|all| all.iter().flat_map(move |&a| all.iter().map(move |&b| (a, b))));
        let mut pairs: Vec<_> = pairs.filter(|(a, b)| a != b).collect();
        pairs.sort_unstable();
        pairs
    });
    for (low, high) in ranges.clone().into_iter().map(RangeInclusive::into_inner) {
        for (first, last) in [(b'A', b'Z'), (b'a', b'z')] {
            let (first, last) = (low.max(first.into()), high.min(last.into()));
            ranges.extend((first <= last).then_some(first ^ 0x20..=last ^ 0x20));
        }
        if high >= 0x80 {
            let within = PARTNERS[PARTNERS.partition_point(|pair| pair.0 < low)..].iter();
            let others = within.take_while(|pair| pair.0 <= high).map(|pair| pair.1);
            ranges.extend(others.filter(|c| !(low..=high).contains(c)).map(|c| c..=c));
        }
    }
}

fn only(mut chars: impl Iterator<Item = char>) -> Option<char> {
    chars.next().filter(|_| chars.next().is_none())
}

fn members(test: impl Fn(char) -> bool) -> Ranges {
    runs(test).into_iter().filter_map(|(range, inside)| inside.then_some(range)).collect()
}

/// All characters, as the longest ranges in which `value` does not change.
fn runs<T: PartialEq>(value: impl Fn(char) -> T) -> Vec<(RangeInclusive<u32>, T)> {
    let (mut runs, mut first): (Vec<(RangeInclusive<u32>, T)>, u32) = (Vec::new(), 0);
    while first <= char::MAX.into() {
        // Most planes are all unassigned or all private, and one look at them will do.
        let last = match first {
            0x4_0000 => 0xD_FFFF,
            0xE_1000 => 0xE_FFFF,
            0xF_0000 | 0x10_0000 => first + 0xFFFD,
            _ => first,
        };
        match (char::from_u32(first).map(&value), runs.last_mut()) {
            (Some(new), Some((range, old))) if new == *old && range.end() + 1 == first => {
                *range = *range.start()..=last;
            }
            (new, _) => runs.extend(new.map(|new| (first..=last, new))),
        }
        first = last + 1;
    }
    runs
}

fn category(c: char) -> &'static str {
    use GeneralCategory as Is;
    match c.general_category() {
        Is::UppercaseLetter => "Lu",
        Is::LowercaseLetter => "Ll",
        Is::TitlecaseLetter => "Lt",
        Is::ModifierLetter => "Lm",
        Is::OtherLetter => "Lo",
        Is::NonspacingMark => "Mn",
        Is::SpacingMark => "Mc",
        Is::EnclosingMark => "Me",
        Is::DecimalNumber => "Nd",
        Is::LetterNumber => "Nl",
        Is::OtherNumber => "No",
        Is::ConnectorPunctuation => "Pc",
        Is::DashPunctuation => "Pd",
        Is::OpenPunctuation => "Ps",
        Is::ClosePunctuation => "Pe",
        Is::InitialPunctuation => "Pi",
        Is::FinalPunctuation => "Pf",
        Is::OtherPunctuation => "Po",
        Is::MathSymbol => "Sm",
        Is::CurrencySymbol => "Sc",
        Is::ModifierSymbol => "Sk",
        Is::OtherSymbol => "So",
        Is::SpaceSeparator => "Zs",
        Is::LineSeparator => "Zl",
        Is::ParagraphSeparator => "Zp",
        Is::Control => "Cc",
        Is::Format => "Cf",
        Is::Surrogate => "Cs",
        Is::PrivateUse => "Co",
        Is::Unassigned => "Cn",
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_planes_that_are_passed_over_are_uniform() {
        for (range, category) in super::runs(super::category) {
            let mut high = range.filter(|&code| code >= 0x4_0000).filter_map(char::from_u32);
            assert!(high.all(|c| super::category(c) == category), "{category}");
        }
    }
}
