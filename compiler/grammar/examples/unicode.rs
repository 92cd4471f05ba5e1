//! Writes the tables of Unicode again, from a copy of the Unicode Character Database:
//!
//! ```text
//! cargo run -p cky-grammar --example unicode -- path/to/ucd
//! ```
//!
//! `model::unicode` describes the one that the compiler reads, and `cky_runtime::tables::xid` the other.

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

type Set = BTreeSet<u32>;

/// Files, and the short name of their property. Those with none list binary properties.
const FILES: [(&str, &str); 10] = [
    ("extracted/DerivedGeneralCategory", "gc"),
    ("DerivedCoreProperties", ""),
    ("PropList", ""),
    ("emoji/emoji-data", ""),
    ("extracted/DerivedBinaryProperties", ""),
    ("Scripts", "sc"),
    ("Blocks", "blk"),
    ("auxiliary/GraphemeBreakProperty", "gcb"),
    ("auxiliary/WordBreakProperty", "wb"),
    ("auxiliary/SentenceBreakProperty", "sb"),
];

/// The fields of each line of a file.
fn records(ucd: &Path, file: &str) -> Vec<Vec<String>> {
    let text = fs::read_to_string(ucd.join(format!("{file}.txt"))).expect(file);
    let lines = text.lines().filter_map(|line| line.split('#').next());
    let lines = lines.filter(|line| line.contains(';'));
    lines.map(|line| line.split(';').map(|field| field.trim().to_owned()).collect()).collect()
}

fn hex(digits: &str) -> u32 {
    u32::from_str_radix(digits, 16).expect(digits)
}

fn members(range: &str) -> impl Iterator<Item = u32> {
    let (first, last) = range.split_once("..").unwrap_or((range, range));
    hex(first)..=hex(last)
}

fn loose(name: &str) -> String {
    name.replace(['_', '-', ' '], "").to_ascii_lowercase()
}

/// The places where membership of `set` changes, each counted from the one before.
fn steps(set: &Set) -> Vec<u32> {
    let starts = set.iter().copied().filter(|&c| c == 0 || !set.contains(&(c - 1)));
    let ends = set.iter().map(|c| c + 1).filter(|c| !set.contains(c));
    let mut last = 0;
    let edges = starts.zip(ends).flat_map(<[u32; 2]>::from);
    edges.map(|edge| edge - std::mem::replace(&mut last, edge)).collect()
}

fn line(names: &str, numbers: &[u32]) -> String {
    numbers.iter().fold(format!("{names};"), |line, number| format!("{line} {number:x}")) + "\n"
}

fn main() -> Result<(), Box<dyn Error>> {
    let ucd = PathBuf::from(env::args_os().nth(1).ok_or("name the folder of the database")?);
    // By each name of a set, all its names.
    let mut aliases: BTreeMap<String, String> = BTreeMap::new();
    let values = records(&ucd, "PropertyValueAliases").into_iter().map(|fields| {
        fields[1..].iter().map(|value| loose(&format!("{}={value}", fields[0]))).collect()
    });
    let binary = records(&ucd, "PropertyAliases").into_iter();
    for mut names in values.chain(binary.map(|all| all.iter().map(|it| loose(it)).collect())) {
        Vec::<String>::dedup(&mut names);
        aliases.extend(names.iter().map(|name| (name.clone(), names.join(" "))));
    }

    let mut sets: BTreeMap<String, Set> = BTreeMap::new();
    for (file, property) in FILES {
        for fields in records(&ucd, file) {
            let value = &fields[1];
            let mut names = vec![value.clone()];
            if property == "gc" {
                names.push(value[..1].to_owned());
                names.extend(["Lu", "Ll", "Lt"].contains(&&**value).then(|| "LC".to_owned()));
            }
            for name in names {
                let name = if property.is_empty() { name } else { format!("{property}={name}") };
                sets.entry(aliases[&loose(&name)].clone()).or_default().extend(members(&fields[0]));
            }
        }
    }
    // A character has the extensions that are listed for it, or else just its script.
    let extensions = records(&ucd, "ScriptExtensions");
    let listed: Set = extensions.iter().flat_map(|fields| members(&fields[0])).collect();
    for (names, script) in sets.clone().iter().filter(|(names, _)| names.starts_with("sc=")) {
        let has = |script: &str| aliases[&format!("sc={}", loose(script))] == *names;
        let own = extensions.iter().filter(|fields| fields[1].split(' ').any(has));
        let own = own.flat_map(|fields| members(&fields[0]));
        sets.insert(names.replace("sc=", "scx="), own.chain(script - &listed).collect());
    }

    let heading = fs::read_to_string(ucd.join("PropList.txt"))?;
    let version = heading.split(['-', '\n']).nth(1).unwrap_or_default().trim_end_matches(".txt");
    let notice = format!("Unicode {version}, © Unicode, Inc., under the Unicode License v3.");
    let mut text = format!("# Written by examples/unicode.rs. {notice}\n");
    let characters = records(&ucd, "UnicodeData");
    for (name, column) in [("<upper>", 12), ("<lower>", 13)] {
        let (mut numbers, mut last) = (Vec::new(), 0);
        for fields in characters.iter().filter(|fields| !fields[column].is_empty()) {
            let c = hex(&fields[0]);
            numbers.extend([c - std::mem::replace(&mut last, c), c ^ hex(&fields[column])]);
        }
        text += &line(name, &numbers);
    }
    text.extend(sets.iter().map(|(names, set)| line(names, &steps(set))));
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    fs::write(here.join("src/model/unicode/sets.txt"), text)?;

    let (mut marks, mut bytes, mut edge) = (Vec::new(), Vec::new(), 0);
    for (index, step) in steps(&sets[&aliases["xidc"]]).into_iter().enumerate() {
        edge += step;
        match u8::try_from(step) {
            Ok(step) if index % 64 != 0 => bytes.push(step),
            _ => {
                marks.push(edge << 11 | u32::try_from(index)?);
                bytes.push(0);
            }
        }
    }
    assert!(bytes.len() <= 1 << 11, "an index has eleven bits");
    let mut code = format!("// Written by compiler/grammar/examples/unicode.rs. {notice}\n");
    writeln!(code, "static MARKS: [u32; {}] = {marks:?};", marks.len())?;
    writeln!(code, "static STEPS: [u8; {}] = {bytes:?};", bytes.len())?;
    Ok(fs::write(here.join("../../cky-runtime/src/tables/xid.in"), code)?)
}
