//! The syntax of `.cky` text and the checks of a model. The wording of each message is pinned by
//! the macro's own tests; these pin how many there are and where they point.

use std::fmt::Write;

use cky_grammar::check::check;
use cky_grammar::diagnostic::{Diagnostic, Severity};
use cky_grammar::model::{Expr, Strictness};
use cky_grammar::syntax::{read, spell};

fn diagnostics(text: &str, strictness: Strictness) -> Vec<Diagnostic> {
    let (mut model, mut found) = read(text);
    model.strictness = strictness;
    if found.is_empty() || !model.rules.is_empty() {
        found.extend(check(&model));
    }
    found
}

/// The text that each diagnostic points at.
fn blamed(text: &str) -> Vec<&str> {
    let found = diagnostics(text, Strictness::Code);
    found.iter().map(|diagnostic| &text[diagnostic.span.start..diagnostic.span.end]).collect()
}

#[test]
fn sound_grammars_get_no_diagnostics() {
    for text in [
        "S -> A B | a; A -> a; B -> b",
        "\u{FEFF}// one\r\nS -> /* two /* three */ */ 'a' \"b\\\r\n  c\" r#\"\"\"# | ε;\r",
        "/// Doc.\nfn -> r#type 0 1; type -> '\\u{1F600}' '\\'' _ !('a' | '0'..='9')+;",
        "#![start(<valid semver>)] <\"PRP$\"> -> x; <valid semver> -> <\"PRP$\">{2,}",
        "S -> a [1/3] | b [6.6e-1] | (c [0.5] | d{2} [.5]) (e f) [1E-2];",
        "S -> a [0.49] | b [0.49]",
        "#![unnormalized] S -> a [3] | b [1_000]",
        "#![bytes] S -> b'\\xFF' b\"\\x00a\" 0x80..=0xFF !b'a' 'é'",
        "#![words] S -> \"new york\" !\"and\" 'a'..='z'",
        "#![tokens(Tok<'static>)] S -> Tok::A (Tok::B | Num(_))* Tok::P { x: 1, .. } -1..=5 (1, _)",
    ] {
        assert_eq!(diagnostics(text, Strictness::Code), [], "{text}");
    }
}

#[test]
fn one_mistake_gives_one_diagnostic_at_its_place() {
    for (text, place) in [
        ("S -> Itme Itme; Item -> a", "Itme"),
        ("S -> AB; A -> a; B -> b", "AB"),
        ("S -> A; A -> B b; B -> '(' B ')'", "B"),
        ("S -> A; A -> B | C; B -> A; C -> C", "C"),
        ("L -> '[' I ']'; I -> I ',' L", "I"),
        ("S -> (a S | b S)+", "S"),
        ("S -> a; C -> c; B -> C A; A -> B | a", "B"),
        ("S -> a b | \"ab\"", "\"ab\""),
        ("S -> A b A -> a", "b"),
        ("S A; A -> a", "S"),
        ("S -> a T; T -", "T"),
        ("S -> a T; #[token] T", "T"),
        ("S ::= A; A -> a", "::="),
        ("S -> A; | B; A -> a; B -> b", "|"),
        ("S -> A, B; A -> a; B -> b", ","),
        ("S -> (A | B; A -> a; B -> b", "("),
        ("S -> A) B; A -> a; B -> b", ")"),
        ("S -> a [0.5 | b [0.5];", "["),
        ("S -> (\"a B);\nB -> b", "\""),
        ("S -> 'ab' B; B -> b", "'ab'"),
        ("S -> '\\q'", "'\\q'"),
        ("S -> a /* b", "/"),
        ("S -> [a-z]+", "[a-z]"),
        ("S -> !(a b | c)", "a b"),
        ("S -> !(a, b)", ","),
        ("S -> a{4294967296}", "a{4294967296}"),
        ("S -> b'a' b'b'", "b'a'"),
        ("S -> Tok::A Tok::B(_)", "Tok::A"),
        ("#![token(Tok)] S -> Tok::A", "token"),
        ("#![start(T)] A -> a; B -> b", "T"),
        ("S -> A [1]; A -> a | b | c", "[1]"),
        ("S -> a [0.5] | b [oops]", "[oops]"),
        ("S -> a [0.5] | b", "b"),
        ("S -> a [0.5] | b [0]", "[0]"),
        ("S -> a [0.5] | b [0.53]", "S"),
        ("#![bytes] S -> 0x00..=0x100", "0x00..=0x100"),
    ] {
        assert_eq!(blamed(text), [place], "{text}");
    }
}

#[test]
fn independent_mistakes_come_together() {
    assert_eq!(blamed("S -> Nope 'z'..='a' | A; A -> A"), ["Nope", "'z'..='a'", "A"]);
    assert_eq!(blamed("S -> S A; A -> A a"), ["S", "A"]);
    assert_eq!(blamed("S -> @ | a $ | b{2,1}"), ["@", "$", "b{2,1}"]);
}

#[test]
fn suggestions() {
    for (name, meant) in [
        ("Itme", "Item"),
        ("item", "Item"),
        ("Items", "Item"),
        ("AB", "A B"),
        ("aSb", "a S b"),
        ("0S1", "0 S 1"),
        ("ItemItem", "Item Item"),
    ] {
        let text = format!("S -> {name} | A B Item; A -> a; B -> b; Item -> i");
        let help = diagnostics(&text, Strictness::Code).remove(0).help;
        assert_eq!(help, Some(format!("did you mean `{meant}`?")));
    }
}

#[test]
fn strictness_decides_what_is_an_error() {
    use Severity::{Error, Warning};
    for (text, expected) in [
        ("S -> Nope", [Error, Warning, Error]),
        ("S -> S", [Error, Warning, Warning]),
        ("S -> a [0.5]", [Error, Warning, Warning]),
        ("S -> a; T -> Nope", [Error, Warning, Warning]),
        ("#![start(S)] T -> Nope; S -> Nope T", [Error, Warning, Error]),
    ] {
        let all = [Strictness::Code, Strictness::File, Strictness::Specification];
        let last = |strictness| diagnostics(text, strictness).pop().unwrap().severity();
        assert_eq!(all.map(last), expected, "{text}");
    }
}

#[test]
fn patterns_are_told_from_groups_and_repetitions() {
    let (model, errors) = read("#![tokens(T)] S -> T::A (T::B) T::C( 1|2 ) D{x:_} T::E{2} true");
    assert_eq!(errors, []);
    let mut patterns = Vec::new();
    model.walk(&mut |item| {
        if let Expr::Pattern(pattern) = &item.value {
            patterns.push(pattern.as_str());
        }
    });
    assert_eq!(patterns, ["T::A", "T::B", "T::C(1 | 2)", "D { x: _ }", "T::E", "true"]);
}

#[test]
fn whatever_is_spelt_reads_back() {
    let pieces =
        ["a", "S", "_", "ε", " ", "-", "<", ">", "\"", "'", "\\", "\n", "$", "0", "r#", "é\u{301}"];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let text: String =
            (0..random.usize(1..4)).map(|_| random.choice(pieces).unwrap()).collect();
        let (name, literal) = (spell::name(&text), spell::literal(&text));
        let (model, errors) = read(&format!("{name} -> {name} {literal};"));
        assert_eq!(errors, [], "{text:?}");
        let rule = &model.rules[0];
        let [used, terminal] = &rule.alternatives[0].items[..] else { panic!("{text:?}") };
        assert_eq!(rule.name.value, text);
        assert!(matches!(&used.value, Expr::Name(name) if *name == text), "{text:?}");
        assert!(matches!(&terminal.value, Expr::Text(read) if *read == text), "{text:?}");
    }
}

#[test]
fn any_text_gets_diagnostics_that_lie_within_it() {
    let pieces: Vec<&str> =
        "S T a ε -> -> ; | ( ) [ ] { } ' \" \\ b r # ! _ ? * , 1 0.5 0x1 ..= :: < > \
        = - /* */ // \n é 'a' #![tokens(T)] #![bytes] #![words] #![ accepts allow start"
            .split(' ')
            .collect();
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..20_000 {
        let mut text = String::from(if random.bool() { "S ->" } else { "" });
        for _ in 0..random.usize(..14) {
            text.extend([*random.choice(&pieces).unwrap(), if random.bool() { " " } else { "" }]);
        }
        for diagnostic in diagnostics(&text, Strictness::Code) {
            assert!(text.get(diagnostic.span.start..diagnostic.span.end).is_some(), "{text:?}");
        }
    }
}

#[test]
fn nesting_is_limited() {
    for (open, close) in [("(", ")"), ("", "{1}"), ("(", "*)")] {
        let nested = |depth: usize| format!("S -> {}a{}", open.repeat(depth), close.repeat(depth));
        assert_eq!(blamed(&nested(50)), [""; 0]);
        assert_eq!(blamed(&nested(20_000)).len(), 1, "{open}a{close}");
    }
    assert_eq!(blamed(&format!("S -> {}a", "!".repeat(20_000))), ["!"]);
}

#[test]
fn long_chains_and_many_unknown_names() {
    let (mut chain, mut unknown) = (String::new(), String::new());
    for index in 0..20_000 {
        writeln!(chain, "N{index} -> N{};", index + 1).unwrap();
        writeln!(unknown, "Rule{index} -> Rule{} | Missing{index};", index + 1).unwrap();
    }
    assert_eq!(blamed(&format!("{chain} N20000 -> a")), [""; 0]);
    assert_eq!(blamed(&format!("{chain} N20000 -> N20000")), ["N20000"]);
    assert_eq!(blamed(&format!("S -> a; {chain} N20000 -> a")), ["N0"]);
    assert_eq!(blamed(&unknown).len(), 20_001);
}
