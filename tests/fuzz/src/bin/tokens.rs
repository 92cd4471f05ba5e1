//! The lexer, whole and in pieces, must agree with the oracle's on a generated grammar with tokens,
//! which are in context for every other seed.

#![no_main]

use cky::compile::{Format, Loader};
use cky::workbench::symbols;
use cky_oracle::{CHARACTERS, Lexed};

libfuzzer_sys::fuzz_target!(|data: (u16, u8, Vec<u8>)| {
    let (seed, piece, runs) = data;
    let make = if seed % 2 == 0 { Lexed::random } else { Lexed::random_in_context };
    let lexed = make(&mut fastrand::Rng::with_seed(seed.into()), false);
    // A few bytes make a run that is worth remembering, should the lexer back up over it.
    let lines: &[char] = if lexed.layout.is_some() { &['\n', '\r', '\t', '(', ')'] } else { &[] };
    let letters = [&CHARACTERS[..], &['A', '§'], lines].concat();
    let run = |&byte: &u8| {
        vec![letters[usize::from(byte) % letters.len()]; if byte < 0xE0 { 1 } else { 11 }]
    };
    let input: String = runs.iter().flat_map(run).take(120).collect();
    let cut = lexed.cut(&input);

    let loaded = Loader::new().format(Format::Cky).text(&lexed.to_string());
    let grammar = loaded.unwrap_or_else(|error| panic!("{error}\n{lexed}")).into_grammar();
    let spans = symbols(&grammar, &input);
    // After a token that is refused, a contextual lexer has nobody to ask.
    let taken = if lexed.contextual { lexed.chart(&cut).viable() } else { cut.tokens.len() };
    assert!(
        spans.iter().take(taken).eq(cut.tokens[..taken].iter().map(|it| &it.0)),
        "{input:?}\n{lexed}"
    );

    // First on the chart, and then with the steps made ahead.
    for _ in 0..2 {
        let mut scratch = vec![u64::MAX; grammar.scratch_len(input.chars().count())];
        let mut parser = grammar.parser_in(&mut scratch);
        let verdict = parser.validate(&input);
        assert_eq!(
            verdict.clone().map_err(|it| it.offset()),
            lexed.verdict(&cut),
            "{input:?}\n{lexed}"
        );
        let mut stream = parser.stream();
        input
            .as_bytes()
            .chunks(usize::from(piece % 16) + 1)
            .for_each(|piece| _ = stream.feed(piece));
        assert_eq!(stream.finish(), verdict, "{input:?}\n{lexed}");
        assert_eq!(grammar.parser().best(&input).map(drop), verdict, "{input:?}\n{lexed}");
        let tables = &grammar.__tables;
        _ = [&tables.steps, &tables.tree_steps].map(|ahead| ahead.get(usize::MAX));
    }
});
