//! Levels of precedence, against a shift-reduce parser that decides as yacc does.

use std::fmt::Write;

use cky::compile::{Format, Loaded, Loader};
use cky::{Count, Event, Tree};
use fastrand::Rng;

fn load(text: &str) -> Loaded {
    Loader::new().format(Format::Cky).text(text).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn seeded() -> Rng {
    Rng::with_seed(std::env::var("CKY_SEED").map_or(1, |seed| seed.parse().unwrap()))
}

/// The text of `tree`, with each `E` in parentheses.
fn bracketed(tree: &Tree<'_>) -> String {
    let piece = |event| match event {
        Event::Enter(node) if node.name() == "E" => "(",
        Event::Leave(node) if node.name() == "E" => ")",
        Event::Leaf(leaf) => leaf.text(),
        _ => "",
    };
    tree.walk().map(piece).collect()
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Prefix,
    Infix,
    Postfix,
    /// `E ? E : E`
    Ternary,
    /// `E [ E ]`
    Index,
    /// `if E` and `if E else E`
    If,
}

#[derive(Clone, Copy)]
struct Operator {
    shape: Shape,
    sign: char,
    /// The `:`, the `]` or the `else`.
    second: char,
    level: usize,
    mark: &'static str,
}

struct Table(Vec<Operator>);

impl Table {
    fn random(random: &mut Rng) -> Self {
        use Shape::{If, Index, Infix, Postfix, Prefix, Ternary};
        let (mut signs, mut operators) = (('A'..='Z').chain('a'..='w'), Vec::<Operator>::new());
        for level in 0..random.usize(1..7) {
            // An `if` is loosest, or else yacc rejects words with an operator before the `else`.
            let dangles = level == 0 && random.bool();
            let mark = if dangles {
                "right"
            } else {
                random.choice(["left", "right", "left", "nonassoc"]).unwrap()
            };
            for _ in 0..random.usize(1..3) {
                let shapes = [Prefix, Prefix, Infix, Infix, Infix, Postfix, Ternary, Index];
                let shape = if dangles { If } else { random.choice(shapes).unwrap() };
                let (mut sign, second) = (signs.next().unwrap(), signs.next().unwrap());
                // As with `-`, one sign may be both a prefix and an infix operator.
                if let Some(last) = operators.last()
                    && (last.shape, shape) == (Infix, Prefix)
                {
                    sign = last.sign;
                }
                operators.push(Operator { shape, sign, second, level, mark });
            }
        }
        Self(operators)
    }

    /// The grammar, with its operands reached in many ways.
    fn text(&self, random: &mut Rng) -> String {
        let mut text = String::from("#![allow(unreachable, precedence)] E -> x | '(' E ')';\n");
        let mut others = String::from("Operand -> E; Gap -> '_'?;\n");
        for level in self.0.chunk_by(|a, b| a.level == b.level) {
            let mut sides = Vec::new();
            for &Operator { shape, sign, second, .. } in level {
                let mut operand = || random.choice(["E", "E", "Operand", "(E | '#')"]).unwrap();
                let (a, b) = (operand(), operand());
                let side = match shape {
                    Shape::Prefix => format!("{sign:?} {b}"),
                    Shape::Infix => format!("{a} {sign:?} {b}"),
                    Shape::Postfix => format!("{a} {sign:?}"),
                    Shape::Ternary => format!("{a} {sign:?} E {second:?} {b}"),
                    Shape::Index => format!("{a} {sign:?} E {second:?}"),
                    Shape::If => match random.u8(..3) {
                        0 => format!("{sign:?} {a} | {sign:?} {a} {second:?} {b}"),
                        1 => format!("{sign:?} {a} ({second:?} {b})?"),
                        _ => format!("{sign:?} ({a} | {a} {second:?} {b})"),
                    },
                };
                sides.push(match random.u8(..6) {
                    0 => format!("({side} | '@' {sign:?} {second:?})"),
                    1 if shape != Shape::If => format!("Gap {side} Gap"),
                    2 => {
                        writeln!(others, "Rule{second} -> {side};").unwrap();
                        format!("Rule{second}")
                    }
                    _ => side,
                });
            }
            writeln!(text, "#[{}] E -> {};", level[0].mark, sides.join(" | ")).unwrap();
        }
        text + &others
    }

    fn word(&self, random: &mut Rng, size: usize) -> String {
        if size == 0 {
            return "x".to_owned();
        }
        let Operator { shape, sign, second, .. } = *random.choice(&self.0).unwrap();
        let (first, long, nested) = (random.usize(..size), random.bool(), random.u8(..12) == 0);
        let [a, b, c] = [first, size - 1 - first, size / 4].map(|size| self.word(random, size));
        let word = match shape {
            Shape::If if long => format!("{sign}{a}{second}{b}"),
            Shape::Prefix | Shape::If => format!("{sign}{a}"),
            Shape::Infix => format!("{a}{sign}{b}"),
            Shape::Postfix => format!("{a}{sign}"),
            Shape::Ternary => format!("{a}{sign}{c}{second}{b}"),
            Shape::Index => format!("{a}{sign}{b}{second}"),
        };
        if nested { format!("({word})") } else { word }
    }

    /// The tree of a `word` of the unmarked grammar, unless `nonassoc` forbids it.
    fn parse(&self, word: &str) -> Option<String> {
        /// What has been read of a node, and the operator or the closing sign that it waits on.
        enum Open {
            Operand(Operator),
            Until(char, Option<Operator>),
        }
        let (mut stack, mut done) = (Vec::<(String, Open)>::new(), None::<String>);
        for c in word.chars().chain(['$']) {
            let find =
                |shapes: &[Shape]| self.0.iter().find(|o| o.sign == c && shapes.contains(&o.shape));
            let Some(mut operand) = done.take() else {
                match find(&[Shape::Prefix, Shape::If]) {
                    Some(&operator) => stack.push((c.into(), Open::Operand(operator))),
                    None if c == '(' => stack.push((c.into(), Open::Until(')', None))),
                    None => done = Some(format!("({c})")),
                }
                continue;
            };
            let next = find(&[Shape::Infix, Shape::Postfix, Shape::Ternary, Shape::Index]);
            while let Some((text, Open::Operand(top))) = stack.last() {
                let shift = match next {
                    Some(next) if next.level != top.level => next.level > top.level,
                    Some(next) if next.mark == "nonassoc" => return None,
                    Some(next) => next.mark == "right",
                    None => top.shape == Shape::If && top.second == c,
                };
                if shift {
                    break;
                }
                operand = format!("({text}{operand})");
                stack.pop();
            }
            let before = if next.is_some() { None } else { stack.pop() };
            let text = format!("{}{operand}{c}", before.as_ref().map_or("", |before| &before.0));
            match (next.copied(), before.map(|before| before.1)) {
                (None, None) => return Some(operand),
                (Some(next), _) => match next.shape {
                    Shape::Infix => stack.push((text, Open::Operand(next))),
                    Shape::Postfix => done = Some(format!("({text})")),
                    shape => {
                        let then = (shape == Shape::Ternary).then_some(next);
                        stack.push((text, Open::Until(next.second, then)));
                    }
                },
                (_, Some(Open::Operand(operator) | Open::Until(_, Some(operator)))) => {
                    stack.push((text, Open::Operand(Operator { shape: Shape::Infix, ..operator })));
                }
                (_, Some(Open::Until(closer, None))) => {
                    assert_eq!(c, closer);
                    done = Some(format!("({text})"));
                }
            }
        }
        unreachable!("the end of the input closes all")
    }
}

#[test]
fn random_tables_give_the_parse_of_a_shift_reduce_parser() {
    let mut random = seeded();
    let (mut accepted, mut rejected) = (0, 0);
    for _ in 0..150 {
        let table = Table::random(&mut random);
        let text = table.text(&mut random);
        let loaded = load(&text);
        let mut parser = loaded.grammar().parser();
        for size in (0..40).map(|round| 1 + round / 5) {
            let word = table.word(&mut random, size);
            if let Some(tree) = table.parse(&word) {
                assert_eq!(parser.count(&word), Ok(Count::Exact(1)), "{word}\n{text}");
                assert_eq!(bracketed(&parser.best(&word).unwrap()), tree, "{text}");
                accepted += 1;
            } else {
                assert!(!parser.accepts(&word), "{word}\n{text}");
                rejected += 1;
            }
        }
    }
    assert!(accepted > 2500 && rejected > 100, "{accepted} and {rejected}");
}

/// Rules with no regard to what an operator is: empty, cyclic, and with several marked heads.
fn wild_rules(random: &mut Rng) -> Vec<String> {
    fn sequence(random: &mut Rng, depth: u8) -> String {
        let length = random.choice([0, 1, 2, 2, 2, 3, 3, 3, 4]).unwrap();
        let item = |_| match random.u8(..if depth < 2 { 9 } else { 8 }) {
            8 => format!("({}){}", sequence(random, depth + 1), ["?", "*", "+"][random.usize(..3)]),
            other => ["E", "E", "E", "F", "G", "a", "b", "a"][usize::from(other)].to_owned(),
        };
        (0..length).map(item).collect::<Vec<_>>().join(" ")
    }
    let mut rules = Vec::new();
    for _ in 0..random.usize(2..6) {
        let (head, side) = (random.choice(["E", "E", "F", "G"]).unwrap(), sequence(random, 0));
        if random.u8(..3) == 0 {
            rules.push(format!("{head} -> {side} b {};", sequence(random, 1)));
        }
        rules.push(format!("{head} -> {side};"));
    }
    rules
}

#[test]
fn left_and_right_remove_parses_but_no_words() {
    let mut random = seeded();
    let spell =
        |length, bits: u32| (0..length).map(move |at| ['a', 'b'][(bits >> at & 1) as usize]);
    let words = (0..7).flat_map(|n| (0..1 << n).map(move |bits| spell(n, bits).collect()));
    let words: Vec<String> = words.collect();
    let mut fewer = 0;
    for _ in 0..300 {
        let (mut plain, mut marked) = (String::new(), String::new());
        for rule in wild_rules(&mut random) {
            let mark = random.choice(["#[left]", "#[right]", "#[left]", "#[right]", ""]).unwrap();
            writeln!(plain, "{rule}").unwrap();
            writeln!(marked, "{mark} {rule}").unwrap();
        }
        let [before, after] = [&plain, &marked]
            .map(|rules| load(&format!("E -> a; F -> b | E; G -> a b | ε;\n{rules}")));
        let [mut before, mut after] = [before.grammar().parser(), after.grammar().parser()];
        for word in &words {
            assert_eq!(before.accepts(word), after.accepts(word), "{word}\n{marked}");
            if let Ok(Count::Exact(all)) = before.count(word) {
                let Ok(Count::Exact(kept)) = after.count(word) else { panic!("{word}\n{marked}") };
                assert!(kept <= all, "{word}\n{marked}");
                fewer += usize::from(kept < all);
            }
        }
    }
    assert!(fewer > 200, "{fewer}");
}

#[test]
fn what_goes_on_belongs_to_the_nearest() {
    for (rules, word, tree) in [
        ("#[left] E -> i E | i E e E;", "iixex", "(i(i(x)e(x)))"),
        ("#[nonassoc] E -> i E; #[nonassoc] E -> i E e E;", "iixex", "(i(i(x)e(x)))"),
        ("#[right] E -> i E | u E | i E e E | u E e E;", "iuxex", "(i(u(x)e(x)))"),
        ("#[right] E -> i E (f E)* (e E)?;", "iixfxfixex", "(i(i(x)f(x)f(i(x)e(x))))"),
        ("#[right] E -> i E Else; Else -> ε | e E | f E Else;", "iixfxex", "(i(i(x)f(x)e(x)))"),
        ("E -> If | w E; #[right] If -> i E | i E e E;", "iwixex", "(i(w(i(x)e(x))))"),
        ("#[left] E -> r E?; #[left] E -> E '+' E;", "rx+r+x", "(r(((x)+(r))+(x)))"),
    ] {
        let loaded = load(&format!("E -> x; {rules}"));
        let mut parser = loaded.grammar().parser();
        assert_eq!(parser.count(word), Ok(Count::Exact(1)), "{rules}");
        assert_eq!(bracketed(&parser.best(word).unwrap()), tree, "{rules}");
        assert!(loaded.warnings().is_empty(), "{rules}");
    }
}

#[test]
fn nodes_keep_their_alternatives_and_weights() {
    let loaded =
        load("#![unnormalized] #[left] E -> E '+' E [2]; #[left] E -> E '*' E [3]; E -> x [5];");
    let mut parser = loaded.grammar().parser();
    assert!((parser.inside("x*x+x*x").unwrap().value() - 2.0 * 9.0 * 625.0).abs() < 1e-6);
    let tree = parser.best("x+x*x").unwrap();
    let entered = tree.walk().filter_map(|event| match event {
        Event::Enter(node) => Some((node.name(), node.alternative())),
        _ => None,
    });
    assert!(entered.eq([0, 2, 1, 2, 2].map(|alternative| ("E", alternative))));
}

#[test]
fn a_mark_that_decides_nothing_is_a_warning() {
    for (rules, count) in [
        ("#[left] E -> E '+' T | T; T -> x;", 1),
        ("#[left] E -> '-' E; #[left] E -> '~' E; E -> x;", 2),
        ("#[left] E -> E '+' E; #[left] E -> '(' E ')' | x;", 1),
        ("#[left] E -> '-' E; #[left] E -> E '!'; E -> x;", 0),
    ] {
        assert_eq!(load(rules).warnings().len(), count, "{rules}");
    }
}

/// As many levels: infix operators, with a prefix and a postfix operator among every ten.
fn ladder(levels: u32) -> Loaded {
    let mut text = String::from("#![form(binary)] E -> x | '(' E ')';");
    for (level, sign) in (0..levels).zip('Α'..) {
        match level % 10 {
            6 => write!(text, "#[right] E -> {sign:?} E;"),
            8 => write!(text, "#[left] E -> E {sign:?};"),
            _ => write!(text, "#[left] E -> E {sign:?} E;"),
        }
        .unwrap();
    }
    load(&text)
}

#[test]
fn many_levels_stay_small_and_long_expressions_take_linear_work() {
    let (twenty, forty) = (ladder(20), ladder(40));
    assert!(twenty.sizes().productions < 400, "{:?}", twenty.sizes());
    assert!(forty.sizes().productions < 1400, "{:?}", forty.sizes());
    let terms = 5000;
    let word = "xΑxΔΗxΒxΙΓ".repeat(terms) + "x";
    let limits = cky::Limits::new().work(5000 * terms as u64);
    assert_eq!(twenty.grammar().parser().with_limits(limits).count(&word), Ok(Count::Exact(1)));
}
