//! What a lexer needs beyond its DFA, if its tokens look ahead, nest, or depend on the parser, the lines or a mode.
//!
//! The DFA then has several starts, and a state no longer says what has matched. It has a list of
//! [`Choice`]s for each kind of character that may come next, and the first that the parser can take counts.

use super::{Held, Lists, Outcome};

#[derive(Debug)]
pub struct Context {
    /// By `2 * class + is_word`, the kinds of character that keywords and look-ahead tell apart.
    pub kinds: Held<[u16]>,
    /// The index of a list at `kind * states + state`. The first list is empty.
    pub choices: Held<[[u8; 2]]>,
    pub lists: Lists<Choice>,
    /// By state.
    pub prospects: Held<[Prospect]>,
    pub enclosures: Held<[Enclosure]>,
    /// By class of tokens.
    pub roles: Held<[Role]>,
    /// Whether the parser is asked. If not, it is taken to want every token.
    pub asks: bool,
    /// The verbatim tokens, and the start for where one of them can come.
    pub verbatim: Held<[u16]>,
    pub verbatim_start: u16,
    pub layout: Option<Layout>,
    /// The start of each of ANTLR's modes, or none if no match has commands.
    pub modes: Held<[u16]>,
    /// The first list is empty.
    pub commands: Lists<Command>,
}

/// What a match does to the lexer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Set(u16),
    /// The same, and remembers the mode that it leaves.
    Push(u16),
    Pop,
    /// Makes the match the beginning of the next one.
    More,
}

/// One way to read the text that leads to a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Choice {
    /// The class that the parser must be able to take. What is skipped needs none.
    pub needs: Outcome,
    /// What the text then is.
    pub gives: Outcome,
    /// What it is the opening of, or [`Choice::PLAIN`].
    pub opens: u16,
    /// The index of its list of commands.
    pub does: u16,
}

impl Choice {
    pub const PLAIN: u16 = u16::MAX;

    /// One that opens nothing and has no commands.
    #[inline]
    pub const fn new(needs: Outcome, gives: Outcome) -> Self {
        Self { needs, gives, opens: Self::PLAIN, does: 0 }
    }
}

/// What a longer match from a state may be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[allow(clippy::struct_excessive_bools, reason = "they are independent")]
pub struct Prospect {
    /// The index of a list of them, if the parser is asked. Each gives its name, unless it is a literal.
    pub list: u16,
    pub is_opening: bool,
    /// A line break, or an opening that its closing repeats part of.
    pub is_read_again: bool,
    pub is_token: bool,
    /// Whether the state has the same choices before each character that leads back to it.
    pub is_steady: bool,
}

/// The rest of a `#[nested]` or a `#[fenced]` rule, after its opening.
#[derive(Debug)]
pub struct Enclosure {
    /// Among the alphabet's names.
    pub name: u16,
    /// The start from which any text that ends in a closing gives [`Enclosure::CLOSES`], and one that ends in a
    /// further opening something else. With `parts`, that from which the empty text does, where a closing may end.
    pub body: u16,
    /// The starts of the parts of the opening, up to the last that the closing names. Each goes as far as it can.
    pub parts: Held<[u16]>,
    /// With `parts`, the bytes of the closing, among which [`Enclosure::PART`] and an index stands for a part.
    pub closing: Held<[u16]>,
    /// Whether it ends at the last closing of the input if it has too few, as in ANTLR.
    pub is_lenient: bool,
}

impl Enclosure {
    pub const CLOSES: Outcome = Outcome(0);
    pub const PART: u16 = 256;
    pub const MOST_PARTS: usize = 6;
}

/// What taking a token does to the lexer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Role {
    /// 1 for a bracket of the layout that opens, and -1 for one that closes.
    pub bracket: i8,
    /// Whether a verbatim token may come next.
    pub precedes_verbatim: bool,
}

/// The tokens of `#![layout]`.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// The class of `Newline`, which `Indent` and `Dedent` follow. The DFA gives it for a line break together with
    /// the blanks after it.
    pub newline: u16,
    /// The start for the blanks of the first line.
    pub margin: u16,
}

impl Layout {
    #[inline]
    pub fn indent(self) -> u16 {
        self.newline + 1
    }

    #[inline]
    pub fn dedent(self) -> u16 {
        self.newline + 2
    }

    /// What an error says of a token of `class` that cannot be taken. Any but its own is a margin of no level.
    pub(crate) fn misplaced(self, class: usize) -> &'static str {
        match class.wrapping_sub(self.newline.into()) {
            0 => "found the end of the line",
            1 => "found an indented line",
            2 => "found a line that is indented less",
            _ => "found a line that is indented like no open level",
        }
    }

    /// Whether `class` is one of its three.
    #[inline]
    pub fn has(self, class: usize) -> bool {
        class.wrapping_sub(self.newline.into()) < 3
    }
}

impl Context {
    /// Whether the longest match of all tokens is right for as long as the parser takes it.
    #[inline]
    pub fn is_hopeful(&self) -> bool {
        self.verbatim.is_empty() && self.layout.is_none() && self.modes.is_empty()
    }
}
