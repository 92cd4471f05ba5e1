//! `recover` on random grammars: the oracle must accept what it makes of any input, on every engine alike.

#[path = "../recovery/laws.rs"]
mod laws;

use std::fmt::Display;

use cky::Grammar;
use cky_oracle::{CHARACTERS, Lexed};
use fastrand::Rng;

use crate::case::{forms, seeds, small_cases};

/// The repaired `input` and the number of its repairs, which must be the same in all `forms`.
fn repaired(forms: &[Grammar; 3], input: &str, grammar: &dyn Display) -> Option<(String, usize)> {
    let [first, others @ ..] = forms.each_ref().map(|form| {
        laws::check(form, input.as_bytes())
            .unwrap_or_else(|law| panic!("{input:?}: {law}\n{grammar}"))
    });
    assert!(
        others.iter().all(|other| *other == first),
        "{input:?}: {first:?} {others:?}\n{grammar}"
    );
    first.map(|it| (String::from_utf8(it.text).unwrap(), it.repairs.len()))
}

#[test]
fn characters() {
    let (mut once, mut often) = (0, 0);
    for mut case in small_cases(20, false).chain(small_cases(4, true)) {
        let mut inputs = [case.short_words(6), case.near_words(6), case.near_words(20)].concat();
        let letters = [&case.alphabet[..], &['?', 'é']].concat();
        inputs.push((0..16).filter_map(|_| case.random.choice(&letters)).collect());
        for input in inputs {
            let repaired = repaired(&case.forms, &input, &case);
            assert_eq!(repaired.is_none(), case.oracle.is_empty(), "{input:?}{case}");
            let Some((text, count)) = repaired else { continue };
            assert!(case.oracle.chart(&text).accepts(), "{input:?} as {text:?}{case}");
            once += usize::from(count == 1);
            often += usize::from(count > 1);
        }
    }
    assert!(once > 500 && often > 50, "{once} {often}");
}

#[test]
fn tokens() {
    lexers(Lexed::random);
}

#[test]
fn tokens_in_context() {
    lexers(Lexed::random_in_context);
}

fn lexers(new: fn(&mut Rng, bool) -> Lexed) {
    let (mut once, mut often) = (0, 0);
    for mut random in seeds(60) {
        let lexed = new(&mut random, false);
        let forms = forms(&lexed.to_string());
        let mut inputs = [1, 3, 10].map(|length| lexed.texts(&mut random, length)).concat();
        inputs.push((0..20).filter_map(|_| random.choice(CHARACTERS)).collect());
        // Tokens may be such that no text has those of any word.
        let has_words = inputs.iter().any(|input| lexed.accepts(input));
        for input in inputs {
            let Some((text, count)) = repaired(&forms, &input, &lexed) else {
                assert!(!has_words, "no repair for {input:?}\n{lexed}");
                continue;
            };
            // Under a layout only the tokens need be right, and those have made the tree.
            let has_layout = forms[0].__tables.alphabet.layout().is_some();
            assert!(has_layout || lexed.accepts(&text), "{input:?} as {text:?}\n{lexed}");
            once += usize::from(count == 1);
            often += usize::from(count > 1);
        }
    }
    assert!(once > 500 && often > 50, "{once} {often}");
}
