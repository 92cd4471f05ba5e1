//! The notations that a grammar can be read from, and their names.

use std::fmt;
use std::str::FromStr;

/// The notation of a grammar file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// The syntax of `grammar!`.
    Cky,
    /// The ABNF of RFC 5234 and RFC 7405.
    Abnf,
    /// BNF, with `<names>`.
    Bnf,
    /// EBNF in the style of the W3C, of ISO 14977 or of Wirth.
    Ebnf,
    /// The GBNF of llama.cpp.
    Gbnf,
    /// NLTK's context-free grammars, with or without probabilities.
    Nltk,
    /// The notations of textbooks and courses, such as `S → aSb | ε`.
    Classroom,
    /// The XML that JFLAP saves.
    Jflap,
    /// EBNF in the style of the W3C alone: `[…]` is a set of characters, and nothing escapes.
    W3c,
    /// EBNF in the style of ISO 14977 alone: `[…]` is optional, and nothing escapes.
    Iso,
    /// EBNF in the style of Wirth alone: `[…]` is optional, and text has the escapes of C.
    Wirth,
    /// The grammars of ANTLR 4.
    Antlr,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Cky,
        Self::Abnf,
        Self::Bnf,
        Self::Ebnf,
        Self::Gbnf,
        Self::Nltk,
        Self::Classroom,
        Self::Jflap,
        Self::W3c,
        Self::Iso,
        Self::Wirth,
        Self::Antlr,
    ];

    /// The name that [`str::parse`] takes, such as `"abnf"`.
    #[must_use]
    pub const fn name(self) -> &'static str {
        match self {
            Self::Cky => "cky",
            Self::Abnf => "abnf",
            Self::Bnf => "bnf",
            Self::Ebnf => "ebnf",
            Self::Gbnf => "gbnf",
            Self::Nltk => "nltk",
            Self::Classroom => "classroom",
            Self::Jflap => "jflap",
            Self::W3c => "w3c",
            Self::Iso => "iso",
            Self::Wirth => "wirth",
            Self::Antlr => "antlr",
        }
    }

    /// A rule in this notation, for messages.
    pub(crate) const fn example(self) -> &'static str {
        match self {
            Self::Cky => "S -> 'a' S | 'b';",
            Self::Abnf => r#"name = "a" name / "b""#,
            Self::Bnf => r#"<name> ::= "a" <name> | "b""#,
            Self::Ebnf | Self::W3c => "name ::= 'a' name | 'b'",
            Self::Iso => "name = 'a', name | 'b';",
            Self::Wirth => r#"name = "a" name | "b"."#,
            Self::Antlr => "name : 'a' name | 'b' ;",
            Self::Gbnf => r#"root ::= "a" root | "b""#,
            Self::Nltk => "S -> 'a' S | 'b'",
            Self::Classroom => "S -> a S | b",
            Self::Jflap => "<production><left>S</left><right>aS</right></production>",
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Takes a format's [name](Format::name) or its usual file extension, in either case.
impl FromStr for Format {
    type Err = UnknownFormat;

    fn from_str(name: &str) -> Result<Self, UnknownFormat> {
        match name.to_ascii_lowercase().as_str() {
            "cfg" | "pcfg" => Ok(Self::Nltk),
            "g4" => Ok(Self::Antlr),
            "jff" => Ok(Self::Jflap),
            "txt" | "text" => Ok(Self::Classroom),
            lower => (Self::ALL.iter().copied())
                .find(|format| format.name() == lower)
                .ok_or_else(|| UnknownFormat(name.to_owned())),
        }
    }
}

/// The error for a name that no [`Format`] has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownFormat(String);

impl fmt::Display for UnknownFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = Format::ALL.iter().map(|format| format.name()).collect();
        write!(f, "unknown format `{}`; the formats are {}", self.0, names.join(", "))
    }
}

impl std::error::Error for UnknownFormat {}
