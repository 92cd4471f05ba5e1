//! Several entries into one grammar.

use cky::{Count, ErrorKind, Grammar, grammar};

/// Every text of up to `len` of the `letters`.
fn texts(letters: &str, len: u32) -> impl Iterator<Item = String> {
    let letters: Vec<char> = letters.chars().collect();
    let base = letters.len();
    let numbers =
        (0..=len).flat_map(move |len| (0..base.pow(len)).map(move |number| (len, number)));
    numbers.map(move |(len, number)| {
        (0..len).map(|at| letters[number / base.pow(at) % base]).collect()
    })
}

/// Holds the grammar of an `entry` to one that has that start symbol `alone`.
fn compare(entry: &Grammar, alone: &Grammar, letters: &str) {
    let (mut ours, mut theirs, mut accepted) = (entry.parser(), alone.parser(), 0);
    for text in texts(letters, 5) {
        assert_eq!(ours.validate(&text), theirs.validate(&text), "{text:?}");
        assert_eq!(ours.count(&text), theirs.count(&text), "{text:?}");
        assert_eq!(ours.prefix(&text), theirs.prefix(&text), "{text:?}");
        let mut scratch = vec![0; entry.parse_scratch_len(text.len())];
        let tree = entry.parser_in(&mut scratch).parse(&text).map(|tree| format!("{tree:?}"));
        assert_eq!(tree, theirs.parse(&text).map(|tree| format!("{tree:?}")), "{text:?}");
        let mut stream = ours.stream();
        let streamed = stream.feed(&text).and_then(|()| stream.finish());
        assert_eq!(streamed, theirs.validate(&text), "{text:?}");
        let all = ours.parses(&text).map(|all| all.count() as u128);
        assert_eq!(all.map(Count::Exact), theirs.count(&text), "{text:?}");
        accepted += usize::from(tree.is_ok());
    }
    assert!(accepted > 1, "{accepted}");
}

/// Declares `rules` once with the entries `A` and `B`, and once for each alone.
macro_rules! both {
    ($letters:literal, [$($attributes:tt)*], $($head:ident -> ($($side:tt)*);)*) => {{
        cky::parser! {
            struct First;
            #[start(B)] struct Second;
            $($attributes)*
            $($head: () -> ($($side)*) => {};)*
        }
        static A: Grammar = grammar! { $($attributes)* #![allow(unreachable)] $($head -> ($($side)*);)* };
        static B: Grammar =
            grammar! { $($attributes)* #![allow(unreachable)] #![start(B)] $($head -> ($($side)*);)* };
        compare(&First::GRAMMAR, &A, $letters);
        compare(&Second::GRAMMAR, &B, $letters);
    }};
}

#[test]
fn an_entry_answers_as_its_rule_would_alone() {
    both!("()ab", [#![deterministic]], A -> ('(' B ')' | 'b'); B -> (A* 'a'?););
    both!("ab,", [#![regular]], A -> (B+ % ','); B -> ('a' 'b'*););
    both!("ab+", [#![allow(ambiguity)]], A -> (A '+' A | B); B -> ('a' B 'a' | 'b' B 'b' | ););
    both!("ab ", [#![skip(' ')]], A -> (B 'b' 'b'?); B -> ('a' &!'a' | 'b' B | "ab"););
    both!("ab ", [#![words]], A -> (B _); B -> ("a" B "b" | !"a"););
}

cky::parser! {
    struct Program;
    #![args(seen: &mut u32)]
    #![skip(' ')]
    #![deterministic]

    All: Vec<u8> -> (Sum ';')*;
    #[left] Sum: u8 -> a:Sum '+' b:Sum => { a + b } | Digit;
    #[token] Digit: u8 -> '0'..='9' => { *seen += 1; text.as_bytes()[0] - b'0' };

    /// No other rule leads to its rule.
    #[start(Pair)]
    #[derive(PartialEq, Debug)]
    pub(crate) struct OnlyPair;
    Pair: (u8, &'input str) -> (a:Sum b:"!?");
    #[start(Digit)] struct OnlyDigit;
}

#[test]
fn each_entry_has_all_the_functions() {
    let (mut seen, mut scratch) = (0, [0; OnlyPair::GRAMMAR.parse_scratch_len(4)]);
    assert_eq!(Program::parse("1 + 2; 3;", &mut seen), Ok(vec![3, 3]));
    assert_eq!(OnlyPair::parse_in(&mut scratch, "4+5!?", &mut seen), Ok((9, "!?")));
    let grammar = OnlyDigit::GRAMMAR;
    assert_eq!(OnlyDigit::value(&grammar.parse(" 7").unwrap(), &mut seen), Ok(7));
    assert_eq!((seen, OnlyPair), (6, OnlyPair));
    let error = OnlyPair::parse("1;", &mut seen).unwrap_err();
    assert_eq!(
        (error.kind(), error.message().to_string()),
        (ErrorKind::Unexpected, r#"unexpected ";"; expected "+" or "!?""#.into())
    );
}

#[test]
fn entries_and_labels_serve_a_lexer_with_a_context() {
    cky::parser! {
        struct Blocks;
        #[start(Text)] struct OnlyText;
        #![contextual]
        #![layout]
        #![skip(' ')]
        Block: usize -> all:Line+ => { all.iter().sum() };
        #[label("a line")]
        Line: usize -> Name ':' layout::Newline layout::Indent Block layout::Dedent | Text;
        #[label("a text")] Text: usize -> '"' all:(Chars | '{' Name '}')* '"' layout::Newline => { all.len() };
        #[token] #[verbatim] Chars -> (!('"' | '{'))+;
        #[token] Name -> ('a'..='z')+;
    }

    assert_eq!(Blocks::parse("a:\n  \" {b}\"\n  \"c\"\n\"\""), Ok(3));
    assert_eq!(OnlyText::parse("\" {b} \""), Ok(3));
    let expected = |error: cky::Error| error.expected().to_string();
    assert_eq!(Blocks::parse("a:\n  :").map_err(expected), Err("a line".into()));
    assert_eq!(OnlyText::parse("a:").map_err(expected), Err("a text".into()));
}

#[test]
fn entries_share_their_tables() {
    let cells = |grammar: &Grammar| grammar.__tables.value_steps.get(0).unwrap().cells.as_ptr();
    assert_eq!(cells(&Program::GRAMMAR), cells(&OnlyPair::GRAMMAR));
    assert!(OnlyPair::GRAMMAR.__tables.chart.is_none());
}

#[test]
#[should_panic = "this tree is of another grammar"]
fn a_tree_of_another_entry_is_refused() {
    let grammar = Program::GRAMMAR;
    _ = OnlyDigit::value(&grammar.parse("1;").unwrap(), &mut 0);
}

#[test]
fn each_entry_has_its_own_probabilities() {
    cky::parser! {
        #[start(Long)] struct First;
        #[start(Short)] struct Second;
        Short: u8 -> x => { 1 } [0.25] | => { 0 } [0.75];
        Long: u8 -> a:Short b:Short => { 2 * a + b } [0.5] | x => { 9 } [0.5];
    }

    let inside = |grammar: &Grammar, text| grammar.parser().inside(text).unwrap().value();
    assert!((inside(&First::GRAMMAR, "x") - (0.5 + 0.25 * 0.75)).abs() < 1e-12);
    assert!((inside(&Second::GRAMMAR, "") - 0.75).abs() < 1e-12);
    assert_eq!((First::parse("x"), Second::parse("x"), First::parse("")), (Ok(9), Ok(1), Ok(0)));
}
