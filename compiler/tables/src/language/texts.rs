//! Texts that the lexer takes for each class of tokens.

use std::collections::VecDeque;

use cky_runtime::tables::{Alphabet, Outcome, Spelling, Unit};

use super::Letters;

/// A shortest text of each class of a lexer.
#[derive(Debug)]
pub struct Texts<'a> {
    alphabet: &'a Alphabet,
    /// By class. A token that ties wherever it matches has none: its ties have.
    examples: Vec<Option<Vec<u8>>>,
    /// What may be put between two tokens, best first.
    gaps: Vec<Vec<u8>>,
}

impl<'a> Texts<'a> {
    /// `None` if `alphabet` has no lexer.
    pub(super) fn new(alphabet: &'a Alphabet) -> Option<Self> {
        /// More ways to skip than this are not worth trying.
        const GAPS: usize = 8;
        let lexer = alphabet.lexer.as_deref()?;
        let characters = Letters::new(&lexer.characters);
        let letters = (0..characters.classes()).filter_map(|class| {
            let c = char::from_u32(characters.example(class)?)?;
            let order = (!c.is_ascii_lowercase(), !c.is_ascii_alphanumeric(), c.is_control(), c);
            let text =
                if alphabet.unit == Unit::Bytes { vec![c as u8] } else { c.to_string().into() };
            Some((order, class, text))
        });
        let mut letters: Vec<_> = letters.collect();
        letters.sort_unstable();

        let mut this = Self { alphabet, examples: vec![None; alphabet.edge()], gaps: Vec::new() };
        for (token, _) in lexer.spellings.iter().enumerate().filter(|it| *it.1 != Spelling::Various)
        {
            this.offer(alphabet.names.get(token).into());
        }
        let mut seen = vec![false; lexer.endings.len()];
        let mut queue = VecDeque::from([(usize::from(lexer.start), Vec::new())]);
        while let Some((state, text)) = queue.pop_front() {
            for (_, class, letter) in &letters {
                let next = usize::from(lexer.advance(state, *class));
                if next != 0 && !std::mem::replace(&mut seen[next], true) {
                    queue.push_back((next, [&text[..], letter].concat()));
                }
            }
            match lexer.endings[state].before_other {
                Outcome::NONE => {}
                Outcome::SKIP => this.gaps.extend((this.gaps.len() < GAPS).then_some(text)),
                _ => this.offer(text),
            }
        }
        // A line break ends most comments, so it is worth a try even where a space leads to its state.
        this.gaps.splice(..0, [b" ".to_vec(), Vec::new(), b"\n".to_vec()]);
        this.gaps.retain(|gap| alphabet.cut(gap).next().is_none());
        Some(this)
    }

    fn offer(&mut self, text: Vec<u8>) {
        let first = self.alphabet.cut(&text).next();
        if let Some((_, class)) = first.filter(|(span, _)| span.len() == text.len())
            && let Some(example) = self.examples.get_mut(class)
        {
            example.get_or_insert(text);
        }
    }

    /// A text of `class`, unless the lexer never finds that.
    #[must_use]
    pub fn example(&self, class: usize) -> Option<&[u8]> {
        self.examples[class].as_deref()
    }

    /// The `tokens` in a row, with something skipped between them, if possible such that the lexer finds
    /// each again. Where nothing parts two of them, they run together.
    #[must_use]
    pub fn join(&self, tokens: &[&[u8]]) -> Vec<u8> {
        // The longest match may back up over several tokens, so each gap is tried on all that follows it.
        let mut text = Vec::new();
        for &token in tokens.iter().rev() {
            let with = |gap: &[u8]| [token, gap, &text].concat();
            let parts = |gap: &&Vec<u8>| {
                let (joined, lone) = (with(gap), self.alphabet.cut(token).next());
                let mut found = self.alphabet.cut(&joined);
                found.next() == lone
                    && found.next().is_some_and(|it| it.0.start == token.len() + gap.len())
            };
            text = with(
                self.gaps.iter().filter(|_| !text.is_empty()).find(parts).map_or(&[], |gap| gap),
            );
        }
        text
    }
}
