//! Whether a file runs its symbols together (`aSb`) or has words for terminals (`Det -> the`).

use std::collections::HashSet;

use super::draft::{Draft, Kind};
use super::header::Header;
use crate::options::Options;
use crate::scan::literal::is_empty_word;

/// The longest name, in bytes, that is looked for inside a run of letters.
const GLUED_NAME: usize = 16;

#[allow(clippy::struct_excessive_bools, reason = "each is a question of its own")]
pub(super) struct Style<'a> {
    /// The nonterminals that are written bare.
    pub names: HashSet<&'a str>,
    pub angled_names: HashSet<&'a str>,
    /// The terminals that are declared, or are one character that stands alone somewhere.
    pub terminals: HashSet<String>,
    pub declared: &'a HashSet<&'a str>,
    /// Whether the terminals are words.
    pub words: bool,
    /// Whether every bare name is a capital letter, perhaps with an index or primes.
    pub letters: bool,
    /// Whether terminals are quoted, so that whatever is bare is meant as a name.
    pub quotes: bool,
    /// Whether the first rule has `::=` or `=`, as in the notations that have operators.
    pub ebnf_arrow: bool,
}

pub(super) fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '’' | '′' | '″')
}

pub(super) fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || is_prime(c)
}

/// Whether this is a name such as `S`, `X1`, `T_a` or `E'`.
pub(super) fn is_letter_name(name: &str) -> bool {
    let letter = name.split('_').next().unwrap_or_default();
    letter.starts_with(char::is_uppercase)
        && letter.chars().filter(|c| c.is_alphabetic()).count() == 1
}

impl<'a> Style<'a> {
    pub fn of(rules: &'a [Draft<'a>], header: &'a Header<'a>, options: &Options) -> Self {
        let heads = |angled| {
            let rules = rules.iter().filter(move |rule| rule.head.angled == angled);
            rules.map(|rule| rule.head.name.value).collect::<HashSet<_>>()
        };
        let (mut names, angled_names) = (heads(false), heads(true));
        if angled_names.is_empty() {
            names.extend(&header.variables);
        }
        let choices = || rules.iter().flat_map(|rule| &rule.alternatives);
        let tokens = || choices().flat_map(|choice| &choice.tokens).map(|token| &token.value);
        let mut terminals: HashSet<String> =
            header.terminals.iter().map(|&t| t.to_owned()).collect();
        let (mut quoted, mut bare) = (0, 0);
        for token in tokens() {
            let text = match token {
                Kind::Bare(text) if !names.contains(text) && !is_empty_word(text, options) => text,
                Kind::Quoted(text) => text.as_str(),
                _ => continue,
            };
            if text.chars().all(char::is_alphanumeric) {
                *if token.bare().is_some() { &mut bare } else { &mut quoted } +=
                    usize::from(!text.is_empty());
            }
            if text.chars().count() == 1 && !terminals.contains(text) {
                terminals.insert(text.to_owned());
            }
        }
        let mut style = Self {
            letters: !names.is_empty() && names.iter().all(|name| is_letter_name(name)),
            quotes: quoted > bare && angled_names.is_empty(),
            ebnf_arrow: rules.first().is_some_and(|rule| matches!(rule.head.arrow, "::=" | "=")),
            words: false,
            declared: &header.terminals,
            names,
            angled_names,
            terminals,
        };

        let (mut words, mut glued, mut spells_spaces) = (0, 0, false);
        for token in tokens() {
            match token {
                Kind::Bare(text) if style.names.contains(text) || is_empty_word(text, options) => {}
                Kind::Bare(text) if style.is_glued(text) => glued += 1,
                Kind::Bare(text) => words += usize::from(!style.quotes && style.is_word(text)),
                Kind::Quoted(text) => {
                    spells_spaces |= text.trim() != text;
                    words += usize::from(style.angled_names.is_empty() && style.is_word(text));
                }
                Kind::Angled(_) | Kind::Range(_) | Kind::Dots(_) => {}
            }
        }
        let mut gaps = choices().flat_map(|choice| choice.tokens.windows(2));
        let spaced = gaps.any(|pair| pair[0].span.end < pair[1].span.start);
        style.words = spaced && !spells_spaces && words >= glued.max(1);
        style
    }

    /// Whether each character is a terminal in its own right.
    fn is_spelt_out(&self, text: &str) -> bool {
        text.chars().all(|c| self.terminals.contains(c.encode_utf8(&mut [0; 4]) as &str))
    }

    /// Whether text without a name in it is a word such as `dog`, not a string such as `abba`.
    pub fn is_word(&self, text: &str) -> bool {
        let is_string =
            text.chars().all(|c| matches!(c, 'a'..='c' | 'x'..='z' | '0' | '1')) && text != "by";
        text.chars().filter(|c| c.is_alphanumeric()).nth(1).is_some()
            && (self.declared.contains(text)
                || !(self.letters && is_string || self.is_spelt_out(text)))
    }

    /// Whether text holds a name among other symbols, as `aSb` and `E+T` do and `Sam` does not.
    pub fn is_glued(&self, text: &str) -> bool {
        let glued_run = |run: &str| {
            let mut rest = run.chars();
            let capitalised = rest.next().is_some_and(char::is_uppercase)
                && rest.as_str().len() > 1
                && rest.as_str().chars().all(char::is_lowercase);
            if capitalised && self.is_word(rest.as_str()) {
                return false;
            }
            let mut capitals = run.char_indices().filter(|(_, c)| c.is_uppercase());
            if self.letters {
                // The `B` of `aB` is a name even if no rule defines it; the `P` of `iPhone` is not.
                let is_spelt = !run.split(char::is_uppercase).any(|part| self.is_word(part));
                let is_inner = is_spelt && !run.starts_with(char::is_uppercase);
                capitals.any(|(at, _)| is_inner || self.name_at(&run[at..]).is_some())
            } else {
                self.is_all_symbols(run)
            }
        };
        !self.declared.contains(text)
            && text.split(|c| !is_letter(c)).any(|run| self.names.contains(run) || glued_run(run))
    }

    /// The same, unless it is just a name.
    pub fn is_run(&self, text: &str) -> bool {
        !self.names.contains(text) && self.is_glued(text)
    }

    /// Whether text is nothing but names and known terminals, with at least one name.
    pub fn is_all_symbols(&self, mut text: &str) -> bool {
        let mut has_name = false;
        while let Some(c) = text.chars().next() {
            let name = self.name_at(text);
            has_name |= name.is_some();
            if name.is_none() && !self.is_spelt_out(&text[..c.len_utf8()]) {
                return false;
            }
            text = &text[name.map_or(c.len_utf8(), str::len)..];
        }
        has_name
    }

    /// The longest name that `text` starts with.
    pub fn name_at<'t>(&self, text: &'t str) -> Option<&'t str> {
        let mut prefixes = (1..=text.len().min(GLUED_NAME)).rev().filter_map(|len| text.get(..len));
        prefixes.find(|prefix| self.names.contains(prefix))
    }
}
