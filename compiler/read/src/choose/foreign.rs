//! Notations that are not read here. Many look enough like one that is to load as something else.

use std::ops::Range;

use crate::scan::head::{find_arrow, head};
use crate::scan::literal::quoted;
use crate::scan::scanner::{Scanner, is_name};
use cky_grammar::diagnostic::{Diagnostic, Span};

struct Notation {
    name: &'static str,
    /// The extensions that nothing else uses.
    extensions: &'static [&'static str],
    /// How a line of it may begin, and one of ours would not.
    openings: &'static [&'static str],
    /// Whether a line shows it in some other way.
    shows: fn(&str) -> bool,
}

const fn notation(
    name: &'static str,
    extensions: &'static [&'static str],
    openings: &'static [&'static str],
) -> Notation {
    Notation { name, extensions, openings, shows: |_| false }
}

#[rustfmt::skip]
const NOTATIONS: &[Notation] = &[
    Notation { shows: is_lark, ..notation("Lark", &["lark"], &["%ignore ", "%import ", "%declare "]) },
    Notation { shows: is_pest, ..notation("pest", &["pest"], &[]) },
    Notation { shows: is_peggy, ..notation("Peggy (PEG.js)", &["pegjs", "peggy"], &[]) },
    Notation { shows: is_peg, ..notation("a PEG, whose choice is ordered", &["peg", "leg"], &[]) },
    Notation { shows: is_ixml, ..notation("Invisible XML", &["ixml"], &["ixml version"]) },
    Notation { shows: is_sql, ..notation("the BNF of the SQL standard", &[], &["!! See the Syntax Rules"]) },
    Notation { shows: is_dcg, ..notation("Prolog's DCG", &["dcg"], &[]) },
    Notation { shows: is_labelled, ..notation("BNFC's labelled BNF", &["lbnf"], &[]) },
    Notation { shows: is_instaparse, ..notation("Instaparse", &[], &[]) },
    Notation { shows: |line| line.starts_with("grammar ") && line.contains(" with "), ..notation("Xtext", &["xtext"], &[]) },
    Notation { shows: |line| line.starts_with("class ") && line.contains(" extends Parser"), ..notation("ANTLR 2", &[], &[]) },
    Notation { shows: is_nearley, ..notation("nearley", &["ne"], &["@builtin ", "@{%", "@lexer "]) },
    Notation { shows: has_features, ..notation("NLTK's feature grammars", &["fcfg"], &[]) },
    Notation { shows: |line| line.contains(" DEFINITIONS ") && line.contains("::="), ..notation("ASN.1", &["asn", "asn1"], &[]) },
    Notation { shows: |line| line.starts_with("pub ") && line.contains(':') && line.ends_with("= {"), ..notation("LALRPOP", &["lalrpop"], &["grammar;", "grammar<", "grammar("]) },
    notation("CDDL", &["cddl"], &[]),
    notation("an XML DTD", &["dtd"], &["<!ELEMENT "]),
    notation("RELAX NG", &["rnc", "rng"], &["start = element ", "default namespace "]),
    notation("lex", &["lex", "flex"], &["%option "]),
    notation("Python's PEG (pegen)", &["gram"], &[]),
    Notation { shows: |line| line.starts_with("rule ") && line.split(' ').count() == 2, ..notation("Treetop", &["treetop"], &[]) },
    Notation { shows: |line| line.ends_with("] :") && line.starts_with(char::is_uppercase), ..notation("the notation of ECMAScript", &["grammarkdown"], &[]) },
    notation("Raku", &["raku"], &["token TOP ", "rule TOP "]),
    notation("textX", &["tx"], &[]),
    notation("Langium", &["langium"], &["hidden terminal "]),
    notation("SDF", &["sdf", "sdf3"], &["context-free syntax"]),
    notation("Lezer", &[], &["@top ", "@tokens "]),
    notation("Ungrammar", &["ungram"], &[]),
    notation("Jison", &["jison"], &["%lex"]),
    Notation { shows: |line| line.contains("::=") && line.contains("). {"), ..notation("Lemon", &["lemon"], &["%token_type", "%token_prefix", "%include {", "%syntax_error"]) },
    notation("ocamlyacc or Menhir", &["mly"], &[]),
    notation("CUP", &["cup"], &["import java_cup", "non terminal ", "precedence left "]),
    notation("JavaCC", &["jj", "jjt"], &["PARSER_BEGIN"]),
    notation("GOLD", &[], &["\"Start Symbol\"", "\"Case Sensitive\""]),
    notation("Ohm", &["ohm"], &[]),
    Notation { shows: is_tree_sitter, ..notation("tree-sitter", &[], &["module.exports = grammar(", "export default grammar("]) },
    notation("TatSu", &["tatsu"], &["@@grammar", "@@whitespace", "@@keyword"]),
    notation("Coco/R", &["atg"], &["COMPILER "]),
    notation("SableCC", &["sablecc"], &["Ignored Tokens"]),
    notation("Marpa", &[], &[":default ", ":discard ", ":start ", "lexeme default"]),
    notation("REx", &[], &["<?TOKENS?>"]),
    notation("JSGF", &["jsgf"], &["#JSGF"]),
    notation("SRGS", &["grxml"], &["#ABNF 1", "<grammar "]),
];

/// The error for a file in another notation. Its content counts unless it `is_sure` to be ours.
pub(super) fn refuse(text: &str, extension: Option<&str>, is_sure: bool) -> Option<Diagnostic> {
    let has = |known: &&str| extension.is_some_and(|own| own.eq_ignore_ascii_case(known));
    let named = NOTATIONS.iter().find(|notation| notation.extensions.iter().any(has));
    let (name, span) = match named {
        Some(notation) => (notation.name, Span::default()),
        None if let Some(first) = pest(text) => ("pest", first),
        None if let Some(first) = ohm(text) => ("Ohm", first),
        None if is_sure => return None,
        None => code(text)
            .find_map(|line| {
                let opens = |opening: &&str| {
                    // `%lex-param` is not `%lex`.
                    let goes_on = |rest: &str| {
                        opening.ends_with(char::is_alphabetic) && rest.starts_with(is_name)
                    };
                    line.rest().strip_prefix(opening).is_some_and(|rest| !goes_on(rest))
                };
                let fits =
                    |it: &&Notation| it.openings.iter().any(opens) || (it.shows)(line.rest());
                Some((NOTATIONS.iter().find(fits)?.name, line.span()))
            })
            .or_else(|| Some(("yacc or Bison", yacc(text)?)))
            .or_else(|| is_json(text).then(|| ("JSON", Span::default())))?,
    };
    let message = format!("this grammar is written in a notation that is not supported: {name}");
    let help =
        "rewrite it as EBNF or ABNF; if it is in a supported notation, name that with `--format`";
    Some(Diagnostic::error(span, message).help(help))
}

/// The lines of `text`, trimmed, less those inside a block comment that starts a line.
fn code(text: &str) -> impl Iterator<Item = Scanner<'_>> {
    let mut close = None;
    Scanner::new(text).lines().map(Scanner::trimmed).filter(move |line| {
        let comments = [("/*", "*/"), ("(*", "*)")].into_iter();
        close =
            close.or_else(|| comments.rev().find(|c| line.rest().starts_with(c.0)).map(|c| c.1));
        let is_code = close.is_none();
        close = close.filter(|close| !line.rest().contains(close));
        is_code
    })
}

fn is_json(text: &str) -> bool {
    let inside = text.trim().strip_prefix('{').and_then(|text| text.strip_suffix('}'));
    let mut inside = Scanner::new(inside.unwrap_or_default()).trimmed();
    quoted(&mut inside).is_some() && inside.trimmed().eat(":")
}

/// The first line of a file that is `Name {`, rules with `=`, and `}`.
fn ohm(text: &str) -> Option<Span> {
    let mut lines = code(text).filter(|line| !line.is_empty() && !line.rest().starts_with("//"));
    let first = lines.next()?;
    let name = first.rest().strip_suffix('{')?.split("<:").next()?.trim();
    let is_ohm = !name.is_empty()
        && name.chars().all(char::is_alphanumeric)
        && text.contains('=')
        && find_arrow(&unquoted(lines.next()?.rest())).is_none()
        && lines.last()?.rest() == "}";
    is_ohm.then(|| first.span())
}

/// The first rule of a file whose rules are all `name = { … }`, which Wirth's EBNF would repeat.
fn pest(text: &str) -> Option<Span> {
    let rules: Vec<_> =
        code(text).filter_map(|line| Some((line, rule(line.rest(), "=")?.1))).collect();
    let is_braced = |body: &str| body.trim_start_matches(['_', '@', '$', '!']).starts_with('{');
    let is_bare = |line: Scanner<'_>| {
        let line = unquoted(line.rest());
        let code = line.split("//").next().unwrap_or_default().trim_end();
        !code.ends_with(['.', ';', ',']) && find_arrow(code).is_none()
    };
    let is_pest = (rules.len() > 1 || text.contains(" ~"))
        && rules.iter().all(|(_, body)| is_braced(body))
        && code(text).all(is_bare);
    rules.first().filter(|_| is_pest).map(|(line, _)| line.span())
}

/// Where a yacc file shows that it holds code or precedence. With neither, it is classroom text.
fn yacc(text: &str) -> Option<Span> {
    let acts = |line: &Scanner<'_>| {
        let line = unquoted(line.rest());
        line.contains(" %prec ")
            || line
                .split_once('{')
                .is_some_and(|(_, code)| code.contains("$$") || code.contains("$1"))
    };
    let action = code(text).find(acts).map(|line| line.span());
    yacc_sections(text).or(action)
}

/// The first `%%`, if there is code or precedence around it.
fn yacc_sections(text: &str) -> Option<Span> {
    let mut marks = code(text).filter(|line| line.rest() == "%%");
    let (first, second) = (marks.next()?.span(), marks.next().map(|line| line.span()));
    let rules: Range<usize> = first.end..second.map_or(text.len(), |second| second.start);
    let directives =
        ["%{", "%left", "%right", "%nonassoc", "%prec", "%union", "%type", "%token <", "%define"];
    let is_yacc = code(&text[rules.clone()]).any(|line| unquoted(line.rest()).contains('{'))
        || directives.iter().any(|directive| text.contains(directive))
        || text[rules.end..].contains('{');
    (is_yacc && text[rules].contains(':')).then_some(first)
}

/// A line with each piece of quoted text cut down to `"`.
fn unquoted(line: &str) -> String {
    let mut line = Scanner::new(line);
    std::iter::from_fn(|| quoted(&mut line).map(|_| '"').or_else(|| line.bump())).collect()
}

/// The name and the right side, less its quoted text, of a line with this arrow.
fn rule<'a>(line: &'a str, arrow: &str) -> Option<(&'a str, String)> {
    let mut line = Scanner::new(line);
    let head = head(&mut line).filter(|head| head.arrow == arrow && !head.angled)?;
    Some((head.name.value, unquoted(line.trimmed().rest())))
}

/// Whether `name` is a word with one of `marks` before it.
fn is_marked(name: &str, marks: &[char]) -> bool {
    name.strip_prefix(marks).is_some_and(|name| name.starts_with(char::is_lowercase))
}

fn is_lark(line: &str) -> bool {
    rule(line, ":").is_some_and(|(name, body)| {
        let is_regex = body.len() > 3 && body.starts_with('/') && body.ends_with('/');
        let has_alias = body.contains('"') && body.contains(" -> ");
        is_marked(name, &['?', '!']) || has_alias || is_regex && body.contains(['[', '\\'])
    })
}

fn is_pest(line: &str) -> bool {
    rule(line, "=").is_some_and(|(_, body)| {
        ["_{", "@{", "${", "!{"].iter().any(|open| body.starts_with(open))
            || body.starts_with('{') && body.ends_with('}') && body.contains(" ~ ")
    })
}

fn is_peggy(line: &str) -> bool {
    let is_rule = line.contains(" = ") || line.starts_with(['=', '/']) && !line.starts_with("//");
    let has_label = |word: &str| {
        word.split_once(':').is_some_and(|(label, item)| {
            label.starts_with(char::is_lowercase) && item.starts_with(['"', '[', '('])
        })
    };
    is_rule && (line.contains("{ return ") || unquoted(line).split(' ').any(has_label))
}

fn is_nearley(line: &str) -> bool {
    let line = unquoted(line);
    line.contains("{%") && line.contains("%}")
        || ["\":+", "\":*", "\":?"].iter().any(|it| line.contains(it))
}

fn is_instaparse(line: &str) -> bool {
    let body = line.split_once(" = ").map(|(_, body)| unquoted(body)).unwrap_or_default();
    line.contains("#'") && body.contains("#\"") || line.contains("<'") && body.contains("<\">")
}

fn is_peg(line: &str) -> bool {
    let mut words = line.split_whitespace();
    let looks_ahead = |(_, body): (&str, String)| {
        body.contains(" / ")
            && [" !\"", " &\"", " !.", " !(", " &("].iter().any(|it| body.contains(it))
    };
    words.next().is_some_and(|name| name.starts_with(char::is_alphabetic))
        && matches!(words.next(), Some("<-" | "←" | "⟵"))
        || rule(line, "=").is_some_and(looks_ahead)
}

fn is_ixml(line: &str) -> bool {
    rule(line, ":").or_else(|| rule(line, "=")).is_some_and(|(name, body)| {
        let parts_alternatives = body.contains("\";") && !body.contains(['=', ':']);
        let operators = ["++", "**", "~[", "-\"", "-#", ", @", ", ^", "[\"-\"]"];
        let has_operator = operators.iter().any(|operator| body.contains(operator));
        body.ends_with('.')
            && (is_marked(name, &['-', '@', '^'])
                || parts_alternatives
                || has_operator && !body.contains(" ++") && !body.contains('|'))
    })
}

/// The `grammar.json` that it generates.
fn is_tree_sitter(line: &str) -> bool {
    let kinds = ["STRING", "SYMBOL", "SEQ", "CHOICE", "PATTERN", "REPEAT"];
    line.split("\"type\":").skip(1).any(|after| {
        kinds.iter().any(|kind| after.trim_start_matches([' ', '"']).starts_with(kind))
    })
}

fn is_sql(line: &str) -> bool {
    let repeats = line.contains("}...") || line.ends_with(">...") || line.contains(">... ]");
    repeats && line.contains('<')
}

fn is_dcg(line: &str) -> bool {
    line.starts_with(char::is_lowercase)
        && line.ends_with('.')
        && line
            .split_once("-->")
            .is_some_and(|(_, body)| body.trim_start().starts_with('[') || body.contains("\", "))
}

fn has_features(line: &str) -> bool {
    let has_feature = |word: &str| {
        word.split_once('[').is_some_and(|(name, features)| {
            let value = features.trim_start_matches(char::is_alphabetic);
            name.starts_with(char::is_uppercase)
                && value.len() < features.len()
                && value.starts_with('=')
        })
    };
    line.contains(" -> ") && !line.starts_with('#') && unquoted(line).split(' ').any(has_feature)
}

fn is_labelled(line: &str) -> bool {
    let words: Vec<&str> = line.split_whitespace().take(3).collect();
    matches!(words[..], [label, _, "::="] if label.ends_with('.') && label.starts_with(char::is_alphabetic))
        && line.ends_with(';')
}
