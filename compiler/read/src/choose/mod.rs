//! Which notation a file is in: it is read as each that it could be, and the readings compared.
//!
//! A reading's *distance* from the file adds up its errors, its warnings, the lines that it passes
//! over, its undefined names and its oddities. The nearest reading wins, errors and all, and a
//! warning names any other that is as near and means something else. Classroom text takes anything,
//! so it counts as an oddity each terminal that looks like the operator of another notation.

mod foreign;

use std::collections::HashSet;
use std::path::Path;

use crate::build::parsed::{ERROR, Evidence, Parsed, UNLIKELY};
use crate::format::Format;
use crate::notation::ebnf::{self, Dialect, Heads};
use crate::notation::{abnf, antlr, classroom, gbnf, jflap, nltk};
use crate::options::Options;
use crate::scan::literal::foreign_escape;
use crate::text::decode::{Decoded, Encoding, decode};
use crate::text::source::Sources;
use cky_grammar::diagnostic::{Diagnostic, Lint, Span};
use cky_grammar::model::key::keys;
use cky_grammar::model::{Alternative, Expr, Item, Model, Strictness};

struct Candidate {
    /// The format that asks for this reading and no other.
    format: Format,
    parsed: Parsed,
    undefined: usize,
    /// How much nearer it must be than the others to win.
    handicap: usize,
    /// The warning about a rival, once it has won.
    doubt: Option<Diagnostic>,
}

impl Candidate {
    fn new(format: Format, parsed: Parsed, handicap: usize) -> Self {
        let heads = parsed.model.by_head();
        let mut undefined = HashSet::new();
        parsed.model.walk(&mut |item| {
            if let Expr::Name(name) = &item.value {
                undefined.extend((!heads.contains_key(&**name)).then_some(&**name));
            }
        });
        Self { format, undefined: undefined.len(), parsed, handicap, doubt: None }
    }

    fn distance(&self) -> usize {
        let Parsed { diagnostics, evidence, .. } = &self.parsed;
        let said = diagnostics.len() + (ERROR - 1) * self.parsed.errors();
        said + evidence.lost_lines + evidence.oddities + self.undefined
    }

    fn has_operators(&self) -> bool {
        let mut found = self.parsed.errors() > 0;
        self.parsed
            .model
            .walk(&mut |item| found |= !matches!(item.value, Expr::Name(_) | Expr::Text(_)));
        found
    }
}

/// Reads one file as the next of the `sources`, in the notation that the options, its extension and
/// its content point to.
pub(crate) fn file(
    bytes: &[u8],
    path: Option<&Path>,
    options: &Options,
    sources: &mut Sources,
) -> (Parsed, Format, Encoding) {
    let (decoded, error) = match decode(bytes, options.encoding.as_deref()) {
        Ok(decoded) => (decoded, None),
        Err(error) => (Decoded::certain(String::new(), Encoding::Utf8), Some(error)),
    };
    let extension = path.and_then(Path::extension).and_then(|extension| extension.to_str());
    let named: Option<Format> = extension.and_then(|extension| extension.parse().ok());
    // People put any notation in a `.txt`, a `.cfg` or a `.bnf`.
    let telling = named.filter(|f| !matches!(f, Format::Classroom | Format::Nltk | Format::Bnf));
    let known = options.format.or(telling).or_else(|| announced(&decoded.text));
    let encoding = decoded.encoding;
    if known == Some(Format::Antlr) && error.is_none() {
        return (antlr::read(decoded, path, options, sources), Format::Antlr, encoding);
    }

    let is_cfg = named == Some(Format::Nltk);
    let (format, mut parsed) = read(&decoded.text, known, extension, is_cfg, options);
    if let Some(error) = error {
        parsed = Parsed::failed(error);
    } else if parsed.model.rules.is_empty() && parsed.errors() == 0 {
        let message = format!("found no rules, reading the grammar as {format}");
        let error = Diagnostic::error(Span::default(), message);
        parsed.diagnostics.push(error.help(format!("a rule looks like `{}`", format.example())));
    }
    parsed.place(decoded, path, sources);
    (parsed, format, encoding)
}

fn read(
    text: &str,
    known: Option<Format>,
    extension: Option<&str>,
    is_cfg: bool,
    options: &Options,
) -> (Format, Parsed) {
    let (format, best) = match known {
        None | Some(Format::Bnf | Format::Ebnf) => choose(text, known, is_cfg, options),
        Some(format) => (format, Candidate::new(format, read_as(format, text, options), 0)),
    };
    let is_sure = best.format != Format::Classroom
        && !best.parsed.model.rules.is_empty()
        && best.distance() == best.undefined;
    let refusal = (options.format.is_none() && format != Format::Cky)
        .then(|| foreign::refuse(text, extension, is_sure));
    let mut parsed = refusal.flatten().map_or(best.parsed, Parsed::failed);
    if matches!(best.format, Format::Wirth | Format::Ebnf | Format::Bnf | Format::Classroom) {
        let mut first = None;
        parsed.model.walk(&mut |Item { value, span }| {
            let written = &text[span.start..span.end];
            let escapes = matches!(value, Expr::Text(_) | Expr::Set(_))
                && written.starts_with(['"', '\'', '[']);
            first = first.take().or_else(|| foreign_escape(written, *span).filter(|_| escapes));
        });
        parsed.diagnostics.extend(first);
    }
    (format, parsed)
}

/// The format of a file that says what it is.
fn announced(text: &str) -> Option<Format> {
    let begins = |xml: &str| text.trim_start().starts_with(xml);
    if begins("<?xml") || begins("<structure") || begins("<!--") && text.contains("<structure") {
        Some(Format::Jflap)
    } else if antlr::begins(text) {
        Some(Format::Antlr)
    } else if text.trim_start().starts_with(nltk::PRINTED) {
        Some(Format::Nltk)
    } else {
        let is_attribute = |line: &str| {
            ["#![", "#[token", "#[left]", "#[right]"].iter().any(|mark| line.starts_with(mark))
        };
        text.lines().map(str::trim_start).any(is_attribute).then_some(Format::Cky)
    }
}

fn read_as(format: Format, text: &str, options: &Options) -> Parsed {
    let ebnf = |dialect| ebnf::read(text, &Heads::of(text), dialect, options);
    match format {
        Format::Cky => {
            let (model, diagnostics) = cky_grammar::syntax::read(text);
            let model = Model { strictness: Strictness::File, ..model };
            let evidence =
                Evidence { marks_terminals: text.contains(['\'', '"']), ..<_>::default() };
            Parsed { model, diagnostics, evidence, ..Parsed::default() }
        }
        Format::Abnf => abnf::read(text, options),
        // Its rules may lie in several files, so `file` does not ask for them here.
        Format::Antlr => Parsed::default(),
        Format::Gbnf => gbnf::read(text),
        Format::W3c => ebnf(Dialect::W3c),
        Format::Iso => ebnf(Dialect::Iso),
        Format::Wirth => ebnf(Dialect::Wirth),
        Format::Ebnf => ebnf(Dialect::Angled),
        Format::Nltk => nltk::read(text, options),
        Format::Bnf | Format::Classroom => classroom::read(text, options),
        Format::Jflap => jflap::read(text, options),
    }
}

/// The nearest reading. `family` is BNF or EBNF, if the file is known to be that.
fn choose(
    text: &str,
    family: Option<Format>,
    is_cfg: bool,
    options: &Options,
) -> (Format, Candidate) {
    let candidate =
        |format, handicap| Candidate::new(format, read_as(format, text, options), handicap);
    let heads = Heads::of(text);
    let mut formal = Vec::new();
    if family.is_none() {
        let mut nltk = (is_cfg || heads.arrow == "->").then(|| candidate(Format::Nltk, 0));
        if let Some(nltk) = &mut nltk {
            nltk.parsed.evidence.oddities += nltk::operators(&nltk.parsed) * UNLIKELY;
        }
        match nltk.filter(|nltk| nltk.parsed.evidence.marks_terminals) {
            Some(nltk)
                if is_cfg && nltk.parsed.errors() == 0 && nltk.parsed.evidence.oddities == 0 =>
            {
                return (Format::Nltk, nltk);
            }
            // With nothing but single letters, the terminals are more likely characters than words.
            Some(nltk) if is_cfg || nltk.distance() == 0 && nltk::has_words(&nltk.parsed) => {
                formal.push(nltk);
            }
            _ => {}
        }
    }
    let handicap = usize::from(is_cfg && !formal.is_empty()) * ERROR;
    let has_comment = text.contains("(* ") && text.contains(" *)");
    let notations = notations(text, &heads, family).into_iter();
    formal.extend(notations.map(|(format, own)| candidate(format, handicap + own)).filter(
        |next| {
            // Without an arrow of its own or an operator, EBNF is nothing that classroom text is not.
            let is_ebnf = matches!(next.format, Format::Ebnf | Format::W3c | Format::Wirth);
            let shows = family.is_none() && heads.have_ebnf_arrow() || has_comment;
            let has_terminals = next.parsed.evidence.marks_terminals || !options.imports.is_empty();
            family == Some(Format::Ebnf)
                || has_terminals && (!is_ebnf || shows || next.has_operators())
        },
    ));

    let mut best = match nearest(text, formal) {
        Some(formal) if family == Some(Format::Ebnf) => formal,
        Some(formal) => {
            against_classroom(text, &heads, formal, candidate(Format::Classroom, handicap))
        }
        None => candidate(Format::Classroom, 0),
    };
    best.parsed.diagnostics.extend(best.doubt.take());
    let format = family.unwrap_or(match best.format {
        Format::Ebnf | Format::Classroom if heads.angled => Format::Bnf,
        Format::W3c | Format::Iso | Format::Wirth => Format::Ebnf,
        format => format,
    });
    (format, best)
}

/// The notations that have the arrow of these rules, with their handicaps. The first wins a tie.
fn notations(text: &str, heads: &Heads, family: Option<Format>) -> Vec<(Format, usize)> {
    let mut all = match heads.arrow {
        _ if heads.angled => vec![(Format::Ebnf, 0)],
        "::=" if heads.names.contains("root") => {
            vec![(Format::Gbnf, 0), (Format::W3c, 0), (Format::Wirth, 1)]
        }
        "::=" => vec![(Format::W3c, 0), (Format::Wirth, 1)],
        "=" => vec![(Format::Abnf, 0), (Format::Wirth, 0), (Format::Iso, 0)],
        "->" if text.contains(';') => vec![(Format::Cky, 0), (Format::Wirth, 0)],
        _ => vec![(Format::Wirth, 0)],
    };
    let is_ebnf = |format| !matches!(format, Format::Gbnf | Format::Abnf | Format::Cky);
    all.retain(|&(format, _)| family.is_none() || is_ebnf(format));
    all
}

fn nearest(text: &str, mut all: Vec<Candidate>) -> Option<Candidate> {
    let nearest =
        (0..all.len()).min_by_key(|&index| all[index].distance() + all[index].handicap)?;
    let mut best = all.remove(nearest);
    let distance = best.distance();
    best.doubt =
        all.iter().filter(|rival| rival.distance() <= distance).find_map(|r| doubt(text, &best, r));
    Some(best)
}

fn against_classroom(
    text: &str,
    heads: &Heads,
    mut formal: Candidate,
    mut plain: Candidate,
) -> Candidate {
    let needless = operators_in_doubt(text, heads, &formal.parsed.model);
    formal.parsed.evidence.oddities += needless;
    if plain.parsed.evidence.marks_terminals {
        // Where terminals are quoted, a bare word is no better a terminal than an undefined name.
        plain.undefined = plain.undefined.max(formal.undefined);
    }
    let is_plain =
        plain.distance() + plain.handicap < formal.distance() + formal.handicap.min(plain.handicap);
    let (mut best, rival) = if is_plain { (plain, formal) } else { (formal, plain) };
    let margin = 2 * if is_plain { best.parsed.evidence.oddities } else { needless };
    if rival.distance() <= best.distance() + margin {
        best.doubt = best.doubt.take().or_else(|| doubt(text, &best, &rival));
    }
    best
}

/// The distance of the operators that might be terminals: `E + T`, and `( E )` with no need for it.
fn operators_in_doubt(text: &str, heads: &Heads, model: &Model) -> usize {
    let begins_symbol = |c: char| c.is_alphanumeric() || matches!(c, '<' | '(' | '"' | '\'');
    let (mut distance, mut operands) = (0, HashSet::new());
    model.walk(&mut |item| {
        let (written, after) = (&text[item.span.start..item.span.end], &text[item.span.end..]);
        match &item.value {
            Expr::Repeat { item: operand, .. } => {
                operands.insert(operand.span);
                let next = after.trim_start_matches([' ', '\t']);
                let clings = operand.span.end + 1 == item.span.end && next.len() < after.len();
                let is_infix =
                    written.ends_with(['*', '+']) && !clings && next.starts_with(begins_symbol);
                distance += usize::from(is_infix) * ERROR;
            }
            Expr::Difference(kept, removed) => {
                operands.extend([kept.span, removed.span]);
                let is_name = |item: &Item| matches!(item.value, Expr::Name(_));
                let is_infix = is_name(kept) && is_name(removed) && !heads.have_ebnf_arrow();
                distance += usize::from(is_infix) * 2 * ERROR;
            }
            Expr::Group(alternatives) if written.starts_with('(') && alternatives.len() == 1 => {
                distance += usize::from(!operands.contains(&item.span));
            }
            _ => {}
        }
    });
    distance
}

/// Says where a sound rival first reads the file otherwise, unless that place has a warning.
fn doubt(text: &str, best: &Candidate, rival: &Candidate) -> Option<Diagnostic> {
    fn alternatives(candidate: &Candidate) -> impl Iterator<Item = &Alternative> {
        candidate.parsed.model.rules.iter().flat_map(|rule| &rule.alternatives)
    }
    let will_fail = best.undefined > 0 && best.parsed.model.strictness == Strictness::Specification;
    if will_fail || best.parsed.errors() + rival.parsed.errors() > 0 {
        return None;
    }
    let unit = best.parsed.model.unit;
    let same = |ours: &[Item], theirs: &[Item]| keys(ours, unit) == keys(theirs, unit);
    let mut pairs = alternatives(best).zip(alternatives(rival));
    let (ours, theirs) = pairs.find(|(ours, theirs)| !same(&ours.items, &theirs.items))?;
    let one = std::slice::from_ref;
    let items = ours.items.iter().zip(&theirs.items).find(|(a, b)| !same(one(a), one(b)));
    let span = items.map_or(ours.span.to(theirs.span), |(a, b)| a.span.to(b.span));
    let overlaps = |found: &Diagnostic| found.span.start < span.end && span.start < found.span.end;
    if best.parsed.diagnostics.iter().any(overlaps) {
        return None;
    }

    let written: String =
        text[span.start..span.end].chars().take_while(|&c| c != '\n').take(60).collect();
    let (format, other) = (best.format, rival.format);
    let message = match items.map(|(a, b)| (meaning(a), meaning(b))) {
        Some((ours, theirs)) if ours != theirs => {
            format!("`{written}` was read as {ours}, as in {format}, but in {other} it is {theirs}")
        }
        _ if written.contains('\\') => format!(
            "`{written}` was read as in {format}, but a backslash means something else in {other}"
        ),
        _ => format!("`{written}` was read as in {format}, but means something else in {other}"),
    };
    let help = format!("pass `--format {format}` or `--format {other}` to say which is meant");
    Some(Diagnostic::warning(Lint::Notation, span, message).help(help))
}

fn meaning(item: &Item) -> &'static str {
    match &item.value {
        Expr::Name(_) => "a name",
        Expr::Set(_) | Expr::Not(_) => "a set of characters",
        Expr::Caseless(_) => "text in either case",
        Expr::Group(_) => "a group",
        Expr::Repeat { min: 0, max: Some(1), .. } => "an optional part",
        Expr::Repeat { .. } | Expr::Separated { .. } => "a repetition",
        Expr::Difference(..) => "a difference",
        Expr::Prose(_) => "prose",
        _ => "plain text",
    }
}
