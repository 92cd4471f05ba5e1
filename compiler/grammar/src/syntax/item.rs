//! Items: names, terminals, groups, negation, look-ahead, repetition and difference.
//!
//! Nothing nests deeper than [`limits::NESTING`], in the model or on the parser's stack.

use super::literal::Literal;
use super::rule::{Parser, invalid};
use super::token::{Cursor, Kind, Token};
use super::{habits, pattern};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits;
use crate::model::{Expr, Item, Spanned, Unit};

impl Parser<'_> {
    /// Reads an item that lies within `depth` others. A plain `ε` is no item.
    pub(super) fn item(
        &mut self,
        cursor: &mut Cursor<'_>,
        depth: usize,
    ) -> Result<Option<Item>, Diagnostic> {
        let outer = std::mem::replace(&mut self.deepest, depth);
        let item = self.difference(cursor, depth);
        self.deepest = self.deepest.max(outer);
        Ok(Some(item?).filter(|item| !matches!(&item.value, Expr::Text(text) if text.is_empty())))
    }

    fn difference(&mut self, cursor: &mut Cursor<'_>, depth: usize) -> Result<Item, Diagnostic> {
        let start = *cursor;
        let mut item = self.separated(cursor, depth)?;
        // Among tokens, `-1` is the next pattern.
        let signed =
            |mut cursor: Cursor<'_>, unit| pattern::take(&mut cursor, unit == Unit::Tokens);
        while !cursor.at("->") && signed(*cursor, self.unit).is_none() && cursor.eat("-") {
            let operator = cursor.last;
            operand(
                cursor,
                "what to take away",
                "write `A - B` for what `A` matches and `B` does not",
            )?;
            let removed = self.separated(cursor, depth)?;
            if let [low, _, high] = cursor.since(start)
                && is_terminal(low)
                && is_terminal(high)
            {
                return Err(misspelt_range(operator, low, high));
            }
            let span = item.span.to(cursor.last);
            item = self.around(Expr::Difference(Box::new(item), Box::new(removed)), span, operator);
        }
        Ok(item)
    }

    fn separated(&mut self, cursor: &mut Cursor<'_>, depth: usize) -> Result<Item, Diagnostic> {
        let list = self.repeated(cursor, depth)?;
        if !cursor.eat("%") {
            return Ok(list);
        }
        let (operator, help) = (cursor.last, "write `Item* % ','` or `Item+ % ','`");
        let Expr::Repeat { item, min: min @ (0 | 1), max: None } = list.value else {
            return Err(Diagnostic::error(operator, "a separator follows `*` or `+`")
                .help(format!("{help}, or `'%'` for the character")));
        };
        operand(cursor, "a separator", help)?;
        let separator = Box::new(self.repeated(cursor, depth)?);
        let span = list.span.to(cursor.last);
        Ok(self.around(Expr::Separated { item, separator, min }, span, operator))
    }

    /// An item that holds those just read, unless its `operator` nests them past the limit.
    fn around(&mut self, value: Expr, span: Span, operator: Span) -> Item {
        self.descend(self.deepest, operator).map_or(invalid(span), |_| Spanned { value, span })
    }

    fn repeated(&mut self, cursor: &mut Cursor<'_>, depth: usize) -> Result<Item, Diagnostic> {
        let mut item = self.atom(cursor, depth)?;
        while let Some((min, max)) = repetition(cursor, self.values)? {
            if matches!(item.value, Expr::Ahead { .. }) {
                let error = Diagnostic::error(cursor.last, "look-ahead cannot be repeated");
                return Err(error.help("remove this: it sees one symbol, and takes none"));
            }
            let span = item.span.to(cursor.last);
            item = self.around(Expr::Repeat { item: Box::new(item), min, max }, span, cursor.last);
        }
        Ok(item)
    }

    /// The level below `depth`, unless that is past the limit.
    pub(super) fn descend(&mut self, depth: usize, span: Span) -> Option<usize> {
        if depth < limits::NESTING {
            self.deepest = self.deepest.max(depth + 1);
            return Some(depth + 1);
        }
        if !std::mem::replace(&mut self.blamed_nesting, true) {
            let message = format!("this is nested past the limit of {} levels", limits::NESTING);
            let help = "move part of it to a rule of its own";
            self.errors.push(Diagnostic::error(span, message).help(help));
        }
        None
    }

    fn atom(&mut self, cursor: &mut Cursor<'_>, depth: usize) -> Result<Item, Diagnostic> {
        let start = cursor.here();
        if let Some(item) = self.parameter_or_call(cursor, depth)? {
            return Ok(item);
        }
        let value = if let Some(pattern) = pattern::take(cursor, self.unit == Unit::Tokens) {
            match pattern.split_once("::").filter(|_| self.unit != Unit::Tokens) {
                Some(("unicode", name)) => Expr::Property(name.to_owned()),
                Some(("layout", name)) => Expr::Layout(name.to_owned()),
                _ => Expr::Pattern(pattern),
            }
        } else if let Some(mut inside) = cursor.enter("(") {
            let depth = self.descend(depth, start);
            depth.map_or(Expr::Invalid, |depth| Expr::Group(self.group(&mut inside, depth)))
        } else if cursor.eat("&") {
            let negated = cursor.eat("!");
            let help = "write `&X` if an `X` must come next, `&!X` if none may, or `'&'` for the character";
            operand(cursor, "what to look for", help)?;
            if cursor.at("&") {
                return Err(cursor.expected("what to look for").help(help));
            }
            let Some(depth) = self.descend(depth, start) else { return Ok(invalid(start)) };
            Expr::Ahead { item: Box::new(self.atom(cursor, depth)?), negated }
        } else if cursor.eat("!") {
            if cursor.at("&") {
                return Err(cursor.expected("a terminal").help("write `&!X` if no `X` may follow"));
            }
            if cursor.at("!") {
                return Err(cursor.expected("a terminal").help("remove both `!`"));
            }
            let Some(depth) = self.descend(depth, start) else { return Ok(invalid(start)) };
            let mut excluded = Vec::new();
            flatten(self.atom(cursor, depth)?, &mut excluded);
            Expr::Not(excluded)
        } else if cursor.eat("_") {
            Expr::Not(Vec::new())
        } else if cursor.eat("ε") {
            Expr::Text(String::new())
        } else if let Some(token) = cursor.eat_if(is_terminal) {
            self.terminal(token, cursor)?
        } else {
            let (plain, before) = (!cursor.at("<"), *cursor);
            let name = cursor.name().ok_or_else(|| stray(cursor))?;
            if cursor.at("..") {
                *cursor = before;
                return Err(range_end(cursor));
            }
            if plain { self.resolve(name.value) } else { Expr::Name(name.value) }
        };
        Ok(Spanned { value, span: start.to(cursor.last) })
    }

    /// A literal, or the range that begins with it.
    fn terminal(&mut self, token: &Token, cursor: &mut Cursor<'_>) -> Result<Expr, Diagnostic> {
        let literal = token.literal()?;
        let needs_bytes = matches!(literal, Literal::Byte(_) | Literal::Bytes(_));
        let (operator, mut ahead) = (cursor.here(), *cursor);
        let value = if cursor.eat("..=") {
            let low = self.bound(token)?;
            let high = cursor.eat_if(is_terminal).ok_or_else(|| range_end(cursor))?;
            Expr::Set(vec![low..=self.bound(high)?])
        } else if ["...", ".."].into_iter().any(|wrong| ahead.eat(wrong))
            && let Some(high) = ahead.peek().filter(|token| is_terminal(token))
        {
            return Err(misspelt_range(operator.to(ahead.last), token, high));
        } else {
            let one = |code: u32| Expr::Set(vec![code..=code]);
            match literal {
                Literal::Char(c) => Expr::Text(c.into()),
                Literal::Text(text) => {
                    self.errors.extend(habits::literal(token, &text));
                    Expr::Text(text)
                }
                Literal::Code(code) => one(code),
                Literal::Byte(byte) => one(byte.into()),
                Literal::Bytes(bytes) => match bytes[..] {
                    [byte] => one(byte.into()),
                    _ => Expr::Bytes(bytes),
                },
            }
        };
        if !needs_bytes || self.unit == Unit::Bytes {
            return Ok(value);
        }
        if !std::mem::replace(&mut self.blamed_bytes, true) {
            let error = Diagnostic::error(token.span, "this matches bytes, but the input is text");
            self.errors.push(error.help("add `#![bytes]`, or remove the `b`"));
        }
        Ok(Expr::Invalid)
    }

    /// The value of one end of a range.
    fn bound(&self, token: &Token) -> Result<u32, Diagnostic> {
        match token.literal()? {
            Literal::Char(c) if self.unit == Unit::Bytes && !c.is_ascii() => {
                let error = Diagnostic::error(token.span, format!("{c:?} is more than one byte"));
                Err(error.help("write a range of bytes as `0x80..=0xFF`"))
            }
            Literal::Char(c) => Ok(c.into()),
            Literal::Byte(byte) => Ok(byte.into()),
            Literal::Code(code) => Ok(code),
            Literal::Text(_) | Literal::Bytes(_) => {
                Err(range_end(&Cursor::new(std::slice::from_ref(token))))
            }
        }
    }
}

/// Whether it is a literal other than decimal digits, which are read like a name.
fn is_terminal(token: &Token) -> bool {
    token.kind == Kind::Literal && (!token.is_word() || token.text.starts_with("0x"))
}

/// An error, if the alternative ends where an operator needs what is `wanted`.
fn operand(cursor: &Cursor<'_>, wanted: &str, help: &str) -> Result<(), Diagnostic> {
    let ended = cursor.is_empty() || ["|", ";", "=>"].iter().any(|end| cursor.at(end));
    if ended { Err(cursor.expected(wanted).help(help)) } else { Ok(()) }
}

/// The error for another `operator` than `..=` between two terminals.
fn misspelt_range(operator: Span, low: &Token, high: &Token) -> Diagnostic {
    let end = |token: &Token| match token.literal() {
        Ok(Literal::Text(text)) => text.parse().ok().map(|c: char| format!("{c:?}")),
        Ok(Literal::Bytes(bytes)) => (bytes.len() == 1).then(|| format!("0x{:02X}", bytes[0])),
        _ => Some(token.text.clone()),
    };
    let help = match (end(low), end(high)) {
        (Some(low), Some(high)) => format!("write `{low}..={high}`"),
        _ => "its ends are single characters, as in `'a'..='z'`".to_owned(),
    };
    Diagnostic::error(operator, "a range is written with `..=`").help(help)
}

fn range_end(cursor: &Cursor<'_>) -> Diagnostic {
    let help = "write a range as `'a'..='z'`, `'0'..='9'` or `0x00..=0x1F`";
    cursor.expected("a character in single quotes").help(help)
}

/// The error for a token that begins no item.
fn stray(cursor: &Cursor<'_>) -> Diagnostic {
    let error = cursor.expected("a name, a terminal or a group");
    let text = cursor.peek().map_or("", |token| token.text.as_str());
    let literally = format!("write `'{}'` for the character", text.escape_debug());
    error.help(match text {
        "" | "|" => "write what to exclude after the `!`".to_owned(),
        "," => format!("remove it, since items need nothing between them; or {literally}"),
        "~" => "remove it: items need nothing between them, and `#![skip(' ')]` allows white space"
            .to_owned(),
        "^" => format!("mark the rule `#[ignore_case]` to match either case, or {literally}"),
        "$" => format!("in `parser!`, `name:( … )` binds the text of a group; or {literally}"),
        "." => format!("write `_` for any one symbol, or {literally}"),
        "/" => format!("write `|` between alternatives, or {literally}"),
        "*" | "+" | "?" | "{" => format!("a repetition follows what it repeats; {literally}"),
        "<" => format!("write a name as `<some words>` or `<\"any text\">`, or {literally}"),
        "#" => format!("a comment begins with `//`; {literally}"),
        _ => literally,
    })
}

/// Lists the terminals of `!(a | b)`. Whatever is not one is left whole for the checks to refuse.
fn flatten(item: Item, excluded: &mut Vec<Item>) {
    match item.value {
        Expr::Group(alternatives) => {
            for mut alternative in alternatives {
                let span = alternative.span;
                match alternative.items.as_slice() {
                    [_] if alternative.weight.is_none() => {
                        flatten(alternative.items.remove(0), excluded);
                    }
                    [.., Spanned { value: Expr::Invalid, .. }] => {
                        excluded.push(invalid(span));
                    }
                    _ => excluded.push(Spanned { value: Expr::Group(vec![alternative]), span }),
                }
            }
        }
        _ => excluded.push(item),
    }
}

/// Takes `?`, `*`, `+`, `{n}`, `{m,}` or `{m,n}`, and gives the least and the greatest count.
fn repetition(
    cursor: &mut Cursor<'_>,
    values: bool,
) -> Result<Option<(u32, Option<u32>)>, Diagnostic> {
    let signs = [("?", (0, Some(1))), ("*", (0, None)), ("+", (1, None))];
    if let Some((_, counts)) = signs.into_iter().find(|(sign, _)| cursor.eat(sign)) {
        return Ok(Some(counts));
    }
    let start = cursor.here();
    let Some(mut inside) = cursor.enter("{") else { return Ok(None) };
    let min = count(&mut inside);
    let max = if inside.eat(",") { count(&mut inside) } else { min };
    match min {
        Some(min) if inside.is_empty() => Ok(Some((min, max))),
        _ if values => Err(Diagnostic::error(start, "missing `=>` before this action")
            .help("write `=> { … }`; braces directly after an item hold counts, as in `{1,3}`")),
        _ => {
            Err(Diagnostic::error(start.to(cursor.last), "braces hold the counts of a repetition")
                .help("write `{3}`, `{1,}` or `{0,3}` after an item, or `(…)*` for any number"))
        }
    }
}

/// A count too large for its type is still past the limit, which the checks report.
fn count(cursor: &mut Cursor<'_>) -> Option<u32> {
    let is_count = |token: &Token| {
        token.is_number() && token.text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_')
    };
    Some(cursor.eat_if(is_count)?.text.replace('_', "").parse().unwrap_or(u32::MAX))
}
