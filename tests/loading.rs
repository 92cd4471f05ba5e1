//! Loading a grammar at run time.

use std::error::Error;
use std::fmt::Write;
use std::{io, thread};

use cky::compile::{Form, Format, Item, LoadError, Loaded, Loader, Rules, Severity, Unit};
use cky::{Count, Grammar, grammar};

fn messages(error: &LoadError) -> Vec<&str> {
    error.diagnostics().iter().map(cky::compile::Diagnostic::message).collect()
}

#[test]
fn the_macro_text_and_code_give_the_same_parser() {
    static LIST: Grammar = grammar! {
        List -> '[' (Item (',' Item)*)? ']';
        Item -> List | ('0'..='9'){1,2};
    };
    let text = "List = \"[\" [Item *(\",\" Item)] \"]\"\nItem = List / 1*2%x30-39\n";
    let more = Item::choice([[Item::text(","), Item::rule("Item")]]).repeat(..);
    let items = Item::choice([[Item::rule("Item"), more]]).repeat(..=1);
    let mut rules = Rules::new();
    rules.add("List", [Item::text("["), items, Item::text("]")]);
    rules.add("Item", [Item::rule("List")]).add("Item", [Item::range('0'..='9').repeat(1..3)]);

    for loaded in [Loader::new().text(text).unwrap(), Loader::new().rules(rules).unwrap()] {
        assert_eq!(loaded.warnings(), []);
        for input in ["[]", "[1,[20,3]]", "[1,]", "[123]", "[[", "", "[é]"] {
            let answer = |grammar: &Grammar| grammar.parser().best(input).map(|t| t.to_string());
            assert_eq!(answer(loaded.grammar()), answer(&LIST), "{input}");
        }
    }
}

#[test]
fn options_override_the_text() {
    let text = "S -> a T\nT -> b T | $";
    let told = Loader::new().start("T").epsilon("$").unit(Unit::Words).form(Form::Binary);
    let loaded = told.format(Format::Classroom).text(text).unwrap();
    assert_eq!((loaded.start(), loaded.unit(), loaded.form()), ("T", Unit::Words, Form::Binary));
    assert_eq!(loaded.warnings(), []);
    assert_eq!(
        ["", "b b", "bb", "a"].map(|w| loaded.grammar().accepts(w)),
        [true, true, false, false]
    );
}

#[test]
fn flaws_of_real_grammars_are_warnings_in_files() {
    for (text, lint) in [
        ("S -> aX | b", "undefined"),
        ("#![chars]\nS -> 'a' Other | 'b';", "undefined"),
        ("S -> aS", "unproductive"),
        ("S -> a [0.5] | b [0.2]", "weight_sum"),
        ("a = %x61\nb = c", "undefined"),
    ] {
        let loaded = Loader::new().text(text).unwrap();
        assert!(loaded.warnings().iter().any(|warning| warning.lint() == Some(lint)), "{loaded:?}");
    }
    for text in ["a = %x61 b", "root ::= \"a\" b"] {
        assert_eq!(messages(&Loader::new().text(text).unwrap_err()), ["no rule defines `b`"]);
    }
}

#[test]
fn a_rule_that_only_a_difference_uses_is_not_called_unreachable() {
    let loader = Loader::new().format(Format::Ebnf);
    assert_eq!(loader.text("Text ::= (Char - '-')*\nChar ::= [#x20-#x7E]").unwrap().warnings(), []);
}

#[test]
fn every_problem_is_reported_in_order() {
    let error = Loader::new().text("a = b c ; é\r\nb = (%x61\r\nd = %x62\r\n").unwrap_err();
    let found = error.diagnostics().iter().map(|d| (d.severity(), d.line_column().unwrap()));
    assert_eq!(found.collect::<Vec<_>>(), [(Severity::Error, (1, 7)), (Severity::Error, (2, 5))]);
    let span = error.diagnostics()[1].span().unwrap();
    assert_eq!(&error.document().unwrap().text()[span], "(");
}

#[test]
fn errors_name_the_file() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/notations/windows.txt");
    let error = Loader::new().start("Nowhere").file(path).unwrap_err().to_string();
    assert!(
        error.starts_with(&format!("{path}: error: no rule defines the start symbol")),
        "{error}"
    );

    let error = Loader::new().file("no-such.abnf").unwrap_err();
    assert_eq!(error.to_string(), "cannot read no-such.abnf");
    let cause = error.source().unwrap().downcast_ref::<io::Error>().unwrap();
    assert_eq!(cause.kind(), io::ErrorKind::NotFound);
}

#[test]
fn a_grammar_of_tokens_is_refused() {
    let error = Loader::new().text("#![tokens(Tok)]\nS -> Tok::A;").unwrap_err();
    assert_eq!(messages(&error), ["a grammar of tokens cannot be loaded at run time"]);
}

#[test]
fn examples_in_a_file_are_checked() {
    let error = Loader::new().text("#![accepts(\"b\")]\nS -> a;").unwrap_err();
    assert_eq!(error.diagnostics()[0].line_column(), Some((1, 12)));
}

#[test]
fn mistakes_in_code_name_their_rule() {
    let load = |item: Item| {
        let mut rules = Rules::new();
        rules.add("S", [Item::rule("T")]).add("T", [item]);
        Loader::new().rules(rules)
    };
    let nest = |depth| (0..depth).fold(Item::text("a"), |item, _| Item::choice([[item]]));
    assert!(load(nest(100)).unwrap().grammar().accepts("a"));
    for (item, message) in [
        (nest(101), "in `T`: items nest deeper than the limit of 100"),
        (nest(1_000_000).repeat(..), "in `T`: items nest deeper than the limit of 100"),
        (Item::rule("Other"), "in `T`: no rule defines `Other`"),
        (Item::any().repeat(..0), "in `T`: this repetition is reversed"),
    ] {
        let error = load(item).unwrap_err();
        assert_eq!((messages(&error), error.diagnostics()[0].span()), (vec![message], None));
    }
    let error = Loader::new().rules(Rules::new()).unwrap_err();
    assert_eq!(messages(&error), ["the grammar has no rules"]);
}

#[test]
fn an_empty_choice_matches_nothing() {
    let mut rules = Rules::new();
    rules.add("S", [Item::choice(Vec::<Vec<Item>>::new())]).add("S", [Item::text("a")]);
    let grammar = Loader::new().rules(rules).unwrap().into_grammar();
    assert_eq!(["", "a"].map(|input| grammar.accepts(input)), [false, true]);
}

#[test]
fn threads_share_a_loaded_grammar() {
    let loaded: Loaded = Loader::new().text("S -> SS | a").unwrap();
    thread::scope(|scope| {
        for _ in 0..4 {
            scope
                .spawn(|| assert_eq!(loaded.grammar().parser().count("aaaa"), Ok(Count::Exact(5))));
        }
    });
}

#[test]
fn a_chain_of_20_000_rules_fits_a_small_stack() {
    const RULES: usize = 20_000;
    let load = |link: &str| {
        let mut text = String::new();
        for rule in 0..RULES {
            writeln!(text, "R{rule} -> {};", link.replace('@', &format!("R{}", rule + 1))).unwrap();
        }
        writeln!(text, "R{RULES} -> 'z';").unwrap();
        Loader::new().format(Format::Cky).text(&text).unwrap().into_grammar()
    };
    let run = move || {
        for (link, word) in [("@", "z".to_owned()), ("@ 'a'", format!("z{}", "a".repeat(RULES)))] {
            let grammar = load(link);
            let mut parser = grammar.parser();
            assert!(parser.accepts(&word) && !parser.accepts("zz"));
            assert_eq!(parser.count(&word), Ok(Count::Exact(1)));
            assert_eq!(parser.best(&word).unwrap().to_string().matches('(').count(), RULES + 1);
        }
        assert_eq!(load("'a' @ 'b'").parser().count("aaaz").unwrap_err().offset(), 3);
    };
    thread::Builder::new().stack_size(256 << 10).spawn(run).unwrap().join().unwrap();
}

#[test]
fn rules_in_code_have_tokens_and_what_goes_with_them() {
    let text = Item::text;
    let mut rules = Rules::new();
    rules.skip([text(" ")]).skip([Item::rule("Comment")]).lazy("Comment").token("Name");
    rules.add("List", [text("of"), Item::rule("Name").separated_by(text(",")).repeat(..=1)]);
    rules.add("Name", [Item::unicode("Ll").repeat(1..).but_not(text("none"))]);
    rules.add("Comment", [text("{"), Item::any().repeat(..), text("}")]);
    let mut caseless = rules.clone();
    caseless.ignore_case_in("List");

    let grammar = Loader::new().rules(rules.clone()).unwrap().into_grammar();
    let tree = grammar.parse("of {x} often,{} é").unwrap();
    assert_eq!(tree.to_string(), "(List of (Name often) , (Name é))");
    assert!(grammar.accepts("of") && !grammar.accepts("of none") && !grammar.accepts("OF a"));
    assert!(Loader::new().rules(caseless).unwrap().grammar().accepts("OF a"));

    rules.token("Nmae").add("Name", [Item::unicode("Lx").separated_by(Item::rule("Gap"))]);
    let error = Loader::new().rules(rules).unwrap_err();
    assert_eq!(
        messages(&error),
        [
            "`Nmae` is marked, but no rule defines it",
            "in `Name`: no rule defines `Gap`",
            "in `Name`: no set of characters is called `unicode::Lx`",
        ]
    );
}
