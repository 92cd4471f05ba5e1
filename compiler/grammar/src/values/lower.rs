//! Writes the steps, and the hidden rules that some of them need.
//!
//! As few nodes as possible get a step. An alternative that only hands a value on has none, and an
//! item with no value that anyone wants is left as it was written.

use std::collections::{HashMap, HashSet};
use std::slice;

use super::step::{Make, Shape, Slot, Step, Substitute};
use super::types::Types;
use crate::diagnostic::Span;
use crate::model::key::{Key, keys};
use crate::model::typed::{Typed, TypedAlternative, TypedRule};
use crate::model::{Alternative, Expr, Item, Marks, Model, Node, Rule, Spanned, Unit};

/// `model` with its hidden rules last, the steps of both, and its fallbacks.
pub(super) fn lower(
    model: &Model,
    typed: &Typed,
    types: &Types<'_>,
) -> (Model, Vec<Step>, Vec<Substitute>) {
    // The first pass finds the rules whose text is wanted, which changes how all their uses look.
    let texts = Lowering::new(model, types, HashSet::new()).run(typed).0.texts;
    let (Lowering { hidden, steps, heads, .. }, mut rules) =
        Lowering::new(model, types, texts).run(typed);
    let hidden_token = hidden.iter().any(|rule| rule.marks.token.is_some());
    rules.extend(hidden);
    let substitute = |(rule, typed): (&Rule, &TypedRule)| {
        let (expression, shape) = (typed.fallback?.expression, types.of(&rule.name.value)?.clone());
        Some(Substitute { rule: heads[&rule.name.value], expression, shape })
    };
    let substitutes: Vec<_> = model.rules.iter().zip(&typed.rules).filter_map(substitute).collect();
    let valued = steps.iter().map(|step| step.rule).chain(substitutes.iter().map(|it| it.rule));
    let valued: HashSet<u32> = valued.collect();
    for rule in rules.iter_mut().filter(|rule| valued.contains(&heads[&rule.name.value])) {
        rule.marks.valued = true;
        if rule.marks.node == Node::Inline {
            rule.marks.node = Node::Hidden;
        }
    }
    // Each alternative of a token that was split weighs 1.
    let unnormalized = model.unnormalized || hidden_token;
    (Model { rules, unnormalized, ..model.clone() }, steps, substitutes)
}

/// Items, and the values that they leave on the stack.
#[derive(Clone, Default)]
struct Run {
    items: Vec<Item>,
    slots: Vec<Slot>,
}

/// An alternative of a hidden rule, and what it makes of its values.
type Side = (Run, Option<Spanned<f64>>, Make);

/// An item, the value that is wanted of it, the items that each of its groups takes that from, and
/// whether its rule ignores case and is ordered.
type Wanted<'a> = (Vec<Key<'a>>, Option<Shape>, Vec<Option<Vec<usize>>>, [bool; 2]);

struct Lowering<'a> {
    model: &'a Model,
    types: &'a Types<'a>,
    /// The untyped heads that push their text.
    texts: HashSet<&'a str>,
    /// The index of each head, hidden or not.
    heads: HashMap<String, u32>,
    hidden: Vec<Rule>,
    steps: Vec<Step>,
    /// What items were lowered to.
    done: HashMap<Wanted<'a>, Run>,
    /// The rule that is being lowered.
    owner: &'a Rule,
}

impl<'a> Lowering<'a> {
    fn new(model: &'a Model, types: &'a Types<'a>, texts: HashSet<&'a str>) -> Self {
        let mut heads = HashMap::new();
        for rule in &model.rules {
            let index = heads.len() as u32;
            heads.entry(rule.name.value.clone()).or_insert(index);
        }
        let (hidden, steps, done) = (Vec::new(), Vec::new(), HashMap::new());
        Self { model, types, texts, heads, hidden, steps, done, owner: &model.rules[0] }
    }

    fn run(mut self, typed: &Typed) -> (Self, Vec<Rule>) {
        let opaque = &self.types.opaque;
        let mut all = self.model.rules.iter().flat_map(|rule| &rule.alternatives);
        let weighted = all.any(|alternative| alternative.weight.is_some());
        let mut totals: HashMap<&str, usize> = HashMap::new();
        for rule in &self.model.rules {
            *totals.entry(&rule.name.value).or_default() += rule.alternatives.len();
        }
        let mut earlier: HashMap<&str, Vec<Alternative>> = HashMap::new();
        let mut rules = self.model.rules.clone();
        for ((written, typed), rule) in self.model.rules.iter().zip(&typed.rules).zip(&mut rules) {
            self.owner = written;
            let name = written.name.value.as_str();
            let (head, value) = (self.heads[name], self.value(name));
            let splits =
                opaque.contains_key(name) && self.types.of(name).is_some() && totals[name] > 1;
            let earlier = earlier.entry(name).or_default();
            let alternatives = written.alternatives.iter().zip(&typed.alternatives);
            for ((written, typed), lowered) in alternatives.zip(&mut rule.alternatives) {
                let make = typed.action.map_or(Make::Text, Make::Action);
                if splits {
                    let token = self.token(written, earlier);
                    self.step(
                        self.heads[&token],
                        None,
                        Vec::new(),
                        value.clone().map(|it| (make, it)),
                    );
                    lowered.items = vec![Spanned { value: Expr::Name(token), span: written.span }];
                    lowered.weight = weighted.then_some(Spanned { value: 1.0, span: written.span });
                } else if !opaque.contains_key(name) {
                    let (run, make) = self.alternative(written, typed, make);
                    let index = Some(earlier.len() as u32);
                    self.step(head, index, run.slots, value.clone().map(|it| (make, it)));
                    lowered.items = run.items;
                } else if earlier.is_empty() {
                    self.step(head, None, Vec::new(), value.clone().map(|it| (make, it)));
                }
                earlier.push(written.clone());
            }
            if splits {
                (rule.marks.token, rule.marks.enclosure, rule.marks.verbatim) = (None, None, None);
            }
        }
        (self, rules)
    }

    /// What a node of this head pushes.
    fn value(&self, head: &str) -> Option<Shape> {
        self.types.of(head).cloned().or(self.texts.contains(head).then_some(Shape::Text))
    }

    /// A token of its own for one alternative of a token, since the lexer does not tell them apart.
    /// It leaves to the `earlier` ones what those match too.
    fn token(&mut self, alternative: &Alternative, earlier: &[Alternative]) -> String {
        let (span, head) = (alternative.span, &self.owner.name.value);
        let group =
            |all: &[Alternative]| Box::new(Spanned { value: Expr::Group(all.to_vec()), span });
        let mut only = alternative.clone();
        let enclosure = self.owner.marks.enclosure;
        if !earlier.is_empty() && enclosure.is_none() {
            let value = Expr::Difference(group(slice::from_ref(alternative)), group(earlier));
            only.items = vec![Spanned { value, span }];
        }
        let mut rules = self.model.rules.iter().filter(|rule| rule.name.value == *head);
        let verbatim = rules.clone().find_map(|rule| rule.marks.verbatim);
        let label = rules.find_map(|rule| rule.marks.label());
        let token = Some(Spanned { value: Some(label.unwrap_or(head).to_owned()), span });
        let name = self.declare(span);
        let rule = self.hidden.last_mut().expect("it was just declared");
        (rule.alternatives, rule.marks.token) = (vec![only], token);
        (rule.marks.enclosure, rule.marks.verbatim) = (enclosure, verbatim);
        name
    }

    /// Lowers an alternative of one of the user's rules. Unless it hands a value on, it has `make`.
    fn alternative(
        &mut self,
        alternative: &'a Alternative,
        typed: &TypedAlternative,
        make: Make,
    ) -> (Run, Make) {
        if typed.action.is_none() {
            let hands_on = self.types.of(&self.owner.name.value).is_some();
            return (
                self.sequence(alternative, hands_on),
                if hands_on { Make::Chosen } else { make },
            );
        }
        let mut all = Run::default();
        for (position, item) in alternative.items.iter().enumerate() {
            let binding = typed.bindings.iter().find(|binding| binding.0 == position);
            let destructured = typed.patterns.contains(&position);
            let mut run = self.item(item, binding.is_some() || destructured);
            for slot in run.slots.iter_mut().filter(|slot| slot.chosen) {
                let name = binding.map(|binding| binding.1.span);
                (slot.chosen, slot.name, slot.destructured, slot.span) =
                    (false, name, destructured, item.span);
            }
            all.extend(run);
        }
        (all, make)
    }

    /// The items of `alternative`. If a value is `wanted`, it is made of the chosen ones.
    fn sequence(&mut self, alternative: &'a Alternative, wanted: bool) -> Run {
        let chosen =
            self.types.chosen(alternative).filter(|_| wanted).unzip().0.unwrap_or_default();
        let mut all = Run::default();
        for (position, item) in alternative.items.iter().enumerate() {
            all.extend(self.item(item, chosen.contains(&position)));
        }
        all
    }

    /// What stands for `item`. If its value is `wanted`, just one of the slots is chosen.
    fn item(&mut self, item: &'a Item, wanted: bool) -> Run {
        let plain = Run { items: vec![item.clone()], slots: Vec::new() };
        if let Expr::Name(name) = &item.value {
            if wanted && self.types.of(name).is_none() {
                self.texts.insert(name);
            }
            let slots = self.value(name).map(|shape| Slot::new(shape, item.span, wanted));
            return Run { slots: slots.into_iter().collect(), ..plain };
        }
        if !wanted && !self.pushes(item) {
            return plain;
        }
        let value = wanted.then(|| self.types.shape(item));
        let spelling = keys(slice::from_ref(item), Unit::Tokens);
        let mut chosen = Vec::new();
        item.walk(&mut |part| {
            if let Expr::Group(group) = &part.value {
                chosen.extend(group.iter().map(|it| self.types.chosen(it).unzip().0));
            }
        });
        chosen.retain(|_| wanted);
        let Marks { ignore_case, ordered, .. } = self.owner.marks;
        let key = (spelling, value.clone(), chosen, [ignore_case, ordered]);
        if let Some(mut run) = self.done.get(&key).cloned() {
            run.slots.iter_mut().for_each(|slot| slot.span = item.span);
            return run;
        }
        let run = match &item.value {
            Expr::Group(group) => self.group(group, value, item.span),
            Expr::Repeat { item: body, min, max } => {
                self.repeat(body, *min, *max, value, item.span)
            }
            Expr::Separated { item: body, separator, min } => {
                self.separated(body, separator, *min, value, item.span)
            }
            _ => self.rule(value, item.span, |_| vec![(plain, None, Make::Text)]),
        };
        self.done.insert(key, run.clone());
        run
    }

    /// Whether `item` leaves anything on the stack.
    fn pushes(&self, item: &Item) -> bool {
        match &item.value {
            Expr::Name(name) => self.value(name).is_some(),
            Expr::Group(group) => group.iter().flat_map(|it| &it.items).any(|it| self.pushes(it)),
            Expr::Repeat { item, .. } => self.pushes(item),
            Expr::Separated { item, separator, .. } => self.pushes(item) || self.pushes(separator),
            _ => false,
        }
    }

    fn group(&mut self, group: &'a [Alternative], value: Option<Shape>, span: Span) -> Run {
        let hands_on = value.is_some() && self.types.group(group).is_some();
        let mut sides: Vec<Side> = Vec::new();
        for alternative in group {
            let run = self.sequence(alternative, hands_on);
            let make = match run.slots.iter().filter(|slot| slot.chosen).count() {
                0 if value.is_some() => Make::Text,
                0 | 1 => Make::Chosen,
                _ => Make::Tuple,
            };
            sides.push((run, alternative.weight, make));
        }
        if let [(run, None, Make::Chosen)] = &mut sides[..] {
            return std::mem::take(run);
        }
        self.rule(value, span, |_| sides)
    }

    fn repeat(
        &mut self,
        body: &'a Item,
        min: u32,
        max: Option<u32>,
        value: Option<Shape>,
        span: Span,
    ) -> Run {
        let body = self.item(body, value.is_some());
        let start = |run: Run| (run, None, Make::Collection);
        let nothing = start(Run::default());
        match (min, max) {
            (_, Some(0)) => self.rule(value, span, |_| vec![nothing]),
            (0, Some(1)) => self.rule(value, span, |_| vec![start(body), nothing]),
            (0, None) => self.rule(value, span, |list| vec![append(list, body), nothing]),
            (1, None) => {
                self.rule(value, span, |list| vec![append(list, body.clone()), start(body)])
            }
            _ => {
                let mut more =
                    self.rule(value.clone(), span, |_| vec![(body.clone(), None, Make::Append)]);
                let mut all = self.rule(value.clone(), span, |_| vec![start(body)]);
                let (item, max) = (Box::new(more.items.remove(0)), max.map(|max| max - 1));
                let rest = Expr::Repeat { item, min: min.saturating_sub(1), max };
                all.items.push(Spanned { value: rest, span });
                if min == 0 { self.or_nothing(all, value, span) } else { all }
            }
        }
    }

    fn separated(
        &mut self,
        body: &'a Item,
        separator: &'a Item,
        min: u32,
        value: Option<Shape>,
        span: Span,
    ) -> Run {
        let (body, mut again) = (self.item(body, value.is_some()), self.item(separator, false));
        again.extend(body.clone());
        let sides = |list| vec![append(list, again), (body, None, Make::Collection)];
        let some = self.rule(value.clone(), span, sides);
        if min == 0 { self.or_nothing(some, value, span) } else { some }
    }

    fn or_nothing(&mut self, list: Run, value: Option<Shape>, span: Span) -> Run {
        let nothing = (Run::default(), None, Make::Collection);
        self.rule(value, span, |_| vec![(list, None, Make::Chosen), nothing])
    }

    /// A hidden rule with the `sides` that are made of its own name. With no `value`, it drops all.
    fn rule(
        &mut self,
        value: Option<Shape>,
        span: Span,
        sides: impl FnOnce(Item) -> Vec<Side>,
    ) -> Run {
        let name = self.declare(span);
        let (head, this) = (self.heads[&name], Spanned { value: Expr::Name(name), span });
        // In a weighted grammar, what is no choice costs nothing.
        let weighted = self.owner.alternatives.iter().any(|it| it.weight.is_some());
        let certain = weighted.then_some(Spanned { value: 1.0, span });
        let mut alternatives = Vec::new();
        for ((run, weight, make), index) in sides(this.clone()).into_iter().zip(0..) {
            self.step(head, Some(index), run.slots, value.clone().map(|it| (make, it)));
            alternatives.push(Alternative { items: run.items, weight: weight.or(certain), span });
        }
        let rule = self.hidden.last_mut().expect("it was just declared");
        let is_own =
            |item: &Item| matches!(&item.value, Expr::Name(name) if *name == rule.name.value);
        rule.marks.repeats = alternatives.iter().any(|it| it.items.first().is_some_and(is_own));
        rule.alternatives = alternatives;
        let slots = value.map(|shape| Slot::new(shape, span, true));
        Run { items: vec![this], slots: slots.into_iter().collect() }
    }

    /// Adds a hidden rule with no alternatives yet.
    fn declare(&mut self, span: Span) -> String {
        let mut name = format!("{}#{}", self.owner.name.value, self.hidden.len() + 1);
        while self.heads.contains_key(&name) {
            name.push('#');
        }
        self.heads.insert(name.clone(), self.heads.len() as u32);
        let Marks { ignore_case, ordered, .. } = self.owner.marks;
        let marks = Marks { node: Node::Hidden, ignore_case, ordered, ..Marks::default() };
        let head = Spanned { value: name.clone(), span };
        self.hidden.push(Rule { name: head, alternatives: Vec::new(), marks });
        name
    }

    /// Adds a step, unless it would leave the stack as it is.
    fn step(
        &mut self,
        rule: u32,
        alternative: Option<u32>,
        slots: Vec<Slot>,
        result: Option<(Make, Shape)>,
    ) {
        match (&slots[..], &result) {
            ([], None) => {}
            ([only], Some((Make::Chosen, shape))) if only.shape == *shape => {}
            _ => self.steps.push(Step { rule, alternative, slots, result }),
        }
    }
}

/// The side that adds `more` to the `list` before it, which stays on the stack.
fn append(list: Item, mut more: Run) -> Side {
    more.items.insert(0, list);
    (more, None, Make::Append)
}

impl Run {
    fn extend(&mut self, more: Self) {
        self.items.extend(more.items);
        self.slots.extend(more.slots);
    }
}

impl Slot {
    fn new(shape: Shape, span: Span, chosen: bool) -> Self {
        Self { shape, span, chosen, name: None, destructured: false }
    }
}
