//! A tree as nested JSON: `{"rule", "start", "end", "children"}`, and `{"text", "start", "end"}`
//! for a leaf, which has `"missing": true` too if a repair has put it in.

use std::fmt::Write;

use cky::{Event, Tree};
use cky_draw::visible::visible;

use crate::json::text;

pub(super) fn json(tree: &Tree<'_, [u8]>) -> String {
    let mut json = String::new();
    for event in tree.walk() {
        let (field, value, span, rest) = match event {
            Event::Enter(node) => ("rule", text(node.name()), node.span(), r#","children":["#),
            Event::Leaf(leaf) => {
                let symbol = str::from_utf8(leaf.text());
                let rest = if leaf.is_missing() { r#","missing":true}"# } else { "}" };
                (
                    "text",
                    symbol.map_or_else(|_| text(visible(leaf.text())), text),
                    leaf.span(),
                    rest,
                )
            }
            Event::Leave(_) => {
                json += "]}";
                continue;
            }
        };
        let (comma, start, end) =
            (if json.ends_with('}') { "," } else { "" }, span.start, span.end);
        _ = write!(json, r#"{comma}{{"{field}":{value},"start":{start},"end":{end}{rest}"#);
    }
    json
}
