//! Random grammars, rich in what parsers get wrong: empty rules, unit cycles, left recursion and
//! rules that derive nothing. No choice has an alternative twice, since the product merges those.

use fastrand::Rng;

use crate::grammar::{Alternative, Grammar, Item, Terminal};

/// What kind of grammar to make.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// How many rules.
    pub rules: usize,
    /// How many characters the terminals name.
    pub letters: usize,
    /// Whether to use groups, repetitions and sets of characters.
    pub extended: bool,
    /// Whether to give probabilities, which sum to exactly 1.
    pub weighted: bool,
}

impl Default for Shape {
    fn default() -> Self {
        Self { rules: 3, letters: 2, extended: false, weighted: false }
    }
}

impl Shape {
    /// The characters that the terminals name: `a`, `b`, `é`, and then longer ones.
    #[must_use]
    pub fn alphabet(self) -> Vec<char> {
        ['a', 'b', 'é'].into_iter().chain('一'..).take(self.letters).collect()
    }
}

impl Grammar {
    /// A grammar that depends on nothing but `random` and `shape`.
    pub fn random(random: &mut Rng, shape: Shape) -> Self {
        let mut generator = Generator { random, shape, alphabet: shape.alphabet() };
        Self { rules: (0..shape.rules).map(|_| generator.choice(0)).collect() }
    }
}

impl Grammar {
    /// Puts look-ahead for some of `letters` in some alternatives, at any depth.
    pub fn add_look_ahead(&mut self, random: &mut Rng, letters: &[char]) {
        fn visit(item: &mut Item, random: &mut Rng, letters: &[char]) {
            match item {
                Item::Group(group) => group.iter_mut().for_each(|it| add(it, random, letters)),
                Item::Repeat(item, ..) => visit(item, random, letters),
                _ => {}
            }
        }
        fn add(Alternative { items, .. }: &mut Alternative, random: &mut Rng, letters: &[char]) {
            for item in &mut *items {
                visit(item, random, letters);
            }
            while random.u8(..3) == 0 {
                items.insert(random.usize(..=items.len()), Item::look_ahead(random, letters));
            }
        }
        self.rules.iter_mut().flatten().for_each(|it| add(it, random, letters));
    }
}

impl Item {
    /// Look-ahead for one or two of `letters`, more often negated than not.
    pub fn look_ahead(random: &mut Rng, letters: &[char]) -> Self {
        let mut set: Vec<char> =
            (0..random.usize(1..=2)).map(|_| letters[random.usize(..letters.len())]).collect();
        set.dedup();
        Self::Ahead(set, random.u8(..3) > 0)
    }
}

struct Generator<'a> {
    random: &'a mut Rng,
    shape: Shape,
    alphabet: Vec<char>,
}

impl Generator<'_> {
    fn choice(&mut self, depth: usize) -> Vec<Alternative> {
        let mut alternatives: Vec<Alternative> = Vec::new();
        for _ in 0..self.random.usize(1..=if depth == 0 { 5 } else { 2 }) {
            let length = [0, 1, 1, 1, 2, 2, 3, 4][self.random.usize(..8 - 2 * depth)];
            let items: Vec<Item> = (0..length).map(|_| self.item(depth)).collect();
            if alternatives.iter().all(|other| spelt_out(&other.items) != spelt_out(&items)) {
                alternatives.push(Alternative { items, weight: None });
            }
        }
        if self.shape.weighted {
            // Multiples of a power of two, so that their sum is exact.
            let mut left = 256_u32;
            for (index, alternative) in alternatives.iter_mut().enumerate().rev() {
                let share = if index == 0 { left } else { self.random.u32(1..=left * 2 / 3) };
                alternative.weight = Some(f64::from(share) / 256.0);
                left -= share;
            }
        }
        alternatives
    }

    fn item(&mut self, depth: usize) -> Item {
        let kinds = if self.shape.extended && depth < 2 { 14 } else { 8 };
        let (a, b) = (self.letter(), self.letter());
        match self.random.usize(..kinds) {
            0..4 => Item::Rule(self.random.usize(..self.shape.rules)),
            4..8 => Item::Terminal(Terminal::Range(a..=a)),
            8 => Item::Terminal(Terminal::Range(a.min(b)..=a.max(b))),
            9 => Item::Terminal(if self.random.bool() { Terminal::Not(a) } else { Terminal::Any }),
            10 | 11 => Item::Group(self.choice(depth + 1)),
            _ => {
                let min = [0, 0, 0, 1, 1, 2, 3][self.random.usize(..7)];
                let more = [None, None, Some(0), Some(1), Some(2), Some(5)][self.random.usize(..6)];
                let max = if self.shape.weighted { Some(min) } else { more.map(|more| min + more) };
                Item::Repeat(Box::new(self.item(depth + 1)), min, max)
            }
        }
    }

    fn letter(&mut self) -> char {
        self.alphabet[self.random.usize(..self.alphabet.len())]
    }
}

/// `items` without the groups and repetitions that leave no choice.
fn spelt_out(items: &[Item]) -> Vec<Item> {
    let spell = |item: &Item| match item {
        Item::Group(group) if group.len() == 1 => spelt_out(&group[0].items),
        Item::Repeat(item, min, max) if *max == Some(*min) => {
            spelt_out(&vec![(**item).clone(); *min])
        }
        _ => vec![item.clone()],
    };
    items.iter().flat_map(spell).collect()
}
