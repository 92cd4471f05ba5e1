//! Files and folders of bracketed trees.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use cky::workbench::Treebank;

use crate::outcome::Failure;

/// What the name of a file of trees usually ends in.
const EXTENSIONS: [&str; 6] = ["trees", "ptb", "mrg", "tree", "parse", "psd"];

/// Whether `path` is a folder, or is called as a file of trees is.
pub fn is_one(path: &Path) -> bool {
    path.is_dir() || has_extension(path)
}

fn has_extension(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// The trees of all `paths`. A folder stands for the files of trees at any depth below it or, if
/// none is called so, for all that are not hidden. `text` gives the name and the text of a file.
pub fn read<'a>(
    paths: impl IntoIterator<Item = &'a Path>,
    text: impl Fn(&Path) -> Result<(Arc<str>, String), Failure>,
) -> Result<Treebank, Failure> {
    let mut treebank = Treebank::new();
    for path in paths {
        let mut files = if path.is_dir() { files_below(path)? } else { vec![path.to_owned()] };
        if files.iter().any(|file| has_extension(file)) {
            files.retain(|file| has_extension(file));
        }
        for file in files {
            let (name, text) = text(&file)?;
            treebank.add(&text).map_err(|error| Failure::new(format_args!("{name}:{error}")))?;
        }
    }
    Ok(treebank)
}

/// In the order of their names. A folder that links lead to twice is read once.
fn files_below(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let (mut files, mut pending, mut seen) = (Vec::new(), vec![folder.to_owned()], HashSet::new());
    while let Some(path) = pending.pop() {
        let unreadable = |error: io::Error| {
            Failure::new(format_args!("cannot read {}: {error}", path.display()))
        };
        if !path.is_dir() {
            files.push(path);
        } else if seen.insert(fs::canonicalize(&path).map_err(unreadable)?) {
            let entries = fs::read_dir(&path).and_then(Iterator::collect::<io::Result<Vec<_>>>);
            let mut entries = entries.map_err(unreadable)?;
            entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
            entries.sort_by_key(fs::DirEntry::file_name);
            pending.extend(entries.iter().rev().map(fs::DirEntry::path));
        }
    }
    Ok(files)
}
