//! The brackets of `#![layout]`, and the names in a `#[fenced]` rule.

use super::literal::Literal;
use super::token::{Cursor, Kind};
use crate::diagnostic::Diagnostic;
use crate::model::typed::TypedAlternative;
use crate::model::{Alternative, Enclosed, Expr, Item};

/// Takes a pair of brackets, each a literal or the name of a token.
pub(super) fn brackets(cursor: &mut Cursor<'_>) -> Result<[Item; 2], Diagnostic> {
    let mut bracket = |wanted: &str| {
        let token = cursor.eat_if(|token| token.kind == Kind::Literal && !token.is_number());
        let value = match token.map(super::token::Token::literal).transpose()? {
            Some(Literal::Char(c)) => Expr::Text(c.into()),
            Some(Literal::Text(text)) => Expr::Text(text),
            Some(Literal::Byte(byte)) => Expr::Bytes(vec![byte]),
            Some(Literal::Bytes(bytes)) => Expr::Bytes(bytes),
            _ => cursor.name().map(|name| Expr::Name(name.value)).ok_or_else(|| {
                cursor.expected(wanted).help("write pairs, as in `#![layout('(' ')', '[' ']')]`")
            })?,
        };
        Ok(Item { value, span: cursor.last })
    };
    Ok([bracket("an opening bracket")?, bracket("a closing bracket")?])
}

/// The error for an `alternative` that is written as a fenced one, but whose rule is not marked so. It is then
/// blamed for nothing else. `is_rule` says whether a name heads a rule.
pub(super) fn unmarked_fence(
    alternative: &mut Alternative,
    typed: &mut TypedAlternative,
    is_rule: &dyn Fn(&str) -> bool,
) -> Option<Diagnostic> {
    let closing = Enclosed::new(alternative)?.closing;
    let is_used =
        |name: &str| closing.iter().any(|it| matches!(&it.value, Expr::Name(it) if it == name));
    let (_, name) =
        typed.bindings.iter().find(|(_, it)| is_used(&it.value) && !is_rule(&it.value))?;
    let message =
        format!("only a `#[fenced]` rule can repeat the text that `{}` matched", name.value);
    let error = Diagnostic::error(name.span, message).help("write `#[fenced]` before the rule");
    alternative.items.retain(|item| !matches!(&item.value, Expr::Name(name) if !is_rule(name)));
    alternative.items.push(Item { value: Expr::Invalid, span: name.span });
    typed.bindings.clear();
    Some(error)
}
