//! `recover` must keep its laws on any text, and the oracle must accept what it makes of it.

#![no_main]

#[path = "../../../recovery/laws.rs"]
mod laws;

use cky::compile::{Format, Loader};
use cky_oracle::{CHARACTERS, Lexed};

libfuzzer_sys::fuzz_target!(|data: (u16, Vec<u8>)| {
    let (seed, picks) = data;
    let make = if seed % 2 == 0 { Lexed::random } else { Lexed::random_in_context };
    let lexed = make(&mut fastrand::Rng::with_seed(seed.into()), false);
    let letters = [&CHARACTERS[..], &['A', '§', '\n', '\t', '(', ')']].concat();
    let letter = |&pick: &u8| letters[usize::from(pick) % letters.len()];
    let input: String = picks.iter().take(60).map(letter).collect();

    let loaded = Loader::new().format(Format::Cky).text(&lexed.to_string());
    let grammar = loaded.unwrap_or_else(|error| panic!("{error}\n{lexed}")).into_grammar();
    // First on the chart, and then with the steps made ahead.
    let [chart, steps] = [(); 2].map(|()| {
        let outcome = laws::check(&grammar, input.as_bytes());
        let tables = &grammar.__tables;
        _ = [&tables.steps, &tables.tree_steps].map(|ahead| ahead.get(usize::MAX));
        outcome.unwrap_or_else(|law| panic!("{input:?}: {law}\n{lexed}"))
    });
    assert_eq!(chart, steps, "{input:?}\n{lexed}");
    // Under a layout only the tokens need be right.
    if let Some(outcome) = chart.filter(|_| lexed.layout.is_none()) {
        let text = String::from_utf8_lossy(&outcome.text);
        assert!(lexed.accepts(&text), "{input:?} as {text:?}\n{lexed}");
    }
});
