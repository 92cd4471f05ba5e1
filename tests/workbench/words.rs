use std::collections::HashMap;
use std::time::Duration;

use cky::workbench::{Ambiguity, Error, Generator, Word, ambiguity, shortest};
use cky::{Grammar, grammar};
use cky_oracle::Count;

use crate::{LONGEST, cases, load};

fn texts(words: &[Word]) -> Vec<String> {
    words.iter().map(Word::to_string).collect()
}

fn is_one_edit(a: &str, b: &str) -> bool {
    let [a, b] = [a, b].map(|text| text.chars().collect::<Vec<_>>());
    let same = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
    let skips = [(1, 0), (0, 1), (1, 1)].map(|(i, j)| (a.get(same + i..), b.get(same + j..)));
    a != b && skips.iter().any(|(a, b)| a.is_some() && a == b)
}

#[test]
fn the_shortest_words_come_in_order() {
    for case in cases(100, false).filter(crate::Case::names_its_letters) {
        for (min, count) in [(0, 1000), (0, 4), (3, 2)] {
            let members = case.words.iter().filter(|word| word.len() >= min && case.accepts(word));
            let members: Vec<String> = members.take(count).cloned().collect();
            match shortest(case.loaded.grammar(), min..=LONGEST, count) {
                Ok(words) => assert_eq!(texts(&words), members, "\n{}", case.text),
                Err(error) => assert!(matches!(error, Error::NotFound(_)) && members.is_empty()),
            }
        }
    }
}

#[test]
fn a_list_ends_with_the_language_and_crosses_its_gaps() {
    let all = |text| shortest(load(text).grammar(), 0..=usize::MAX, 5).map(|words| texts(&words));
    assert_eq!(all("S -> 'a' | 'b'{200};").unwrap(), ["a".to_owned(), "b".repeat(200)]);
    assert!(matches!(all("S -> 'a' S;"), Err(Error::NotFound(_))));
}

#[test]
fn drawn_words_are_members_and_near_misses_are_not() {
    let mut misses = 0;
    for case in cases(40, false).chain(cases(40, true)) {
        let exists = case.words.iter().any(|word| word.len() >= 2 && case.accepts(word));
        let Ok(mut generator) = Generator::new(case.loaded.grammar(), 2..=LONGEST, 1) else {
            assert!(!exists, "\n{}", case.text);
            continue;
        };
        for _ in 0..5 {
            let word = generator.word().unwrap().to_string();
            assert!((2..=LONGEST).contains(&word.chars().count()), "{word}\n{}", case.text);
            assert!(case.accepts(&word), "{word}\n{}", case.text);
        }
        for miss in (0..2).flat_map(|_| generator.near_miss()) {
            let (word, member) = (miss.word.to_string(), miss.member.to_string());
            assert!(!case.accepts(&word) && case.accepts(&member), "{miss:?}\n{}", case.text);
            assert!(is_one_edit(&word, &member), "{miss:?}");
            misses += 1;
        }
    }
    assert!(misses > 300, "{misses}");
}

#[test]
fn words_are_drawn_by_their_probabilities() {
    const DRAWS: f64 = 3000.0;
    for case in cases(15, true).filter(crate::Case::names_its_letters) {
        // A range shares its weight out, so that its words have no probabilities to compare with.
        let generator = Generator::new(case.loaded.grammar(), 0..=3, 2).ok();
        let Some(mut generator) = generator.filter(|_| !case.text.contains("..=")) else {
            continue;
        };
        let mut drawn = HashMap::new();
        for _ in 0..3000 {
            *drawn.entry(generator.word().unwrap().to_string()).or_insert(0.0) += 1.0;
        }
        let inside =
            |word| case.oracle.chart(word).forest().map_or(Some(0.0), |forest| forest.inside());
        let words = &case.words[..15];
        let Some(insides) = words.iter().map(|word| inside(word)).collect::<Option<Vec<_>>>()
        else {
            continue;
        };
        for (word, inside) in words.iter().zip(&insides) {
            let expected = DRAWS * inside / insides.iter().sum::<f64>();
            let found = drawn.get(word).unwrap_or(&0.0);
            assert!(
                (found - expected).abs() < 5.0 * expected.sqrt() + 3.0,
                "{word}\n{}",
                case.text
            );
        }
    }
}

#[test]
fn a_static_grammar_gives_the_same_words_for_the_same_seed() {
    static EXPLOSIVE: Grammar =
        grammar! { #![allow(lost_mass)] S -> S S S [0.9] | a [0.05] | b [0.05] };
    let draw = |seed| Generator::new(&EXPLOSIVE, 300..=301, seed).unwrap().word().unwrap();
    assert_eq!(draw(1).as_bytes().len(), 301);
    assert_eq!(draw(1), draw(1));
    assert_ne!(draw(1), draw(2));
}

#[test]
fn a_language_of_all_words_has_no_near_miss() {
    static ALL: Grammar = grammar! { S -> _* };
    assert!(matches!(Generator::new(&ALL, 0..=5, 0).unwrap().near_miss(), Err(Error::NotFound(_))));
}

#[test]
fn the_ambiguous_word_is_a_shortest() {
    for case in cases(100, false).filter(crate::Case::names_its_letters) {
        let is_ambiguous = |word: &str| {
            case.oracle
                .chart(word)
                .forest()
                .is_some_and(|forest| forest.count() != Some(Count::Exact(1)))
        };
        let first = case.words.iter().find(|word| is_ambiguous(word));
        match ambiguity(case.loaded.grammar(), LONGEST, Duration::MAX) {
            Ambiguity::Found(word, _) => {
                assert_eq!(Some(word.as_bytes().len()), first.map(String::len), "\n{}", case.text);
                assert!(is_ambiguous(&word.to_string()), "{word}\n{}", case.text);
            }
            other => {
                assert_eq!((other, first), (Ambiguity::NoneUpTo(LONGEST), None), "\n{}", case.text);
            }
        }
    }
}

#[test]
fn a_search_that_is_cut_short_says_how_far_it_got() {
    static LONG: Grammar = grammar! { S -> a a a S | b b b };
    assert_eq!(ambiguity(&LONG, 100, Duration::ZERO), Ambiguity::StoppedAt(3));
}
