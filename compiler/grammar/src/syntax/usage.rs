//! What the attributes of a rule and those of a grammar have in common.
//!
//! A misspelt attribute is reported and then read as the one that was meant, so that the rules
//! are not blamed for its absence.

use super::token::{Cursor, Token};
use crate::diagnostic::{Diagnostic, Span, nearest};

/// The name of an attribute, and how it is used.
pub(super) type Usage = (&'static str, &'static str);

/// Takes a word, and gives the one of the `known` that it was meant to be. They are each an attribute
/// or an option, as `noun` says, and together `all`.
pub(super) fn take<'t>(
    cursor: &mut Cursor<'t>,
    known: &[Usage],
    [noun, all]: [&str; 2],
) -> Result<(&'t Token, Usage), Diagnostic> {
    let names: Vec<&str> = known.iter().map(|usage| usage.0).collect();
    let list = format!("{all} are {}", names.join(", "));
    let Some(word) = cursor.eat_if(Token::is_word) else {
        return Err(cursor.expected(&format!("an {noun}")).help(list));
    };
    match nearest(&word.text, names.into_iter()) {
        Some(index) => Ok((word, known[index])),
        None => Err(unknown(word, noun).help(list)),
    }
}

/// The `outcome` of reading `word` as the attribute `name`, with the help that it lacks.
pub(super) fn conclude(
    outcome: Result<(), Diagnostic>,
    word: &Token,
    [noun, name, usage]: [&str; 3],
) -> Result<(), Diagnostic> {
    let is_token = |name: &str| matches!(name, "token" | "tokens");
    match outcome {
        _ if word.text != name && is_token(name) && is_token(&word.text) => {
            Err(unknown(word, noun).help(
                "`#[token]` before a rule makes that rule a token of the text; \
                 `#![tokens(Type)]` parses the output of a lexer of your own",
            ))
        }
        _ if word.text != name => Err(unknown(word, noun).help(format!("did you mean `{name}`?"))),
        Err(error) if error.help.is_none() => Err(error.help(format!("write `{usage}`"))),
        outcome => outcome,
    }
}

fn unknown(word: &Token, noun: &str) -> Diagnostic {
    Diagnostic::error(word.span, format!("unknown {noun} `{}`", word.text))
}

/// Adds `name` to those `seen`, unless one of its `kind` is there: the `subject` can be only one of those.
pub(super) fn once(
    seen: &mut Vec<&'static str>,
    (name, span): (&'static str, Span),
    subject: &str,
    kind: fn(&str) -> &str,
) -> Result<(), Diagnostic> {
    let message = match seen.iter().find(|other| kind(other) == kind(name)) {
        Some(&other) if other == name => format!("`{name}` is given twice"),
        Some(other) => format!("{subject} cannot be both `{other}` and `{name}`"),
        None => {
            seen.push(name);
            return Ok(());
        }
    };
    Err(Diagnostic::error(span, message).help("remove one of them"))
}
