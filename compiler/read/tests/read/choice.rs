//! Which notation a file is taken to be in, and what is said when that is in doubt.

use cky_read::{Format, Options, read};

use crate::{assert_reads, assert_remarks, reading, remarks, rules};

#[test]
fn a_clean_reading_beats_one_with_flaws() {
    assert_reads(
        "g.txt",
        &[
            ("a ::= [\"'] b+\nb ::= [a-z]", "a -> [22 27] b{1,}; b -> [61-7A]"),
            ("a ::= 'x' { b }\nb ::= 'y' [ a ]", "a -> 'x' (b){0,}; b -> 'y' (a){0,1}"),
            ("root ::= \"\\t\" [\\x41]", "root -> '\t' [41]"),
            (";\na = 2%x30 / \"b\"", "a -> [30]{2,2} | i'b'"),
            ("a = 'x', b ;\nb = 'y' / 'z' ;", "a -> 'x' b; b -> 'y' | 'z'"),
            ("S -> [a-z] S | ε", "S -> [61-7A] S | ε"),
            ("S -> 'a' ('b' | 'c')", "S -> 'a' ('b' | 'c')"),
            ("R -> R '|' R | R* | (R) | a", "R -> R '|' R | R '*' | '(' R ')' | 'a'"),
            ("S -> 'the' dog | cat", "S -> 'the' 'dog' | 'cat'"),
            ("<a> ::= \"x\" [ <a> ] ; may repeat", "a -> 'x' (a){0,1}"),
        ],
    );
}

#[test]
fn a_file_with_a_mistake_is_not_taken_for_classroom_text() {
    assert_remarks(
        "g.txt",
        &[
            ("a ::= 'x'+ | 'y' @", "1:18 error: unexpected `@`"),
            ("a ::= 'x' | 'y", "1:13 error: the closing `'` is missing"),
            ("a ::= ('x' | 'y' a", "1:7 error: this `(` is never closed"),
            ("a = 1*DIGIT %x4G", "1:13 error: this value is malformed"),
            ("root ::= [a-z]+ \"\\n\" \"x", "1:22 error: the closing `\"` is missing"),
        ],
    );
}

#[test]
fn two_clean_readings_that_differ_get_a_warning_and_an_option_settles_it() {
    for (text, place, first, second) in [
        ("S ::= 'a' [S]", "1:11", Format::W3c, Format::Wirth),
        ("a = 'x\\ty', a | 'z' ;", "1:5", Format::Wirth, Format::Iso),
        ("a = \"x\" b\nb = \"0\"", "1:5", Format::Abnf, Format::Wirth),
        ("root ::= \"\\\\\"", "1:10", Format::Gbnf, Format::W3c),
        ("<e> ::= ( <e> ) | \"x\"", "1:9", Format::Ebnf, Format::Classroom),
    ] {
        let guess = reading("g.txt", text);
        let said = remarks(&guess);
        assert!(matches!(&said[..], [only] if only.starts_with(place)), "{text}: {said:?}");
        let help = guess.diagnostics.last().and_then(|found| found.help.clone()).unwrap();
        assert!(help.contains(&format!("`--format {first}` or `--format {second}`")), "{help}");

        let [first, second] = [first, second].map(|format| {
            read(text.as_bytes(), None, &Options { format: Some(format), ..Options::default() })
        });
        assert_eq!((rules(&first), remarks(&first)), (rules(&guess), vec![]), "{text}");
        assert_ne!(rules(&second), rules(&guess), "{text}");
    }
}

#[test]
fn other_notations_are_refused_by_name() {
    for (file, text, name) in [
        ("g", "%left '+'\n%%\ne : e '+' e | NUM ;", "yacc"),
        ("g", "%%\ne : 'x' { go(); } ;", "yacc"),
        ("g", "?start: item+\nitem: \"x\"", "Lark"),
        ("g", "start: NAME\nNAME: /[a-z]+/", "Lark"),
        ("g.pest", "a = { \"x\" }", "pest"),
        ("g", "a = { \"x\" ~ b }\nb = { \"y\" }", "pest"),
        ("g", "Sum <- Num ('+' Num)*\nNum <- [0-9]+", "PEG"),
        ("g", "sum = a:num \"+\" b:num { return a + b; }", "Peggy"),
        ("g", "bit: \"0\"; \"1\".", "Invisible XML"),
        ("g", "list: item++\",\".\n-item: [\"a\"-\"z\"].", "Invisible XML"),
        ("g.bnf", "<a> ::= <b> [ { , <b> }... ]\n<b> ::= X", "SQL"),
        ("g", "s --> np, vp.\nnp --> [she].", "DCG"),
        ("g", "EAdd. Exp ::= Exp \"+\" Exp ;", "BNFC"),
        ("g", "main -> \"x\" {% id %}", "nearley"),
        ("g", "main -> \"x\":+ main", "nearley"),
        ("g", "S = <'('> S <')'> | N\nN = 'x'", "Instaparse"),
        ("g", "\"Start Symbol\" = <S>\n<S> ::= 'x'", "GOLD"),
        ("g.ebnf", "@@grammar::Calc\nstart = 'x' $ ;", "TatSu"),
        ("g", "S = 'a' N\nN = #'[0-9]+'", "Instaparse"),
        ("g", "digit = { '0'..'9' }\nnumber = { digit+ }", "pest"),
        ("g", "file = {\n  SOI ~ \"a\" ~ EOI\n}", "pest"),
        ("g", "s : A { $$ = $1; } | s B ;", "yacc"),
        ("g", "s: \"a\", b.\nb: [\"0\"-\"9\"]+.", "Invisible XML"),
        ("g", "S = \"a\" S / \"b\" !\"c\"", "PEG"),
        ("g", "Sums {\n  Sum = Sum \"+\" digit -- plus\n  | digit\n}", "Ohm"),
        ("g.cfg", "S -> NP[NUM=?n] VP[NUM=?n]\nNP[NUM=sg] -> 'a'", "feature"),
        ("g", "#JSGF V1.0;\npublic <a> = hello;", "JSGF"),
    ] {
        let said = remarks(&reading(file, text));
        let refuses = |only: &String| {
            only.contains("error: this grammar is written in") && only.contains(name)
        };
        assert!(matches!(&said[..], [only] if refuses(only)), "{text}: {said:?}");
    }
    assert_reads(
        "g.y",
        &[("%token NUM\n%%\ne : NUM | e ',' NUM ;\n%%", "e -> 'NUM' | e ',' 'NUM'")],
    );
}

#[test]
fn quoted_text_is_no_sign_of_another_notation() {
    for rule in ["a ::= b \":*\"", "a ::= '{%' b '%}'", "a = b | '#'", "a = '<' b '>'"] {
        // With a flaw, so that it is not sure to be ours.
        let last = if rule.contains("::=") { "b ::= 'x'" } else { "b = 'x'" };
        let said = remarks(&reading("g.ebnf", format!("A title\n{rule}\n{last}")));
        assert!(!said.is_empty() && !said.concat().contains("error"), "{rule}: {said:?}");
    }
}
