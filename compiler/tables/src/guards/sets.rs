//! Complements and intersections of terminals.

use cky_grammar::model::Unit;
use cky_grammar::syntax::Extent;

use crate::normal::{Selection, Terminal};

/// Every symbol.
pub(super) fn any(unit: Unit) -> Terminal {
    match unit {
        Unit::Chars | Unit::Bytes => Terminal::of_ranges(Vec::new(), true, unit, false),
        Unit::Words | Unit::Tokens => Terminal::Named(Selection::new(Vec::new(), true)),
    }
}

/// All other symbols, unless `terminal` is an intersection of patterns.
pub(super) fn complement(terminal: &Terminal, unit: Unit) -> Option<Terminal> {
    match terminal {
        Terminal::Ranges(ranges) => Some(Terminal::of_ranges(ranges.clone(), true, unit, false)),
        Terminal::Named(Selection { names, negated, within }) => {
            within.is_empty().then(|| Terminal::Named(Selection::new(names.clone(), !negated)))
        }
    }
}

/// The symbols of both. It is only among patterns that there may be none though it is not empty.
pub(super) fn meet(one: &Terminal, other: &Terminal, unit: Unit) -> Terminal {
    match (one, other) {
        (Terminal::Ranges(one), Terminal::Ranges(other)) => {
            let (mut both, mut rest) = (Vec::new(), &other[..]);
            for range in one {
                rest = &rest[rest.partition_point(|it| it.end() < range.start())..];
                for part in rest.iter().take_while(|it| it.start() <= range.end()) {
                    both.push(*range.start().max(part.start())..=*range.end().min(part.end()));
                }
            }
            Terminal::Ranges(both)
        }
        (Terminal::Named(one), Terminal::Named(other)) => {
            Terminal::Named(other.parts().fold(one.clone(), |all, part| narrow(all, part, unit)))
        }
        _ => Terminal::Ranges(Vec::new()),
    }
}

/// What is in `all` and among the names of `part`, or outside them if it is negated.
fn narrow(mut all: Selection, part: &Selection, unit: Unit) -> Selection {
    let mut part = Selection::new(part.names.clone(), part.negated);
    if all.negated && part.negated {
        all.names.extend(part.names);
        all.names.sort_unstable();
        all.names.dedup();
        return all;
    } else if all.negated {
        std::mem::swap(&mut all, &mut part);
    }
    let mut is_open = false;
    all.names.retain(|name| {
        if part.names.binary_search(name).is_ok() {
            return !part.negated;
        }
        let is_apart = |other: &String| Extent::new(name).excludes(&Extent::new(other));
        let may_meet = unit == Unit::Tokens && !part.names.iter().all(is_apart);
        is_open |= may_meet;
        may_meet || part.negated
    });
    match all.within.iter().find(|it| it.names == part.names) {
        Some(same) if same.negated != part.negated => all.names.clear(),
        None if is_open => all.within.push(part),
        _ => {}
    }
    all
}
