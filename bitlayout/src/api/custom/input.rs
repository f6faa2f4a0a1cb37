//! What a custom decoder reads from.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;

use bitlayout_derive::inlined;

use super::fault::{Fault, check_width, guarded};
use super::with::CodecField;
use crate::api::traits::{BitLayout, BitLayoutWith};
use crate::bits::Order;
use crate::cursor::ErasedSource;
#[cfg(feature = "deku")]
use crate::error::ErrorKind;
use crate::protocol::{Abort, CursorResult, Source};

/// The methods of [`Source`] that a custom decoder needs, in a form that fits a trait object.
trait DynSource {
    fn take(&mut self, bits: u32) -> CursorResult<u128>;

    fn take_byte(&mut self) -> CursorResult<u8>;

    fn peek_bits(&mut self) -> Option<u64>;

    fn take_bytes(&mut self, bytes: &mut [u8]) -> CursorResult<()>;

    fn has(&mut self, bits: u32) -> CursorResult<bool>;

    fn with_erased(&mut self, read: &mut dyn FnMut(ErasedSource<'_, '_>) -> CursorResult<()>) -> CursorResult<()>;

    fn trace_value(&mut self, value: fmt::Arguments<'_>);

    #[cfg(feature = "deku")]
    fn fail(&mut self, kind: ErrorKind, reason: fmt::Arguments<'_>) -> Abort;
}

#[inlined]
impl<S: Source> DynSource for CodecField<'_, S> {
    fn take(&mut self, bits: u32) -> CursorResult<u128> {
        self.check_width_left(bits.into())?;
        self.cursor.take_varying(bits)
    }

    fn take_byte(&mut self) -> CursorResult<u8> {
        self.check_width_left(8)?;
        self.cursor.take(8).map(|byte| byte as u8)
    }

    fn peek_bits(&mut self) -> Option<u64> {
        self.cursor.peek_bits()
    }

    fn take_bytes(&mut self, bytes: &mut [u8]) -> CursorResult<()> {
        self.check_width_left(bytes.len() as u64 * 8)?;
        if S::FAST {
            return self.cursor.take_bytes(bytes);
        }
        bytes.iter_mut().try_for_each(|byte| self.cursor.take(8).map(|taken| *byte = taken as u8))
    }

    fn has(&mut self, bits: u32) -> CursorResult<bool> {
        match self.bits_left() {
            Some(bits_left) => Ok(bits_left >= bits.into()),
            None => self.cursor.has(bits),
        }
    }

    fn with_erased(&mut self, read: &mut dyn FnMut(ErasedSource<'_, '_>) -> CursorResult<()>) -> CursorResult<()> {
        self.cursor.with_erased(read)
    }

    fn trace_value(&mut self, value: fmt::Arguments<'_>) {
        self.cursor.trace_value(value);
    }

    #[cfg(feature = "deku")]
    fn fail(&mut self, kind: ErrorKind, reason: fmt::Arguments<'_>) -> Abort {
        self.cursor.fail(self.start, kind, reason)
    }
}

/// The bits that a custom decoder reads, in its container's order.
pub struct Input<'a> {
    reader: &'a mut dyn DynSource,
    pub(crate) order: Order,
    /// The field's `bits`.
    pub(crate) width: Option<usize>,
    pub(super) has_aborted: bool,
}

#[inlined]
impl<'a> Input<'a> {
    pub(super) fn new<S: Source>(field: &'a mut CodecField<'_, S>) -> Self {
        Self { order: field.cursor.order(), width: field.width, reader: field, has_aborted: false }
    }

    /// Takes an unsigned integer of 0 to 128 bits.
    pub fn take(&mut self, bits: u32) -> Result<u128, Fault> {
        check_width(bits)?;
        guarded(&mut self.has_aborted, || self.reader.take(bits))
    }

    /// Fills `bytes` from the input.
    pub fn take_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Fault> {
        guarded(&mut self.has_aborted, || self.reader.take_bytes(bytes))
    }

    /// Takes `len` bytes. Memory grows as bytes arrive, so a length that the input cannot fill allocates little.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn take_vec(&mut self, len: usize) -> Result<Vec<u8>, Fault> {
        const FIRST_BYTES: usize = 4096;
        let mut bytes = Vec::new();
        while let taken = bytes.len()
            && taken < len
        {
            bytes.resize(len.min(taken.saturating_mul(2).max(FIRST_BYTES)), 0);
            self.take_bytes(&mut bytes[taken..])?;
        }
        Ok(bytes)
    }

    /// Whether no whole byte is left of the input, of the region, or of the field's `bits`.
    pub fn is_at_end(&mut self) -> Result<bool, Fault> {
        guarded(&mut self.has_aborted, || self.reader.has(8)).map(|has| !has)
    }

    /// Reads a layout, as if it were a field here.
    #[inline]
    pub fn read<T: BitLayout>(&mut self) -> Result<T, Fault> {
        self.read_with(())
    }

    /// Like [`read`](Self::read), with context.
    #[inline]
    pub fn read_with<T: BitLayoutWith<Ctx>, Ctx: Copy>(&mut self, ctx: Ctx) -> Result<T, Fault> {
        let mut value = None;
        guarded(&mut self.has_aborted, || {
            self.reader.with_erased(&mut |source| source.read(((), ctx)).map(|read| value = Some(read)))?;
            value.ok_or(Abort)
        })
    }

    /// Like `take(8)`, and faster.
    pub(crate) fn take_byte(&mut self) -> Result<u8, Fault> {
        guarded(&mut self.has_aborted, || self.reader.take_byte())
    }

    /// Returns the next 56 bits without taking them, or `None` if one load cannot get them.
    pub(crate) fn peek_bits(&mut self) -> Option<u64> {
        self.reader.peek_bits()
    }

    /// Gives a dump the value that was read.
    pub(crate) fn trace_value(&mut self, value: fmt::Arguments<'_>) {
        self.reader.trace_value(value);
    }

    /// Fails with a formatted reason, unless the cursor has already failed.
    #[cfg(feature = "deku")]
    pub(crate) fn fail(&mut self, kind: ErrorKind, reason: fmt::Arguments<'_>) -> Fault {
        let _: Result<(), _> = guarded(&mut self.has_aborted, || Err(self.reader.fail(kind, reason)));
        Fault::CURSOR
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").finish_non_exhaustive()
    }
}
