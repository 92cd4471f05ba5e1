//! Every tool, on grammars with tokens and with precedence.

use std::time::Duration;

use cky::compile::{Form, Loaded};
use cky::workbench::{
    Ambiguity, Generator, ambiguity, chart, compare, convert, inside_outside, pump, shortest,
    symbols,
};
use cky::{Count, Limits};
use cky_oracle::Lexed;
use fastrand::Rng;

use crate::{is_close, load};

const FILTER: &str = r#"
    #![skip(' ' | Comment)]
    #![ignore_case]
    #[left]  Test -> Test "or" Test;
    #[left]  Test -> Test "and" Test;
    #[right] Test -> "not" Test;
             Test -> '(' Test ')' | Field ("=" | "<=") Number;
    #[token("a field")]  Field  -> ('a'..='z')+;
    #[token("a number")] Number -> Digits ('.' Digits)?;
    Digits -> ('0'..='9')+;
    #[lazy] Comment -> "/*" _* "*/";"#;

/// `count` grammars with a plain lexer, and half as many with tokens in context.
fn cases(count: u64) -> impl Iterator<Item = (Lexed, Loaded, Rng)> {
    (0..count + count / 2).map(move |seed| {
        let mut random = Rng::with_seed(seed);
        let make = if seed < count { Lexed::random } else { Lexed::random_in_context };
        let lexed = make(&mut random, seed % 3 == 0);
        let loaded = load(&lexed.to_string());
        (lexed, loaded, random)
    })
}

#[test]
fn generated_words_lex_back() {
    let (mut drawn, mut missed) = (0, 0);
    for (lexed, loaded, _) in cases(80) {
        let tokens = |text: &str| lexed.cut(text).tokens.len();
        for word in shortest(loaded.grammar(), 2..=4, 3).unwrap_or_default() {
            let word = word.to_string();
            assert!(lexed.accepts(&word) && (2..=4).contains(&tokens(&word)), "{word:?}\n{lexed}");
        }
        let Ok(mut generator) = Generator::new(loaded.grammar(), 3..=5, 1) else { continue };
        for word in (0..5).map_while(|_| generator.word().ok()) {
            let word = str::from_utf8(word.as_bytes()).unwrap();
            assert!(lexed.accepts(word) && (3..=5).contains(&tokens(word)), "{word:?}\n{lexed}");
            drawn += 1;
        }
        if let Ok(miss) = generator.near_miss() {
            assert!(
                !lexed.accepts(str::from_utf8(miss.word.as_bytes()).unwrap()),
                "{miss:?}\n{lexed}"
            );
            missed += 1;
        }
    }
    assert!(drawn > 150 && missed > 20, "{drawn} {missed}");
}

#[test]
fn conversion_keeps_the_tokens() {
    let mut members = 0;
    for (lexed, loaded, mut random) in cases(80) {
        let inputs = [1, 2, 4, 7].map(|length| lexed.texts(&mut random, length)).concat();
        for form in [Form::Cnf, Form::Binary] {
            let text = convert(&loaded, form).unwrap();
            let converted = load(&text);
            for input in &inputs {
                let cut = lexed.cut(input);
                let verdict = converted.grammar().validate(input).map_err(|error| error.offset());
                assert_eq!(verdict, lexed.verdict(&cut), "{input:?}\n{lexed}\n{text}");
                if verdict.is_ok() && loaded.grammar().is_weighted() {
                    let sums = [&loaded, &converted]
                        .map(|it| it.grammar().parser().inside(input).unwrap().ln());
                    assert!(is_close(sums[0], sums[1]), "{input:?}\n{lexed}\n{text}");
                }
                members += usize::from(verdict.is_ok());
            }
        }
    }
    assert!(members > 500, "{members}");
}

#[test]
fn the_search_for_ambiguity_counts_tokens() {
    let mut found = 0;
    for (lexed, loaded, mut random) in cases(120) {
        let parses = |text: &str| {
            let cut = lexed.cut(text);
            let forest = lexed.chart(&cut).forest().filter(|_| cut.stuck.is_none());
            (cut.tokens.len(), forest.and_then(|forest| forest.count()))
        };
        let is_several = |count: Option<cky_oracle::Count>| {
            count.is_some_and(|it| it != cky_oracle::Count::Exact(1))
        };
        let shortest = match ambiguity(loaded.grammar(), 4, Duration::MAX) {
            Ambiguity::Found(word, _) => {
                let (length, count) = parses(str::from_utf8(word.as_bytes()).unwrap());
                assert!(length <= 4 && is_several(count), "{word:?}\n{lexed}");
                found += 1;
                length
            }
            outcome => {
                assert_eq!(outcome, Ambiguity::NoneUpTo(4));
                5
            }
        };
        for input in [1, 2, 3, 4].map(|length| lexed.texts(&mut random, length)).concat() {
            let is_shorter = lexed.cut(&input).tokens.len() < shortest;
            assert!(!is_shorter || !is_several(parses(&input).1), "{input:?}\n{lexed}");
        }
    }
    assert!(found > 30, "{found}");
}

#[test]
fn precedence_leaves_one_parse_in_every_tool() {
    let loaded = load(FILTER);
    assert_eq!(ambiguity(loaded.grammar(), 11, Duration::MAX), Ambiguity::NoneUpTo(11));
    let plain = load(&FILTER.replace("#[left]", "").replace("#[right]", ""));
    let Ambiguity::Found(word, _) = ambiguity(plain.grammar(), 11, Duration::MAX) else { panic!() };
    assert_eq!(symbols(plain.grammar(), word.as_bytes()).len(), 8);

    let converted = load(&convert(&loaded, Form::Cnf).unwrap());
    let mut generator = Generator::new(loaded.grammar(), 10..=30, 5).unwrap();
    for word in (0..30).map(|_| generator.word().unwrap()) {
        for grammar in [loaded.grammar(), converted.grammar()] {
            assert_eq!(grammar.parser().count(word.as_bytes()), Ok(Count::Exact(1)), "{word:?}");
        }
    }
    let both = compare(&loaded, &["NOT a=1", "not=1"], Limits::new()).unwrap();
    assert_eq!([both.cnf.verdicts, both.binary.verdicts], [[true, false]; 2]);
}

#[test]
fn the_chart_has_a_column_for_each_token() {
    let table = chart(&load(FILTER), "not notes/**/<= 1.5 ", false, Limits::new()).unwrap();
    assert_eq!(format!("{:?}", table.symbols), r#"["not", "notes", "<=", "1.5"]"#);
    let names = |length: usize, start: usize| -> Vec<(&str, bool)> {
        table.rows[length - 1][start].iter().map(|it| (&*it.name, it.in_best_parse)).collect()
    };
    assert_eq!([names(1, 0), names(1, 1)], [vec![], vec![("Field", true)]]);
    assert_eq!([names(3, 1), names(4, 0)], [[("Test", true)]; 2]);
}

#[test]
fn pumped_tokens_stay_apart() {
    let pumping = pump(&load(FILTER), "not(a=1)", Limits::new()).unwrap();
    assert_eq!(pumping.rule, "Test");
    assert!(pumping.pumped.iter().all(|it| it.2), "{pumping:?}");
    let pumping = pump(&load(FILTER), "not not a=1", Limits::new()).unwrap();
    assert_eq!(pumping.pumped[2].1.to_string(), "not not not not a = 1");
}

#[test]
fn training_weighs_the_rules_above_the_tokens() {
    let loaded = load("#![skip(' ')] S -> Word S | \"end\"; #[token] Word -> ('a'..='z')+;");
    let trained = inside_outside(&loaded, &["ends a bc end"], 10, 0, Limits::new()).unwrap();
    let sum = load(&trained.grammar).grammar().parser().inside("whatever end").unwrap();
    assert!(is_close(sum.value(), 0.75 * 0.25), "{}", trained.grammar);
}
