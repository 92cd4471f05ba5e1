//! Mistakes in the call of `include_grammar!`. Those in the file are in `consumer.rs`.

use cky::include_grammar;

fn main() {
    let _ = include_grammar!(uri.abnf);
    let _ = include_grammar!("uri.abnf" start = "URI");
    let _ = include_grammar!("uri.abnf", strat = "URI");
    let _ = include_grammar!("uri.abnf", format = "yaml");
    let _ = include_grammar!("missing.abnf");
}
