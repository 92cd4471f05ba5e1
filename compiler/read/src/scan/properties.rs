//! The sets of characters that `\p{…}` names.

use std::ops::RangeInclusive;

use cky_grammar::model::unicode;

type Ranges = Vec<RangeInclusive<u32>>;

pub(crate) const HELP: &str = if cfg!(feature = "unicode") {
    "name a general category, a script or a binary property, or write the set as ranges"
} else {
    "scripts and most binary properties need the `unicode` feature of `cky`"
};

/// The long names of Unicode's `PropertyValueAliases.txt`, and what each stands for.
#[rustfmt::skip]
const ALIASES: &[(&str, &str)] = &[
    ("Letter", "L"), ("CasedLetter", "LC"), ("UppercaseLetter", "Lu"), ("LowercaseLetter", "Ll"),
    ("TitlecaseLetter", "Lt"), ("ModifierLetter", "Lm"), ("OtherLetter", "Lo"), ("Mark", "M"),
    ("NonspacingMark", "Mn"), ("SpacingMark", "Mc"), ("EnclosingMark", "Me"), ("Number", "N"),
    ("DecimalNumber", "Nd"), ("Digit", "Nd"), ("LetterNumber", "Nl"), ("OtherNumber", "No"),
    ("Punctuation", "P"), ("Punct", "P"), ("ConnectorPunctuation", "Pc"), ("DashPunctuation", "Pd"),
    ("OpenPunctuation", "Ps"), ("ClosePunctuation", "Pe"), ("InitialPunctuation", "Pi"),
    ("FinalPunctuation", "Pf"), ("OtherPunctuation", "Po"), ("Symbol", "S"), ("MathSymbol", "Sm"),
    ("CurrencySymbol", "Sc"), ("ModifierSymbol", "Sk"), ("OtherSymbol", "So"), ("Separator", "Z"),
    ("SpaceSeparator", "Zs"), ("LineSeparator", "Zl"), ("ParagraphSeparator", "Zp"), ("Other", "C"),
    ("Control", "Cc"), ("Cntrl", "Cc"), ("Format", "Cf"), ("Surrogate", "Cs"), ("PrivateUse", "Co"),
    ("Unassigned", "Cn"), ("Alpha", "Alphabetic"), ("Space", "White_Space"),
    ("WSpace", "White_Space"), ("XIDS", "XID_Start"), ("XIDC", "XID_Continue"),
];

/// The set called `name`, in which case, `_` and `-` make no difference.
pub(crate) fn named(name: &str) -> Option<Ranges> {
    let loose = |name: &str| name.replace(['_', '-', ' '], "").to_ascii_lowercase();
    let name = loose(name);
    let name = name.strip_prefix("generalcategory=").or(name.strip_prefix("gc=")).unwrap_or(&name);
    let known = unicode::NAMES.iter().map(|&known| (known, known)).chain(ALIASES.iter().copied());
    let union = |names: &[&str]| -> Ranges {
        names.iter().filter_map(|name| unicode::property(name)).flatten().cloned().collect()
    };
    // UAX #31: these have what the `XID` sets leave out to be closed under normalization.
    let set = match name {
        "idstart" | "ids" => {
            [union(&["XID_Start"]), UNSTABLE.to_vec(), UNSTABLE_START.to_vec()].concat()
        }
        "idcontinue" | "idc" => [union(&["XID_Continue"]), UNSTABLE.to_vec()].concat(),
        "any" => vec![0..=char::MAX.into()],
        "ascii" => vec![0..=0x7F],
        _ => match known.into_iter().find(|(alias, _)| loose(alias) == name) {
            Some((_, known)) => union(&[known]),
            #[cfg(feature = "unicode")]
            None => rare(name)?,
            #[cfg(not(feature = "unicode"))]
            None => return None,
        },
    };
    Some(set)
}

/// A script, a binary property or a kind of break, by its name in lower case.
#[cfg(feature = "unicode")]
fn rare(name: &str) -> Option<Ranges> {
    use regex_syntax::hir::{Class, HirKind};

    // ANTLR has a property of its own, made of two of Unicode's.
    let pattern = match name.strip_prefix("emojipresentation=") {
        Some("emojidefault") => r"[\p{Emoji}&&\p{Emoji_Presentation}]".to_owned(),
        Some("textdefault") => r"[\p{Emoji}--\p{Emoji_Presentation}]".to_owned(),
        Some("text") => r"\P{Emoji}".to_owned(),
        _ => format!(r"\p{{{name}}}"),
    };
    match regex_syntax::parse(&pattern).ok()?.kind() {
        HirKind::Class(Class::Unicode(class)) => {
            Some(class.iter().map(|range| range.start().into()..=range.end().into()).collect())
        }
        HirKind::Literal(bytes) => {
            Some(str::from_utf8(&bytes.0).ok()?.chars().map(|c| c.into()..=c.into()).collect())
        }
        _ => None,
    }
}

#[rustfmt::skip]
const UNSTABLE: [RangeInclusive<u32>; 12] = [
    0x37A..=0x37A, 0x309B..=0x309C, 0xFC5E..=0xFC63, 0xFDFA..=0xFDFB, 0xFE70..=0xFE70,
    0xFE72..=0xFE72, 0xFE74..=0xFE74, 0xFE76..=0xFE76, 0xFE78..=0xFE78, 0xFE7A..=0xFE7A,
    0xFE7C..=0xFE7C, 0xFE7E..=0xFE7E,
];
const UNSTABLE_START: [RangeInclusive<u32>; 3] = [0xE33..=0xE33, 0xEB3..=0xEB3, 0xFF9E..=0xFF9F];

/// Every character that is not in `set`.
pub(crate) fn complement(mut set: Ranges) -> Ranges {
    set.sort_by_key(|range| *range.start());
    let end = u32::from(char::MAX) + 1;
    let (mut gaps, mut next) = (Vec::new(), 0);
    for range in set.into_iter().chain([end..=end]) {
        gaps.extend((next < *range.start()).then(|| next..=range.start() - 1));
        next = next.max(range.end() + 1);
    }
    gaps
}
