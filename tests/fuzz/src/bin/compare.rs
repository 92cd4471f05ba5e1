//! The steps made ahead, CNF, 2NF, the memo and the oracle must agree on a generated grammar and input.

#![no_main]

use cky::Count;
use cky::compile::{Form, Format, Loader};
use cky_oracle::{Alternative, Grammar, Item, Oracle, Shape, Terminal};

const LETTERS: [char; 4] = ['a', 'b', 'é', '?'];
const RULES: usize = 4;

/// Each byte is an item, or starts an alternative. So a small change makes a similar grammar.
fn spelt(bytes: &[u8]) -> Grammar {
    let mut rules = vec![Vec::new(); RULES];
    for side in bytes.chunk_by(|_, &next| next < 0xC0) {
        let item = |&byte: &u8| match usize::from(byte) % (RULES + 3) {
            rule @ 0..RULES => Item::Rule(rule),
            letter => {
                Item::Terminal(Terminal::Range(LETTERS[letter - RULES]..=LETTERS[letter - RULES]))
            }
        };
        let alternative = Alternative { items: side[1..].iter().map(item).collect(), weight: None };
        let rule: &mut Vec<Alternative> = &mut rules[usize::from(side[0]) % RULES];
        if !rule.contains(&alternative) {
            rule.push(alternative);
        }
    }
    for (index, rule) in rules.iter_mut().enumerate().filter(|(_, rule)| rule.is_empty()) {
        rule.push(Alternative { items: vec![Item::Rule(index)], weight: None });
    }
    Grammar { rules }
}

/// With groups, repetitions and weights.
fn seeded(seed: u32) -> Grammar {
    let shape = Shape {
        rules: 1 + seed as usize % 5,
        letters: 3,
        extended: true,
        weighted: seed.is_multiple_of(2),
    };
    Grammar::random(&mut fastrand::Rng::with_seed(seed.into()), shape)
}

libfuzzer_sys::fuzz_target!(|data: (Option<u32>, Vec<u8>, Vec<u8>)| {
    let (seed, rules, runs) = data;
    let written = seed.map_or_else(|| spelt(&rules[..rules.len().min(40)]), seeded);
    // A few bytes make a run that crosses a word of the chart.
    let run = |&byte: &u8| vec![LETTERS[usize::from(byte % 4)]; if byte < 0xFC { 1 } else { 33 }];
    let input: String = runs.iter().flat_map(run).take(140).collect();

    let oracle = Oracle::new(&written);
    let chart = oracle.chart(&input);
    let offset = input.chars().take(chart.viable()).map(char::len_utf8).sum();
    let forest = if input.len() < 12 { chart.forest() } else { None };
    let mut verdicts = Vec::new();
    for (form, dfa) in [(Form::Cnf, true), (Form::Cnf, false), (Form::Binary, false)] {
        let loaded = Loader::new().format(Format::Cky).form(form).text(&written.to_string());
        let mut grammar =
            loaded.unwrap_or_else(|error| panic!("{error}\n{written}")).into_grammar();
        if dfa {
            let tables = &grammar.__tables;
            _ = [&tables.steps, &tables.tree_steps].map(|ahead| ahead.get(usize::MAX));
        } else {
            grammar.__tables.forget_steps();
        }
        let mut scratch = vec![u64::MAX; grammar.scratch_len(input.chars().count())];
        verdicts.push(grammar.parser_in(&mut scratch).validate(&input));

        // After a long input a parser remembers its steps, and the second time it replays them.
        let mut parser = grammar.parser();
        _ = parser.accepts(&[0xFF; 4096]);
        verdicts.extend([
            parser.validate(&input),
            parser.validate(&input),
            parser.best(&input).map(drop),
        ]);
        if let Some(forest) = &forest {
            let count = forest.count().map(|count| match count {
                cky_oracle::Count::Exact(count) => Count::Exact(count),
                cky_oracle::Count::Overflow => Count::Overflow,
                cky_oracle::Count::Infinite => Count::Infinite,
            });
            assert!(
                count.is_none_or(|count| parser.count(&input) == Ok(count)),
                "{input}\n{written}"
            );
            if let Some(sum) = forest.inside().filter(|_| grammar.is_weighted()) {
                let found = parser.inside(&input).unwrap().ln();
                assert!((found - sum.ln()).abs() < 1e-6, "{input}\n{written}");
            }
        }
    }
    let truth = if chart.accepts() { Ok(()) } else { Err(offset) };
    assert_eq!(verdicts[0].clone().map_err(|error| error.offset()), truth, "{input}\n{written}");
    assert!(
        verdicts.iter().all(|verdict| *verdict == verdicts[0]),
        "{verdicts:?}\n{input}\n{written}"
    );
});
