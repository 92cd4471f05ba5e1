//! A filter for tests that a processor cannot predict.

/// The indices of the items that pass a test. It tests 64 at a time with no branch, and then goes
/// through the bits.
pub(super) struct Chosen<'a, T, F> {
    items: &'a [T],
    test: F,
    /// The items before this one are tested.
    end: usize,
    /// Those from `start` on that passed, and are not yet given.
    start: usize,
    bits: u64,
}

impl<'a, T, F: Fn(&T) -> bool> Chosen<'a, T, F> {
    #[inline]
    pub(super) fn new(items: &'a [T], test: F) -> Self {
        Self { items, test, end: 0, start: 0, bits: 0 }
    }
}

impl<T, F: Fn(&T) -> bool> Iterator for Chosen<'_, T, F> {
    type Item = usize;

    #[inline(always)]
    #[allow(clippy::inline_always, reason = "its state must stay in registers")]
    fn next(&mut self) -> Option<usize> {
        while self.bits == 0 {
            if self.end == self.items.len() {
                return None;
            }
            (self.start, self.end) = (self.end, self.items.len().min(self.end + 64));
            let items = self.items[self.start..self.end].iter().rev();
            self.bits = items.fold(0, |bits, item| bits << 1 | u64::from((self.test)(item)));
        }
        let at = self.start + self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        Some(at)
    }
}
