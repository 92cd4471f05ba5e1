//! For each reading of an ambiguous input, an edit that picks it: a level, a look-ahead or an order.
//!
//! Likely edits are guessed from where the readings differ. None is offered until the grammar has been
//! compiled with it, and has been seen to give that reading and to lose no input much like it.

use cky_grammar::diagnostic::{Lint, Span};
use cky_grammar::model::{
    Alternative, Associativity, Expr, Item, Level, Model, Rule, Spanned, Unit,
};
use cky_grammar::syntax::spell;

use super::reading::{LEAVES, Part, Place, Reading, Trial, bracketed, word};

/// The most edits of each kind that are compiled.
const TRIES: usize = 6;

enum Edit {
    /// Each of these alternatives becomes a level, in this order, before all others or after them.
    Levels { marks: Vec<(Place, Associativity)>, first: bool },
    /// An item goes into an alternative, at this index.
    Guard(Place, usize, Item),
    /// The rule at this index is marked `#[ordered]`, and perhaps one alternative put before another.
    Ordered(usize, Option<[Place; 2]>),
    /// `#![ordered]`
    AllOrdered,
}

/// What to underline, and what to do about the `readings` of an `input` of the `original` grammar.
pub(super) fn advise(
    model: &Model,
    original: &Trial,
    input: &[u8],
    readings: &[Reading; 2],
) -> (Span, String) {
    let own = [readings[0].without(&readings[1]), readings[1].without(&readings[0])];
    let are_alike = readings[0].text == readings[1].text;
    let neighbours = neighbours(original, input, &readings[0]);
    let mut picks: [Option<Edit>; 2] = [None, None];
    for mut guesses in
        [levels(model, &own), guards(model, input, readings, &own), orders(model, readings)]
    {
        // The rules of `List(Item)` are not written as they are here.
        guesses.retain(|edit| {
            edit.places().iter().all(|it| !model.rules[it.0].name.value.contains('('))
        });
        for edit in guesses.into_iter().take(TRIES) {
            if picks[0].is_some() && (are_alike || picks[1].is_some()) {
                break;
            }
            let Some((edit, text)) = edit.tried(model, original, input, &neighbours) else {
                continue;
            };
            if let Some(index) = readings.iter().position(|reading| reading.text == text) {
                picks[index].get_or_insert(edit);
            }
        }
    }
    let mut blamed = picks
        .iter()
        .flatten()
        .flat_map(Edit::places)
        .chain(own.iter().flatten().map(|it| it.place));
    let place = blamed.next().unwrap_or_else(|| parting(readings)[0].place);
    let lines = picks.iter().zip(["first", "second"]).filter_map(|(edit, which)| {
        let advice = edit.as_ref()?.advice(model)?;
        Some(if are_alike { advice } else { format!("for the {which}, {advice}") })
    });
    let mut lines: Vec<String> = lines.collect();
    if lines.is_empty() {
        let last =
            Edit::AllOrdered.tried(model, original, input, &[]).and_then(|it| it.0.advice(model));
        lines.push(
            last.unwrap_or_else(|| "rewrite the rules so that one reading is left".to_owned()),
        );
    }
    (side(model, place).span, lines.join("\n      "))
}

fn side(model: &Model, (rule, position): Place) -> &Alternative {
    &model.rules[rule].alternatives[position]
}

/// The words that come of `input` when some leaves in a row are taken out, or a few are written twice.
fn neighbours(original: &Trial, input: &[u8], Reading { leaves, .. }: &Reading) -> Vec<Vec<u8>> {
    let mut starts: Vec<usize> = leaves.iter().map(|leaf| leaf.0.start).take(LEAVES).collect();
    starts.push(input.len());
    let (mut all, mut parser) = (Vec::new(), original.compiled.grammar.parser());
    for (index, &from) in starts.iter().enumerate() {
        for (count, &to) in starts[index + 1..].iter().enumerate() {
            let twice = (count < 3).then(|| [&input[..to], &input[from..]].concat());
            for word in twice.into_iter().chain([[&input[..from], &input[to..]].concat()]) {
                all.extend((!all.contains(&word) && parser.accepts(&word)).then_some(word));
            }
        }
    }
    all
}

/// Levels for the alternatives that have none, among those of the nodes that only one reading has.
fn levels(model: &Model, own: &[Vec<&Part>; 2]) -> Vec<Edit> {
    let mut places: Vec<Place> = own.iter().flatten().map(|node| node.place).collect();
    places.retain(|place| {
        model.rules[place.0].marks.level.is_none() && side(model, *place).items.len() > 1
    });
    places.sort_unstable();
    places.dedup();
    let usual = |&place: &Place| match side(model, place).items[0].value {
        Expr::Name(_) => (place, Associativity::Left),
        _ => (place, Associativity::Right),
    };
    let marks: Vec<_> = places.iter().map(usual).collect();
    let right = places.iter().map(|&place| (place, Associativity::Right)).collect();
    let reversed = marks.iter().rev().copied().collect();
    let all = [(marks, false), (reversed, true), (right, false)];
    all.into_iter()
        .filter(|it| !it.0.is_empty())
        .map(|(marks, first)| Edit::Levels { marks, first })
        .collect()
}

/// Look-ahead that keeps a node of one reading from ending, or from going on, where the other does not.
fn guards(
    model: &Model,
    input: &[u8],
    readings: &[Reading; 2],
    own: &[Vec<&Part>; 2],
) -> Vec<Edit> {
    let bounds = own.iter().flatten().flat_map(|node| [node.leaves.start, node.leaves.end]);
    let (low, high) = (bounds.clone().min().unwrap_or(0), bounds.clone().max().unwrap_or(0));
    let ends = own.iter().flatten().map(|node| node.leaves.end);
    let is_inner = |at: &usize| low < *at && *at < high;
    let Some(at) = ends.filter(is_inner).min().or(bounds.filter(is_inner).min()) else {
        return Vec::new();
    };
    let (mut ends, mut middles) = (Vec::new(), Vec::new());
    for (nodes, other) in own.iter().zip(readings.iter().rev()) {
        let Some(next) = symbol(model, input, other, at) else { continue };
        let guard =
            Item { span: next.span, value: Expr::Ahead { item: Box::new(next), negated: true } };
        let edit = |node: &Part, index| Edit::Guard(node.place, index, guard.clone());
        let length = |node: &Part| side(model, node.place).items.len();
        let ending = nodes.iter().rev().filter(|it| it.leaves.end == at);
        ends.extend(ending.take(2).map(|node| edit(node, length(node))));
        if let Some(node) = nodes.iter().rfind(|it| it.leaves.start < at && at < it.leaves.end) {
            middles.extend((1..length(node)).map(|index| edit(node, index)));
        }
    }
    ends.extend(middles);
    ends
}

/// The widest item of one symbol that the leaf of this `index` is written as.
fn symbol(model: &Model, input: &[u8], reading: &Reading, index: usize) -> Option<Item> {
    fn is_single(model: &Model, item: &Item, depth: usize) -> bool {
        let all = |group: &[Alternative]| {
            depth < 4
                && group
                    .iter()
                    .all(|it| matches!(&it.items[..], [only] if is_single(model, only, depth + 1)))
        };
        match &item.value {
            Expr::Text(text) => {
                model.has_tokens() || model.unit == Unit::Words || text.chars().count() == 1
            }
            Expr::Group(group) => all(group),
            Expr::Name(name) => {
                let mut rules = model.rules.iter().filter(|rule| rule.name.value == *name);
                rules.clone().any(|it| it.marks.token.is_some())
                    || rules.all(|it| all(&it.alternatives))
            }
            other => {
                matches!(other, Expr::Set(_) | Expr::Not(_) | Expr::Property(_) | Expr::Pattern(_))
            }
        }
    }
    let (span, node) = &reading.leaves[index];
    let (text, place) = (String::from_utf8_lossy(&input[span.clone()]), reading.nodes[*node].place);
    let Spanned { value: name, span } = model.rules[place.0].name.clone();
    let rule = Item { value: Expr::Name(name), span };
    if is_single(model, &rule, 0) {
        return Some(rule);
    }
    let code = text.chars().next().map_or(0, u32::from);
    let mut found = None;
    side(model, place).walk(&mut |item| {
        let mut matches = false;
        item.walk(&mut |part| {
            matches |= match &part.value {
                Expr::Text(own) => own.eq_ignore_ascii_case(&text),
                Expr::Pattern(pattern) => word(pattern) == text,
                Expr::Set(ranges) => ranges.iter().any(|range| range.contains(&code)),
                other => matches!(other, Expr::Not(_) | Expr::Property(_)),
            };
        });
        if found.is_none() && matches && is_single(model, item, 0) {
            found = Some(item.clone());
        }
    });
    found.or(Some(Item { value: Expr::Text(text.into_owned()), span }))
}

/// The nodes at which the `readings` first take different alternatives, or else a node in which they part.
fn parting([one, other]: &[Reading; 2]) -> [&Part; 2] {
    let start = |node: &Part| (node.place, node.leaves.start, node.parent);
    let shared =
        one.nodes.iter().zip(&other.nodes).take_while(|(a, b)| start(a) == start(b)).count();
    if let (Some(a), Some(b)) = (one.nodes.get(shared), other.nodes.get(shared))
        && (a.leaves.start, a.parent) == (b.leaves.start, b.parent)
    {
        return [a, b];
    }
    let last = (0..shared).rfind(|&at| one.nodes[at].leaves != other.nodes[at].leaves);
    [&one.nodes[last.unwrap_or(shared.saturating_sub(1))]; 2]
}

/// `#[ordered]` where the readings part, or further out.
fn orders(model: &Model, readings: &[Reading; 2]) -> Vec<Edit> {
    let [one, other] = parting(readings);
    let mut all = vec![Edit::Ordered(one.place.0, None)];
    let [early, late] = [one.place.min(other.place), one.place.max(other.place)];
    let [first, second] = [&model.rules[early.0], &model.rules[late.0]];
    // To move a level is to change its rank.
    if early != late
        && first.name.value == second.name.value
        && (early.0 == late.0 || second.marks.level.is_none())
    {
        all.push(Edit::Ordered(early.0, Some([late, early])));
    }
    let (mut around, mut heads) = (one.parent, vec![&model.rules[one.place.0].name.value]);
    while let Some(Part { place, parent, .. }) = around.map(|index| &readings[0].nodes[index]) {
        let head = &model.rules[place.0].name.value;
        all.extend((!heads.contains(&head)).then_some(Edit::Ordered(place.0, None)));
        heads.push(head);
        around = *parent;
    }
    all
}

impl Edit {
    /// The alternatives that it is about.
    fn places(&self) -> Vec<Place> {
        match self {
            Self::Levels { marks, .. } => marks.iter().map(|mark| mark.0).collect(),
            Self::Guard(place, ..) | Self::Ordered(_, Some([place, _])) => vec![*place],
            Self::Ordered(rule, None) => vec![(*rule, 0)],
            Self::AllOrdered => Vec::new(),
        }
    }

    fn applied(&self, old: &Model) -> Model {
        let mut model = old.clone();
        let alone = |place: Place| Rule {
            alternatives: vec![side(old, place).clone()],
            ..old.rules[place.0].clone()
        };
        let mut gone = Vec::new();
        match self {
            Self::Levels { marks, first } => {
                let count = marks.len() as u32;
                let levels = model.rules.iter_mut().filter_map(|rule| rule.marks.level.as_mut());
                levels.for_each(|level| level.value.rank += count);
                for (&(place, associativity), index) in marks.iter().zip(0..) {
                    let rank = if *first { index } else { u32::MAX - count + index };
                    let mut rule = alone(place);
                    rule.marks.level = Some(Spanned {
                        value: Level { rank, associativity },
                        span: side(old, place).span,
                    });
                    model.rules.push(rule);
                    gone.push(place);
                }
            }
            Self::Guard((rule, position), index, guard) => {
                model.rules[*rule].alternatives[*position].items.insert(*index, guard.clone());
            }
            Self::Ordered(rule, moved) => {
                model.rules[*rule].marks.ordered = true;
                match *moved {
                    Some([late, early]) if late.0 == early.0 => {
                        model.rules[late.0].alternatives[early.1..=late.1].rotate_right(1);
                    }
                    Some([late, early]) => {
                        model.rules.insert(early.0, alone(late));
                        gone.push((late.0 + 1, late.1));
                    }
                    None => {}
                }
            }
            Self::AllOrdered => model.ordered = true,
        }
        gone.sort_unstable();
        for &(rule, position) in gone.iter().rev() {
            model.rules[rule].alternatives.remove(position);
        }
        model
    }

    /// Itself without the levels that decide nothing, and the one reading that it leaves `input`. There is
    /// none if it brings a warning, or takes one of its `neighbours` out of the language.
    fn tried(
        mut self,
        model: &Model,
        original: &Trial,
        input: &[u8],
        neighbours: &[Vec<u8>],
    ) -> Option<(Self, String)> {
        let mut compiled = Trial::new(&self.applied(model))?.compiled;
        if let Self::Levels { marks, .. } = &mut self {
            let (count, warnings) = (marks.len(), &compiled.warnings);
            let is_idle = |span| {
                warnings.iter().any(|it| it.lint == Some(Lint::Precedence) && it.span == span)
            };
            marks.retain(|mark| !is_idle(side(model, mark.0).span));
            if (1..count).contains(&marks.len()) {
                compiled = Trial::new(&self.applied(model))?.compiled;
            }
        }
        let mut parser = compiled.grammar.parser();
        let text = bracketed(&parser.parse(input).ok()?);
        let is_quiet = compiled.warnings.len() <= original.compiled.warnings.len();
        (is_quiet && neighbours.iter().all(|it| parser.accepts(it))).then_some((self, text))
    }

    fn advice(&self, model: &Model) -> Option<String> {
        let head = |rule: usize| spell::name(&model.rules[rule].name.value);
        let spelt = |rule: usize, side: &Alternative| {
            Some(format!(
                "{} -> {}",
                head(rule),
                spell::alternatives(std::slice::from_ref(side), model.unit)?
            ))
        };
        let written = |place: Place| spelt(place.0, side(model, place));
        Some(match self {
            Self::Levels { marks, first } => {
                let mut all = Vec::new();
                for &(place, associativity) in marks {
                    all.push(format!(
                        "`#[{}] {}`",
                        spell::associativity(associativity),
                        written(place)?
                    ));
                }
                let name = &model.rules[marks[0].0.0].name.value;
                let has_levels =
                    model.rules.iter().any(|it| it.name.value == *name && it.marks.level.is_some());
                let place = match (has_levels, first) {
                    (false, _) => "",
                    (true, true) => " before the other levels",
                    (true, false) => " after the other levels",
                };
                format!("write {}{place}", all.join(" and then "))
            }
            Self::Guard(place, index, guard) => {
                let mut side = side(model, *place).clone();
                side.items.insert(*index, guard.clone());
                format!("write `{}`", spelt(place.0, &side)?)
            }
            Self::Ordered(rule, None) => format!("mark `{}` `#[ordered]`", head(*rule)),
            Self::Ordered(rule, Some([late, early])) => format!(
                "mark `{}` `#[ordered]`, and put `{}` before `{}`",
                head(*rule),
                written(*late)?,
                written(*early)?
            ),
            Self::AllOrdered => {
                "write `#![ordered]`, so that earlier alternatives and longer repetitions win"
                    .to_owned()
            }
        })
    }
}
