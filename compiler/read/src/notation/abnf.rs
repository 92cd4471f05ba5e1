//! ABNF (RFC 5234 and RFC 7405), as it comes out of an RFC: indented, and broken across pages.
//!
//! Names ignore case, so the model spells each as its first definition does.

use std::collections::{HashMap, HashSet};

use crate::build::builder::{Builder, Prefix};
use crate::build::edit::{alternative, each_item, relocate};
use crate::build::parsed::Parsed;
use crate::options::Options;
use crate::scan::literal::single;
use crate::scan::scanner::{Scanner, is_name, range};
use cky_grammar::diagnostic::{Diagnostic, Lint, Span};
use cky_grammar::model::{Expr, Rule, Spanned, Strictness, Unit};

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

pub(crate) fn is_core(name: &str) -> bool {
    CORE.iter().any(|(core, _)| *core == name)
}

pub(crate) fn read(text: &str, options: &Options) -> Parsed {
    // A word is one symbol, so it cannot be spelt out letter by letter in both cases.
    let fold = options.unit != Some(Unit::Words);
    let mut builder = Builder::default();
    let (mut defined, mut repeated) = (HashSet::new(), Vec::new());
    let mut rule_indent = 0;
    let mut in_prose = false;
    let heads = Scanner::new(text).lines().filter(|line| starts_rule(*line));
    let heads: HashSet<String> =
        heads.map(|line| line.trimmed().take_while(is_name).to_ascii_lowercase()).collect();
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
        // A paragraph of an RFC comes after a blank line, and is often indented further than its rules.
        let above = text[..raw.at()].strip_suffix('\n').unwrap_or_default();
        let follows_gap = above.rsplit('\n').next().is_some_and(|line| line.trim().is_empty());
        let may_be_prose = if starts_rule(raw) { in_prose && !follows_gap } else { follows_gap };
        let is_prose = may_be_prose && !builder.in_group() && is_sentence(line, &heads);
        if let Some(name) = name.filter(|_| !is_prose)
            && let Some(arrow) = ahead.eat_any(&["=/", "=", "::=", ":=", "->"])
        {
            builder.begin(name, ahead.at());
            (line, rule_indent, in_prose) = (ahead, raw.indent(), false);
            if !arrow.starts_with('=') {
                let error =
                    Diagnostic::error(line.since(operator), format!("ABNF has no `{arrow}`"));
                builder.fail(error.help("write `=`, or name the file's notation with `--format`"));
            } else if arrow == "=" && !defined.insert(name.value.to_ascii_lowercase()) {
                repeated.push(name);
            }
        } else if !(builder.in_group()
            || builder.awaits_item()
            || builder.in_rule()
                && !is_prose
                && (raw.indent() > rule_indent
                    || line.rest().starts_with(['/', '|', '%', '*', '"'])))
        {
            end_rule(&mut builder, raw);
            // One warning serves a paragraph, but for the lines in it that might be rules.
            if !std::mem::replace(&mut in_prose, true) || line.rest().contains('=') {
                let help = "indent it to continue the rule above, or start it with `;`";
                builder.pass_over(line.span(), help);
            } else {
                builder.evidence.lost_lines += 1;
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
    let mut parsed = builder.finish(Strictness::Specification);
    let Parsed { model, diagnostics, evidence, extended, .. } = &mut parsed;
    let replaced = replace_prose(&mut model.rules);
    repeated.retain(|name| !replaced.contains(&name.value.to_ascii_lowercase()));
    diagnostics.extend(repeated.iter().map(|Spanned { value, span }| {
        let message = format!("`{value}` is defined again; both definitions count");
        Diagnostic::warning(Lint::Notation, *span, message)
            .help("names ignore case; `=/` adds alternatives")
    }));
    let written = model.rules.len();
    resolve_names(&mut model.rules, &defined);
    let heads = model.rules[..written].iter().map(|rule| &rule.name.value);
    extended.extend(
        heads
            .filter(|name| !defined.contains(&name.to_ascii_lowercase()) && !is_core(name))
            .cloned(),
    );
    evidence.marks_terminals |= model.rules.len() > written;
    model.caseless_names = true;
    parsed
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

/// Whether most of a line is words that are none of the `heads`, and a mark that ABNF lacks or a
/// third such word shows that they are not just undefined names.
fn is_sentence(mut line: Scanner<'_>, heads: &HashSet<String>) -> bool {
    let (mut words, mut elements, mut has_mark) = (0, 0, false);
    while let Some(c) = line.peek().filter(|&c| c != ';' || words > 1) {
        let word = line.take_while(is_name).to_ascii_lowercase();
        if heads.contains(&word) || is_core(&word.to_ascii_uppercase()) {
            elements += 1;
        } else if !word.is_empty() {
            words += usize::from(c.is_alphabetic());
        } else if matches!(c, '"' | '%') && terminal(&mut line, false).is_ok() {
            elements += 1;
        } else if line.bump() == Some('<') {
            line.take_while(|c| c != '>');
        } else {
            has_mark |= matches!(c, '.' | ',' | ':' | '\'');
            elements += usize::from(c == '/');
        }
    }
    words >= elements.max(1) && has_mark || words > elements.max(2)
}

/// Whether a line is more than space, a comment, or the header or footer of a page.
fn has_content(line: &str) -> bool {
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
            '/' if builder.awaits_item() => {
                let error = Diagnostic::error(
                    Span::new(start, start + 1),
                    "there is nothing before this `/`",
                );
                return Err(error.help("write `\"\"` for the empty string"));
            }
            '/' | '(' | '[' | ')' | ']' => builder.operator(c, line.split(1).span()),
            '*' | '#' | '0'..='9' => {
                let min = line.number(10);
                let mark = line.eat_any(&["*", "#"]);
                let max = if mark.is_some() { line.number(10) } else { min };
                let repeat = if mark == Some("#") { Prefix::List } else { Prefix::Repeat };
                builder.prefix(repeat((min.unwrap_or(0), max)), line.since(start));
            }
            '"' | '%' => {
                builder.evidence.marks_terminals |=
                    c == '%' && line.rest()[1..].starts_with(['x', 'd']);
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
                    '{' => "ABNF repeats with a prefix, as in `*x` and `2*3x`",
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
            return Ok(Expr::Caseless(text.to_owned()));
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
    let span = line.since(start);
    // Text makes one token. Beyond ASCII it would be UTF-8 where the input is bytes.
    let ascii = |set: &Expr| u8::try_from(single(set)?).ok().filter(u8::is_ascii).map(char::from);
    Ok(match sets.iter().map(ascii).collect::<Option<String>>() {
        _ if sets.len() == 1 => sets.remove(0),
        Some(text) if fold => Expr::Text(text),
        _ => {
            let items = sets.into_iter().map(|value| Spanned { value, span }).collect();
            Expr::Group(vec![alternative(items, span)])
        }
    })
}

/// The prose of a rule that is nothing else, such as `DIGIT = <Defined in RFC 5234>`.
pub(crate) fn only_prose(rule: &Rule) -> Option<&str> {
    let [only] = &rule.alternatives[..] else { return None };
    match &only.items[..] {
        [Spanned { value: Expr::Prose(prose), .. }] => Some(prose),
        _ => None,
    }
}

/// Drops each rule of prose whose name has a real rule too, and returns those names in lower case.
fn replace_prose(rules: &mut Vec<Rule>) -> HashSet<String> {
    let key = |rule: &Rule| rule.name.value.to_ascii_lowercase();
    let real: HashSet<String> =
        rules.iter().filter(|rule| only_prose(rule).is_none()).map(key).collect();
    let (first, mut replaced) = (rules.first().map(key), HashSet::new());
    rules.retain(|rule| {
        let goes =
            only_prose(rule).is_some() && (is_core(&rule.name.value) || real.contains(&key(rule)));
        replaced.extend(goes.then(|| key(rule)));
        !goes
    });
    // The first rule is the start symbol.
    if let Some(index) = rules.iter().position(|rule| Some(key(rule)) == first) {
        rules[..=index].rotate_right(1);
    }
    replaced
}

/// How `rules` spell a name that an option gives. If it is a core rule that they lack, they get it.
pub(crate) fn supply(rules: &mut Vec<Rule>, name: &str) -> Option<String> {
    if let Some(rule) = rules.iter().find(|rule| rule.name.value.eq_ignore_ascii_case(name)) {
        return Some(rule.name.value.clone());
    }
    let &(core, definition) = CORE.iter().find(|(core, _)| core.eq_ignore_ascii_case(name))?;
    rules.push(core_rule(core, definition, Span::default()));
    resolve_names(rules, &rules.iter().map(|rule| rule.name.value.to_ascii_lowercase()).collect());
    Some(core.to_owned())
}

/// Gives each name one spelling, and adds the core rules that are used but not `defined` with `=`.
fn resolve_names(rules: &mut Vec<Rule>, defined: &HashSet<String>) {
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
    let mut next = 0;
    while let Some(Rule { name: head, alternatives, .. }) = rules.get_mut(next) {
        let mut added = Vec::new();
        each_item(alternatives, &mut |item| {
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
    let mut rule = builder.finish(Strictness::Specification).model.rules.remove(0);
    relocate(&mut rule, &|_| span);
    rule
}
