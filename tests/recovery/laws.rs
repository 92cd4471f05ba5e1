//! What holds of `recover` for every grammar and input. The fuzz target has this file too.

use std::ops::Range;

use cky::{Event, Grammar, Recovered, Repair};

/// What came of an input.
#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub repairs: Vec<Repair>,
    /// The input with all of them applied.
    pub text: Vec<u8>,
}

/// Checks all that can be checked without knowing the language. `None` if `recover` finds that to be empty.
///
/// Whether the repaired text is accepted is left to the caller, who has an oracle.
pub fn check(grammar: &Grammar, input: &[u8]) -> Result<Option<Outcome>, String> {
    let (mut parser, verdict) = (grammar.parser(), grammar.validate(input));
    let recovered = match parser.recover(input) {
        Err(error) if error.is_rejection() && verdict == Err(error.clone()) => return Ok(None),
        recovered => recovered.map_err(|error| error.to_string())?,
    };
    let repairs = recovered.repairs();
    let ensure = |holds: bool, law: &str| {
        holds.then_some(()).ok_or_else(|| format!("{law}: {recovered:#?}"))
    };
    let first = repairs.first().map(Repair::error);
    ensure(first == verdict.as_ref().err(), "the first error is that of `validate`")?;
    if verdict.is_ok() {
        let best = grammar.parser().best(input).map(|tree| format!("{tree}{tree:#?}"));
        let tree = recovered.tree();
        ensure(best == Ok(format!("{tree}{tree:#?}")), "a valid input has the tree of `best`")?;
    }

    let (mut text, mut end, mut offset) = (Vec::new(), 0, 0);
    for repair in repairs {
        let (span, error) = (repair.span(), repair.error());
        ensure(end <= span.start && span.end <= input.len(), "repairs are in order")?;
        ensure(!span.is_empty() || !repair.bytes().is_empty(), "a repair does something")?;
        ensure(error.is_rejection() && offset <= error.offset(), "errors are in order")?;
        ensure(
            is_whole(input, &span) && is_whole(input, &error.span()),
            "a repair splits nothing",
        )?;
        ensure(!repair.to_string().is_empty(), "a repair says what it does")?;
        text.extend([&input[end..span.start], repair.bytes()].concat());
        (end, offset) = (span.end, error.offset());
    }
    text.extend(&input[end..]);
    tree(&recovered, input).map_or(Ok(()), |law| ensure(false, law))?;
    Ok(Some(Outcome { repairs: repairs.to_vec(), text }))
}

/// Whether `span` lies in `input`, and if that is UTF-8 on the boundaries of its characters.
fn is_whole(input: &[u8], span: &Range<usize>) -> bool {
    str::from_utf8(input)
        .map_or(input.get(span.clone()).is_some(), |text| text.get(span.clone()).is_some())
}

/// The first law that the tree breaks.
fn tree(recovered: &Recovered<'_, [u8]>, input: &[u8]) -> Option<&'static str> {
    let (tree, repairs) = (recovered.tree(), recovered.repairs());
    // By open node, whether a leaf in it is missing.
    let (mut open, mut offset) = (vec![false], 0);
    for event in tree.walk() {
        let (span, next) = match event {
            Event::Enter(node) => {
                open.push(false);
                (node.span(), node.span().start..node.span().start)
            }
            Event::Leaf(leaf) => {
                let span = leaf.span();
                let later = &repairs[repairs.partition_point(|it| it.span().end <= span.start)..];
                // Only a wrong character inside a token is taken out of a leaf.
                let is_cut =
                    |it: &Repair| it.span().start <= span.start || it.span().end > span.end;
                if leaf.is_missing() && !span.is_empty() {
                    return Some("a missing leaf is empty");
                } else if !span.is_empty()
                    && later.first().is_some_and(|it| it.span().start < span.end && is_cut(it))
                {
                    return Some("what is taken out is in no leaf");
                }
                *open.last_mut()? |= leaf.is_missing();
                (span.clone(), span)
            }
            Event::Leave(node) => {
                let (span, has_missing) = (node.span(), open.pop()?);
                *open.last_mut()? |= has_missing;
                if has_missing && !node.is_repaired() || repairs.is_empty() && node.is_repaired() {
                    return Some("a node knows of its repairs");
                }
                (span.clone(), span.end..span.end)
            }
        };
        if next.start < offset || !is_whole(input, &span) {
            return Some("spans nest, and lie on the boundaries of characters");
        }
        offset = next.end;
    }
    if tree.root().is_repaired() == repairs.is_empty() {
        return Some("all repairs lie in the root");
    }
    let pieces: Vec<u8> = tree.pieces().flat_map(|piece| &input[piece.span()]).copied().collect();
    (pieces != input).then_some("the pieces are the input")
}
