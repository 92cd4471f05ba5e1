//! GBNF, as llama.cpp's `grammars/README.md` describes it, but for its tokenizer tokens.
//!
//! A rule runs until the next `name ::=`, which takes in every layout that llama.cpp allows.

use std::collections::HashSet;

use crate::build::builder::Builder;
use crate::build::parsed::Parsed;
use crate::scan::scanner::{Scanner, is_name, unclosed};
use cky_grammar::diagnostic::{Diagnostic, Lint, Span};
use cky_grammar::model::{Expr, Spanned, Strictness};

pub(crate) fn read(text: &str) -> Parsed {
    let mut builder = Builder::default();
    let mut scanner = Scanner::new(text);
    loop {
        scanner.skip_space();
        if scanner.is_empty() {
            break;
        }
        if let Err(error) = piece(&mut scanner, &mut builder) {
            builder.fail(error);
            scanner.skip_line();
        }
    }
    let mut parsed = builder.finish(Strictness::Specification);
    let Parsed { model, diagnostics, .. } = &mut parsed;

    let mut seen = HashSet::new();
    model.rules.reverse();
    model.rules.retain(|rule| {
        let is_last = seen.insert(rule.name.value.clone());
        if !is_last {
            let message = format!("a later definition of `{}` replaces this one", rule.name.value);
            let warning = Diagnostic::warning(Lint::Notation, rule.name.span, message);
            diagnostics.push(warning.help("join the two with `|` to keep both"));
        }
        is_last
    });
    model.rules.reverse();
    model.start = model.rules.iter().map(|rule| &rule.name).find(|n| n.value == "root").cloned();
    parsed
}

/// Whether the end or a head comes next.
fn ends_rule(mut scanner: Scanner<'_>) -> bool {
    scanner.skip_space();
    scanner.is_empty() || scanner.name(is_name).is_some() && scanner.line().trimmed().eat("::=")
}

/// Reads one comment, head, item or operator.
fn piece(scanner: &mut Scanner<'_>, builder: &mut Builder) -> Result<(), Diagnostic> {
    let start = scanner.at();
    if scanner.peek() == Some('#') {
        let comment = scanner.line();
        scanner.skip_line();
        if builder.blank().is_some() && ends_rule(*scanner) {
            builder.line_comment(comment.rest(), comment.span());
        }
        return Ok(());
    }
    let name = scanner.name(is_name);
    let mut ahead = *scanner;
    ahead.skip_space();
    if let Some(name) = name
        && let Some(arrow) = ahead.eat_any(&["::=", ":=", "=", ":"])
    {
        *scanner = ahead;
        builder.begin(name, scanner.at());
        if arrow != "::=" {
            let span = scanner.since(scanner.at() - arrow.len());
            return Err(Diagnostic::error(span, format!("expected `::=`, found `{arrow}`")));
        }
    } else if !builder.in_rule() {
        scanner.skip_line();
        return Err(Diagnostic::error(scanner.since(start), "expected a rule")
            .help("write `name ::= …`, or start a comment with `#`"));
    } else if let Some(Spanned { value, span }) = name {
        builder.item(Expr::Name(value.to_owned()), span);
    } else if let Some(bounds) = scanner.bounds() {
        builder.postfix(bounds, scanner.since(start));
    } else {
        let mut before = *scanner;
        let c = scanner.bump();
        let span = scanner.since(start);
        match c {
            Some(c @ ('|' | '(' | ')' | '?' | '*' | '+')) => builder.operator(c, span),
            Some('.') => builder.item(Expr::Not(Vec::new()), span),
            Some('"') => builder.item(string(scanner)?, scanner.since(start)),
            Some('[') => {
                let class = scanner.class(&code_point)?;
                builder.item(class, scanner.since(start));
            }
            Some('<' | '!') if before.rest().trim_start_matches('!').starts_with('<') => {
                scanner.until('>', start)?;
                let message = "a model's tokens cannot be matched without its tokenizer";
                return Err(Diagnostic::error(scanner.since(start), message)
                    .help("write the token's text in double quotes"));
            }
            Some('{') => return Err(before.unexpected().help("write `{m}`, `{m,}` or `{m,n}`")),
            _ => return Err(before.unexpected().help("GBNF writes text in double quotes")),
        }
    }
    Ok(())
}

/// Reads a string after its opening quote. As in llama.cpp, it may hold line ends.
fn string(scanner: &mut Scanner<'_>) -> Result<Expr, Diagnostic> {
    let start = scanner.at() - 1;
    let mut text = String::new();
    while !scanner.eat("\"") {
        let mut ahead = *scanner;
        let ends_rule = ahead.eat("\n") && {
            ahead.take_while(|c| is_name(c) || matches!(c, ' ' | '\t'));
            ahead.eat("::=")
        };
        if ends_rule || scanner.is_empty() {
            return Err(unclosed(scanner.since(start), '"'));
        }
        let at = scanner.at();
        let c = char::from_u32(code_point(scanner)?);
        text.push(c.ok_or_else(|| no_character(scanner.since(at)))?);
    }
    Ok(Expr::Text(text))
}

/// Reads one character of a string or a class. A class may name surrogates, to leave them out.
fn code_point(scanner: &mut Scanner<'_>) -> Result<u32, Diagnostic> {
    let start = scanner.at();
    if !scanner.eat("\\") {
        return scanner.bump().map(u32::from).ok_or_else(|| scanner.unexpected());
    }
    scanner.escape().ok_or_else(|| {
        scanner.bump();
        no_character(scanner.since(start))
    })
}

fn no_character(span: Span) -> Diagnostic {
    Diagnostic::error(span, "this escape stands for no character")
        .help(r#"the escapes are \n \r \t \\ \" \[ \] \xXX \uXXXX and \UXXXXXXXX"#)
}
