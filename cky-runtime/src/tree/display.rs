//! Trees as bracketed text.

use core::fmt::{self, Debug, Display, Formatter, Write};

use super::{Children, Event, Leaf, Node, Tree, Walk};
use crate::Slice;
use crate::symbol::decode;
use crate::tables::Unit;

/// Stands for a leaf that a repair has put in.
const MISSING: &str = "-MISSING-";

/// Writes text so that it stays one leaf or label.
struct Escaped<'a, 'f>(&'a mut Formatter<'f>);

impl Write for Escaped<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().try_for_each(|c| match c {
            '(' => self.0.write_str("-LRB-"),
            ')' => self.0.write_str("-RRB-"),
            _ if c != '\\' && !c.is_whitespace() && !c.is_control() => self.0.write_char(c),
            '\0'..='\x7f' => write!(self.0, "\\x{:02x}", u32::from(c)),
            _ => write!(self.0, "{}", c.escape_unicode()),
        })
    }
}

/// Writes the bytes of a leaf.
fn write_text(mut bytes: &[u8], f: &mut Formatter<'_>) -> fmt::Result {
    while let Some(byte) = bytes.first() {
        let next = decode(bytes);
        match next {
            Some(c) => Escaped(f).write_char(c)?,
            None => write!(f, "\\x{byte:02x}")?,
        }
        bytes = &bytes[next.map_or(1, char::len_utf8)..];
    }
    Ok(())
}

/// As it stands in the bracketed form.
impl Display for Leaf<'_, str> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.is_missing() {
            return f.write_str(MISSING);
        }
        write_text(&self.tree.context.text[self.span()], f)
    }
}

/// As it stands in the bracketed form. A token is written as its `Debug`.
impl<T: Debug> Display for Leaf<'_, [T]> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.tree.context.alphabet.unit {
            _ if self.is_missing() => f.write_str(MISSING),
            Unit::Tokens => write!(Escaped(f), "{:?}", self.text()[0]),
            _ => write_text(&self.tree.context.text[self.span()], f),
        }
    }
}

/// The bracketed form, as for a [`Tree`].
impl<'a, I: Slice + ?Sized> Display for Node<'a, I>
where
    Leaf<'a, I>: Display,
{
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.walk().try_for_each(|event| match event {
            Event::Enter(node) => {
                f.write_str(if node.index == self.index { "(" } else { " (" })?;
                Escaped(f).write_str(node.name())
            }
            Event::Leaf(leaf) => write!(f, " {leaf}"),
            Event::Leave(_) => f.write_char(')'),
        })
    }
}

impl<I: Slice + ?Sized> Display for Tree<'_, I>
where
    for<'a> Leaf<'a, I>: Display,
{
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.root(), f)
    }
}

/// `{:#?}` shows the whole tree, as for a [`Node`].
impl<I: Slice + ?Sized> Debug for Tree<'_, I> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if f.alternate() {
            return Debug::fmt(&self.root(), f);
        }
        let mut tree = f.debug_struct("Tree");
        tree.field("root", &self.root()).field("probability", &self.probability).finish()
    }
}

/// `Name@start..end`. `{:#?}` adds a line for each node below it, and the text of each that has none.
impl<I: Slice + ?Sized> Debug for Node<'_, I> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        /// Deeper nodes are indented no further, which keeps the output linear.
        const DEEPEST: usize = 100;
        if !f.alternate() {
            return write!(f, "{}@{:?}", self.name(), self.span());
        }
        let mut depth = 0;
        for event in self.walk() {
            match event {
                Event::Enter(node) => {
                    let (start, indent) =
                        (if depth == 0 { "" } else { "\n" }, 2 * depth.min(DEEPEST));
                    write!(f, "{start}{:indent$}{node:?}", "")?;
                    match self.tree.context.text.get(node.span()) {
                        Some(text) if node.children().next().is_none() => {
                            match str::from_utf8(text) {
                                Ok(text) => write!(f, " {text:?}")?,
                                Err(_) => write!(f, " b\"{}\"", text.escape_ascii())?,
                            }
                        }
                        _ => {}
                    }
                    depth += 1;
                }
                Event::Leaf(_) => {}
                Event::Leave(_) => depth -= 1,
            }
        }
        Ok(())
    }
}

impl<I: Slice + ?Sized> Debug for Leaf<'_, I> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Debug::fmt(&self.span(), f)
    }
}

impl<I: Slice + ?Sized> Debug for Event<'_, I> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Enter(node) => write!(f, "Enter({node:?})"),
            Self::Leaf(leaf) => write!(f, "Leaf({leaf:?})"),
            Self::Leave(node) => write!(f, "Leave({node:?})"),
        }
    }
}

impl<I: Slice + ?Sized> Debug for Children<'_, I> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

impl<I: Slice + ?Sized> Debug for Walk<'_, I> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
