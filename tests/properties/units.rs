//! Words, bytes and tokens get the answers that characters do.

use cky::{Error, Grammar, grammar};
use cky_grammar::model::{Strictness, Unit};
use cky_oracle::Shape;

use crate::case::{Case, cases};

fn compile(case: &Case, unit: Unit) -> Grammar {
    let (mut model, _) = cky_grammar::syntax::read(&case.written.to_string());
    (model.unit, model.strictness) = (unit, Strictness::File);
    cky_tables::compile(&model).unwrap().grammar
}

#[test]
fn words_and_bytes() {
    let mut members = 0;
    for case in cases(80, Shape::default()) {
        let [words, bytes] = [Unit::Words, Unit::Bytes].map(|unit| compile(&case, unit));
        for input in case.short_words(40).into_iter().chain(["a?".to_owned()]) {
            let count = case.forms[1].parser().count(&input).map_err(|error| error.offset());
            let spaced: String = input.chars().flat_map(|c| [c, '\n', ' ']).collect();
            let in_words = |error: Error| error.offset() / 3;
            assert_eq!(words.parser().count(&spaced).map_err(in_words), count, "{input}{case}");
            assert_eq!(words.validate(&spaced).map_err(in_words), count.map(drop), "{input}{case}");
            let in_bytes = bytes.validate(input.as_bytes()).map_err(|error| error.offset());
            assert_eq!(in_bytes, count.map(drop), "{input}{case}");
            members += usize::from(count.is_ok());
        }
    }
    assert!(members > 300, "{members}");
}

#[test]
fn tokens_that_match_several_patterns() {
    static TOKENS: Grammar<char> = grammar! {
        #![tokens(char)]
        S -> 'a'..='b' S 'b'..='c' | S S | !'a' | 'b' | 'c' _;
    };
    static CHARS: Grammar = grammar! { S -> 'a'..='b' S 'b'..='c' | S S | !'a' | 'b' | 'c' _ };
    for input in Case::compact(&["abcd"]).short_words(1500) {
        let tokens: Vec<char> = input.chars().collect();
        let count = CHARS.parser().count(&input).map_err(|error| error.offset());
        assert_eq!(
            TOKENS.parser().count(&tokens).map_err(|error| error.offset()),
            count,
            "{input}"
        );
        assert_eq!(TOKENS.accepts(&tokens), count.is_ok(), "{input}");
    }
}
