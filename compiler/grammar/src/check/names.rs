//! Names that no rule defines, and rules that no name leads to.
//!
//! A misspelt name counts as a use of the rules suggested for it, so those are not also reported.

use std::collections::{HashMap, HashSet};

use super::heads::{Heads, flaw, is_broken};
use super::suggest::{Advice, Suggester};
use crate::diagnostic::{Diagnostic, Lint};
use crate::model::{Expr, Item, Model, Spanned, Strictness, Ties, Unit};

/// The rules that pest has built in, and how they are written here.
const PEST: [(&str, &str); 8] = [
    ("SOI", ""),
    ("EOI", ""),
    ("ANY", "_"),
    ("NEWLINE", r"('\r'? '\n')"),
    ("ASCII_DIGIT", "('0'..='9')"),
    ("ASCII_HEX_DIGIT", "('0'..='9' | 'a'..='f' | 'A'..='F')"),
    ("ASCII_ALPHA", "('a'..='z' | 'A'..='Z')"),
    ("ASCII_ALPHANUMERIC", "('a'..='z' | 'A'..='Z' | '0'..='9')"),
];

pub(super) fn check(model: &Model, heads: &Heads<'_>, found: &mut Vec<Diagnostic>) {
    let mut suggester = Suggester::new(heads);
    let starts = model.starts().into_iter().map(|name| start(name, heads, &mut suggester, found));
    let starts: Vec<Option<usize>> = starts.collect();

    // After the rules comes the grammar itself, which uses its start symbols and what it skips.
    let root = heads.list.len();
    let mut uses = vec![Vec::new(); root + 1];
    uses[root].extend(starts.iter().flatten());
    if model.ties == Ties::Order {
        let lexical = model.rules.iter().filter(|r| r.marks.token.is_some() || r.marks.fragment);
        uses[root].extend(lexical.filter_map(|rule| heads.find(&rule.name.value)));
    }
    let skip: Vec<_> = model.skip.iter().collect();
    let choices = || heads.list.iter().map(|head| &head.alternatives).chain([&skip]);
    let mut undefined: Vec<(usize, &Item)> = Vec::new();
    for (head, alternatives) in choices().enumerate() {
        for alternative in alternatives {
            alternative.walk(&mut |item| match &item.value {
                Expr::Name(name) => match heads.find(name) {
                    Some(rule) => uses[head].push(rule),
                    None => undefined.push((head, item)),
                },
                Expr::Prose(_) => undefined.push((head, item)),
                _ => {}
            });
        }
    }
    let mut reached = vec![false; uses.len()];
    flood(&uses, root, &mut reached);

    // A name is reported once, at the first use that matters most.
    undefined.sort_by_key(|&(head, item)| (!reached[head], item.span));
    let mut advised: HashMap<&str, Advice> = HashMap::new();
    let mut reported = HashSet::new();
    for (head, item) in undefined {
        let (message, help) = match &item.value {
            Expr::Name(name) => {
                let advice = advised.entry(name).or_insert_with(|| suggester.advise(name));
                uses[head].extend(&advice.rules);
                if !reported.insert(name) {
                    continue;
                }
                (format!("no rule defines `{name}`"), help(model, name, advice))
            }
            Expr::Prose(prose) if head < root => (
                format!("`{}` is described in prose: <{prose}>", heads.list[head].name),
                "write the description out as a rule, or name a file that has it with `--import`"
                    .to_owned(),
            ),
            _ => continue,
        };
        let mut diagnostic = flaw(model, Lint::Undefined, item.span, message).help(help);
        if head == root || (model.strictness == Strictness::Specification && reached[head]) {
            diagnostic.lint = None;
        }
        found.push(diagnostic);
    }

    // Text that a reader passed over may have used any rule.
    let whole = !choices().flatten().any(|&a| is_broken(a));
    if let Some(start) = starts[0].filter(|_| whole && !starts.contains(&None)) {
        unreachable(heads, &uses, start, found);
    }
}

fn start(
    name: &Spanned<String>,
    heads: &Heads<'_>,
    suggester: &mut Suggester<'_>,
    found: &mut Vec<Diagnostic>,
) -> Option<usize> {
    let start = heads.find(&name.value);
    if start.is_none() {
        let help = match suggester.nearest(&name.value) {
            Some(rule) => format!("did you mean `{}`?", heads.list[rule].name),
            None => format!("name one of the rules, such as `{}`", heads.list[0].name),
        };
        let message = format!("no rule defines the start symbol `{}`", name.value);
        found.push(Diagnostic::error(name.span, message).help(help));
    }
    start
}

fn help(model: &Model, name: &str, advice: &Advice) -> String {
    let builtin = PEST.iter().find(|builtin| builtin.0 == name && model.unit != Unit::Tokens);
    match (&advice.spelling, &model.token_type) {
        (Some(spelling), _) => format!("did you mean `{spelling}`?"),
        (None, Some(token)) if model.unit == Unit::Tokens => {
            format!("add a rule for it, or write a token with its path: `{}::{name}`", token.value)
        }
        (None, _) => match builtin {
            Some((_, "")) => "leave it out: the whole input must always match".to_owned(),
            Some((_, spelling)) => format!("write `{spelling}`, or add a rule for it"),
            None if model.caseless_names => {
                "add a rule for it, or name a file that has one with `--import`".to_owned()
            }
            None => format!("add a rule for it, or write {name:?} for the text itself"),
        },
    }
}

/// Warns of the unreachable rules that no other leads to: using one of those brings in the rest.
fn unreachable(heads: &Heads<'_>, uses: &[Vec<usize>], start: usize, found: &mut Vec<Diagnostic>) {
    let mut reached = vec![false; uses.len()];
    flood(uses, heads.list.len(), &mut reached);
    // No candidate leads to a later one, so going back through them finds those with no user.
    let mut seen = reached.clone();
    let candidates: Vec<usize> =
        (0..uses.len()).filter(|&head| flood(uses, head, &mut seen) > 0).collect();
    for &head in candidates.iter().rev() {
        let others = match flood(uses, head, &mut reached) {
            0 => continue,
            1 => String::new(),
            2 => ", nor is 1 rule that it uses".to_owned(),
            count => format!(", nor are {} rules that it uses", count - 1),
        };
        let (head, start) = (&heads.list[head], heads.list[start].name);
        let message = format!("`{}` is never reached from `{start}`{others}", head.name);
        let warning = Diagnostic::warning(Lint::Unreachable, head.span, message);
        found.push(warning.help("use it, remove it, or choose another start symbol"));
    }
}

/// Marks what `from` leads to, and counts the rules that were not marked before.
fn flood(uses: &[Vec<usize>], from: usize, marked: &mut [bool]) -> usize {
    let (mut stack, mut count) = (vec![from], 0);
    while let Some(head) = stack.pop() {
        if !std::mem::replace(&mut marked[head], true) {
            count += 1;
            stack.extend(&uses[head]);
        }
    }
    count
}
