//! A table as the fields `symbols` and `cells`.

use cky::workbench::{Entry, Table};

use crate::json::{self, Object};

/// Every cell, the empty ones too, row by row from the bottom.
pub fn json(table: &Table) -> Object {
    let symbols: Vec<_> = table.symbols.iter().map(|word| json::input(word.as_bytes())).collect();
    let cells = table.rows.iter().zip(1..).flat_map(|(row, length)| {
        row.iter().enumerate().map(move |(start, entries)| {
            let span = Object::new().field("start", start).field("end", start + length);
            span.list("entries", entries.iter().map(entry))
        })
    });
    Object::new().raw("symbols", &format!("[{}]", symbols.join(","))).list("cells", cells)
}

fn entry(entry: &Entry) -> Object {
    let record =
        Object::new().field("rule", &entry.name).field("in_best_parse", entry.in_best_parse);
    match entry.best.zip(entry.inside) {
        Some((best, inside)) => {
            record.logprob("best_logprob", best).logprob("inside_logprob", inside)
        }
        None => record,
    }
}
