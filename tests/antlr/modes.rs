//! The lexer's modes, and `more`.

use cky::{ErrorKind, Grammar, include_grammar};

use crate::{assert_language, load};

static TEMPLATE: Grammar = include_grammar!("tests/grammars/template/TemplateParser.g4");

#[test]
fn each_mode_has_its_own_tokens() {
    let tree = TEMPLATE.parse(r#"a }{b /*}*/ "c\"}" `d {e}`}"#).unwrap();
    let pieces: Vec<_> = tree.pieces().map(|piece| (piece.text(), piece.is_skipped())).collect();
    let tokens = pieces.iter().filter(|piece| !piece.1).map(|piece| piece.0);
    assert!(tokens.eq(["a }", "{", "b", r#""c\"}""#, "`", "d ", "{", "e", "}", "`", "}"]));
    assert_eq!(pieces[3], (" /*}*/ ", true));
    let error = |input: &str| TEMPLATE.parser().validate(input).unwrap_err().to_string();
    assert_eq!(error("A{A}"), "unexpected \"A\" at byte 2; expected '}', '`', Name or String");
    assert_eq!(error("{\"a\n"), "unexpected '\\n' at byte 3, in String that starts at byte 1");
}

#[test]
fn any_number_of_modes_are_remembered() {
    let deep = format!("{}x{}", "{a `".repeat(5000), "` b}".repeat(5000));
    assert_eq!(TEMPLATE.parse(&deep).unwrap().pieces().count(), 8 * 5000 + 1);
    assert!(!TEMPLATE.accepts(&deep.replacen("b}", "b", 1)));
}

#[test]
fn a_stream_gives_the_same_answer_however_it_is_cut() {
    const PARTS: [&str; 12] = [
        "{",
        "}",
        "`",
        "\"",
        "\\",
        "\n",
        "/*",
        "*/",
        " ",
        "é",
        "{\"a long string, of more than 32 bytes\"}",
        "{a `b` c}",
    ];
    let (mut random, mut accepted) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..2000 {
        let text: String = (0..random.usize(..9)).map(|_| PARTS[random.usize(..12)]).collect();
        let whole = TEMPLATE.parser().validate(&text);
        let (mut parser, size) = (TEMPLATE.parser(), random.usize(1..9));
        let mut stream = parser.stream();
        let fed = text.as_bytes().chunks(size).try_for_each(|piece| stream.feed(piece));
        assert_eq!(fed.and_then(|()| stream.finish()), whole, "{text:?} by {size}");
        assert_eq!(TEMPLATE.parse(&text).map(drop), whole, "{text:?}");
        accepted += usize::from(whole.is_ok());
    }
    assert!((200..1800).contains(&accepted), "{accepted}");
}

#[test]
fn a_token_of_several_matches_is_the_last_one_and_has_the_text_of_all() {
    let rules = "s : A* EOF ; A : 'a' ; M : 'm' -> more ; W : ' ' -> skip ;";
    assert_eq!(load(rules).grammar().parse("mmam a").unwrap().to_string(), "(s (A mma) (A a))");
    // As in ANTLR, what has begun no token by the end of the input is dropped.
    assert_language(rules, &["amm"], &["amx"]);
    assert_eq!(TEMPLATE.parser().validate("{\"ab").unwrap_err().kind(), ErrorKind::UnexpectedEnd);
}

#[test]
fn a_match_of_no_text_may_change_the_mode() {
    let rules =
        "s : (A B*)* EOF ; A : 'a' -> pushMode(M) ; mode M; B : 'b' ; Back : -> skip, popMode ;";
    assert_language(rules, &["abbaab"], &["ba", "abc"]);
}

#[test]
fn what_fails_or_never_ends_in_antlr_is_rejected() {
    assert_language("s : A* EOF ; A : 'a' -> popMode ;", &[""], &["a"]);
    for command in ["mode(M)", "pushMode(M)", "more", "pushMode(M), popMode"] {
        let rules = format!(
            "s : A B? EOF ; A : 'a' -> mode(M) ; mode M; B : 'b' ; Idle : -> skip, {command} ;"
        );
        assert_language(&rules, &["ab"], &["ac"]);
    }
}
