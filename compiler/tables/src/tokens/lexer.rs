//! One minimal DFA for all the tokens and what is skipped, with its ties settled.

use cky_runtime::tables::{Alphabet, Lexer, Outcome};

use super::automaton::{Failure, automaton};
use super::inventory::{Inventory, Token, only_name};
use super::referee::Referee;
use super::roots::{Roots, Sense, VERBATIM};
use super::tails::Tails;
use super::warnings::{Overlap, overlaps};
use super::{context, openings, recursion, table, verbatim};
use crate::regular::LEXER;
use cky_grammar::diagnostic::{Diagnostic, Span};
use cky_grammar::limits::LEXER_CELLS;
use cky_grammar::model::{Layers, Model, Rule, Ties};
use cky_grammar::syntax::spell;

/// The alphabet of the parser, by token the classes that it is in, and where alternatives of `skip` overlap.
type Built = (Alphabet, Vec<Vec<u32>>, Vec<Overlap>);

pub(super) fn build(
    model: &Model,
    layers: &Layers<'_>,
    inventory: &Inventory,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Built, Vec<Diagnostic>> {
    let tokens = &inventory.tokens;
    let inside = model.rules.iter().filter(|rule| layers.inside.contains(rule.name.value.as_str()));
    let mut inside: Vec<Rule> = inside.cloned().collect();
    if model.ties == Ties::Order {
        warnings.extend(recursion::unroll(&mut inside, &model.reached(), model.unit));
    }
    let mut tails = Tails::new(&inside.iter().collect::<Vec<_>>());
    let roots = Roots::new(model, inventory, &mut tails).map_err(|error| vec![error])?;
    let owner = |root: usize| match roots.list[root].sense {
        Sense::Whole(owner) => tokens.get(owner),
        _ => None,
    };
    let written = roots.list.iter().map(|root| (root.alternative.clone(), false)).collect();
    let span = roots.list.first().map(|root| root.alternative.span).unwrap_or_default();
    let mut part =
        automaton(written, &roots.starts, tails.helpers, model.unit, LEXER).map_err(|failure| {
            vec![match failure {
                Failure::Reported(error) => error,
                Failure::TooLarge => match warnings.first() {
                    Some(recursive) => too_large(recursive.span)
                        .help("let a parser rule do the nesting of this recursive token"),
                    None => too_large(span),
                },
                Failure::SelfEmbedding(root, name) => {
                    embedding(&name, roots.list[root].alternative.span, owner(root))
                }
            }]
        })?;

    context::check(&roots, &part, tokens.len()).map_err(|error| vec![error])?;
    let starts = part.automaton.entries[..=VERBATIM].iter();
    let empty = starts.flat_map(|&start| &part.automaton.labels[usize::from(start)].whole);
    let mut errors: Vec<Diagnostic> = (empty.filter_map(|&root| owner(root as usize)))
        .map(|token| {
            let message = format!("the token {} may be empty", token.subject());
            let help = "let it match at least one character, and write `?` where it is used";
            Diagnostic::error(token.item.span, message).help(help)
        })
        .collect();
    errors.sort_by_key(|error| error.span);
    errors.dedup();
    // ANTLR allows such a rule, whose tokens are its other words.
    if !errors.is_empty() && model.ties == Ties::Parser {
        return Err(errors);
    }

    let overlaps = overlaps(model, &roots, &part, tokens.len());
    openings::mark(&mut part);
    let mut referee = Referee::new(model, inventory);
    // With no context, the roots are the tokens and then the alternatives of `skip`, one for each.
    let is_plain = roots.aheads.is_empty() && roots.openings.is_empty() && roots.modes.is_empty();
    let lexer = if is_plain && model.contextual.is_none() && model.layout.is_none() {
        table::plain(part.automaton.map(|matches| referee.ending(&matches)), part.alphabet)
    } else {
        let preceders = verbatim::preceders(model, layers, inventory);
        context::build(model, inventory, &roots, preceders, part, &mut referee)
            .map_err(|error| vec![error])?
    };
    let count = tokens.len() + referee.ties.len();
    let lexer = lexer.filter(|_| count + model.skip.len() < usize::from(Outcome::SKIP.0));
    let spellings = tokens.iter().map(|token| token.spelling).collect();
    let lexer = Lexer { spellings, ..lexer.ok_or_else(|| vec![too_large(span)])? };

    let skipped = model.skip.iter().map(|skipped| only_name(skipped).unwrap_or("skipped text"));
    let names = tokens.iter().map(|token| token.name.as_str()).chain(skipped).collect();
    let alphabet = Alphabet { names, ..Alphabet::new(lexer.characters.unit, count as u32) };
    Ok((alphabet.with_lexer(lexer), referee.classes(), overlaps))
}

/// The error for the rule of this `name`, which embeds itself within a `token` or within what is skipped.
fn embedding(name: &str, span: Span, token: Option<&Token>) -> Diagnostic {
    let subject = token
        .map_or_else(|| "what is skipped".to_owned(), |it| format!("the token {}", it.subject()));
    let message =
        format!("{subject} must be regular, but `{name}` embeds itself between other symbols");
    let help = format!(
        "if it nests, write it as `#[nested] {name} -> \"/*\" _* \"*/\";`, and if its closing repeats its opening, \
         as `#[fenced] {name} -> hashes:('#'*) '\"' _* '\"' hashes;`{}",
        if token.is_some() {
            "; or take `#[token]` off it and let the parser do the nesting"
        } else {
            ""
        },
        name = spell::name(name),
    );
    Diagnostic::error(span, message).help(help)
}

pub(super) fn too_large(span: Span) -> Diagnostic {
    let message = format!(
        "the lexer is past the limits of {} states and {LEXER_CELLS} transitions",
        LEXER.states
    );
    Diagnostic::error(span, message)
        .help("lower the bounds of the repetitions in the tokens, or leave some to the parser")
}
