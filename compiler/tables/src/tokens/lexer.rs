//! One minimal DFA for all the tokens and what is skipped, with its ties settled.

use std::collections::HashMap;

use cky_runtime::tables::{Alphabet, Ending, Held, Lexer, Move, Outcome, Spelling};

use super::{Inventory, alone};
use crate::normal::{END, Plain, Symbol, Terminal};
use crate::regular::LEXER;
use crate::regular::{Automaton, Matches, Obstacle, Part, Recursion, apply_operations};
use cky_grammar::diagnostic::{Diagnostic, Span};
use cky_grammar::limits::LEXER_CELLS;
use cky_grammar::model::{Alternative, Expr, Layers, Marks, Model, Rule, Spanned, Ties, Unit};

/// The alphabet of the parser, and by token the classes that it is in.
pub(super) fn build(
    model: &Model,
    layers: &Layers<'_>,
    inventory: &Inventory,
) -> Result<(Alphabet, Vec<Vec<u32>>), Vec<Diagnostic>> {
    let tokens = &inventory.tokens;
    // Each root is a rule of its own: first the tokens, and then the alternatives of `skip`.
    let written = tokens.iter().map(|token| (alone(token.item.clone()), token.ignore_case));
    let roots = written.chain(model.skip.iter().map(|skipped| (skipped.clone(), false)));
    let roots: Vec<(Alternative, bool)> = roots.collect();
    let inside = model.rules.iter().filter(|rule| layers.inside.contains(rule.name.value.as_str()));
    let spans: Vec<Span> = roots.iter().map(|root| root.0.span).collect();
    let Part { automaton, alphabet: characters } = automaton(roots, inside.cloned(), model.unit)
        .map_err(|failure| vec![failure.explain(&spans, inventory, model.ties)])?;

    let empty = automaton.labels[usize::from(automaton.start)].whole.iter();
    let errors: Vec<Diagnostic> = (empty.filter_map(|&root| tokens.get(root as usize)))
        .map(|token| {
            let message = format!("the token {} may be empty", token.subject());
            let help = "let it match at least one character, and write `?` where it is used";
            Diagnostic::error(token.item.span, message).help(help)
        })
        .collect();
    // ANTLR allows such a rule, whose tokens are its other words.
    if !errors.is_empty() && model.ties == Ties::Parser {
        return Err(errors);
    }

    let mut referee = Referee::new(model, inventory);
    let automaton = automaton.map(|matches| referee.ending(&matches));
    let spellings = tokens.iter().map(|token| token.spelling).collect();
    let count = tokens.len() + referee.ties.len();
    let lexer = tabulate(automaton, characters, spellings)
        .filter(|_| count + model.skip.len() < usize::from(Outcome::SKIP.0))
        .ok_or_else(|| vec![too_large(spans[0])])?;

    let mut classes: Vec<Vec<u32>> = (0..tokens.len() as u32).map(|token| vec![token]).collect();
    for (tie, class) in referee.ties.iter().zip(tokens.len() as u32..) {
        for &token in tie {
            classes[token as usize].push(class);
        }
    }
    let skipped = model.skip.iter().map(|skipped| only_name(skipped).unwrap_or("skipped text"));
    let names = tokens.iter().map(|token| token.name.as_str()).chain(skipped).collect();
    let unit = lexer.characters.unit;
    Ok((Alphabet { names, ..Alphabet::new(unit, count as u32) }.with_lexer(lexer), classes))
}

/// The rule that `alternative` is the name of and no more.
pub(super) fn only_name(alternative: &Alternative) -> Option<&str> {
    match &alternative.items[..] {
        [Spanned { value: Expr::Name(name), .. }] => Some(name),
        _ => None,
    }
}

/// Why some roots have no automaton.
pub(super) enum Failure {
    Reported(Diagnostic),
    /// The root of this index leads to the rule of this name, which embeds itself.
    SelfEmbedding(usize, String),
    TooLarge,
}

impl Failure {
    fn explain(self, spans: &[Span], inventory: &Inventory, ties: Ties) -> Diagnostic {
        match self {
            Self::Reported(error) => error,
            Self::TooLarge => too_large(spans[0]),
            Self::SelfEmbedding(root, name) if ties == Ties::Order => {
                let message = format!(
                    "tokens that nest are not supported: `{name}` is recursive between other symbols"
                );
                let help = "a token must be regular: write the levels out to a fixed depth, or let a parser rule do the nesting";
                Diagnostic::error(spans[root], message).help(help)
            }
            Self::SelfEmbedding(root, name) => {
                let (subject, help) = match inventory.tokens.get(root) {
                    Some(token) => (
                        format!("the token {}", token.subject()),
                        "use `*` or `+`, or take `#[token]` off it and let the parser do the nesting",
                    ),
                    None => ("what is skipped".to_owned(), "use `*` or `+`: comments cannot nest"),
                };
                let message = format!(
                    "{subject} must be regular, but `{name}` embeds itself between other symbols"
                );
                Diagnostic::error(spans[root], message).help(help)
            }
        }
    }
}

pub(super) fn too_large(span: Span) -> Diagnostic {
    let message = format!(
        "the lexer is past the limits of {} states and {LEXER_CELLS} transitions",
        LEXER.states
    );
    Diagnostic::error(span, message)
        .help("lower the bounds of the repetitions in the tokens, or leave some to the parser")
}

/// The automaton of `roots`, each caseless or not, which may use `rules`.
pub(super) fn automaton(
    roots: Vec<(Alternative, bool)>,
    rules: impl Iterator<Item = Rule>,
    unit: Unit,
) -> Result<Part, Failure> {
    let symbols: Vec<Symbol> = Symbol::all(roots.len()).collect();
    let roots = roots.into_iter().enumerate().map(|(index, (alternative, ignore_case))| Rule {
        name: Spanned { value: format!("\0{index}"), span: alternative.span },
        alternatives: vec![alternative],
        marks: Marks { ignore_case, ..Marks::default() },
    });
    let model = Model { rules: roots.chain(rules).collect(), unit, ..Model::default() };
    let mut plain = Plain::new(&model).map_err(Failure::Reported)?;
    apply_operations(&mut plain, unit, Recursion::Right).map_err(Failure::Reported)?;
    let word = [b'0'..=b'9', b'A'..=b'Z', b'_'..=b'_', b'a'..=b'z'];
    let word = word.map(|range| (*range.start()).into()..=(*range.end()).into());
    let apart = [Terminal::Ranges(word.into()), Terminal::Ranges(vec![0..=0x7F])];
    Part::new(&plain, &plain.by_head(), &symbols, &apart, unit, LEXER).map_err(|obstacle| {
        match obstacle {
            Obstacle::SelfEmbedding(origin, root) => {
                Failure::SelfEmbedding(root, plain.names[origin.rule as usize].clone())
            }
            Obstacle::TooLarge | Obstacle::Patterns => Failure::TooLarge,
        }
    })
}

/// Settles ties, and numbers those that go to the parser.
struct Referee {
    tokens: u32,
    /// By root. Of those that match, the ones of the lowest rank win.
    ranks: Vec<usize>,
    /// By root, whether it does not match directly before a letter, a digit or `_`.
    keywords: Vec<bool>,
    /// By root, whether it matches more than one text.
    various: Vec<bool>,
    ties: Vec<Vec<u32>>,
    numbers: HashMap<Vec<u32>, usize>,
}

impl Referee {
    fn new(model: &Model, inventory: &Inventory) -> Self {
        let places = model.rules.iter().enumerate().rev().map(|(at, it)| (&*it.name.value, at));
        let places: HashMap<&str, usize> = places.collect();
        let count = inventory.tokens.len();
        let order = |name: Option<&str>| name.and_then(|name| Some(count + places.get(name)?));
        let tokens = inventory.tokens.iter().enumerate().map(|(index, token)| {
            let name = if let Expr::Name(name) = &token.item.value { Some(&**name) } else { None };
            let various = token.spelling == Spelling::Various;
            match model.ties {
                Ties::Parser => (usize::from(!token.is_keyword()), (token.is_keyword(), various)),
                Ties::Order => (order(name).unwrap_or(index), (false, various)),
            }
        });
        let skipped = model.skip.iter().map(|skipped| {
            let rank = order(only_name(skipped)).filter(|_| model.ties == Ties::Order);
            (rank.unwrap_or(usize::MAX), (false, true))
        });
        let (ranks, (keywords, various)) = tokens.chain(skipped).unzip();
        let (ties, numbers) = (Vec::new(), HashMap::new());
        Self { tokens: count as u32, ranks, keywords, various, ties, numbers }
    }

    fn ending(&mut self, Matches { whole, begun }: &Matches) -> Ending {
        let others = whole.iter().copied().filter(|&root| !self.keywords[root as usize]);
        let others: Vec<u32> = others.collect();
        let within = begun.iter().find(|&&root| self.various[root as usize]);
        Ending {
            within: within.map_or(Ending::NOWHERE, |&root| root as u16),
            before_word: self.outcome(&others),
            before_other: self.outcome(whole),
        }
    }

    fn outcome(&mut self, roots: &[u32]) -> Outcome {
        let rank = |root: &u32| self.ranks[*root as usize];
        let lowest = roots.iter().map(rank).min();
        let winners: Vec<u32> =
            roots.iter().copied().filter(|it| Some(rank(it)) == lowest).collect();
        match winners[..] {
            [] => Outcome::NONE,
            [first, ..] if first >= self.tokens => Outcome::SKIP,
            [only] => Outcome(only as u16),
            _ => {
                let tie = *self.numbers.entry(winners).or_insert_with_key(|winners| {
                    self.ties.push(winners.clone());
                    self.ties.len() - 1
                });
                Outcome((self.tokens as usize + tie) as u16)
            }
        }
    }
}

/// The tables of `automaton`, unless they are too large.
pub(super) fn tabulate(
    mut automaton: Automaton<Ending>,
    characters: Alphabet,
    spellings: Held<[Spelling]>,
) -> Option<Lexer> {
    // A start of its own, which matches nothing even if what is skipped may be empty.
    automaton.rows.push(automaton.rows[usize::from(automaton.start)].clone());
    automaton.labels.push(Ending::NOTHING);
    automaton.start = (automaton.rows.len() - 1) as u16;
    let Automaton { rows, labels: endings, start } = automaton.minimal();
    let classes = characters.edge();
    if rows.len() * classes > LEXER_CELLS {
        return None;
    }

    let end =
        characters.ranges.last().filter(|range| range.first == END).map(|it| it.class as usize);
    let mut moves = Vec::with_capacity(4 * rows.len() * (classes + 2));
    for class in 0..classes + 2 {
        let byte = characters.direct.iter().position(|&direct| usize::from(direct) == class);
        let is_word = byte.is_some_and(|byte| Lexer::is_word_byte(byte as u8));
        for (row, ending) in rows.iter().zip(&endings) {
            let outcome = if is_word { ending.before_word } else { ending.before_other };
            let step = match row.get(class) {
                Some(&next @ 1..) => Move { next, ended: Outcome::NONE },
                Some(0) if outcome != Outcome::NONE => {
                    Move { next: rows[usize::from(start)][class], ended: outcome }
                }
                _ if class == classes => {
                    let beyond = end.map(|end| endings[usize::from(row[end])].before_other);
                    Move {
                        next: 0,
                        ended: beyond.filter(|&it| it != Outcome::NONE).unwrap_or(outcome),
                    }
                }
                _ => Move { next: 0, ended: outcome },
            };
            moves.push(step.to_bytes());
        }
    }
    let (moves, endings) = (moves.into_iter().collect(), endings.into_iter().collect());
    Some(Lexer { characters: Held::Owned(Box::new(characters)), moves, endings, spellings, start })
}
