//! A stable sort that is compiled once.
//!
//! Each use of the standard one compiles a copy of it, and every user of the macros waits for this crate.

use std::cmp::Ordering;

pub(crate) trait Order<T> {
    /// As [`slice::sort_by_key`].
    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);
}

impl<T> Order<T> for [T] {
    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let mut sources = sorted(self.len(), &|a, b| key(&self[a]).cmp(&key(&self[b])));
        // Each cycle of the permutation is walked once.
        for start in 0..self.len() {
            let mut at = start;
            loop {
                let source = std::mem::replace(&mut sources[at], at);
                if source == start || source == at {
                    break;
                }
                self.swap(at, source);
                at = source;
            }
        }
    }
}

fn sorted(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..len).collect();
    indices.sort_by(|&a, &b| compare(a, b));
    indices
}

#[test]
fn it_sorts_as_the_standard_one_does() {
    for len in 0..60_usize {
        let mut ours: Vec<(usize, usize)> =
            (0..len).map(|at| ((at * at + len) * 7919 % 13, at)).collect();
        let mut theirs = ours.clone();
        ours.order_by_key(|pair| pair.0);
        theirs.sort_by_key(|pair| pair.0);
        assert_eq!(ours, theirs);
    }
}
