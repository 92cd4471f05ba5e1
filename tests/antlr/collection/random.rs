//! Small left-recursive rules made at random, on inputs with several parses, must give ANTLR's trees.

use std::fmt::Write;
use std::fs;

use cky::Count;
use fastrand::Rng;

use super::peer::{compare, scratch};
use super::suite::Suite;

const RULES: usize = 100;
const LETTERS: [char; 3] = ['x', 'y', 'z'];

/// An alternative of `e` or of `n`, which is not empty and begins with no `e`.
fn operand(random: &mut Rng, first: &[&str]) -> String {
    let rest = ["t", "t", "n", "e", "e", "t?", "t??", "(t e)?", "(t n)*", "(t | t e)", "t+?"];
    let mut items = vec![first[random.usize(..first.len())]];
    items.extend((0..random.usize(..3)).map(|_| rest[random.usize(..rest.len())]));
    items.join(" ")
}

/// The rules `e` and `n`, with `number` after their names.
fn rules(random: &mut Rng, number: usize) -> String {
    let mut alternatives = vec!["t".to_owned(), operand(random, &["t", "n"])];
    for _ in 0..random.usize(1..5) {
        let right = if random.u8(..4) == 0 { "<ASSOC>" } else { "" };
        alternatives.push(match random.u8(..4) {
            0 => format!("e {}", operand(random, &["t", "n"])),
            1 => "t e".to_owned(),
            _ => format!("{right} e t e"),
        });
    }
    random.shuffle(&mut alternatives);
    let text =
        format!("e : {} ;\nn : {} | t ;\n", alternatives.join(" | "), operand(random, &["t"]));
    let spell = |c: char| match c {
        'e' | 'n' => format!("{c}{number}"),
        't' => format!("'{}'", LETTERS[random.usize(..LETTERS.len())]),
        _ => c.into(),
    };
    text.chars().map(spell).collect::<String>().replace("ASSOC", "assoc=right")
}

#[test]
#[ignore = "needs CKY_ANTLR_JAR"]
fn trees_are_those_of_antlr() {
    let (mut random, folder) = (Rng::with_seed(4), scratch("random"));
    let mut text = "grammar Random;\ns : '!'".to_owned();
    (0..RULES).for_each(|number| write!(text, " | '{number}' e{number} EOF").unwrap());
    text += " ;\n";
    text.extend((0..RULES).map(|number| rules(&mut random, number)));
    let grammar = folder.join("Random.g4");
    fs::write(&grammar, text).unwrap();
    let suite = Suite { grammar, start: "s".to_owned(), examples: Vec::new(), is_latin1: false };

    let loaded = suite.load().unwrap();
    let (mut parser, mut inputs) = (loaded.grammar().parser(), Vec::new());
    for number in 0..RULES {
        let word = |_| {
            let letters = (0..random.usize(1..9)).map(|_| LETTERS[random.usize(..LETTERS.len())]);
            format!("{number}{}", letters.collect::<String>())
        };
        let mut words: Vec<String> = (0..500).map(word).collect();
        words.sort_unstable();
        words.dedup();
        random.shuffle(&mut words);
        inputs.extend(words.drain(..5));
        words.retain(|word| parser.count(word).is_ok_and(|count| count != Count::Exact(1)));
        inputs.extend(words.into_iter().take(30));
    }
    let tally = compare(&suite, &inputs, &folder);
    println!("{tally:?}");
    assert!(tally.faults.is_empty() && tally.several > 500);
}
