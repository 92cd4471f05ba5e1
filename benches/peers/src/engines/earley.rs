//! The Earley parsers, which take each workload's rules as they stand.

use std::collections::HashMap;
use std::fmt::Write;

use cky_read::{Format, Options, read};
use cky_tables::normal::{Atom, Plain, Terminal};
use cky_workloads::Workload;
use gearley::forest::NullForest;
use gearley::grammar::{Grammar, InternalGrammar};
use gearley::recognizer::Recognizer;
use kbnf::{Config, EngineLike, Token, Vocabulary};

use super::Engine;

fn rules(workload: &Workload) -> Plain {
    let options = Options { format: Some(Format::Gbnf), ..Options::default() };
    let model = read(workload.text.as_bytes(), None, &options).model;
    cky_tables::lower(&model).expect("a small grammar").plain
}

fn contains(terminal: &Terminal, byte: u8) -> bool {
    matches!(terminal, Terminal::Ranges(ranges) if ranges.iter().any(|r| r.contains(&byte.into())))
}

/// With and without look-ahead. That takes one terminal for each byte, so bytes that no rule tells
/// apart are one terminal, and a rule is repeated for each that it matches.
pub fn gearley(workload: &Workload) -> Vec<Engine> {
    let plain = rules(workload);
    let mut grammar = Grammar::new();
    let symbols: Vec<_> = plain.origins.iter().map(|_| grammar.next_sym()).collect();
    let mut classes = HashMap::new();
    let class_of: [_; 256] = std::array::from_fn(|byte| {
        let within: Vec<bool> = plain.terminals.iter().map(|t| contains(t, byte as u8)).collect();
        within.contains(&true).then(|| *classes.entry(within).or_insert_with(|| grammar.next_sym()))
    });
    for sequence in &plain.sequences {
        let sides = sequence.atoms.iter().fold(vec![Vec::new()], |sides, &atom| {
            let mut choices: Vec<_> = match atom {
                Atom::Symbol(symbol) => vec![symbols[symbol]],
                Atom::Terminal(id) => {
                    classes.iter().filter(|class| class.0[id.0 as usize]).map(|c| *c.1).collect()
                }
            };
            choices.sort_unstable();
            let longer = |side: &Vec<_>| {
                choices.iter().map(|&c| [&side[..], &[c]].concat()).collect::<Vec<_>>()
            };
            sides.iter().flat_map(longer).collect()
        });
        for side in sides {
            grammar.rule(symbols[sequence.head]).rhs(side);
        }
    }
    grammar.set_start(symbols[plain.start]);

    let mode = |looks_ahead: bool| -> Engine {
        let grammar = InternalGrammar::from_grammar(&grammar);
        Box::new(move |input| {
            let mut recognizer = Recognizer::new(&grammar, NullForest);
            let mut classes = input.bytes().map(|byte| class_of[usize::from(byte)]).peekable();
            while let Some(class) = classes.next() {
                let Some(class) = class else { return false };
                recognizer.scan(class, ());
                if looks_ahead {
                    recognizer.lookahead_hint(classes.peek().copied().flatten());
                }
                if !recognizer.end_earleme() {
                    return false;
                }
            }
            recognizer.is_finished()
        })
    };
    vec![mode(false), mode(true)]
}

/// With and without compaction. It stops at the first complete word, so input ends in a sentinel.
pub fn kbnf(workload: &Workload) -> Vec<Engine> {
    let plain = rules(workload);
    let mut text = format!("start ::= n{} \"\\x01\";\n", plain.start.0);
    for sequence in &plain.sequences {
        let atom = |atom: &Atom| match *atom {
            Atom::Symbol(symbol) => format!("n{}", symbol.0),
            Atom::Terminal(id) => {
                let bytes =
                    (0..0x80).filter(|&byte| contains(&plain.terminals[id.0 as usize], byte));
                format!(
                    "({})",
                    bytes.map(|byte| format!("\"\\x{byte:02x}\"")).collect::<Vec<_>>().join("|")
                )
            }
        };
        let atoms: Vec<String> = sequence.atoms.iter().map(atom).collect();
        let side = if atoms.is_empty() { "\"\"".to_owned() } else { atoms.join(" ") };
        _ = writeln!(text, "n{} ::= {side};", sequence.head.0);
    }
    let mode = |compacts: bool| -> Engine {
        let tokens = (1..0x80_u8).map(|byte| (byte.into(), Token([byte].into())));
        let names = (1..0x80_u8).map(|byte| (byte.into(), char::from(byte).to_string()));
        let vocabulary = Vocabulary::new(tokens.collect(), names.collect()).expect("single bytes");
        let mut config = Config::default();
        config.engine_config.compaction_enabled = compacts;
        let mut engine = kbnf::Engine::with_config(&text, vocabulary, config).expect("valid KBNF");
        Box::new(move |input| {
            engine.reset();
            [input.as_bytes(), b"\x01"]
                .iter()
                .all(|bytes| engine.try_accept_new_bytes(bytes).is_ok())
                && engine.is_finished()
        })
    };
    vec![mode(false), mode(true)]
}
