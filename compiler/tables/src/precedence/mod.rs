//! Writes levels of precedence out as ordinary rules.
//!
//! The *left edge* of a node is its first child, that child's first child and so on, passing over
//! what is empty. An operator is *open* on the side where it has an operand. A shift-reduce parser
//! builds just those trees in which
//!
//! - all that is open on the right edge of a left operand binds tighter than the operator, and
//! - all that is open on the left edge of a right operand does.
//!
//! So each operand becomes a copy of its rule that hands the bound down that edge (Afroozeh and
//! others, *Safe specification of operator precedence rules*, 2013). Which copy a node belongs to
//! follows from the operator before it and the symbol after it, so the result is LR(1) wherever
//! yacc would have had no other conflicts. The parses that remain are those of the rules as
//! written, one for one.

mod copies;
mod dangling;
mod edges;
mod levels;
mod marked;
mod share;

use crate::normal::Plain;
use cky_grammar::diagnostic::{Diagnostic, Lint};
use cky_grammar::model::{Model, Ties};
use cky_grammar::syntax::spell;

use copies::Copier;
use dangling::Dangling;
use edges::Edges;
use levels::Levels;
use marked::Marked;

/// Takes from `plain` the parses that the levels of `model` forbid, and returns the warnings.
pub(crate) fn write_out(model: &Model, plain: &mut Plain) -> Result<Vec<Diagnostic>, Diagnostic> {
    if model.rules.iter().all(|rule| rule.marks.level.is_none()) {
        return Ok(Vec::new());
    }
    let marked = Marked::new(model, plain);
    // In ANTLR, only a rule's own name at the very edge is an operand, and order settles the rest.
    let is_direct = model.ties == Ties::Order;
    let edges = Edges::new(plain, &marked, is_direct);
    let mut decides = vec![false; model.rules.len()];
    let levels = Levels::new(model, &marked, &edges, &mut decides);
    let dangling =
        if is_direct { Dangling::default() } else { Dangling::new(&marked, &edges, &mut decides) };
    let copies = Copier::new(&marked, &edges, &levels, &dangling).run()?;
    share::replace(plain, copies);

    let idle = model.rules.iter().zip(decides).filter(|(_, decides)| !decides);
    let warnings = idle.filter_map(|(rule, _)| {
        let (level, name) = (rule.marks.level?, spell::name(&rule.name.value));
        let mark = spell::associativity(level.value.associativity);
        let message = format!(
            "`#[{mark}]` decides nothing: no operand of this rule can also be that of another \
             marked `{name}`"
        );
        let help = format!(
            "remove it, or put the operators under one head, as in \
             `#[{mark}] {name} -> {name} '+' {name};`"
        );
        Some(Diagnostic::warning(Lint::Precedence, level.span, message).help(help))
    });
    Ok(warnings.collect())
}
