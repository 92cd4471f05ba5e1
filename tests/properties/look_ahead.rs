//! `&X` and `&!X`, against an oracle that looks at the input whenever it meets one.

use std::collections::HashMap;
use std::fmt::Write;

use cky::compile::{Form, Format, Loader};
use cky::{Count, Grammar, Terminal, grammar};
use cky_oracle::{Item, Lexed, Oracle, Shape};

use crate::case::{Case, forms, seeds};

fn guarded(count: u64, weighted: bool) -> impl Iterator<Item = Case> {
    seeds(count).map(move |mut random| {
        let (rules, letters) = (random.usize(1..=4), random.usize(2..=3));
        let shape = Shape { rules, letters, extended: random.u8(..3) == 0, weighted };
        let mut written = cky_oracle::Grammar::random(&mut random, shape);
        written.add_look_ahead(&mut random, &shape.alphabet());
        Case::new(written, shape.alphabet(), random)
    })
}

fn count(chart: &cky_oracle::Chart<'_>) -> Option<Count> {
    Some(match chart.forest()?.count().unwrap() {
        cky_oracle::Count::Exact(count) => Count::Exact(count),
        cky_oracle::Count::Overflow => Count::Overflow,
        cky_oracle::Count::Infinite => Count::Infinite,
    })
}

#[test]
fn counts_weights_and_trees() {
    let mut tally = crate::answers::Tally::default();
    for mut case in guarded(80, true).chain(guarded(80, false)) {
        let inputs = [case.short_words(14), case.near_words(6)].concat();
        crate::answers::check(&case, &inputs, &mut tally);
    }
    assert!(tally.ambiguous > 20 && tally.infinite > 50, "{tally:?}");
}

/// An error lies at the first symbol with which no word goes on, though a guard may show that only later.
#[test]
fn verdicts_offsets_and_what_is_expected() {
    let (mut members, mut errors) = (0, 0);
    for mut case in guarded(120, false) {
        let mut known = HashMap::new();
        let letters: Vec<char> = case.alphabet.iter().copied().chain(['?', 'c']).collect();
        for input in [case.short_words(15), case.near_words(5)].concat() {
            let verdict = case.forms[0].validate(&input);
            assert_eq!(verdict.is_ok(), case.oracle.chart(&input).accepts(), "{input:?}{case}");
            for form in &case.forms[1..] {
                assert_eq!(form.validate(&input), verdict, "{input:?}{case}");
            }
            members += usize::from(verdict.is_ok());
            let Err(error) = verdict else { continue };
            let mut goes_on = |prefix: &str| {
                *known
                    .entry(prefix.to_owned())
                    .or_insert_with(|| case.oracle.begins_word(prefix, &letters))
            };
            let (prefix, rest) = input.split_at(error.offset());
            assert!(prefix.is_empty() || goes_on(prefix), "{input:?}: {error}{case}");
            let expected: Vec<Terminal<'_>> = error.expected().iter().collect();
            for &c in &letters {
                let listed =
                    |it: &Terminal<'_>| matches!(it, Terminal::Chars(set) if set.contains(&c));
                let truth = goes_on(&format!("{prefix}{c}"));
                assert_eq!(expected.iter().any(listed), truth, "{input:?}, {c}: {error}{case}");
                assert!(!(truth && rest.starts_with(c)), "{input:?}: {error}{case}");
            }
            let ends = case.oracle.chart(prefix).accepts();
            assert_eq!(expected.contains(&Terminal::End), ends, "{input:?}: {error}{case}");
            errors += 1;
        }
    }
    assert!(members > 200 && errors > 700, "{members} {errors}");
}

#[test]
fn generators_and_conversions_see_the_parses_that_are_left() {
    let mut listed = 0;
    for case in guarded(80, false) {
        let loaded = Loader::new().format(Format::Cky).text(&case.written.to_string()).unwrap();
        let text = cky::workbench::convert(&loaded, Form::Cnf).unwrap();
        let converted = Loader::new().text(&text).unwrap().into_grammar();
        for input in case.short_words(40) {
            let truth = case.oracle.chart(&input).accepts();
            assert_eq!(converted.accepts(&input), truth, "{input:?}{case}{text}");
        }
        let Ok(mut generator) = cky::workbench::Generator::new(loaded.grammar(), 0..=5, 1) else {
            assert!(case.short_words(30).iter().all(|it| !loaded.grammar().accepts(it)), "{case}");
            continue;
        };
        for _ in 0..10 {
            let word = String::from_utf8(generator.word().unwrap().as_bytes().to_vec()).unwrap();
            assert!(case.oracle.chart(&word).accepts(), "{word:?}{case}");
            listed += 1;
        }
    }
    assert!(listed > 200, "{listed}");
}

#[test]
fn above_tokens_that_tie() {
    let mut members = 0;
    for mut random in seeds(120) {
        let mut lexed = Lexed::random(&mut random, false);
        let letters: Vec<char> = lexed.tokens.iter().map(|it| it.0).collect();
        lexed.rules.add_look_ahead(&mut random, &letters);
        lexed.oracle = Oracle::new(&lexed.rules);
        let forms = forms(&lexed.to_string());
        for input in [1, 2, 4, 6].map(|length| lexed.texts(&mut random, length)).concat() {
            let cut = lexed.cut(&input);
            let truth = count(&lexed.chart(&cut)).filter(|_| cut.stuck.is_none());
            for grammar in &forms {
                assert_eq!(grammar.accepts(&input), truth.is_some(), "{input:?}\n{lexed}");
                assert_eq!(grammar.parser().count(&input).ok(), truth, "{input:?}\n{lexed}");
            }
            members += usize::from(truth.is_some());
        }
    }
    assert!(members > 200, "{members}");
}

/// Levels take a guard for an empty item, so what is left is what both leave.
#[test]
fn beside_levels_of_precedence() {
    let mut fewer = 0;
    for case in guarded(150, false) {
        let mut random = case.random.clone();
        let is_plain = |item: &Item| !matches!(item, Item::Group(_) | Item::Repeat(..));
        if !case.written.rules.iter().flatten().flat_map(|it| &it.items).all(is_plain) {
            continue;
        }
        // The same rules with a node of its own in the place of each guard.
        let (mut marked, mut loose, mut guards) = (String::new(), String::new(), Vec::new());
        for (head, alternatives) in case.written.rules.iter().enumerate() {
            for alternative in alternatives {
                let mark = random.choice(["#[left]", "#[right]", "#[nonassoc]", ""]).unwrap();
                _ = write!(marked, "{mark} N{head} ->");
                _ = write!(loose, "{mark} N{head} ->");
                for item in &alternative.items {
                    _ = write!(marked, " {item}");
                    let known = guards.iter().position(|it| it == item).unwrap_or(guards.len());
                    if let Item::Ahead(..) = item {
                        guards.push(item.clone());
                        _ = write!(loose, " G{known}");
                    } else {
                        _ = write!(loose, " {item}");
                    }
                }
                marked += ";\n";
                loose += ";\n";
            }
        }
        (0..guards.len()).for_each(|guard| _ = writeln!(loose, "G{guard} -> ;"));
        let ([ours, ..], [theirs, ..]) = (forms(&marked), forms(&loose));
        for input in case.short_words(40) {
            let all = match theirs.parser().count(&input) {
                Ok(Count::Exact(all @ ..200)) => all,
                Ok(_) => continue,
                Err(_) => 0,
            };
            let holds = |tree: &cky::Tree<'_>| {
                tree.walk().all(|event| match event {
                    cky::Event::Enter(node) if node.name().starts_with('G') => {
                        let next = input[node.span().start..].chars().next();
                        guards[node.name()[1..].parse::<usize>().unwrap()].holds(next.as_slice())
                    }
                    _ => true,
                })
            };
            let mut parser = theirs.parser();
            let left =
                parser.parses(&input).into_iter().flatten().flatten().filter(holds).count() as u128;
            let found = ours.parser().count(&input).unwrap_or(Count::Exact(0));
            assert_eq!(found, Count::Exact(left), "{input:?}\n{marked}");
            fewer += usize::from(0 < left && left < all);
        }
    }
    assert!(fewer > 8, "{fewer}");
}

#[test]
fn a_guard_at_the_end_of_a_rule_adds_no_conflict() {
    let load = |rules: &cky_oracle::Grammar| {
        Loader::new().format(Format::Cky).text(&rules.to_string()).unwrap()
    };
    let mut kept = 0;
    for mut case in
        crate::steps::all(250).filter(|case| load(&case.written).deterministic().is_ok())
    {
        for alternative in case.written.rules.iter_mut().flatten() {
            if case.random.u8(..3) == 0 {
                alternative.items.push(Item::look_ahead(&mut case.random, &case.alphabet));
            }
        }
        assert_eq!(load(&case.written).deterministic(), Ok(()), "{case}");
        kept += 1;
    }
    assert!(kept > 50, "{kept}");
}

#[test]
fn on_words_bytes_and_patterns_that_overlap() {
    macro_rules! each {
        ($($attribute:tt)*) => {
            grammar! {
                $($attribute)*
                S -> 'a'..='b' &!'b' S 'b'..='c' | S &('a'..='b' | 'd') S | !'a' &_ | 'b' &!_ | 'c' &!'c'..='d' _ | 'd';
            }
        };
    }
    static CHARS: Grammar = each!();
    static WORDS: Grammar = each!(#![words]);
    static BYTES: Grammar = each!(#![bytes]);
    static PATTERNS: Grammar<char> = each!(#![tokens(char)]);
    let mut members = 0;
    for input in Case::compact(&["abcd"]).short_words(1500) {
        let count = CHARS.parser().count(&input).map_err(|error| error.offset());
        let spaced: String = input.chars().flat_map(|c| [c, ' ']).collect();
        assert_eq!(WORDS.parser().count(&spaced).map_err(|it| it.offset() / 2), count, "{input}");
        assert_eq!(BYTES.parser().count(&input).map_err(|it| it.offset()), count, "{input}");
        let tokens: Vec<char> = input.chars().collect();
        assert_eq!(PATTERNS.parser().count(&tokens).map_err(|it| it.offset()), count, "{input}");
        assert_eq!(PATTERNS.accepts(&tokens), count.is_ok(), "{input}");
        members += usize::from(count.is_ok());
    }
    assert!(members > 100, "{members}");
}

#[test]
fn many_optional_parts_that_end_in_a_guard_stay_small() {
    let load = |count: u8| {
        let parts: Vec<String> =
            (b'A'..b'A' + count).map(|it| format!("({:?} E)?", char::from(it))).collect();
        let rest = "E -> P &!'('; P -> x | P '(' ')';";
        Loader::new()
            .text(&format!("B -> S*; S -> '(' ')' | s E {}; {rest}", parts.join(" ")))
            .unwrap()
    };
    let (few, many) = (load(12), load(24));
    assert!(many.sizes().productions < 5 * few.sizes().productions, "{:?}", many.sizes());
    assert_eq!(many.deterministic(), Ok(()));
    let tree = many.grammar().parse("sxCxXx()").unwrap();
    assert_eq!((tree.root().children().count(), many.grammar().accepts("sxXxCx")), (1, false));
}

#[test]
fn on_the_variants_of_a_lexer_of_your_own() {
    #[derive(Clone, Copy)]
    enum Token {
        Name(#[allow(dead_code)] u8),
        Open,
        Close,
        Equals,
    }
    use Token::{Close, Equals, Name, Open};
    static LINE: Grammar<Token> = grammar! {
        #![tokens(Token)]
        #![deterministic]
        Line -> (Key | Call &!Token::Open | Token::Equals | Token::Open Token::Close)*;
        Key -> Token::Name(0) &Token::Equals;
        Call -> Token::Name(1) | Call Token::Open Token::Close;
    };
    let tokens = [Name(0), Equals, Name(1), Open, Close];
    assert_eq!(LINE.parse(&tokens).unwrap().root().children().count(), 2);
    let error = LINE.validate(&[Name(0), Open, Close]).unwrap_err();
    assert_eq!(error.offset(), 1);
    assert!(error.expected().iter().eq([Terminal::Token("Token::Equals")]), "{error}");
}
