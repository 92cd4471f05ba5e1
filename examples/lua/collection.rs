//! The grammar against `luac`, on real files and on those files with one token changed.
//!
//! ```text
//! CKY_LUA=/usr/share/nmap cargo test --example lua -- --ignored --nocapture
//! ```
//!
//! `CKY_LUA` lists folders as `PATH` does, and `CKY_LUAC` names the compiler if that is not `luac5.4`.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{env, fs};

use cky::Event;

use super::{Bump, Lua, blank_heading};

/// What `luac` says of errors that are not of syntax.
const MEANINGS: [&str; 7] = [
    "break outside",
    "no visible label",
    "already defined",
    "jumps into the scope",
    "const variable",
    "unknown attribute",
    "outside a vararg function",
];

const TOKENS: &str = "( ) { } [ ] = , ; : :: . .. ... - ~ < > # ^ x 1 1. 0x 's' [[s]] [=[ --[[ \" end do if then \
                      else elseif for in while repeat until function local return not and nil goto";

/// Whether `luac` takes `source`, unless it stops at an error that is not of syntax.
fn luac(source: &[u8]) -> Option<bool> {
    let mut command = Command::new(env::var_os("CKY_LUAC").unwrap_or("luac5.4".into()));
    let mut child =
        command.args(["-p", "-"]).stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // It stops reading at an error.
    _ = child.stdin.take().unwrap().write_all(source);
    let output = child.wait_with_output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    (!MEANINGS.iter().any(|it| said.contains(it))).then_some(output.status.success())
}

fn files() -> Vec<PathBuf> {
    let mut pending: Vec<_> =
        env::split_paths(&env::var_os("CKY_LUA").expect("CKY_LUA names folders")).collect();
    let mut files = Vec::new();
    while let Some(path) = pending.pop() {
        if path.is_dir() && !path.is_symlink() {
            pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if !path.is_symlink()
            && path.extension().is_some_and(|it| it == "lua" || it == "nse")
        {
            files.push(path);
        }
    }
    files.sort();
    files
}

#[test]
#[ignore = "needs CKY_LUA and luac"]
fn agrees_with_luac() {
    let (mut random, tokens) =
        (fastrand::Rng::with_seed(1), TOKENS.split_whitespace().collect::<Vec<_>>());
    // Of the files and of their changes: how many were refused, taken, and not judged.
    let (mut counts, mut faults) = ([[0; 3]; 2], Vec::new());
    for path in files() {
        let mut source = fs::read(&path).unwrap();
        blank_heading(&mut source);
        let mut compare = |source: &[u8], change: &str| {
            let (ours, theirs) = (Lua::parse(source, &Bump::new()).map(drop), luac(source));
            counts[usize::from(!change.is_empty())][theirs.map_or(2, usize::from)] += 1;
            if theirs.is_some_and(|takes| takes != ours.is_ok()) {
                faults.push(format!("{} {change}: {ours:?}", path.display()));
            }
        };
        compare(&source, "");
        let Ok(tree) = Lua::GRAMMAR.parse(&source) else { continue };
        let leaves = tree
            .walk()
            .filter_map(|it| if let Event::Leaf(leaf) = it { Some(leaf.span()) } else { None });
        let leaves: Vec<_> = leaves.collect();
        for round in 0..6 {
            let Some(mut span) = random.choice(&leaves).cloned() else { break };
            let token = if round % 3 == 0 { "" } else { tokens[random.usize(..tokens.len())] };
            if round % 3 == 1 {
                span.end = span.start;
            }
            let changed = [&source[..span.start], token.as_bytes(), &source[span.end..]].concat();
            compare(&changed, &format!("with {token:?} at {span:?}"));
        }
    }
    println!(
        "refused, taken and not judged: {:?} of the files, {:?} of their changes",
        counts[0], counts[1]
    );
    assert!(faults.is_empty() && counts[0][1] > 0, "{}", faults.join("\n"));
}
