//! The edits that may make a whole token of one that breaks off: a string with no closing quote or with a wrong
//! escape, or a comment that never ends.

use alloc::vec::Vec;
use core::ops::Range;

use super::edit::{Mend, Site};
use super::reader::{Reader, Station};
use super::spelling::follow;
use super::token::Token;
use super::track::Track;
use crate::error::Break;
use crate::lex::Attempt;
use crate::source::Source;
use crate::symbol::decode;
use crate::tables::{Choice, Outcome};

/// How many signs at the end of its line a token may have swallowed, as `"text);` has two.
const SWALLOWED: usize = 8;
/// How far past a wrong character its token may end.
const REST: usize = 4096;
/// How many levels of a nested comment are closed at once.
const NESTED: usize = 8;

/// The mends for the token after `station`, where the parser stands, if that breaks off. Each says whether it takes
/// in further lines.
pub(super) fn mends<'a>(
    track: &mut Track<'a, '_>,
    station: &Station<'a, '_>,
) -> Vec<(Site<'a>, bool)> {
    let (mut found, mut site) = (Vec::new(), Site::new(station.index, station.place));
    let (text, reader) = (track.reader.source().text, &mut track.reader);
    let (Some(lexer), Some(token)) =
        (reader.scanner.lexer, site.widen(reader).filter(|it| !it.is_empty()))
    else {
        return found;
    };
    let (start, spot) = (token.start, site.after.spot.moved(token.start));
    let state = reader.scanner.state(spot, Some(reader.parser));
    let attempt = reader.scanner.attempt(&mut spot.clone(), Some(reader.parser));
    let Attempt { gives, end, reach, opens, .. } = attempt;
    let is_broken = |_: &Break| gives == Outcome::NONE || reach > end + 1 || reach == text.len();
    let Some(broken) = attempt.broken.filter(is_broken) else { return found };

    let (mut work, Reader { scanner, speller, parser, .. }) = (reach - start, reader);
    let mut try_out = |span: Range<usize>, new: Vec<u8>| {
        let rest =
            &text[span.end..text.len().min(span.end + if new.is_empty() { REST } else { 4 })];
        let patched = [&text[start..span.start], &new, rest].concat();
        let source = Source::of_text(scanner.source.alphabet, &patched);
        let mut after = spot.moved(0);
        let made = scanner.beside(&source).attempt(&mut after, Some(parser));
        work += patched.len();
        let more = made.end.checked_sub(patched.len() - rest.len());
        let end = span.end + more.filter(|_| made.gives != Outcome::NONE)?;
        let token = (made.gives != Outcome::SKIP).then_some(Token {
            start,
            end,
            class: made.gives.0.into(),
        });
        let mut site = Site { mend: Some(Mend { broken, span, text: new, token }), ..site.clone() };
        site.after.spot = after.moved(end);
        Some((site, text[start..end].contains(&b'\n')))
    };

    let inside = if opens == Choice::PLAIN { start + 1 } else { end };
    let line = (inside..reach).find(|&at| matches!(text[at], b'\n' | b'\r')).unwrap_or(reach);
    let is_sign = |&at: &usize| text[at].is_ascii_punctuation() || text[at] == b' ';
    let signs = (inside..line).rev().take(SWALLOWED).take_while(is_sign);
    for at in [line].into_iter().chain(signs).chain((line < reach).then_some(reach)) {
        if opens == Choice::PLAIN {
            let ending = speller.ending(follow(lexer, state, &text[start..at]));
            found.extend(ending.and_then(|ending| try_out(at..at, ending)));
        } else if let Some(closing) = speller.closing(opens, &text[start..end]) {
            let is_exact = |it: &(Site<'_>, bool)| it.0.after.spot.offset == at;
            let counts = 1..=NESTED;
            found.extend(
                counts.filter_map(|count| try_out(at..at, closing.repeat(count))).find(is_exact),
            );
        }
    }
    // The character at which it breaks off may be wrong, or the one before, as the `\` of an unknown escape is.
    if reach < text.len() && !matches!(text[reach], b'\n' | b'\r') {
        let len = decode(&text[reach..]).map_or(1, char::len_utf8);
        let before = (reach > inside && text[reach - 1].is_ascii()).then(|| reach - 1..reach);
        found.extend(
            before
                .into_iter()
                .chain(Some(reach..reach + len))
                .filter_map(|span| try_out(span, Vec::new())),
        );
    }
    track.charge(work / 8);
    found
}
