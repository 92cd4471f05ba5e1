//! Assembles rules from the pieces that a reader finds, left to right.
//!
//! The notations differ in how they spell groups and repetitions, not in how those nest, so the
//! nesting and its limit live here. Nothing recurses. After its first mistake a rule takes no more
//! pieces and becomes [`Expr::Invalid`], so one mistake gives one error.

use std::mem;

use crate::build::edit::alternative;
use crate::build::parsed::{Evidence, Parsed};
use crate::build::punctuation::Punctuation;
use crate::scan::literal::{self, ELLIPSIS};
use cky_grammar::diagnostic::{Diagnostic, Lint, Span};
use cky_grammar::limits::{NESTING, REPETITION};
use cky_grammar::model::{Alternative, Expr, Item, Marks, Model, Rule, Spanned, Strictness};

/// The least count of a repetition, and the greatest if there is one.
pub(crate) type Bounds = (u32, Option<u32>);

/// What a repetition that comes before its item makes of it.
#[derive(Clone, Copy)]
pub(crate) enum Prefix {
    Repeat(Bounds),
    /// HTTP's list, with commas between.
    List(Bounds),
}

#[derive(Default)]
pub(crate) struct Builder {
    pub evidence: Evidence,
    pub punctuation: Punctuation,
    rules: Vec<Rule>,
    diagnostics: Vec<Diagnostic>,
    head: Option<Spanned<String>>,
    /// Where the mistake in the current rule is.
    broken: Option<Span>,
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
    prefix: Option<Spanned<Prefix>>,
    /// A `-`, and the number of items before it.
    minus: Option<Spanned<usize>>,
    /// A comment in the current alternative, which is prose if nothing else comes.
    comment: Option<Item>,
}

impl Builder {
    /// Ends the current rule and begins another, whose head and arrow end at `end`.
    pub fn begin(&mut self, name: Spanned<&str>, end: usize) {
        self.end();
        self.head = Some(Spanned { value: name.value.to_owned(), span: name.span });
        self.frame.mark = Span::new(name.span.start, end);
        self.broken = None;
    }

    /// Ends the current rule, if there is one.
    pub fn end(&mut self) {
        if self.head.is_none() {
            self.broken = None;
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
        if let Some(span) = self.broken.take() {
            let items = vec![Spanned { value: Expr::Invalid, span }];
            alternatives = vec![alternative(items, span)];
        }
        literal::fill_ellipses(&mut alternatives);
        alternatives.shrink_to_fit();
        self.rules.push(Rule { name, alternatives, marks: Marks::default() });
    }

    pub fn in_rule(&self) -> bool {
        self.head.is_some()
    }

    /// Whether nothing has been reported.
    pub fn is_quiet(&self) -> bool {
        self.diagnostics.is_empty()
    }

    pub fn in_group(&self) -> bool {
        !self.outer.is_empty() && self.broken.is_none()
    }

    /// Whether the current alternative has nothing in it yet.
    pub fn awaits_item(&self) -> bool {
        self.in_rule() && self.frame.items.is_empty() && self.broken.is_none()
    }

    /// Whether a `-` came last, as the second does in `letter - "a" - "e"`.
    pub fn awaits_subtrahend(&self) -> bool {
        self.frame.minus.is_some_and(|minus| minus.value == self.frame.items.len())
    }

    /// The head and arrow of the current rule, if nothing at all has followed them.
    pub fn blank(&self) -> Option<Span> {
        let Frame { alternatives, comment, mark, .. } = &self.frame;
        let is_first = self.outer.is_empty() && alternatives.is_empty();
        (self.awaits_item() && is_first && comment.is_none()).then_some(*mark)
    }

    /// Reports a mistake, unless the current rule already has one.
    pub fn fail(&mut self, error: Diagnostic) {
        if self.broken.is_none() {
            self.broken = Some(error.span);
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

    /// Reports a line that is part of no rule.
    pub fn pass_over(&mut self, span: Span, help: impl Into<String>) {
        self.evidence.lost_lines += 1;
        self.warn(span, "this text is part of no rule and was passed over", help);
    }

    /// Notes a block comment. Alone in an alternative, it is prose unless it says "empty".
    pub fn comment(&mut self, written: &str, span: Span) {
        if self.awaits_item() && self.frame.comment.is_none() {
            let text = written.trim_matches(|c: char| c.is_whitespace() || "/*()#".contains(c));
            let meaning = if literal::speaks_of_empty(text) {
                Expr::Text(String::new())
            } else {
                Expr::Prose(text.to_owned())
            };
            self.frame.comment = Some(Spanned { value: meaning, span });
        }
    }

    /// Notes a comment that ends a line. That may well follow an empty alternative, so it is prose
    /// only in place of the first.
    pub fn line_comment(&mut self, written: &str, span: Span) {
        if self.blank().is_some() {
            self.comment(written, span);
        }
    }

    /// Notes a link, which stands for a rule elsewhere or else remarks on this one.
    pub fn link(&mut self, address: &str, span: Span) {
        if self.awaits_item() {
            self.item(Expr::Prose(address.to_owned()), span);
        } else {
            self.warn(
                span,
                "this link was passed over",
                "write out what it stands for, or put it in a comment",
            );
        }
    }

    /// Adds the dots of `"0" | "1" | ... | "9"`.
    pub fn dots(&mut self, span: Span) {
        if self.awaits_item() {
            self.item(Expr::Prose(ELLIPSIS.to_owned()), span);
        } else {
            let error = Diagnostic::error(span, "dots cannot stand for symbols");
            self.fail(error.help("write them out, or write a repetition"));
        }
    }

    /// Adds a terminal that nothing marks as one.
    pub fn bare(&mut self, text: String, span: Span) {
        self.punctuation.bare(&text, span);
        self.declared(text, span);
    }

    /// Adds a terminal that a declaration lists.
    pub fn declared(&mut self, text: String, span: Span) {
        self.push(Spanned { value: Expr::Text(text), span }, 0);
    }

    pub fn item(&mut self, value: Expr, span: Span) {
        let is_marked = match &value {
            Expr::Text(text) => !text.is_empty(),
            value => !matches!(value, Expr::Name(_) | Expr::Prose(_)),
        };
        if is_marked {
            self.evidence.marks_terminals = true;
            self.punctuation.quoted(&value);
        }
        let depth = usize::from(matches!(value, Expr::Not(_) | Expr::Group(_)));
        self.push(Spanned { value, span }, depth);
    }

    /// Gives the current alternative its weight, which may stand anywhere in it.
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
        if self.broken.is_some() {
            return;
        }
        let frame = &mut self.frame;
        let comment = frame.comment.take().filter(|_| frame.items.is_empty());
        frame.items.extend(comment.map(|comment| (comment, 0)));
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

    /// Acts on a bar, a bracket, or one of `? * +` after its item.
    pub fn operator(&mut self, mark: char, span: Span) {
        match mark {
            '(' | '[' | '{' => self.open(mark, span),
            ')' | ']' | '}' => self.close(mark, span),
            '?' | '*' | '+' => {
                self.postfix((u32::from(mark == '+'), (mark == '?').then_some(1)), span);
            }
            _ => self.bar(span),
        }
    }

    /// Opens a group with `(`, an option with `[` or a repetition with `{`.
    fn open(&mut self, bracket: char, span: Span) {
        if self.fits(self.outer.len() + 1, span) {
            let outer = mem::replace(&mut self.frame, Frame { mark: span, ..Frame::default() });
            self.outer.push((outer, Spanned { value: bracket, span }));
        }
    }

    fn close(&mut self, bracket: char, span: Span) {
        self.bar(span);
        let Some((outer, open)) = self.outer.pop() else {
            let error = Diagnostic::error(span, format!("this `{bracket}` closes nothing"));
            return self.fail(error.help("remove it, or put it in quotes to match it"));
        };
        let close = closer(open.value);
        if close != bracket {
            self.fail(Diagnostic::error(span, format!("expected `{close}`, found `{bracket}`")));
        }
        let Frame { mut alternatives, depth, .. } = mem::replace(&mut self.frame, outer);
        literal::fill_ellipses(&mut alternatives);
        let span = open.span.to(span);
        let group = Spanned { value: Expr::Group(alternatives), span };
        match open.value {
            '[' => self.push(repeated(group, (0, Some(1)), span), depth + 2),
            '{' => self.push(repeated(group, (0, None), span), depth + 2),
            _ => self.push(group, depth + 1),
        }
    }

    /// Repeats the item that comes next.
    pub fn prefix(&mut self, prefix: Prefix, span: Span) {
        let (Prefix::Repeat(bounds) | Prefix::List(bounds)) = prefix;
        self.check(bounds, span);
        if self.frame.prefix.replace(Spanned { value: prefix, span }).is_some() {
            let error = Diagnostic::error(span, "one repetition follows another");
            self.fail(error.help("put the inner one in parentheses"));
        }
    }

    /// Repeats the item that came last.
    pub fn postfix(&mut self, bounds: Bounds, span: Span) {
        self.check(bounds, span);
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

    /// Makes the repetition that came last stop as soon as it can.
    pub fn reluctant(&mut self, span: Span) {
        if let Some((item, depth)) = self.frame.items.pop() {
            let span = span.to(item.span);
            self.push(Spanned { value: Expr::Reluctant(Box::new(item)), span }, depth + 1);
        }
    }

    /// Faults the bounds here, where the help need not assume how they are spelt.
    fn check(&mut self, (min, max): Bounds, span: Span) {
        if min.max(max.unwrap_or(0)) > REPETITION {
            let message = format!("this repetition is past the limit of {REPETITION}");
            let help = "leave it unbounded, and check the length of the input separately";
            self.fail(Diagnostic::error(span, message).help(help));
        } else if max.is_some_and(|max| min > max) {
            let error = Diagnostic::error(span, "this repetition is reversed");
            self.fail(error.help("write the least count first"));
        }
    }

    /// Takes the empty word away from the item that came last, as ISO's `{digit}-` does.
    pub fn minus_empty(&mut self, span: Span) {
        if let Some((Spanned { value: Expr::Repeat { min: min @ 0, .. }, .. }, _)) =
            self.frame.items.last_mut()
        {
            *min = 1;
        } else {
            self.minus(span);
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

    pub fn finish(mut self, strictness: Strictness) -> Parsed {
        self.end();
        let model = Model { rules: self.rules, strictness, ..Model::default() };
        Parsed {
            model,
            diagnostics: self.diagnostics,
            evidence: self.evidence,
            punctuation: self.punctuation,
            ..Parsed::default()
        }
    }

    fn push(&mut self, mut item: Item, mut depth: usize) {
        self.settle();
        match self.frame.prefix.take() {
            Some(Spanned { value: Prefix::Repeat(bounds), span }) => {
                (item, depth) = (repeated(item, bounds, span), depth + 1);
            }
            // A list holds its item twice, so lists inside lists would double again and again.
            Some(Spanned { value: Prefix::List(bounds), span }) => {
                (item, depth) = (listed(item, bounds, span), depth + NESTING / 4);
            }
            None => {}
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
            let value = Expr::Difference(Box::new(left), Box::new(right));
            if self.fits(self.outer.len() + depth, span) {
                self.frame.items.push((Spanned { value, span }, depth));
            }
        }
    }

    /// Whether the rule is still sound with something this deep in it.
    fn fits(&mut self, depth: usize, span: Span) -> bool {
        if depth > NESTING {
            let message = format!("this is nested deeper than the limit of {NESTING} levels");
            self.fail(Diagnostic::error(span, message).help("move a part into a rule of its own"));
        }
        self.broken.is_none()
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

/// RFC 9110, section 5.6.1.1: the list that a sender may write.
fn listed(item: Item, (min, max): Bounds, span: Span) -> Item {
    let span = span.to(item.span);
    let at = |value| Spanned { value, span };
    let sequence = |items| at(Expr::Group(vec![alternative(items, span)]));
    let space = || repeated(at(Expr::Set(vec![0x09..=0x09, 0x20..=0x20])), (0, None), span);
    let next = sequence(vec![space(), at(Expr::Text(",".to_owned())), space(), item.clone()]);
    let more = repeated(next, (min.saturating_sub(1), max.map(|max| max.saturating_sub(1))), span);
    repeated(sequence(vec![item, more]), (min.min(1), Some(max.unwrap_or(1).min(1))), span)
}
