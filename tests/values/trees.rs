//! Trees, for those who keep them.

use cky::{ErrorKind, Grammar, Rule, Tree, grammar, include_grammar};

static URI: Grammar = grammar! {
    Uri -> Name "://" (User '@')? Host ('/' Name)*;
    User -> Name;
    Host -> Name+ % '.';
    Name -> ('a'..='z')+;
};
const HOST: Rule = URI.rule("Host");
const NAME: Rule = URI.rule("Name");
const USER: Rule = URI.rule("User");

#[test]
fn child_looks_one_level_down_and_find_at_any() {
    let tree = URI.parse("ftp://me@example.org/file").unwrap();
    let (root, text) = (tree.root(), |node: Option<_>| node.map(cky::Node::text));
    assert_eq!(text(root.child(HOST)), Some("example.org"));
    assert_eq!(text(root.find(NAME)), Some("ftp"));
    let host = root.find(HOST).unwrap();
    assert_eq!(text(host.find(NAME)), Some("example"));
    // Neither gives the node itself, or one beside it.
    assert_eq!([host.find(HOST), host.child(HOST), host.find(USER)].map(text), [None; 3]);

    let nested = grammar! { S -> A B; A -> B; B -> 'a'..='z' };
    let (tree, b) = (nested.parse("xy").unwrap(), nested.rule("B"));
    assert_eq!(tree.root().find(b).unwrap().text(), "x");
    assert_eq!(tree.root().child(b).unwrap().text(), "y");
}

#[test]
fn a_tree_outlives_its_parser() {
    fn only(text: &str) -> Tree<'_> {
        URI.parse(text).unwrap()
    }
    fn all(text: &str) -> Vec<Tree<'_>> {
        URI.parser().parses(text).unwrap().map(Result::unwrap).collect()
    }
    let text = String::from("a://b");
    let trees = [only(&text), all(&text).remove(0)];
    assert!(trees.iter().all(|tree| tree.to_string() == "(Uri (Name a) : / / (Host (Name b)))"));
}

#[test]
fn the_alternate_debug_shows_the_tree() {
    let shown = format!("{:#?}", URI.parse("a://b.c").unwrap());
    let lines = [
        "Uri@0..7",
        "  Name@0..1 \"a\"",
        "  Host@4..7",
        "    Name@4..5 \"b\"",
        "    Name@6..7 \"c\"",
    ];
    assert_eq!(shown, lines.join("\n"));
}

#[test]
fn parse_tells_of_ambiguity_without_counting() {
    let sums = grammar! { S -> '[' Sum ']'; Sum -> Sum '+' Sum | x };
    let error = sums.parse(&format!("[x{}]", "+x".repeat(80))).unwrap_err();
    assert_eq!((error.kind(), error.rule()), (ErrorKind::Ambiguous, Some(sums.rule("Sum"))));
    let cyclic = grammar! { S -> a T; T -> T | b };
    assert_eq!(cyclic.parse("ab").unwrap_err().span(), 1..2);
}

#[test]
fn prefix_is_the_longest_beginning_that_is_a_word() {
    let grammars = [
        grammar! { S -> a S b | },
        grammar! { S -> (a b)+ a? },
        grammar! { S -> a S a | b S b | a | b },
        grammar! { S -> S S | a b },
    ];
    for grammar in &grammars {
        let mut parser = grammar.parser();
        for (length, bits) in (0..8).flat_map(|n| (0..1_usize << n).map(move |bits| (n, bits))) {
            let input: String = (0..length).map(|at| ['a', 'b'][bits >> at & 1]).collect();
            let longest = (0..=length).rev().find(|&end| grammar.accepts(&input[..end]));
            let expected = longest.ok_or_else(|| grammar.validate(&input).unwrap_err());
            assert_eq!(parser.prefix(&input), expected, "{input}");
        }
    }
}

#[test]
fn prefix_takes_messages_off_a_buffer() {
    let message =
        grammar! { #![skip(' ')] List -> '[' (List | Word)* ']'; #[token] Word -> ('a'..='z')+ };
    let (mut parser, mut rest, mut taken) = (message.parser(), "[a [b]] [] [cd", Vec::new());
    while let Ok(length) = parser.prefix(rest) {
        taken.push(rest[..length].trim());
        rest = &rest[length..];
    }
    assert_eq!(taken, ["[a [b]]", "[]"]);
    assert!(parser.prefix(rest).unwrap_err().ended_early());
}

#[test]
fn names_ignore_case_only_where_the_format_does() {
    let clock = include_grammar!("tests/grammars/clock.abnf");
    assert_eq!(clock.find_rule("HOUR"), Some(clock.rule("hour")));
    assert_eq!(URI.find_rule("host"), None);
}
