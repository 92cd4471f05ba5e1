//! One symbol of input, and the character that it may be.

/// One symbol of input, and its place in bytes or tokens.
#[derive(Clone, Copy)]
pub(crate) struct Symbol {
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// `None` for a token, which may be of any number of classes.
    pub(crate) class: Option<usize>,
}

impl Symbol {
    #[inline]
    pub(crate) fn is_edge(self) -> bool {
        self.start == self.end
    }
}

/// The character that `bytes` start with, if they start with one.
pub(crate) fn decode(bytes: &[u8]) -> Option<char> {
    let lead = *bytes.first()?;
    let len = match lead.leading_ones() {
        0 => return Some(lead.into()),
        len @ 2..=4 => len as usize,
        _ => return None,
    };
    let mut value = u32::from(lead) & 0x7F >> len;
    for &byte in bytes.get(1..len)? {
        if byte & 0xC0 != 0x80 {
            return None;
        }
        value = value << 6 | u32::from(byte & 0x3F);
    }
    char::from_u32(value).filter(|c| c.len_utf8() == len)
}

#[cfg(test)]
mod tests {
    #[test]
    fn decodes_as_core_does() {
        let tails = [0x00, 0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0];
        for lead in 0..=255 {
            for (a, b, c) in (0..729).map(|n| (tails[n % 9], tails[n / 9 % 9], tails[n / 81])) {
                let bytes = [lead, a, b, c];
                let first = bytes.utf8_chunks().next().unwrap().valid().chars().next();
                assert_eq!(super::decode(&bytes), first, "{bytes:x?}");
            }
        }
    }
}
