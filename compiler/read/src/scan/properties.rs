//! The sets of characters that `\p{…}` names.

use std::ops::RangeInclusive;

use cky_grammar::model::unicode;

type Ranges = Vec<RangeInclusive<u32>>;

/// The properties that have values, by their long and their short names.
const PROPERTIES: [(&str, &str); 7] = [
    ("generalcategory", "gc"),
    ("script", "sc"),
    ("scriptextensions", "scx"),
    ("block", "blk"),
    ("graphemeclusterbreak", "gcb"),
    ("wordbreak", "wb"),
    ("sentencebreak", "sb"),
];

/// Sets that are made of Unicode's: those of UTS #18 with its annex C, and those of ANTLR. Each has
/// the sets that it joins and the sets that it leaves out of them.
const DERIVED: [(&str, &[&str], &[&str]); 9] = [
    ("assigned", &["any"], &["cn"]),
    ("alnum", &["alpha", "nd"], &[]),
    ("blank", &["space"], &["wb=newline", "wb=cr", "wb=lf"]),
    ("graph", &["any"], &["space", "cc", "cs", "cn"]),
    ("print", &["graph", "zs"], &[]),
    ("xdigit", &["nd", "hex"], &[]),
    ("emojipresentation=emojidefault", &["epres"], &[]),
    ("emojipresentation=textdefault", &["emoji"], &["epres"]),
    ("emojipresentation=text", &["any"], &["emoji"]),
];

/// The set called `name`, in which case, `_` and `-` make no difference.
pub(crate) fn named(name: &str) -> Option<Ranges> {
    let name = name.replace(['_', '-', ' '], "").replace(':', "=").to_ascii_lowercase();
    if let Some((_, joined, excluded)) = DERIVED.iter().find(|derived| derived.0 == name) {
        let union = |names: &[&str]| names.iter().filter_map(|it| named(it)).flatten().collect();
        return Some(complement([complement(union(joined)), union(excluded)].concat()));
    }
    if let Some((property, value)) = name.split_once('=') {
        let short = PROPERTIES.iter().find(|names| names.0 == property);
        return unicode::set(&format!("{}={value}", short.map_or(property, |names| names.1)));
    }
    let bare = name.strip_prefix("is").unwrap_or(&name);
    match bare {
        "any" => Some(vec![0..=char::MAX.into()]),
        "ascii" => Some(vec![0..=0x7F]),
        _ => (["gc=", "", "sc="].iter().find_map(|it| unicode::set(&format!("{it}{bare}"))))
            .or_else(|| unicode::set(&format!("blk={}", name.strip_prefix("in")?))),
    }
}

/// Every character that is not in `set`.
pub(crate) fn complement(mut set: Ranges) -> Ranges {
    let end = u32::from(char::MAX) + 1;
    set.push(end..=end);
    set.sort_unstable_by_key(|range| *range.start());
    let (mut gaps, mut next) = (Vec::new(), 0);
    for (first, last) in set.into_iter().map(RangeInclusive::into_inner) {
        if next < first {
            gaps.push(next..=first - 1);
        }
        next = next.max(last + 1);
    }
    gaps
}
