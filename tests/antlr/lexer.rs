//! How the input is cut into tokens.

use crate::{assert_language, assert_remarks, load};

#[test]
fn the_longest_match_wins_and_then_the_earlier_rule() {
    let rules = "s : If Id ; If : 'if' ; Id : [a-z]+ ; Ws : ' ' -> skip ;";
    assert_language(rules, &["if x", "if iffy"], &["ifx", "if if"]);
    assert_language("s : If ; Id : [a-z]+ ; If : 'if' ;", &[], &["if"]);
    assert_language("s : A | B B ; A : [0-7] ; B : [0-9] ;", &["7", "89"], &["77", "8"]);
    // What is skipped takes its turn like any other rule.
    assert_language("s : X? ; Ws : ' ' -> skip ; X : . ;", &["  a "], &["aa"]);
    assert_language("s : X? ; X : . ; Ws : ' ' -> skip ;", &[" "], &[" a"]);
}

#[test]
fn a_keyword_needs_no_boundary() {
    assert_language("s : 'go' 'to' N ; N : [0-9]+ ;", &["goto10"], &["go to10"]);
}

#[test]
fn a_literal_in_the_parser_is_the_rule_that_spells_it_or_comes_before_all() {
    assert_language("s : 'if' Id ; Id : [a-z]+ ; Ws : ' ' -> skip ;", &["if x"], &["if if"]);
    assert_language("s : '+' Plus ; Plus : '+' ;", &["++"], &["+"]);
    assert_language("s : 'if' ; Id : [a-z]+ ; If : 'if' ;", &[], &["if"]);
}

#[test]
fn a_token_that_the_parser_never_names_is_still_found() {
    assert_language("s : '<'+ ; Shift : '<<' ;", &["<"], &["<<"]);
    assert_language("s : '<'+ ; fragment Shift : '<<' ;", &["<<"], &[]);
}

#[test]
fn the_lexer_backs_up_to_the_last_match() {
    assert_language("s : N '..' N | N ; N : [0-9]+ ('.' [0-9]+)? ;", &["1..2", "1.5"], &["1."]);
}

#[test]
fn sets_ranges_and_escapes() {
    for (set, accepted, rejected) in [
        (r"[a-c\-\]\\]", &["b", "-", "]", "\\"][..], &["d"][..]),
        (r"[-+] | [*-]", &["-", "+", "*"], &[","]),
        (r"'a'..'c' | '\n' | '\''", &["c", "\n", "'"], &["n"]),
        (r"~('a' | [0-9] | 'x'..'z')", &["b", "\n", "😀"], &["a", "5", "y", ""]),
        (r"'\u00E9' | '\u{1F600}' | [\u{10000}-\u{10001}]", &["é", "😀", "𐀁"], &["e"]),
        (r"[\p{Lu}\p{Decimal_Number}]", &["É", "٣"], &["é"]),
        (r"[\p{Script=Greek}\p{Han}\p{Emoji_Presentation}]", &["λ", "字", "😀"], &["a", "д"]),
        (r"[\P{L}]", &["1"], &["é"]),
        (r".", &["\n", "😀"], &["", "ab"]),
    ] {
        assert_language(&format!("s : T ; T : {set} ;"), accepted, rejected);
    }
}

#[test]
fn a_loop_that_is_not_greedy_stops_as_soon_as_its_token_can_end() {
    let comment = "s : 'x' ; C : '/*' .*? '*/' -> skip ;";
    assert_language(comment, &["/* a */x/* b */", "/***/x"], &["/* */ */x", "x/* "]);
    let string = r#"s : S+ ; S : '"' ('\\"' | .)*? '"' ;"#;
    assert_language(string, &[r#""a\"b""#, r#""a""b""#], &[r#""a"b""#]);
    // The order of the alternatives counts, whether or not they are fragments.
    let named = r#"s : S ; S : '"' (E | ~'\n')*? '"' ; fragment E : '\\"' ;"#;
    assert_language(named, &[r#""a\"b""#], &[]);
    assert_language(&named.replace(r"E | ~'\n'", r"~'\n' | E"), &[r#""a\""#], &[r#""a\"b""#]);
    assert_language("s : T T ; T : 'a'+? ;", &["aa"], &["a", "aaa"]);
    assert_language("s : T 'b' ; T : 'a' 'b'?? ;", &["ab"], &["abb"]);
    // The end of a fragment is not the end of the token.
    assert_language("s : T ; T : F '!' ; fragment F : '<' .*? '>' ;", &["<a>b>!"], &["<a>!>!"]);
}

#[test]
fn commands_hide_a_token_or_change_its_type() {
    let rules = "channels { NOTES } tokens { Text } s : Text Text ;
        A : 'a' -> type(Text) ; B : 'b' -> type(Text), channel(DEFAULT_TOKEN_CHANNEL) ;
        H : '#' -> channel(HIDDEN) ; N : '%' -> channel(NOTES) ;";
    assert_language(rules, &["#a%b#", "bb"], &["a#"]);
    assert_eq!(
        load(rules).grammar().parser().best("ab").unwrap().to_string(),
        "(s (Text a) (Text b))"
    );
}

#[test]
fn case_is_ignored_in_the_grammar_or_in_one_rule() {
    let rules = "options { caseInsensitive = true; } s : 'let' Id Tag? Other? ; Id : [a-cé]+ ;
        Tag options { caseInsensitive = false; } : '#x' ; Other : '!' ~[z] ; Ws : ' ' -> skip ;";
    assert_language(rules, &["LeT aBÉ #x !y"], &["let a #X", "let a !Z"]);
    assert_language("s : T 'b' ; T options { caseInsensitive = true; } : 'a' ;", &["Ab"], &["aB"]);
}

#[test]
fn ignoring_case_leaves_properties_alone_and_folds_a_range_by_its_ends() {
    for (set, accepted, rejected) in [
        (r"[\p{Lu}]", &["A"][..], &["a"][..]),
        (r"[b-d]", &["c", "C"], &["A"]),
        (r"[X-c]", &["Y", "b"], &["y", "B"]),
        (r"~[\u0000-\u0060]", &["a"], &["A"]),
        (r"'é' 'ß'", &["Éß"], &["ÉSS"]),
    ] {
        let rules = format!("options {{ caseInsensitive = true; }} s : T ; T : {set} ;");
        assert_language(&rules, accepted, rejected);
    }
}

#[test]
fn a_token_that_an_earlier_one_always_beats_gets_a_warning() {
    let warning = "3:15: warning: the token `If` is never produced";
    assert_remarks("s : If | Id ;\nId : [a-z]+ ; If : 'if' ;", &[warning]);
    assert_remarks("s : If | Id ;\nId : [a-z]+ ; If : 'if' ; B : '{' -> popMode ;", &[warning]);
}

#[test]
fn a_comment_may_nest_and_a_bracket_may_have_a_level() {
    let nested = "s : 'x' ; C : '/*' (C | .)*? '*/' -> skip ;";
    let deep = format!("{}x", "/*".repeat(100) + &"*/".repeat(100));
    assert_language(nested, &["/* /* */ */x", &deep], &["/* */ */x"]);
    // With too few closings, ANTLR takes the last.
    assert_language(nested, &["/* /* */x", "/* /* */x/* */x"], &["/* /* x"]);
    let grammar = load(nested).into_grammar();
    let mut parser = grammar.parser();
    let mut stream = parser.stream();
    let text = format!("/* /* {0}*/ {0}*/x/*{0}/**/x", "y".repeat(40)).replacen("/* ", "/* /* ", 1);
    text.bytes().for_each(|byte| stream.feed(&[byte]).unwrap());
    assert_eq!(stream.finish(), Ok(()));
    let long = "s : S S ; S : '[' N ']' ; fragment N : '=' N '=' | '[' .*? ']' ;";
    assert_language(long, &["[[a]][==[]]]=]]==]"], &["[[a]][=[]]", "[[a]]]][[]]"]);
    for rules in [nested, long, "s : N ; N : [0-9]+ ('E' N)* ;", "s : A ; A : '<' (A | .)* '>' ;"] {
        assert_remarks(rules, &[]);
    }
}

#[test]
fn any_other_recursion_in_a_token_is_followed_to_a_depth() {
    let rules = "s : A ;\nA : '(' (A | 'x')* ')' ;";
    let nest = |depth: usize| "(".repeat(depth + 1) + &")".repeat(depth + 1);
    assert_language(rules, &["(x(()x))", &nest(16)], &["(()", &nest(17)]);
    assert_remarks(
        rules,
        &["3:1: warning: `A` is recursive, and is followed only to a depth of 16"],
    );
}

#[test]
fn a_token_may_end_with_the_input() {
    let rules = r"s : 'x'* EOF ; C : '#' ~'\n'* ('\n' | EOF) -> skip ;";
    assert_language(rules, &["x#a\nx", "x#a", "#"], &["x\n"]);
    assert_language(r"s : L+ ; L : 'a' (';' | EOF) ;", &["a;a", "a;"], &["aa"]);
}

#[test]
fn a_rule_that_may_be_empty_gives_only_tokens_that_are_not() {
    assert_language("s : N ; N : [0-9]* ; Ws : ' '* -> skip ;", &[" 12 "], &["", "1 2"]);
}

#[test]
fn what_cannot_be_honoured_is_refused_by_name_and_place() {
    for (rules, error) in [
        ("s : A ;\nA : 'a' {ok()}? ;", "3:9: error: semantic predicates are not supported"),
        ("s : {ok()}? 'a' ;", "2:5: error: semantic predicates are not supported"),
        ("s : A ;\nA : 'a' -> pushMode(M) ;", "3:1: error: this rule goes to the mode `M`"),
        ("s : A ;\nA : 'a' -> type(1) ;", "3:12: error: the lexer command `type(1)`"),
        ("s : A ;\nA : 'a' -> more, channel(HIDDEN) ;", "3:12: error: `more` on another channel"),
        ("s : A ;\nA : [\\p{Runic_Glyph}] ;", "3:6: error: "),
        ("s : A^ ;\nA : 'a' ;", "2:6: error: this is the notation of ANTLR 3"),
    ] {
        assert_remarks(rules, &[error]);
    }
    assert_language("s : A ; A : 'a' A? ;", &["aaa"], &[""]);
}
