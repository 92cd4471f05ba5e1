//! What the rules of a whole grammar mean: which are tokens, which token a name or a literal in the
//! parser stands for, and how the alternatives of a left-recursive rule bind.

use std::collections::{HashMap, HashSet};

use super::notes::{DEFAULT_MODE, Effect, Fate, Kind, Notes, is_token};
use super::recursion;
use super::terminals::fold_literal;
use crate::build::edit::{alternative, each_item};
use cky_grammar::diagnostic::{Diagnostic, Lint, Span};
use cky_grammar::model::{
    Alternative, Associativity, Command, Expr, Item, Level, Marks, Model, Node, Rule, Spanned,
    Strictness, Ties,
};
use cky_grammar::syntax::spell;

/// The lexer's rules. One whose alternatives have different commands is several, its *parts*.
#[derive(Default)]
struct Lexer {
    rules: Vec<Rule>,
    skip: Vec<Alternative>,
    /// The parts of each rule that has several.
    parts: HashMap<String, Vec<String>>,
    /// The parts that give each type of token to the parser.
    types: HashMap<String, Vec<String>>,
    /// The first rule that is just this literal.
    literals: HashMap<String, String>,
    /// The number of each mode.
    modes: HashMap<String, usize>,
    /// The modes in which a literal may be only the end of its token.
    continued: HashSet<String>,
}

pub(super) fn model(rules: Vec<(Rule, Notes)>, kind: Kind, found: &mut Vec<Diagnostic>) -> Model {
    let defined: HashSet<String> = rules.iter().map(|(rule, _)| rule.name.value.clone()).collect();
    let (lexical, syntactic): (Vec<_>, Vec<_>) =
        rules.into_iter().partition(|(rule, _)| is_token(&rule.name.value));
    let mut lexer = Lexer::default();
    for name in [DEFAULT_MODE]
        .into_iter()
        .chain(lexical.iter().filter_map(|(_, notes)| notes.mode.as_deref()))
    {
        let next = lexer.modes.len();
        lexer.modes.entry(name.to_owned()).or_insert(next);
    }
    for (_, Notes { effects, mode, .. }) in &lexical {
        let begun = effects.iter().filter(|effect| effect.fate == Fate::More);
        lexer.continued.extend(begun.filter_map(|effect| match effect.commands.last() {
            Some(Command::Set(next) | Command::Push(next)) => Some(next.clone()),
            Some(_) => None,
            None => mode.clone(),
        }));
    }
    for (rule, notes) in lexical {
        lexer.add(rule, notes, found);
    }
    for rule in &mut lexer.rules {
        each_item(&mut rule.alternatives, &mut |item| {
            let Expr::Name(name) = &item.value else { return };
            if let Some(parts) = lexer.parts.get(name) {
                item.value = any_of(parts, item.span);
            } else if !is_token(name) || !defined.contains(name) {
                found.push(Diagnostic::error(item.span, format!("no lexer rule defines `{name}`")));
                item.value = Expr::Invalid;
            }
        });
    }

    recursion::remove(&mut lexer.rules);

    let mut model = Model {
        ties: Ties::Order,
        ordered: true,
        strictness: Strictness::Specification,
        ..Model::default()
    };
    let mut missing = HashSet::new();
    for (mut rule, notes) in syntactic {
        rule.marks.ignore_case = notes.case_insensitive;
        each_item(&mut rule.alternatives, &mut |item| {
            found.extend(lexer.resolve(item, kind, &defined, &mut missing));
        });
        model.rules.extend(levels(rule, &notes));
    }
    model.rules.extend(lexer.rules);
    model.skip = lexer.skip;
    // ANTLR's grammars rest on the order of their rules, and their authors have its own warnings.
    model.allowed = vec![Lint::Precedence, Lint::Duplicate];
    model
}

impl Lexer {
    fn add(
        &mut self,
        Rule { name, mut alternatives, .. }: Rule,
        mut notes: Notes,
        found: &mut Vec<Diagnostic>,
    ) {
        let literal = match &alternatives[..] {
            [Alternative { items, .. }] => match &items[..] {
                [Spanned { value: Expr::Text(text), .. }] => Some(text.clone()),
                _ => None,
            },
            _ => None,
        };
        if notes.case_insensitive {
            each_item(&mut alternatives, &mut fold_literal);
        }
        if notes.is_fragment {
            let marks = Marks { fragment: true, ..Marks::default() };
            return self.rules.push(Rule { name, alternatives, marks });
        }
        if let Some(text) = literal.clone().filter(|_| !notes.has_options) {
            self.literals.entry(text).or_insert_with(|| name.value.clone());
        }

        notes.effects.resize(alternatives.len(), Effect::default());
        let mut parts: Vec<(Effect, Vec<Alternative>)> = Vec::new();
        for (alternative, effect) in alternatives.into_iter().zip(notes.effects) {
            match parts.last_mut().filter(|(last, _)| *last == effect) {
                Some((_, all)) => all.push(alternative),
                None => parts.push((effect, vec![alternative])),
            }
        }
        let (is_split, span) = (parts.len() > 1, name.span);
        let literal = literal
            .filter(|_| notes.mode.as_ref().is_none_or(|mode| !self.continued.contains(mode)));
        let mode = notes.mode.map_or(0, |mode| self.mode(&mode, span, found));
        for (index, (effect, alternatives)) in parts.into_iter().enumerate() {
            let suffix = if index == 0 { String::new() } else { format!("/{}", index + 1) };
            let value = format!("{}{suffix}", name.value);
            let (mut node, mut label, mut commands) =
                (Node::Own, literal.as_deref().map(spell::literal), Vec::new());
            if is_split {
                self.parts.entry(name.value.clone()).or_default().push(value.clone());
            }
            for command in effect.commands {
                commands.push(match command {
                    Command::Set(mode) => Command::Set(self.mode(&mode, span, found)),
                    Command::Push(mode) => Command::Push(self.mode(&mode, span, found)),
                    _ => Command::Pop,
                });
            }
            commands.extend((effect.fate == Fate::More).then_some(Command::More));
            if effect.is_hidden || matches!(effect.fate, Fate::Skip | Fate::More) {
                let items = vec![Spanned { value: Expr::Name(value.clone()), span }];
                self.skip.push(alternative(items, span));
            } else {
                let kind =
                    if let Fate::Type(other) = effect.fate { other } else { name.value.clone() };
                self.types.entry(kind.clone()).or_default().push(value.clone());
                if kind != value {
                    label.get_or_insert_with(|| kind.clone());
                    node = Node::Named(kind);
                }
            }
            let token = Some(Spanned { value: label, span });
            let marks = Marks { token, node, mode, commands, ..Marks::default() };
            self.rules.push(Rule { name: Spanned { value, span }, alternatives, marks });
        }
    }

    /// The number of a mode that the rule at `span` names.
    fn mode(&self, name: &str, span: Span, found: &mut Vec<Diagnostic>) -> usize {
        let number = name.parse().ok().filter(|&number| number < self.modes.len());
        self.modes.get(name).copied().or(number).unwrap_or_else(|| {
            let error = Diagnostic::error(
                span,
                format!("this rule goes to the mode `{name}`, which has no rules"),
            );
            found.push(error.help(format!("write `mode {name};` above them")));
            0
        })
    }

    /// Puts the rules that give a token in the place of its name or its literal in a parser rule.
    fn resolve(
        &self,
        item: &mut Item,
        kind: Kind,
        defined: &HashSet<String>,
        missing: &mut HashSet<String>,
    ) -> Option<Diagnostic> {
        let name = match &mut item.value {
            Expr::Name(name) if is_token(name) => name.clone(),
            Expr::Text(text) => match self.literals.get(text) {
                Some(name) => name.clone(),
                None if kind == Kind::Combined => return None,
                None => {
                    let message = format!("no lexer rule is just the literal `'{text}'`");
                    let help = "add one to the lexer grammar, as in `PLUS : '+' ;`";
                    return Some(Diagnostic::error(item.span, message).help(help));
                }
            },
            Expr::Not(members) => {
                let spread = |member: Item| match member.value {
                    Expr::Group(all) => all.into_iter().flat_map(|one| one.items).collect(),
                    _ => vec![member],
                };
                *members = std::mem::take(members).into_iter().flat_map(spread).collect();
                return None;
            }
            _ => return None,
        };
        let rules = self.types.get(&name).map_or(&[][..], Vec::as_slice);
        item.value = any_of(rules, item.span);
        (rules.is_empty() && missing.insert(name.clone())).then(|| {
            let (cause, help) = if defined.contains(&name) {
                ("its rule is a fragment, or has a command", "use it only in other lexer rules")
            } else {
                ("no lexer rule defines it", "add one; no code is run that could make the token")
            };
            let message = format!("the parser never gets the token `{name}`: {cause}");
            Diagnostic::warning(Lint::Undefined, item.span, message).help(help)
        })
    }
}

fn any_of(names: &[String], span: Span) -> Expr {
    let name = |name: &String| Spanned { value: Expr::Name(name.clone()), span };
    match names {
        [only] => name(only).value,
        _ => Expr::Group(names.iter().map(|one| alternative(vec![name(one)], span)).collect()),
    }
}

/// A left-recursive rule as one rule for each alternative, the earlier binding tighter.
fn levels(rule: Rule, notes: &Notes) -> Vec<Rule> {
    let is_own = |item: Option<&Item>| {
        item.is_some_and(|item| matches!(&item.value, Expr::Name(name) if *name == rule.name.value))
    };
    if !rule.alternatives.iter().any(|alternative| is_own(alternative.items.first())) {
        return vec![rule];
    }
    let ranks = (0..rule.alternatives.len() as u32).rev();
    let level = |(index, (alternative, rank)): (usize, (&Alternative, u32))| {
        let (begins, ends) = (is_own(alternative.items.first()), is_own(alternative.items.last()));
        let is_right = !begins || notes.effects.get(index).is_some_and(|effect| effect.is_right);
        let associativity = if is_right { Associativity::Right } else { Associativity::Left };
        let level = Spanned { value: Level { rank, associativity }, span: alternative.span };
        let level = (begins || ends).then_some(level);
        let marks = Marks { level, repeats: true, ..rule.marks.clone() };
        Rule { name: rule.name.clone(), alternatives: vec![alternative.clone()], marks }
    };
    rule.alternatives.iter().zip(ranks).enumerate().map(level).collect()
}
