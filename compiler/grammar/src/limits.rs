//! The sizes past which the compiler refuses a grammar, by name, rather than run out of time,
//! memory or stack.

/// Bytes in a grammar file.
pub const FILE_BYTES: usize = 32 << 20;

/// Levels of groups, repetitions and negations inside one rule.
///
/// Every reader enforces this, which is what lets later stages recurse on an
/// [`Item`](crate::model::Item).
pub const NESTING: usize = 100;

/// Distinct uses of rules with parameters.
pub const INSTANCES: usize = 10_000;

/// Bytes in one such use, once its arguments are written out.
pub const INSTANCE_NAME: usize = 1000;

/// Levels to which a recursive token of ANTLR is written out, unless it is nested or fenced.
pub const TOKEN_DEPTH: u32 = 16;

/// States in the automaton of that token alone, which may make its depth less.
pub const TOKEN_STATES: usize = 1000;

/// The largest bound of a repetition.
pub const REPETITION: u32 = 1_000_000;

/// Characters in a range of a grammar that reads words, where each is a word of its own.
pub const WORD_RANGE: u32 = 1024;

/// Productions in the binary form, and in CNF.
pub const PRODUCTIONS: usize = 2_000_000;

/// Pairs of an input class and a symbol that derives it.
pub const LEXICON: usize = 4_000_000;

/// Multiplications spent on solving the weights of cycles of unit and empty rules.
pub const CYCLE_WORK: usize = 50_000_000;

/// States of a DFA before it is minimised.
pub const DFA_STATES: usize = 10_000;

/// Steps of each stage of building a DFA.
pub const DFA_WORK: usize = 5_000_000;

/// States of the lexer, and of the automaton of a difference or a lazy rule, before it is minimised.
pub const LEXER_STATES: usize = 30_000;

/// States times classes of characters in the minimal lexer. Each takes four bytes.
pub const LEXER_CELLS: usize = 1 << 22;

/// Alternatives of tokens that end in look-ahead or in an opening, with those beside them, once rules are written out.
pub const TOKEN_ENDS: usize = 2000;

/// Names in the opening of a `#[fenced]` rule.
pub const FENCES: usize = 3;

/// Steps of each stage of making the steps ahead. `#![deterministic]` allows five times as many.
pub const STEP_WORK: usize = 6_000_000;

/// States times classes in a minimal DFA. Each takes two bytes.
pub const DFA_CELLS: usize = 1 << 17;
