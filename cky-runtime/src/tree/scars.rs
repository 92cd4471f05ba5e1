//! Where the input of a tree was repaired, in the positions of its [`Tape`](crate::source::Tape).

use core::ops::Range;

/// A position, and in its two lowest bits what was done there. A token's position is odd, and that of the gap before
/// it is one less.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scar(usize);

const LITERAL: usize = 1;
const INVENTED: usize = 2;

#[cfg(feature = "alloc")]
impl Scar {
    const MENDED: usize = 3;

    /// Something before the token at `index` was taken out.
    pub(crate) fn cut(index: usize) -> Self {
        Self(8 * index)
    }

    /// That token was put in. It `is_invented` if its class has other texts.
    pub(crate) fn missing(index: usize, is_invented: bool) -> Self {
        Self(8 * index + 4 + if is_invented { INVENTED } else { LITERAL })
    }

    /// Its text was changed.
    pub(crate) fn mended(index: usize) -> Self {
        Self(8 * index + 4 + Self::MENDED)
    }

    pub(crate) fn is_cut(self) -> bool {
        self.0.is_multiple_of(4)
    }

    /// Whether some of the text of its token is made up, and could as well be another.
    pub(crate) fn is_invented(self) -> bool {
        self.0 % 4 >= INVENTED
    }
}

impl Scar {
    #[inline]
    pub(crate) fn position(self) -> usize {
        self.0 / 4
    }

    #[inline]
    pub(crate) fn is_missing(self) -> bool {
        matches!(self.0 % 4, LITERAL | INVENTED)
    }

    /// Those of the `scars` that lie in a span of `positions`.
    pub(crate) fn within(scars: &[Self], positions: Range<usize>) -> &[Self] {
        let index = |position: usize| scars.partition_point(|scar| scar.position() < position);
        &scars[index(positions.start)..index(positions.end)]
    }
}
