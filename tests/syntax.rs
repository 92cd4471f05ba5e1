//! Every construct and attribute of `grammar!`, and `include_grammar!`.

#![allow(mixed_script_confusables)]

use cky::{Count, Grammar, Terminal, grammar, include_grammar};

#[track_caller]
fn language(grammar: &Grammar, members: &[&str], others: &[&str]) {
    for member in members {
        assert_eq!(grammar.validate(member), Ok(()), "{member:?}");
    }
    for other in others {
        assert!(grammar.validate(other).unwrap_err().is_rejection(), "{other:?}");
    }
}

#[test]
fn names_and_bare_characters() {
    language(&grammar! { S -> A B | a; A -> a; B -> b; }, &["a", "ab"], &["", "b", "abb"]);
    language(&grammar! { S -> 0 S 1 | é }, &["é", "00é11"], &["0é"]);
    // A letter that heads a rule is a name, even before that rule.
    language(&grammar! { S -> x y; x -> z }, &["zy"], &["xy"]);
    language(&grammar! { S -> a; S -> b S }, &["a", "bba"], &["b"]);
}

#[test]
fn names_in_angle_brackets() {
    static NAMES: Grammar = grammar! {
        <valid semver> -> <pre-release> <"PRP$"> a;
        <pre-release> -> p;
        <"PRP$"> -> q;
    };
    let tree = NAMES.parser().best("pqa").unwrap().root().children().count();
    assert_eq!(tree, 2);
    for name in ["valid semver", "pre-release", "PRP$"] {
        assert!(NAMES.find_rule(name).is_some(), "{name}");
    }
}

#[test]
fn terminals() {
    language(&grammar! { S -> 'X' "té\u{78}t" r#"\""# '\n' }, &["Xtéxt\\\"\n"], &["Xtéxt"]);
    language(&grammar! { S -> 'b'..='y' | 0x3B1..=0x3C9 }, &["b", "y", "λ"], &["a", "z", "bb"]);
    language(&grammar! { S -> _ _ }, &["ab", "\0\u{10FFFF}"], &["é", "abc"]);
    language(
        &grammar! { S -> !('"' | '\\' | '0'..='9') !x },
        &["ab", "xé"],
        &["\"a", "\\a", "5a", "ax"],
    );
}

#[test]
fn the_empty_string() {
    language(&grammar! { S -> a S | }, &["", "aa"], &["b"]);
    language(&grammar! { S -> ε | a ε S }, &["", "aa"], &["ε"]);
    language(&grammar! { S -> "" }, &[""], &["a"]);
    language(&grammar! { S -> ε* () a{0} }, &[""], &["a"]);
}

#[test]
fn groups_and_repetition() {
    language(&grammar! { S -> (a | b c) d? }, &["a", "bcd"], &["b", "add"]);
    language(&grammar! { S -> a* b+ }, &["b", "aabb"], &["", "a"]);
    language(&grammar! { S -> a{2} }, &["aa"], &["a", "aaa"]);
    language(&grammar! { S -> "ab"{2,} }, &["abab", "ababab"], &["ab", "abb"]);
    language(&grammar! { S -> a{2,3} }, &["aa", "aaa"], &["a", "aaaa"]);
    // Never greedy and never ordered.
    language(&grammar! { S -> a* a (b | b c) }, &["ab", "aabc"], &["b"]);
    language(&grammar! { S -> (a? b*)* }, &["", "bab"], &["c"]);
}

#[test]
fn probabilities() {
    let value = |grammar: Grammar, input| grammar.parser().inside(input).unwrap().value();
    for (found, expected) in [
        (value(grammar! { S -> a S [0.25] | [7.5e-1] }, "a"), 0.1875),
        (value(grammar! { S -> (a [1/4] | b [3/4]){2} [1] }, "ab"), 0.1875),
        (value(grammar! { S -> a [0.5] | b [0.51] }, "b"), 0.51),
        (value(grammar! { #![unnormalized] S -> a S [3] | b [20] }, "ab"), 60.0),
        (value(grammar! { #![allow(duplicate)] S -> a [0.25] | b [0.5] | 'a' [0.25] }, "a"), 0.5),
        (value(grammar! { #![allow(lost_mass)] S -> S S [0.9] | a [0.1] }, "aa"), 0.009),
    ] {
        assert!((found / expected - 1.0).abs() < 1e-12, "{found}, not {expected}");
    }
}

#[test]
fn duplicates_count_as_one() {
    static TWICE: Grammar = grammar! { #![allow(duplicate)] S -> a b | "ab" | (a b) | (c | c) };
    assert_eq!(TWICE.parser().count("ab"), Ok(Count::Exact(1)));
    assert_eq!(TWICE.parser().count("c"), Ok(Count::Exact(1)));
}

#[test]
fn attributes() {
    language(&grammar! { #![start(B)] A -> a; B -> A b }, &["ab"], &["a"]);
    language(&grammar! { #![allow(unreachable)] A -> a; B -> b }, &["a"], &["b"]);
    language(&grammar! { #![form(binary)] S -> a S b S | }, &["", "aabb"], &["ba"]);
    language(&grammar! { #![form(cnf)] S -> a S b S | }, &["", "aabb"], &["ba"]);
    language(&grammar! { #![unambiguous(up_to = 6)] S -> a S | }, &["a"], &["b"]);
    let documented = grammar! {
        //! Comments of any kind are passed over.
        #![regular]
        #![accepts("", "ab",)]
        /// An attribute may stand by the rule that it is about.
        S -> a S | B;
        #![rejects("ba")]
        B -> B b | /* nothing */;
    };
    assert!(documented.is_regular());
}

#[test]
fn words() {
    static SENTENCE: Grammar = grammar! { #![words] S -> "new york" a !("no" | "not") _ };
    let members = ["new york a b c", " new\tyork\n a yes no "];
    language(&SENTENCE, &members, &["newyork a b c", "new york a not c", "new york a b"]);
    assert_eq!(SENTENCE.validate("new jersey").unwrap_err().offset(), 4);
}

#[test]
fn bytes() {
    static FRAME: Grammar = grammar! {
        #![bytes]
        #![accepts(b"\xFF\x00\x01\xC3\xA9\x80z")]
        S -> b'\xFF' b"\x00\x01" 'é' 0x80..=0xFE !(b'a' | 0x00) _*;
    };
    assert!(FRAME.accepts(b"\xFF\x00\x01\xC3\xA9\xFE\xFF\x00"));
    let error = FRAME.validate(b"\xFF\x00\x01\xC3\xA9\x7F").unwrap_err();
    assert!(error.expected().iter().eq([Terminal::Bytes(0x80..=0xFE)]));
}

#[test]
fn tokens() {
    use Token::{Close, Number, Open, Point, Word};

    enum Token<'a> {
        Open,
        Close,
        Number(i32),
        Word(&'a str),
        Point { x: u8 },
    }

    static LIST: Grammar<Token<'static>> = grammar! {
        #![tokens(Token<'static>)]
        List -> Token::Open (Item | List)* Token::Close;
        Item -> Number(_) | Token::Number(-9..=9) | Token::Word("if") _ | Token::Point { x: 0, .. };
        Item -> Token::Word("not") !(Token::Close | Number(_)){2};
    };
    let count =
        |tokens: &[Token<'static>]| LIST.parser().count(tokens).map_err(|error| error.offset());
    assert_eq!(count(&[Open, Number(10), Open, Close, Point { x: 0 }, Close]), Ok(Count::Exact(1)));
    // A token may match several patterns.
    assert_eq!(count(&[Open, Number(1), Number(-1), Close]), Ok(Count::Exact(4)));
    assert_eq!(
        count(&[Open, Word("if"), Close, Word("not"), Open, Word("x"), Close]),
        Ok(Count::Exact(1))
    );
    assert_eq!(count(&[Open, Word("not"), Number(1)]), Err(2));
    assert_eq!(count(&[Open, Point { x: 1 }]), Err(1));
    let error = LIST.validate(&[Close]).unwrap_err();
    assert_eq!(error.to_string(), "unexpected token at index 0; expected Token::Open");
}

#[test]
fn tokens_of_plain_types() {
    let numbers = grammar! { #![tokens(i8)] S -> 1 (-5..=5)+ -128 };
    assert!(numbers.accepts(&[1, 1, -5, -128]) && !numbers.accepts(&[1, 6, -128]));
    let words = grammar! { #![tokens(&'static str)] S -> "new york" _ };
    assert!(words.accepts(&["new york", ""]) && !words.accepts(&["new", "york"]));
    let pairs =
        grammar! { #![tokens((bool, Option<char>))] S -> (true, Some('a'..='z')) (_, None) };
    assert!(pairs.accepts(&[(true, Some('q')), (false, None)]));
    let bits = grammar! { #![tokens(bool)] S -> true S false | };
    assert!(bits.accepts(&[true, false]) && !bits.accepts(&[false, true]));
}

#[test]
fn separators_differences_and_lazy_rules() {
    language(&grammar! { S -> a+ % ',' }, &["a", "a,a"], &["", "a,", "aa"]);
    language(&grammar! { S -> (a | b)* % ("; " | ',') c }, &["c", "a; b,ac"], &["a,c"]);
    // `-` binds between repetition and sequence.
    language(&grammar! { S -> x (a | b)+ - "ab" y }, &["xay", "xabby"], &["xaby"]);
    language(&grammar! { S -> C C; #[lazy] C -> '<' _* '>' }, &["<a><<>"], &["<a>>", "<><><>"]);
}

#[test]
fn case_and_unicode() {
    language(&grammar! { S -> W b; #[ignore_case] W -> "é" 'a'..='c' }, &["ÉBb", "éab"], &["éaB"]);
    language(&grammar! { #![ignore_case] S -> "if" T; #[token] T -> '-' a }, &["iF-a"], &["if-A"]);
    language(&grammar! { S -> unicode::Lu !unicode::Nd }, &["Éa", "Ω-"], &["éa", "A٣"]);
}

#[test]
fn tokens_of_text() {
    static TEST: Grammar = grammar! {
        #![skip(' ')]
        #![deterministic]
        Test -> "not" Test | Field ("<" | "<=") (Decimal | Hex);
        #[token("a field")] Field -> ('a'..='z')+;
        #[token("a number")] Decimal -> ('0'..='9')+;
        #[token("a number")] Hex -> '#' ('0'..='9' | 'A'..='F')+;
    };
    let tree = TEST.parse(" not notes<=12 ").unwrap();
    assert_eq!(tree.to_string(), "(Test not (Test (Field notes) <= (Decimal 12)))");
    let error = TEST.validate("a < b").unwrap_err();
    assert_eq!(error.to_string(), r#"unexpected "b" at byte 4; expected a number"#);
}

#[test]
fn nodes_and_unknown_words() {
    static TAGS: Grammar = grammar! {
        #![words]
        #![unknown("<ing>", _+ "ing")]
        #![unknown("<unk>")]
        S -> Subject Rest;
        #[node("NP")] Subject -> "she" | "<unk>";
        #[inline] Rest -> "is" Verb;
        Verb -> "<ing>";
    };
    assert_eq!(TAGS.parse("Ann is singing").unwrap().to_string(), "(S (NP Ann) is (Verb singing))");
    assert!(!TAGS.accepts("she is here"));
}

#[test]
fn files() {
    let span = include_grammar!("tests/grammars/clock.abnf");
    language(&span, &["09:00-17:30:00"], &["09:00"]);
    let hour =
        include_grammar!("tests/grammars/clock.abnf", start = "hour", form = binary, regular,);
    language(&hour, &["23"], &["24"]);
    let bytes =
        include_grammar!("tests/grammars/clock.abnf", #![start(sixty)] #![bytes] format = "abnf");
    assert!(bytes.validate(b"6").unwrap_err().expected().iter().eq([Terminal::Bytes(b'0'..=b'5')]));
    language(&include_grammar!("tests/grammars/pairs.txt", epsilon = "#"), &["", "aabb"], &["a#b"]);
}

#[test]
fn a_file_of_tokens() {
    use std::cmp::Ordering::{self, Equal, Greater, Less};

    static PEAK: Grammar<Ordering> = include_grammar!("tests/grammars/peak.cky");
    assert!(PEAK.accepts(&[Less, Equal, Greater]) && !PEAK.accepts(&[Less, Equal]));
}
