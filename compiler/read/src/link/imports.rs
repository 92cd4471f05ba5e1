//! Takes from other files the rules that a grammar leaves undefined, or only cites.
//!
//! Each file keeps its own names: a rule that comes in under a name that is taken is renamed after
//! its file, as HTTP's `Host` makes the URI's `host` into `rfc3986-host`. Only the rules that are
//! wanted come in, and only their flaws are reported.

use std::collections::{HashMap, HashSet};

use crate::build::edit::{Extents, alternative, each_item};
use crate::build::parsed::Parsed;
use crate::choose;
use crate::format::Format;
use crate::notation::abnf;
use crate::options::Options;
use crate::text::source::{self, Sources};
use cky_grammar::diagnostic::Diagnostic;
use cky_grammar::model::key::keys;
use cky_grammar::model::{Alternative, Expr, Item, Rule, Spanned, Unit};

/// The grammar's own file, among the `files`.
const MAIN: usize = 0;

/// A head: the index of its file, and its name there.
type Head = (usize, String);

struct File {
    stem: String,
    parsed: Parsed,
    /// The indices of the rules of each head.
    heads: HashMap<String, Vec<usize>>,
    /// Where names ignore case, each head by its lower case.
    folded: HashMap<String, String>,
}

struct Linker<'a> {
    files: &'a [File],
    /// What each head that is wanted is called in the grammar.
    names: HashMap<Head, String>,
    /// Those names, in lower case.
    taken: HashSet<String>,
    pending: Vec<Head>,
}

pub(super) fn link(parsed: &mut Parsed, options: &Options, sources: &mut Sources) {
    if options.imports.is_empty() {
        return;
    }
    let mut files = vec![File::new(String::new(), std::mem::take(parsed))];
    let inherited = Options { format: None, start: None, ..options.clone() };
    for Spanned { value: path, span } in &options.imports {
        let imported = match source::contents(path) {
            Ok(bytes) => match choose::file(&bytes, Some(path), &inherited, sources) {
                (_, Format::Antlr, _) => Parsed::failed(Diagnostic::error(
                    *span,
                    format!("only another ANTLR grammar can import {}", path.display()),
                )),
                (imported, ..) => imported,
            },
            Err(error) => Parsed::failed(Diagnostic::error(
                *span,
                format!("cannot read the import {}: {error}", path.display()),
            )),
        };
        let stem = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        files.push(File::new(stem, imported));
    }

    let main = &files[MAIN].parsed.model;
    let mut linker = Linker::new(&files);
    let mut start = main.start.clone().unwrap_or_else(|| main.rules[0].name.clone());
    start.value = linker.resolve(MAIN, &start.value).unwrap_or(start.value);
    for token in &options.tokens {
        linker.resolve(MAIN, &token.value);
    }
    let mut skip = main.skip.clone();
    linker.rename(MAIN, &mut skip);
    let rules = linker.rules();
    let diagnostics: Vec<_> = (1..files.len()).flat_map(|file| linker.diagnostics(file)).collect();

    *parsed = files.swap_remove(MAIN).parsed;
    parsed.diagnostics.extend(diagnostics);
    (parsed.model.rules, parsed.model.skip, parsed.model.start) = (rules, skip, Some(start));
}

impl File {
    fn new(stem: String, parsed: Parsed) -> Self {
        let mut heads: HashMap<String, Vec<usize>> = HashMap::new();
        for (index, rule) in parsed.model.rules.iter().enumerate() {
            heads.entry(rule.name.value.clone()).or_default().push(index);
        }
        let caseless = heads.keys().filter(|_| parsed.model.caseless_names);
        let folded = caseless.map(|name| (name.to_ascii_lowercase(), name.clone())).collect();
        Self { stem, parsed, heads, folded }
    }

    fn rules(&self, head: &str) -> impl Iterator<Item = &Rule> {
        self.heads[head].iter().map(|&index| &self.parsed.model.rules[index])
    }

    /// The prose of a head that has nothing else.
    fn prose(&self, head: &str) -> Option<&str> {
        let [index] = self.heads[head][..] else { return None };
        abnf::only_prose(&self.parsed.model.rules[index])
    }
}

impl<'a> Linker<'a> {
    fn new(files: &'a [File]) -> Self {
        let taken = files[MAIN].heads.keys().map(|name| name.to_ascii_lowercase()).collect();
        let mut linker = Self { files, names: HashMap::new(), taken, pending: Vec::new() };
        let mut cited = Vec::new();
        for Rule { name: Spanned { value: name, .. }, .. } in &files[MAIN].parsed.model.rules {
            if linker.names.insert((MAIN, name.clone()), name.clone()).is_some() {
                continue;
            }
            match linker.replacement(MAIN, name) {
                Some(head) => cited.push((head, name.clone())),
                None => linker.pending.push((MAIN, name.clone())),
            }
        }
        for (head, name) in cited {
            linker.pending.push(head.clone());
            linker.names.insert(head, name);
        }
        linker
    }

    /// The first head called `name` among the imports but `from`. The same case comes first.
    fn find(&self, from: usize, name: &str) -> Option<Head> {
        let imports = || self.files.iter().enumerate().skip(1).filter(|&(index, _)| index != from);
        let lower = name.to_ascii_lowercase();
        let exact =
            imports().filter_map(|(at, file)| Some((at, file.heads.get_key_value(name)?.0)));
        let folded = imports().filter_map(|(at, file)| Some((at, file.folded.get(&lower)?)));
        let is_real = |&(at, head): &(usize, &String)| {
            let cites_other = |text| citation(text).is_some_and(|cited| cited != head);
            self.files[at].prose(head).is_none_or(cites_other)
        };
        exact.chain(folded).find(is_real).map(|(at, head)| (at, head.clone()))
    }

    /// The head that prose names.
    fn cited(&self, from: usize, prose: &str) -> Option<Head> {
        self.find(from, citation(prose)?)
    }

    /// The import's head of the same name, if `own` has prose that names no other. So
    /// `port = <port, see [URI]>` becomes that rule, and not one more node above it.
    fn replacement(&self, file: usize, own: &str) -> Option<Head> {
        let (mut is_replaced, is_whole) = (false, self.files[file].prose(own).is_some());
        for alternative in self.files[file].rules(own).flat_map(|rule| &rule.alternatives) {
            alternative.walk(&mut |item| {
                if let Expr::Prose(prose) = &item.value {
                    let cited = self.cited(file, prose);
                    is_replaced |=
                        cited.is_none_or(|head| is_whole && head.1.eq_ignore_ascii_case(own));
                }
            });
        }
        self.find(file, own).filter(|_| is_replaced)
    }

    /// What the grammar calls a name that `file` uses.
    fn resolve(&mut self, file: usize, name: &str) -> Option<String> {
        let head = match self.files[file].heads.get_key_value(name) {
            Some((own, _)) if file != MAIN => {
                self.replacement(file, own).unwrap_or((file, own.clone()))
            }
            Some((own, _)) => (file, own.clone()),
            None => self.find(file, name)?,
        };
        Some(self.want(head))
    }

    /// Gives a head its name in the grammar, and sees to it that its rules come in.
    fn want(&mut self, head: Head) -> String {
        if let Some(name) = self.names.get(&head) {
            return name.clone();
        }
        let mut name = head.1.clone();
        let file = &self.files[head.0];
        if !self.shares_core_rule(&head) {
            while !self.taken.insert(name.to_ascii_lowercase()) {
                name = format!("{}-{name}", file.stem);
            }
            self.pending.push(head.clone());
        }
        self.names.insert(head, name.clone());
        name
    }

    /// Whether this is a core rule of ABNF that the grammar already has.
    fn shares_core_rule(&self, (file, name): &Head) -> bool {
        let bodies = |file: usize| -> Vec<_> {
            let alternatives = self.files[file].rules(name).flat_map(|rule| &rule.alternatives);
            alternatives.map(|alternative| keys(&alternative.items, Unit::Chars)).collect()
        };
        let has_it = |other: usize| {
            self.files[other].prose(name).is_none() && bodies(other) == bodies(*file)
        };
        abnf::is_core(name)
            && (0..self.files.len())
                .any(|other| self.names.get(&(other, name.clone())) == Some(name) && has_it(other))
    }

    fn rename(&mut self, file: usize, alternatives: &mut [Alternative]) {
        each_item(alternatives, &mut |item| {
            let name = match &item.value {
                Expr::Name(name) => self.resolve(file, name).or_else(|| {
                    // What an import lacks must not be captured by a rule of another file.
                    let is_captured =
                        file != MAIN && self.taken.contains(&name.to_ascii_lowercase());
                    is_captured.then(|| format!("{}-{name}", self.files[file].stem))
                }),
                Expr::Prose(text) => self.cited(file, text).map(|head| self.want(head)),
                _ => None,
            };
            if let Some(name) = name {
                item.value = Expr::Name(name);
            }
        });
    }

    /// The rules of every head that is wanted, in the order of the files.
    fn rules(&mut self) -> Vec<Rule> {
        let (files, mut rules) = (self.files, Vec::new());
        let mut next = 0;
        while let Some(head) = self.pending.get(next).cloned() {
            next += 1;
            let (file, own) = (&files[head.0], head.1.as_str());
            let mut base = file.parsed.extended.contains(&head.1).then(|| self.find(head.0, own));
            for &index in &file.heads[own] {
                let mut rule = file.parsed.model.rules[index].clone();
                rule.name.value.clone_from(&self.names[&head]);
                self.rename(head.0, &mut rule.alternatives);
                if let Some(base) = base.take().flatten() {
                    let span = rule.name.span;
                    let items = vec![Item { value: Expr::Name(self.want(base)), span }];
                    rule.alternatives.push(alternative(items, span));
                }
                rules.push(((head.0, index), rule));
            }
        }
        rules.sort_by_key(|&(place, _)| place);
        rules.into_iter().map(|(_, rule)| rule).collect()
    }

    /// What was found in an import, less what is about the rules that were left behind.
    fn diagnostics(&self, file: usize) -> Vec<Diagnostic> {
        let Parsed { model, diagnostics, .. } = &self.files[file].parsed;
        let extents = Extents::new(&model.rules);
        let is_wanted =
            |rule: usize| self.names.contains_key(&(file, model.rules[rule].name.value.clone()));
        let matters = |found: &&Diagnostic| extents.rule_at(found.span).is_none_or(is_wanted);
        diagnostics.iter().filter(matters).cloned().collect()
    }
}

/// The name that prose such as `host, see [URI], Section 3.2.2` begins with, or that a link
/// such as `https://…#NT-Name` ends with.
fn citation(prose: &str) -> Option<&str> {
    let prose = prose.trim();
    if let Some((_, anchor)) = prose.split_once('#').filter(|_| prose.contains("://")) {
        return anchor.rsplit('-').next();
    }
    let is_name = |c: char| c.is_alphanumeric() || matches!(c, '-' | '_');
    let (name, rest) = prose.split_at(prose.find(|c| !is_name(c)).unwrap_or(prose.len()));
    let rest = rest.trim_start();
    let refers =
        [",", ";", ":", "(", "[", "see ", "from ", "defined ", "as defined ", "as specified "];
    let is_citation = rest.is_empty() || refers.iter().any(|word| rest.starts_with(word));
    (is_citation && !name.is_empty()).then_some(name)
}
