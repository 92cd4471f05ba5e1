//! Builds the meaning of an ambiguous English sentence from its best reading, and ranks the others.
//!
//! ```text
//! cargo run --example english -- she saw the owl with a telescope in the garden
//! ```

use std::process::ExitCode;
use std::{env, fmt};

/// A thing or an event, and what is said about it: `saw(what: owl, with: telescope, who: she)`.
struct Meaning<'a> {
    word: &'a str,
    roles: Vec<Role<'a>>,
}

type Role<'a> = (&'a str, Meaning<'a>);

cky::parser! {
    struct English;
    #![words]

    S: Meaning<'input>  -> who:NP event:VP [1.0] => { event.with(("who", who)) };
    VP: Meaning<'input> -> verb:V what:NP  [0.6] => { Meaning::of(verb).with(("what", what)) }
                         | event:VP how:PP [0.3] => { event.with(how) }
                         | verb:V          [0.1] => { Meaning::of(verb) };
    NP: Meaning<'input> -> Det noun:N      [0.5] => { Meaning::of(noun) }
                         | it:NP which:PP  [0.2] => { it.with(which) }
                         | Pronoun         [0.3] => { Meaning::of(text) };
    PP: Role<'input>    -> role:P it:NP    [1.0] => { (role, it) };

    Pronoun -> "she" [2/3] | "they" [1/3];
    Det -> "the" [0.6] | "a" [0.3] | "her" [0.1];
    N   -> "owl" [0.3] | "telescope" [0.3] | "garden" [0.3] | "saw" [0.1];
    V   -> "saw" [0.5] | "fed" [0.3] | "waited" [0.2];
    P   -> "with" [0.5] | "in" [0.3] | "near" [0.2];
}

impl<'a> Meaning<'a> {
    fn of(word: &'a str) -> Self {
        Self { word, roles: Vec::new() }
    }

    fn with(mut self, role: Role<'a>) -> Self {
        self.roles.push(role);
        self
    }
}

impl fmt::Display for Meaning<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let roles: Vec<_> = self.roles.iter().map(|(role, it)| format!("{role}: {it}")).collect();
        f.write_str(self.word)?;
        if roles.is_empty() { Ok(()) } else { write!(f, "({})", roles.join(", ")) }
    }
}

fn rank(sentence: &str) -> Result<(), cky::Error> {
    // Where the rules have probabilities, `parse` takes the best reading.
    println!("{sentence}\nmeans {}", English::parse(sentence)?);

    // The probability of the sentence is the sum over all of its readings.
    let mut parser = English::GRAMMAR.parser();
    let total = parser.inside(sentence)?;
    println!("readings: {}, total probability: {total}", parser.count(sentence)?);

    // Readings come best first, and only as many are built as are asked for.
    for tree in parser.parses(sentence)?.take(5) {
        let tree = tree?;
        let share = (tree.probability().ln() - total.ln()).exp();
        println!("\n{:5.1}%  {}\n        {tree}", 100.0 * share, English::value(&tree)?);
    }
    Ok(())
}

fn main() -> ExitCode {
    let words = env::args().skip(1).collect::<Vec<_>>().join(" ");
    let sentence = if words.is_empty() { "she saw the owl with a telescope" } else { &words };
    if let Err(error) = rank(sentence) {
        eprintln!("{error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

#[test]
fn the_telescope_is_more_likely_hers_than_the_owls() {
    let sentence = "she saw the owl with a telescope";
    let hers = "saw(what: owl, with: telescope, who: she)";
    assert_eq!(English::parse(sentence).unwrap().to_string(), hers);
    let trees = English::GRAMMAR.parser().parses(sentence).unwrap();
    let meanings = trees.map(|tree| English::value(&tree.unwrap()).unwrap().to_string());
    assert!(meanings.eq([hers, "saw(what: owl(with: telescope), who: she)"]));
}
