//! A grammar with tokens: its text, its verdicts, and inputs to try it on.

use std::fmt;
use std::ops::Range;

use fastrand::Rng;

use crate::context::{DEDENT, Enclosure, INDENT};
use crate::pattern::{CHARACTERS, Pattern};
use crate::{Chart, Grammar, Oracle, Shape};

/// What one letter of a [`Lexed`] grammar stands for.
#[derive(Clone, Debug)]
pub enum Token {
    /// A literal in the rules.
    Literal(String),
    /// A `#[token]` rule, called `T` and the index of the token.
    Rule {
        /// Its right side.
        pattern: Pattern,
        /// Whether it is `#[lazy]`.
        lazy: bool,
    },
    /// The token of `#![layout]` with this name.
    Layout(&'static str),
}

/// A grammar whose letters are tokens.
#[derive(Debug)]
pub struct Lexed {
    /// The rules above the tokens.
    pub rules: Grammar,
    /// Their oracle.
    pub oracle: Oracle,
    /// Each token with its letter.
    pub tokens: Vec<(char, Token)>,
    /// The alternatives of `skip`.
    pub skip: Vec<Pattern>,
    /// Whether the literals match in either case.
    pub ignore_case: bool,
    /// Whether the lexer asks the parser.
    pub contextual: bool,
    /// The letters of the `#[verbatim]` tokens.
    pub verbatim: Vec<char>,
    /// The rules that are nested or fenced, called `E` and their index.
    pub enclosures: Vec<Enclosure>,
    /// With `#![layout]`, the letters of its brackets.
    pub layout: Option<Vec<(char, char)>>,
}

/// A text cut into tokens. Offsets count bytes.
#[derive(Clone, Debug)]
pub struct Cut {
    /// The place of each, and the letters of all the tokens that tie there.
    pub tokens: Vec<(Range<usize>, Vec<char>)>,
    /// The place of each piece that is skipped.
    pub skipped: Vec<Range<usize>>,
    /// Where there is text that is no token.
    pub stuck: Option<usize>,
    /// Of the text.
    pub length: usize,
}

impl Lexed {
    /// One that depends on nothing but `random` and `weighted`. Its tokens are over so few characters
    /// that they often overlap, tie, and fail after a long match.
    pub fn random(random: &mut Rng, weighted: bool) -> Self {
        let extended = random.u8(..4) == 0;
        let shape =
            Shape { rules: random.usize(1..=3), letters: random.usize(2..=5), extended, weighted };
        let rules = loop {
            let rules = Grammar::random(random, shape);
            let text = rules.to_string();
            if !text.contains(['!', '_', '=']) && !Oracle::new(&rules).is_empty() {
                break rules;
            }
        };
        let text = rules.to_string();
        let mut literals =
            vec!["a", "b", "ab", "aa", "aab", "a1", "éa", "-", "--", "-a", "1", "a b"];
        random.shuffle(&mut literals);
        let mut tokens = Vec::new();
        for (letter, literal) in shape.alphabet().into_iter().zip(literals) {
            // A literal is a token only if it is used, but a rule is one anyway.
            let is_literal =
                !tokens.is_empty() && text.contains(&format!("'{letter}'")) && random.bool();
            let rule =
                Token::Rule { pattern: Pattern::random(random, 2), lazy: random.u8(..6) == 0 };
            tokens.push((letter, if is_literal { Token::Literal(literal.into()) } else { rule }));
        }
        let space = (random.u8(..5) > 0).then(|| Pattern::Text(" ".into()));
        let other = (random.u8(..3) == 0).then(|| Pattern::random(random, 1));
        let skip = space.into_iter().chain(other).collect();
        Self {
            oracle: Oracle::new(&rules),
            rules,
            tokens,
            skip,
            ignore_case: random.u8(..4) == 0,
            contextual: false,
            verbatim: Vec::new(),
            enclosures: Vec::new(),
            layout: None,
        }
    }

    /// Recognizes the tokens of `cut`, whether or not they are all of its text.
    #[must_use]
    pub fn chart(&self, cut: &Cut) -> Chart<'_> {
        Chart::new(&self.oracle, &cut.tokens.iter().map(|it| it.1.clone()).collect::<Vec<_>>())
    }

    /// Nothing if the text of `cut` is in the language, and otherwise the offset of the error.
    ///
    /// # Errors
    ///
    /// The start of the first token that cannot be taken, or of the text that is no token, or the length.
    pub fn verdict(&self, cut: &Cut) -> Result<(), usize> {
        let chart = self.chart(cut);
        match (cut.tokens.get(chart.viable()), cut.stuck) {
            (Some((span, _)), _) => Err(span.start),
            (None, Some(offset)) => Err(offset),
            (None, None) if chart.accepts() => Ok(()),
            (None, None) => Err(cut.length),
        }
    }

    /// Whether `input` is in the language.
    #[must_use]
    pub fn accepts(&self, input: &str) -> bool {
        self.verdict(&self.cut(input)).is_ok()
    }

    /// A text of about `length` tokens that is often in the language, and some texts an edit from it.
    pub fn texts(&self, random: &mut Rng, length: usize) -> Vec<String> {
        let (mut text, mut levels) = (String::new(), Vec::new());
        let enclosed = |owner: Option<char>, random: &mut Rng| {
            let mut own = self.enclosures.iter().filter(|it| it.owner == owner);
            own.find(|_| random.u8(..3) == 0).map(|it| it.sample(random))
        };
        let mut is_line_empty = true;
        for letter in self.oracle.sample(random, length).unwrap_or_default().chars() {
            let Some((_, token)) = self.tokens.iter().find(|it| it.0 == letter) else { continue };
            let own = match token {
                Token::Literal(literal) if random.u8(..8) == 0 => literal.to_uppercase(),
                Token::Literal(literal) => literal.clone(),
                Token::Rule { pattern, .. } => {
                    enclosed(Some(letter), random).unwrap_or_else(|| pattern.sample(random))
                }
                Token::Layout(_) => {
                    match letter {
                        INDENT => levels.push(
                            [" ", "\t", " \t"][random.usize(..3)]
                                .repeat([1, 2, 33][random.usize(..3)]),
                        ),
                        DEDENT => _ = levels.pop(),
                        _ => text += ["\n", "\n", "\r\n", "\n  \n"][random.usize(..4)],
                    }
                    is_line_empty = true;
                    continue;
                }
            };
            text.extend(levels.iter().filter(|_| is_line_empty).map(String::as_str));
            (text, is_line_empty) = (text + &own, false);
            if self.verbatim.is_empty() || random.bool() {
                let gap = self.skip.get(random.usize(..4) / 3).filter(|_| random.u8(..6) > 0);
                text.extend(enclosed(None, random).or_else(|| gap.map(|gap| gap.sample(random))));
            }
        }
        let others: &[char] =
            if self.layout.is_some() { &['?', '\n', '\n', '\t', '('] } else { &['?', '_', '§'] };
        let text: Vec<char> =
            text.chars().take(if self.layout.is_some() { 400 } else { 150 }).collect();
        let edits =
            [(0, 0), (1, 0), (0, 1), (1, 1), (0, 12), (text.len(), 0)].map(|(removed, added)| {
                let at = random.usize(..=text.len());
                let letter = random.choice(CHARACTERS.iter().chain(others).collect::<Vec<_>>());
                let added = letter.into_iter().cycle().take(added);
                text[..at].iter().chain(added).chain(text.iter().skip(at + removed)).collect()
            });
        edits.into()
    }
}

impl Token {
    pub(crate) fn is_keyword(&self) -> bool {
        matches!(self, Self::Literal(text)
            if text.chars().count() > 1 && text.chars().all(is_word) && text.starts_with(|c| c == '_' || unicode_ident::is_xid_start(c)))
    }
}

pub(crate) fn is_word(c: char) -> bool {
    unicode_ident::is_xid_continue(c)
}

/// As a `.cky` file.
impl fmt::Display for Lexed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let enclosed = |owner: Option<char>| {
            let own = self.enclosures.iter().enumerate().filter(move |(_, it)| it.owner == owner);
            own.map(|(index, it)| format!("{:?} E{index}", it.prefix))
        };
        let skip: Vec<String> =
            self.skip.iter().map(Pattern::to_string).chain(enclosed(None)).collect();
        if !skip.is_empty() {
            writeln!(f, "#![skip({})]", skip.join(" | "))?;
        }
        if self.contextual {
            writeln!(f, "#![contextual]")?;
        }
        if self.layout.is_some() {
            writeln!(f, "#![layout('(' ')')]")?;
        }
        if self.ignore_case {
            writeln!(f, "#![ignore_case]")?;
        }
        // Every other piece is a letter.
        for (at, piece) in self.rules.to_string().split('\'').enumerate() {
            let mut tokens = self.tokens.iter().enumerate();
            match tokens.find(|(_, it)| at % 2 == 1 && piece.starts_with(it.0)) {
                Some((_, (_, Token::Literal(text)))) => write!(f, "{text:?}")?,
                Some((_, (_, Token::Layout(name)))) => write!(f, "layout::{name}")?,
                Some((index, _)) => write!(f, "T{index}")?,
                None => f.write_str(piece)?,
            }
        }
        for (index, (letter, token)) in self.tokens.iter().enumerate() {
            if let Token::Rule { pattern, lazy } = token {
                let lazy = if *lazy { "#[lazy] " } else { "" };
                let verbatim = if self.verbatim.contains(letter) { "#[verbatim] " } else { "" };
                let all: Vec<String> =
                    [pattern.to_string()].into_iter().chain(enclosed(Some(*letter))).collect();
                writeln!(f, "#[token] {lazy}{verbatim}T{index} -> {};", all.join(" | "))?;
            }
        }
        self.enclosures.iter().enumerate().try_for_each(|(at, it)| it.write(f, &format!("E{at}")))
    }
}
