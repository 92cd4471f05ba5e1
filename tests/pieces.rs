//! The tokens of a tree and what lies between them, and completion where signs and cases differ.

use cky::{Grammar, grammar};

/// Each piece as `name=text`, in brackets if it is skipped. They must be the input.
fn pieces(grammar: &Grammar, input: &str) -> String {
    let mut scratch = vec![0; 4096];
    let mut parser = grammar.parser_in(&mut scratch);
    let tree = parser.parse(input).unwrap();
    assert_eq!(tree.pieces().map(cky::Piece::text).collect::<String>(), input);
    let show = |piece: cky::Piece<'_>| {
        let name = piece.name().map(|name| format!("{name}=")).unwrap_or_default();
        if piece.is_skipped() { format!("[{name}{}]", piece.text()) } else { name + piece.text() }
    };
    tree.pieces().map(show).collect::<Vec<_>>().join("|")
}

#[test]
fn a_piece_has_the_name_of_its_rule() {
    static LIST: Grammar = grammar! {
        #![skip(Space | Line | Block | ',')]
        S -> ("let" Name | '#' Hex | Sign | Word | '=' x)*;
        Sign -> '+';
        #[token("a name")] Name -> ('a'..='z')+;
        #[token] #[node("Number")] Hex -> ('0'..='9' | 'a'..='f')+;
        #[token] #[inline] Word -> ('A'..='Z')+;
        Space -> (' ' | '\n')+;
        Line -> "//" (!'\n')*;
        #[lazy] Block -> "/*" _* "*/";
    };

    assert_eq!(
        pieces(&LIST, " let abc,#abc/* é */+ AB=x// end\n"),
        "[Space= ]|let|[Space= ]|Name=abc|[,]|#|Number=abc|[Block=/* é */]|+|[Space= ]|Word=AB|=|x|[Line=// end]|[Space=\n]"
    );
    assert_eq!(pieces(&LIST, "/**/"), "[Block=/**/]");
    assert_eq!(pieces(&LIST, ""), "");
}

#[test]
fn a_token_with_several_actions_is_one_rule() {
    cky::parser! {
        struct Bits;
        All: Vec<bool> -> Bit*;
        #[token] Bit: bool -> '0' => { false } | '1' => { true };
    }

    assert_eq!(pieces(&Bits::GRAMMAR, "01"), "Bit=0|Bit=1");
}

#[test]
fn pieces_follow_a_lexer_with_a_context() {
    static LINES: Grammar = grammar! {
        #![contextual]
        #![skip(' ' | Break | Comment)]
        S -> (Name '<' Name '>' '>'? (">>" Str)? End)*;
        Str -> '"' (Text | '{' Name '}')* '"';
        #[token] #[verbatim] Text -> (!('"' | '{'))+;
        #[token] Name -> ('a'..='z')+;
        #[token] End -> '\n';
        Break -> '\n';
        #[nested] Comment -> "(*" _* "*)";
    };
    static BLOCKS: Grammar = grammar! {
        #![layout('(' ')')]
        #![skip(' ' | Comment)]
        S -> (Name ('(' Name ')')? layout::Newline (layout::Indent S layout::Dedent)?)+;
        #[token] Name -> ('a'..='z')+;
        Comment -> '#' (!'\n')*;
    };

    assert_eq!(
        pieces(&LINES, "a\n<(* (* *) a long, long comment *)b>> >>\" {c}\"\n\n"),
        "Name=a|[Break=\n]|<|[Comment=(* (* *) a long, long comment *)]|Name=b|>|>|[ ]|>>|\"|Text= |{|Name=c|}|\"|End=\n|[Break=\n]"
    );
    assert_eq!(
        pieces(&BLOCKS, "a # one\n  b(\nc)\n\nd"),
        "Name=a|[ ]|[Comment=# one]|[\n  ]|Name=b|(|[\n]|Name=c|)|[\n]|[\n]|Name=d"
    );
}

#[test]
fn with_no_tokens_each_symbol_is_a_piece() {
    static WORDS: Grammar = grammar! { #![words] S -> "to" _ };
    static CHARS: Grammar = grammar! { S -> A*; A -> _ };
    static OWN: Grammar<u8> = grammar! { #![tokens(u8)] S -> 1 2+ };
    assert_eq!(pieces(&WORDS, " to \tbé\n"), "[ ]|to|[ \t]|bé|[\n]");
    assert_eq!(pieces(&CHARS, "é a"), "é| |a");
    assert!(OWN.parse(&[1, 2, 2]).unwrap().pieces().map(cky::Piece::span).eq([0..1, 1..2, 2..3]));
}

macro_rules! tests {
    ($($attributes:tt)*) => {
        grammar! {
            $($attributes)*
            #![ignore_case]
            #![skip(' ')]
            S -> Name ('<' | "<=" | "<>" | "==" | '(' | "ως_εδώ" | "kelvin") Name | '!' ('=' | "<<") Doc?;
            #[token] Name -> ('x'..='z')+;
            #[token("a doc comment")] Doc -> "///" (!'\n')* '\n';
        }
    };
}

static PLAIN: Grammar = tests!();
static ASKING: Grammar = tests!(#![contextual]);

#[test]
fn completion_extends_signs_and_folds_case() {
    static WORDS: Grammar =
        grammar! { #![words] S -> Any | "ωσαν"; #[ignore_case] Any -> "ως_εδώ" };
    let complete = |grammar: &Grammar, input: &str| {
        let completion = grammar.parser().complete(input).unwrap();
        (completion.span(), completion.words().collect::<Vec<_>>().join(" "))
    };
    for grammar in [&PLAIN, &ASKING] {
        for (input, span, words) in [
            ("x <", 2..3, "< <= <>"),
            ("x < ", 4..4, ""),
            ("x <=", 4..4, ""),
            ("x =", 2..3, "=="),
            ("! <", 2..3, "<<"),
            ("!", 1..1, "= <<"),
            ("x ΩΣ", 2..6, "ως_εδώ"),
            ("x KEL", 2..5, "kelvin"),
        ] {
            assert_eq!(complete(grammar, input), (span, words.to_owned()), "{input}");
        }
        assert_eq!(grammar.parser().complete("x !").unwrap_err().span(), 2..3);
    }
    assert_eq!(complete(&WORDS, "ΩΣ"), (0..4, "ως_εδώ".to_owned()));
}

#[test]
fn a_token_breaks_off_only_once_it_has_opened() {
    for grammar in [&PLAIN, &ASKING] {
        let message = |input| grammar.validate(input).unwrap_err().message().to_string();
        assert_eq!(message("! = / x"), r#"unexpected "/"; expected a doc comment or end of input"#);
        assert_eq!(message("x < y // z"), r#"unexpected "//"; expected end of input"#);
        assert_eq!(message("! = /// x"), "unexpected end of input in a doc comment");
        assert!(grammar.validate("! = //").unwrap_err().ended_early());
    }
}
