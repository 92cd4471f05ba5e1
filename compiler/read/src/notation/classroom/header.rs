//! Declarations above the rules, such as `Terminals: a b` and `V = {S, T}`.
//!
//! They are hints: a symbol that they leave out is read as if there were none.

use std::collections::HashSet;

use crate::scan::head::angled;
use crate::scan::scanner::{Scanner, is_space};
use cky_grammar::model::Spanned;

#[derive(Default)]
pub(super) struct Header<'a> {
    pub terminals: HashSet<&'a str>,
    pub variables: HashSet<&'a str>,
    pub start: Option<Spanned<&'a str>>,
}

/// What a heading announces.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Terminals,
    Variables,
    Start,
    Rules,
}

/// The section that a line heads, and what follows the heading on that line.
///
/// Single letters count only where `letters` says that they cannot be the head of a rule.
pub(super) fn heading(mut line: Scanner<'_>, letters: bool) -> Option<(Section, Scanner<'_>)> {
    let word = if line.eat("%") {
        line.skip_blanks();
        line.take_while(char::is_alphabetic)
    } else {
        let word = line.take_while(|c| c != ':' && c != '=').trim_end();
        line.bump();
        word
    };
    let section = match word.to_lowercase().as_str() {
        "terminals" | "terminal symbols" | "alphabet" | "sigma" | "σ" | "∑" | "token"
        | "tokens" | "terminais" | "terminales" => Section::Terminals,
        "variables"
        | "nonterminals"
        | "non-terminals"
        | "non terminals"
        | "nonterminal symbols"
        | "non-terminal symbols"
        | "variáveis"
        | "variaveis"
        | "no terminales" => Section::Variables,
        "start" | "start symbol" | "start variable" | "starting symbol" | "initial symbol"
        | "axiom" | "inicial" => Section::Start,
        "productions" | "production rules" | "rules" | "grammar" | "lexicon" | "regras"
        | "produções" | "producciones" => Section::Rules,
        "t" if letters => Section::Terminals,
        "v" | "n" if letters => Section::Variables,
        "s" if letters && is_short_name(line.trimmed().rest()) => Section::Start,
        "p" | "r" | "g" if letters => Section::Rules,
        _ => return None,
    };
    Some((section, line.trimmed()))
}

/// Whether this is a name such as `S`, `X1`, `E'` or `NP`.
pub(super) fn is_short_name(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
        && word.len() <= 4
        && !word.contains(|c: char| c.is_lowercase() || c.is_whitespace())
}

impl<'a> Header<'a> {
    /// Records a list such as `a b`, `a,b` or `{a, b}`.
    pub fn declare(&mut self, section: Section, mut list: Scanner<'a>) {
        if list.rest().ends_with('}') && list.rest().len() > 3 && list.eat("{") {
            list.truncate(list.rest().len() - 1);
        }
        let parts = |c| c == ',' || is_space(c);
        loop {
            list.take_while(parts);
            let Some(name) = angled(&mut list).or_else(|| list.name(|c| !parts(c))) else { return };
            let inner = name.value.strip_prefix('{').and_then(|name| name.strip_suffix('}'));
            let value = inner.filter(|inner| !inner.is_empty()).unwrap_or(name.value);
            match section {
                Section::Terminals => _ = self.terminals.insert(value),
                Section::Variables => _ = self.variables.insert(value),
                Section::Start => {
                    let value = value.trim_end_matches([';', '.']);
                    self.start = self.start.or(Some(Spanned { value, span: name.span }));
                }
                Section::Rules => return,
            }
        }
    }
}
