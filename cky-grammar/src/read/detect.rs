//! Which notation a file is in. A telling extension decides; otherwise the rules do.

use std::path::Path;

use super::head::{angled, head, skip_production_number};
use super::literal::quoted;
use super::scanner::{Scanner, is_space};
use super::{Format, Options, abnf, nltk};
use crate::diagnostic::Severity;

pub(super) fn detect(text: &str, name: Option<&Path>) -> Format {
    let extension = name.and_then(Path::extension).and_then(|extension| extension.to_str());
    let named = extension.and_then(|extension| extension.parse().ok());
    // People put any notation in a `.txt`, a `.cfg` or a `.bnf`.
    if let Some(format) = named
        && !matches!(format, Format::Classroom | Format::Nltk | Format::Bnf)
    {
        return format;
    }
    if ["<?xml", "<structure", "<!--"].iter().any(|xml| text.trim_start().starts_with(xml)) {
        return Format::Jflap;
    }
    if text.lines().any(|line| line.trim_start().starts_with("#![")) {
        return Format::Cky;
    }
    let survey = Survey::of(text);
    let quotes = survey.quoted > 0;
    match survey.arrow {
        _ if survey.angled * 2 > survey.rules => Format::Bnf,
        "::=" if survey.root && survey.code_points == 0 && survey.single_quoted == 0 => {
            Format::Gbnf
        }
        "=" if survey.bars == 0 && survey.terminated == 0 && survey.has_abnf() => Format::Abnf,
        "->" if quotes && survey.terminated > 0 && is_cky(text, &survey) => Format::Cky,
        // Under NLTK's extensions, square brackets are probabilities or features gone wrong.
        "->" if named == Some(Format::Nltk) && quotes && survey.has_only_squares() => Format::Nltk,
        _ if survey.is_extended() => Format::Ebnf,
        "::=" | "=" if (quotes || survey.code_points > 0) && survey.strays == 0 => Format::Ebnf,
        "->" if quotes && survey.terminated == 0 && is_nltk(text, &survey, named) => Format::Nltk,
        _ => Format::Classroom,
    }
}

/// Whether brackets and `* + ?` are operators in this BNF, rather than terminals.
pub(super) fn is_extended_bnf(text: &str) -> bool {
    Survey::of(text).is_extended()
}

fn is_cky(text: &str, survey: &Survey) -> bool {
    survey.infix == 0 && crate::syntax::read(text).1.iter().all(|d| d.severity() != Severity::Error)
}

fn is_nltk(text: &str, survey: &Survey, named: Option<Format>) -> bool {
    named == Some(Format::Nltk)
        || survey.quoted_words > 0 && survey.strays + survey.infix + survey.brackets == 0 && {
            let (model, diagnostics) = nltk::read(text, &Options::default());
            diagnostics.is_empty() && nltk::defines_every_name(&model)
        }
}

/// Counts of what the rules of a file are written with, outside their quotes.
#[derive(Default)]
struct Survey {
    /// The arrow of most rules.
    arrow: &'static str,
    rules: usize,
    angled: usize,
    /// Whether a rule is called `root`.
    root: bool,
    /// Lines that end in `;` or `.`.
    terminated: usize,
    bars: usize,
    quoted: usize,
    single_quoted: usize,
    quoted_words: usize,
    /// `(`, `[` and `{`, but for those that hold a probability or a range.
    brackets: usize,
    /// The `[` among those.
    squares: usize,
    /// Classes such as `[a-z]`.
    ranges: usize,
    /// `*`, `+` and `?` that cling to what they follow and not to what follows them.
    postfix: usize,
    /// `*` and `+` between two symbols.
    infix: usize,
    /// `#x41`.
    code_points: usize,
    /// `%x41`, `1*x` and the names of core rules.
    abnf: usize,
    /// Punctuation that is no operator of EBNF, and so must be a terminal.
    strays: usize,
}

impl Survey {
    fn of(text: &str) -> Self {
        let mut survey = Self::default();
        let mut arrows: Vec<(&str, usize)> = Vec::new();
        let mut rule_indent = None;
        let mut scanner = Scanner::new(text);
        while !scanner.is_empty() {
            let indent = scanner.indent();
            scanner.skip_blanks();
            skip_production_number(&mut scanner);
            let line = scanner.line().rest();
            let is_comment = line.starts_with(['#', '%']) || line.starts_with("//");
            let is_comment = is_comment || line.starts_with(';') && line.trim_end() != ";";
            let mut skips = |open, close| scanner.skip_comment(open, close) != Ok(false);
            if is_comment || skips("/*", "*/") || skips("(*", "*)") {
            } else if let Some(head) = head(&mut scanner) {
                match arrows.iter_mut().find(|(arrow, _)| *arrow == head.arrow) {
                    Some((_, count)) => *count += 1,
                    None => arrows.push((head.arrow, 1)),
                }
                survey.rules += 1;
                survey.angled += usize::from(head.angled);
                survey.root |= head.name.value == "root";
                rule_indent = Some(indent);
                survey.body(scanner.line().trimmed());
            } else if line.starts_with(['|', ';'])
                || rule_indent.is_some_and(|rule| indent > rule) && abnf::has_content(line)
            {
                survey.body(scanner.line().trimmed());
            }
            scanner.skip_line();
            scanner.bump();
        }
        let usual = arrows.iter().max_by_key(|(arrow, count)| (*count, arrow.len()));
        survey.arrow = usual.map_or("", |(arrow, _)| arrow);
        survey
    }

    fn body(&mut self, mut body: Scanner<'_>) {
        let mut clings = false;
        while let Some(c) = body.peek() {
            let rest = body.rest();
            let after = &rest[c.len_utf8()..];
            if let Some(text) = (c != '\'' || !clings).then(|| quoted(&mut body)).flatten() {
                self.quoted += 1;
                self.single_quoted += usize::from(c == '\'');
                self.quoted_words += usize::from(text.chars().nth(1).is_some());
            } else if let Some(word) = body.name(|c| c.is_alphanumeric() || c == '_') {
                let counts = word.value.parse::<u32>().is_ok() && body.peek() == Some('*');
                self.abnf += usize::from(
                    counts || abnf::is_core(word.value.trim_start_matches(char::is_numeric)),
                );
            } else if angled(&mut body).is_some() {
            } else if c == '['
                && let Some(inside) = class_or_weight(after)
            {
                self.ranges +=
                    usize::from(inside.contains(['-', '^']) && inside.parse::<f64>().is_err());
                body.advance(inside.len() + 2);
            } else if ["/*", "(*", "//", "# "].iter().any(|comment| rest.starts_with(comment)) {
                return;
            } else {
                body.bump();
                match c {
                    ';' | '.' if after.is_empty() => self.terminated += 1,
                    ';' if after.starts_with(' ') && self.quoted + self.abnf > 0 => return,
                    '|' => self.bars += 1,
                    '(' | '[' | '{' => {
                        self.brackets += 1;
                        self.squares += usize::from(c == '[');
                    }
                    '#' if after.starts_with('x') => self.code_points += 1,
                    '%' if after.starts_with(['x', 'd', 'b', 's', 'i']) => self.abnf += 1,
                    '*' | '+' | '?' if clings && !after.starts_with(begins_symbol) => {
                        self.postfix += 1;
                    }
                    '*' | '+' if clings || after.trim_start().starts_with(begins_symbol) => {
                        self.infix += 1;
                    }
                    ')' | ']' | '}' | '*' | '+' | '?' | ',' | '-' | '.' | '…' => {}
                    _ => self.strays += usize::from(!is_space(c)),
                }
                clings = matches!(c, ')' | ']' | '}');
                continue;
            }
            clings = true;
        }
    }

    fn has_only_squares(&self) -> bool {
        self.brackets == self.squares && self.terminated + self.postfix + self.ranges == 0
    }

    fn has_abnf(&self) -> bool {
        self.abnf > 0 || self.quoted > 0 && self.single_quoted == 0
    }

    /// A file that quotes some punctuation means the rest as operators. One that quotes nothing
    /// must show it by a class, since `(E)` and `R*` are everyday terminals in class.
    fn is_extended(&self) -> bool {
        let operators = self.brackets + self.postfix + self.ranges > 0;
        self.strays + self.infix == 0
            && (self.quoted > 0 && operators || self.ranges > 0 && self.arrow == "::=")
    }
}

fn begins_symbol(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '<' | '(' | '"' | '\'')
}

/// What lies between the brackets of `[a-z]`, `[^"]` or `[0.5]`, given the text after the `[`.
fn class_or_weight(after: &str) -> Option<&str> {
    let inside = &after[..after.find(['[', ']']).filter(|&at| after[at..].starts_with(']'))?];
    let is_range = |w: &[u8]| w[1] == b'-' && w[0].is_ascii_alphanumeric() && w[0] < w[2];
    let is_class = inside.starts_with(['^', '#'])
        || !inside.contains([' ', '<']) && inside.as_bytes().windows(3).any(is_range);
    (is_class || inside.trim().parse::<f64>().is_ok()).then_some(inside)
}
