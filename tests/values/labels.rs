//! `#[label]`: what a message says where a rule could begin.

use cky::{Grammar, Terminal, grammar};

fn expected(grammar: &Grammar, input: &str) -> String {
    grammar.validate(input).unwrap_err().expected().to_string()
}

macro_rules! language {
    ([$($more:tt)*] $(#[$label:ident])?) => {
        grammar! {
            #![skip(' ')]
            Block -> Statement*;
            $(#[$label("a statement")])?
            Statement -> "let" Name (':' Type)? '=' Expr ';' | Expr ';' | '{' Block '}';
            $(#[$label("a type")])? Type -> Name;
            $(#[$label("an expression")])? #[left] Expr -> Expr '+' Expr;
            #[right] Expr -> '-' Expr;
            #[left] Expr -> Expr '[' Expr ']' | Expr '(' Expr* % ',' ')';
            Expr -> Name | List | '(' Expr ')';
            $(#[$label("a list")])? List -> '[' ']';
            #[token] Name -> ('a'..='z')+;
            $($more)*
        }
    };
}

static PLAIN: Grammar = language!([]);
static STEPS: Grammar = language!([#![deterministic]] #[label]);
static CHART: Grammar = language!([Type -> Type Type Type '!' | Type '!' Type;] #[label]);

#[test]
fn a_label_stands_for_the_first_tokens_just_where_its_rule_could_begin() {
    for grammar in [&STEPS, &CHART] {
        for (input, said) in [
            ("a + ;", "an expression"),
            ("f(;", r#"an expression or ")""#),
            (";", "a statement or end of input"),
            ("{ a; ]", r#"a statement or "}""#),
            ("let a: =", "a type"),
            // These begin as a type and a list would, and are none.
            ("let =", "Name"),
            ("a b", r#"";", "+", "[" or "(""#),
        ] {
            assert_eq!(expected(grammar, input), said, "{input}");
        }
    }
}

#[test]
fn labels_change_no_verdict_and_no_member() {
    let tokens = ["let", "a", ":", "=", ";", "{", "}", "+", "-", "[", "]", "(", ")", ","];
    let (mut random, mut accepted) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..500 {
        let mut text = String::new();
        for _ in 0..40 {
            let longer = format!("{text} {}", random.choice(tokens).unwrap());
            let verdict = PLAIN.parse(&longer).map(|tree| tree.to_string());
            assert_eq!(STEPS.parse(&longer).map(|tree| tree.to_string()), verdict, "{longer}");
            accepted += usize::from(verdict.is_ok());
            if verdict.err().is_none_or(|error| error.ended_early()) {
                text = longer;
            }
        }
    }
    assert!(accepted > 100, "{accepted}");
}

#[test]
fn labels_serve_characters_and_words() {
    static DATE: Grammar = grammar! {
        #![regular]
        Date -> Number '-' (Month | '?') Note;
        #[label("a number")] Number -> ('0'..='9')+;
        #[label("a month")] Month -> Number | "jan" | "feb";
        #[label("a note")] Note -> ('#' _*)?;
    };
    static WORDS: Grammar =
        grammar! { #![words] S -> "say" (Hi | _) Hi; #[label("a greeting")] Hi -> "hi" | "hello"; };

    assert_eq!(expected(&DATE, "1-x"), "a month or '?'");
    assert_eq!(expected(&DATE, "1x"), "'-' or '0'..='9'");
    assert_eq!(expected(&DATE, "1-?x"), "a note or end of input");
    assert!(DATE.validate("").unwrap_err().expected().iter().eq([Terminal::Chars('0'..='9')]));
    assert_eq!(expected(&WORDS, "say"), "a greeting or any word");
    assert_eq!(expected(&WORDS, "say what now"), "a greeting");
    assert!(WORDS.accepts("say what hi"));
}

#[test]
fn a_message_has_no_place() {
    static TEXT: Grammar = grammar! {
        #![skip(' ')]
        S -> S '+' S | Quoted;
        #[label("a string")] #[token] Quoted -> '"' ('a'..='z')* '"';
    };

    let message = |input| TEXT.parse(input).unwrap_err().message().to_string();
    assert_eq!(message("+"), r#"unexpected "+"; expected a string"#);
    assert_eq!(message(r#""a1"#), "unexpected '1' in a string");
    assert_eq!(message(r#"""+""+"""#), "ambiguous input: this is `S` in more than one way");
}
