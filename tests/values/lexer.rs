//! A lexer of one's own, with labels, places in its source and tables that cover every input.

use std::ops::Range;

use cky::ErrorKind;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Number(u8),
    Mark(char),
}

type Token = (Kind, Range<usize>);

fn lex(source: &str) -> Vec<Token> {
    let token = |(at, c): (usize, char)| {
        let kind = c.to_digit(10).map_or(Kind::Mark(c), |digit| Kind::Number(digit as u8));
        (kind, at..at + c.len_utf8())
    };
    source.char_indices().filter(|it| !it.1.is_whitespace()).map(token).collect()
}

cky::parser! {
    struct Compare;
    #![tokens(Token)]
    #![spans(|token| token.1.clone())]
    #![deterministic]
    #![args(places: &mut Vec<Range<usize>>)]

    Test: bool -> a:Value less:Sign Here b:Value Rest => { places.push(span); (a < b) == less };
    #[label("a comparison")] Sign: bool -> (Kind::Mark(sign @ ('<' | '>')), _) => { sign == '<' };
    #[label("a value")]
    Value: u8 -> (Kind::Number(n), _) =>? { if n > 0 { Ok(n) } else { Err("this is zero") } }
               | (Kind::Mark('é'), _) (Kind::Number(_), _) => { 0 };
    Here: () -> => { places.push(span) };
    Rest -> ((Kind::Mark('#'), _) (!(Kind::Mark('#'), _))*)?;
}

#[test]
fn spans_count_bytes_of_the_source() {
    let mut places = Vec::new();
    assert_eq!(Compare::parse(&lex(" é7 <\n  2 # 1 < ? "), &mut places), Ok(true));
    assert_eq!(places, [6..6, 1..18]);

    let fail =
        |source| Compare::parse_in(&mut [0; 128], &lex(source), &mut Vec::new()).unwrap_err();
    let error = fail("1  \né");
    assert_eq!((error.span(), error.line_column("1  \né")), (4..6, (2, 1)));
    assert_eq!(error.to_string(), "unexpected token at byte 4; expected a comparison");
    assert_eq!(fail("1  < ").to_string(), "unexpected end of input at byte 4; expected a value");
    assert_eq!((fail("1 <  0").kind(), fail("1 <  0").span()), (ErrorKind::Invalid, 5..6));
    assert_eq!(fail("  ").span(), 0..0);
}

#[test]
fn every_question_gives_the_same_place() {
    let (grammar, tokens) = (Compare::GRAMMAR, lex("1   <   >"));
    let (mut parser, error) = (grammar.parser(), grammar.validate(&tokens).unwrap_err());
    assert_eq!(error.span(), 8..9);
    let others = [
        parser.count(&tokens).err(),
        parser.inside(&tokens).err(),
        parser.best(&tokens).err(),
        parser.parse(&tokens).err(),
        parser.parses(&tokens).err(),
        parser.prefix(&tokens).err(),
        grammar.parse(&tokens).err(),
    ];
    assert_eq!(others, [(); 7].map(|()| Some(error.clone())));
    for tokens in [&tokens[..], &tokens[..2]] {
        let mut stream = parser.stream();
        let fed = tokens.chunks(1).try_for_each(|token| stream.feed(token));
        assert_eq!(fed.and_then(|()| stream.finish()), grammar.validate(tokens));
    }
}

#[test]
fn patterns_that_exclude_each_other_need_no_chart() {
    assert!(Compare::GRAMMAR.__tables.chart.is_none());
    assert!(Compare::GRAMMAR.parse_scratch_len(1000) < 100_000);
    assert!(!Compare::GRAMMAR.accepts(&lex("1 < 2 # 3 #")));
}
