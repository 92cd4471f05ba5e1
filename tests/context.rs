//! Tokens in context: their messages, their memory and their work. `properties` holds them to the oracle.

use cky::{ErrorKind, Grammar, Limits, include_grammar};
use cky_workloads::hostile::{HOSTILE, Hostile};

static NESTED: Grammar = include_grammar!("tests/cases/context/nested.cky");
static FENCED: Grammar = include_grammar!("tests/cases/context/fenced.cky");
static ASKING: Grammar = include_grammar!("tests/cases/context/contextual.cky");
static STRINGS: Grammar = include_grammar!("tests/cases/context/interpolation.cky");
static LINES: Grammar = include_grammar!("tests/cases/context/layout.cky");

#[test]
fn hostile_inputs_take_linear_work() {
    for Hostile { name, grammar, input, is_word } in HOSTILE {
        let input = input(1_000_000);
        let limits = Limits::new().work(100 * input.len() as u64);
        let mut parser = grammar.parser().with_limits(limits);
        let verdict = parser.validate(&input);
        assert!(
            verdict.as_ref().map_or_else(|it| it.is_rejection() && !is_word, |()| is_word),
            "{name}: {verdict:?}"
        );
        assert_eq!(parser.parse(&input).map(drop), verdict, "{name}");
        let mut stream = parser.stream();
        input.as_bytes().chunks(61).for_each(|piece| _ = stream.feed(piece));
        assert_eq!(stream.finish(), verdict, "{name}");
    }
}

#[test]
fn errors_name_what_broke_off_and_the_tokens_of_the_layout() {
    for (grammar, input, message) in [
        (
            &NESTED,
            "a /* /* */",
            "unexpected end of input at byte 10, in Comment that starts at byte 2",
        ),
        (&LINES, "a:", "unexpected end of input at byte 2; expected an indented line"),
        (&LINES, "a: b", r#"unexpected "b" at byte 3; expected the end of the line"#),
        (&LINES, "a\n b", "found an indented line at byte 3; expected Name or end of input"),
        (&STRINGS, "\"{}", r#"unexpected "}" at byte 2; expected "if", "\"" or Name"#),
    ] {
        assert_eq!(grammar.validate(input).unwrap_err().to_string(), message);
    }
}

#[test]
fn a_token_of_any_length_beats_its_own_beginning() {
    static LONG: Grammar = cky::grammar! {
        #![contextual]
        S -> Word;
        #[token] Word -> a+ b?;
    };
    assert!((1..140).all(|len| LONG.accepts(&("a".repeat(len) + "b"))));
}

#[test]
fn a_stream_holds_a_fence_but_not_what_it_encloses() {
    let (fence, body) = ("=".repeat(200), "text ]=] /* */ ".repeat(2000));
    for (grammar, input, words) in [
        (&NESTED, format!("/*{body}*/ a"), 16),
        (&FENCED, format!("[{fence}[{body}]{fence}]"), 128),
    ] {
        let streamed = |words: usize| {
            let mut scratch = vec![u64::MAX; words];
            let mut parser = grammar.parser_in(&mut scratch);
            let mut stream = parser.stream();
            input.as_bytes().chunks(7).try_for_each(|piece| stream.feed(piece))?;
            stream.finish()
        };
        assert_eq!(streamed(words), Ok(()));
        assert_eq!(streamed(2).unwrap_err().kind(), ErrorKind::BufferFull);
    }
}

#[test]
fn completion_asks_the_parser_too() {
    for (grammar, input, span, words) in [
        (&ASKING, "let v: a = b >", 13..14, &[">>", ">="][..]),
        (&ASKING, "let v: a<b>", 11..11, &["="]),
        (&STRINGS, "\"if {i", 5..6, &["if"]),
        (&LINES, "a:\n  b ", 7..7, &["[", ":"]),
    ] {
        let completion = grammar.parser().complete(input).unwrap();
        let found = (completion.span(), &*completion.words().collect::<Vec<_>>());
        assert_eq!(found, (span, words), "{input:?}");
    }
}
