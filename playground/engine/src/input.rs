//! What each keystroke in the input asks for: its tree, its errors, and what may come next.

use std::ops::Range;

use cky::Terminal;
use cky::compile::Loaded;
use cky_draw::tree::Figure;
use serde::Serialize;

use crate::colours::{Colour, colours};
use crate::limits::{Outcome, PROBLEMS, parser, reason};
use crate::tree::Tree;

#[derive(Serialize)]
pub struct Parsed {
    tree: Outcome<Tree>,
    colours: Vec<Colour>,
    /// The first few.
    mistakes: Vec<Mistake>,
    errors: usize,
}

#[derive(Serialize)]
struct Mistake {
    message: String,
    span: Range<usize>,
    repair: Repair,
}

#[derive(Serialize)]
struct Repair {
    label: String,
    span: Range<usize>,
    text: String,
}

pub fn parse(loaded: &Loaded, input: &str) -> Outcome<Parsed> {
    let mut parser = parser(loaded, input)?;
    let recovered = parser.recover(input.as_bytes()).map_err(|error| reason(&error, input))?;
    let (tree, repairs) = (recovered.tree(), recovered.repairs());
    let mistake = |repair: &cky::Repair| Mistake {
        message: repair.error().message().to_string(),
        span: repair.error().span(),
        repair: Repair {
            label: repair.to_string(),
            span: repair.span(),
            text: repair.text().into(),
        },
    };
    let figure = Figure::new(tree, String::new());
    Ok(Parsed {
        tree: Tree::new(&figure),
        colours: colours(loaded, &recovered, &figure),
        mistakes: repairs.iter().take(PROBLEMS).map(mistake).collect(),
        errors: repairs.len(),
    })
}

#[derive(Serialize)]
pub struct Completion {
    /// The end of the input, which a word replaces.
    typed: String,
    words: Vec<String>,
    /// All that may stand there, in words.
    expected: String,
}

/// The most characters of one range that are offered one by one.
const RANGE: usize = 26;

/// What may follow `input`, which is the text before the cursor.
pub fn complete(loaded: &Loaded, input: &str) -> Outcome<Completion> {
    let mut parser = parser(loaded, input)?;
    let completion = parser.complete(input).map_err(|error| reason(&error, input))?;
    let mut words: Vec<String> = completion.words().map(Into::into).collect();
    let typed = &input[completion.span()];
    for terminal in completion.expected().iter().filter(|_| typed.is_empty()) {
        match terminal {
            Terminal::Chars(range) if range.clone().nth(RANGE).is_none() => {
                words.extend(range.map(String::from));
            }
            Terminal::Bytes(range) if range.len() <= RANGE => {
                words.extend(range.filter(u8::is_ascii).map(char::from).map(String::from));
            }
            _ => {}
        }
    }
    Ok(Completion { typed: typed.into(), words, expected: completion.expected().to_string() })
}
