//! What can be said of a file only once its start symbol is known.

use crate::build::edit::{Extents, items};
use crate::build::parsed::Parsed;
use crate::format::Format;
use crate::options::Options;
use crate::text::source::Sources;
use cky_grammar::check::{check, derives};
use cky_grammar::diagnostic::{Diagnostic, Lint, Severity, like_others};
use cky_grammar::model::{Alternative, Expr, Item, Model, Rule, Spanned, Strictness};

pub(crate) fn review(format: Format, parsed: &mut Parsed, options: &Options, sources: &Sources) {
    if format != Format::Cky {
        drop_impossible(parsed);
        set_aside_unreached(format, parsed);
    }
    let Parsed { model, diagnostics, .. } = parsed;
    if format == Format::Abnf && options.unit.is_none() {
        diagnostics.extend(octets(model));
    }
    if !matches!(format, Format::Cky | Format::Antlr) && model.contextual.is_none() {
        diagnostics.extend(class_of_skipped(model, sources));
    }
    if parsed.errors() == 0 {
        let warning = empty_language(parsed, sources);
        parsed.diagnostics.extend(warning);
    }
}

/// Leaves out the alternatives of probability zero, which training writes.
fn drop_impossible(Parsed { model, diagnostics, .. }: &mut Parsed) {
    let (mut first, mut count) = (None, 0);
    for rule in &mut model.rules {
        rule.alternatives.retain(|alternative| {
            let zero = alternative.weight.filter(|weight| weight.value == 0.0);
            (first, count) = (first.or(zero), count + usize::from(zero.is_some()));
            zero.is_none()
        });
    }
    diagnostics.extend(first.map(|weight| {
        let others = like_others(count);
        let message = format!("this alternative has probability zero and was left out{others}");
        Diagnostic::warning(Lint::Notation, weight.span, message)
            .help("remove it, or give it a positive weight")
    }));
}

/// Sees to it that a rule that is never reached neither fails the grammar nor makes tokens.
fn set_aside_unreached(format: Format, Parsed { model, diagnostics, .. }: &mut Parsed) {
    let reached = model.reached();
    let idle: Vec<bool> =
        model.rules.iter().map(|rule| !reached.contains(&*rule.name.value)).collect();
    // A rule that could not be read may use any other.
    let is_broken =
        items(model, &reached).iter().any(|(_, item)| matches!(item.value, Expr::Invalid));
    if is_broken || !idle.contains(&true) || !idle.contains(&false) {
        return;
    }
    // In these two an error is no matter of one rule alone.
    let forgives = !matches!(format, Format::Classroom | Format::Jflap);
    // In ANTLR, a literal is a token wherever it stands.
    let removes = model.has_tokens() && format != Format::Antlr;
    let extents = Extents::new(&model.rules);
    let idle_rule = |found: &Diagnostic| extents.rule_at(found.span).filter(|&rule| idle[rule]);
    let is_forgiven = |found: &Diagnostic| forgives && found.severity() == Severity::Error;
    if forgives || removes {
        let is_kept =
            |found: &Diagnostic| idle_rule(found).is_some() && (removes || is_forgiven(found));
        diagnostics.extend(check(model).into_iter().filter(is_kept));
    }
    let weighted =
        model.rules.iter().flat_map(|rule| &rule.alternatives).any(|a| a.weight.is_some());
    for found in diagnostics {
        let Some(index) = idle_rule(found).filter(|_| is_forgiven(found)) else { continue };
        let Rule { name: Spanned { value: name, span }, alternatives, .. } =
            &mut model.rules[index];
        found.lint = Some(Lint::Notation);
        found.message = format!("{}; the start symbol does not need `{name}`", found.message);
        let mut items = vec![Spanned { value: Expr::Set(Vec::new()), span: *span }];
        // Its literals stay, since they are tokens.
        for old in alternatives.iter().filter(|_| format == Format::Antlr) {
            old.walk(&mut |item| {
                items.extend(matches!(item.value, Expr::Text(_)).then(|| item.clone()));
            });
        }
        let weight = weighted.then_some(Spanned { value: 1.0, span: *span });
        *alternatives = vec![Alternative { items, weight, span: *span }];
    }
    let mut idle = idle.into_iter();
    model.rules.retain(|_| !(removes && idle.next() == Some(true)));
}

/// Says so if the values beyond ASCII that are in use all fit in a byte.
fn octets(model: &Model) -> Option<Diagnostic> {
    let mut first = None;
    for (_, item) in items(model, &model.reached()) {
        let Expr::Set(ranges) = &item.value else { continue };
        match ranges.iter().map(|range| *range.end()).max() {
            Some(0x100..) => return None,
            Some(0x80..) => first = first.or(Some(item.span)),
            _ => {}
        }
    }
    let message =
        "values from %x80 to %xFF were read as characters, but may be octets: none is higher";
    let help = "pass `--bytes` for a grammar of octets, such as those of UTF-8, or else `--chars`";
    Some(Diagnostic::warning(Lint::Notation, first?, message).help(help))
}

/// Whether `item` is one symbol, which may be `c`.
fn takes(item: &Item, c: char) -> bool {
    match &item.value {
        Expr::Text(text) => text.parse() == Ok(c),
        Expr::Set(ranges) => ranges.iter().any(|range| range.contains(&c.into())),
        Expr::Property(name) => cky_grammar::model::unicode::is(name, c),
        Expr::Not(items) => !items.iter().any(|item| takes(item, c)),
        _ => false,
    }
}

/// Names the first class outside the tokens that takes white space with which `skip` may begin.
/// Such a class is a token, and so wins over what is skipped in the whole input.
fn class_of_skipped(model: &Model, sources: &Sources) -> Option<Diagnostic> {
    let (mut pending, mut spaces): (Vec<&Item>, Vec<char>) = (Vec::new(), Vec::new());
    pending.extend(model.skip.iter().filter_map(|skipped| skipped.items.first()));
    let mut heads = pending.first().map(|_| model.by_head())?;
    while let Some(item) = pending.pop() {
        let inner = match &item.value {
            Expr::Name(name) => heads.remove(&**name).unwrap_or_default(),
            Expr::Group(alternatives) => alternatives.iter().collect(),
            Expr::Repeat { item, .. } => {
                pending.push(item);
                continue;
            }
            _ => Vec::new(),
        };
        pending.extend(inner.iter().filter_map(|alternative| alternative.items.first()));
        spaces.extend(" \t\r\n".chars().filter(|&c| takes(item, c)));
    }
    let mut negated = None;
    for (rule, item) in items(model, &model.layers().outside) {
        let is_class = match &item.value {
            Expr::Set(ranges) => ranges.iter().cloned().flatten().nth(1).is_some(),
            value => matches!(value, Expr::Not(_)),
        };
        // What a negation lists follows it, and is no class of its own.
        if !is_class || negated.is_some_and(|end| item.span.end == end) {
            continue;
        }
        negated = Some(item.span.end);
        if let Some(space) = spaces.iter().find(|&&c| takes(item, c)) {
            let written = sources.written(item.span);
            let message =
                format!("`{written}` is a token that takes {space:?}, which is then not skipped");
            let help = format!(
                "pass `--token {rule}`, or that of a rule that uses it, or pass `--contextual`"
            );
            return Some(Diagnostic::warning(Lint::Lexing, item.span, message).help(help));
        }
    }
    None
}

/// Says so if the start symbol derives no word, with the likeliest cause.
fn empty_language(parsed: &Parsed, sources: &Sources) -> Option<Diagnostic> {
    let model = &parsed.model;
    let (start, heads) = (model.starts()[0], model.by_head());
    let own = heads.get(start.value.as_str()).filter(|_| !derives(model, &start.value))?;
    let is_missing = |item: &&Item| match &item.value {
        Expr::Name(name) => !heads.contains_key(name.as_str()),
        value => matches!(value, Expr::Prose(_)),
    };
    let missing = items(model, &model.reached()).into_iter().map(|(_, item)| item).find(is_missing);
    if missing.is_some() && model.strictness == Strictness::Specification {
        return None;
    }

    let doubt = parsed.diagnostics.iter().find(|found| found.lint == Some(Lint::Notation));
    let cause = if let Some(missing) = missing {
        let written = sources.written(missing.span);
        let stands_alone = heads.values().flatten().any(|all| all.span == missing.span);
        if matches!(missing.value, Expr::Name(_)) && stands_alone {
            format!("`{written}` has no rule; if it is the empty word, pass `--epsilon {written}`")
        } else {
            format!("`{written}` matches nothing until a rule spells it out")
        }
    } else if let Some(doubt) = doubt {
        format!("the likely cause is that {}", doubt.message)
    } else if heads.values().all(|all| all.len() == 1) && own[0].items.len() > 1 {
        "no rule has a second alternative; if commas or spaces part them, write `|`".to_owned()
    } else {
        "some rule needs an alternative that does not recur".to_owned()
    };
    let head = model.rules.iter().find(|rule| rule.name.value == start.value)?;
    let message = format!("the language is empty: `{}` matches no input", start.value);
    Some(Diagnostic::warning(Lint::Unproductive, head.name.span, message).help(cause))
}
