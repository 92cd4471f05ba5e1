//! What the parser's rules mean.

use cky::Count;
use cky::compile::Loader;

use crate::{assert_language, assert_remarks, load};

#[test]
fn earlier_alternatives_bind_tighter() {
    let rules = "e : e '!' | <assoc=right> e '^' e | '-' e | e op=('*' | '/') e | e '+' e
        | <assoc=right> e '?' e ':' e | '~' e | '(' e ')' | 'x' ;";
    let grammar = load(rules).into_grammar();
    for (input, expected) in [
        ("x+x*x", "[x+[x*x]]"),
        ("x/x*x", "[[x/x]*x]"),
        ("x^x^x", "[x^[x^x]]"),
        ("-x^x*x", "[[-[x^x]]*x]"),
        ("x^-x!", "[x^[-[x!]]]"),
        ("x*~x+x", "[x*[~[x+x]]]"),
        ("x?x+x:x?x:x", "[x?[x+x]:[x?x:x]]"),
    ] {
        let mut parser = grammar.parser();
        assert_eq!(parser.count(input), Ok(Count::Exact(1)), "{input}");
        let tree = parser.best(input).unwrap().to_string().replace("(e x)", "x");
        assert_eq!(tree.replace("(e", "[").replace(')', "]").replace(' ', ""), expected);
    }
}

/// The trees are those of ANTLR 4.13.2.
#[test]
fn of_several_parses_the_tree_is_antlrs_and_all_are_counted() {
    for (rules, input, parses, tree) in [
        ("s : 'i' s ('e' s)? | 'x' ;", "iixex", 2, "(s i (s i (s x) e (s x)))"),
        ("s : 'i' s ('e' s)?? | 'x' ;", "iixex", 2, "(s i (s i (s x)) e (s x))"),
        ("s : a* b* ; a : 'x' ; b : 'x' ;", "xx", 3, "(s (a x) (a x))"),
        ("s : a+? b* ; a : 'x' ; b : 'x' ;", "xxx", 3, "(s (a x) (b x) (b x))"),
        // A left-recursive rule is a primary and then a loop, which the primary need not leave anything.
        ("e : e '.' 'x' | n ; n : 'x' ('.' 'x')* ;", "x.x.x", 3, "(e (n x . x . x))"),
        ("e : e '!' | 'x' | 'x' '!' ;", "x!", 2, "(e (e x) !)"),
        ("e : e '!' | 'x' '!' | 'x' ;", "x!!", 2, "(e (e x !) !)"),
        // In the loop, a binary operator comes first.
        ("e : e '-' 'x' | e '-' e | 'x' ;", "x-x", 2, "(e (e x) - (e x))"),
        // Only an operand at the very edge has a precedence.
        ("e : e '~' e ('!' e)? | e '&' e | 'x' ;", "x~x&x", 2, "(e (e x) ~ (e (e x) & (e x)))"),
    ] {
        let grammar = load(rules).into_grammar();
        let mut parser = grammar.parser();
        assert_eq!(parser.count(input), Ok(Count::Exact(parses)), "{rules}");
        assert_eq!(parser.parse(input).unwrap().to_string(), tree, "{rules}");
    }
}

#[test]
fn the_whole_input_must_match_and_nothing_follows_its_end() {
    assert_language("s : 'a' ;", &["a"], &["aa"]);
    assert_language("s : l* EOF ; l : 'a' (';' | EOF) ;", &["", "a;a", "a;a;"], &["aa"]);
    let grammar = load("s : l+ EOF ; l : 'a' (';' | EOF) ;").into_grammar();
    assert_eq!(grammar.parser().best("a;a").unwrap().to_string(), "(s (l a ;) (l a))");
}

#[test]
fn a_dot_and_a_tilde_range_over_tokens() {
    let tokens = "N : [0-9]+ ; W : [a-z]+ ; Ws : ' ' -> skip ;";
    assert_language(&format!("s : . ';' ; {tokens}"), &["12;", " ab ;", ";;"], &[";", "a 1;"]);
    assert_language(&format!("s : ~(N | ';')+ ';' ; {tokens}"), &["ab cd;"], &["ab 1;", "a;;"]);
    assert_language(&format!("s : '<' .*? '>' ; {tokens}"), &["<a 1>", "<>"], &["<a"]);
}

#[test]
fn labels_and_arguments_are_passed_over_in_silence_and_actions_with_a_warning() {
    let labelled = "s returns [int n] locals [int[] m] : a=N all+=t[1, f(\"]\")]* # One | # None ;
        t[int n, int m] throws E : N<Node> ; N : [0-9] ;";
    assert_language(labelled, &["123", ""], &["a"]);
    assert_remarks(labelled, &[]);
    let acting = "s @init { x = '}'; } : 'a' { if (y) { z(\"}\"); } } 'b' ; finally { }";
    assert_language(acting, &["ab"], &["a"]);
    assert_remarks(acting, &["2:3: warning: this action was passed over, like 2 more"]);
}

#[test]
fn predicates_may_be_taken_as_true_with_one_warning() {
    let text = "grammar G; s : {a()}? 'x' | {false}? 'y' | {true}? Z ; Z : 'z' {b()}? ;";
    let loaded = Loader::new().assume_predicates().text(text).unwrap();
    assert_eq!(["x", "y", "z"].map(|input| loaded.grammar().accepts(input)), [true, false, true]);
    let [warning] = loaded.warnings() else { panic!("{:?}", loaded.warnings()) };
    assert!(warning.message().contains("taken as true, like 1 more"), "{warning}");
}

#[test]
fn mistakes_are_named_once() {
    for (rules, remark) in [
        ("s : t ;", "2:5: error: no rule defines `t`"),
        ("s : 'a' | T ;", "2:11: warning: the parser never gets the token `T`"),
        ("s : 'a' | T ; fragment T : 'b' ;", "2:11: warning: the parser never gets the token `T`"),
        ("s : T ; T : U ;", "2:13: error: no lexer rule defines `U`"),
        ("s : \"a\" ;", "2:5: error: unexpected `\"`"),
        ("s : 'a' t\nt : 'b' ;", "3:3: error: unexpected `:`"),
        ("s : ('a' ;", "2:5: error: this `(` is never closed"),
    ] {
        assert_remarks(rules, &[remark]);
    }
}
