//! The grammars, inputs and textbook loops that the benchmarks share.

pub mod hostile;
mod inputs;
pub mod textbook;

use std::fmt;

use cky::{Grammar, grammar, include_grammar};
pub use inputs::{messages, uris};

/// A grammar, and an input for it of any length.
#[derive(Clone, Copy, Debug)]
pub struct Workload {
    /// The name of its file in `grammars/`.
    pub name: &'static str,
    /// That file.
    pub text: &'static str,
    /// That file, compiled.
    pub grammar: &'static Grammar,
    /// The length of the input, in bytes.
    pub len: usize,
    generate: fn(usize) -> String,
}

impl Workload {
    /// A word of the language, the same on every run.
    #[must_use]
    pub fn input(&self) -> String {
        (self.generate)(self.len)
    }

    /// The same with an input of another length.
    #[must_use]
    pub const fn sized(self, len: usize) -> Self {
        Self { len, ..self }
    }
}

impl fmt::Display for Workload {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {}", self.name, self.len)
    }
}

macro_rules! workloads {
    ($($(#[$doc:meta])* $constant:ident = $name:ident($len:literal) in $path:literal;)*) => {$(
        $(#[$doc])*
        pub const $constant: Workload = {
            static GRAMMAR: Grammar = include_grammar!($path);
            let (name, text) = (stringify!($name), include_str!(concat!("../", $path)));
            Workload { name, text, grammar: &GRAMMAR, len: $len, generate: inputs::$name }
        };
    )*};
}

workloads! {
    /// `S -> S S | a`, where every cell of the chart is full.
    CATALAN = catalan(256) in "grammars/catalan.gbnf";
    /// A densely ambiguous grammar of five symbols.
    SEEDG1 = seedg1(256) in "grammars/seedg1.gbnf";
    /// Two kinds of brackets, concatenated ambiguously.
    DYCK = dyck(16_384) in "grammars/dyck.gbnf";
    /// Unambiguous, but beyond any deterministic parser.
    PALINDROME = palindrome(1024) in "grammars/palindrome.gbnf";
    /// Sums and products, left-recursive.
    ARITH = arith(65_536) in "grammars/arith.gbnf";
    /// JSON, in ASCII.
    JSON = json(1_000_000) in "grammars/json.gbnf";
    /// RFC 3986, which is regular. Its input is at most 72 bytes long.
    URI = uri(72) in "grammars/uri.gbnf";
    /// Brackets that nest as deep as the input is long.
    NESTING = nesting(1_000_000) in "grammars/nesting.gbnf";
    /// A right-recursive list, of items that nest so that no DFA applies.
    RIGHT_LIST = right_list(1_000_000) in "grammars/right_list.gbnf";
}

/// [`SEEDG1`], with the alternatives of each rule equally likely.
pub static WEIGHTED_SEEDG1: Grammar = grammar! {
    #![allow(lost_mass)]
    S -> A B [0.25] | C D [0.25] | C B [0.25] | S S [0.25];
    A -> B C [0.5] | a [0.5];
    B -> S C [0.5] | b [0.5];
    C -> D D [0.5] | b [0.5];
    D -> B A [1];
};

#[test]
fn every_input_is_a_word_of_its_length() {
    for workload in [CATALAN, SEEDG1, DYCK, PALINDROME, ARITH, JSON, URI, NESTING, RIGHT_LIST] {
        let workload = workload.sized(workload.len.min(10_000));
        let input = workload.input();
        assert_eq!((input.len(), workload.grammar.validate(&input)), (workload.len, Ok(())));
    }
}
