//! Drives a model through every stage to a grammar that runs.

use std::sync::Arc;

use cky_runtime::Grammar;
use cky_runtime::tables::{
    Ahead, Alphabet, Chart, Code, Deferred, Held, Linear, Shared, Steps, Tables, no_tokens,
};
use once_cell::sync::OnceCell;

use crate::examples::examples;
use crate::language::ambiguity;
use crate::markers::{self, Entry, Markers};
use crate::normal::{Binary, Origin, Selection, Terminal};
use crate::regular::{self, DFA, Obstacle};
use crate::steps::{self, Planner, Source};
use crate::tables::{self, Classes, LazyDerivations};
use crate::weights::{self, Weighed};
use crate::{Lowered, forbids_parses, lower, tokens};
use cky_grammar::check;
use cky_grammar::diagnostic::{Diagnostic, Severity, Span};
use cky_grammar::limits::{DFA_CELLS, DFA_STATES, LEXICON, PRODUCTIONS};
use cky_grammar::model::{Form, Model, Unit};

/// A grammar that runs, and what there is to say about it.
#[derive(Debug)]
pub struct Compiled {
    /// The grammar. If it reads tokens, it matches none until the macro supplies the test.
    pub grammar: Grammar,
    /// The grammars of its further entries. Most of their tables are equal to those of the first.
    pub entries: Vec<Grammar>,
    /// The warnings that the model does not allow.
    pub warnings: Vec<Diagnostic>,
    /// The normal form of the recognizer's tables.
    pub form: Form,
    /// If it reads tokens, the patterns of each class.
    pub patterns: Vec<Selection>,
    /// How large it is.
    pub sizes: Sizes,
    /// The number of states of its DFA, or why it has none.
    pub dfa: Result<usize, String>,
    /// What makes its steps ahead.
    pub planner: Arc<Planner>,
}

impl Compiled {
    /// The scratch for the steps of one entry's `tables` that validate and that build trees, which it makes now.
    #[must_use]
    pub fn linear(&self, tables: &Tables) -> [Option<Linear>; 2] {
        linear(&self.planner, tables, !self.entries.is_empty())
    }
}

/// To the `planner`, the marker of an entry is one more symbol of input.
fn linear(planner: &Planner, tables: &Tables, has_marker: bool) -> [Option<Linear>; 2] {
    let own = |linear: Option<Linear>, ahead: &Ahead| {
        let Linear { each, fixed } = linear.filter(|_| ahead.get(usize::MAX).is_some())?;
        Some(Linear { each, fixed: if has_marker { fixed.saturating_add(each) } else { fixed } })
    };
    let [validation, trees] = planner.linear(tables);
    [own(validation, &tables.steps), own(trees, &tables.tree_steps)]
}

/// How large a grammar is, as written and as compiled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sizes {
    /// Nonterminals as written.
    pub rules: usize,
    /// Their alternatives.
    pub alternatives: usize,
    /// Symbols in the normal form.
    pub symbols: usize,
    /// Productions in the normal form.
    pub productions: usize,
    /// Groups of characters, words or bytes that the rules tell apart.
    pub classes: usize,
}

/// Checks `model`, converts it and tries its examples.
///
/// # Errors
///
/// Every error that was found, with the warnings, in the order of their places.
pub fn compile(model: &Model) -> Result<Compiled, Vec<Diagnostic>> {
    compile_after(model, Vec::new())
}

/// As [`compile`], for a model of which a reader has `found` something to say. That comes back among
/// the rest, and after an error the model is only checked.
///
/// # Errors
///
/// As for [`compile`].
pub fn compile_after(
    model: &Model,
    mut found: Vec<Diagnostic>,
) -> Result<Compiled, Vec<Diagnostic>> {
    let failed = |found: &[Diagnostic]| found.iter().any(|d| d.severity() == Severity::Error);
    // A reader that got no rule has said why.
    if !(failed(&found) && model.rules.is_empty()) {
        found.extend(check::check(model));
    }
    let mut compiled = None;
    if !failed(&found) {
        match lower(model)
            .and_then(|it| convert(model, it, &mut found).map_err(|error| vec![error]))
        {
            Ok(done) => {
                let grammar = &compiled.insert(done).grammar;
                found.extend(examples(model, grammar));
                found.extend(ambiguity::check(model, grammar));
            }
            Err(errors) => found.extend(errors),
        }
    }
    found.retain(|diagnostic| diagnostic.lint.is_none_or(|lint| !model.allowed.contains(&lint)));
    found.sort_by_key(|diagnostic| diagnostic.span.start);
    match compiled {
        Some(compiled) if !failed(&found) => Ok(Compiled { warnings: found, ..compiled }),
        _ => Err(found),
    }
}

/// Returns the error that stops it, and adds to `found` those that do not.
fn convert(
    model: &Model,
    lowered: Lowered,
    found: &mut Vec<Diagnostic>,
) -> Result<Compiled, Diagnostic> {
    let Lowered { mut plain, lexicon, caseless, warnings } = lowered;
    found.extend(warnings);
    let symbols = plain.origins.len();
    let mut binary = plain.binarize().productive();
    let (names, terminals) = (plain.names.clone(), &plain.terminals);
    let (top, weighted) = (binary.origins[plain.start], plain.weighted);
    let mut suspects = Vec::new();
    let lexical = lexicon.as_ref().map(|lexicon| lexicon.rules(model)).unwrap_or_default();
    let (mut classes, mut alphabet, patterns) = if let Some(lexicon) = lexicon {
        let classes = Classes::numbered(terminals, lexicon.alphabet.classes);
        suspects = lexicon.warn(model, &binary, &classes, found);
        (classes, lexicon.alphabet, Vec::new())
    } else {
        classify(model, terminals, &binary, &caseless)?
    };
    if !classes.fit(&binary) {
        return Err(lexicon_too_large(top));
    }

    let markers = Markers::new(model, &mut plain, &binary, &mut classes, &mut alphabet);
    let has_entries = markers.add_entries(&mut plain);
    if has_entries {
        binary = plain.binarize().productive();
    }
    let between = |binary: &Binary| binary.between(classes.edge(), has_entries).productive();
    let weighed = Arc::new(Weighed::new(&between(&binary), &names, weighted)?);
    let ordered = weighed.is_ordered();
    if ordered {
        tables::check_rings(&weighed.grammar, &names)?;
    }
    // What takes parses away takes their probability too.
    if weighted && !model.unnormalized && !forbids_parses(model) {
        let mut first = binary.clone();
        first.start = markers.entries.first().map_or(binary.start, |entry| entry.start);
        found.extend(weights::lost_mass(&first, &names));
    }
    let solid = match markers.add_labels(&mut plain, &binary, &classes, &mut alphabet) {
        Some(labelled) => {
            binary = labelled;
            between(&binary).without_empty().without_aliases()
        }
        None => weighed.solid.without_aliases(),
    };

    let (classes, nodes) = (Arc::new(classes), Arc::new(tables::Nodes::new(model, &names)));
    let forms = [&binary, &weighed.grammar];
    let source = Source::new(plain, symbols, forms, Arc::clone(&classes), Arc::clone(&nodes));
    let planner = Planner::new(source, model.deterministic.is_some());
    let dfa = dfa(&binary, &classes).map_err(|obstacle| {
        let reason = explain(&obstacle, top, &names);
        found.extend(model.regular.map(|_| broken_promise("regular", reason.clone())));
        reason.message
    });
    let (form, converted) = normalize(solid.reachable(), model.form, &classes, &names)?;
    let sizes = sizes(model, names.len(), &converted, &alphabet);

    let alphabet = Arc::new(alphabet);
    let of_entry = |entry: Option<Entry>| {
        let own =
            entry.map_or_else(|| Arc::clone(&classes), |it| Arc::new(classes.with_edge(it.marker)));
        let mut rules = tables::index(&converted, &own, drop);
        if rules.units.items.is_empty() {
            rules.units = std::iter::empty::<[_; 0]>().collect();
        }
        let regular = dfa.as_ref().ok().map(|dfa| Held::Owned(Box::new(dfa.0.clone())));
        let mut tables = Tables {
            has_context: alphabet.lexer.as_ref().is_some_and(|lexer| lexer.context.is_some()),
            lexed: alphabet.lexer.is_some(),
            alphabet: Held::Owned(Box::new(Shared::Owned(Arc::clone(&alphabet)))),
            chart: Some(Held::Owned(Box::new(Chart { rules, code: Code::CHART }))),
            regular: dfa.is_ok(),
            linear: [dfa.is_ok().then_some(Linear { each: 0, fixed: 0 }), None],
            steps: regular.map_or(Ahead::None, Ahead::Made),
            tree_steps: Ahead::None,
            value_steps: Ahead::None,
            kinds: nodes.kinds().collect(),
            names: Held::Owned(Box::new(nodes.names.iter().collect())),
            lexical: lexical.iter().map(|rule| nodes.name(rule.as_deref())).collect(),
            caseless_names: model.caseless_names,
            census: tables::census(&weighed, &own),
            derivations: Deferred::Owned(Box::new(LazyDerivations {
                weighed: Arc::clone(&weighed),
                classes: own,
                start: entry.map_or(top, |it| binary.origins[it.start]).id,
                nodes: Arc::clone(&nodes),
                tables: OnceCell::new(),
            })),
            weighted,
            ordered,
        };
        planner.defer(&mut tables);
        if let Some(entry) = entry {
            markers::enter(&mut tables, classes.of(entry.marker)[0] as usize);
        }
        Grammar { __tables: tables, __matches: no_tokens, __spans: None }
    };
    let mut grammar = of_entry(markers.entries.first().copied());
    let entries = markers.entries.iter().skip(1).map(|&entry| of_entry(Some(entry))).collect();
    if let Some(span) = model.deterministic {
        found.extend(insist(&planner, &mut grammar, span, has_entries).err());
    }
    found.extend(tokens::confirm(suspects, &grammar));
    let (warnings, dfa) = (Vec::new(), dfa.map(|dfa| dfa.1));
    Ok(Compiled { grammar, entries, warnings, form, patterns, sizes, dfa, planner })
}

/// The classes of a grammar that has no lexer, its alphabet, and its patterns for the user's tokens.
fn classify(
    model: &Model,
    terminals: &[Terminal],
    binary: &Binary,
    caseless: &[String],
) -> Result<(Classes, Alphabet, Vec<Selection>), Diagnostic> {
    if model.unit == Unit::Tokens && model.deterministic.is_some() {
        return Classes::exclusive(model, terminals);
    }
    let too_large = || lexicon_too_large(binary.origins[binary.start]);
    let (classes, mut alphabet) = Classes::new(terminals, model.unit).ok_or_else(too_large)?;
    alphabet.closers = tables::closers(binary, terminals, &classes, model.unit);
    let patterns = terminals.iter().filter_map(|terminal| match terminal {
        Terminal::Named(selection) if model.unit == Unit::Tokens => Some(selection.clone()),
        _ => None,
    });
    Ok((classes, tokens::shapes(model, caseless, alphabet)?, patterns.collect()))
}

/// Makes the steps of a `grammar` that is marked `#![deterministic]` at `span`, or says why it is not.
fn insist(
    planner: &Planner,
    grammar: &mut Grammar,
    span: Span,
    has_entries: bool,
) -> Result<(), Diagnostic> {
    planner.insist(grammar).map_err(|reason| {
        let span = if reason.span == Span::default() { span } else { reason.span };
        broken_promise("deterministic", Diagnostic { span, ..reason })
    })?;
    grammar.__tables.linear = linear(planner, &grammar.__tables, has_entries);
    Ok(())
}

fn sizes(model: &Model, rules: usize, converted: &Binary, alphabet: &Alphabet) -> Sizes {
    Sizes {
        rules,
        alternatives: model.rules.iter().map(|rule| rule.alternatives.len()).sum(),
        symbols: converted.symbols(),
        productions: converted.productions.len(),
        classes: alphabet.first_marker(),
    }
}

fn broken_promise(quality: &str, reason: Diagnostic) -> Diagnostic {
    Diagnostic {
        message: format!("the grammar must be {quality}, but {}", reason.message),
        ..reason
    }
}

/// The steps of the minimal DFA, and the number of its states.
fn dfa(binary: &Binary, classes: &Classes) -> Result<(Steps, usize), Obstacle> {
    let automaton = regular::automaton(binary, (&[binary.start], &[]), &[], classes, DFA)?;
    let dfa = automaton.map(|it| !it.whole.is_empty()).minimal();
    let is_small = dfa.rows.len() * (classes.count + 2) <= DFA_CELLS;
    let steps = is_small.then(|| steps::of_dfa(&dfa, classes.count)).flatten();
    Ok((steps.ok_or(Obstacle::TooLarge)?, dfa.rows.len()))
}

/// The form that was `asked` for; otherwise CNF, unless that is far larger than 2NF.
fn normalize(
    solid: Binary,
    asked: Option<Form>,
    classes: &Classes,
    names: &[String],
) -> Result<(Form, Binary), Diagnostic> {
    let limit = match asked {
        Some(Form::Binary) => return Ok((Form::Binary, solid)),
        Some(Form::Cnf) => PRODUCTIONS,
        None => PRODUCTIONS.min(4 * solid.productions.len() + 10_000),
    };
    let cnf = solid
        .without_units(limit)
        .and_then(|cnf| if classes.fit(&cnf) { Ok(cnf.reachable()) } else { Err(solid.start) });
    match cnf {
        Ok(cnf) => Ok((Form::Cnf, cnf)),
        Err(_) if asked.is_none() => Ok((Form::Binary, solid)),
        Err(symbol) => {
            let origin = solid.origins[symbol];
            let name = &names[origin.rule as usize];
            let message = format!(
                "in CNF, `{name}` takes the grammar past the limit of {PRODUCTIONS} productions"
            );
            Err(Diagnostic::error(origin.span, message)
                .help("ask for the binary form, which gives the same answers, or for none"))
        }
    }
}

fn lexicon_too_large(start: Origin) -> Diagnostic {
    let message = format!("the terminals are past the limit of {LEXICON} entries in the lexicon");
    Diagnostic::error(start.span, message)
        .help("write each wide range or negation once, as a rule of its own")
}

/// Why there is no DFA, as the end of a sentence.
fn explain(obstacle: &Obstacle, start: Origin, names: &[String]) -> Diagnostic {
    let name = |origin: Origin| &names[origin.rule as usize];
    let (origin, message, help) = match *obstacle {
        Obstacle::SelfEmbedding(origin, _) => (
            origin,
            format!("`{}` embeds itself between other symbols", name(origin)),
            "let it recurse on one side only, or use `*` or `+`",
        ),
        Obstacle::TooLarge => (
            start,
            format!(
                "the automaton for `{}` is past the limits of {DFA_STATES} states and {DFA_CELLS} transitions",
                name(start)
            ),
            "lower the bounds of its repetitions",
        ),
        Obstacle::Patterns => (
            start,
            "a token may match several patterns, which no DFA can follow".to_owned(),
            "do without `regular`: such a grammar needs little scratch",
        ),
    };
    Diagnostic::error(origin.span, message).help(help)
}
