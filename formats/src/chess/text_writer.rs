//! Writes short pieces of text without branching on their lengths, for the FEN, text and PGN writers.

use cozy_chess::Square;

/// Up to eight bytes of text.
#[derive(Clone, Copy, Default)]
pub(crate) struct ShortText {
    /// The text, with its first byte lowest, padded with zeros.
    bytes: u64,
    len: u8,
}

/// The three digits of each number below 1,000.
static TRIPLES: [u32; 1000] = {
    let (mut table, mut number) = ([0; 1000], 0);
    while number < 1000 {
        table[number as usize] = 0x30_3030 | (number / 100) | (number / 10 % 10) << 8 | (number % 10) << 16;
        number += 1;
    }
    table
};

impl ShortText {
    #[inline(always)]
    pub(crate) const fn new(text: &[u8]) -> Self {
        let mut bytes = [0; 8];
        bytes.split_at_mut(text.len()).0.copy_from_slice(text);
        Self { bytes: u64::from_le_bytes(bytes), len: text.len() as u8 }
    }

    #[inline(always)]
    pub(crate) fn square(square: Square) -> Self {
        Self::new(&[b'a' + square.file() as u8, b'1' + square.rank() as u8])
    }

    #[inline(always)]
    pub(crate) fn number(number: u16) -> Self {
        let triple = |number: u16| Self { bytes: TRIPLES[usize::from(number)].into(), len: 3 };
        let unpadded = |number: u16| triple(number).skip(u8::from(number < 100) + u8::from(number < 10));
        if number < 1000 { unpadded(number) } else { unpadded(number / 1000).and(triple(number % 1000)) }
    }

    /// The last two digits of a number.
    #[inline(always)]
    pub(crate) fn two_digits(number: u16) -> Self {
        Self { bytes: u64::from(TRIPLES[usize::from(number % 100)] >> 8), len: 2 }
    }

    #[inline(always)]
    fn skip(self, count: u8) -> Self {
        Self { bytes: self.bytes >> (8 * count), len: self.len - count }
    }

    /// Concatenates two texts, which must have at most eight bytes in all.
    #[inline(always)]
    pub(crate) fn and(self, more: Self) -> Self {
        Self { bytes: self.bytes | more.bytes.wrapping_shl(8 * u32::from(self.len)), len: self.len + more.len }
    }

    /// The text if `condition` holds, and otherwise an empty one.
    #[inline(always)]
    pub(crate) fn only_if(self, condition: bool) -> Self {
        let mask = u64::from(condition).wrapping_neg();
        Self { bytes: self.bytes & mask, len: self.len & mask as u8 }
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        self.len.into()
    }

    pub(crate) fn bytes(self) -> impl Iterator<Item = u8> {
        self.bytes.to_le_bytes().into_iter().take(self.len())
    }
}

/// The maximum length of one `append`, which is more than the longest FEN with its labels.
const CAPACITY: usize = 128;

/// Writes whole eight-byte words to a buffer that is extended beforehand, and truncated to the text afterwards.
pub(crate) struct TextWriter<'a> {
    buffer: &'a mut [u8; CAPACITY + 8],
    len: usize,
}

impl TextWriter<'_> {
    /// Adds at most `CAPACITY` bytes to `out`. If `write` uses a kernel, it must be `#[inline(always)]`.
    #[inline(always)]
    pub(crate) fn append(out: &mut Vec<u8>, write: impl FnOnce(&mut TextWriter<'_>)) {
        let start = out.len();
        out.extend_from_slice(&[0; CAPACITY + 8]);
        let mut writer = TextWriter { buffer: out.last_chunk_mut().expect("the buffer was just extended"), len: 0 };
        write(&mut writer);
        assert!(writer.len <= CAPACITY, "the text is longer than its buffer");
        let end = start + writer.len;
        out.truncate(end);
    }

    #[inline(always)]
    pub(crate) fn put(&mut self, text: ShortText) {
        self.put_first(text.bytes.to_le_bytes(), text.len());
    }

    /// Writes the first `len` of `bytes`.
    #[inline(always)]
    pub(crate) fn put_first(&mut self, bytes: [u8; 8], len: usize) {
        self.buffer[self.len % CAPACITY..][..8].copy_from_slice(&bytes);
        self.len += len;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chess::SwarText;

    #[test]
    fn every_number_is_written_and_read_as_the_standard_library_has_it() {
        for number in 0..=u16::MAX {
            let text = number.to_string();
            assert!(ShortText::number(number).bytes().eq(text.bytes()), "{number}");
            assert!(ShortText::two_digits(number).bytes().eq(format!("{:02}", number % 100).bytes()), "{number}");
            let followed = [text.as_bytes(), &[b"/:\xb9\xff "[usize::from(number % 5)]], b"12"].concat();
            assert_eq!(SwarText::at(&followed, 0).number(), Some((number.into(), text.len())));
        }
    }
}
