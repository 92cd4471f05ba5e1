//! JFLAP's `.jff`: XML with a `<left>` and a `<right>` for each production.
//!
//! As in JFLAP, a capital letter is a variable and any other character is a terminal.

use roxmltree::{Document, Node};

use crate::build::builder::Builder;
use crate::build::parsed::Parsed;
use crate::options::Options;
use crate::scan::literal::is_empty_word;
use crate::scan::scanner::Scanner;
use cky_grammar::diagnostic::{Diagnostic, Span};
use cky_grammar::limits::NESTING;
use cky_grammar::model::{Expr, Spanned, Strictness};

pub(crate) fn read(text: &str, options: &Options) -> Parsed {
    let mut builder = Builder::default();
    if let Err(error) = productions(text, options, &mut builder) {
        builder.fail(error);
    }
    builder.finish(Strictness::File)
}

fn productions(text: &str, options: &Options, builder: &mut Builder) -> Result<(), Diagnostic> {
    check_depth(text)?;
    let document = Document::parse(text).map_err(|error| {
        let position = error.pos();
        let lines = text.split_inclusive('\n').take(position.row as usize - 1);
        let line: usize = lines.map(str::len).sum();
        let column = text[line..].char_indices().nth(position.col as usize - 1);
        let at = column.map_or(text.len(), |(column, _)| line + column);
        Diagnostic::error(Span::new(at, at), format!("this is not well-formed XML: {error}"))
    })?;
    let root = document.root_element();
    if let Some(kind) = child(root, "type").filter(|kind| kind.value.trim() != "grammar") {
        let message = format!("this JFLAP file holds a `{}`, not a grammar", kind.value.trim());
        return Err(Diagnostic::error(kind.span, message).help("convert it to a grammar in JFLAP"));
    }
    for production in root.descendants().filter(|node| node.has_tag_name("production")) {
        let missing = Spanned { value: "", span: span(production) };
        let left = child(production, "left").unwrap_or(missing);
        let right = child(production, "right").unwrap_or(missing);
        let head = left.value.trim();
        builder.begin(Spanned { value: head, span: left.span }, left.span.end);
        if !head.parse().is_ok_and(char::is_uppercase) {
            let message = format!("`{head}` is not one variable, so this rule is not context-free");
            builder.fail(Diagnostic::error(left.span, message).help("write one capital letter"));
        }
        if !is_empty_word(right.value.trim(), options) {
            if right.value.contains(['|', ' ']) {
                let message = "`|` and spaces were read as terminals, as JFLAP reads them";
                builder.warn(right.span, message, "give each alternative a production of its own");
            }
            for c in right.value.chars() {
                let symbol = if c.is_uppercase() { Expr::Name } else { Expr::Text };
                builder.item(symbol(c.to_string()), right.span);
            }
        }
        builder.end();
    }
    Ok(())
}

/// The XML parser recurses on elements, so their depth is bounded before it runs.
fn check_depth(text: &str) -> Result<(), Diagnostic> {
    let mut depth = 0_usize;
    let mut at = 0;
    let mut scanner = Scanner::new(text);
    while depth <= NESTING {
        scanner.take_while(|c| c != '<');
        at = scanner.at();
        let opaque = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
        if opaque.iter().any(|(open, close)| scanner.skip_comment(open, close) != Ok(false)) {
            continue;
        }
        if scanner.bump().is_none() {
            return Ok(());
        }
        let tag = scanner.take_while(|c| c != '<' && c != '>');
        let in_quotes = tag.contains(['"', '\'']);
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if in_quotes || !tag.ends_with('/') {
            depth += 1;
        }
    }
    let message = format!("elements are nested deeper than the limit of {NESTING} levels");
    Err(Diagnostic::error(Span::new(at, at + 1), message))
}

/// The text of the first child element called `name`.
fn child<'a>(parent: Node<'a, '_>, name: &str) -> Option<Spanned<&'a str>> {
    let element = parent.children().find(|node| node.has_tag_name(name))?;
    let text = element.children().find(Node::is_text);
    let value = text.and_then(|text| text.text()).unwrap_or_default();
    Some(Spanned { value, span: span(text.unwrap_or(element)) })
}

fn span(node: Node<'_, '_>) -> Span {
    Span::new(node.range().start, node.range().end)
}
