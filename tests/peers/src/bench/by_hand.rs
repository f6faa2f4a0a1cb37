//! The hand-written baseline: a checked cursor for bytes, and one for bits, top bit first.

use fastrand::Rng;

/// `value`, if `bits` hold it.
#[inline(always)]
pub fn fitting(value: impl Into<u64>, bits: u32) -> Option<u64> {
    Some(value.into()).filter(|value| value >> bits == 0)
}

/// A signed value in two's complement, if it fits in `bits`.
#[inline(always)]
pub fn fitting_signed(value: impl Into<i64>, bits: u32) -> Option<u64> {
    let value = value.into();
    (signed(value as u64, bits) == value).then_some(value as u64 & ((1 << bits) - 1))
}

#[inline(always)]
pub fn signed(raw: u64, bits: u32) -> i64 {
    (raw << (64 - bits)) as i64 >> (64 - bits)
}

pub trait Input {
    /// Takes 1 to 56 bits.
    fn take(&mut self, bits: u32) -> Option<u64>;

    /// The next bits from the top, without taking them.
    fn ahead(&mut self) -> u64 {
        unimplemented!("only a cursor for bits looks ahead")
    }

    #[inline(always)]
    fn fill(&mut self, bytes: &mut [u8]) -> Option<()> {
        let (words, rest) = bytes.as_chunks_mut();
        for word in words {
            *word = (self.take(32)? as u32).to_be_bytes();
        }
        rest.iter_mut().try_for_each(|byte| self.take(8).map(|taken| *byte = taken as u8))
    }

    #[inline(always)]
    fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        let mut bytes = [0; N];
        self.fill(&mut bytes).map(|()| bytes)
    }

    #[inline(always)]
    fn vec(&mut self, len: usize) -> Option<Vec<u8>> {
        let mut bytes = vec![0; len];
        self.fill(&mut bytes).map(|()| bytes)
    }

    /// The bytes before a zero, which it takes too.
    #[inline(always)]
    fn before_zero(&mut self) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        while let byte @ 1.. = self.take(8)? {
            bytes.push(byte as u8);
        }
        Some(bytes)
    }
}

pub struct ByteInput<'a>(pub &'a [u8]);

impl Input for ByteInput<'_> {
    #[inline(always)]
    fn take(&mut self, bits: u32) -> Option<u64> {
        let mut word = [0; 8];
        self.fill(&mut word[8 - bits as usize / 8..]).map(|()| u64::from_be_bytes(word))
    }

    #[inline(always)]
    fn fill(&mut self, bytes: &mut [u8]) -> Option<()> {
        self.0.split_off(..bytes.len()).map(|taken| bytes.copy_from_slice(taken))
    }

    #[inline(always)]
    fn vec(&mut self, len: usize) -> Option<Vec<u8>> {
        self.0.split_off(..len).map(<[u8]>::to_vec)
    }

    #[inline(always)]
    fn before_zero(&mut self) -> Option<Vec<u8>> {
        let bytes = self.vec(self.0.iter().position(|&byte| byte == 0)?)?;
        self.take(8).map(|_| bytes)
    }
}

pub struct BitInput<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl<'a> BitInput<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0 }
    }
}

impl Input for BitInput<'_> {
    #[inline(always)]
    fn take(&mut self, bits: u32) -> Option<u64> {
        let word = self.ahead();
        self.position += bits as usize;
        (self.position <= self.bytes.len() * 8).then_some(word >> (64 - bits))
    }

    #[inline(always)]
    fn ahead(&mut self) -> u64 {
        #[cold]
        fn padded(rest: &[u8]) -> [u8; 8] {
            std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0))
        }

        let rest = self.bytes.get(self.position / 8..).unwrap_or_default();
        u64::from_be_bytes(rest.first_chunk().copied().unwrap_or_else(|| padded(rest))) << (self.position % 8)
    }
}

/// Random bits, and runs of a few letters, to make values from.
pub struct Noise<'a>(pub &'a mut Rng);

impl Input for Noise<'_> {
    fn take(&mut self, bits: u32) -> Option<u64> {
        Some(self.0.u64(..) >> (64 - bits))
    }

    fn vec(&mut self, len: usize) -> Option<Vec<u8>> {
        (len < 32).then(|| (0..len).map(|_| self.0.u8(b'a'..=b'z')).collect())
    }

    fn before_zero(&mut self) -> Option<Vec<u8>> {
        let len = self.0.usize(..32);
        self.vec(len)
    }
}

pub trait Output {
    /// Puts 1 to 32 bits, which `value` fits.
    fn put(&mut self, value: u64, bits: u32);

    #[inline(always)]
    fn put_bytes(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks();
        words.iter().for_each(|&word| self.put(u32::from_be_bytes(word).into(), 32));
        rest.iter().for_each(|&byte| self.put(byte.into(), 8));
    }

    fn flush(&mut self) {}
}

impl Output for &mut Vec<u8> {
    #[inline(always)]
    fn put(&mut self, value: u64, bits: u32) {
        self.put_bytes(&value.to_be_bytes()[8 - bits as usize / 8..]);
    }

    #[inline(always)]
    fn put_bytes(&mut self, bytes: &[u8]) {
        self.extend_from_slice(bytes);
    }
}

pub struct BitOutput<'a> {
    bytes: &'a mut Vec<u8>,
    word: u64,
    held: u32,
}

impl<'a> BitOutput<'a> {
    pub fn new(bytes: &'a mut Vec<u8>) -> Self {
        Self { bytes, word: 0, held: 0 }
    }
}

impl Output for BitOutput<'_> {
    #[inline(always)]
    fn put(&mut self, value: u64, bits: u32) {
        (self.word, self.held) = (self.word << bits | value, self.held + bits);
        if self.held >= 32 {
            self.held -= 32;
            self.bytes.extend(((self.word >> self.held) as u32).to_be_bytes());
        }
    }

    fn flush(&mut self) {
        self.bytes.extend(&self.word.unbounded_shl(64 - self.held).to_be_bytes()[..self.held.div_ceil(8) as usize]);
    }
}
