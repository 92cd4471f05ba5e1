//! No text makes a reader panic, overflow the stack, or point outside the text.

use cky_read::{Format, Options, read};

use crate::remarks;

#[test]
fn nesting_is_limited_in_every_format() {
    let deep = |open: &str, middle: &str, close: &str| {
        format!("{}{middle}{}", open.repeat(100_000), close.repeat(100_000))
    };
    for (format, text) in [
        (Format::Abnf, format!("a = {}", deep("(", "a", ")"))),
        (Format::Abnf, format!("a = {}", deep("*[", "a", "]"))),
        (Format::Gbnf, format!("a ::= {}", deep("", "a", "*"))),
        (Format::Gbnf, format!("a ::= {}", deep("(", "a", ")?"))),
        (Format::Ebnf, format!("a = {}", deep("{", "a", "}"))),
        (Format::Ebnf, format!("a ::= {}", deep("", "[a-z]", " - 'b'"))),
        (Format::Jflap, deep("<a>", "", "</a>")),
        (Format::Jflap, deep("<a b='/>'>", "", "</a>")),
    ] {
        let options = Options { format: Some(format), ..Options::default() };
        let remarks = remarks(&read(text.as_bytes(), None, &options));
        assert!(matches!(&remarks[..], [only] if only.contains("limit of 100")), "{remarks:?}");
    }
}

#[test]
fn random_text_gets_spans_inside_it() {
    let pieces: Vec<&str> = "S~A~a~é~ε~S'~0~1~0.5~ ~ ~ ~\n~\n~\n  ~ -> ~\nS -> ~\na ::= ~\na = ~\n<a> ::= ~=~:~|~/~;~,~.~..~(~)~[~]~{~}~<~>~\"~'~“~”~\\~#~#x~%x~%~*~+~?~-~^~/*~*/~//~(*~[0.5]~ENTRADAS~FIM~Terminals:~%start~P = {~\u{a0}~<a>~</a>~grammar G;~\na : ~\nA : ~'a'~\\p{~\\u~->skip~EOF~@~<{"
        .split('~')
        .collect();
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..5_000 {
        let text: String =
            (0..random.usize(..16)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        for format in Format::ALL.iter().copied().map(Some).chain([None]) {
            let options = Options { format, ..Options::default() };
            let reading = std::panic::catch_unwind(|| read(text.as_bytes(), None, &options));
            let reading = reading.unwrap_or_else(|_| panic!("{text:?} as {format:?}"));
            let mut spans: Vec<_> = reading.diagnostics.iter().map(|found| found.span).collect();
            reading.model.walk(&mut |item| spans.push(item.span));
            for span in spans {
                assert!(
                    crate::text(&reading).get(span.start..span.end).is_some(),
                    "{text:?} as {format:?}"
                );
            }
            assert!(!reading.model.rules.is_empty() || !reading.diagnostics.is_empty(), "{text:?}");
        }
    }
}
