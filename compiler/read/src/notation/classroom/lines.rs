//! Sorts the lines of a file into rules, their continuations, declarations, titles and the
//! sentences of a batch. Only a comment, a ruled line, or one title that is nothing like a rule, goes
//! unremarked.

use super::draft::{Choice, Draft};
use super::header::{Header, Section, heading, is_short_name};
use super::tokens::Lexer;
use super::weights;
use crate::build::builder::Builder;
use crate::scan::head::{Head, angled, arrow, find_arrow, head};
use crate::scan::literal::quotes_all_terminals;
use crate::scan::scanner::{Scanner, is_space};
use cky_grammar::diagnostic::{Diagnostic, Span};
use cky_grammar::model::Spanned;

#[derive(Default)]
pub(super) struct Sheet<'a> {
    pub rules: Vec<Draft<'a>>,
    pub header: Header<'a>,
    pub batch: Vec<&'a str>,
}

struct Reader<'a, 'b> {
    scanner: Scanner<'a>,
    builder: &'b mut Builder,
    sheet: Sheet<'a>,
    lexer: Lexer,
    /// The section that a line of symbols would belong to.
    section: Option<Section>,
    /// The indentation of the last rule, while a line could still continue it.
    open_rule: Option<usize>,
    /// Lines above the rules that hold one symbol.
    lone: Vec<Spanned<&'a str>>,
    /// What a tuple above the rules may name as the start symbol.
    named: Option<[Spanned<&'a str>; 2]>,
    /// Whether the rules are listed between `{` and `}`.
    braced: bool,
    has_title: bool,
    /// How many lines were tried as a tuple.
    tuples: usize,
}

pub(super) fn read<'a>(text: &'a str, builder: &mut Builder) -> Sheet<'a> {
    let lexer = lexer(text);
    let mut reader = Reader {
        scanner: Scanner::new(text),
        builder,
        sheet: Sheet::default(),
        section: lexer.batch.then_some(Section::Variables),
        lexer,
        open_rule: None,
        lone: Vec::new(),
        named: None,
        braced: false,
        has_title: false,
        tuples: 0,
    };
    reader.lines();
    let Reader { mut sheet, lone, named, braced, .. } = reader;
    if braced && let Some(last) = sheet.rules.last_mut().map(Draft::last) {
        let end = last.tokens.last().map_or(0, |token| token.span.end);
        if text[..end].ends_with('}') {
            last.truncate(end - 1);
        }
    }
    let lone = if let [name] = lone[..] { Some(name) } else { None };
    let is_head =
        |name: &Spanned<&str>| sheet.rules.iter().any(|rule| rule.head.name.value == name.value);
    let start = lone.into_iter().chain(named.into_iter().flatten()).find(is_head);
    sheet.header.start = sheet.header.start.or(start);
    sheet
}

/// Finds what the rules of this file look like.
fn lexer(text: &str) -> Lexer {
    let mut lexer = Lexer::default();
    let (mut strong, mut equals, mut colons) = (0, 0, 0);
    for line in Scanner::new(text).lines().map(Scanner::trimmed) {
        if line.rest().eq_ignore_ascii_case("ENTRADAS") {
            lexer.batch = true;
            break;
        }
        let mut rest = Scanner::over(text, Span::new(line.at(), text.len()));
        if !is_comment(line.rest())
            && let Some(RuleStart { head, .. }) = rule_start(&mut rest)
        {
            lexer.angled |= head.angled;
            match head.arrow {
                _ if !head.is_weak() => strong += 1,
                _ if heading(line, false).is_some() => {}
                "=" => equals += 1,
                _ => colons += 1,
            }
        }
    }
    lexer.quotes_all = lexer.angled && quotes_all_terminals(text);
    let has_tuple = text
        .lines()
        .take(8)
        .any(|line| opens_tuple(line) && line.contains('{') && find_arrow(line).is_some());
    lexer.weak_arrow =
        (strong == 0 && !has_tuple).then_some(if equals >= colons.max(1) { "=" } else { ":" });
    lexer
}

impl<'a> Reader<'a, '_> {
    /// Reads a line, but for any comment at its end.
    fn line(&mut self) -> Result<(), Diagnostic> {
        let indent = self.scanner.indent();
        self.scanner.skip_blanks();
        while self.scanner.skip_comment("/*", "*/")? {
            self.scanner.skip_blanks();
        }
        let line = self.scanner.line().trimmed();
        let text = line.rest();
        if text.is_empty() {
            self.open_rule = self.open_rule.map(|_| usize::MAX);
            return Ok(());
        }
        if text.eq_ignore_ascii_case("ENTRADAS") {
            self.batch();
            return Ok(());
        }
        let above_rules = self.sheet.rules.is_empty();
        // Each try may look far ahead, so there are only a few.
        let may_be_tuple = above_rules && opens_tuple(text) && !is_comment(text) && self.tuples < 4;
        self.tuples += usize::from(may_be_tuple);
        if may_be_tuple && let Some(parts) = tuple(self.scanner) {
            return self.tuple(parts);
        }
        if above_rules && self.named.is_none() && find_arrow(text).is_none() {
            self.named = named_in_tuple(line);
        }
        let mut ahead = self.scanner;
        let start = rule_start(&mut ahead).filter(|_| !is_comment(text));
        let is_usual =
            |head: &Head<'_>| !head.is_weak() || self.lexer.weak_arrow == Some(head.arrow);
        let usual = start.filter(|start| is_usual(&start.head));
        let is_set = text.contains('{') && text.contains(',');
        let letters = above_rules && !text.contains('|') && (usual.is_none() || is_set);
        // Under `:` or `=`, `rules : rule rules` is a rule and `Rules:` is a heading.
        let must_be_rule = usual
            .is_some_and(|start| !start.head.is_weak() || text.starts_with(char::is_lowercase));
        let heading = heading(line, letters).filter(|_| !must_be_rule);
        if let Some((section, list)) = heading.filter(|(_, list)| find_arrow(list.rest()).is_none())
        {
            self.sheet.header.declare(section, list);
            self.braced |= section == Section::Rules && list.rest() == "{";
            self.section = Some(if list.is_empty() { section } else { Section::Rules });
            self.open_rule = None;
        } else if is_comment(text) && !(self.lexer.batch && text.get(1..2) == Some(",")) {
        } else if let Some(start) = usual.or(start.filter(|start| {
            // A file may mix arrows, but `G = (V, T, P, S)` and `Note: …` are not rules.
            is_short_name(start.head.name.value) && (!above_rules || text.contains('|')) && !is_set
        })) {
            self.scanner = ahead;
            (self.open_rule, self.section) = (Some(indent), None);
            self.braced |= start.braced;
            self.begin(start.head, start.number);
            self.body()?;
        } else if self.continues(line, indent) {
            self.body()?;
        } else {
            self.other(line)?;
        }
        Ok(())
    }

    /// Reads the parts of `G = ({S}, {a, b}, {S -> aSb | ε}, S)`, which may come in any order.
    fn tuple(
        &mut self,
        (parts, mut after): (Vec<Scanner<'a>>, Scanner<'a>),
    ) -> Result<(), Diagnostic> {
        let mut lists = [Section::Variables, Section::Terminals].into_iter();
        for mut part in parts {
            if !part.eat("{") {
                self.sheet.header.declare(Section::Start, part);
                continue;
            }
            part.truncate(part.rest().len().saturating_sub(1));
            if find_arrow(part.rest()).is_none() {
                self.sheet.header.declare(lists.next().unwrap_or(Section::Rules), part);
                continue;
            }
            self.scanner = part;
            self.lines();
        }
        after.skip_blanks();
        self.scanner = after;
        self.open_rule = None;
        self.other(after.line().trimmed())
    }

    fn lines(&mut self) {
        while !self.scanner.is_empty() {
            if let Err(error) = self.line() {
                self.builder.error(error);
            }
            self.scanner.skip_line();
            self.scanner.bump();
        }
    }

    fn begin(&mut self, head: Head<'a>, number: Option<Spanned<f64>>) {
        let alternatives = vec![Choice::new(self.scanner.since(head.name.span.start))];
        self.sheet.rules.push(Draft { head, number, alternatives });
    }

    /// Reads the rest of the line into the last rule, and into any that follow on the line.
    fn body(&mut self) -> Result<(), Diagnostic> {
        while let Some(rule) = self.sheet.rules.last_mut()
            && let Some(head) = self.lexer.read(&mut self.scanner, rule, self.builder)?
        {
            self.begin(head, None);
        }
        Ok(())
    }

    /// Whether a line that starts no rule belongs to the one above.
    fn continues(&mut self, line: Scanner<'a>, indent: usize) -> bool {
        let (Some(rule_indent), Some(rule)) = (self.open_rule, self.sheet.rules.last_mut()) else {
            return false;
        };
        let text = line.rest();
        let awaits = rule.last().tokens.is_empty();
        if text.starts_with(['|', '∣']) {
            if awaits && rule.alternatives.len() == 1 && rule.head.arrow != ":" {
                let message = "nothing comes before this `|`, which was read as the empty word";
                let help = "remove the `|`, or write `ε` before it";
                self.builder.warn(Span::new(line.at(), line.at()), message, help);
            }
            self.open_rule = Some(rule_indent.min(indent));
            return true;
        }
        if text == ";" || text == "}" && self.braced {
            return true;
        }
        // A bar that ends a line may also be an empty alternative, so only indentation tells.
        let is_indented = indent > rule_indent;
        let follows_arrow = awaits && rule.alternatives.len() == 1 && rule_indent != usize::MAX;
        let continues = (is_indented || follows_arrow) && find_arrow(text).is_none();
        if continues && !awaits && !rule.head.angled {
            let message = "this line was read as more of the alternative above";
            self.builder.warn(line.span(), message, "start it with `|` to make it another one");
        }
        continues
    }

    /// Deals with a line that is part of no rule.
    fn other(&mut self, line: Scanner<'a>) -> Result<(), Diagnostic> {
        self.open_rule = None;
        let text = line.rest();
        let above_rules = self.sheet.rules.is_empty();
        let words: Vec<&str> = text.split_whitespace().collect();
        let left = find_arrow(text).map(|at| text[..at].split_whitespace());
        if let Some(mut left) = left.clone()
            && text.contains(char::is_alphanumeric)
            && left.all(|word| word.len() < 4 || !word.contains(char::is_lowercase))
        {
            return Err(Diagnostic::error(line.span(), "a rule needs one name before its arrow")
                .help("a context-free rule looks like `S -> a S b`; a comment starts with `#`"));
        }
        if above_rules && words.len() == 1 && !text.contains(',') {
            self.lone
                .push(angled(&mut { line }).unwrap_or(Spanned { value: text, span: line.span() }));
        }
        if let Some(section) = self.section.filter(|&section| section != Section::Rules)
            && left.is_none()
            && !(is_short_name(words[0]) && words.contains(&"|"))
            && (!self.lexer.batch || words.iter().all(|word| word.len() < 3 || word.contains(',')))
        {
            self.sheet.header.declare(section, line);
            // A batch lists its variables and then its terminals, without headings.
            if self.lexer.batch {
                self.section = (section == Section::Variables).then_some(Section::Terminals);
            }
        } else if !text.chars().all(|c| "=-_*~─ {}().".contains(c)) || text.contains("..") {
            self.builder.evidence.lost_lines += 1;
            let is_title =
                above_rules && left.is_none() && !text.contains('|') && !resembles_rule(&words);
            let is_start = words.len() == 1 && self.lone.len() == 1;
            if is_title && (is_start || !std::mem::replace(&mut self.has_title, true)) {
                // Other readers warn of a title, and it must weigh the same here.
                self.builder.evidence.lost_lines += 1;
                return Ok(());
            }
            let message = "this line is not a rule and was passed over";
            let help = "write a rule as `S -> a S b`, or start a comment with `#`";
            self.builder.warn(line.span(), message, help);
        }
        Ok(())
    }

    /// Reads the sentences between `ENTRADAS` and `FIM`.
    fn batch(&mut self) {
        let rest = self.scanner.split(self.scanner.rest().len());
        let mut lines = rest.trimmed().lines().skip(1).map(Scanner::trimmed);
        let sentences = lines.by_ref().map(|line| line.rest());
        self.sheet.batch = sentences.take_while(|line| !line.eq_ignore_ascii_case("FIM")).collect();
        if let Some(line) = lines.find(|line| !line.is_empty() && !is_comment(line.rest())) {
            let message = "what follows `FIM` was passed over";
            self.builder.warn(line.span(), message, "keep one grammar in a file");
        }
    }
}

#[derive(Clone, Copy)]
struct RuleStart<'a> {
    head: Head<'a>,
    number: Option<Spanned<f64>>,
    braced: bool,
}

/// Takes a head, and what may come before it: `P = {`, `Exercise 2:`, a bullet, `(3)` or a weight.
fn rule_start<'a>(scanner: &mut Scanner<'a>) -> Option<RuleStart<'a>> {
    let mut labelled = *scanner;
    let is_bare = labelled.take_while(|c| c.is_alphanumeric() || c == ' ').is_empty();
    let label = arrow(&mut labelled);
    labelled.skip_blanks();
    let braced = labelled.eat("{");
    labelled.skip_blanks();
    if (label == Some(":") || (label == Some("=") || is_bare && label.is_none()) && braced)
        && let Some(head) = head(&mut labelled).filter(|head| !head.is_weak())
    {
        *scanner = labelled;
        return Some(RuleStart { head, number: None, braced });
    }

    let mut ahead = *scanner;
    let mut number = None;
    if ahead.eat_any(&["- ", "* ", "• "]).is_none() && !skip_numbering(&mut ahead) {
        number = weights::leading(&mut ahead);
    }
    ahead.skip_blanks();
    if let Some(head) = head(&mut ahead) {
        *scanner = ahead;
        return Some(RuleStart { head, number, braced: false });
    }
    head(scanner).map(|head| RuleStart { head, number: None, braced: false })
}

fn opens_tuple(line: &str) -> bool {
    line.contains(['(', '⟨']) || line.contains("<{")
}

/// The last two parts of a tuple such as `(V, Σ, R, S)`, one of which is the start symbol.
fn named_in_tuple(mut line: Scanner<'_>) -> Option<[Spanned<&str>; 2]> {
    line.take_while(|c| !matches!(c, '(' | '⟨' | '<'));
    let mut parts = Vec::new();
    while matches!(line.bump()?, '(' | '⟨' | '<' | ',') {
        line.skip_blanks();
        let start = line.at();
        let value = if line.eat("{") {
            line.until('}', start).map(|_| "").ok()?
        } else {
            line.take_while(|c| !is_space(c) && !",)⟩>".contains(c))
        };
        parts.push(Spanned { value, span: line.since(start) });
        line.skip_blanks();
    }
    if let [_, _, third, last] = parts[..] { Some([last, third]) } else { None }
}

/// The parts of a tuple that holds rules in braces, and what follows it, if one comes next.
fn tuple(mut scanner: Scanner<'_>) -> Option<(Vec<Scanner<'_>>, Scanner<'_>)> {
    if head(&mut scanner).is_some_and(|head| !head.is_weak()) {
        return None;
    }
    scanner.skip_blanks();
    scanner.eat_any(&["(", "⟨", "<"])?;
    let mut parts = Vec::new();
    while parts.len() < 4 {
        scanner.skip_space();
        let rest = scanner.rest();
        let closes =
            |(at, _): &(usize, &str)| rest[at + 1..].trim_start().starts_with([',', ')', '⟩', '>']);
        let len = match scanner.peek()? {
            '{' => rest.match_indices('}').find(closes)?.0 + 1,
            _ => rest.find([',', ')', '⟩', '>', '\n'])?,
        };
        parts.push(scanner.split(len).trimmed());
        scanner.skip_space();
        scanner.bump();
    }
    // Where the other parts are only named, as in `(V, Σ, {…}, S)`, the start symbol comes last.
    let last = parts.iter().rposition(|part| part.peek() != Some('{'));
    let is_kept =
        |(index, part): &(usize, Scanner<'_>)| part.peek() == Some('{') || Some(*index) == last;
    let parts: Vec<_> =
        parts.into_iter().enumerate().filter(is_kept).map(|(_, part)| part).collect();
    parts
        .iter()
        .any(|part| part.peek() == Some('{') && find_arrow(part.rest()).is_some())
        .then_some((parts, scanner))
}

/// Takes `3.`, `3)` or `(3)`.
fn skip_numbering(scanner: &mut Scanner<'_>) -> bool {
    let mut ahead = *scanner;
    ahead.eat("(");
    let found = ahead.number(10).is_some()
        && ahead.eat_any(&[".", ")"]).is_some()
        && ahead.peek().is_some_and(|c| !c.is_ascii_digit());
    if found {
        *scanner = ahead;
    }
    found
}

fn is_comment(line: &str) -> bool {
    let mut after = Scanner::new(line);
    let marks = ["#", "//", "%", ";", "-- ", "```", "<!--"];
    // `# -> #` is a rule of every treebank grammar.
    after.eat_any(&marks).is_some() && line != ";" && !after.trimmed().rest().starts_with("->")
}

/// Whether a line above the rules could be one with its arrow mistyped or left out.
fn resembles_rule(words: &[&str]) -> bool {
    let is_prose = |word: &&str| word.len() > 2 && word.chars().all(char::is_alphabetic);
    let name = words[0].split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
    let is_alone = words.len() == 1 && name == words[0];
    words.iter().any(|word| word.contains(['<', '>']))
        || words.get(1) == Some(&"=")
        || is_short_name(name) && !is_alone && !words.get(1).is_some_and(is_prose)
}
