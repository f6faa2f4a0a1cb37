//! What a custom encoder writes to.

use core::fmt;

use bitlayout_derive::inlined;

use super::fault::{Fault, check_width, guarded};
use super::with::CodecField;
use crate::api::traits::BorrowedLayout;
use crate::bits::Order;
use crate::codec::truncate;
use crate::cursor::ErasedSink;
#[cfg(feature = "deku")]
use crate::error::ErrorKind;
#[cfg(feature = "deku")]
use crate::protocol::Abort;
use crate::protocol::{CursorResult, Sink};

/// The methods of [`Sink`] that a custom encoder needs, in a form that fits a trait object.
trait DynSink {
    fn put(&mut self, value: u128, bits: u32) -> CursorResult<()>;

    fn put_fitting(&mut self, value: u64, bits: u32) -> CursorResult<()>;

    fn put_byte(&mut self, byte: u8) -> CursorResult<()>;

    fn put_bytes(&mut self, bytes: &[u8]) -> CursorResult<()>;

    fn with_erased(&mut self, write: &mut dyn FnMut(ErasedSink<'_, '_>) -> CursorResult<()>) -> CursorResult<()>;

    #[cfg(feature = "deku")]
    fn fail(&mut self, kind: ErrorKind, reason: fmt::Arguments<'_>) -> Abort;
}

#[inlined]
impl<S: Sink> DynSink for CodecField<'_, S> {
    fn put(&mut self, value: u128, bits: u32) -> CursorResult<()> {
        self.check_width_left(bits.into())?;
        let raw = truncate(value, bits, self.cursor)?;
        self.cursor.put_varying(raw, bits)
    }

    fn put_fitting(&mut self, value: u64, bits: u32) -> CursorResult<()> {
        self.check_width_left(bits.into())?;
        self.cursor.put_varying(value.into(), bits)
    }

    fn put_byte(&mut self, byte: u8) -> CursorResult<()> {
        self.check_width_left(8)?;
        self.cursor.put(byte.into(), 8)
    }

    fn put_bytes(&mut self, bytes: &[u8]) -> CursorResult<()> {
        self.check_width_left(bytes.len() as u64 * 8)?;
        self.cursor.put_bytes(bytes)
    }

    fn with_erased(&mut self, write: &mut dyn FnMut(ErasedSink<'_, '_>) -> CursorResult<()>) -> CursorResult<()> {
        // The measuring sink does not look inside a field of a fixed size, so no plan covers one.
        self.cursor.with_erased(self.width.is_none(), write)
    }

    #[cfg(feature = "deku")]
    fn fail(&mut self, kind: ErrorKind, reason: fmt::Arguments<'_>) -> Abort {
        self.cursor.fail(self.start, kind, reason)
    }
}

/// The bits that a custom encoder writes, in its container's order.
pub struct Output<'a> {
    writer: &'a mut dyn DynSink,
    pub(crate) order: Order,
    /// The field's `bits`.
    pub(crate) width: Option<usize>,
    pub(super) has_aborted: bool,
}

#[inlined]
impl<'a> Output<'a> {
    pub(super) fn new<S: Sink>(field: &'a mut CodecField<'_, S>) -> Self {
        Self { order: field.cursor.order(), width: field.width, writer: field, has_aborted: false }
    }

    /// Puts an unsigned integer of 0 to 128 bits. A value that does not fit is an error.
    pub fn put(&mut self, value: u128, bits: u32) -> Result<(), Fault> {
        check_width(bits)?;
        match u64::try_from(value) {
            // Checking the fit in 64 bits is much faster than in 128.
            Ok(narrow) if bits < 64 && narrow >> bits == 0 => self.put_fitting(narrow, bits),
            _ => guarded(&mut self.has_aborted, || self.writer.put(value, bits)),
        }
    }

    /// Puts an integer that is known to fit.
    pub(crate) fn put_fitting(&mut self, value: u64, bits: u32) -> Result<(), Fault> {
        guarded(&mut self.has_aborted, || self.writer.put_fitting(value, bits))
    }

    /// Like `put(byte, 8)`, and faster.
    pub(crate) fn put_byte(&mut self, byte: u8) -> Result<(), Fault> {
        guarded(&mut self.has_aborted, || self.writer.put_byte(byte))
    }

    /// Puts a run of bytes.
    pub fn put_bytes(&mut self, bytes: &[u8]) -> Result<(), Fault> {
        guarded(&mut self.has_aborted, || self.writer.put_bytes(bytes))
    }

    /// Writes a layout, as if it were a field here.
    #[inline]
    pub fn write<'b, T: BorrowedLayout<'b>>(&mut self, value: &T) -> Result<(), Fault> {
        self.write_with(value, ())
    }

    /// Like [`write`](Self::write), with context.
    #[inline]
    pub fn write_with<'b, T: BorrowedLayout<'b, Ctx>, Ctx: Copy>(&mut self, value: &T, ctx: Ctx) -> Result<(), Fault> {
        guarded(&mut self.has_aborted, || {
            self.writer.with_erased(&mut |sink| sink.write::<T, &'b [u8], Ctx>(value, (&[], ctx)))
        })
    }

    /// Fails with a formatted reason, unless the cursor has already failed.
    #[cfg(feature = "deku")]
    pub(crate) fn fail(&mut self, kind: ErrorKind, reason: fmt::Arguments<'_>) -> Fault {
        let _: Result<(), _> = guarded(&mut self.has_aborted, || Err(self.writer.fail(kind, reason)));
        Fault::CURSOR
    }
}

impl fmt::Debug for Output<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Output").finish_non_exhaustive()
    }
}
