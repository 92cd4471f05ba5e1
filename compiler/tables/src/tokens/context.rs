//! The tables of a lexer with a [`Context`].

use std::collections::{HashMap, VecDeque};

use cky_runtime::tables::{
    Alphabet, Choice, Context, Enclosure, Ending, Held, Layout, Lexer, Outcome, Prospect, Role,
};

use super::inventory::Inventory;
use super::referee::Referee;
use super::roots::{MAIN, MARGIN, Roots, Sense, VERBATIM};
use super::table::{self, Label};
use crate::regular::{Automaton, Matches, Part};
use cky_grammar::diagnostic::Diagnostic;
use cky_grammar::model::{Model, Spanned, Ties};

/// What a state is to the lexer.
#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    ending: Ending,
    /// By kind of character, the index of a list, and what a batch takes it for.
    choices: Vec<(u16, Outcome)>,
    prospect: Prospect,
    halts: bool,
}

/// What is known of a character that follows a match.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Kind {
    is_word: bool,
    is_end: bool,
    /// By look-ahead, whether it holds.
    aheads: Vec<bool>,
}

struct Builder<'a, 'r> {
    roots: &'a Roots<'a>,
    referee: &'a mut Referee<'r>,
    asks: bool,
    /// The class of `layout::Newline`.
    newline: Outcome,
    /// By token, whether a verbatim one may follow it.
    preceders: Vec<bool>,
    /// By root, the length of its shortest text.
    lengths: Vec<usize>,
    lists: Vec<Vec<Choice>>,
    numbers: HashMap<Vec<Choice>, u16>,
}

/// The lexer whose automaton is `part`, which matches the `roots`. `None` if it is too large.
pub(super) fn build(
    model: &Model,
    inventory: &Inventory,
    roots: &Roots<'_>,
    mut preceders: Vec<bool>,
    Part { automaton, alphabet: characters }: Part,
    referee: &mut Referee<'_>,
) -> Result<Option<Lexer>, Diagnostic> {
    let brackets = brackets(model, inventory)?;
    let (kinds, numbers) = kinds(roots, &automaton, &characters)?;
    let newline = model.layout.as_ref().map(|_| inventory.tokens.len() - 3);
    if let Some(newline) = newline {
        preceders[newline] = preceders[newline..].contains(&true);
    }
    let mut builder = Builder {
        roots,
        referee,
        asks: model.contextual.is_some(),
        newline: newline.map_or(Outcome::NONE, |class| Outcome(class as u16)),
        preceders,
        lengths: lengths(&automaton, roots.list.len()),
        lists: Vec::new(),
        numbers: HashMap::new(),
    };
    builder.number(Vec::new());
    let end = table::end_class(&characters);
    let states = (0..automaton.rows.len()).map(|state| {
        let beyond = end.map(|end| &automaton.labels[usize::from(automaton.rows[state][end])]);
        builder.state(&automaton.labels[state], beyond, &kinds)
    });
    let mut states = states.collect::<Vec<_>>().into_iter();
    let automaton = automaton.map(|_| states.next().expect("there is one for each label"));
    let nothing = State {
        ending: Ending::NOTHING,
        choices: vec![(0, Outcome::NONE); kinds.len()],
        ..automaton.labels[usize::from(automaton.start)].clone()
    };
    let automaton = table::minimal(automaton, State { halts: false, ..nothing });

    let Automaton { rows, labels, entries, .. } = &automaton;
    let kind = |class: usize, is_word: bool| usize::from(numbers[2 * class + usize::from(is_word)]);
    let prospects = labels.iter().zip(rows).enumerate().map(|(state, (label, row))| {
        let ascii = characters.direct.iter().zip(0..=u8::MAX);
        let stays = ascii.filter(|(class, _)| usize::from(row[usize::from(**class)]) == state);
        let mut lists = stays
            .map(|(&class, byte)| label.choices[kind(class.into(), Lexer::is_word_byte(byte))].0);
        let is_steady = lists.next().is_some_and(|first| lists.all(|list| list == first));
        Prospect { is_steady, ..label.prospect }
    });
    let choices = (0..kinds.len()).flat_map(|kind| labels.iter().map(move |it| it.choices[kind].0));
    let enclosures = roots.openings.iter().map(|opening| Enclosure {
        name: opening.owner as u16,
        body: entries[opening.body],
        parts: opening.parts.iter().map(|part| entries[part.0]).collect(),
        closing: opening.closing.iter().copied().collect(),
        is_lenient: model.ties == Ties::Order,
    });
    let Builder { referee, preceders, lists, asks, .. } = builder;
    let mut roles = vec![Role::default(); preceders.len() + referee.ties.len()];
    for (token, classes) in referee.classes().into_iter().enumerate() {
        for class in classes {
            let role = &mut roles[class as usize];
            role.bracket = (role.bracket + brackets[token]).signum();
            role.precedes_verbatim |= preceders[token];
        }
    }
    let verbatim = inventory.tokens.iter().zip(0..).filter(|(token, _)| token.is_verbatim);
    let is_small = u16::try_from(lists.len().max(roots.modes.len())).is_ok();
    let context = Context {
        kinds: numbers.iter().copied().collect(),
        choices: choices.map(u16::to_le_bytes).collect(),
        lists: lists.into_iter().collect(),
        prospects: prospects.collect(),
        enclosures: enclosures.collect(),
        roles: roles.into_iter().collect(),
        asks,
        verbatim: verbatim.map(|(_, class)| class).collect(),
        verbatim_start: entries[VERBATIM],
        layout: newline.map(|class| Layout { newline: class as u16, margin: entries[MARGIN] }),
        modes: roots.modes.iter().map(|&start| entries[start]).collect(),
        commands: referee.commands.iter().cloned().collect(),
    };
    let ended =
        |state: usize, class: usize, is_word: bool| labels[state].choices[kind(class, is_word)].1;
    let lexer = table::tabulate(&automaton, characters, &ended).filter(|_| is_small);
    Ok(lexer.map(|lexer| Lexer { context: Some(Held::Owned(Box::new(context))), ..lexer }))
}

impl Label for State {
    fn ending(&self) -> Ending {
        self.ending
    }

    fn halts(&self) -> bool {
        self.halts
    }
}

impl Builder<'_, '_> {
    fn number(&mut self, list: Vec<Choice>) -> u16 {
        *self.numbers.entry(list).or_insert_with_key(|list| {
            self.lists.push(list.clone());
            (self.lists.len() - 1) as u16
        })
    }

    /// The state with these `matches`, and others `beyond` ANTLR's `EOF`.
    fn state(&mut self, matches: &Matches, beyond: Option<&Matches>, kinds: &[Kind]) -> State {
        let is_body =
            |root: &u32| matches!(self.roots.list[*root as usize].sense, Sense::Body { .. });
        let is_token = !matches.whole.iter().any(is_body);
        let (prospect, within) = self.prospect(matches);
        let owner = |&root: &u32| match self.roots.list[root as usize].sense {
            Sense::Whole(owner) => Some(owner as u32),
            _ => None,
        };
        let owners: Vec<u32> = matches.whole.iter().filter_map(owner).collect();
        let within = self.referee.skipped(&owners).map_or(within, |owner| owner as u16);
        let ending = Ending { within, ..Ending::NOTHING };
        let mut state = State { ending, choices: Vec::new(), prospect, halts: false };
        for kind in kinds {
            let beyond = beyond.filter(|beyond| kind.is_end && !beyond.whole.is_empty());
            let list = self.choices(&beyond.unwrap_or(matches).whole, kind);
            let first = list.first().copied().filter(|_| is_token);
            let gives = first.map_or(Outcome::NONE, |first| first.gives);
            let opens = first.is_some_and(|first| first.opens != Choice::PLAIN);
            state.halts |= opens
                || first.is_some_and(|first| first.does != 0)
                || self.precedes_verbatim(gives);
            // For those who list the tokens, a state is what it is before some character.
            let Ending { before_word, before_other, .. } = &mut state.ending;
            let outcome = if kind.is_word { before_word } else { before_other };
            *outcome = if *outcome == Outcome::NONE { gives } else { *outcome };
            state.choices.push((self.number(list), if opens { Outcome::NONE } else { gives }));
        }
        state
    }

    fn precedes_verbatim(&self, Outcome(class): Outcome) -> bool {
        let tie = usize::from(class).checked_sub(self.preceders.len());
        match tie.map(|tie| self.referee.ties.get(tie)) {
            Some(tie) => tie.into_iter().flatten().any(|&token| self.preceders[token as usize]),
            None => self.preceders[usize::from(class)],
        }
    }

    /// What the parser must want of a root with this `sense`.
    fn needs(&self, sense: Sense) -> Outcome {
        match sense {
            Sense::Whole(owner) | Sense::Opening(owner, _) if owner < self.preceders.len() => {
                Outcome(owner as u16)
            }
            Sense::Line { is_asked: true } => self.newline,
            _ => Outcome::SKIP,
        }
    }

    /// The ways to read a text that the `whole` roots match, before a character of `kind`.
    fn choices(&mut self, whole: &[u32], kind: &Kind) -> Vec<Choice> {
        let (mut choices, mut owners, mut body) = (Vec::new(), Vec::new(), None);
        for &index in whole {
            let root = &self.roots.list[index as usize];
            let needs = self.needs(root.sense);
            match root.sense {
                _ if !root.aheads.iter().all(|&ahead| kind.aheads[ahead]) => {}
                Sense::Whole(owner) if kind.is_word && self.referee.keywords[owner] => {}
                Sense::Whole(owner) => owners.push(owner as u32),
                Sense::Opening(owner, opens) => {
                    let does = self.referee.does[owner];
                    choices.push(Choice { needs, gives: needs, opens: opens as u16, does });
                }
                Sense::Line { .. } => choices.push(Choice::new(needs, self.newline)),
                // Of an opening and a closing that end together, the longer began first.
                Sense::Body { closes } => {
                    body = body.max(Some((self.lengths[index as usize], closes)));
                }
                Sense::Probe => {}
            }
        }
        if let Some((_, closes)) = body {
            let gives = if closes { Enclosure::CLOSES } else { Outcome::SKIP };
            return vec![Choice::new(Outcome::SKIP, gives)];
        }
        owners.dedup();
        if self.asks {
            choices.extend(self.referee.choices(&owners));
        } else if !owners.is_empty() {
            choices.extend(self.referee.winner(&owners));
            choices.truncate(1);
        }
        choices
    }

    /// What may come of a text that begins these roots, and the name of the first that is no literal.
    fn prospect(&mut self, Matches { begun, unopened, .. }: &Matches) -> (Prospect, u16) {
        let (mut prospect, mut list) = (Prospect::default(), Vec::new());
        for root in begun {
            let sense = self.roots.list[*root as usize].sense;
            let name = match sense {
                Sense::Whole(owner) => self.referee.various[owner].then_some(owner),
                Sense::Opening(owner, index) => {
                    prospect.is_opening = true;
                    prospect.is_read_again |= !self.roots.openings[index].parts.is_empty();
                    Some(owner)
                }
                Sense::Line { .. } => {
                    prospect.is_read_again = true;
                    None
                }
                Sense::Body { .. } | Sense::Probe => continue,
            };
            let name = name.filter(|_| !unopened.contains(root));
            let (needs, gives) =
                (self.needs(sense), name.map_or(Outcome::NONE, |it| Outcome(it as u16)));
            prospect.is_token |= needs != Outcome::SKIP;
            list.push(Choice::new(needs, gives));
        }
        list.sort_by_key(|choice| choice.gives.0);
        list.dedup();
        let within = list.first().map_or(Ending::NOWHERE, |first| first.gives.0);
        prospect.list = if self.asks { self.number(list) } else { 0 };
        (prospect, within)
    }
}

/// By root, the fewest characters from a start after which it matches.
fn lengths(automaton: &Automaton<Matches>, roots: usize) -> Vec<usize> {
    let (mut lengths, mut seen) = (vec![usize::MAX; roots], vec![false; automaton.rows.len()]);
    let mut queue: VecDeque<_> = automaton.entries.iter().map(|&state| (state, 0)).collect();
    while let Some((state, len)) = queue.pop_front() {
        if !std::mem::replace(&mut seen[usize::from(state)], true) {
            for &root in &automaton.labels[usize::from(state)].whole {
                lengths[root as usize] = lengths[root as usize].min(len);
            }
            let row =
                automaton.rows[usize::from(state)].iter().filter(|&&next| !seen[usize::from(next)]);
            queue.extend(row.map(|&next| (next, len + 1)));
        }
    }
    lengths
}

/// The kinds of character, and the index of one at `2 * class + is_word`.
fn kinds(
    roots: &Roots<'_>,
    automaton: &Automaton<Matches>,
    characters: &Alphabet,
) -> Result<(Vec<Kind>, Vec<u16>), Diagnostic> {
    let Automaton { rows, labels, entries, .. } = automaton;
    for &(start, _, span) in &roots.aheads {
        let start = usize::from(entries[start]);
        let is_one = |&next: &u16| labels[usize::from(next)].begun.is_empty();
        if !labels[start].whole.is_empty() || !rows[start].iter().all(is_one) {
            let message =
                "inside a token, look-ahead sees one character, and this can match more or less";
            let help = "list the characters that it could begin with, as in `&!('.' | 'a'..='z')`";
            return Err(Diagnostic::error(span, message).help(help));
        }
    }
    let (mut kinds, mut numbers) = (Vec::new(), Vec::new());
    // The end of the input comes first, so that a state is listed as what it is there.
    let edge = characters.edge();
    for index in [2 * edge].into_iter().chain(0..2 * (edge + 2)) {
        let (class, is_word) = (index / 2, index % 2 == 1);
        let holds = |&(start, negated, _): &(usize, bool, _)| {
            rows[usize::from(entries[start])].get(class).is_some_and(|&next| next != 0) != negated
        };
        let kind = Kind {
            is_word,
            is_end: class == edge,
            aheads: roots.aheads.iter().map(holds).collect(),
        };
        let number = kinds.iter().position(|known| *known == kind).unwrap_or(kinds.len());
        kinds.extend((number == kinds.len()).then_some(kind));
        numbers.push(number as u16);
    }
    numbers.remove(0);
    Ok((kinds, numbers))
}

/// By token, 1 if it opens a bracket of the layout, and -1 if it closes one.
fn brackets(model: &Model, inventory: &Inventory) -> Result<Vec<i8>, Diagnostic> {
    let mut brackets = vec![0; inventory.tokens.len()];
    let pairs = model.layout.iter().flat_map(|Spanned { value, .. }| value);
    for (item, step) in pairs.flat_map(|[open, close]| [(open, 1), (close, -1)]) {
        let find = |caseless: bool| inventory.find(item, model.unit, caseless);
        let (message, help) = match find(model.ignore_case).or_else(|| find(!model.ignore_case)) {
            Some(token) if brackets[token] != -step => {
                brackets[token] = step;
                continue;
            }
            Some(_) => {
                ("this bracket both opens and closes", "list only pairs of two different tokens")
            }
            None => (
                "this bracket is no token of the grammar",
                "write a literal that some rule uses or the name of a `#[token]`, or leave the pair out",
            ),
        };
        return Err(Diagnostic::error(item.span, message).help(help));
    }
    Ok(brackets)
}

/// The mistakes that show in the automaton of the `roots`, but for tokens that may be empty.
pub(super) fn check(roots: &Roots<'_>, part: &Part, tokens: usize) -> Result<(), Diagnostic> {
    let Automaton { rows, labels, entries, .. } = &part.automaton;
    let matched =
        |state: u16| labels[usize::from(state)].whole.iter().map(|&it| &roots.list[it as usize]);
    let starts = [MAIN, VERBATIM].map(|start| entries[start]);
    let at_once: Vec<Sense> = starts.into_iter().flat_map(matched).map(|root| root.sense).collect();
    for (index, opening) in roots.openings.iter().enumerate() {
        let Spanned { value: name, span } = &opening.rule.name;
        let is_empty = at_once.contains(&Sense::Opening(opening.owner, index));
        if is_empty || opening.parts.is_empty() && matched(entries[opening.body]).next().is_some() {
            let message = format!("the opening or the closing of `{name}` may be empty");
            return Err(
                Diagnostic::error(*span, message).help("let each match at least one character")
            );
        }
        for &(own, rest, span) in &opening.parts {
            let (mut pending, mut seen) = (vec![entries[own]], vec![false; rows.len()]);
            while let Some(state) = pending.pop().map(usize::from) {
                let mut both = rows[state].iter().zip(&rows[usize::from(entries[rest])]);
                if !labels[state].whole.is_empty() && both.any(|(&a, &b)| a != 0 && b != 0) {
                    let message = format!(
                        "in the opening of `{name}`, one character does not tell where this name begins and ends"
                    );
                    let help = "let it take in the characters beside it that are like its own, as `quotes:('\"'{3,})` does";
                    return Err(Diagnostic::error(span, message).help(help));
                }
                if !std::mem::replace(&mut seen[state], true) {
                    pending.extend(&rows[state]);
                }
            }
        }
    }
    let has_lines = roots.list.iter().any(|root| matches!(root.sense, Sense::Line { .. }));
    for text in [&b"\n"[..], b"\r\n"].into_iter().filter(|_| has_lines) {
        let step = |state: u16, byte: &u8| {
            rows[usize::from(state)][part.alphabet.class_of((*byte).into())]
        };
        for root in matched(text.iter().fold(entries[MAIN], step)) {
            let (message, help) = match root.sense {
                Sense::Whole(owner) if owner < tokens => (
                    "under `#![layout]`, a token cannot be a line break alone",
                    "write `layout::Newline` for the end of a line",
                ),
                Sense::Whole(_) => (
                    "under `#![layout]`, `skip` cannot match a line break alone",
                    "take the line break out: blank lines, and line breaks between the brackets, are skipped anyway",
                ),
                _ => continue,
            };
            return Err(Diagnostic::error(root.alternative.span, message).help(help));
        }
    }
    Ok(())
}
