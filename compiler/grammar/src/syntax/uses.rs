//! The uses of rules with parameters: which are still to be read, and what the parameters stand for.

use std::collections::HashSet;

use super::token::{Cursor, Token};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits;
use crate::model::{Item, Spanned};

/// A rule with parameters, as its tokens.
pub(super) struct Template<'t> {
    pub(super) name: Spanned<String>,
    pub(super) start: Cursor<'t>,
    pub(super) rank: u32,
}

/// What a parameter stands for.
#[derive(Clone)]
pub(super) struct Argument {
    pub(super) item: Item,
    /// Its source text, in which no parameter is left.
    pub(super) text: String,
    /// The levels of nesting within it.
    pub(super) depth: usize,
}

/// A rule with parameters, and its arguments.
pub(super) struct Instance {
    pub(super) head: String,
    /// Such as `List(Item)`.
    pub(super) name: String,
    pub(super) arguments: Vec<Argument>,
    /// The instance in which it was first used.
    parent: Option<usize>,
}

#[derive(Default)]
pub(super) struct Uses {
    /// Each after those that its arguments name.
    pub(super) instances: Vec<Instance>,
    names: HashSet<String>,
    /// The instances that are still to be read.
    pub(super) pending: Vec<usize>,
    /// The heads that are used with arguments anywhere.
    pub(super) used: HashSet<String>,
    /// The instance that is being read.
    pub(super) current: Option<usize>,
    /// The parameters of the rule that is being read.
    pub(super) scope: Vec<(String, Argument)>,
    /// Whether that rule is marked `#[ignore_case]`.
    pub(super) caseless: bool,
    /// Whether a limit has been reported, after which there are no more instances.
    halted: bool,
}

impl Uses {
    pub(super) fn leave_rule(&mut self) {
        (self.scope, self.caseless) = (Vec::new(), false);
    }

    pub(super) fn parameter(&self, name: &str) -> Option<&Argument> {
        self.scope.iter().find(|it| it.0 == name).map(|it| &it.1)
    }

    /// `tokens`, with the text of its argument for each parameter.
    pub(super) fn substitute(&self, tokens: &[Token]) -> Vec<Token> {
        let mut tokens = tokens.to_vec();
        let is_part = tokens.len() > 1;
        for token in &mut tokens {
            match self.parameter(&token.text) {
                Some(it) if is_part && it.depth > 0 => token.text = format!("[{}]", it.text),
                Some(it) => token.text.clone_from(&it.text),
                None => {}
            }
        }
        tokens
    }

    /// The name of the rule that `head` is with these `arguments`, unless a mistake was reported.
    pub(super) fn instance(
        &mut self,
        head: String,
        arguments: Vec<Argument>,
        span: Span,
    ) -> Result<Option<String>, Diagnostic> {
        let texts: Vec<&str> = arguments.iter().map(|it| it.text.as_str()).collect();
        let name = format!("{head}({})", texts.join(", "));
        self.used.insert(head.clone());
        let is_template = self.current.is_none() && !self.scope.is_empty();
        if is_template || self.names.contains(&name) {
            return Ok(Some(name));
        } else if self.halted {
            return Ok(None);
        }
        let (mut above, mut smaller) = (self.current, 0);
        while let Some(outer) = above.map(|index| &self.instances[index]) {
            smaller += usize::from(outer.head == head && outer.name.len() < name.len());
            above = outer.parent;
        }
        // Each parameter may be given something larger once, and then no more.
        let is_endless = smaller > arguments.len() + 4;
        let is_large =
            name.len() > limits::INSTANCE_NAME || self.instances.len() == limits::INSTANCES;
        self.halted = is_endless || is_large;
        if is_endless || (is_large && smaller > 1) {
            let message =
                format!("`{head}` expands without end: each use here has larger arguments");
            let help = "where a rule leads back to itself, hand its parameters on as they are";
            return Err(Diagnostic::error(span, message).help(help));
        } else if is_large {
            let message = format!(
                "this use of `{head}` is past the limits of {} uses with {} bytes of arguments each",
                limits::INSTANCES,
                limits::INSTANCE_NAME
            );
            return Err(
                Diagnostic::error(span, message).help("make long arguments rules of their own")
            );
        }
        self.names.insert(name.clone());
        self.pending.push(self.instances.len());
        self.instances.push(Instance { head, name: name.clone(), arguments, parent: self.current });
        Ok(Some(name))
    }
}

/// Takes the `(X, Y)` after the head of a rule, if that comes next.
pub(super) fn declared(cursor: &mut Cursor<'_>) -> Vec<Spanned<String>> {
    let (mut ahead, mut names) = (*cursor, Vec::new());
    let Some(mut inside) = ahead.enter("(") else { return names };
    while !inside.is_empty() {
        match inside.eat_if(Token::is_word) {
            Some(name) if inside.is_empty() || inside.eat(",") => {
                names.push(Spanned { value: name.text.clone(), span: name.span });
            }
            _ => return Vec::new(),
        }
    }
    if !names.is_empty() {
        *cursor = ahead;
    }
    names
}
