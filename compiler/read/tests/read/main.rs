//! The file readers, judged by the model that they make of a text and by what they say about it.

mod choice;
mod classroom;
mod doubts;
mod punctuation;
mod review;
mod robustness;
mod specifications;

use std::path::Path;

use cky_grammar::diagnostic::{Lint, Severity};
use cky_grammar::model::{Alternative, Expr, Item};
use cky_read::{Encoding, Format, Locator, Options, Reading, read};

fn reading(name: &str, text: impl AsRef<[u8]>) -> Reading {
    read(text.as_ref(), Some(Path::new(name)), &Options::default())
}

fn text(reading: &Reading) -> &str {
    &reading.sources.all()[0].text
}

/// The rules, with names bare, text in quotes and sets in hexadecimal.
fn rules(reading: &Reading) -> String {
    let rules = reading.model.rules.iter();
    let rules = rules.map(|rule| format!("{} -> {}", rule.name.value, choice(&rule.alternatives)));
    rules.collect::<Vec<_>>().join("; ")
}

fn choice(alternatives: &[Alternative]) -> String {
    let show = |alternative: &Alternative| {
        let mut parts: Vec<_> = alternative.items.iter().map(item).collect();
        parts.extend(parts.is_empty().then(|| "ε".to_owned()));
        parts.extend(alternative.weight.map(|weight| format!("@{}", weight.value)));
        parts.join(" ")
    };
    alternatives.iter().map(show).collect::<Vec<_>>().join(" | ")
}

fn item(part: &Item) -> String {
    match &part.value {
        Expr::Name(name) => name.clone(),
        Expr::Text(text) => format!("'{text}'"),
        Expr::Set(ranges) => {
            let ranges = ranges.iter().map(|range| match (range.start(), range.end()) {
                (first, last) if first == last => format!("{first:X}"),
                (first, last) => format!("{first:X}-{last:X}"),
            });
            format!("[{}]", ranges.collect::<Vec<_>>().join(" "))
        }
        Expr::Not(items) => format!("!{}", items.iter().map(item).collect::<String>()),
        Expr::Group(alternatives) => format!("({})", choice(alternatives)),
        Expr::Repeat { item: inner, min, max } => {
            format!(
                "{}{{{min},{}}}",
                item(inner),
                max.map(|max| max.to_string()).unwrap_or_default()
            )
        }
        Expr::Prose(prose) => format!("<{prose}>"),
        Expr::Caseless(text) => format!("i'{text}'"),
        Expr::Difference(kept, removed) => format!("({} - {})", item(kept), item(removed)),
        Expr::Reluctant(inner) => format!("{}?", item(inner)),
        Expr::End => "$".to_owned(),
        _ => "?".to_owned(),
    }
}

/// Each diagnostic as `line:column severity: message`, but for that of an empty language.
fn remarks(reading: &Reading) -> Vec<String> {
    let mut locator = Locator::new(text(reading));
    let remarks = reading.diagnostics.iter().filter(|found| found.lint != Some(Lint::Unproductive));
    let remarks = remarks.map(|diagnostic| {
        let (line, column) = locator.line_column(diagnostic.span.start);
        let severity = if diagnostic.severity() == Severity::Error { "error" } else { "warning" };
        format!("{line}:{column} {severity}: {}", diagnostic.message)
    });
    remarks.collect()
}

/// Asserts that each text gives its rules, and that nothing is said against it.
#[track_caller]
fn assert_reads(name: &str, cases: &[(&str, &str)]) {
    let wrong = cases.iter().filter_map(|(text, expected)| {
        let reading = reading(name, text);
        let (rules, remarks) = (rules(&reading), remarks(&reading));
        (rules != *expected || !remarks.is_empty()).then(|| {
            format!(
                "\n{text:?} as {}\n  gave {rules}\n   not {expected}\n  {remarks:?}",
                reading.format
            )
        })
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "{wrong}");
}

/// Asserts that each text gets one diagnostic, which starts as given.
#[track_caller]
fn assert_remarks(name: &str, cases: &[(&str, &str)]) {
    let wrong = cases.iter().filter_map(|(text, expected)| {
        let remarks = remarks(&reading(name, text));
        (remarks.len() != 1 || !remarks[0].starts_with(expected))
            .then(|| format!("\n{text:?}\n  gave {remarks:?}\n   not {expected}"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn every_way_of_saving_gives_the_same_text() {
    let text = "S -> café S\nS -> “x”\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let saved: [(Vec<u8>, Encoding); 9] = [
        (format!("\u{feff}{text}").into(), Encoding::Utf8),
        (text.replace('\n', "\r\n").into(), Encoding::Utf8),
        (text.replace('\n', "\r").into(), Encoding::Utf8),
        (format!("{text}\u{1a}").into(), Encoding::Utf8),
        (utf16(&format!("\u{feff}{text}"), u16::to_le_bytes), Encoding::Utf16),
        (utf16(&format!("\u{feff}{text}"), u16::to_be_bytes), Encoding::Utf16),
        (utf16(text, u16::to_le_bytes), Encoding::Utf16),
        (utf16(text, u16::to_be_bytes), Encoding::Utf16),
        (b"S -> caf\xe9 S\r\nS -> \x93x\x94\r\n".into(), Encoding::Latin1),
    ];
    for (bytes, encoding) in saved {
        let reading = reading("g.txt", &bytes);
        assert_eq!((crate::text(&reading), reading.encoding), (text, encoding), "{bytes:?}");
    }
}

#[test]
fn a_latin1_comment_leaves_utf8_rules_alone() {
    assert_eq!(rules(&reading("g.txt", b"# Jos\xe9\nS \xe2\x86\x92 a\n")), "S -> 'a'");
}

#[test]
fn a_terminal_that_rests_on_a_guess_or_cannot_be_seen_is_pointed_out() {
    let said = |bytes: &[u8]| remarks(&reading("g.txt", bytes));
    assert_eq!(said(b"# Jos\xe9\r\nS -> \xc3\xa9\r\n"), [""; 0]);
    // The byte is ε in the Greek code page.
    assert_eq!(
        said(b"# title\r\n\r\nS -> aS | \xe5\r\n"),
        ["3:11 warning: this line is not UTF-8, and was read as Latin-1, with `å`"]
    );
    assert_eq!(
        said(b"S -> a\x1b"),
        ["1:7 warning: the control code U+001B was read as a terminal"]
    );
}

#[test]
fn what_is_not_text_is_refused() {
    let said = |bytes: &[u8]| remarks(&reading("g.txt", bytes)).concat();
    assert!(said(b"PK\x03\x04\x14\0 and so on, for a while").contains("NUL"));
    assert!(said(b"\xff\xfeS\0\0\xd8 \0").contains("stops being UTF-16 at byte 4"));
    assert!(said(&vec![b' '; cky_grammar::limits::FILE_BYTES + 1]).contains("limit of 32 MiB"));
    assert!(said(b"").contains("found no rules"));
}

#[test]
fn the_format_follows_from_the_content() {
    for (name, text, format) in [
        ("g", "#![words]\nS -> \"a\";", Format::Cky),
        ("g", "S -> 'a'+ T;\nT -> '0'..='9';", Format::Cky),
        ("g", "E -> E + T | '(';\nT -> a;", Format::Classroom),
        ("g.txt", "   a = 1*DIGIT b ; note\n   b = \"x\" / %x20\n", Format::Abnf),
        ("g.bnf", "a = 2ALPHA\n", Format::Abnf),
        ("g", "<a> ::= \"x\"", Format::Bnf),
        ("g.bnf", "a ::= 'x'+ | [a-z]", Format::Ebnf),
        ("g", "a = \"x\", { b } ;\nb = \"y\" | \"z\" ;", Format::Ebnf),
        ("g", "root ::= \"x\"+ [0-9]", Format::Gbnf),
        ("g", "S -> NP 'runs' [1.0]\nNP -> 'it' [1.0]", Format::Nltk),
        ("g.CFG", "S -> 'a' S | 'b'", Format::Nltk),
        ("g.cfg", "S -> aSb | c", Format::Classroom),
        ("g", "S ::= aSb | c", Format::Classroom),
        ("g.xml", "<?xml version=\"1.0\"?><structure/>", Format::Jflap),
    ] {
        assert_eq!(reading(name, text).format, format, "{text}");
    }
}

#[test]
fn formats_are_known_by_their_names() {
    for &format in Format::ALL {
        assert_eq!(format.name().parse(), Ok(format));
    }
    assert!("peg".parse::<Format>().unwrap_err().to_string().contains("abnf, bnf"));
}

#[test]
fn the_start_symbol_is_found_as_the_notation_spells_it() {
    let start = |text: &str, start: &str| {
        let options = Options { start: Some(start.to_owned()), ..Options::default() };
        read(text.as_bytes(), None, &options).model.start.unwrap().value
    };
    assert_eq!(start("a = %x20\nURI = a", "uri"), "URI");
    assert_eq!(start("a = %x20", "digit"), "DIGIT");
    assert_eq!(start("<a> ::= x\n<b c> ::= y", "<b c>"), "b c");
    assert_eq!(start("S -> a", "s"), "s");
}
