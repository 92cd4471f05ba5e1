//! Arguments and errors of one's own.

use std::collections::HashMap;
use std::num::ParseIntError;
use std::ops::Range;

use bumpalo::Bump;
use cky::ErrorKind;

#[derive(Debug, PartialEq)]
enum Problem {
    Syntax(cky::Error),
    Number(ParseIntError),
    Other(String, Range<usize>),
}

impl From<cky::Error> for Problem {
    fn from(error: cky::Error) -> Self {
        Self::Syntax(error)
    }
}

impl From<ParseIntError> for Problem {
    fn from(error: ParseIntError) -> Self {
        Self::Number(error)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Expr<'a> {
    Name(usize),
    Number(i16),
    Add(&'a Expr<'a>, &'a Expr<'a>),
}

cky::parser! {
    struct Sums;
    #![args(names: &mut HashMap<String, usize>, arena: &'arena Bump, mut budget: u8)]
    #![error(Problem)]
    #![skip(' ')]
    #![max_depth(3)]

    #[left] Expr: Expr<'arena> -> a:Expr '+' b:Expr =>? {
        budget = budget.checked_sub(1).ok_or_else(|| Problem::Other(format!("{text} is long"), span))?;
        Ok(Expr::Add(arena.alloc(a), arena.alloc(b)))
    };
    Expr -> n:Number => { Expr::Number(n) } | Name | '(' Expr ')'
          | '?' =>? { Err(Problem::Other(format!("{} names", names.len()), span)) };
    #[token] Number: i16 -> ('0'..='9')+ =>? { text.parse::<i16>() } | '-' '1'..='9' =>? { text.parse() };
    #[token] Name: Expr<'arena> -> ('a'..='z')+ => {
        let next = names.len();
        Expr::Name(*names.entry(text.to_owned()).or_insert(next))
    };
}

#[test]
fn actions_see_the_arguments_and_the_value_outlives_the_input() {
    let (mut names, arena) = (HashMap::new(), Bump::new());
    let sum = Sums::parse(&String::from("b + (-3 + a)"), &mut names, &arena, 2);
    let right = Expr::Add(&Expr::Number(-3), &Expr::Name(1));
    assert_eq!(sum, Ok(Expr::Add(&Expr::Name(0), &right)));
    assert_eq!(Sums::parse_in(&mut [0; 256], "a", &mut names, &arena, 0), Ok(Expr::Name(1)));
    let grammar = Sums::GRAMMAR;
    assert_eq!(Sums::value(&grammar.parse("c").unwrap(), &mut names, &arena, 0), Ok(Expr::Name(2)));
    assert_eq!(names.len(), 3);
}

#[test]
fn every_failure_is_of_the_own_type() {
    let arena = Bump::new();
    let fail =
        |input| Sums::parse_in(&mut [0; 256], input, &mut HashMap::new(), &arena, 1).unwrap_err();
    assert_eq!(fail("40000"), Problem::Number("40000".parse::<i16>().unwrap_err()));
    assert_eq!(fail("1+2+3"), Problem::Other("1+2+3 is long".into(), 0..5));
    assert_eq!(fail("a + ?"), Problem::Other("1 names".into(), 4..5));
    assert_eq!(fail("1 +"), Problem::Syntax(Sums::GRAMMAR.validate("1 +").unwrap_err()));
    assert!(matches!(fail("1+(2+(3+4))"), Problem::Syntax(it) if it.kind() == ErrorKind::TooDeep));
}

#[test]
fn arguments_may_be_generic_and_errors_may_borrow() {
    #[derive(Debug, PartialEq)]
    struct Unknown<'a>(Option<&'a [u8]>);

    impl From<cky::Error> for Unknown<'_> {
        fn from(_: cky::Error) -> Self {
            Self(None)
        }
    }

    cky::parser! {
        struct Echo;
        #![bytes]
        #![args(input: &mut impl Extend<u8>, known: for<'a> fn(&'a [u8]) -> bool)]
        #![error(Unknown<'input>)]
        All: () -> Word+ % ' ' => {};
        Word: () -> (b'a'..=b'z')+ =>? {
            if !known(text) {
                return Err(Unknown(Some(text)));
            }
            input.extend(text.iter().copied());
            Ok(())
        };
    }

    let mut out = Vec::new();
    assert_eq!(Echo::parse("ab cd xyz e", &mut out, |it| it.len() < 3), Err(Unknown(Some(b"xyz"))));
    assert_eq!(Echo::parse("ab  ", &mut out, |_| true), Err(Unknown(None)));
    assert_eq!(out, b"abcd");
}

#[test]
fn a_boxed_error_takes_any_other() {
    cky::parser! {
        struct Boxed;
        #![error(Box<dyn std::error::Error>)]
        Byte: u8 -> ('0'..='9')+ =>? { text.parse() } | 'x' =>? { Err(format!("no {text}")) }
                  | 'y' =>? { Err("no y".into()) };
    }

    let said = ["300", "x", "y", "7"].map(|input| Boxed::parse(input).map_err(|it| it.to_string()));
    let large = "300".parse::<u8>().unwrap_err().to_string();
    assert_eq!(said, [Err(large), Err("no x".into()), Err("no y".into()), Ok(7)]);
}
