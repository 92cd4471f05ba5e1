//! Assembles rules from the pieces that a reader finds, left to right.
//!
//! The notations differ in how they spell groups and repetitions, not in how those nest, so the
//! nesting and its limit live here. Nothing recurses. After its first mistake a rule takes no more
//! pieces and becomes [`Expr::Invalid`], so one mistake gives one error.

use std::collections::HashMap;
use std::mem;

use crate::diagnostic::{Diagnostic, Lint, Span};
use crate::limits::NESTING;
use crate::model::{Alternative, Expr, Item, Marks, Model, Rule, Spanned, Strictness};

/// The least count of a repetition, and the greatest if there is one.
pub(super) type Bounds = (u32, Option<u32>);

/// The operands of each `A - B`, by the span of the [`Expr::Invalid`] that holds its place.
pub(super) type Differences = HashMap<Span, (Item, Item)>;

#[derive(Default)]
pub(super) struct Builder {
    pub differences: Differences,
    rules: Vec<Rule>,
    diagnostics: Vec<Diagnostic>,
    head: Option<Spanned<String>>,
    broken: bool,
    /// The innermost open group, or the rule itself.
    frame: Frame,
    /// The frames around it, each with the bracket that opened the next.
    outer: Vec<(Frame, Spanned<char>)>,
}

#[derive(Default)]
struct Frame {
    alternatives: Vec<Alternative>,
    /// The items of the current alternative, each with its depth.
    items: Vec<(Item, usize)>,
    /// The greatest depth in `alternatives`.
    depth: usize,
    weight: Option<Spanned<f64>>,
    /// The mark before the current alternative, which stands for it if it is empty.
    mark: Span,
    /// A repetition that awaits its item.
    prefix: Option<Spanned<Bounds>>,
    /// A `-`, and the number of items before it.
    minus: Option<Spanned<usize>>,
}

impl Builder {
    /// Ends the current rule and begins another, whose head and arrow end at `end`.
    pub fn begin(&mut self, name: Spanned<&str>, end: usize) {
        self.end();
        self.head = Some(Spanned { value: name.value.to_owned(), span: name.span });
        self.frame.mark = Span::new(name.span.start, end);
        self.broken = false;
    }

    /// Ends the current rule, if there is one.
    pub fn end(&mut self) {
        if self.head.is_none() {
            self.broken = false;
            return;
        }
        if let Some(&(_, open)) = self.outer.last() {
            let error =
                Diagnostic::error(open.span, format!("this `{}` is never closed", open.value));
            self.fail(error.help(format!("add `{}`", closer(open.value))));
        }
        self.bar(Span::default());
        self.outer.clear();
        let mut alternatives = mem::take(&mut self.frame).alternatives;
        let Some(name) = self.head.take() else { return };
        if mem::take(&mut self.broken) {
            let items = vec![Spanned { value: Expr::Invalid, span: name.span }];
            alternatives = vec![Alternative { items, weight: None, span: name.span }];
        }
        alternatives.shrink_to_fit();
        self.rules.push(Rule { name, alternatives, marks: Marks::default() });
    }

    pub fn in_rule(&self) -> bool {
        self.head.is_some()
    }

    pub fn in_group(&self) -> bool {
        !self.outer.is_empty() && !self.broken
    }

    /// Whether the current alternative has nothing in it yet.
    pub fn awaits_item(&self) -> bool {
        self.in_rule() && self.frame.items.is_empty() && !self.broken
    }

    /// Reports a mistake, unless the current rule already has one.
    pub fn fail(&mut self, error: Diagnostic) {
        if !mem::replace(&mut self.broken, true) {
            self.diagnostics.push(error);
        }
    }

    /// Reports a mistake that lies outside any rule.
    pub fn error(&mut self, error: Diagnostic) {
        self.diagnostics.push(error);
    }

    pub fn warn(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.diagnostics.push(Diagnostic::warning(Lint::Notation, span, message).help(help));
    }

    pub fn item(&mut self, value: Expr, span: Span) {
        let depth = usize::from(matches!(value, Expr::Not(_) | Expr::Group(_)));
        self.push(Spanned { value, span }, depth);
    }

    /// Gives the current alternative its weight.
    pub fn weight(&mut self, value: f64, span: Span) {
        if self.frame.weight.replace(Spanned { value, span }).is_some() {
            let error = Diagnostic::error(span, "this alternative already has a probability");
            self.fail(error.help("put `|` between alternatives"));
        }
    }

    /// Ends the current alternative.
    pub fn bar(&mut self, span: Span) {
        self.settle();
        let waiting = self.frame.prefix.map(|p| p.span).or(self.frame.minus.map(|m| m.span));
        if let Some(span) = waiting {
            self.fail(Diagnostic::error(span, "an item must follow this"));
        }
        if self.broken {
            return;
        }
        let frame = &mut self.frame;
        let mark = mem::replace(&mut frame.mark, span);
        let span = frame.items.iter().map(|(item, _)| item.span).reduce(Span::to).unwrap_or(mark);
        let mut items = Vec::with_capacity(frame.items.len());
        for (item, depth) in frame.items.drain(..) {
            frame.depth = frame.depth.max(depth);
            match item.value {
                Expr::Text(text) if text.is_empty() => {}
                value => items.push(Spanned { value, span: item.span }),
            }
        }
        frame.alternatives.push(Alternative { items, weight: frame.weight.take(), span });
    }

    /// Opens a group with `(`, an option with `[` or a repetition with `{`.
    pub fn open(&mut self, bracket: char, span: Span) {
        if self.fits(self.outer.len() + 1, span) {
            let outer = mem::replace(&mut self.frame, Frame { mark: span, ..Frame::default() });
            self.outer.push((outer, Spanned { value: bracket, span }));
        }
    }

    pub fn close(&mut self, bracket: char, span: Span) {
        self.bar(span);
        let Some((outer, open)) = self.outer.pop() else {
            let error = Diagnostic::error(span, format!("this `{bracket}` closes nothing"));
            return self.fail(error.help("remove it, or put it in quotes to match it"));
        };
        let close = closer(open.value);
        if close != bracket {
            self.fail(Diagnostic::error(span, format!("expected `{close}`, found `{bracket}`")));
        }
        let Frame { alternatives, depth, .. } = mem::replace(&mut self.frame, outer);
        let span = open.span.to(span);
        let group = Spanned { value: Expr::Group(alternatives), span };
        match open.value {
            '[' => self.push(repeated(group, (0, Some(1)), span), depth + 2),
            '{' => self.push(repeated(group, (0, None), span), depth + 2),
            _ => self.push(group, depth + 1),
        }
    }

    /// Repeats the item that comes next.
    pub fn prefix(&mut self, bounds: Bounds, span: Span) {
        if self.frame.prefix.replace(Spanned { value: bounds, span }).is_some() {
            let error = Diagnostic::error(span, "one repetition follows another");
            self.fail(error.help("put the inner one in parentheses"));
        }
    }

    /// Repeats the item that came last.
    pub fn postfix(&mut self, bounds: Bounds, span: Span) {
        match self.frame.items.pop() {
            Some((item, depth)) if self.fits(self.outer.len() + depth + 1, span) => {
                self.frame.items.push((repeated(item, bounds, span), depth + 1));
            }
            _ => self.fail(
                Diagnostic::error(span, "there is nothing before this to repeat")
                    .help("put it in quotes to match it"),
            ),
        }
    }

    /// Takes the item that comes next away from the one that came last.
    pub fn minus(&mut self, span: Span) {
        self.settle();
        let before = self.frame.items.len();
        if before == 0 || self.frame.minus.replace(Spanned { value: before, span }).is_some() {
            let error = Diagnostic::error(span, "there is nothing before this `-`");
            self.fail(error.help("put it in quotes to match it"));
        }
    }

    pub fn finish(mut self, strictness: Strictness) -> (Model, Vec<Diagnostic>) {
        self.end();
        (Model { rules: self.rules, strictness, ..Model::default() }, self.diagnostics)
    }

    fn push(&mut self, mut item: Item, mut depth: usize) {
        self.settle();
        if let Some(weight) = self.frame.weight {
            let error = Diagnostic::error(weight.span, "a probability must end its alternative");
            self.fail(error.help("put `|` between alternatives"));
        }
        if let Some(prefix) = self.frame.prefix.take() {
            (item, depth) = (repeated(item, prefix.value, prefix.span), depth + 1);
        }
        if self.fits(self.outer.len() + depth, item.span) {
            self.frame.items.push((item, depth));
        }
    }

    /// Joins the operands of a `-`. That waits until no repetition can follow the second.
    fn settle(&mut self) {
        let items = &mut self.frame.items;
        if self.frame.minus.take_if(|minus| items.len() > minus.value).is_some()
            && let (Some((right, right_depth)), Some((left, left_depth))) =
                (items.pop(), items.pop())
        {
            let (span, depth) = (left.span.to(right.span), left_depth.max(right_depth) + 1);
            self.differences.insert(span, (left, right));
            if self.fits(self.outer.len() + depth, span) {
                self.frame.items.push((Spanned { value: Expr::Invalid, span }, depth));
            }
        }
    }

    /// Whether the rule is still sound with something this deep in it.
    fn fits(&mut self, depth: usize, span: Span) -> bool {
        if depth > NESTING {
            let message = format!("this is nested deeper than the limit of {NESTING} levels");
            self.fail(Diagnostic::error(span, message).help("move a part into a rule of its own"));
        }
        !self.broken
    }
}

fn closer(bracket: char) -> char {
    match bracket {
        '[' => ']',
        '{' => '}',
        _ => ')',
    }
}

fn repeated(item: Item, (min, max): Bounds, span: Span) -> Item {
    let span = span.to(item.span);
    let value = match item.value {
        // RFC 3986 spells the empty string `0<pchar>`.
        Expr::Prose(_) if (min, max) == (0, Some(0)) => Expr::Text(String::new()),
        _ => Expr::Repeat { item: Box::new(item), min, max },
    };
    Spanned { value, span }
}

/// Calls `visit` on every item of `alternatives` that is not a group or a repetition.
pub(super) fn each_leaf(alternatives: &mut [Alternative], visit: &mut impl FnMut(&mut Item)) {
    for mut item in alternatives.iter_mut().flat_map(|alternative| &mut alternative.items) {
        loop {
            match item {
                Spanned { value: Expr::Repeat { item: inner, .. }, .. } => item = inner,
                Spanned { value: Expr::Group(inner), .. } => break each_leaf(inner, visit),
                leaf => break visit(leaf),
            }
        }
    }
}
