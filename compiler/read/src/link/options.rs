//! How what the user says about a file changes its model.

use std::collections::HashSet;

use crate::build::edit::{each_item, items};
use crate::build::parsed::Parsed;
use crate::format::Format;
use crate::notation::abnf;
use crate::options::{Options, Skip};
use crate::text::source::Sources;
use cky_grammar::diagnostic::{Diagnostic, Lint, Span, nearest};
use cky_grammar::model::{Expr, Model, Spanned, Unit, Unknown};
use cky_grammar::syntax::Expression;

/// Applies all that must be known before names are looked up in other files.
pub(super) fn prepare(
    options: &Options,
    format: Format,
    parsed: &mut Parsed,
    sources: &mut Sources,
) {
    let Parsed { model, diagnostics, .. } = parsed;
    let whole = Span::default();
    let spells_empty = matches!(format, Format::Cky | Format::Abnf | Format::Gbnf);
    if options.epsilon.is_some() && spells_empty && model.strictness != <_>::default() {
        let message =
            format!("`--epsilon` is ignored, since {format} writes the empty word `\"\"`");
        diagnostics.push(Diagnostic::warning(Lint::Notation, whole, message));
    }
    if format != Format::Cky && !(options.skip.is_empty() && options.tokens.is_empty()) {
        // What would have been words are now the lexer's literals.
        model.unit = Unit::Chars;
    }
    model.unit = options.unit.unwrap_or(model.unit);
    model.ignore_case |= options.ignore_case;
    model.contextual = model.contextual.or(options.contextual.then_some(whole));
    model.ordered |= options.ordered;
    model.unknown.extend(options.unknown.iter().map(|word| Unknown {
        word: Spanned { value: word.clone(), span: whole },
        shape: Vec::new(),
    }));
    if let Some(start) = &options.start {
        model.start = Some(Spanned { value: spelling(model, start), span: whole });
        // Whoever picks one rule out of a file does not expect it to use all the others.
        model.allowed.push(Lint::Unreachable);
    }
    for skip in &options.skip {
        let mut alternatives = match skip {
            Skip::Tokens(expression) => expression.read(model, diagnostics),
            Skip::Text(text) => {
                let start = sources.add("skip".to_owned(), None, text.clone()).start;
                Expression::of_text(text, start, diagnostics).read(model, diagnostics)
            }
        };
        each_item(&mut alternatives, &mut |item| {
            if let Expr::Name(name) = &mut item.value {
                *name = spelling(model, name);
            }
        });
        model.skip.extend(alternatives);
    }
}

/// Marks the tokens that were named, and those of a W3C file.
pub(super) fn mark_tokens(options: &Options, parsed: &mut Parsed) {
    let Parsed { model, diagnostics, terminals, .. } = parsed;
    let mut tokens = HashSet::new();
    for Spanned { value, span } in &options.tokens {
        let name = spelling(model, value);
        let heads = || model.rules.iter().map(|rule| rule.name.value.as_str());
        if !heads().any(|head| head == name) {
            let help = match nearest(&name, heads()).and_then(|index| heads().nth(index)) {
                Some(head) => format!("did you mean `{head}`?"),
                None => "name one of the rules".to_owned(),
            };
            let message = format!("no rule defines the token `{name}`");
            diagnostics.push(Diagnostic::error(*span, message).help(help));
        }
        tokens.insert(name);
    }
    match *terminals {
        Some(heading) if model.skip.is_empty() => {
            let message = "the rules below `@terminals` are tokens, but nothing is skipped \
                    between them, not even white space";
            let help = r#"pass what may stand between tokens, as in `--skip "' ' | '\t' | '\r' | '\n'"`, or `skip(…)` in Rust"#;
            diagnostics.push(Diagnostic::warning(Lint::Notation, heading, message).help(help));
        }
        Some(heading) => tokens.extend(terminals_in_use(model, heading)),
        None => {}
    }
    for rule in model.rules.iter_mut().filter(|rule| tokens.contains(&rule.name.value)) {
        rule.marks.token.get_or_insert(Spanned { value: None, span: rule.name.span });
    }
}

/// The rules below `heading` that a rule above it uses, if the start symbol reaches that.
fn terminals_in_use(model: &Model, heading: Span) -> HashSet<String> {
    let below = &model.rules[model.rules.partition_point(|rule| rule.name.span < heading)..];
    let below: HashSet<&String> = below.iter().map(|rule| &rule.name.value).collect();
    let used =
        items(model, &model.reached()).into_iter().filter_map(|(_, item)| match &item.value {
            Expr::Name(name) if item.span < heading && below.contains(name) => Some(name.clone()),
            _ => None,
        });
    used.collect()
}

/// How the model spells a name that an option gives, perhaps in angle brackets or another case.
fn spelling(model: &mut Model, name: &str) -> String {
    let bare = name.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(name);
    let has = |name: &&str| model.rules.iter().any(|rule| rule.name.value == *name);
    match [name, bare].into_iter().find(has) {
        Some(head) => head.to_owned(),
        None if model.caseless_names => {
            abnf::supply(&mut model.rules, bare).unwrap_or_else(|| name.to_owned())
        }
        None => name.to_owned(),
    }
}
