//! The notations that have a specification, or a program that defines them.

use cky_grammar::model::Unit;

use crate::{assert_reads, assert_remarks, reading, remarks, rules};

#[test]
fn abnf() {
    assert_reads(
        "g.abnf",
        &[
            (r#"a = "a-" %s"Bc" %i"d" "+""#, "a -> i'a-' 'Bc' i'd' '+'"),
            ("a = %x41-5a %d13.10 %b101 %X20.1E9", "a -> [41-5A] '\r\n' [5] ([20] [1E9])"),
            ("a = 1#a", "a -> (a ([9 20]{0,} ',' [9 20]{0,} a){0,}){1,1}"),
            ("a = #3a", "a -> (a ([9 20]{0,} ',' [9 20]{0,} a){0,2}){0,1}"),
            ("a = <see below>\nb = a\nA = %x30", "A -> [30]; b -> A"),
            (
                "a = *a 2a 1*a *3a 2*4( a / \"\" ) [a]",
                "a -> a{0,} a{2,2} a{1,} a{0,3} (a | ε){2,4} (a){0,1}",
            ),
            ("Rule = rULE\nRULE =/ \";\" ; comment", "Rule -> Rule; Rule -> ';'"),
            ("a = 0<anything>\nb = <a> <see below>", "a -> ε; b -> a <see below>"),
            ("a = crlf", "a -> CRLF; CRLF -> CR LF; CR -> [D]; LF -> [A]"),
            ("a = CHAR\nchar = %x30", "a -> char; char -> [30]"),
            ("a = SP\nSP =/ %x5F", "a -> SP; SP -> [5F]; SP -> [20]"),
            ("a = SP\nSP = <Defined in RFC 5234>", "a -> SP; SP -> [20]"),
            (
                "a-long-name\n    = %x30 /\n%x31\n  ; note\n\n  / %x32",
                "a-long-name -> [30] | [31] | [32]",
            ),
        ],
    );
}

#[test]
fn abnf_broken_across_the_pages_of_an_rfc() {
    let text = "   item  = \"(\" item\n\n\nAuthor          Standards Track          [Page 7]\n\
        \x0c\nRFC 9999          Some Title          March 2031\n\n\n           \")\"\n         \
        / other\n\n      other = %x2E\n\n4.2.  More\n\n   These rules are also\n   needed:\n\n   \
        last = other\n";
    let reading = reading("rfc.abnf", text);
    assert_eq!(rules(&reading), "item -> '(' item ')' | other; other -> [2E]; last -> other");
    assert_eq!(
        remarks(&reading),
        ["14:1 warning: this text is part of no rule and was passed over"]
    );
}

#[test]
fn abnf_mistakes() {
    assert_remarks(
        "g.abnf",
        &[
            ("a = b | c", "1:7 error: unexpected `|`"),
            ("a = 3*2b", "1:5 error: this repetition is reversed"),
            ("a = \"b\nc = a", "1:5 error: the closing `\"` is missing"),
            ("a = ( b\nc = a", "1:5 error: this `(` is never closed"),
            ("a = ( b ]", "1:9 error: expected `)`, found `]`"),
            ("a = %x5A-41", "1:5 error: this range is reversed"),
            ("a = %x110000", "1:5 error: this value is not a character"),
            ("a = %d1F", "1:5 error: this value is malformed"),
            ("a = b /\nc = a", "1:1 error: this rule stops short"),
            ("a = 2", "1:1 error: this rule stops short"),
            ("a = a 2", "1:7 error: an item must follow this"),
            ("a = b\nb ::= a", "2:3 error: ABNF has no `::=`"),
            ("a = %x30\nA = %x31", "2:1 warning: `A` is defined again"),
        ],
    );
}

#[test]
fn gbnf() {
    assert_reads(
        "g.gbnf",
        &[
            (
                r#"root ::= "\x41\u00e9\U0001F600\"" . [^\]#-] # note"#,
                "root -> 'Aé😀\"' ! ![5D 23 2D]",
            ),
            ("root ::= a{2} a{2,} a{ 0, 3 } a+?", "root -> a{2,2} a{2,} a{0,3} a{1,}{0,1}"),
            (
                "root ::=\n | ( # why\n \"a\" |\n \"b\" )*\n  x-y ::= [-+]",
                "root -> ε | ('a' | 'b'){0,}; x-y -> [2D 2B]",
            ),
        ],
    );
    assert_eq!(reading("g.gbnf", "a ::= root\nroot ::= a").model.start.unwrap().value, "root");
    assert_remarks(
        "g.gbnf",
        &[
            ("root ::= <think> a", "1:10 error: a model's tokens cannot be matched"),
            ("root ::= \"a\nb ::= \"c\"", "1:10 error: the closing `\"` is missing"),
            (r"root ::= [\d]", "1:11 error: this escape stands for no character"),
            ("root ::= 'a'", "1:10 error: unexpected `'`"),
            ("root ::= * a", "1:10 error: there is nothing before this to repeat"),
            ("root = a", "1:6 error: expected `::=`"),
            ("root ::= a\nroot ::= b", "1:1 warning: a later definition of `root` replaces"),
        ],
    );
}

#[test]
fn w3c_ebnf() {
    assert_reads(
        "g.ebnf",
        &[
            (
                "[1] a ::= b+ /* x */\n  [ WFC: Some Rule ]\n[2a] b ::= [#x20-#x7E_] #xA",
                "a -> b{1,}; b -> [20-7E 5F] [A]",
            ),
            (r#"a ::= '\' [^"\] ["'] "'" [1]"#, r"a -> '\' ![22 5C] [22 27] ''' [31]"),
            (
                "a ::= (c - ('b' | [d-e]))* c-d\nc ::= [a-f]",
                "a -> ((c - ('b' | [64-65]))){0,} c-d; c -> [61-66]",
            ),
            (
                "[A1] a\n  ::= b\n[2]\nb ::= [01]\n3. c ::= [\\p{Zl}]",
                "a -> b; b -> [30 31]; c -> [2028]",
            ),
            (
                "a ::= 'x' | /* empty */\nb ::= /* any */ | [http://b.example]",
                "a -> 'x' | ε; b -> <any> | <http://b.example>",
            ),
            ("a ::= [a-d] - 'a' - 'd' 'x'", "a -> (([61-64] - 'a') - 'd') 'x'"),
        ],
    );
    assert_remarks(
        "g.ebnf",
        &[
            (
                "a ::= B\n@terminals\nB ::= 'b'",
                "2:1 warning: the rules below `@terminals` are tokens",
            ),
            ("a ::= 'x' b\nb ::=", "2:1 warning: this rule has no right side"),
            ("a ::= [\\d.]", "1:7 warning: `\\d` was read as a backslash"),
            ("a ::= [\\p{Klingon}]", "1:8 error: the Unicode property `Klingon`"),
            ("a ::= 'x' #20", "1:11 error: unexpected `#`"),
            (r"a ::= '\n'", "1:7 warning: `\\n` was read as a backslash"),
            ("a ::= 'x' /* b ::= 'y'", "1:11 error: this comment is never closed"),
            ("a ::= 'x' / 'y'", "1:11 error: unexpected `/`"),
        ],
    );
}

#[test]
fn a_paragraph_of_an_rfc_is_no_part_of_the_rule_above() {
    for paragraph in [
        "      It is explained below.",
        "      An a is followed by nothing else\n      a = 1 is the default, as usual",
        "   * the first item, and so on",
        "   \"0\" means none.",
    ] {
        let found = crate::reading("g.abnf", format!("   a = %x30\n\n{paragraph}\n\n   b = a"));
        assert_eq!(crate::rules(&found), "a -> [30]; b -> a", "{paragraph}");
        assert!(crate::remarks(&found)[0].ends_with("was passed over"), "{paragraph}");
    }
    assert_reads(
        "g.abnf",
        &[("a = b\n\n  b host\n\n  / x y\nb = %x30", "a -> b b host | x y; b -> [30]")],
    );
}

#[test]
fn a_grammar_of_octets_is_pointed_out() {
    assert_remarks("g.abnf", &[("a = %x20 *OCTET", "1:11 warning: values from %x80 to %xFF")]);
    assert_reads("g.abnf", &[("a = %x80-FF / %x100", "a -> [80-FF] | [100]")]);
}

#[test]
fn other_ebnf() {
    assert_reads(
        "g.ebnf",
        &[
            (
                "(* ISO *)\nwhole number = [ \"-\" ], one digit, { one digit } ;\none digit = 2 * '0' ;",
                "whole number -> ('-'){0,1} one digit (one digit){0,}; one digit -> '0'{2,2}",
            ),
            (
                "List = Item { \",\" Item } .\nItem = \"a\" … \"z\" | `\\` .",
                r"List -> Item (',' Item){0,}; Item -> [61-7A] | '\'",
            ),
            (
                "call ::= name [args]\nargs ::= \"0\"...\"9\"",
                "call -> name (args){0,1}; args -> [30-39]",
            ),
            ("a = ? any letter ?, 'x', ?tab? ;", "a -> <any letter> 'x' <tab>"),
            ("a = {'x'}-, 'y' ;", "a -> ('x'){1,} 'y'"),
            ("a = 'x' / ['y'] / {'z'} ;", "a -> 'x' | ('y'){0,1} | ('z'){0,}"),
            (
                "a = 'x' (* b (* c *) d *), long\n  name ;\nlong  name = 'y' ;",
                "a -> 'x' long name; long name -> 'y'",
            ),
            (r#"a = """" "\n" ."#, "a -> '\"' '\n'"),
            (
                "a = '0' | '1' | ... | '9' | 'a' | … | 'c' ;",
                "a -> '0' | '1' | [32-38] | '9' | 'a' | [62] | 'c'",
            ),
            (
                "a = '0' | '2' | ... | '8' | 'a' | ... ;",
                "a -> '0' | '2' | <...> | '8' | 'a' | <...>",
            ),
            ("<list> ::= begin { <list> ; } end", "list -> 'begin' (list ';'){0,} 'end'"),
        ],
    );
    assert_remarks(
        "g.ebnf",
        &[
            ("a = b ... b ;", "1:7 error: dots cannot stand for symbols"),
            (r#"a = "x""y" ."#, "1:5 warning: `\"\"` was read as one quote"),
        ],
    );
}

#[test]
fn bnf() {
    assert_reads(
        "g.bnf",
        &[
            ("<a b> ::= \"x\" <a b>\n      | '\"' | \"\"", "a b -> 'x' a b | '\"' | ε"),
            (
                "<e> ::= <e>+<e> | ( <e> ) | <e> <= <e> | 0",
                "e -> e '+' e | '(' e ')' | e '<' '=' e | '0'",
            ),
            (
                "<n> ::= [ \"-\" ] <d>+\n<d> ::= [0-9] | <empty>",
                "n -> ('-'){0,1} d{1,}; d -> [30-39] | ε",
            ),
            ("<d> ::= [a-z]+", "d -> [61-7A]{1,}"),
            (
                "; note\n<a> ::= a <a>\n        A\n<q> ::= \"\\\" | \"\\n\" | \"|\"",
                "a -> 'a' a 'A'; q -> '\\' | '\n' | '|'",
            ),
            ("<s> ::= if <c> then <s> | skip", "s -> 'if' c 'then' s | 'skip'"),
        ],
    );
    assert_eq!(reading("g.bnf", "<s> ::= if <s> | skip").model.unit, Unit::Words);
    assert_eq!(reading("g.bnf", "<s> ::= \"if\" <s> | \"skip\"").model.unit, Unit::Chars);
    assert_remarks("g.bnf", &[("<s> ::= x { ; <s> }", "1:11 warning: `{` was read as a terminal")]);
}

#[test]
fn nltk() {
    assert_reads(
        "g.pcfg",
        &[
            (
                "\tS -> VP/NP \"it's\" [.5]| '#' '\\' [5e-1] # note",
                r"S -> VP/NP 'it's' @0.5 | '#' '\' @0.5",
            ),
            (
                "Grammar with 1 productions (start state = S)\n  S -> u'a\\\\b' '\\'\"'",
                "S -> 'a\\b' ''\"'",
            ),
            ("S -> a \\\n  'b' |\na->'a'", "S -> a 'b' | ε; a -> 'a'"),
            (
                "# note\nPRP$ -> 'its' , N'\n# -> '#'\nN' -> ε",
                "PRP$ -> 'its' , N'; # -> '#'; N' -> ε",
            ),
        ],
    );
    let model = reading("g.cfg", "% start T\nS -> 'a'\nT -> S").model;
    assert_eq!((model.start.unwrap().value.as_str(), model.unit), ("T", Unit::Words));
    assert_remarks(
        "g.cfg",
        &[
            ("S -> 'a'\nS 'b'", "2:1 error: expected a rule"),
            ("S -> 'a'\nS -> 'b", "2:6 error: the closing `'` is missing"),
            ("S -> 'a' [x]", "1:10 error: `x` is not a probability"),
            ("S -> 'a' [0.5] 'b' [0.5]", "1:20 error: this alternative already has a probability"),
            ("S -> 'a'\nNP[NUM=sg] -> 'b'", "2:1 error: this grammar is written in a notation"),
        ],
    );
}

#[test]
fn jflap() {
    let file = |kind: &str, left: &str| {
        format!(
            "<structure><type>{kind}</type><!--note-->\n<production><left>{left}</left>\
            <right>&lt;S1</right></production><production><left>S</left><right/></production></structure>"
        )
    };
    assert_reads("g.jff", &[(&file("grammar", "S"), "S -> '<' S '1'; S -> ε")]);
    assert_remarks(
        "g.jff",
        &[
            (&file("fa", "S"), "1:18 error: this JFLAP file holds a `fa`"),
            (&file("grammar", "aS"), "2:19 error: `aS` is not one variable"),
            (&file("grammar", "</a>"), "2:19 error: this is not well-formed XML"),
        ],
    );
}
