//! Unicode's `XID_Continue`: the characters that no keyword matches directly before.
//!
//! The *edges* are the code points where membership changes. `STEPS` has the distance of each from
//! the one before. Every so often it has 0 instead, and then one of `MARKS` has the edge itself,
//! above eleven bits of its index.

#![allow(clippy::unreadable_literal)]

include!("xid.in");

/// Whether `c` may be in an identifier.
pub fn is_xid_continue(c: char) -> bool {
    let c = u32::from(c);
    let before = MARKS.iter().take_while(|&mark| mark >> 11 <= c);
    let Some(mark) = before.last() else { return false };
    let (mut edge, mut index) = (mark >> 11, (mark & 0x7FF) as usize);
    while let Some(&step @ 1..) = STEPS.get(index + 1)
        && edge + u32::from(step) <= c
    {
        (edge, index) = (edge + u32::from(step), index + 1);
    }
    index % 2 == 0
}
