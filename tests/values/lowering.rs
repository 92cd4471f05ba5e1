//! Random typed grammars. Each word is made together with the value that it must get, and the steps
//! that `parser!` would write as Rust are interpreted.

use cky::tables::{self, Reduction};
use cky_grammar::diagnostic::{Lint, Span};
use cky_grammar::syntax::{self, Kind, Token};
use cky_grammar::values::{Make, Shape, Step};
use fastrand::Rng;

const RULES: usize = 4;

enum Item {
    Letter(char),
    Rule(usize),
    Group(Vec<Vec<Item>>),
    Repeat(Box<Item>, usize, Option<usize>),
    Separated(Box<Item>, Box<Item>, usize),
}

struct Alternative {
    items: Vec<Item>,
    /// With an action, whether each item is bound.
    bound: Option<Vec<bool>>,
}

struct Sample {
    random: Rng,
    typed: [bool; RULES],
}

impl Sample {
    fn new(mut random: Rng) -> (Self, Vec<Vec<Alternative>>) {
        let typed = std::array::from_fn(|rule| rule == 0 || random.bool());
        let mut this = Self { random, typed };
        let rules = (0..RULES).map(|rule| this.rule(rule)).collect();
        (this, rules)
    }

    fn item(&mut self, depth: u8) -> Item {
        let inner = |this: &mut Self| match this.item(depth + 1) {
            list @ Item::Separated(..) => Box::new(Item::Group(vec![vec![list]])),
            other => Box::new(other),
        };
        match self.random.u8(..if depth < 2 { 9 } else { 5 }) {
            0 | 1 => Item::Letter(self.random.lowercase()),
            2..5 => Item::Rule(self.random.usize(..RULES)),
            5 => Item::Group((0..self.random.usize(1..3)).map(|_| self.items(depth + 1)).collect()),
            6 => Item::Separated(inner(self), inner(self), self.random.usize(..2)),
            _ => {
                let (min, more) = (self.random.usize(..3), self.random.usize(..4));
                Item::Repeat(inner(self), min, (more < 3).then_some(min + more))
            }
        }
    }

    fn items(&mut self, depth: u8) -> Vec<Item> {
        (0..self.random.usize(1..4)).map(|_| self.item(depth)).collect()
    }

    /// The first alternative is one letter, so that every derivation can end.
    fn rule(&mut self, rule: usize) -> Vec<Alternative> {
        let mut sides = vec![vec![Item::Letter(char::from(b'A' + rule as u8))]];
        sides.extend((0..2).map(|_| self.items(0)));
        let alternative = |items: Vec<Item>| {
            let hands_on = self.only_typed(&items).is_some_and(|only| only.1 == "T");
            let acts = self.typed[rule] && !(hands_on && self.random.bool());
            let bound = acts.then(|| items.iter().map(|_| self.random.u8(..4) > 0).collect());
            Alternative { items, bound }
        };
        sides.into_iter().map(alternative).collect()
    }

    /// The type of `item`, if it comes from a typed rule.
    fn type_of(&self, item: &Item) -> Option<String> {
        match item {
            Item::Letter(_) => None,
            Item::Rule(rule) => self.typed[*rule].then(|| "T".to_owned()),
            Item::Repeat(item, 0, Some(1)) => Some(self.type_of(item)? + "?"),
            Item::Repeat(item, ..) | Item::Separated(item, ..) => Some(self.type_of(item)? + "*"),
            Item::Group(sides) => {
                let of = |side: &[Item]| self.only_typed(side).map(|only| only.1);
                of(&sides[0]).filter(|_| sides.iter().all(|side| of(side) == of(&sides[0])))
            }
        }
    }

    fn only_typed(&self, items: &[Item]) -> Option<(usize, String)> {
        let mut all = items.iter().enumerate().filter_map(|(at, it)| Some((at, self.type_of(it)?)));
        all.next().filter(|_| all.next().is_none())
    }

    /// A text that `item` matches, and its value.
    fn derive(&mut self, rules: &[Vec<Alternative>], item: &Item, depth: u8) -> (String, String) {
        let all = |this: &mut Self, items: &[Item]| -> (String, Vec<String>) {
            items.iter().map(|item| this.derive(rules, item, depth + 1)).unzip()
        };
        let (text, value) = match item {
            Item::Letter(letter) => (letter.to_string(), None),
            Item::Rule(rule) => {
                let index = if depth > 3 { 0 } else { self.random.usize(..3) };
                let Alternative { items, bound } = &rules[*rule][index];
                let (text, values) = all(self, items);
                let value = match bound {
                    _ if !self.typed[*rule] => None,
                    None => self.only_typed(items).map(|only| values[only.0].clone()),
                    Some(bound) => {
                        let kept = values.iter().zip(bound).filter(|pair| *pair.1);
                        let kept: Vec<&str> = kept.map(|pair| pair.0.as_str()).collect();
                        Some(format!("R{rule}.{index}<{text}>({})", kept.join(" ")))
                    }
                };
                (text, value)
            }
            Item::Group(sides) => {
                let side = self.random.choice(sides).unwrap();
                let (text, values) = all(self, side);
                let only = self.type_of(item).and(self.only_typed(side));
                (text, only.map(|only| values[only.0].clone()))
            }
            Item::Repeat(body, min, _) | Item::Separated(body, _, min) => {
                let max = if let Item::Repeat(_, _, Some(max)) = item { *max } else { min + 2 };
                let (mut text, mut values) = (String::new(), Vec::new());
                for index in 0..self.random.usize(*min..=max) {
                    if let (Item::Separated(_, separator, _), 1..) = (item, index) {
                        text += &self.derive(rules, separator, depth + 1).0;
                    }
                    let (more, value) = self.derive(rules, body, depth + 1);
                    text += &more;
                    values.push(value);
                }
                (text, Some(format!("[{}]", values.join(" "))))
            }
        };
        let value = value.unwrap_or_else(|| format!("{text:?}"));
        (text, value)
    }

    /// What `parser!` would be given, with a space between all tokens.
    fn source(&self, rules: &[Vec<Alternative>]) -> String {
        let side = |Alternative { items, bound }: &Alternative| {
            let bound = bound.as_ref();
            let name = |at: usize| bound.is_some_and(|it| it[at]).then(|| format!("v{at} : "));
            let named = |(at, item)| name(at).unwrap_or_default() + &spell(item) + " ";
            items.iter().enumerate().map(named).chain(bound.map(|_| "= > { }".into())).collect()
        };
        let rule = |(index, rule): (usize, &Vec<Alternative>)| {
            let sides: Vec<String> = rule.iter().map(side).collect();
            let value = if self.typed[index] { ": T" } else { "" };
            format!("R{index} {value} - > {} ;", sides.join(" | "))
        };
        format!("struct P ; {}", rules.iter().enumerate().map(rule).collect::<Vec<_>>().join("\n"))
    }
}

fn spell(item: &Item) -> String {
    match item {
        Item::Letter(letter) => format!("{letter:?}"),
        Item::Rule(rule) => format!("R{rule}"),
        Item::Group(sides) => {
            let side = |side: &Vec<Item>| side.iter().map(spell).collect::<Vec<_>>().join(" ");
            format!("( {} )", sides.iter().map(side).collect::<Vec<_>>().join(" | "))
        }
        Item::Repeat(item, min, max) => {
            let max = max.map(|max| max.to_string()).unwrap_or_default();
            format!("{} {{ {min} , {max} }}", spell(item))
        }
        Item::Separated(item, separator, min) => {
            format!("{} {} % {}", spell(item), ["*", "+"][*min], spell(separator))
        }
    }
}

fn tokens(source: &str) -> Vec<Token> {
    let token = |(index, text): (usize, &str)| {
        let kind = match text.as_bytes()[0] {
            b'(' | b'{' | b'[' => Kind::Open,
            b')' | b'}' | b']' => Kind::Close,
            b'\'' | b'0'..=b'9' => Kind::Literal,
            other if other.is_ascii_alphabetic() => Kind::Identifier,
            _ => Kind::Punctuation,
        };
        Token { kind, text: text.to_owned(), span: Span::new(index, index + 1), spaced: true }
    };
    source.split_whitespace().enumerate().map(token).collect()
}

/// The value that `steps` give to the `nodes` of `input`.
fn run(
    steps: &[Step],
    kinds: &[tables::Kind],
    nodes: impl Iterator<Item = Reduction>,
    input: &str,
) -> String {
    let shown = |(shape, parts): &(&Shape, Vec<String>)| match shape {
        Shape::Maybe(_) | Shape::List(_) => format!("[{}]", parts.join(" ")),
        Shape::Tuple(_) => format!("({})", parts.join(", ")),
        Shape::Rule(_) | Shape::Text => parts.concat(),
    };
    let mut stack: Vec<(&Shape, Vec<String>)> = Vec::new();
    for Reduction { kind, span } in nodes {
        let tables::Kind { rule, alternative, .. } = kinds[kind];
        let fits =
            |it: &&Step| it.rule == rule && it.alternative.is_none_or(|it| it == alternative);
        let Some(Step { slots, result, .. }) = steps.iter().find(fits) else { continue };
        let popped = stack.split_off(stack.len() - slots.len());
        assert!(popped.iter().map(|value| value.0).eq(slots.iter().map(|slot| &slot.shape)));
        let Some((make, shape)) = result else { continue };
        let kept = popped.iter().zip(slots).filter(|(_, slot)| slot.chosen || slot.name.is_some());
        let (mut kept, text) = (kept.map(|pair| pair.0), &input[span]);
        let parts = match make {
            Make::Action(_) => {
                let kept: Vec<String> = kept.map(shown).collect();
                vec![format!("R{rule}.{alternative}<{text}>({})", kept.join(" "))]
            }
            Make::Chosen => kept.next().unwrap().1.clone(),
            Make::Text => vec![format!("{text:?}")],
            Make::Collection | Make::Tuple => kept.map(shown).collect(),
            Make::Append => {
                let (of_list, list) = stack.pop().unwrap();
                assert_eq!(of_list, shape);
                list.into_iter().chain(kept.map(shown)).collect()
            }
        };
        stack.push((shape, parts));
    }
    assert_eq!(stack.len(), 1);
    shown(&stack[0])
}

fn seeded() -> Rng {
    Rng::with_seed(std::env::var("CKY_SEED").map_or(1, |seed| seed.parse().unwrap()))
}

#[test]
fn a_word_gets_the_value_that_it_was_made_with() {
    let (mut random, mut compared) = (seeded(), 0);
    for _ in 0..120 {
        let (mut sample, rules) = Sample::new(random.fork());
        let source = sample.source(&rules);
        let (mut model, typed, found) = syntax::parse_typed(&tokens(&source));
        model.allowed.push(Lint::Ambiguity);
        let program = cky_tables::program::compile(&model, &typed, found);
        let lowered = program.compiled.unwrap_or_else(|errors| panic!("{errors:?}\n{source}"));
        let written = cky_tables::compile(&model).unwrap();
        if written.warnings.iter().any(|warning| warning.lint == Some(Lint::Duplicate)) {
            continue;
        }
        let kinds = &lowered.grammar.__tables.kinds;
        let [mut lowered, mut written] = [lowered.grammar.parser(), written.grammar.parser()];
        for _ in 0..20 {
            let (word, value) = sample.derive(&rules, &Item::Rule(0), 0);
            if word.len() > 60 {
                continue;
            }
            assert_eq!(lowered.count(&word), written.count(&word), "{word}\n{source}");
            if let Ok(tree) = written.parse(&word) {
                assert_eq!(lowered.parse(&word).unwrap().to_string(), tree.to_string(), "{source}");
                let nodes = lowered.__reductions(&word).unwrap();
                assert_eq!(
                    run(&program.values.steps, kinds, nodes, &word),
                    value,
                    "{word}\n{source}"
                );
                compared += usize::from(word.len() > 2);
            }
        }
    }
    assert!(compared > 200, "{compared}");
}

#[test]
fn a_slip_gives_errors_within_the_call_or_a_parser() {
    let slips = [
        "",
        "",
        ":",
        ": U",
        "- >",
        "= >",
        "?",
        "|",
        ";",
        "%",
        "-",
        "- 'a'",
        "_",
        "!",
        "R1",
        "x :",
        "[ 1 ]",
        "# [ token ]",
        "# [ lazy ]",
        "# [ left ]",
        "# [ inline ]",
        "# ! [ skip ( R3 ) ]",
    ];
    let (mut random, mut refused) = (seeded(), 0);
    for _ in 0..400 {
        let (sample, rules) = Sample::new(random.fork());
        let source = sample.source(&rules);
        let mut words: Vec<&str> = source.split_whitespace().collect();
        let (at, slip) = (random.usize(3..words.len()), random.choice(slips).unwrap());
        // The compiler gives a macro only brackets that balance.
        let removed = usize::from(slip.is_empty() && !"(){}".contains(words[at]));
        words.splice(at..at + removed, [slip]);
        let (source, tokens) = (words.join(" "), tokens(&words.join(" ")));
        let (mut model, typed, found) = syntax::parse_typed(&tokens);
        model.allowed.push(Lint::Ambiguity);
        let program = cky_tables::program::compile(&model, &typed, found);
        match program.compiled {
            Ok(_) => assert!(
                program.values.starts[0].is_some() && !program.values.steps.is_empty(),
                "{source}"
            ),
            Err(found) => {
                assert!(found.iter().any(|it| it.lint.is_none()), "{source}");
                assert!(found.iter().all(|it| it.span.end <= tokens.len()), "{source}");
                refused += 1;
            }
        }
    }
    assert!((100..390).contains(&refused), "{refused}");
}
