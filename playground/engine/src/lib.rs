//! Answers the page's questions about a grammar. Both ways the text is JSON, whose types
//! `src/protocol.ts` repeats, and every place is a range of bytes.
//!
//! The page calls [`reserve`], writes its request there, calls [`answer`], and reads the reply at [`reply`].
//! Each request holds the whole grammar, so the page may replace a worker at any time.

mod colours;
mod grammar;
mod input;
mod limits;
mod rust;
mod tree;
mod views;

use std::cell::RefCell;

use cky::compile::{LoadError, Loaded};
use serde::{Deserialize, Serialize};

use grammar::Source;

#[derive(Deserialize)]
struct Request {
    source: Source,
    question: Question,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Question {
    Lint {},
    Conflict {},
    Parse { input: String },
    Complete { input: String },
    Count { input: String },
    Parses { input: String, count: usize },
    Chart { input: String, helpers: bool },
    Steps {},
    Words { seed: u64 },
    Rust { input: String },
}

thread_local! {
    /// The request, and then the reply.
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    /// The grammar of the last request.
    static LAST: RefCell<Option<(Source, Result<Loaded, LoadError>)>> = const { RefCell::new(None) };
}

/// Makes room for a request of `len` bytes, and gives its address.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(len: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(len, 0);
        buffer.as_mut_ptr()
    })
}

/// Answers the request, and gives the length of the reply.
#[unsafe(no_mangle)]
pub extern "C" fn answer() -> usize {
    BUFFER.with_borrow_mut(|buffer| {
        *buffer = match serde_json::from_slice(buffer) {
            Ok(request) => respond(request),
            Err(error) => json::<()>(&Err(format!("the request is not understood: {error}"))),
        };
        buffer.len()
    })
}

/// The address of the reply.
#[unsafe(no_mangle)]
pub extern "C" fn reply() -> *const u8 {
    BUFFER.with_borrow(Vec::as_ptr)
}

fn respond(Request { source, question }: Request) -> Vec<u8> {
    LAST.with_borrow_mut(|last| {
        last.take_if(|(known, _)| *known != source);
        let (source, result) = last.get_or_insert_with(|| {
            let result = source.load();
            (source, result)
        });
        match (question, &*result) {
            (Question::Lint {}, result) => json(&Ok(grammar::lint(source, result))),
            (_, Err(_)) => json::<()>(&Err("the grammar has errors".into())),
            (Question::Conflict {}, Ok(it)) => json(&Ok(it.deterministic().err())),
            (Question::Parse { input }, Ok(it)) => json(&input::parse(it, &input)),
            (Question::Complete { input }, Ok(it)) => json(&input::complete(it, &input)),
            (Question::Count { input }, Ok(it)) => json(&views::count(it, &input)),
            (Question::Parses { input, count }, Ok(it)) => json(&views::parses(it, &input, count)),
            (Question::Chart { input, helpers }, Ok(it)) => {
                json(&views::chart(it, &input, helpers))
            }
            (Question::Steps {}, Ok(it)) => json(&views::steps(it)),
            (Question::Words { seed }, Ok(it)) => json(&Ok(views::words(it, seed))),
            (Question::Rust { input }, Ok(it)) => json(&Ok(rust::program(source, it, &input))),
        }
    })
}

fn json<T: Serialize>(outcome: &Result<T, String>) -> Vec<u8> {
    serde_json::to_vec(outcome).expect("strings, numbers and lists of them always serialize")
}
