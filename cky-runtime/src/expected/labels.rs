//! The labelled rules that could begin where some symbols are expected.

use core::fmt;

use super::{Expected, Terminal};

/// Displays an [`Expected`] with its labels. Only a grammar that has some points to it, and so links it.
#[derive(Clone, Copy, Debug)]
pub struct Labeller(pub(super) fn(&Expected, &mut fmt::Formatter<'_>) -> fmt::Result);

impl Labeller {
    /// The only one.
    pub const CODE: Self = Self(|expected, f| {
        let count = expected.labels().count();
        expected.write(f, &expected.unlabelled(), &mut expected.labels(), count)
    });
}

/// A rule with a label.
#[derive(Clone, Copy)]
struct Label<'a> {
    marker: u32,
    name: &'a str,
    firsts: &'a [u32],
}

impl Label<'_> {
    /// Whether saying this one says the `other` too: its rule can begin with the other's, or they read alike.
    fn covers(self, other: Self) -> bool {
        let (down, up) = (self.firsts.contains(&other.marker), other.firsts.contains(&self.marker));
        if down == up {
            (down || self.name == other.name) && self.marker < other.marker
        } else {
            down
        }
    }
}

impl Expected {
    fn viable(&self) -> impl Iterator<Item = Label<'_>> {
        let (first, labels) = (self.alphabet.first_marker(), self.alphabet.labels.as_deref());
        (first..self.alphabet.edge()).filter(|&marker| self.has(marker)).filter_map(move |marker| {
            let (labels, index) = (labels?, marker - first);
            let name = (index < labels.names.count()).then(|| labels.names.get(index))?;
            Some(Label { marker: marker as u32, name, firsts: labels.firsts.get(index) })
        })
    }

    /// The labels of the outermost rules that could begin here, in the order written.
    fn labels(&self) -> impl Iterator<Item = Terminal<'_>> {
        let outermost = self.viable().filter(|&label| !self.viable().any(|it| it.covers(label)));
        outermost.map(|label| Terminal::Token(label.name))
    }

    /// What is left to say after the [labels](Self::labels).
    fn unlabelled(&self) -> Self {
        let mut rest = self.clone();
        for label in self.viable() {
            label.firsts.iter().for_each(|&class| rest.remove(class as usize));
        }
        rest
    }
}
