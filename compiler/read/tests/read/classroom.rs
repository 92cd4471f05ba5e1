//! The notations of textbooks and courses.

use cky_grammar::model::Unit;
use cky_read::{Options, read};

use crate::{assert_reads, assert_remarks, reading, rules};

#[test]
fn layouts() {
    let expected = "S -> 'a' S T | ε; T -> 'b'";
    let texts = [
        "S ⟶ aST ∣ ϵ\nT ⟶ b",
        "S:aST|λ\nT:b",
        "S := a S T | Epsilon\nT := b",
        "S \\to aST \\mid \\varepsilon\nT \\to b",
        "S -> aST / ε\nT -> b",
        "S -> aST | ε\nT = b",
        "1. S -> aST | ε\n2. T -> b",
        "(1) S -> aST | ε\n(2) T -> b",
        "1 S -> aST | ε\n2 T -> b",
        "- S -> aST | ε\n- T -> b",
        "S -> aST | ε, T -> b.",
        "S -> aST | ε.\nT -> b.",
        "S -> aST\n   | ε\nT -> b",
        "S -> aST |\n     ε\nT ->\n  b",
        "S\n  : a S T\n  | /* empty */\n  ;\nT\n  : b\n  ;",
        "S -> aST | ε   # the main rule\nT -> b // and another",
        "S\u{a0}->\u{a0}aST |\u{200b} ε\nT\t->\tb\t",
        "Exercise 3: a grammar\n=====\n\nS -> aST | ε\nT -> b",
        "A grammar for today\nG: S -> aST | ε\nT -> b",
        "G = (V, Σ, P, S)\nV = {S, T}\nΣ = {a, b}\nS = S\nP = {\nS -> aST | ε,\nT -> b\n}",
        "G = ({S, T}, {a, b}, {S -> aST | ε, T -> b}, S)",
        "G = (V, Σ, {\n  S -> aST | ε,\n  T -> b\n}, S)",
        "P = {S -> aST | ε, T -> b}",
        "V = {S, T}\nT = {a, b}\nS = aST | ε\nT = b",
        "Start: S\nRules:\nS: aST | ε\nT: b",
        "```\nS -> aST | ε\nT -> b\n```",
    ];
    assert_reads("g.txt", &texts.map(|text| (text, expected)));
}

#[test]
fn symbols() {
    assert_reads(
        "g.txt",
        &[
            (
                "E -> TE'\nE' -> +TE' | ε\nT -> (E) | a*",
                "E -> T E'; E' -> '+' T E' | ε; T -> '(' E ')' | 'a' '*'",
            ),
            ("E → a E′\nE′ → b E’ | ε", "E -> 'a' E'; E' -> 'b' E' | ε"),
            ("S -> S1S|0S11\nS1 -> 1", "S -> S1 S | '0' S1 '1'; S1 -> '1'"),
            ("S -> 0 S 1 | 0 1", "S -> '0' S '1' | '0' '1'"),
            ("S -> (1) | [0] | S.5", "S -> '(' '1' ')' | '[' '0' ']' | S '.' '5'"),
            ("S -> Sab | A b\nA -> a", "S -> S 'a' 'b' | A 'b'; A -> 'a'"),
            ("S -> a#S | <S> | aεb", "S -> 'a' '#' S | '<' S '>' | 'a' 'b'"),
            ("S -> aB | b C", "S -> 'a' B | 'b' C"),
            ("T -> λ x . T | x", "T -> 'λ' 'x' '.' T | 'x'"),
            ("R -> R '|' R | a", "R -> R '|' R | 'a'"),
            (
                "D -> 0 | 1 | ... 4 | a..c | x | … | z",
                "D -> '0' | '1' | [32-34] | [61-63] | 'x' | [79] | 'z'",
            ),
            ("L -> L,a | f(a,a)", "L -> L ',' 'a' | 'f' '(' 'a' ',' 'a' ')'"),
            ("S -> a T\nT -> /* any letter */", "S -> 'a' T; T -> <any letter>"),
            ("T = T->T | a", "T -> T '-' '>' T | 'a'"),
            ("s -> asb | c", "s -> 'a' s 'b' | 'c'"),
            ("Hex -> Digit | A | B\nDigit -> 0", "Hex -> Digit | 'A' | 'B'; Digit -> '0'"),
            ("Terminals: A b\nS -> AS | b", "S -> 'A' S | 'b'"),
            (
                "E -> E + E | (E) | id | f(E) | num",
                "E -> E '+' E | '(' E ')' | 'id' | 'f' '(' E ')' | 'num'",
            ),
            (
                "S -> NP VP\nNP -> Sam | U.S. | NASA | NP 's",
                "S -> NP VP; NP -> 'Sam' | 'U.S.' | 'NASA' | NP ''s'",
            ),
            (
                "S -> N V\nN -> Sam | Nancy\nV -> don't",
                "S -> N V; N -> 'Sam' | 'Nancy'; V -> 'don't'",
            ),
            ("S -> Name\nName -> Sam | Bob", "S -> Name; Name -> 'Sam' | 'Bob'"),
            ("s : \"a\" rest | \"b\" ;", "s -> 'a' rest | 'b'"),
        ],
    );
}

#[test]
fn characters_or_words() {
    for (text, unit) in [
        ("S -> a S b | ab", Unit::Chars),
        ("S -> A B\nA -> aa\nB -> bb", Unit::Chars),
        ("E -> E+T | T\nT -> (E) | id", Unit::Chars),
        ("E -> E + T | T\nT -> ( E ) | id", Unit::Words),
        ("S -> N V\nN -> dogs\nV -> bark", Unit::Words),
        ("s : \"if\" s | \"end\" ;", Unit::Words),
        ("s : \"if \" s | \"end\" ;", Unit::Chars),
    ] {
        assert_eq!(reading("g.txt", text).model.unit, unit, "{text}");
    }
    let words = Options { unit: Some(Unit::Words), ..Options::default() };
    assert_eq!(
        rules(&read(b"E -> E+E | aEb | id", None, &words)),
        "E -> E '+' E | 'a' E 'b' | 'id'"
    );
}

#[test]
fn probabilities() {
    let expected = "S -> 'a' S @0.25 | '1' @0.75";
    let texts = [
        "S -> aS [0.25] | 1 [0.75]",
        "S->aS[.25]|1[.75]",
        "S -> a S (0.25) | 1 (0.75)",
        "S -> a S 0.25 | 1 0.75",
        "S -> a S : 0.25 | 1 : 0.75",
        "S -> a S, 0.25 | 1, 0.75",
        "S -> a S [1/4] | 1 [75%]",
        "S -> a S [0,25] | 1 [0,75]",
        "S -> aS | 1 [0.25, 0.75]",
        "S -> aS | 1 [0.25 0.75];",
    ];
    assert_reads("g.txt", &texts.map(|text| (text, expected)));
    assert_reads(
        "g.txt",
        &[
            ("S -> A 1\nA -> a 0.5\nA -> 0.5", "S -> A @1; A -> 'a' @0.5; A -> ε @0.5"),
            ("1 S -> A\n[0.5] A -> a\n0.5 A -> b", "S -> A @1; A -> 'a' @0.5; A -> 'b' @0.5"),
            ("S -> a [3] | b [1]", "S -> 'a' @3 | 'b' @1"),
            ("S -> a P 1.0\nP -> , 1.0\nP -> a 1.0", "S -> 'a' P @1; P -> ',' @1; P -> 'a' @1"),
            ("N -> 1.5 | 2", "N -> '1' '.' '5' | '2'"),
        ],
    );
    assert_remarks(
        "g.txt",
        &[
            (
                "S -> a | b | c [0.5 0.5]",
                "1:16 error: there are 2 probabilities for 3 alternatives",
            ),
            ("0.5 S -> a | b", "1:1 error: one probability stands before several"),
        ],
    );
}

#[test]
fn a_batch_has_sentences() {
    let reading = reading("g.txt", "S,A\n#,;\nS:A;\nA:#|λ\nENTRADAS\n#; \nλ\nS:a\nFIM\n");
    assert_eq!(rules(&reading), "S -> A ';'; A -> '#' | ε");
    assert_eq!(reading.sentences, ["#;", "", "S:a"]);
    assert_eq!(reading.diagnostics, []);
}

#[test]
fn the_start_symbol_may_be_declared() {
    for above in ["Start symbol: S", "%start S", "S", "Start:\nS"] {
        let model = reading("g.txt", format!("{above}\nA -> a\nS -> A")).model;
        assert_eq!(model.start.unwrap().value, "S", "{above}");
    }
}

#[test]
fn what_is_in_doubt_is_said() {
    assert_remarks(
        "g.txt",
        &[
            ("S -> aS | $", "1:11 warning: `$` was read as a terminal, not as the empty word"),
            ("S -> aS | &", "1:11 warning: `&` was read as a terminal"),
            ("S -> aS | a-z", "1:11 warning: `a-z` was read as terminals, not as a range"),
            ("S -> a...a", "1:6 warning: `a...a` was read as terminals, not as an ellipsis"),
            ("S -> a S -- the main rule\nS -> b", "1:10 warning: `--` was read as terminals"),
            ("S -> aS, b", "1:6 warning: this comma was read as a terminal"),
            ("S -> aA bB\nA -> a\nB -> b", "1:6 warning: this space was read as nothing"),
            (
                "list -> item (sep item)*\nitem -> x\nsep -> y",
                "1:19 warning: `item)*` was read as a terminal",
            ),
            ("My title\nsome more words\nS -> a", "2:1 warning: this line is not a rule"),
            ("S -> a\n...", "2:1 warning: this line is not a rule"),
            ("S -> aS | -", "1:11 warning: `-` was read as a terminal, not as the empty word"),
            ("S -> aS or b", "1:9 warning: `or` was read as a terminal"),
            ("list = item { item }\nitem = x", "1:13 warning: `{` was read as a terminal"),
            ("S -> aS | e", "1:11 warning: `e` was read as a terminal"),
            ("S -> S # S | a", "1:8 warning: `#` was read as a terminal, not as a comment"),
            ("S -> aS / b", "1:9 warning: `/` was read as a terminal"),
            ("S -> x = E ;\nE -> x\nE -> y", "1:12 warning: `;` was read as a terminal"),
            ("S ->\n | a", "2:2 warning: nothing comes before this `|`"),
            ("S -> a\n     b", "2:6 warning: this line was read as more of the alternative"),
            ("S -> Dett N\nN -> dog", "1:6 warning: `Dett` heads no rule"),
            ("S -> aB\naB -> ab\nB -> b", "2:1 warning: `aB` was read as one name"),
        ],
    );
    let options = Options { epsilon: Some("$".to_owned()), ..Options::default() };
    let reading = read(b"S -> a$ | $", None, &options);
    assert_eq!((rules(&reading).as_str(), reading.diagnostics.len()), ("S -> 'a' '$' | ε", 0));
}

#[test]
fn a_line_like_a_rule_is_never_skipped_silently() {
    assert_remarks(
        "g.txt",
        &[
            ("S - > aT\nT -> b", "1:1 warning: this line is not a rule"),
            ("S a T\nT -> b", "1:1 warning: this line is not a rule"),
            ("Expr > a Term\nTerm -> b", "1:1 warning: this line is not a rule"),
            ("S = aT\nT -> b", "1:1 warning: this line is not a rule"),
            ("Expr = a Term\nTerm -> b", "1:1 warning: this line is not a rule"),
            ("Terminals:\na b\nS a | b\nT -> b", "3:1 warning: this line is not a rule"),
            ("S -> aT\nT b", "2:1 warning: this line is not a rule"),
            ("S -> aT |\nT b", "2:1 warning: this line is not a rule"),
            ("S -> aT\nA B -> b", "2:1 error: a rule needs one name before its arrow"),
            ("S -> aT\n-> b", "2:1 error: a rule needs one name before its arrow"),
            ("S -> a\nENTRADAS\na\nFIM\nS -> b", "5:1 warning: what follows `FIM` was passed over"),
        ],
    );
}
