//! Where `skip` takes more than was meant, or stands where it was not meant to.

use std::collections::{HashMap, VecDeque};

use cky_runtime::tables::Alphabet;

use super::super::inventory::only_name;
use super::super::roots::{Roots, Sense};
use crate::language::{Texts, letters};
use crate::regular::Part;
use cky_grammar::diagnostic::{Diagnostic, Lint};
use cky_grammar::model::{Alternative, Expr, Item, Model, Rule, unicode};
use cky_grammar::syntax::spell;

/// A whole text of one alternative of `skip`, after which another goes on. They are known by their indices.
#[derive(Debug)]
pub(crate) struct Overlap {
    text: Vec<u8>,
    ended: usize,
    going: usize,
}

/// The first for each alternative that goes on. The `roots` of the first `tokens` owners are tokens.
pub(crate) fn overlaps(
    model: &Model,
    roots: &Roots<'_>,
    part: &Part,
    tokens: usize,
) -> Vec<Overlap> {
    let skipped = |root: &u32| match roots.list[*root as usize].sense {
        Sense::Whole(owner) => owner.checked_sub(tokens),
        _ => None,
    };
    let is_literal =
        |index: usize| model.skip[index].items.iter().all(|it| matches!(it.value, Expr::Text(_)));
    let (automaton, letters) = (&part.automaton, letters(&part.alphabet));
    let (mut found, mut seen) = (Vec::<Overlap>::new(), vec![false; automaton.rows.len()]);
    let mut queue = VecDeque::from([(usize::from(automaton.start), Vec::new())]);
    while let Some((state, text)) = queue.pop_front() {
        let label = &automaton.labels[state];
        let begun: Vec<usize> = label.begun.iter().filter_map(skipped).collect();
        let mut whole = label.whole.iter().filter_map(skipped);
        if let Some(ended) =
            whole.find(|it| text.len() > 1 && !begun.contains(it) && !is_literal(*it))
            && let Some(&going) = begun.iter().find(|&&it| found.iter().all(|old| old.going != it))
        {
            found.push(Overlap { text: text.clone(), ended, going });
        }
        for (class, letter) in letters.iter().filter(|_| begun.len() > 1) {
            let next = usize::from(automaton.rows[state][*class]);
            if !std::mem::replace(&mut seen[next], true) {
                queue.push_back((next, [&text[..], letter].concat()));
            }
        }
    }
    found
}

/// How a message refers to an alternative of `skip`.
fn subject(skipped: &Alternative, model: &Model) -> String {
    let spelt = || spell::alternatives(std::slice::from_ref(skipped), model.unit);
    format!("`{}`", only_name(skipped).map(str::to_owned).or_else(spelt).unwrap_or_default())
}

/// The warning for a line comment that swallows a longer comment, and what follows that on its line.
pub(super) fn swallowed_comment(
    Overlap { text, ended, going }: &Overlap,
    model: &Model,
    texts: &Texts<'_>,
    alphabet: &Alphabet,
) -> Option<Diagnostic> {
    let token = (0..alphabet.edge())
        .find_map(|it| texts.example(it).filter(|it| !it.contains(&b'\n') && !it.is_empty()))?;
    let input = [&text[..], token].concat();
    alphabet.cut(&input).next().is_none().then_some(())?;
    let (line, long) = (subject(&model.skip[*going], model), subject(&model.skip[*ended], model));
    let message = format!(
        "{line} goes on past the end of {long}, so all of {} is skipped, and {} is lost",
        spell::input(&input),
        spell::input(token)
    );
    let help = match only_name(&model.skip[*ended]) {
        Some(_) => format!("mark {long} `#[fenced]` and not `#[lazy]`, so that its opening wins"),
        None => format!(
            "write {long} as a `#[fenced]` rule, with `_*` before its closing, so that its opening wins"
        ),
    };
    Some(Diagnostic::warning(Lint::Lexing, model.skip[*going].span, message).help(help))
}

/// The warning for a line break that is a token, but is skipped along with the white space beside it.
pub(super) fn lost_line_break(model: &Model, alphabet: &Alphabet) -> Option<Diagnostic> {
    let is_skipped = |text: &str| alphabet.cut(text.as_bytes()).next().is_none();
    alphabet.cut(b"\n").next().filter(|token| token.1 < alphabet.edge())?;
    let input = [" \n", "\t\n", "\n\n"].into_iter().find(|text| is_skipped(text))?;
    let rules = model.by_head();
    let repeats = |skipped: &&Alternative| {
        let named =
            only_name(skipped).and_then(|name| rules.get(name)).into_iter().flatten().copied();
        let (mut repeats, mut is_white) = (false, true);
        for alternative in named.chain([*skipped]) {
            alternative.walk(&mut |item| match &item.value {
                Expr::Repeat { .. } => repeats = true,
                Expr::Text(text) => is_white &= text.trim().is_empty(),
                _ => {}
            });
        }
        repeats && is_white
    };
    let skipped = model.skip.iter().find(repeats).or(model.skip.first())?;
    let message = format!(
        r"`'\n'` is a token, but it is lost in {input:?}: all of that is skipped, as the longer match"
    );
    let help = r"take `'\n'` out of `skip`; or to skip it just where no rule takes it, let `skip` match one character at a time and add `#![contextual]`";
    Some(Diagnostic::warning(Lint::Lexing, skipped.span, message).help(help))
}

/// The warnings for rules that repeat letters or digits as a token would, but are none.
pub(super) fn forgotten_tokens(model: &Model, alphabet: &Alphabet) -> Vec<Diagnostic> {
    let gaps = [" ", "\n", "\t"].into_iter();
    let Some(gap) = gaps.into_iter().find(|gap| alphabet.cut(gap.as_bytes()).next().is_none())
    else {
        return Vec::new();
    };
    let (layers, mut rules) = (model.layers(), model.by_head());
    rules.retain(|name, _| layers.outside.contains(name));
    let mut warnings = Vec::new();
    for Rule { name, alternatives, .. } in &model.rules {
        let mut letter = None;
        for alternative in alternatives.iter().filter(|_| rules.contains_key(&*name.value)) {
            alternative.walk(&mut |item| {
                if let Expr::Repeat { item, max: None | Some(2..), .. } = &item.value {
                    letter = letter.or(sample(item, &rules, 0).flatten());
                }
            });
        }
        let Some(letter) = letter else { continue };
        let count = |text: String| {
            alphabet.cut(text.as_bytes()).filter(|it| it.1 < alphabet.edge()).count()
        };
        let input = format!("{letter}{gap}{letter}");
        if count(input.clone()) == 2 && count(format!("{letter}{letter}")) == 2 {
            let message = format!(
                "`{}` is no token, so text is skipped between its characters: it takes {input:?} as it does \"{letter}{letter}\"",
                name.value
            );
            let help =
                "write `#[token]` before the rule, or before one that is just those characters";
            warnings.push(Diagnostic::warning(Lint::Lexing, name.span, message).help(help));
            rules.remove(&*name.value);
        }
    }
    warnings
}

/// `None` unless `item` is always one character; and then a letter or digit of a range among those, if it has any.
#[allow(clippy::option_option, reason = "two questions, one within the other")]
fn sample(
    item: &Item,
    rules: &HashMap<&str, Vec<&Alternative>>,
    depth: usize,
) -> Option<Option<char>> {
    /// Rules for characters do not lie deeper.
    const DEEPEST: usize = 4;
    let any = |alternatives: &mut dyn Iterator<Item = &Alternative>| {
        let mut found = None;
        for alternative in alternatives {
            let [only] = &alternative.items[..] else { return None };
            found = found.or(sample(only, rules, depth + 1)?);
        }
        Some(found)
    };
    let among = |has: &dyn Fn(char) -> bool| Some("1aA".chars().find(|&c| has(c)));
    match &item.value {
        _ if depth > DEEPEST => None,
        Expr::Text(text) => (text.chars().count() == 1).then_some(None),
        Expr::Set(ranges) => {
            among(&|c| ranges.iter().any(|it| it.start() < it.end() && it.contains(&c.into())))
        }
        Expr::Property(name) => among(&|c| unicode::is(name, c)),
        Expr::Group(group) => any(&mut group.iter()),
        Expr::Name(name) => any(&mut rules.get(name.as_str())?.iter().copied()),
        _ => None,
    }
}
