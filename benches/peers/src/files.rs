//! Real source files, which are not in the repository.

use std::path::PathBuf;
use std::{env, fs, io};

/// About `bytes` of distinct files with one of the `endings`, evenly spread over those under the directory that
/// `variable` names. `None`, and a line that says so, if it is not set.
pub fn sample(variable: &str, endings: &[&str], bytes: usize) -> io::Result<Option<Vec<String>>> {
    let Some(root) = env::var_os(variable) else {
        println!("Skipped: {variable} is not set.\n");
        return Ok(None);
    };
    let (mut pending, mut paths, mut total) = (vec![PathBuf::from(root)], Vec::new(), 0);
    while let Some(path) = pending.pop() {
        if path.is_dir() && !path.ends_with("site-packages") {
            for entry in fs::read_dir(path)? {
                pending.push(entry?.path());
            }
        } else if path.extension().is_some_and(|end| endings.iter().any(|it| end == *it)) {
            total += path.metadata()?.len() as usize;
            paths.push(path);
        }
    }
    paths.sort();
    let paths = paths.iter().step_by(total.div_ceil(bytes).max(1));
    let mut files: Vec<String> = paths.filter_map(|path| fs::read_to_string(path).ok()).collect();
    let mut seen = std::collections::HashSet::new();
    files.retain(|file| seen.insert(file.clone()));
    Ok(Some(files))
}
