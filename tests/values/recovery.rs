//! `recover` in `parser!`: which values survive an error, and what the actions see.

use std::cell::Cell;
use std::ops::Range;

use cky::{ErrorKind, parser};
use fastrand::Rng;

#[derive(Debug, PartialEq)]
enum Statement<'a> {
    Let(&'a str, u32),
    Broken(Range<usize>),
}

use Statement::{Broken, Let};

parser! {
    struct Program;
    #![skip(' ')]
    All: Vec<Statement<'input>> -> Statement*;
    #[fallback(Broken(span))]
    Statement: Statement<'input> -> "let" name:Name '=' value:Sum ';' => { Let(name, value) };
    Sum: u32 -> a:Sum '+' b:Atom => { a + b } | Atom;
    Atom: u32 -> '(' Sum ')' | Number =>? { text.parse::<u8>().map(u32::from).or(Err("too large")) };
    #[token] Name -> ('a'..='z')+;
    #[token] Number -> ('0'..='9')+;
}

fn offsets(errors: &[cky::Error]) -> Vec<usize> {
    errors.iter().map(cky::Error::offset).collect()
}

#[test]
fn a_valid_input_has_its_value_and_no_errors() {
    assert_eq!(Program::recover("let a = 1 + 2;"), (Some(vec![Let("a", 3)]), Vec::new()));
}

#[test]
fn to_take_out_or_to_put_in_a_literal_costs_no_value() {
    let input = "lte a = (1 + 2; let b = 4); let c = 5";
    let (value, errors) = Program::recover(input);
    assert_eq!(value, Some(vec![Let("a", 3), Let("b", 4), Let("c", 5)]));
    assert_eq!(offsets(&errors), [0, 14, 25, 37]);
    assert_eq!(Err(errors[0].clone()), Program::GRAMMAR.validate(input));
}

#[test]
fn two_slips_side_by_side_are_one_repair() {
    let (value, errors) = Program::recover("let a = 1 lte b = 2 + 3; let c = 4;");
    assert_eq!((value, errors.len()), (Some(vec![Let("a", 1), Let("b", 5), Let("c", 4)]), 1));
}

#[test]
fn a_made_up_token_or_an_action_that_fails_costs_its_statement() {
    let (value, errors) = Program::recover("let a = 300; let = 1; let c = 2; let d = ;");
    assert_eq!(value, Some(vec![Broken(0..12), Broken(13..21), Let("c", 2), Broken(33..42)]));
    assert_eq!(offsets(&errors), [8, 17, 41]);
    assert_eq!(errors[0].kind(), ErrorKind::Invalid);
}

#[test]
fn with_no_fallback_the_value_is_lost() {
    parser! {
        struct Pair;
        Pair: (&'input str, &'input str) -> a:Digit ',' b:Digit => { (a, b) };
        Digit -> '0'..='9';
    }
    assert_eq!(Pair::recover("12").0, Some(("1", "2")));
    let (value, errors) = Pair::recover("1,");
    assert_eq!((value, offsets(&errors)), (None, vec![2]));
}

#[test]
fn a_lexer_of_ones_own_recovers_too() {
    #[derive(Clone, Copy)]
    enum Token {
        Number(u8),
        Comma,
    }
    parser! {
        struct Numbers;
        #![tokens(Token)]
        All: Vec<u8> -> One+ % Token::Comma;
        #[fallback(0)] One: u8 -> Token::Number(n) => { n };
    }
    let (value, errors) = Numbers::recover(&[Token::Number(1), Token::Number(2), Token::Comma]);
    assert_eq!((value, offsets(&errors)), (Some(vec![1, 2, 0]), vec![1, 3]));
}

/// Counts the values that are alive.
struct Counted<'a>(&'a Cell<isize>);

impl<'a> Counted<'a> {
    fn new(alive: &'a Cell<isize>) -> Self {
        alive.set(alive.get() + 1);
        Self(alive)
    }
}

impl Drop for Counted<'_> {
    fn drop(&mut self) {
        self.0.set(self.0.get() - 1);
    }
}

#[test]
fn no_action_sees_made_up_text_and_every_value_is_dropped_once() {
    parser! {
        struct Nest;
        #![args(alive: &'a Cell<isize>)]
        #![skip(' ')]
        All: Vec<Counted<'a>> -> Item*;
        #[fallback(Counted::new(alive))]
        List: Counted<'a> -> '[' _all:(Item* % ',') ']' => { Counted::new(alive) };
        Item: Counted<'a> -> List | '(' Item? ':' kept:Item ')' => { kept }
            | '!' _held:Item =>? { Err("no") }
            | sign:('+' | '-') word:Word => {
                assert!(["+", "-"].contains(&sign) && word.contains('w'), "{sign:?} {word:?}");
                Counted::new(alive)
            }
            | Text => {
                assert!(text.len() > 1 && text.starts_with('"') && text.ends_with('"'), "{text:?}");
                Counted::new(alive)
            };
        #[token] Word -> ('a'..='z')+;
        #[token] Text -> '"' (!'"')* '"';
    }
    let parts = ["[", "]", ",", "(", ":", ")", "!", "+w", "-w", "+", "w", "\"w\"", "\"", "§", " "];
    let (mut random, alive, mut outcomes) = (Rng::with_seed(1), Cell::new(0), [0; 2]);
    for len in (0..12).cycle().take(1500) {
        let input: String = (0..len).filter_map(|_| random.choice(parts)).collect();
        let (value, errors) = Nest::recover(&input, &alive);
        assert!(errors.is_sorted_by_key(cky::Error::offset), "{input}");
        assert_eq!(errors.is_empty(), Nest::parse(&input, &alive).is_ok(), "{input}");
        assert_eq!(alive.get().cast_unsigned(), value.as_ref().map_or(0, Vec::len), "{input}");
        outcomes[usize::from(value.is_some())] += usize::from(!errors.is_empty());
        drop(value);
        assert_eq!(alive.get(), 0, "{input}");
    }
    assert!(outcomes.iter().all(|&count| count > 100), "{outcomes:?}");
}
