//! The traits through which a diagnostic cursor moves bits to and from bytes, a word, another layer, or deku.

use crate::bits::{Order, Word};
use crate::cursor::buffer::Buffer;
use crate::error::ErrorKind;
use crate::protocol::{Abort, Cursor};

/// Why bits could not be moved.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(not(feature = "std"), allow(dead_code))]
pub(crate) enum TransferError {
    /// The input ended.
    Ended,
    /// The region ended.
    RegionEnded,
    /// The input ended inside a region.
    EndedInRegion,
    /// The record reached the limit on record size.
    TooLarge,
    /// The output buffer is full.
    Full,
    /// The reader or the writer failed.
    Io,
}

impl TransferError {
    /// Whether this is a clean end of the input or the region, at which a list may end.
    pub(super) fn is_end(self) -> bool {
        matches!(self, Self::Ended | Self::RegionEnded)
    }

    pub(super) fn describe(self) -> (ErrorKind, &'static str) {
        match self {
            Self::Ended => (ErrorKind::Truncated, "the input ends before this field does"),
            Self::RegionEnded => (ErrorKind::InvalidValue, "the region ends before this field does"),
            Self::EndedInRegion => (ErrorKind::Truncated, "the input ends before the region does"),
            Self::TooLarge => (ErrorKind::LimitExceeded, "the record is larger than the limit on record size"),
            Self::Full => (ErrorKind::BufferFull, "the buffer is too small"),
            Self::Io => (ErrorKind::Io, "the reader or writer failed"),
        }
    }

    pub(super) fn report(self, cursor: &mut impl Cursor) -> Abort {
        let (kind, reason) = self.describe();
        cursor.fail_here(kind, format_args!("{reason}"))
    }
}

/// A source of whole bytes.
pub(crate) trait ReadBytes {
    fn next_byte(&mut self) -> Result<u8, TransferError>;

    /// The most bytes that can follow, and what happens past them.
    fn bound(&self) -> (u64, TransferError);
}

impl ReadBytes for &[u8] {
    fn next_byte(&mut self) -> Result<u8, TransferError> {
        self.split_off_first().copied().ok_or(TransferError::Ended)
    }

    fn bound(&self) -> (u64, TransferError) {
        (self.len() as u64, TransferError::Ended)
    }
}

/// A source of bits.
pub(crate) trait ReadBits {
    /// Reads `wanted` bits, from 1 to 8. A source of whole bytes gives 8 whatever is wanted.
    fn read_bits(&mut self, wanted: u32, order: Order) -> Result<Word, TransferError>;

    /// The most bits that can follow, and what happens past them.
    fn bound(&self) -> (u64, TransferError);
}

impl ReadBits for &mut dyn ReadBytes {
    fn read_bits(&mut self, _wanted: u32, _order: Order) -> Result<Word, TransferError> {
        Ok(Word::new(self.next_byte()?.into(), 8))
    }

    fn bound(&self) -> (u64, TransferError) {
        let (bytes, error) = ReadBytes::bound(&**self);
        (bytes.saturating_mul(8), error)
    }
}

impl ReadBits for Word {
    fn read_bits(&mut self, wanted: u32, order: Order) -> Result<Word, TransferError> {
        Ok(Word::new(self.pop(wanted, order).ok_or(TransferError::Ended)?, wanted))
    }

    fn bound(&self) -> (u64, TransferError) {
        (self.bits.into(), TransferError::Ended)
    }
}

/// A destination for whole bytes.
pub(crate) trait WriteBytes {
    fn push_byte(&mut self, byte: u8) -> Result<(), TransferError>;
}

impl<B: Buffer> WriteBytes for B {
    fn push_byte(&mut self, byte: u8) -> Result<(), TransferError> {
        self.append(&[byte]).map_err(|_| TransferError::Full)
    }
}

/// A destination for bits.
pub(crate) trait WriteBits {
    /// Takes what it can of `pending`, and leaves at most 7 bits.
    fn write_bits(&mut self, pending: &mut Word, order: Order) -> Result<(), TransferError>;
}

impl WriteBits for &mut dyn WriteBytes {
    fn write_bits(&mut self, pending: &mut Word, order: Order) -> Result<(), TransferError> {
        while let Some(byte) = pending.pop(8, order) {
            self.push_byte(byte as u8)?;
        }
        Ok(())
    }
}

impl WriteBits for Word {
    fn write_bits(&mut self, pending: &mut Word, order: Order) -> Result<(), TransferError> {
        let bits = pending.bits;
        self.push(pending.pop(bits, order).unwrap_or(0), bits, order);
        Ok(())
    }
}
