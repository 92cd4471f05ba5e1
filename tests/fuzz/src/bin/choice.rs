//! Look-ahead and order must leave the parse that the oracle's list of all parses begins with.

#![no_main]

use std::fmt::Write;

use cky::compile::{Format, Loader};
use cky::{ErrorKind, Event, Tree};
use cky_oracle::{Grammar, Oracle, Reading, Shape};

/// The rule, the alternative and the span of each node. The letters are ASCII, so bytes count characters.
fn nodes(tree: &Tree<'_>) -> Vec<(usize, usize, usize, usize)> {
    let nodes = tree.walk().filter_map(|event| {
        let Event::Enter(node) = event else { return None };
        let rule = node.name()[1..].parse().unwrap();
        Some((rule, node.alternative(), node.span().start, node.span().end))
    });
    nodes.collect()
}

libfuzzer_sys::fuzz_target!(|data: (u32, u8, Vec<bool>)| {
    let (seed, ordered, letters) = data;
    let (rules, extended) = (1 + seed as usize % 3, seed & 4 != 0);
    let shape = Shape { rules, letters: 2, extended, weighted: false };
    let mut random = fastrand::Rng::with_seed(seed.into());
    let mut written = Grammar::random(&mut random, shape);
    if seed & 8 != 0 {
        written.add_look_ahead(&mut random, &shape.alphabet());
    }
    let is_ordered = |rule: usize| ordered >> rule & 1 != 0;
    let mut text = String::new();
    for (rule, line) in written.to_string().lines().enumerate() {
        _ = writeln!(text, "{}{line}", if is_ordered(rule) { "#[ordered] " } else { "" });
    }
    let input: String =
        letters.iter().take(6).map(|&it| shape.alphabet()[usize::from(it)]).collect();

    let loaded = Loader::new().format(Format::Cky).text(&text);
    let grammar = loaded.unwrap_or_else(|error| panic!("{error}\n{text}")).into_grammar();
    let is_word = Oracle::new(&written).chart(&input).accepts();
    assert_eq!(grammar.accepts(&input), is_word, "{input:?}\n{text}");
    let is_judged = is_word && (0..rules).any(is_ordered);
    let Some(all) = is_judged.then(|| written.readings(&input)).flatten() else { return };
    let beats = |other: &Reading| all[0].parts_from(other).is_some_and(is_ordered);
    let truth = if all[1..].iter().all(beats) {
        Ok(all[0].nodes.clone())
    } else {
        Err(ErrorKind::Ambiguous)
    };
    // A loaded grammar begins on the chart.
    for _ in 0..2 {
        let found = grammar.parse(&input).map(|tree| nodes(&tree)).map_err(|error| error.kind());
        assert_eq!(found, truth, "{input:?}\n{text}");
        _ = grammar.__tables.tree_steps.get(usize::MAX);
    }
});
