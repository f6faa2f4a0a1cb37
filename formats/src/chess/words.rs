//! Strips the space, quotes and brackets that people leave around a word.

pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// Trims white space, no-break spaces, and the byte-order marks that concatenated files have in their middle.
pub(crate) fn trim(mut text: &[u8]) -> &[u8] {
    loop {
        let len = text.len();
        text = text.trim_ascii();
        for space in [BYTE_ORDER_MARK, "\u{a0}".as_bytes(), b"\xa0"] {
            text = text.strip_prefix(space).unwrap_or(text);
            text = text.strip_suffix(space).unwrap_or(text);
        }
        if text.len() == len {
            return text;
        }
    }
}

/// The text inside quotes or brackets, if it has them.
pub(crate) fn unquote(text: &[u8]) -> &[u8] {
    match trim(text) {
        [b'"', inner @ .., b'"'] | [b'[', inner @ .., b']'] => trim(inner),
        text => text,
    }
}
