//! JFLAP's `.jff`: XML with a `<left>` and a `<right>` for each production.
//!
//! As in JFLAP, a capital letter is a variable and any other character is a terminal. Its XML is
//! read here, since a crate for that would be a twelfth of every first build of the macros.

use crate::build::builder::Builder;
use crate::build::parsed::Parsed;
use crate::options::Options;
use crate::scan::literal::is_empty_word;
use crate::scan::scanner::Scanner;
use cky_grammar::diagnostic::{Diagnostic, Span};
use cky_grammar::limits::NESTING;
use cky_grammar::model::{Expr, Spanned, Strictness};

/// The text of an element.
type Text = Spanned<String>;

pub(crate) fn read(text: &str, options: &Options) -> Parsed {
    let mut builder = Builder::default();
    if let Err(error) = elements(Scanner::new(text), options, &mut builder) {
        builder.fail(error);
    }
    builder.finish(Strictness::File)
}

fn malformed(span: Span, cause: &str) -> Diagnostic {
    Diagnostic::error(span, format!("this is not well-formed XML: {cause}"))
}

fn elements(
    mut xml: Scanner<'_>,
    options: &Options,
    builder: &mut Builder,
) -> Result<(), Diagnostic> {
    let (mut open, mut left, mut right) = (Vec::new(), None, None);
    loop {
        let text = text(&mut xml)?;
        let start = xml.at();
        let Some(mark) = xml.eat_any(&["</", "<"]) else { break };
        let name = xml.take_while(|c| !c.is_whitespace() && !"/<>".contains(c));
        let mut quote = None;
        let attributes = xml.take_while(|c| {
            match quote {
                None if matches!(c, '"' | '\'') => quote = Some(c),
                _ => quote = quote.filter(|&open| open != c),
            }
            c != '<' && (c != '>' || quote.is_some())
        });
        if !xml.eat(">") {
            return Err(malformed(xml.since(start), "this tag has no `>`"));
        }
        let span = xml.since(start);
        let mut text =
            Spanned { span: if text.value.is_empty() { span } else { text.span }, ..text };
        if mark == "<" {
            open.push(Spanned { value: name, span });
            text = Spanned { value: String::new(), span };
        }
        if open.len() > NESTING {
            let message = format!("elements are nested deeper than the limit of {NESTING} levels");
            return Err(Diagnostic::error(span, message));
        } else if mark == "<" && !attributes.ends_with('/') {
            continue;
        } else if open.pop().is_none_or(|open| open.value != name) {
            return Err(malformed(span, &format!("this is not where `<{name}>` ends")));
        }
        match name {
            "type" if open.len() == 1 && text.value.trim() != "grammar" => {
                let message =
                    format!("this JFLAP file holds a `{}`, not a grammar", text.value.trim());
                return Err(
                    Diagnostic::error(text.span, message).help("convert it to a grammar in JFLAP")
                );
            }
            "left" => left = Some(text),
            "right" => right = Some(text),
            "production" => {
                let missing = || Spanned { value: String::new(), span };
                let sides = [left.take(), right.take()].map(|side| side.unwrap_or_else(missing));
                production(&sides, options, builder);
            }
            _ => {}
        }
    }
    open.pop().map_or(Ok(()), |open| Err(malformed(open.span, "this element is never closed")))
}

/// Takes all that comes before the next tag.
fn text(xml: &mut Scanner<'_>) -> Result<Text, Diagnostic> {
    let (start, mut value) = (xml.at(), String::new());
    loop {
        value += xml.take_while(|c| c != '<' && c != '&');
        let (at, rest) = (xml.at(), xml.rest());
        if xml.eat("&") {
            let named = xml.eat_any(&["lt", "gt", "amp", "quot", "apos", "#x", "#"]);
            let c = match named {
                Some("#x") => xml.number(16).and_then(char::from_u32),
                Some("#") => xml.number(10).and_then(char::from_u32),
                Some("lt") => Some('<'),
                Some("gt") => Some('>'),
                Some("amp") => Some('&'),
                Some("quot") => Some('"'),
                _ => named.and(Some('\'')),
            };
            let c = c.filter(|_| xml.eat(";"));
            value.push(c.ok_or_else(|| malformed(xml.since(at), "write `&amp;` for `&`"))?);
        } else if xml.skip_comment("<![CDATA[", "]]>")? {
            value += &rest["<![CDATA[".len()..xml.at() - at - "]]>".len()];
        } else if !(xml.skip_comment("<!--", "-->")? || xml.skip_comment("<?", "?>")?) {
            return Ok(Spanned { value, span: xml.since(start) });
        }
    }
}

fn production([left, right]: &[Text; 2], options: &Options, builder: &mut Builder) {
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
