//! Seeded inputs. Each is a member of its language, of exactly `len` ASCII bytes.

use fastrand::Rng;

const SEED: u64 = 1;

pub(crate) fn catalan(len: usize) -> String {
    "a".repeat(len)
}

/// The pairs of `seedg1.gbnf`, whose symbols `S A B C D` are `0..5`.
pub(crate) const SEEDG1_PAIRS: [[usize; 3]; 8] =
    [[0, 1, 2], [0, 3, 4], [0, 3, 2], [0, 0, 0], [1, 2, 3], [2, 0, 3], [3, 4, 4], [4, 2, 1]];
pub(crate) const SEEDG1_LETTERS: [(usize, u8); 3] = [(1, b'a'), (2, b'b'), (3, b'b')];

/// The leaves of a random derivation.
pub(crate) fn seedg1(len: usize) -> String {
    fn splits(derives: &[[bool; 5]], head: usize, len: usize) -> Vec<[(usize, usize); 2]> {
        let pairs = SEEDG1_PAIRS.iter().filter(|pair| pair[0] == head);
        let all = pairs.flat_map(|pair| (1..len).map(|at| [(pair[1], at), (pair[2], len - at)]));
        all.filter(|halves| halves.iter().all(|&(symbol, len)| derives[len][symbol])).collect()
    }
    let letter = |head: usize| SEEDG1_LETTERS.iter().find(|rule| rule.0 == head).map(|rule| rule.1);
    // By length, the symbols that derive a word of it.
    let mut derives = vec![[false; 5], std::array::from_fn(|head| letter(head).is_some())];
    for len in 2..=len {
        derives.push(std::array::from_fn(|head| !splits(&derives, head, len).is_empty()));
    }
    let (mut random, mut text, mut pending) = (Rng::with_seed(SEED), String::new(), vec![(0, len)]);
    while let Some((head, len)) = pending.pop() {
        match random.choice(splits(&derives, head, len)) {
            Some([left, right]) => pending.extend([right, left]),
            None => text.extend(letter(head).map(char::from)),
        }
    }
    text
}

/// A fair random walk that never goes below 0, and ends there.
pub(crate) fn dyck(len: usize) -> String {
    let (mut random, mut text, mut open) = (Rng::with_seed(SEED), String::new(), Vec::new());
    for left in (1..=len).rev() {
        if !open.is_empty() && (open.len() == left || random.bool()) {
            text.extend(open.pop());
        } else {
            let (first, last) = if random.bool() { ('(', ')') } else { ('[', ']') };
            text.push(first);
            open.push(last);
        }
    }
    text
}

pub(crate) fn palindrome(len: usize) -> String {
    let half = run(&mut Rng::with_seed(SEED), '0'..='1', len / 2);
    half.chars().chain("0".repeat(len % 2).chars()).chain(half.chars().rev()).collect()
}

fn run(random: &mut Rng, chars: std::ops::RangeInclusive<char>, len: usize) -> String {
    (0..len).map(|_| random.char(chars.clone())).collect()
}

pub(crate) fn arith(len: usize) -> String {
    fn sum(random: &mut Rng, len: usize, depth: usize) -> String {
        let mut text = String::new();
        while let left @ 5.. = len - text.len() {
            if left > 9 && depth < 8 && random.f64() < 0.2 {
                let inner = random.usize(3..=40.min(left - 4));
                text.extend(["(", &sum(random, inner, depth + 1), ")"]);
            } else {
                let digits = random.usize(1..=3);
                text += &run(random, '0'..='9', digits);
            }
            text.extend(random.choice(['+', '*']));
        }
        let left = len - text.len();
        text + &run(random, '0'..='9', left)
    }
    sum(&mut Rng::with_seed(SEED), len, 0)
}

/// An array of objects, and a last string that fills it up.
pub(crate) fn json(len: usize) -> String {
    let (mut random, mut text, mut misses) = (Rng::with_seed(SEED), "[\n ".to_owned(), 0);
    while misses < 20 {
        let item = json_value(&mut random, 0) + ",\n ";
        if text.len() + item.len() + 4 <= len {
            text += &item;
        } else {
            misses += 1;
        }
    }
    let filler = run(&mut random, 'a'..='z', len - text.len() - 4);
    format!("{text}\"{filler}\"\n]")
}

/// `count` different JSON objects of 60 to 200 bytes, the same on every run.
#[must_use]
pub fn messages(count: usize) -> Vec<String> {
    let mut random = Rng::with_seed(SEED);
    let objects = std::iter::repeat_with(|| json_value(&mut random, 0));
    objects.filter(|it| it.starts_with('{') && (60..=200).contains(&it.len())).take(count).collect()
}

fn json_value(random: &mut Rng, depth: usize) -> String {
    fn list(random: &mut Rng, most: usize, item: impl Fn(&mut Rng) -> String) -> Vec<String> {
        (0..random.usize(..=most)).map(|_| item(random)).collect()
    }
    fn word(random: &mut Rng, least: usize) -> String {
        let len = random.usize(least..=8);
        run(random, 'a'..='z', len)
    }
    let inner = |random: &mut Rng| json_value(random, depth + 1);
    let kind = random.f64();
    if depth < 4 && kind < 0.15 {
        format!("[{}]", list(random, 5, inner).join(", "))
    } else if depth < 4 && kind < 0.3 || depth == 0 {
        let member = |random: &mut Rng| format!("\"{}\": {}", word(random, 2), inner(random));
        format!("{{{}}}", list(random, 5, member).join(", "))
    } else if kind < 0.6 {
        let gaps = ["\\n", "\\\"", "\\u00e9", "-A1"];
        let part =
            |random: &mut Rng| word(random, 1) + gaps.get(random.usize(..16)).unwrap_or(&" ");
        format!("\"{}\"", list(random, 3, part).concat())
    } else if kind < 0.88 {
        let (sign, whole) = (["", "", "-"][random.usize(..3)], random.u32(..100_000));
        let fraction = format!(".{}", run(random, '0'..='9', 3));
        let fraction = ["", "", &fraction][random.usize(..3)];
        format!("{sign}{whole}{fraction}{}", ["", "", "", "e-7", "E+12"][random.usize(..5)])
    } else {
        ["true", "false", "null"][random.usize(..3)].to_owned()
    }
}

pub(crate) fn uri(len: usize) -> String {
    "https://user:pw@www.example.com:8080/a/b%20c/index.html?q=cky&n=42#sec-1"[..len].to_owned()
}

/// `count` different URIs, the same on every run.
#[must_use]
pub fn uris(count: usize) -> Vec<String> {
    fn word(random: &mut Rng) -> String {
        let len = random.usize(2..=10);
        run(random, 'a'..='z', len)
            + ["%20", "-1", "_", ".html"].get(random.usize(..12)).unwrap_or(&"")
    }
    let random = &mut Rng::with_seed(SEED);
    let uri = |_| {
        let scheme = ["https://www.", "https://", "http://", "ftp://guest@"][random.usize(..4)];
        let (len, end) =
            (random.usize(3..=12), [".com", ".org", ".example:8080"][random.usize(..3)]);
        let mut uri = format!("{scheme}{}{end}", run(random, 'a'..='z', len));
        for _ in 0..random.usize(..=5) {
            uri.extend(["/", &word(random)]);
        }
        for mark in ["?", "&", "&"].into_iter().take(random.usize(..=3)) {
            uri.extend([mark, &word(random), "=", &word(random)]);
        }
        if random.usize(..4) == 0 { uri + "#" + &word(random) } else { uri }
    };
    (0..count).map(uri).collect()
}

pub(crate) fn nesting(len: usize) -> String {
    "(".repeat(len / 2) + &")".repeat(len / 2)
}

pub(crate) fn right_list(len: usize) -> String {
    "x,".repeat(len / 2 - 1) + "xx"
}
