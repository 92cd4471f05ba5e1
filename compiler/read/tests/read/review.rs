//! What depends on the start symbol.

use cky_grammar::diagnostic::Lint;

use crate::{assert_remarks, reading};

#[test]
fn a_flaw_that_the_start_symbol_never_reaches_is_a_warning() {
    assert_remarks(
        "g.abnf",
        &[
            (
                "a = %x30\nb = a | a",
                "2:7 warning: unexpected `|`; the start symbol does not need `b`",
            ),
            ("a = b\nb = a | a", "2:7 error: unexpected `|`"),
        ],
    );
    assert_remarks("g.gbnf", &[("a ::= <think>\nroot ::= \"x\"", "1:7 warning: a model's tokens")]);
    // The comment takes with it whatever rules follow.
    assert_remarks("g.ebnf", &[("a ::= 'x'\nb ::= 'y' /* c", "2:11 error: this comment is never")]);
}

#[test]
fn an_empty_language_is_named_with_its_likely_cause() {
    for (text, cause) in [
        ("S -> aS, bS", "this comma"),
        ("S -> AS SA\nA -> a", "this space"),
        ("S -> a S b a b", "commas or spaces"),
        ("S -> aSb | E", "pass `--epsilon E`"),
        ("a ::= 'x' b\nb ::= /* any letter */", "`/* any letter */` matches nothing"),
        ("S -> aS | bS", "does not recur"),
    ] {
        let found = reading("g.txt", text).diagnostics;
        let found = found.iter().find(|found| found.lint == Some(Lint::Unproductive)).expect(text);
        assert!(found.message.starts_with("the language is empty"), "{text}");
        assert!(found.help.as_ref().unwrap().contains(cause), "{text}: {:?}", found.help);
    }
    assert_eq!(reading("g.txt", "S -> a | T\nT -> aT").diagnostics, []);
}
