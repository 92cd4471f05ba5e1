//! Texts that the lexer takes for each class of tokens.

use cky_runtime::Grammar;
use cky_runtime::tables::{Alphabet, Outcome, Spelling, Unit};

use super::Contextual;
use super::context::shortest;

/// A shortest text of each class of a lexer.
#[derive(Debug)]
pub struct Texts<'a> {
    alphabet: &'a Alphabet,
    /// If the lexer has a context, that and its grammar.
    context: Option<(Contextual<'a>, &'a Grammar)>,
    /// By class. A token that ties wherever it matches has none: its ties have.
    examples: Vec<Option<Vec<u8>>>,
    /// What may be put between two tokens, best first.
    gaps: Vec<Vec<u8>>,
}

/// Each class of `characters` with the text of one of them, those that are easiest to read first.
#[must_use]
pub fn letters(characters: &Alphabet) -> Vec<(usize, Vec<u8>)> {
    let mut examples: Vec<Option<char>> = vec![None; characters.edge()];
    let rank = |c: &char| (!c.is_ascii_alphanumeric(), !(' '..='~').contains(c), *c);
    for (first, last, class) in characters.spans() {
        let own =
            (first..=last).filter_map(char::from_u32).take(if first < 0x80 { 0x80 } else { 1 });
        examples[class] = own.chain(examples[class]).min_by_key(rank);
    }
    let letters = examples.into_iter().enumerate().filter_map(|(class, example)| {
        let c = example?;
        Some((!c.is_ascii_lowercase(), !c.is_ascii_alphanumeric(), c.is_control(), c, class))
    });
    let mut letters: Vec<_> = letters.collect();
    letters.sort_unstable();
    let text =
        |c: char| if characters.unit == Unit::Bytes { vec![c as u8] } else { c.to_string().into() };
    letters.into_iter().map(|(.., c, class)| (class, text(c))).collect()
}

impl<'a> Texts<'a> {
    /// `None` if `alphabet` has no lexer. Without its `grammar`, tokens are joined as if that had no context.
    pub(crate) fn new(alphabet: &'a Alphabet, grammar: Option<&'a Grammar>) -> Option<Self> {
        /// More ways to skip than this are not worth trying.
        const GAPS: usize = 8;
        let lexer = alphabet.lexer.as_deref()?;
        let (letters, context) = (letters(&lexer.characters), Contextual::new(lexer));
        let examples = vec![None; alphabet.edge()];
        let mut this = Self { alphabet, context: context.zip(grammar), examples, gaps: Vec::new() };
        for (token, spelling) in lexer.spellings.iter().enumerate() {
            if *spelling != Spelling::Various {
                this.offer(alphabet.names.get(token).into());
            } else if context.is_some_and(|context| context.is_layout(token)) {
                this.examples[token] = Some(Vec::new());
            }
        }
        let starts = context.map_or(vec![lexer.start.into()], Contextual::starts);
        for (state, text) in starts.into_iter().flat_map(|start| shortest(lexer, start, &letters)) {
            match (lexer.endings[state].before_other, context) {
                (Outcome::SKIP, None) => this.gaps.extend((this.gaps.len() < GAPS).then_some(text)),
                (_, Some(context)) => {
                    for choice in context.choices(state).filter(|&it| context.is_own(it)) {
                        let whole =
                            || [&text[..], &context.closing(choice, &text, &letters)].concat();
                        if let Some(example @ None) =
                            this.examples.get_mut(usize::from(choice.gives.0))
                        {
                            *example = Some(whole());
                        } else if choice.gives == Outcome::SKIP
                            && this.gaps.len() < GAPS
                            && !this.gaps.contains(&whole())
                        {
                            this.gaps.push(whole());
                        }
                    }
                }
                (Outcome::NONE, None) => {}
                (_, None) => this.offer(text),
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

    /// The classes of the tokens of `text`.
    pub(super) fn classes(&self, text: &[u8]) -> Vec<u32> {
        let symbols = match self.context {
            Some((_, grammar)) => grammar.parser().__symbols(text),
            None => self.alphabet.cut(text).collect(),
        };
        symbols.into_iter().map(|(_, class)| class as u32).collect()
    }

    /// The `tokens`, each a class and a text, in a row with something skipped between them, and whether the lexer
    /// finds each again. Where nothing parts two of them, they run together.
    #[must_use]
    pub fn join(&self, tokens: &[(u32, &[u8])]) -> (Vec<u8>, bool) {
        if let Some((context, grammar)) = self.context {
            return context.join(grammar, tokens, &self.gaps);
        }
        // The longest match may back up over several tokens, so each gap is tried on all that follows it.
        let mut text = Vec::new();
        for &(_, token) in tokens.iter().rev() {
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
        let is_exact = self.classes(&text).into_iter().eq(tokens.iter().map(|token| token.0));
        (text, is_exact)
    }
}
