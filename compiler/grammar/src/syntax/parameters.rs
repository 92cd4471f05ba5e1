//! Rules with parameters. Each is read again for each distinct use, as a rule called `List(Item)` whose
//! nodes are called `List`, so the model knows nothing of parameters.

use std::collections::HashSet;

use super::pattern;
use super::rule::{Parser, invalid};
use super::token::Cursor;
use super::uses::{Argument, Template};
use crate::diagnostic::{Diagnostic, Lint};
use crate::model::typed::TypedRule;
use crate::model::{Expr, Item, Node, Rule, Spanned, Unit};

impl Parser<'_> {
    /// Brings the `parameters` of a rule of `head` into scope, and gives what each stands for.
    pub(super) fn declare(
        &mut self,
        head: &Spanned<String>,
        parameters: Vec<Spanned<String>>,
        caseless: bool,
    ) -> Vec<(String, Item)> {
        let arity = self.heads.get(&head.value).copied().unwrap_or(0);
        if arity != parameters.len() {
            let message =
                format!("an earlier rule of `{}` has {}", head.value, count(arity, "parameter"));
            let help = "give all its rules as many, or choose another name";
            self.errors.push(Diagnostic::error(head.span, message).help(help));
        }
        self.uses.caseless = caseless;
        for (index, Spanned { value: name, span }) in parameters.into_iter().enumerate() {
            if self.uses.parameter(&name).is_some() {
                let error = Diagnostic::error(span, format!("`{name}` is a parameter twice"));
                self.errors.push(error.help("give each its own name"));
            }
            let given = self.uses.current.map(|it| self.uses.instances[it].arguments.get(index));
            let argument = match given {
                Some(Some(argument)) => argument.clone(),
                Some(None) => Argument { item: invalid(span), text: name.clone(), depth: 0 },
                None => {
                    let item = Spanned { value: Expr::Name(name.clone()), span };
                    Argument { item, text: name.clone(), depth: 0 }
                }
            };
            self.uses.scope.push((name, argument));
        }
        self.uses.scope.iter().map(|(name, it)| (name.clone(), it.item.clone())).collect()
    }

    /// Reads a parameter, or the use of a rule that has some, if one comes next.
    pub(super) fn parameter_or_call(
        &mut self,
        cursor: &mut Cursor<'_>,
        depth: usize,
    ) -> Result<Option<Item>, Diagnostic> {
        let mut ahead = *cursor;
        let Some(Spanned { value: head, span }) = ahead.name().filter(|_| !ahead.at("::")) else {
            return Ok(None);
        };
        if let Some(Argument { item, depth: within, .. }) = self.uses.parameter(&head).cloned() {
            *cursor = ahead;
            let fits = within == 0 || self.descend(depth + within - 1, span).is_some();
            return Ok(Some(if fits { item } else { invalid(span) }));
        }
        let Some(&arity) = self.heads.get(&head) else { return Ok(None) };
        let is_touching = ahead.peek().is_some_and(|token| !token.spaced);
        let (mut inside, mut parts) = (ahead.enter("("), Vec::new());
        while let Some(inside) = inside.as_mut().filter(|inside| !inside.is_empty()) {
            parts.push(inside.until(","));
        }
        // After any other rule, the parentheses are a group or the fields of a pattern.
        if arity == 0 && !(is_touching && parts.len() > 1 && self.unit != Unit::Tokens) {
            return Ok(None);
        }
        *cursor = ahead;
        let span = span.to(cursor.last);
        let given = parts.iter().filter(|part| !part.is_empty()).count();
        if given != arity || given != parts.len() {
            self.uses.used.insert(head.clone());
            let message =
                format!("`{head}` takes {}, but is given {given}", count(arity, "argument"));
            let help = match arity {
                0 => format!("remove them, or declare parameters as in `{head}(X, Y) -> …`"),
                _ => format!("write `{head}({})`", vec!["Item"; arity].join(", ")),
            };
            return Err(Diagnostic::error(span, message).help(help));
        }
        let Some(depth) = self.descend(depth, span) else { return Ok(Some(invalid(span))) };
        let arguments = parts.into_iter().map(|part| self.argument(part, depth)).collect();
        let name = self.uses.instance(head, arguments, span)?;
        Ok(Some(Spanned { value: name.map_or(Expr::Invalid, Expr::Name), span }))
    }

    /// Reads an argument that lies `depth` deep. Anything but one item is a group.
    fn argument(&mut self, mut cursor: Cursor<'_>, depth: usize) -> Argument {
        let mut text = pattern::source(&self.uses.substitute(cursor.rest));
        let (start, outer) = (cursor.here(), std::mem::replace(&mut self.deepest, depth));
        let mut group = self.group(&mut cursor, depth);
        let mut within = std::mem::replace(&mut self.deepest, outer) - depth;
        let mut item = if let [only] = &mut group[..]
            && only.items.len() == 1
            && only.weight.is_none()
            && !self.groups.contains_key(&only.span)
        {
            only.items.remove(0)
        } else {
            within += 1;
            Spanned { value: Expr::Group(group), span: start.to(cursor.last) }
        };
        // Its literals keep the case that the rule which wrote them gives them.
        if self.uses.caseless {
            item.walk_mut(&mut |part| match &part.value {
                Expr::Text(word) if word.contains(|c: char| c.is_ascii_alphabetic()) => {
                    part.value = Expr::Caseless(word.clone());
                    text.push('~');
                }
                _ => {}
            });
        }
        Argument { item, text, depth: within }
    }

    /// The rules for all uses of the `templates`, each after those that its arguments name.
    pub(super) fn instantiate(&mut self, templates: &[Template<'_>]) -> Vec<(Rule, TypedRule)> {
        let mut rules = Vec::new();
        // Depth first, so that an expansion with no end meets the limit before it is wide.
        while let Some(index) = self.uses.pending.pop() {
            self.uses.current = Some(index);
            let head = self.uses.instances[index].head.clone();
            let own = || templates.iter().filter(|template| template.name.value == head);
            let first = rules.len();
            for &Template { mut start, rank, .. } in own() {
                rules.extend(self.rule(&mut start, rank).map(|rule| (index, rule)));
            }
            let is_own = rules[first..].iter().all(|it| it.1.0.marks.node == Node::Own);
            for (_, (rule, _)) in &mut rules[first..] {
                rule.name.value.clone_from(&self.uses.instances[index].name);
                if is_own {
                    rule.marks.node = Node::Named(head.clone());
                }
            }
        }
        for Template { name, .. } in templates {
            if self.uses.used.insert(name.value.clone()) {
                let message = format!("`{}` is never used", name.value);
                let warning = Diagnostic::warning(Lint::Unreachable, name.span, message);
                self.errors.push(warning.help("use it, or remove it"));
            }
        }
        // What is wrong with a rule is wrong with each use of it.
        let mut said = HashSet::new();
        self.errors.retain(|error| said.insert((error.span, error.message.clone())));
        rules.sort_by_key(|rule| rule.0);
        rules.into_iter().map(|rule| rule.1).collect()
    }
}

fn count(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}
