//! The classes of the user's tokens where their patterns exclude each other, as `#![deterministic]` needs.

use cky_grammar::diagnostic::{Diagnostic, Span};
use cky_grammar::model::{Expr, Model};
use cky_grammar::syntax::Extent;

use crate::normal::{Selection, Terminal};

/// The patterns of each class, and by terminal its classes. Patterns that differ only in what they bind
/// are one class, and the tokens that match none are another.
pub(super) fn classes(
    model: &Model,
    terminals: &[Terminal],
) -> Result<(Vec<Selection>, Vec<Vec<u32>>), Diagnostic> {
    let mut written: Vec<(&String, Span)> = Vec::new();
    model.walk(&mut |item| match &item.value {
        Expr::Pattern(text) if written.iter().all(|it| it.0 != text) => {
            written.push((text, item.span));
        }
        _ => {}
    });
    // Of each class its extent and its spellings.
    let mut all: Vec<(Extent, Vec<&String>)> = Vec::new();
    for (text, span) in written {
        let extent = Extent::new(text);
        match all.iter_mut().find(|class| class.0 == extent || !class.0.excludes(&extent)) {
            Some(class) if class.0 == extent => class.1.push(text),
            Some(class) => {
                let message = format!(
                    "the grammar must be deterministic, but one token may match both `{}` and `{text}`",
                    class.1[0]
                );
                let help = "split them into patterns that are the same or plainly differ, as in \
                            `(Op('+') | Op('-'))`, or do without `deterministic`";
                return Err(Diagnostic::error(span, message).help(help));
            }
            None => all.push((extent, vec![text])),
        }
    }
    let mut of = Vec::new();
    for terminal in terminals {
        let Terminal::Named(selection) = terminal else { continue };
        let holds = |&class: &u32| {
            let spellings = all.get(class as usize).map_or(&[][..], |class| &class.1);
            selection
                .parts()
                .all(|it| it.names.iter().any(|name| spellings.contains(&name)) != it.negated)
        };
        of.push((0..=all.len() as u32).filter(holds).collect::<Vec<_>>());
    }
    let names: Vec<String> = all.iter().map(|class| class.1[0].clone()).collect();
    let mut patterns: Vec<Selection> =
        names.iter().map(|name| Selection::new(vec![name.clone()], false)).collect();
    if of.iter().any(|classes| classes.contains(&(all.len() as u32))) {
        patterns.push(Selection::new(names, true));
    }
    Ok((patterns, of))
}
