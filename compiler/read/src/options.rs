//! What the user says about a file, and how that changes its model.

use std::collections::HashSet;
use std::path::PathBuf;

use crate::edit::each_item;
use crate::{CodePage, Format, Parsed, Sources, abnf};
use cky_grammar::diagnostic::{Diagnostic, Lint, Span, nearest};
use cky_grammar::model::{Expr, Model, Spanned, Unit, Unknown};
use cky_grammar::syntax::Expression;

/// What the user says about a file, overriding what would follow from the file itself.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The notation.
    pub format: Option<Format>,
    /// The start symbol.
    pub start: Option<String>,
    /// What one symbol of input is.
    pub unit: Option<Unit>,
    /// One more spelling of the empty word.
    pub epsilon: Option<String>,
    /// How the files that are not Unicode were saved.
    pub code_page: Option<CodePage>,
    /// The files in which names are looked up, in order.
    pub imports: Vec<Spanned<PathBuf>>,
    /// What may stand between tokens.
    pub skip: Vec<Skip>,
    /// The rules that are tokens.
    pub tokens: Vec<Spanned<String>>,
    /// Whether letters outside the tokens match in either case.
    pub ignore_case: bool,
    /// The word of the grammar that stands for all that it lacks.
    pub unknown: Option<String>,
}

/// Alternatives in the macro's syntax, which may name the file's rules.
#[derive(Clone, Debug)]
pub enum Skip {
    /// As text.
    Text(String),
    /// As the tokens of a macro call.
    Tokens(Expression),
}

impl Options {
    /// Applies them to a model that was built in code, and returns what is wrong with them. Their
    /// spans are past the index of any rule.
    pub fn apply(&self, model: &mut Model) -> Vec<Diagnostic> {
        let mut sources = Sources::default();
        sources.add_file(None, " ".repeat(model.rules.len()));
        let mut parsed = Parsed { model: std::mem::take(model), ..Parsed::default() };
        self.prepare(Format::Cky, &mut parsed, &mut sources);
        super::imports::link(&mut parsed, self, &mut sources);
        self.mark_tokens(&mut parsed);
        *model = parsed.model;
        parsed.diagnostics
    }

    /// Applies all that must be known before names are looked up in other files.
    pub(crate) fn prepare(&self, format: Format, parsed: &mut Parsed, sources: &mut Sources) {
        let Parsed { model, diagnostics, .. } = parsed;
        let whole = Span::default();
        let spells_empty = matches!(format, Format::Cky | Format::Abnf | Format::Gbnf);
        if self.epsilon.is_some() && spells_empty && model.strictness != <_>::default() {
            let message =
                format!("`--epsilon` is ignored, since {format} writes the empty word `\"\"`");
            diagnostics.push(Diagnostic::warning(Lint::Notation, whole, message));
        }
        if format != Format::Cky && !(self.skip.is_empty() && self.tokens.is_empty()) {
            // What would have been words are now the lexer's literals.
            model.unit = Unit::Chars;
        }
        model.unit = self.unit.unwrap_or(model.unit);
        model.ignore_case |= self.ignore_case;
        model.unknown.extend(self.unknown.iter().map(|word| Unknown {
            word: Spanned { value: word.clone(), span: whole },
            shape: Vec::new(),
        }));
        if let Some(start) = &self.start {
            model.start = Some(Spanned { value: spelling(model, start), span: whole });
            // Whoever picks one rule out of a file does not expect it to use all the others.
            model.allowed.push(Lint::Unreachable);
        }
        for skip in &self.skip {
            let mut alternatives = match skip {
                Skip::Tokens(expression) => expression.read(model, diagnostics),
                Skip::Text(text) => {
                    let start = sources.add("skip".to_owned(), None, text.clone()).start;
                    Expression::of_text(text, start, diagnostics).read(model, diagnostics)
                }
            };
            each_item(&mut alternatives, &mut |item| {
                if let Expr::Name(name) = &mut item.value {
                    *name = spelling(model, name);
                }
            });
            model.skip.extend(alternatives);
        }
    }

    /// Marks the tokens that were named, and those of a W3C file.
    pub(crate) fn mark_tokens(&self, parsed: &mut Parsed) {
        let Parsed { model, diagnostics, terminals, .. } = parsed;
        let mut tokens = HashSet::new();
        for Spanned { value, span } in &self.tokens {
            let name = spelling(model, value);
            let heads = || model.rules.iter().map(|rule| rule.name.value.as_str());
            if !heads().any(|head| head == name) {
                let help = match nearest(&name, heads()).and_then(|index| heads().nth(index)) {
                    Some(head) => format!("did you mean `{head}`?"),
                    None => "name one of the rules".to_owned(),
                };
                let message = format!("no rule defines the token `{name}`");
                diagnostics.push(Diagnostic::error(*span, message).help(help));
            }
            tokens.insert(name);
        }
        match *terminals {
            Some(heading) if model.skip.is_empty() => {
                let message = "the rules below `@terminals` are tokens, but nothing is skipped \
                    between them, not even white space";
                let help = r#"pass what may stand between tokens, as in `--skip "' ' | '\t' | '\r' | '\n'"`, or `skip(…)` in Rust"#;
                diagnostics.push(Diagnostic::warning(Lint::Notation, heading, message).help(help));
            }
            Some(heading) => tokens.extend(terminals_in_use(model, heading)),
            None => {}
        }
        for rule in model.rules.iter_mut().filter(|rule| tokens.contains(&rule.name.value)) {
            rule.marks.token.get_or_insert(Spanned { value: None, span: rule.name.span });
        }
    }
}

/// The rules below `heading` that a rule above it uses.
fn terminals_in_use(model: &Model, heading: Span) -> Vec<String> {
    let (above, below) =
        model.rules.split_at(model.rules.partition_point(|rule| rule.name.span < heading));
    let mut used = HashSet::new();
    for alternative in above.iter().flat_map(|rule| &rule.alternatives) {
        alternative.walk(&mut |item| {
            if let Expr::Name(name) = &item.value {
                used.insert(name);
            }
        });
    }
    below.iter().map(|rule| &rule.name.value).filter(|name| used.contains(name)).cloned().collect()
}

/// How the model spells a name that an option gives, perhaps in angle brackets or another case.
fn spelling(model: &mut Model, name: &str) -> String {
    let bare = name.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(name);
    let has = |name: &&str| model.rules.iter().any(|rule| rule.name.value == *name);
    match [name, bare].into_iter().find(has) {
        Some(head) => head.to_owned(),
        None if model.caseless_names => {
            abnf::supply(&mut model.rules, bare).unwrap_or_else(|| name.to_owned())
        }
        None => name.to_owned(),
    }
}
