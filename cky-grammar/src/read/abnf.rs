//! ABNF (RFC 5234 and RFC 7405), as it comes out of an RFC: indented, and broken across pages.
//!
//! Names ignore case, so the model spells each as its first definition does.

use std::collections::{HashMap, HashSet};

use super::Options;
use super::builder::{Builder, each_leaf};
use super::scanner::{Scanner, range};
use crate::diagnostic::{Diagnostic, Span};
use crate::model::{Alternative, Expr, Model, Rule, Spanned, Strictness, Unit};

/// The core rules of RFC 5234, appendix B.1.
const CORE: [(&str, &str); 16] = [
    ("ALPHA", "%x41-5A / %x61-7A"),
    ("BIT", "%x30 / %x31"),
    ("CHAR", "%x01-7F"),
    ("CR", "%x0D"),
    ("CRLF", "CR LF"),
    ("CTL", "%x00-1F / %x7F"),
    ("DIGIT", "%x30-39"),
    ("DQUOTE", "%x22"),
    ("HEXDIG", r#"DIGIT / "A" / "B" / "C" / "D" / "E" / "F""#),
    ("HTAB", "%x09"),
    ("LF", "%x0A"),
    ("LWSP", "*(WSP / CRLF WSP)"),
    ("OCTET", "%x00-FF"),
    ("SP", "%x20"),
    ("VCHAR", "%x21-7E"),
    ("WSP", "SP / HTAB"),
];

pub(super) fn is_core(name: &str) -> bool {
    CORE.iter().any(|(core, _)| *core == name)
}

pub(super) fn read(text: &str, options: &Options) -> (Model, Vec<Diagnostic>) {
    // A word is one symbol, so it cannot be spelt out letter by letter in both cases.
    let fold = options.unit != Some(Unit::Words);
    let mut builder = Builder::default();
    let mut defined = HashSet::new();
    let mut rule_indent = 0;
    let mut in_prose = false;
    let mut lines = Scanner::new(text).lines().filter(|line| has_content(line.rest())).peekable();
    while let Some(raw) = lines.next() {
        let mut line = raw.trimmed();
        let mut ahead = line;
        let name = ahead.name(is_name).filter(|name| name.value.starts_with(char::is_alphabetic));
        ahead.skip_space();
        if name.is_some()
            && matches!(ahead.peek(), None | Some(';'))
            && let Some(next) = lines.next_if(|next| next.trimmed().peek() == Some('='))
        {
            ahead = next.trimmed();
        }
        let operator = ahead.at();
        if let Some(name) = name
            && let Some(arrow) = ahead.eat_any(&["=/", "=", "::=", ":=", "->"])
        {
            builder.begin(name, ahead.at());
            (line, rule_indent, in_prose) = (ahead, raw.indent(), false);
            if !arrow.starts_with('=') {
                let error =
                    Diagnostic::error(line.since(operator), format!("ABNF has no `{arrow}`"));
                builder.fail(error.help("write `=`, or name the file's notation with `--format`"));
            } else if arrow == "=" && !defined.insert(name.value.to_ascii_lowercase()) {
                let message = format!("`{}` is defined again; both definitions count", name.value);
                builder.warn(name.span, message, "names ignore case; `=/` adds alternatives");
            }
        } else if !(builder.in_rule()
            && (raw.indent() > rule_indent
                || builder.in_group()
                || builder.awaits_item()
                || line.rest().starts_with(['/', '|', '%', '*'])))
        {
            end_rule(&mut builder, raw);
            // One warning serves a paragraph, but for the lines in it that might be rules.
            if !std::mem::replace(&mut in_prose, true) || line.rest().contains('=') {
                let help = "indent it to continue the rule above, or start it with `;`";
                builder.warn(line.span(), "this text is part of no rule and was passed over", help);
            }
            continue;
        }
        if let Err(error) = elements(&mut line, &mut builder, fold) {
            builder.fail(error);
        }
        if lines.peek().is_none_or(|next| starts_rule(*next)) {
            end_rule(&mut builder, raw);
        }
    }
    let (mut model, diagnostics) = builder.finish(Strictness::Specification);
    model.rules.retain(|rule| !cites_core_rule(rule));
    resolve_names(&mut model.rules, &defined, options.start.as_deref());
    (model, diagnostics)
}

/// Ends a rule. ABNF has no empty alternative, so one that ends in `=` or `/` was cut short.
fn end_rule(builder: &mut Builder, line: Scanner<'_>) {
    if builder.awaits_item() && !builder.in_group() {
        let error = Diagnostic::error(line.trimmed().span(), "this rule stops short");
        builder.fail(error.help("write `\"\"` for the empty string"));
    }
    builder.end();
}

fn starts_rule(line: Scanner<'_>) -> bool {
    let mut line = line.trimmed();
    line.name(is_name).is_some() && line.trimmed().eat("=")
}

fn is_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '-' | '_')
}

/// Whether a line is more than space, a comment, or the header or footer of a page.
pub(super) fn has_content(line: &str) -> bool {
    let line = line.trim();
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    let page = line.strip_suffix(']').and_then(|line| line.rsplit_once("[Page "));
    let footer = page.is_some_and(|(before, page)| is_number(page) && !before.contains([';', '=']));
    let header = (line.starts_with("RFC ") || line.starts_with("Internet-Draft "))
        && line.rsplit(' ').next().is_some_and(|year| year.len() == 4 && is_number(year))
        && !line.contains([';', '=']);
    !(line.is_empty() || line.starts_with(';') || footer || header)
}

/// Reads the elements on one line of a rule.
fn elements(line: &mut Scanner<'_>, builder: &mut Builder, fold: bool) -> Result<(), Diagnostic> {
    loop {
        line.skip_space();
        let start = line.at();
        let Some(c) = line.peek().filter(|&c| c != ';') else { return Ok(()) };
        match c {
            '/' | '(' | '[' | ')' | ']' => {
                line.bump();
                let span = line.since(start);
                match c {
                    '/' if builder.awaits_item() => {
                        let error = Diagnostic::error(span, "there is nothing before this `/`");
                        return Err(error.help("write `\"\"` for the empty string"));
                    }
                    '/' => builder.bar(span),
                    '(' | '[' => builder.open(c, span),
                    _ => builder.close(c, span),
                }
            }
            '*' | '0'..='9' => {
                let min = line.number(10);
                let max = if line.eat("*") { line.number(10) } else { min };
                builder.prefix((min.unwrap_or(0), max), line.since(start));
            }
            '"' | '%' => {
                let value = terminal(line, fold)?;
                builder.item(value, line.since(start));
            }
            '<' => {
                line.bump();
                let prose = line.until('>', start)?;
                builder.item(Expr::Prose(prose.to_owned()), line.since(start));
            }
            c if c.is_ascii_alphabetic() => {
                let name = line.take_while(is_name);
                builder.item(Expr::Name(name.to_owned()), line.since(start));
            }
            _ => {
                return Err(line.unexpected().help(match c {
                    '|' => "ABNF separates alternatives with `/`",
                    '#' => "HTTP's lists are not ABNF: write `1#x` as `x *( OWS \",\" OWS x )`",
                    '+' | '?' => "ABNF repeats with a prefix, as in `1*x`, and `[x]` is optional",
                    '=' => "start each rule on a line of its own",
                    _ => "ABNF writes text as `\"text\"` or `%x41`, and a comment after `;`",
                }));
            }
        }
    }
}

/// Reads `"text"`, `%i"text"`, `%s"text"`, `%x41`, `%x41-5A` or `%x0D.0A`.
fn terminal(line: &mut Scanner<'_>, fold: bool) -> Result<Expr, Diagnostic> {
    let start = line.at();
    let kind = if line.eat("%") { line.bump().map(|c| c.to_ascii_lowercase()) } else { Some('i') };
    let malformed = |line: &Scanner<'_>| {
        Diagnostic::error(line.since(start), "this value is malformed")
            .help("values look like `%x41`, `%x41-5A`, `%d13.10`, `%b101` or `%s\"text\"`")
    };
    let mut sets = Vec::new();
    let radix = match kind {
        Some('i' | 's') if line.eat("\"") => {
            let text = line.until('"', start)?;
            if kind == Some('s') || !fold || !text.contains(|c: char| c.is_ascii_alphabetic()) {
                return Ok(Expr::Text(text.to_owned()));
            }
            let runs = text
                .as_bytes()
                .chunk_by(|a, b| !(a.is_ascii_alphabetic() || b.is_ascii_alphabetic()));
            let cases = runs.map(|run| match *run {
                [letter] if letter.is_ascii_alphabetic() => {
                    let cases = [letter.to_ascii_uppercase(), letter.to_ascii_lowercase()];
                    Expr::Set(cases.map(|c| u32::from(c)..=u32::from(c)).to_vec())
                }
                _ => Expr::Text(String::from_utf8_lossy(run).into_owned()),
            });
            return Ok(sequence(cases.collect(), line.since(start)));
        }
        Some('x') => 16,
        Some('d') => 10,
        Some('b') => 2,
        _ => return Err(malformed(line)),
    };
    while sets.is_empty() || line.eat(".") {
        let first = line.number(radix).ok_or_else(|| malformed(line))?;
        let last = if sets.is_empty() && line.eat("-") { line.number(radix) } else { Some(first) };
        let last = last.ok_or_else(|| malformed(line))?;
        sets.push(Expr::Set(vec![range(first, last, line.since(start))?]));
    }
    if line.name(is_name).is_some() {
        return Err(malformed(line));
    }
    Ok(sequence(sets, line.since(start)))
}

fn sequence(mut values: Vec<Expr>, span: Span) -> Expr {
    if values.len() == 1 {
        return values.remove(0);
    }
    let items = values.into_iter().map(|value| Spanned { value, span }).collect();
    Expr::Group(vec![Alternative { items, weight: None, span }])
}

/// Whether this is a rule such as `DIGIT = <Defined in RFC 5234>`.
fn cites_core_rule(rule: &Rule) -> bool {
    is_core(&rule.name.value)
        && matches!(&rule.alternatives[..], [only]
            if matches!(&only.items[..], [Spanned { value: Expr::Prose(_), .. }]))
}

/// Gives each name one spelling, and adds the core rules that are used but not `defined` with `=`.
fn resolve_names(rules: &mut Vec<Rule>, defined: &HashSet<String>, start: Option<&str>) {
    let mut spellings: HashMap<String, String> = HashMap::new();
    for Rule { name, .. } in &mut *rules {
        let spelling = spellings.entry(name.value.to_ascii_lowercase());
        name.value.clone_from(spelling.or_insert_with(|| name.value.clone()));
    }
    let mut unused = CORE.to_vec();
    unused.retain(|(name, _)| {
        let key = name.to_ascii_lowercase();
        let replaced = defined.contains(&key) && spellings.contains_key(&key);
        spellings.entry(key).or_insert_with(|| (*name).to_owned());
        !replaced
    });
    let mut core_rule = |name: &str, span: Span| {
        let index = unused.iter().position(|(core, _)| core.eq_ignore_ascii_case(name))?;
        Some(core_rule(name, unused.swap_remove(index).1, span))
    };
    let spelt = |name: &str| spellings.get(&name.to_ascii_lowercase());
    rules.extend(start.and_then(spelt).and_then(|start| core_rule(start, Span::default())));
    let mut next = 0;
    while let Some(Rule { name: head, alternatives, .. }) = rules.get_mut(next) {
        let mut added = Vec::new();
        each_leaf(alternatives, &mut |item| {
            let name = match &item.value {
                Expr::Name(name) => spelt(name),
                // Section 2.1 allows angle brackets around a name.
                Expr::Prose(name) => spelt(name).filter(|name| **name != head.value),
                _ => None,
            };
            if let Some(name) = name {
                added.extend(core_rule(name, item.span));
                item.value = Expr::Name(name.clone());
            }
        });
        rules.append(&mut added);
        next += 1;
    }
}

/// A core rule. It has no text in the file, so `span`, where it is first used, stands for it.
fn core_rule(name: &str, definition: &str, span: Span) -> Rule {
    let mut builder = Builder::default();
    builder.begin(Spanned { value: name, span }, span.end);
    elements(&mut Scanner::new(definition), &mut builder, true).expect("the core rules are ABNF");
    let mut rule = builder.finish(Strictness::Specification).0.rules.remove(0);
    relocate(&mut rule.alternatives, span);
    rule
}

fn relocate(alternatives: &mut [Alternative], span: Span) {
    for alternative in alternatives {
        alternative.span = span;
        for mut item in &mut alternative.items {
            item.span = span;
            if let Spanned { value: Expr::Repeat { item: inner, .. }, .. } = item {
                item = inner;
                item.span = span;
            }
            if let Expr::Group(inner) = &mut item.value {
                relocate(inner, span);
            }
        }
    }
}
