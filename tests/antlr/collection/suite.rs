//! A grammar with its start symbol and its examples.

use std::path::{Path, PathBuf};
use std::{env, fs};

use cky::compile::{LoadError, Loaded, Loader};

/// One test of a `pom.xml`.
pub(super) struct Suite {
    pub(super) grammar: PathBuf,
    pub(super) start: String,
    pub(super) examples: Vec<PathBuf>,
    /// Whether each byte of an example is a character.
    pub(super) is_latin1: bool,
}

pub(super) fn root() -> PathBuf {
    env::var_os("CKY_GRAMMARS_V4").expect("CKY_GRAMMARS_V4 names the collection's folder").into()
}

/// The files in and below `folder`, in order.
pub(super) fn files(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
        .into_iter()
        .flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] })
        .collect()
}

impl Suite {
    /// The first test of the `pom.xml` in `folder`, if it has one with a grammar and examples.
    pub(super) fn of(folder: &Path) -> Option<Self> {
        let pom = fs::read_to_string(folder.join("pom.xml")).ok()?;
        let pom = roxmltree::Document::parse(&pom).ok()?;
        let field =
            |name| pom.descendants().find(|node| node.has_tag_name(name))?.text().map(str::trim);

        let (name, near) = (field("grammarName")?, files(folder));
        let called = |file: String| {
            near.iter().filter(|path| path.ends_with(&file)).min_by_key(|path| path.iter().count())
        };
        let grammar =
            called(format!("{name}Parser.g4")).or_else(|| called(format!("{name}.g4")))?.clone();

        // An example with a file of `.errors` beside it is not meant to parse.
        let is_example = |path: &PathBuf| {
            let name = path.to_string_lossy();
            !(name.ends_with(".errors") || name.ends_with(".tree") || name.contains("/."))
                && name.ends_with(field("testFileExtension").unwrap_or(""))
                && !Path::new(&format!("{name}.errors")).exists()
        };
        let examples =
            field("exampleFiles")?.replace("${basedir}", ".").replace("${project.basedir}", ".");
        let mut examples = files(&folder.join(examples).canonicalize().ok()?);
        examples.retain(is_example);
        let is_latin1 = field("binary") == Some("true")
            || field("fileEncoding").is_some_and(|name| name != "UTF-8");
        let start = field("entryPoint")?.to_owned();
        (!examples.is_empty()).then_some(Self { grammar, start, examples, is_latin1 })
    }

    pub(super) fn load(&self) -> Result<Loaded, LoadError> {
        Loader::new().start(&self.start).assume_predicates().file(&self.grammar)
    }

    /// An example as Java decodes it.
    pub(super) fn text(&self, example: &Path) -> String {
        let bytes = fs::read(example).unwrap();
        if self.is_latin1 {
            bytes.into_iter().map(char::from).collect()
        } else {
            String::from_utf8_lossy(&bytes).into_owned()
        }
    }
}
