//! The syntax tree of Lua. Its nodes lie in an arena, its names and literals in the source, and spans
//! count bytes. Nothing in it needs to be dropped, however deep it is.

#![allow(dead_code, reason = "the tree is only printed")]

use std::fmt;
use std::ops::Range;

use bumpalo::Bump;

pub type Span = Range<usize>;

/// A name.
pub struct Text<'a> {
    pub text: &'a [u8],
    pub span: Span,
}

#[derive(Debug)]
pub struct Block<'a> {
    pub stats: &'a [Stat<'a>],
    pub span: Span,
}

#[derive(Debug)]
pub struct Stat<'a> {
    pub kind: StatKind<'a>,
    pub span: Span,
}

#[derive(Debug)]
pub enum StatKind<'a> {
    Empty,
    /// What is left of a statement with an error.
    Broken,
    Assign(&'a [Exp<'a>], &'a [Exp<'a>]),
    Call(Call<'a>),
    Label(Text<'a>),
    Break,
    Goto(Text<'a>),
    Do(Block<'a>),
    While(Exp<'a>, Block<'a>),
    Repeat(Block<'a>, Exp<'a>),
    /// The `if` and each `elseif`, and the `else`.
    If(&'a [(Exp<'a>, Block<'a>)], Option<Block<'a>>),
    /// `for name = from, to, step`
    Count {
        name: Text<'a>,
        range: &'a (Exp<'a>, Exp<'a>, Option<Exp<'a>>),
        body: Block<'a>,
    },
    /// `for names in values`
    Each {
        names: &'a [Text<'a>],
        values: &'a [Exp<'a>],
        body: Block<'a>,
    },
    Function {
        path: &'a [Text<'a>],
        method: Option<Text<'a>>,
        body: Body<'a>,
    },
    LocalFunction(Text<'a>, Body<'a>),
    /// The names with their attributes, and the values.
    Local(&'a [(Text<'a>, Option<Text<'a>>)], &'a [Exp<'a>]),
    Return(&'a [Exp<'a>]),
}

#[derive(Debug)]
pub struct Exp<'a> {
    pub kind: ExpKind<'a>,
    pub span: Span,
}

pub enum ExpKind<'a> {
    Nil,
    /// `...`
    Rest,
    Boolean(bool),
    Numeral(&'a [u8]),
    /// As it is written, with its quotes and escapes.
    String(&'a [u8]),
    Name(&'a [u8]),
    Function(&'a Body<'a>),
    Table(&'a [Field<'a>]),
    /// These cut a call down to one value, so they are more than grouping.
    Parentheses(&'a Exp<'a>),
    Index(&'a [Exp<'a>; 2]),
    Field(&'a Exp<'a>, Text<'a>),
    Call(&'a Call<'a>),
    Unary(&'a [u8], &'a Exp<'a>),
    Binary(&'a [u8], &'a [Exp<'a>; 2]),
}

#[derive(Debug)]
pub struct Call<'a> {
    pub callee: Exp<'a>,
    pub method: Option<Text<'a>>,
    pub args: &'a [Exp<'a>],
}

#[derive(Debug)]
pub struct Body<'a> {
    pub parameters: &'a [Text<'a>],
    /// Whether `...` comes after them.
    pub variadic: bool,
    pub block: Block<'a>,
}

#[derive(Debug)]
pub enum Field<'a> {
    Keyed(Exp<'a>, Exp<'a>),
    Named(Text<'a>, Exp<'a>),
    Listed(Exp<'a>),
}

impl<'a> StatKind<'a> {
    pub fn at(self, span: Span) -> Stat<'a> {
        Stat { kind: self, span }
    }
}

impl<'a> ExpKind<'a> {
    pub fn at(self, span: Span) -> Exp<'a> {
        Exp { kind: self, span }
    }
}

impl<'a> Exp<'a> {
    pub fn binary(arena: &'a Bump, left: Self, operator: &'a [u8], right: Self) -> Self {
        let span = left.span.start..right.span.end;
        ExpKind::Binary(operator, arena.alloc([left, right])).at(span)
    }
}

impl<'a> Body<'a> {
    pub fn new((parameters, variadic): (&'a [Text<'a>], bool), block: Block<'a>) -> Self {
        Self { parameters, variadic, block }
    }
}

/// Checks that the numbers in the escapes of a `string` are not too large.
pub fn escapes(string: &[u8]) -> Result<(), &'static str> {
    let mut rest = if string[0] == b'[' { &[] } else { string };
    while let Some(at) = rest.iter().position(|&byte| byte == b'\\') {
        let value = |digits: &[u8], radix: u32| {
            let digits = digits.iter().map_while(|&byte| char::from(byte).to_digit(radix));
            digits.fold(0_u32, |value, digit| value.saturating_mul(radix).saturating_add(digit))
        };
        match &rest[at + 1..] {
            [b'u', b'{', digits @ ..] if value(digits, 16) >= 1 << 31 => {
                return Err("this string has a code point past 2^31");
            }
            digits if value(&digits[..digits.len().min(3)], 10) > 255 => {
                return Err("this string has a byte past 255");
            }
            _ => rest = &rest[at + 2..],
        }
    }
    Ok(())
}

impl fmt::Debug for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.text.escape_ascii(), self.span)
    }
}

/// With text as text, where a derived one would list its bytes.
impl fmt::Debug for ExpKind<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lossy = String::from_utf8_lossy;
        match self {
            Self::Nil => f.write_str("nil"),
            Self::Rest => f.write_str("..."),
            Self::Boolean(value) => value.fmt(f),
            Self::Numeral(text) | Self::Name(text) => f.write_str(&lossy(text)),
            Self::String(text) => lossy(text).fmt(f),
            Self::Function(body) => body.fmt(f),
            Self::Table(fields) => f.debug_set().entries(*fields).finish(),
            Self::Parentheses(inner) => f.debug_tuple("Parentheses").field(inner).finish(),
            Self::Index(both) => f.debug_tuple("Index").field(&both[0]).field(&both[1]).finish(),
            Self::Field(table, name) => f.debug_tuple("Field").field(table).field(name).finish(),
            Self::Call(call) => call.fmt(f),
            Self::Unary(sign, operand) => f.debug_tuple(&lossy(sign)).field(operand).finish(),
            Self::Binary(sign, both) => {
                f.debug_tuple(&lossy(sign)).field(&both[0]).field(&both[1]).finish()
            }
        }
    }
}
