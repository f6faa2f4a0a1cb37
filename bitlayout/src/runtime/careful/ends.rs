//! What lies under a careful cursor: bytes, a word, another layer, or deku.

use crate::ErrorKind;
use crate::runtime::fast::Buffer;
use crate::runtime::word::Word;
use crate::runtime::{Cursor, Stop};
use crate::schema::Order;

/// Why bits could not be moved.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(not(feature = "std"), allow(dead_code))]
pub(crate) enum Trouble {
    Ended,
    RegionEnded,
    /// The input ended inside a region.
    Cut,
    TooLarge,
    Full,
    Io,
}

impl Trouble {
    /// Whether a list may end there.
    pub(super) fn is_end(self) -> bool {
        matches!(self, Self::Ended | Self::RegionEnded)
    }

    pub(super) fn describe(self) -> (ErrorKind, &'static str) {
        match self {
            Self::Ended => (ErrorKind::Truncated, "the input ends before this field does"),
            Self::RegionEnded => (ErrorKind::InvalidValue, "the region ends before this field does"),
            Self::Cut => (ErrorKind::Truncated, "the input ends before the region does"),
            Self::TooLarge => (ErrorKind::LimitExceeded, "the record is larger than the limit on record size"),
            Self::Full => (ErrorKind::BufferFull, "the buffer is too small"),
            Self::Io => (ErrorKind::Io, "the reader or writer failed"),
        }
    }

    pub(super) fn report(self, cursor: &mut impl Cursor) -> Stop {
        let (kind, reason) = self.describe();
        cursor.fail_here(kind, format_args!("{reason}"))
    }
}

/// A source of whole bytes.
pub(crate) trait ByteFeed {
    fn next_byte(&mut self) -> Result<u8, Trouble>;

    /// The most bytes that can follow, and what happens past them.
    fn bound(&self) -> (u64, Trouble);
}

impl ByteFeed for &[u8] {
    fn next_byte(&mut self) -> Result<u8, Trouble> {
        self.split_off_first().copied().ok_or(Trouble::Ended)
    }

    fn bound(&self) -> (u64, Trouble) {
        (self.len() as u64, Trouble::Ended)
    }
}

pub(crate) trait Supply {
    /// Gives `wanted` bits (1 to 8), or a whole byte if it has only those.
    fn pull(&mut self, wanted: u32, order: Order) -> Result<Word, Trouble>;

    /// The most bits that can follow, and what happens past them.
    fn bound(&self) -> (u64, Trouble);
}

impl Supply for &mut dyn ByteFeed {
    fn pull(&mut self, _wanted: u32, _order: Order) -> Result<Word, Trouble> {
        Ok(Word::new(self.next_byte()?.into(), 8))
    }

    fn bound(&self) -> (u64, Trouble) {
        let (bytes, trouble) = ByteFeed::bound(&**self);
        (bytes.saturating_mul(8), trouble)
    }
}

impl Supply for Word {
    fn pull(&mut self, wanted: u32, order: Order) -> Result<Word, Trouble> {
        Ok(Word::new(self.pop(wanted, order).ok_or(Trouble::Ended)?, wanted))
    }

    fn bound(&self) -> (u64, Trouble) {
        (self.bits.into(), Trouble::Ended)
    }
}

/// A destination for whole bytes.
pub(crate) trait ByteDrain {
    fn push_byte(&mut self, byte: u8) -> Result<(), Trouble>;
}

impl<B: Buffer> ByteDrain for B {
    fn push_byte(&mut self, byte: u8) -> Result<(), Trouble> {
        self.append(&[byte]).map_err(|_| Trouble::Full)
    }
}

pub(crate) trait Drain {
    /// Takes what it can of `pending`, and leaves at most 7 bits.
    fn drain(&mut self, pending: &mut Word, order: Order) -> Result<(), Trouble>;
}

impl Drain for &mut dyn ByteDrain {
    fn drain(&mut self, pending: &mut Word, order: Order) -> Result<(), Trouble> {
        while let Some(byte) = pending.pop(8, order) {
            self.push_byte(byte as u8)?;
        }
        Ok(())
    }
}

impl Drain for Word {
    fn drain(&mut self, pending: &mut Word, order: Order) -> Result<(), Trouble> {
        let bits = pending.bits;
        self.push(pending.pop(bits, order).unwrap_or(0), bits, order);
        Ok(())
    }
}
