//! The types, bindings and actions of `parser!`, as a program for a stack machine.
//!
//! The machine hears of a tree's nodes in post-order. Each alternative pops a number of values that
//! is known while compiling, and pushes at most one. Where the number would vary, as in a
//! repetition of a typed rule, the group or repetition becomes a [hidden](crate::model::Node) rule
//! of the shape that it would have been written out in anyway.

pub mod lower;
pub mod valid;

use crate::diagnostic::Span;
use crate::model::typed::Action;

/// The type of a value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// A rule's, by its source text.
    Rule(String),
    /// A part of the input.
    Text,
    /// An `Option`.
    Maybe(Box<Shape>),
    /// A `Vec`.
    List(Box<Shape>),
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

/// How a [`Step`] makes its value.
#[derive(Clone, Copy, Debug)]
pub enum Make {
    /// By the user's code.
    Action(Action),
    /// It is the chosen slot.
    Chosen,
    /// It is the node's text.
    Text,
    /// An `Option` or a `Vec` that holds the chosen slot, if there is one.
    Collection,
    /// It adds the chosen slot to the list that lies below the slots.
    Append,
}
