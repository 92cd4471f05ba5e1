//! Random grammars whose tokens look ahead, nest, or depend on the parser or on the lines.

use std::fmt;

use fastrand::Rng;

use crate::grammar::{Alternative, Item, Terminal};
use crate::pattern::{CHARACTERS, Pattern};
use crate::rules::Oracle;
use crate::tokens::{Lexed, Token};

/// The letters of the layout's tokens, and of its brackets.
pub(crate) const NEWLINE: char = 'n';
pub(crate) const INDENT: char = 'i';
pub(crate) const DEDENT: char = 'd';
const OPEN: char = 'o';
const CLOSE: char = 'c';

/// The letters of a fence.
const FENCE: [char; 2] = ['a', 'b'];

/// A `#[nested]` or a `#[fenced]` rule, which ends a further alternative of a token or of `skip`.
#[derive(Clone, Debug)]
pub struct Enclosure {
    /// The letter of that token.
    pub(crate) owner: Option<char>,
    /// What that alternative has before it.
    pub(crate) prefix: &'static str,
    nests: bool,
    opening: &'static str,
    closing: &'static str,
    /// What the opening and the closing have after their fence, if there is one.
    fence: Option<(char, &'static str)>,
}

impl Enclosure {
    fn random(random: &mut Rng, owner: Option<char>, opening: &'static str) -> Self {
        let mut one = |texts: &[&'static str]| texts[random.usize(..texts.len())];
        let (prefix, closing) = (one(&["", "", "é"]), one(&["a-", "1-", "--", "ab", "1é"]));
        let (after, way) = (one(&["", "-", "a", "aab"]), random.u8(..4));
        Self {
            owner,
            prefix,
            nests: way == 0,
            opening,
            closing,
            fence: (way > 1).then_some(('-', after)),
        }
    }

    /// If it opens at `start`, the end of the opening, and that of the closing if there is one.
    pub(crate) fn ends(&self, text: &[char], start: usize) -> Option<(usize, Option<usize>)> {
        let after = |at: usize, part: &str| {
            let part: Vec<char> = part.chars().collect();
            text[at..].starts_with(&part).then_some(at + part.len())
        };
        let (mut opened, mut closing) =
            (after(after(start, self.prefix)?, self.opening)?, self.closing.to_owned());
        if let Some((last, rest)) = self.fence {
            let fence: String = text[opened..].iter().take_while(|c| FENCE.contains(c)).collect();
            opened = after(opened, &format!("{fence}{last}"))?;
            closing += &(fence + rest);
        }
        let (mut at, mut depth) = (opened, 1);
        while depth > 0 && at < text.len() {
            (at, depth) = match (after(at, &closing), after(at, self.opening)) {
                (Some(end), _) => (end, depth - 1),
                (_, Some(end)) if self.nests => (end, depth + 1),
                _ => (at + 1, depth),
            };
        }
        Some((opened, (depth == 0).then_some(at)))
    }

    /// A text that it likely matches, with closings in it that nearly do.
    pub(crate) fn sample(&self, random: &mut Rng) -> String {
        let (mut opening, mut closing) = (self.opening.to_owned(), self.closing.to_owned());
        if let Some((last, rest)) = self.fence {
            let period: String = (0..random.u8(..4)).map(|_| FENCE[random.usize(..2)]).collect();
            let fence = period.repeat(random.usize(1..4));
            (opening, closing) = (format!("{opening}{fence}{last}"), closing + &fence + rest);
        }
        let part = |_| match random.u8(..4) {
            0 if self.nests => format!("{opening} {closing}"),
            0 | 1 => closing.chars().take(random.usize(..closing.chars().count())).collect(),
            2 => "\n".to_owned(),
            _ => CHARACTERS[random.usize(..CHARACTERS.len())].into(),
        };
        let body: String = (0..3).map(part).collect();
        format!("{}{opening}{body}{closing}", self.prefix)
    }

    /// Writes its rule under a `name`.
    pub(crate) fn write(&self, f: &mut fmt::Formatter<'_>, name: &str) -> fmt::Result {
        let (opening, closing) = (self.opening, self.closing);
        write!(f, "#[{}] {name} -> {opening:?}", if self.nests { "nested" } else { "fenced" })?;
        match self.fence {
            Some((last, "")) => writeln!(f, " x:(('a' | 'b')*) {last:?} _* {closing:?} x;"),
            Some((last, rest)) => {
                writeln!(f, " x:(('a' | 'b')*) {last:?} _* {closing:?} x {rest:?};")
            }
            None => writeln!(f, " _* {closing:?};"),
        }
    }
}

impl Lexed {
    /// As [`random`](Self::random), with any of the marks for tokens in context.
    pub fn random_in_context(random: &mut Rng, weighted: bool) -> Self {
        let mut this = Self::random(random, weighted);
        if !weighted && random.u8(..3) == 0 {
            this.add_layout(random);
        }
        this.contextual = random.u8(..3) > 0;
        let mut owners = vec![None];
        for (letter, token) in &mut this.tokens {
            if let Token::Rule { pattern, lazy: false } = token {
                owners.push(Some(*letter));
                this.verbatim.extend((this.contextual && random.u8(..5) == 0).then_some(*letter));
                if random.u8(..4) == 0 {
                    let sought = CHARACTERS[random.usize(..CHARACTERS.len())];
                    *pattern = Pattern::Ahead(pattern.clone().into(), sought, random.u8(..4) > 0);
                }
            }
        }
        for opening in ["-1", "11"] {
            let owner = owners[random.usize(..owners.len())];
            if random.u8(..3) == 0 {
                this.enclosures.push(Enclosure::random(random, owner, opening));
            }
        }
        this
    }

    /// Makes the words lines, which may have more of them in brackets, and a block below.
    fn add_layout(&mut self, random: &mut Rng) {
        fn rename(item: &mut Item, line: usize) {
            match item {
                Item::Rule(rule @ 0) => *rule = line,
                Item::Repeat(item, ..) => rename(item, line),
                Item::Group(group) => {
                    group.iter_mut().flat_map(|it| &mut it.items).for_each(|it| rename(it, line));
                }
                _ => {}
            }
        }
        let (rules, letter) = (&mut self.rules.rules, |c| Item::Terminal(Terminal::Range(c..=c)));
        let line = rules.len();
        rules.iter_mut().flatten().flat_map(|it| &mut it.items).for_each(|it| rename(it, line));
        let repeat = |items: Vec<Item>, max: Option<usize>| {
            Item::Repeat(Item::Group(vec![Alternative { items, weight: None }]).into(), 0, max)
        };
        let brackets = repeat(vec![letter(OPEN), Item::Rule(line), letter(CLOSE)], Some(1));
        let block = repeat(vec![letter(INDENT), Item::Rule(0), letter(DEDENT)], Some(1));
        let lines = repeat(vec![Item::Rule(line), brackets, letter(NEWLINE), block], None);
        rules.push(vec![Alternative { items: vec![lines], weight: None }]);
        rules.swap(0, line);
        self.oracle = Oracle::new(&self.rules);

        // Nothing may match a line break alone.
        let patterns = self.tokens.iter_mut().filter_map(|(_, token)| match token {
            Token::Rule { pattern, .. } => Some(pattern),
            _ => None,
        });
        for pattern in patterns.chain(&mut self.skip) {
            if [&['\n'][..], &['\r', '\n']]
                .iter()
                .any(|text| pattern.ends(text, 0).contains(&text.len()))
            {
                let first = Pattern::Text(CHARACTERS[random.usize(..5)].into());
                *pattern = Pattern::Both(Box::new([first, pattern.clone()]));
            }
        }
        let layout = [(NEWLINE, "Newline"), (INDENT, "Indent"), (DEDENT, "Dedent")];
        self.tokens.extend(layout.map(|(letter, name)| (letter, Token::Layout(name))));
        self.tokens
            .extend([(OPEN, "("), (CLOSE, ")")].map(|(c, it)| (c, Token::Literal(it.into()))));
        self.layout = Some(vec![(OPEN, CLOSE)]);
    }
}
