//! What a grammar with tokens says about an input: errors, completions and streams.

use cky::{Error, ErrorKind, Grammar, Limits, Status, Terminal, grammar, include_grammar};

static FILTER: Grammar = include_grammar!("tests/cases/tokens/filter.cky");

static CONSOLE: Grammar = grammar! {
    #![skip(' ')]
    #![ignore_case]
    Command -> "set" ("led" | "level" | "name") Number | "reboot";
    #[token("a number")] Number -> ('0'..='9')+;
};

fn in_pieces(grammar: &Grammar, input: &str, len: usize) -> Result<(), Error> {
    let mut scratch = vec![0; grammar.scratch_len(input.len())];
    let mut parser = grammar.parser_in(&mut scratch);
    let mut stream = parser.stream();
    for piece in input.as_bytes().chunks(len) {
        stream.feed(piece)?;
        assert_ne!(stream.status(), Status::Unknown);
    }
    stream.finish()
}

#[test]
fn errors_speak_in_tokens_however_the_input_is_cut() {
    for (input, span, early, message) in [
        (
            "a = 1 adn b",
            6..9,
            false,
            r#"unexpected "adn" at byte 6; expected "or", "and" or end of input"#,
        ),
        (
            "a = ",
            4..4,
            true,
            r#"unexpected end of input at byte 4; expected "true", "false", a number or a string"#,
        ),
        (
            "a = \"é",
            4..7,
            true,
            "unexpected end of input at byte 7, in a string that starts at byte 4",
        ),
        (
            r#"a = "x\q""#,
            4..8,
            false,
            "unexpected 'q' at byte 7, in a string that starts at byte 4",
        ),
        ("a /* b", 2..6, true, "unexpected end of input at byte 6, in Block that starts at byte 2"),
        ("not ?", 4..5, false, r#"unexpected "?" at byte 4; expected "not", "(" or a field"#),
    ] {
        let error = FILTER.validate(input).unwrap_err();
        assert_eq!(
            (error.span(), error.ended_early(), &*error.to_string()),
            (span, early, message)
        );
        assert_eq!(FILTER.parse(input).unwrap_err(), error);
        for len in 1..=input.len() {
            assert_eq!(in_pieces(&FILTER, input, len), Err(error.clone()), "{input} by {len}");
        }
    }
}

#[test]
fn a_long_input_is_cut_as_its_parts_are() {
    let part = "notes != \"é\\\"\" /* ** */ AND not(größe>=-1.5)# or\n or x<1 or ";
    let long = format!("{}\"{}\"", part.repeat(300) + "y=", "z".repeat(70_000));
    let leaves = |input: &str| {
        let tree = FILTER.parse(input).unwrap();
        tree.walk().filter(|event| matches!(event, cky::Event::Leaf(_))).count()
    };
    assert_eq!(leaves(&format!("{part}y")), 16);
    assert_eq!(leaves(&long), 300 * 15 + 3);
    assert_eq!(
        in_pieces(&FILTER, &long[..1000 + part.len() - 1000 % part.len()], 7)
            .map_err(|it| it.ended_early()),
        Err(true)
    );
    let broken = long.replacen("y=", "y y", 1);
    assert_eq!(FILTER.validate(&broken).unwrap_err().offset(), 300 * part.len() + 2);
}

#[test]
fn unclosed_comments_take_linear_work() {
    static SUM: Grammar = grammar! {
        #![skip(' ' | Comment)]
        Sum -> ('/' | '*' | x)*;
        #[lazy] Comment -> "/*" _* "*/";
    };
    let input = "/* x ".repeat(200_000);
    let mut parser = SUM.parser().with_limits(Limits::new().work(10 * input.len() as u64));
    assert_eq!(parser.validate(&input), Ok(()));
    assert_eq!(parser.best(&input).unwrap().walk().count(), 600_002);
    let mut stream = parser.stream();
    input.as_bytes().chunks(4096).for_each(|piece| stream.feed(piece).unwrap());
    assert_eq!(stream.finish(), Ok(()));

    // To back up is work.
    let error = SUM.parser().with_limits(Limits::new().work(1000)).validate(&input).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::WorkLimit);
}

#[test]
fn completion_gives_the_place_and_the_words() {
    let mut scratch = [0; 8];
    for (input, span, words) in [
        ("set le", 4..6, &["led", "level"][..]),
        ("SET LEV", 4..7, &["level"]),
        ("set ", 4..4, &["led", "level", "name"]),
        ("set", 0..3, &["set"]),
        ("", 0..0, &["set", "reboot"]),
        ("set reb", 4..7, &[]),
        ("set led 1", 8..9, &[]),
    ] {
        let completion = CONSOLE.parser_in(&mut scratch).complete(input).unwrap();
        assert_eq!(
            (completion.span(), &*completion.words().collect::<Vec<_>>()),
            (span, words),
            "{input}"
        );
    }
    let completion = CONSOLE.parser().complete("set led ").unwrap();
    assert!(completion.expected().iter().eq([Terminal::Token("a number")]));
    assert_eq!(CONSOLE.parser().complete("set x").unwrap_err().span(), 4..5);
    assert_eq!(CONSOLE.parser().complete("set 1 le").unwrap_err().span(), 4..5);
}

#[test]
fn messages_about_characters_and_words_read_well() {
    static SIGNS: Grammar = grammar! { S -> x (')' | '*' | '+') };
    static TEXT: Grammar = grammar! { S -> '"' (!'"')* '"' };
    static WORDS: Grammar = grammar! { #![words] S -> "say" _ };
    let expected =
        |grammar: &Grammar, input: &str| grammar.validate(input).unwrap_err().expected().clone();
    assert_eq!(expected(&SIGNS, "x").to_string(), "')', '*' or '+'");
    assert!(expected(&SIGNS, "x").iter().eq([Terminal::Chars(')'..='+')]));
    assert_eq!(expected(&TEXT, "\"ab").to_string(), "'\"' or any other character");
    assert!(expected(&TEXT, "\"ab").iter().eq([Terminal::Chars('\0'..=char::MAX)]));
    assert_eq!(expected(&WORDS, "say").to_string(), "any word");
}

#[test]
fn a_keyword_and_its_boundary_go_by_the_characters_of_identifiers() {
    static WORDS: cky::Grammar =
        cky::grammar! { S -> ("अन्य" | "if") ('\u{94d}' | '²')?; #![skip(' ')] };
    assert!(WORDS.accepts("अन्य \u{94d}") && WORDS.accepts("if²"));
    assert!(!WORDS.accepts("अन्य\u{94d}") && !WORDS.accepts("if\u{94d}"));
    for c in '\0'..=char::MAX {
        let in_compiler = cky_grammar::model::unicode::is("XID_Continue", c);
        assert_eq!(cky_runtime::tables::is_xid_continue(c), in_compiler, "{c:?}");
    }
}
