//! The examples of conflicts, and the inputs that the warning of ambiguity shows.

use cky::compile::{Format, Loader};
use cky_grammar::model::Strictness;
use cky_oracle::{Count, Oracle, Shape};

use crate::case::seeds;

/// Grammars with no groups, whose rules the oracle has just as the tables do.
fn grammars(count: u64) -> impl Iterator<Item = cky_oracle::Grammar> {
    seeds(count).map(|mut random| {
        let shape =
            Shape { rules: random.usize(1..=4), letters: random.usize(2..=12), ..Shape::default() };
        cky_oracle::Grammar::random(&mut random, shape)
    })
}

/// The first text in quotes.
fn quoted(message: &str) -> Option<&str> {
    message.split('"').nth(1)
}

#[test]
fn every_example_has_two_ways_on() {
    let mut examples = 0;
    for written in grammars(300) {
        let loaded = Loader::new().format(Format::Cky).text(&written.to_string()).unwrap();
        let (oracle, conflicts) = (Oracle::new(&written), loaded.conflicts());
        assert_eq!(loaded.deterministic().is_ok(), conflicts.is_empty(), "{written}");
        for message in conflicts.iter().take(4).chain(&loaded.deterministic().err()) {
            let (before, after) = message.split_once(", with ").unwrap();
            let (prefix, next) =
                (quoted(before).unwrap_or(""), quoted(after).map(|it| it.parse().unwrap()));
            assert!(
                (0..12).any(|spare| oracle.has_two_ways(prefix, next, spare)),
                "{message}\n{written}"
            );
            examples += 1;
        }
    }
    assert!(examples > 400, "{examples}");
}

#[test]
fn the_oracle_tells_a_false_example() {
    // `N0 -> 'w' N1 'd' | 's' N1 | N0 '(' ')'`, where `N1` is a name or a call.
    let case = crate::case::Case::compact(&["w1d|s1|0()", "a|a()"]);
    assert!(
        case.oracle.has_two_ways("sa", Some('('), 2)
            && !case.oracle.has_two_ways("wa", Some('('), 2)
    );
}

#[test]
fn the_warning_shows_two_readings_wherever_a_sample_has_them() {
    let (mut found, mut long, mut missed) = (0, 0, Vec::new());
    for (written, mut random) in grammars(300).zip(seeds(300)) {
        let (mut model, _) = cky_grammar::syntax::read(&written.to_string());
        model.strictness = Strictness::File;
        let oracle = Oracle::new(&written);
        let is_ambiguous =
            |word: &str| oracle.chart(word).forest().unwrap().count() != Some(Count::Exact(1));
        if let Some(warning) =
            cky_tables::program::ambiguity(&model, &cky_tables::compile(&model).unwrap())
        {
            let input = quoted(&warning.message).unwrap();
            assert!(is_ambiguous(input), "{warning:?}\n{written}");
            found += 1;
            long += usize::from(input.chars().count() > 5);
        } else {
            let mut samples = (0..12).filter_map(|length| oracle.sample(&mut random, length));
            missed.extend(samples.find(|it| is_ambiguous(it)).map(|it| format!("{it}\n{written}")));
        }
    }
    // Ambiguity is undecidable, so some may be missed.
    assert!(
        found > 80 && long > 5 && missed.len() <= found / 50,
        "{found} {long}\n{}",
        missed.join("\n")
    );
}
