//! Two signs in a row that the lexer takes for a longer one, as it does the `>>` of `a<b<c>>`.

use cky_runtime::Grammar;
use cky_runtime::tables::Spelling;

use super::super::Lexicon;
use super::neighbours::Neighbours;
use crate::language::{Letters, Texts};
use cky_grammar::diagnostic::{Diagnostic, Lint};
use cky_grammar::syntax::spell;

/// The pairs that are tried for each longer sign.
const TRIES: usize = 3;

/// A word of the grammar in which two signs meet. Only the compiled grammar can tell whether it goes wrong.
#[derive(Debug)]
pub(crate) struct Suspect {
    word: Vec<u32>,
    /// The index of the second sign.
    at: usize,
    /// It lacks the input, which comes first.
    warning: Diagnostic,
}

pub(super) fn suspects<'a>(
    lexicon: &Lexicon,
    neighbours: &Neighbours<'_>,
    texts: &dyn Fn() -> Option<&'a Texts<'a>>,
) -> Vec<Suspect> {
    let tokens = &lexicon.tokens;
    let is_sign = |token: &usize| {
        tokens[*token].spelling == Spelling::Exact
            && tokens[*token].name.bytes().all(|it| it.is_ascii_punctuation())
    };
    let signs: Vec<usize> = (0..tokens.len()).filter(is_sign).collect();
    let begins = |left: usize, longer: usize| {
        left != longer && tokens[longer].name.starts_with(&tokens[left].name)
    };
    let lefts = signs.iter().copied().filter(|&left| signs.iter().any(|&it| begins(left, it)));
    let (mut suspects, mut tries) = (Vec::new(), vec![0; tokens.len()]);
    for (left, right) in neighbours.pairs(&lefts.collect::<Vec<_>>()) {
        let both = format!("{}{}", tokens[left].name, tokens[right].name);
        let longer = signs
            .iter()
            .copied()
            .filter(|&it| begins(left, it) && both.starts_with(&tokens[it].name));
        let longest = longer.max_by_key(|&it| tokens[it].name.len()).filter(|_| is_sign(&right));
        let Some(longer) = longest.filter(|&it| tries[it] < TRIES) else { continue };
        tries[longer] += 1;
        let have_text = |class: u32| texts().is_some_and(|it| it.example(class as usize).is_some());
        let Some((word, at)) = neighbours.word((left, right), &have_text) else { continue };
        let [left, right, merged] = [left, right, longer].map(|token| tokens[token].subject());
        let message = format!(
            "is rejected, since the lexer takes {left} and the {right} after it for {merged}"
        );
        let help = "add `#![contextual]`, so that it looks only for the tokens that can come next";
        let warning =
            Diagnostic::warning(Lint::Lexing, tokens[longer].item.span, message).help(help);
        suspects.push(Suspect { word, at, warning });
    }
    suspects
}

/// The warnings for those `suspects` that `grammar` takes with a gap, and refuses just there without one.
pub(crate) fn confirm(suspects: Vec<Suspect>, grammar: &Grammar) -> Vec<Diagnostic> {
    let mut warnings: Vec<Diagnostic> = Vec::new();
    let letters = (!suspects.is_empty()).then(|| Letters::of_grammar(grammar));
    for (Suspect { word, at, warning }, letters) in suspects.into_iter().zip(letters.iter().cycle())
    {
        let mut text = letters.spell(&word);
        let symbols = grammar.parser().__symbols(&text);
        if symbols.len() != word.len()
            || warnings.iter().any(|it| it.span == warning.span)
            || !grammar.accepts(&text)
        {
            continue;
        }
        text.drain(symbols[at - 1].0.end..symbols[at].0.start);
        if grammar.validate(&text).is_err_and(|error| error.offset() == symbols[at - 1].0.start) {
            let message = format!("{} {}", spell::input(&text), warning.message);
            warnings.push(Diagnostic { message, ..warning });
        }
    }
    warnings
}
