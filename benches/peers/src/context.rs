//! What tokens in context cost: on a grammar that does not need them, and on hostile inputs.

use std::hint::black_box;

use cky::{Grammar, grammar, include_grammar};
use cky_workloads::hostile::{HOSTILE, Hostile};

use crate::Outcome;
use crate::clock::{both, header, number, row};

macro_rules! json {
    ($($mark:tt)*) => {
        grammar! {
            $($mark)*
            #![skip(' ' | '\t' | '\n' | '\r')]
            Value -> '{' Member* % ',' '}' | '[' Value* % ',' ']' | String | Number | "true" | "false" | "null";
            Member -> String ':' Value;
            #[token] String -> '"' (!('"' | '\\') | '\\' _)* '"';
            #[token] Number -> '-'? Digits ('.' Digits)? (('e' | 'E') ('+' | '-')? Digits)?;
            Digits -> ('0'..='9')+;
        }
    };
}

/// Each as it is, and marked `contextual`.
static JSON: [Grammar; 2] = [json!(), json!(#![contextual])];
static PYTHON: [Grammar; 2] = [
    include_grammar!("../../examples/python.cky"),
    include_grammar!("../../examples/python.cky", contextual),
];

pub fn run() -> Outcome {
    header(&["Work", "Plain", "`contextual`", "Ratio"]);
    let python = include_str!("../../../tests/python/verdicts.py");
    for (name, [plain, marked], inputs) in [
        ("JSON, short", &JSON, cky_workloads::messages(2000)),
        ("JSON, 1 MB", &JSON, vec![cky_workloads::JSON.sized(1_000_000).input()]),
        ("Python, 1 MB", &PYTHON, vec![python.repeat(1_000_000 / python.len())]),
    ] {
        let len: usize = inputs.iter().map(String::len).sum();
        for task in ["validate", "parse"] {
            let work = |grammar: &'static Grammar| {
                let (mut parser, inputs) = (grammar.parser(), &inputs);
                move || match task {
                    "parse" => inputs.iter().all(|it| parser.parse(black_box(it)).is_ok()),
                    _ => inputs.iter().all(|it| parser.validate(black_box(it)).is_ok()),
                }
            };
            let times = both(work(plain), work(marked));
            let [plain, marked] = [times.0, times.1].map(|it| number(it * 1e9 / len as f64));
            row(&[format!("{task} {name}"), plain, marked, number(times.1 / times.0)]);
        }
    }

    println!();
    header(&["Input", "100 KB", "1 MB", "Ratio"]);
    for Hostile { name, grammar, input, is_word } in HOSTILE {
        let (short, long) = (input(100_000), input(1_000_000));
        let times =
            both(|| grammar.accepts(&short) == is_word, || grammar.accepts(&long) == is_word);
        let (short, long) = (times.0 * 1e9 / short.len() as f64, times.1 * 1e9 / long.len() as f64);
        row(&[name, &number(short), &number(long), &number(long / short)]);
    }
    Ok(())
}
