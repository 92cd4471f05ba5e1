//! `parser!`: what each kind of binding gives, on each kind of input.

#![forbid(unsafe_code)]
// Each parser stands beside what is asserted of it.
#![allow(clippy::items_after_statements)]

mod entries;
mod front_end;
mod interop;
mod labels;
mod lexer;
mod lowering;
mod parameters;
mod recovery;
mod trees;

use std::cell::Cell;
use std::ops::Range;
use std::panic;

use cky::{ErrorKind, parser};

parser! {
    /// The example of the manual.
    pub struct Calc;
    #![skip(' ')]

    #[left]  Expr: f64 -> a:Expr '+' b:Expr => { a + b } | a:Expr '-' b:Expr => { a - b };
    #[right] Expr -> '-' a:Expr => { -a };
             Expr -> Number | '(' Expr ')'
                   | "sum" '(' all:(Expr* % ',') ')' => { all.iter().sum() };
    #[token("a number")]
    Number: f64 -> ('0'..='9')+ =>? { text.parse::<u8>().map(f64::from).map_err(|_| "this is too large") };
}

#[test]
fn the_four_ways_in() {
    let input = "1 - (2 - -3) - sum(4, sum(), 5 + 6)";
    assert_eq!(Calc::parse(input), Ok(-19.0));
    assert_eq!(Calc::parse_in(&mut [0; 2048], input), Ok(-19.0));
    let mut parser = Calc::GRAMMAR.parser();
    assert_eq!(Calc::value(&parser.best(input).unwrap()), Ok(-19.0));
    assert_eq!(Calc::parse(&String::from("7")), Ok(7.0));
    let mut scratch = [0; Calc::GRAMMAR.parse_scratch_len(5)];
    assert_eq!(Calc::parse_in(&mut scratch, "1+2+3"), Ok(6.0));
}

#[test]
fn trees_show_only_the_rules_as_written() {
    const NUMBER: cky::Rule = Calc::GRAMMAR.rule("Number");
    let tree = Calc::GRAMMAR.parse("sum(1, 20)").unwrap();
    assert_eq!(tree.to_string(), "(Expr sum -LRB- (Expr (Number 1)) , (Expr (Number 20)) -RRB-)");
    assert_eq!(tree.root().children().count(), 2);
    assert_eq!(tree.root().find(NUMBER).unwrap().text(), "1");
}

#[test]
fn an_action_can_refuse() {
    let error = Calc::parse("1 + 300 + 400").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Invalid, 4..7));
    assert_eq!(error.to_string(), "this is too large at byte 4");
    assert!(Calc::parse("300 +").unwrap_err().ended_early());
}

#[test]
#[should_panic = "another grammar"]
fn a_tree_of_another_grammar_is_refused() {
    static OTHER: cky::Grammar = cky::grammar! { S -> a };
    _ = Calc::value(&OTHER.parse("a").unwrap());
}

#[test]
fn each_kind_of_item_has_its_value() {
    parser! {
        struct Items;
        Shown: String
            -> 'A' x:Word y:'!' z:('0'..='9') => { format!("{x} {y} {z}") }
             | 'B' x:Digit? y:Word? z:"!!"? => { format!("{x:?} {y:?} {z:?}") }
             | 'C' x:Digit* y:('a'..='z')+ => { format!("{x:?} {y:?}") }
             | 'D' x:(('a'..='z')+) y:(Digit Digit) z:(',' Digit ',') => { format!("{x} {y} {z}") }
             | 'E' x:(Digit | '#' Hex)+ y:('!' Digit | Word) => { format!("{x:?} {y}") }
             | 'F' x:Digit{2} ',' y:Digit{0,3} ',' z:Digit{2,} => { format!("{x:?} {y:?} {z:?}") }
             | 'G' x:(Digit+ % ',')* % ';' => { format!("{x:?}") }
             | 'H' x:Word+ % Digit => { format!("{x:?}") }
             | 'I' Digit* Word (Digit | '#' Hex Hex)? Untyped x:Hex => { format!("{x}") }
             | 'J' x:(Digit? ',')* y:(Word - "no") => { format!("{x:?} {y}") }
             | 'K' x:List y:Maybe => { format!("{x:?} {y:?} {text} {span:?}") }
             | 'L' x:List y:Hex => { x.push(y); format!("{x:?}") };
        Untyped -> '[' (Digit | Untyped)* ']';
        List: Vec<u32> -> '[' Digit* % ',' ']';
        Maybe: Option<u32> -> Digit?;
        Word -> ('a'..='z')+;
        #[inline] Digit: u32 -> '0'..='9' => { text.parse().unwrap() };
        Hex: u32 -> 'A'..='F' => { u32::from_str_radix(text, 16).unwrap() };
    }
    for (input, shown) in [
        ("Aab!7", "ab ! 7"),
        ("B", "None None None"),
        ("B1ab!!", r#"Some(1) Some("ab") Some("!!")"#),
        ("C12ab", r#"[1, 2] ["a", "b"]"#),
        ("Dab12,3,", "ab 12 3"),
        ("E1#A2!3", "[1, 10, 2] !3"),
        ("F12,,345", "[1, 2] [] [3, 4, 5]"),
        ("F12,345,67", "[1, 2] [3, 4, 5] [6, 7]"),
        ("G", "[]"),
        ("G1,2;3", "[[1, 2], [3]]"),
        ("Ha1bc2d", r#"["a", "bc", "d"]"#),
        ("I12ab#AB[1[23]]F", "15"),
        ("J1,,2,yes", "[Some(1), None, Some(2)] yes"),
        ("K[1,2]3", "[1, 2] Some(3) K[1,2]3 0..7"),
        ("L[]A", "[10]"),
    ] {
        assert_eq!(Items::parse(input).as_deref(), Ok(shown));
        assert_eq!(Items::parse_in(&mut [0; 2048], input).as_deref(), Ok(shown));
        assert_eq!(Items::value(&Items::GRAMMAR.parse(input).unwrap()).as_deref(), Ok(shown));
    }
    assert!(Items::parse("F12,3456,78").is_err() && Items::parse("Jno").is_err());
}

#[test]
fn values_borrow_text_and_know_their_place() {
    parser! {
        struct Pairs;
        #![skip(' ' | Comment)]
        #![ignore_case]
        All: Vec<(&'input str, u32, Range<usize>)> -> Pair+ % "and";
        Pair: (&'input str, u32, Range<usize>) -> key:Key '=' n:Number => { (key, n, span) };
        #[token] Key -> ('a'..='z')+;
        #[token("a number")]
        Number: u32 -> '1' => { 100 }
                     | ('0'..='9')+ =>? { let n = text.parse().or(Err("too large"))?; Ok(n) }
                     | "0x" ('0'..='9')+ => { u32::from_str_radix(&text[2..], 16).unwrap() };
        #[lazy] Comment -> "/*" _* "*/";
    }
    let input = String::from(" a = 0x10 /**/ AND bc=12 and d=1 ");
    assert_eq!(
        Pairs::parse(&input),
        Ok(vec![("a", 16, 1..9), ("bc", 12, 19..24), ("d", 100, 29..32)])
    );
    let error = Pairs::parse("a = b").unwrap_err();
    assert_eq!(error.to_string(), r#"unexpected "b" at byte 4; expected a number"#);
    let tree = Pairs::GRAMMAR.parse("a=0x1").unwrap();
    assert_eq!(tree.to_string(), "(All (Pair (Key a) = (Number 0x1)))");
}

#[test]
fn bytes_and_words() {
    parser! {
        struct Frame;
        #![bytes]
        Frame: (u8, &'input [u8]) -> 0x7E kind:_ body:((!0x7E)*) 0x7E => { (kind[0], body) };
    }
    assert_eq!(Frame::parse(b"\x7E\x01\xFFa\x7E"), Ok((1, &b"\xFFa"[..])));
    assert_eq!(Frame::parse_in(&mut [0; 512], "~a~"), Ok((b'a', &[][..])));

    parser! {
        struct Order;
        #![words]
        Order: (&'input str, Vec<&'input str>) -> "to" place:("new york" | "rome") "with" who:_+ => { (place, who) };
    }
    assert_eq!(Order::parse(" to new  york with a b "), Ok(("new  york", vec!["a", "b"])));
}

#[derive(Debug, PartialEq)]
enum Token<'a> {
    Name(&'a str),
    Owned(String),
    Number { value: i64 },
    Comma,
}

#[test]
fn tokens_of_another_lexer_may_borrow() {
    parser! {
        struct Arguments;
        #![tokens(Token<'input>)]
        All: Vec<(&'input str, i64)> -> One* % Token::Comma;
        One: (&'input str, i64)
            -> Token::Name(name) Token::Number { value } => { (name, value) }
             | Token::Owned(ref name) rest:(Token::Name(_)*) => { (name, rest.len().try_into().unwrap()) };
    }
    let text = String::from("ab");
    let tokens = vec![
        Token::Name(&text[..1]),
        Token::Number { value: 7 },
        Token::Comma,
        Token::Owned("c".to_owned()),
        Token::Name(&text),
        Token::Name(&text),
    ];
    assert_eq!(Arguments::parse(&tokens), Ok(vec![("a", 7), ("c", 2)]));
    assert_eq!(Arguments::parse(&tokens[..3]).unwrap_err().offset(), 3);
    let mut parser = Arguments::GRAMMAR.parser();
    assert_eq!(Arguments::value(&parser.best(&tokens[..2]).unwrap()), Ok(vec![("a", 7)]));

    parser! {
        struct Sum;
        #![tokens(i32)]
        Sum: i32 -> all:(1..=9)* 0 => { all.iter().map(|one| one[0]).sum() };
    }
    assert_eq!(Sum::parse(&[1, 2, 0]), Ok(3));
}

#[test]
fn ambiguity_is_an_error_unless_weights_choose() {
    parser! {
        struct Open;
        #![allow(ambiguity)]
        Sum: i32 -> a:Sum '-' b:Sum => { a - b } | '[' Sum ']' | '1' => { 1 };
    }
    let error = Open::parse("1-[1-1-1]").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Ambiguous, 3..8));
    assert_eq!(error.rule(), Some(Open::GRAMMAR.rule("Sum")));
    let mut parser = Open::GRAMMAR.parser();
    let trees = parser.parses("1-1-1").unwrap();
    let mut values: Vec<_> = trees.map(|tree| Open::value(&tree.unwrap()).unwrap()).collect();
    values.sort_unstable();
    assert_eq!(values, [-1, 1]);

    parser! {
        struct Weighed;
        Pair: (u8, u8) -> a:Run b:Run [0.9] => { (a, b) }
                        | '!' all:(One [0.5] | '-' One [0.5]){2} => { (all[0], all[1]) } [0.1];
        Run: u8 -> One [0.2] | "xx" [0.7] => { 2 } | c:'y' [0.1] => { c.as_bytes()[0] };
        One: u8 -> 'x' [1] => { 1 };
    }
    assert_eq!(Weighed::parse("xxy"), Ok((2, b'y')));
    assert_eq!(Weighed::parse("!x-x"), Ok((1, 1)));
    let probability = Weighed::GRAMMAR.parser().inside("!x-x").unwrap().value();
    assert!((probability - 0.025).abs() < 1e-12);

    parser! {
        struct Lexed;
        Pair: u8 -> a:Digit b:Digit [0.5] => { a + b } | Digit [0.5];
        #[token] Digit: u8 -> 'x' => { 1 } | 'y' => { 2 };
    }
    assert_eq!(Lexed::parse("xy"), Ok(3));
    assert!((Lexed::GRAMMAR.parser().inside("xy").unwrap().value() - 0.5).abs() < 1e-12);
}

#[test]
fn else_goes_to_the_nearest_if_through_bindings() {
    parser! {
        struct Statements;
        #![skip(' ')]
        #[right] S: String
            -> "if" c:Name a:S b:("else" S)? => { format!("({c} {a} {})", b.unwrap_or_default()) }
             | "try" a:S => { format!("<{a}>") }
             | "try" S "catch" Name b:S => { format!("<{b}!>") };
        S -> n:Name => { n.to_owned() } | "while" Name S;
        #[token] Name -> 'a'..='z';
    }
    assert_eq!(Statements::parse("if a while w if b x else y").unwrap(), "(a (b x y) )");
    assert_eq!(Statements::parse("try try x catch e y").unwrap(), "<<y!>>");
}

parser! {
    struct Depth;
    #![max_depth(8)]
    Nest: usize -> '[' all:Nest* ']' => { all.into_iter().max().unwrap_or(0) + 1 }
                 | '#' all:Dot* '#' => { all.len() };
    Dot: () -> '.' => {};
}

#[test]
fn long_and_deep_inputs_need_little_stack() {
    let small = std::thread::Builder::new().stack_size(64 << 10);
    let run = || {
        assert_eq!(Depth::parse(&format!("#{}#", ".".repeat(1_000_000))), Ok(1_000_000));
        assert_eq!(Depth::parse(&("[".repeat(200_000) + &"]".repeat(200_000))), Ok(200_000));
    };
    small.spawn(run).unwrap().join().unwrap();
}

#[test]
fn too_deep_is_an_error() {
    let nested = |depth| Depth::parse_in(&mut [0; 2048], &("[".repeat(depth) + &"]".repeat(depth)));
    assert_eq!(nested(8), Ok(8));
    assert_eq!(nested(9).unwrap_err().kind(), ErrorKind::TooDeep);
    assert_eq!(Depth::parse_in(&mut [0; 2], "[[[]]]").unwrap_err().kind(), ErrorKind::BufferFull);
}

thread_local! {
    /// How many were made, and how many dropped.
    static COUNTS: Cell<(u32, u32)> = const { Cell::new((0, 0)) };
}

#[derive(Debug)]
struct Counted;

impl Counted {
    fn new() -> Self {
        COUNTS.set((COUNTS.get().0 + 1, COUNTS.get().1));
        Self
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        COUNTS.set((COUNTS.get().0, COUNTS.get().1 + 1));
    }
}

#[test]
fn every_value_is_dropped_once() {
    parser! {
        struct Drops;
        #![max_depth(6)]
        One: Counted -> 'x' => { Counted::new() }
                      | '[' _all:One* ']' => { Counted::new() }
                      | '(' One? ',' kept:One ')' => { kept }
                      | '?' _held:One =>? { Err("no") }
                      | '!' _held:One => { panic::resume_unwind(Box::new(())) };
    }
    for (input, made) in [("[x(x,x)[x]]", 6), ("[x(x,?x)x]", 3), ("[x[xx!x]x]", 4), ("[x", 0)] {
        for fixed in [false, true] {
            COUNTS.set((0, 0));
            _ = panic::catch_unwind(|| {
                if fixed { Drops::parse_in(&mut [0; 2048], input) } else { Drops::parse(input) }
            });
            assert_eq!(COUNTS.get(), (made, made), "{input}");
        }
    }
    COUNTS.set((0, 0));
    let error = Drops::parse_in(&mut [0; 2048], "[x[x[x[x[x[x[x]]]]]]]").unwrap_err();
    assert_eq!((error.kind(), COUNTS.get()), (ErrorKind::TooDeep, (5, 5)));
}

#[test]
fn actions_see_their_scope_and_may_return() {
    const BASE: u32 = 10;
    fn digit(text: &str) -> u32 {
        text.parse().unwrap()
    }
    macro_rules! number {
        ($name:ident, $type:ty, $action:block) => {
            parser! {
                #[derive(Default)]
                struct $name;
                Number: $type -> a:Number b:Digit => { a * BASE + b } | Digit;
                Digit: $type -> '0'..='9' => $action;
            }
        };
    }
    number!(Decimal, u32, {
        if text == "0" {
            return Self::ZERO;
        }
        digit(text)
    });
    impl Decimal {
        const ZERO: u32 = 0;
    }
    assert_eq!(Decimal::parse("1024"), Ok(1024));

    parser! {
        struct Function;
        Operator: fn(u32) -> u32 -> '+' => { |n| n + 1 } | '*' => { |n| n * 2 };
    }
    assert_eq!(Function::parse("*").unwrap()(4), 8);
}

#[test]
fn spans_leave_out_what_is_skipped_even_beside_empty_nodes() {
    parser! {
        struct Spans;
        #![skip(' ')]
        All: Vec<Range<usize>> -> '[' Item ']';
        Item: Vec<Range<usize>> -> a:Nothing 'x' b:Nothing 'y' c:Nothing => { vec![span, a, b, c] };
        Nothing: Range<usize> -> => { span };
    }
    let input = "[  x  y  ]";
    for spans in [Spans::parse(input), Spans::value(&Spans::GRAMMAR.parse(input).unwrap())] {
        let [whole, first, rest @ ..] = &spans.unwrap()[..] else { panic!() };
        assert_eq!((whole, rest), (&(3..7), &[4..4, 7..7][..]));
        assert!([1..1, 3..3].contains(first), "{first:?}");
    }
}
