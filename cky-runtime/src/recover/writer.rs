//! Turns an edit of the tokens into one of the text, such that the lexer then finds those tokens.
//!
//! To take `)` out of `a)b` takes a space. So each text is tried, between the tokens around it.

use alloc::vec::Vec;
use core::ops::Range;

use super::edit::Site;
use super::reader::{Reader, Station};
use super::sorts::Sorts;
use super::spelling::follow;
use super::token::{Token, Words};
use super::track::Track;
use crate::ErrorKind;
use crate::lex::Letter;
use crate::source::Source;

/// The tokens on either side that are cut again.
const AROUND: usize = 2;
/// The most texts that are tried between tokens.
const SEPARATORS: usize = 3;
/// The bytes after those that a lexer may look at.
const AHEAD: usize = 8;

/// A stretch of the text as it is once repaired, from the start of a token to the end of a repair.
#[derive(Clone, Default)]
pub(super) struct Stretch<'a, 'r> {
    /// Of that token on the tape, and where the stretch ends in the input as given.
    index: usize,
    end: usize,
    text: Vec<u8>,
    /// Before it, for a lexer that has a memory.
    station: Option<Station<'a, 'r>>,
}

impl Stretch<'_, '_> {
    pub(super) fn forget_station(&mut self) {
        self.station = None;
    }
}

pub(super) struct Written<'a, 'r> {
    pub(super) span: Range<usize>,
    pub(super) text: Vec<u8>,
    /// The part of the text that is not just there to keep tokens apart.
    pub(super) core: Range<usize>,
    /// Whether the lexer was seen to find the right tokens.
    pub(super) is_right: bool,
    pub(super) stretch: Stretch<'a, 'r>,
}

/// Where a separator goes among the tokens that are put in.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Spacing {
    Needed,
    Never,
    Always,
}

pub(super) struct Writer<'a, 'r> {
    /// That of the last repair.
    pub(super) last: Stretch<'a, 'r>,
}

impl<'a, 'r> Writer<'a, 'r> {
    /// The text of the edit that has the classes `put` at `site`, unless one of them has none. The parser took the
    /// `following` tokens after it, which are all if they are few and it `ends`.
    pub(super) fn write(
        &self,
        track: &mut Track<'a, 'r>,
        sorts: &Sorts<'_>,
        (site, put): (&Site<'a>, &[usize]),
        (following, ends): (&[Words], bool),
    ) -> Result<Option<Written<'a, 'r>>, ErrorKind> {
        let source = track.reader.source();
        let following: Vec<Token> = following
            .iter()
            .map(Token::of)
            .filter(|it| !track.reader.is_layout(it.class))
            .take(AROUND)
            .collect();
        let next = following.first().map(|token| token.start);
        let before = self.before(track, site.index)?;
        let taped = track.tape[before.index..site.index].iter().map(|words| Token::of(words).class);
        let classes: Vec<usize> =
            taped.chain(put.iter().copied()).chain(following.iter().map(|it| it.class)).collect();
        let end =
            following.last().map(|token| token.end).filter(|_| !ends || following.len() == AROUND);

        let is_checked = source.alphabet.has_gaps()
            && (before.station.is_some() || !track.reader.scanner.has_memory());
        let spacings = [Spacing::Needed, Spacing::Never, Spacing::Always];
        let pads = [(false, false), (true, false), (false, true), (true, true)];
        let mut first = None;
        let spacings = &spacings[..if put.len() > 1 { 3 } else { 1 }];
        for (rank, &spacing) in
            (0..SEPARATORS).flat_map(|rank| spacings.iter().map(move |it| (rank, it)))
        {
            let Some(separator) =
                track.reader.speller.separator(rank).or((rank == 0).then(Vec::new))
            else {
                break;
            };
            for is_first in
                [true, false].into_iter().take(if site.dropped.is_some() { 1 } else { 2 })
            {
                let Some((span, core)) =
                    self.draft(track, sorts, (site, put), (next, is_first), (spacing, &separator))
                else {
                    return Ok(None);
                };
                for (left, right) in pads.into_iter().take(if separator.is_empty() { 1 } else { 4 })
                {
                    let [left, right] =
                        [left, right].map(|pads| if pads { &separator[..] } else { &[] });
                    let (text, core) =
                        ([left, &core, right].concat(), left.len()..left.len() + core.len());
                    let mut stretch = Stretch { end: span.end, ..before.clone() };
                    stretch.text.extend(
                        source
                            .text
                            .get(before.end..span.start)
                            .unwrap_or_default()
                            .iter()
                            .chain(&text),
                    );
                    let is_right = !is_checked || is_cut_into(track, &stretch, &classes, end)?;
                    let written = Written { span: span.clone(), text, core, is_right, stretch };
                    if is_right {
                        return Ok(Some(written));
                    }
                    first.get_or_insert(written);
                }
            }
        }
        // Under a layout only the tokens count.
        Ok(first.map(|first| Written { is_right: track.reader.levels.is_some(), ..first }))
    }

    /// What comes before the token at `index`.
    fn before(
        &self,
        track: &mut Track<'a, 'r>,
        index: usize,
    ) -> Result<Stretch<'a, 'r>, ErrorKind> {
        let first = index.saturating_sub(AROUND).max(track.fresh);
        if first == index && track.fresh + self.last.end > 0 {
            return Ok(self.last.clone());
        }
        let is_needed =
            track.reader.scanner.has_memory() && track.earliest().is_some_and(|it| it <= first);
        let station = is_needed.then(|| track.seek(first, None)).transpose()?;
        let end = match &station {
            _ if first == 0 && self.last.end == 0 => 0,
            Some(station) => station.place.spot.offset.max(self.last.end),
            None => track.token(first).start,
        };
        Ok(Stretch { index: first, end, text: Vec::new(), station })
    }

    /// The span and the text of an edit, with nothing around it. The `next` token with a text starts there. What is
    /// put in stands where it fits best if it `is_first`, and otherwise at the other end of its gap.
    fn draft(
        &self,
        track: &mut Track<'a, 'r>,
        sorts: &Sorts<'_>,
        (site, put): (&Site<'a>, &[usize]),
        (next, is_first): (Option<usize>, bool),
        (spacing, separator): (Spacing, &[u8]),
    ) -> Option<(Range<usize>, Vec<u8>)> {
        if let Some(mend) = &site.mend {
            return Some((mend.span.clone(), mend.text.clone()));
        }
        let source = track.reader.source();
        let solid = track.tape[track.fresh..site.index]
            .iter()
            .rev()
            .map(Token::of)
            .find(|it| !it.is_empty());
        let (last, following) =
            (solid.map_or(self.last.end, |it| it.end), next.unwrap_or(source.len));
        let reader = &mut track.reader;
        let begins_line = reader.levels.is_some() && !site.before.lines.has_token;
        let ends_line = put.last().is_some_and(|&class| reader.is_layout(class));
        let layout = source.alphabet.layout();
        let is_margin =
            |class: usize| layout.is_some_and(|it| it.has(class) && class != it.newline.into());
        let is_indented = begins_line
            && put.iter().all(|&class| is_margin(class))
            && site.dropped.is_none_or(|(first, last)| first.is_empty() && first.start == last.end);

        let mut span = match site.dropped {
            Some((first, last)) => first.start..if last.is_empty() { following } else { last.end },
            None if ends_line || next.is_none() && is_first => last..last,
            None if next.is_none() => source.len..source.len,
            None => {
                let is_word = put.first().is_some_and(|&class| sorts.of(class).is_word());
                let is_late = begins_line
                    || solid.is_none()
                    || is_word && !has_break(source.text, last..following);
                if is_late == is_first { following..following } else { last..last }
            }
        };
        let (mut text, mut place) = (Vec::new(), site.after);
        // Whether a line break is due before the next token, and else where the one before starts and its class.
        let (mut breaks, mut before) =
            (begins_line && span.start == last && solid.is_some(), None::<(usize, usize)>);
        for &class in put {
            let own = reader.speller.text(class, place.spot.modes.current)?.to_vec();
            reader.put(&mut place, class);
            if reader.is_layout(class) {
                (breaks, before) = (breaks || !is_margin(class), None);
                continue;
            }
            if let Some(levels) = reader.levels.as_ref().filter(|_| core::mem::take(&mut breaks)) {
                text.extend([b"\n", &levels.blanks(&place.lines)[..]].concat());
            } else if let Some((start, class)) = before {
                let is_needed =
                    spacing == Spacing::Needed && runs_on(reader, (&text[start..], class), &own);
                if is_needed || spacing == Spacing::Always {
                    text.extend(separator);
                }
            }
            before = Some((text.len(), class));
            text.extend(own);
        }
        let Some(levels) = &reader.levels else { return Some((span, text)) };
        if is_indented && next.is_some() {
            let margin = site.before.lines.margin.or(site.after.lines.margin);
            let blanks = source.text[last..following]
                .iter()
                .rev()
                .take_while(|byte| matches!(byte, b' ' | b'\t'));
            let len = margin.map_or(blanks.count(), <[u8]>::len).min(following - last);
            (span, text) = (following - len..following, levels.blanks(&place.lines));
        } else if breaks && next.is_some() && !has_break(source.text, span.end..following) {
            span.end = following;
            text.extend([b"\n", &levels.blanks(&place.lines)[..]].concat());
        }
        if span.is_empty() && text.is_empty() {
            text.push(b'\n');
        }
        Some((span, text))
    }
}

fn has_break(text: &[u8], span: Range<usize>) -> bool {
    text.get(span).is_some_and(|gap| gap.contains(&b'\n'))
}

/// Whether the text of a token of a class could be read as part of the `next`.
fn runs_on(reader: &Reader<'_, '_>, (text, class): (&[u8], usize), next: &[u8]) -> bool {
    let Some(lexer) = reader.scanner.lexer else {
        return reader.source().alphabet.ranges.is_empty();
    };
    let is_wary = reader
        .scanner
        .context
        .and_then(|it| it.roles.get(class))
        .is_some_and(|it| it.precedes_verbatim);
    let (state, letter) = (follow(lexer, lexer.start, text), Letter::new(lexer, next));
    let is_word = letter.is_word && Letter::new(lexer, text).is_word;
    !is_wary && (is_word || state != 0 && lexer.advance(state.into(), letter.class) != 0)
}

/// Whether `stretch` and the input after it are cut into `classes`, the last of which ends at `end` of the input as
/// given. With no `end`, nothing may follow them.
fn is_cut_into<'a, 'r>(
    track: &mut Track<'a, 'r>,
    stretch: &Stretch<'a, 'r>,
    classes: &[usize],
    end: Option<usize>,
) -> Result<bool, ErrorKind> {
    let given = track.reader.source();
    let rest = &given.text[stretch.end..end.map_or(given.len, |end| given.len.min(end + AHEAD))];
    let text = [&stretch.text, rest].concat();
    track.charge(4 + text.len() / 8);
    let source = Source::of_text(given.alphabet, &text);
    let scanner = track.reader.scanner.beside(&source);
    let mut spot = scanner.start(0);
    let (asks, layout) = (scanner.asks() && track.reader.levels.is_none(), given.alphabet.layout());
    if let Some(station) = &stretch.station {
        track.restore(station)?;
        spot = station.place.spot.moved(0);
    }
    let is_solid = |class: usize| !layout.is_some_and(|layout| layout.has(class));
    let next = |spot: &mut _, reader: &mut Reader<'a, 'r>| {
        core::iter::from_fn(|| scanner.next(spot, asks.then_some(reader.parser)))
            .find(|it| is_solid(it.class))
    };
    for &class in classes.iter().filter(|&&class| is_solid(class)) {
        let Some(token) = next(&mut spot, &mut track.reader).filter(|it| it.class == class) else {
            return Ok(false);
        };
        scanner.pass(&mut spot, class);
        if asks {
            track.reader.feed(&[token.words()])?;
        }
    }
    Ok(match end {
        Some(end) => spot.offset + stretch.end == stretch.text.len() + end,
        None => next(&mut spot, &mut track.reader).is_none(),
    })
}
