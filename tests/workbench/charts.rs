use cky::Limits;
use cky::workbench::{Error, Table, chart, pump};
use cky_oracle::{Alternative, Item, Oracle};

use crate::{cases, is_close, load, textbook};

fn names(table: &Table, length: usize) -> Vec<String> {
    let cells = table.rows[length - 1].iter();
    cells.map(|cell| cell.iter().map(|entry| &*entry.name).collect::<Vec<_>>().join(",")).collect()
}

#[test]
fn the_textbook_table() {
    let table = chart(&textbook("chart-bbaba.txt"), "bbaba", false, Limits::new()).unwrap();
    assert_eq!(names(&table, 1), ["Y", "Y", "X,Z", "Y", "X,Z"]);
    assert_eq!(names(&table, 5), ["S,Y"]);
    // A binary tree with five leaves.
    assert_eq!(
        table.rows.iter().flatten().flatten().filter(|entry| entry.in_best_parse).count(),
        9
    );
}

#[test]
fn a_cell_holds_just_the_rules_that_derive_its_span() {
    for case in cases(25, true) {
        let word = "abaab";
        let table = chart(&case.loaded, word, false, Limits::new()).unwrap();
        assert_eq!(table.accepted, case.accepts(word));
        for rule in 0..case.written.rules.len() {
            let oracle = Oracle::new(&starting_at(&case.written, rule));
            for (row, length) in table.rows.iter().zip(1..) {
                for (start, cell) in row.iter().enumerate() {
                    let span = oracle.chart(&word[start..start + length]);
                    let entry = cell.iter().find(|entry| entry.name == format!("N{rule}"));
                    assert_eq!(
                        entry.is_some(),
                        span.accepts(),
                        "N{rule} at {start}\n{}",
                        case.text
                    );
                    if let Some(inside) = span.forest().and_then(|forest| forest.inside()) {
                        let found = entry.unwrap().inside.unwrap().value();
                        assert!(is_close(found, inside), "{found} {inside}\n{}", case.text);
                    }
                }
            }
        }
    }
}

/// With a new first rule that derives what `rule` does.
fn starting_at(grammar: &cky_oracle::Grammar, rule: usize) -> cky_oracle::Grammar {
    fn shift(item: &mut Item) {
        match item {
            Item::Rule(rule) => *rule += 1,
            Item::Group(group) => {
                group.iter_mut().flat_map(|inner| &mut inner.items).for_each(shift);
            }
            Item::Repeat(item, ..) => shift(item),
            Item::Terminal(_) | Item::Ahead(..) => {}
        }
    }
    let mut rules = grammar.rules.clone();
    rules.insert(0, vec![Alternative { items: vec![Item::Rule(rule)], weight: None }]);
    rules.iter_mut().flatten().flat_map(|alternative| &mut alternative.items).for_each(shift);
    cky_oracle::Grammar { rules }
}

#[test]
fn helpers_have_the_names_that_conversion_gives_them() {
    let table = chart(&load("S -> aSb | c"), "acb", true, Limits::new()).unwrap();
    assert_eq!(names(&table, 1), ["T_a", "S", "T_b"]);
    assert_eq!(names(&table, 2), ["S_1", ""]);
}

#[test]
fn a_table_is_bounded() {
    let loaded = load("S -> SS | a");
    assert!(matches!(chart(&loaded, "a".repeat(501), false, Limits::new()), Err(Error::Limit(_))));
    let starved = chart(&loaded, "a".repeat(100), false, Limits::new().work(100));
    assert!(matches!(starved, Err(Error::Input(error)) if !error.is_rejection()));
}

#[test]
fn pumped_words_are_in_the_language() {
    let mut pumped = 0;
    for case in cases(25, false) {
        for word in case.words.iter().step_by(3) {
            match pump(&case.loaded, word, Limits::new()) {
                Ok(pumping) => {
                    let parts = pumping.parts.map(|part| part.to_string());
                    assert_eq!(&parts.concat(), word);
                    assert!(!(parts[1].is_empty() && parts[3].is_empty()));
                    for (i, word, accepted) in pumping.pumped {
                        let copies = parts.iter().zip([1, i, 1, i, 1]);
                        let expected: String =
                            copies.map(|(part, times)| part.repeat(times)).collect();
                        assert_eq!(word.to_string(), expected);
                        assert!(accepted && case.accepts(&expected), "{expected}\n{}", case.text);
                    }
                    pumped += 1;
                }
                Err(Error::Input(error)) => assert!(error.is_rejection() && !case.accepts(word)),
                Err(error) => assert!(matches!(error, Error::NotFound(_)) && case.accepts(word)),
            }
        }
    }
    assert!(pumped > 100, "{pumped}");
}

#[test]
fn a_repetition_pumps_and_a_finite_language_does_not() {
    let pumping = pump(&load("#![words] S -> \"very\"* \"good\";"), "very good", Limits::new());
    assert_eq!(pumping.unwrap().pumped[2].1.to_string(), "very very very good");
    assert!(matches!(pump(&load("S -> AA\nA -> a"), "aa", Limits::new()), Err(Error::NotFound(_))));
}
