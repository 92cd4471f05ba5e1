//! Rules with parameters, and groups with names.

use std::ops::Range;

use cky::{Grammar, grammar};

#[test]
fn a_parameter_in_a_type_is_the_type_of_its_argument() {
    type Pair<'a> = (&'a str, Option<u8>);
    type Spans = Vec<(u8, Range<usize>)>;
    cky::parser! {
        struct Lists;
        #![skip(' ')]
        All: (Spans, Vec<&'input str>, Vec<Pair<'input>>, Vec<Vec<u8>>)
            -> a:In('[', List(Spanned(Byte)), ']') b:In('<', List(Name), '>')
               c:List((key:Name '=' value:Byte?)) d:In('{', List(In('(', Byte*, ')')), '}')
            => { (a, b, c, d) };
        List(X): Vec<X> -> X* % ',';
        Spanned(X): (X, Range<usize>) -> x:X => { (x, span) };
        In(Open, X, Close): X -> Open X Close;
        #[token] Byte: u8 -> ('0'..='9')+ =>? { text.parse().or(Err("too large")) };
        #[token] Name -> ('a'..='z')+;
    }

    let input = "[1, 20] <a, bc> k = 3, l = {(4 5), ()}";
    let (a, b, c, d) = Lists::parse(input).unwrap();
    assert_eq!((a, b), (vec![(1, 1..2), (20, 4..6)], vec!["a", "bc"]));
    assert_eq!((c, d), (vec![("k", Some(3)), ("l", None)], vec![vec![4, 5], vec![]]));
}

#[test]
fn nodes_have_the_name_of_the_rule_whatever_its_arguments() {
    static LISTS: Grammar = grammar! {
        #![skip(' ' | Line('#'))]
        Pair(A, B) -> A B;
        S -> List(a) ';' List(Pair(b, c | "")) | Quoted('"') | Swap(x, y) | Twice (d);
        List(X) -> X;
        List(Y) -> List(Y) ',' Y;
        Swap(A, B) -> A Swap(B, A) | '.';
        Twice -> t t;
        Line(Mark) -> Mark (!'\n')*;
        #[token] Quoted(Q) -> Q (!Q)* Q;
    };

    let tree = LISTS.parse("a,a; b, b c # note").unwrap();
    assert_eq!(tree.to_string(), "(S (List (List a) , a) ; (List (List (Pair b)) , (Pair b c)))");
    let list = LISTS.rule("List");
    assert!(tree.root().children().all(|node| node.rule() == list && node.alternative() == 1));
    assert!(["\"a b\"", "x y x .", "t t d"].iter().all(|input| LISTS.accepts(input)));
    assert!(["x x .", "b;b", "a;a"].iter().all(|input| !LISTS.accepts(input)));
}

#[test]
fn levels_and_case_carry_over_to_each_use() {
    cky::parser! {
        struct Shape;
        #![deterministic]
        #[ignore_case] S: String -> Expr("ab") | '=' Expr('1');
        #[left] Expr(A): String -> a:Expr(A) '+' b:Expr(A) => { format!("({a}+{b})") };
        #[right] Expr(A) -> a:Expr(A) 'x' b:Expr(A) => { format!("({a}x{b})") };
        Expr(A) -> a:A => { a.to_owned() };
    }

    assert_eq!(Shape::parse("ab+ABxaBxab+ab").unwrap(), "((ab+(ABx(aBxab)))+ab)");
    assert_eq!(Shape::parse("=1x1+1").unwrap(), "((1x1)+1)");
    assert!(Shape::parse("abXab").is_err());
}

#[test]
fn a_group_has_the_values_that_it_names() {
    cky::parser! {
        struct Groups;
        S: String -> first:(a:D D) second:(D a:D) word:('<' w:(x+) '>')?
                     all:(k:D ':' v:D | v:D '=' D k:D)* last:(n:(p:D _:D q:'!') D m:D+)
            => { format!("{first} {second} {word:?} {all:?} {last:?}") };
        D: u8 -> '0'..='9' => { text.as_bytes()[0] - b'0' };
    }

    let value = Groups::parse("1234<xx>5:67=8901!234").unwrap();
    assert_eq!(value, r#"1 4 Some("xx") [(5, 6), (7, 9)] ((0, "!"), [3, 4])"#);
}
