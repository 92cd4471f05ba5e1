//! The program of the stack machine.

use std::hash::{Hash, Hasher};

use crate::diagnostic::Span;
use crate::model::typed::Action;

/// The type of a value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// A rule's.
    Rule(Type),
    /// A part of the input.
    Text,
    /// An `Option`.
    Maybe(Box<Shape>),
    /// A `Vec`.
    List(Box<Shape>),
    /// A tuple.
    Tuple(Vec<Shape>),
}

/// A type that the user wrote. Two are equal if they are spelt alike.
#[derive(Clone, Debug)]
pub struct Type {
    /// Its source text, with the `arguments` put in.
    pub text: String,
    /// Where it is.
    pub span: Span,
    /// The parameters that it names, and the types of their values.
    pub arguments: Vec<(String, Shape)>,
}

impl PartialEq for Type {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Eq for Type {}

impl Hash for Type {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text.hash(state);
    }
}

/// A value on the stack, and what becomes of it.
#[derive(Clone, Debug)]
pub struct Slot {
    /// Its type.
    pub shape: Shape,
    /// The item that it comes from.
    pub span: Span,
    /// Whether it is what the [`Make`] is made from.
    pub chosen: bool,
    /// Where the name that it is bound to is.
    pub name: Option<Span>,
    /// Whether it is a token, whose item is a pattern with variables to bind.
    pub destructured: bool,
}

/// What is done when a node ends.
#[derive(Clone, Debug)]
pub struct Step {
    /// The index of its head, in the order of first rules.
    pub rule: u32,
    /// Its alternative, or `None` for any.
    pub alternative: Option<u32>,
    /// What it pops, from left to right.
    pub slots: Vec<Slot>,
    /// What it makes of them, and of which type; or else it drops them.
    pub result: Option<(Make, Shape)>,
}

/// The value of a rule in which `recover` has lost one.
#[derive(Clone, Debug)]
pub struct Substitute {
    /// The index of its head, as in a [`Step`].
    pub rule: u32,
    /// Where its expression is.
    pub expression: Span,
    /// Its type.
    pub shape: Shape,
}

/// How a [`Step`] makes its value.
#[derive(Clone, Copy, Debug)]
pub enum Make {
    /// By the user's code.
    Action(Action),
    /// It is the chosen slot.
    Chosen,
    /// A tuple of the chosen slots.
    Tuple,
    /// It is the node's text.
    Text,
    /// An `Option` or a `Vec` that holds the chosen slot, if there is one.
    Collection,
    /// It adds the chosen slot to the list that lies below the slots.
    Append,
}
