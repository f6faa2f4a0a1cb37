//! What a custom decoder reads from.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;

use bitlayout_derive::inlined;

use super::Fault;
use super::fault::{check_width, guarded};
use super::with::Field;
#[cfg(feature = "deku")]
use crate::ErrorKind;
use crate::runtime::lent::LentSource;
use crate::runtime::{Outcome, Source, Stop};
use crate::{BitLayout, BitLayoutWith, Order};

/// A [`Source`], as a trait object can have it.
trait Reader {
    fn take(&mut self, bits: u32) -> Outcome<u128>;

    fn take_byte(&mut self) -> Outcome<u8>;

    fn glance(&mut self) -> Option<u64>;

    fn take_bytes(&mut self, bytes: &mut [u8]) -> Outcome<()>;

    fn has(&mut self, bits: u32) -> Outcome<bool>;

    fn lend(&mut self, read: &mut dyn FnMut(LentSource<'_, '_>) -> Outcome<()>) -> Outcome<()>;

    fn observe(&mut self, value: fmt::Arguments<'_>);

    #[cfg(feature = "deku")]
    fn fail(&mut self, kind: ErrorKind, reason: fmt::Arguments<'_>) -> Stop;
}

#[inlined]
impl<S: Source> Reader for Field<'_, S> {
    fn take(&mut self, bits: u32) -> Outcome<u128> {
        self.check_room(bits.into())?;
        self.cursor.take_varying(bits)
    }

    fn take_byte(&mut self) -> Outcome<u8> {
        self.check_room(8)?;
        self.cursor.take_narrow(8).map(|byte| byte as u8)
    }

    fn glance(&mut self) -> Option<u64> {
        self.cursor.glance()
    }

    fn take_bytes(&mut self, bytes: &mut [u8]) -> Outcome<()> {
        self.check_room(bytes.len() as u64 * 8)?;
        if S::FAST {
            return self.cursor.take_bytes(bytes);
        }
        bytes.iter_mut().try_for_each(|byte| self.cursor.take_narrow(8).map(|taken| *byte = taken as u8))
    }

    fn has(&mut self, bits: u32) -> Outcome<bool> {
        match self.room() {
            Some(room) => Ok(room >= bits.into()),
            None => self.cursor.has(bits),
        }
    }

    fn lend(&mut self, read: &mut dyn FnMut(LentSource<'_, '_>) -> Outcome<()>) -> Outcome<()> {
        self.cursor.lend(read)
    }

    fn observe(&mut self, value: fmt::Arguments<'_>) {
        self.cursor.observe(value);
    }

    #[cfg(feature = "deku")]
    fn fail(&mut self, kind: ErrorKind, reason: fmt::Arguments<'_>) -> Stop {
        self.cursor.fail(self.start, kind, reason)
    }
}

/// The bits that a custom decoder reads, in its container's order.
pub struct Input<'a> {
    reader: &'a mut dyn Reader,
    pub(crate) order: Order,
    /// The field's `bits`.
    pub(crate) width: Option<usize>,
    pub(super) has_stopped: bool,
}

#[inlined]
impl<'a> Input<'a> {
    pub(super) fn new<S: Source>(field: &'a mut Field<'_, S>) -> Self {
        Self { order: field.cursor.order(), width: field.width, reader: field, has_stopped: false }
    }

    /// Takes an unsigned integer of 0 to 128 bits.
    pub fn take(&mut self, bits: u32) -> Result<u128, Fault> {
        check_width(bits)?;
        guarded(&mut self.has_stopped, || self.reader.take(bits))
    }

    /// Takes a byte over each of `bytes`.
    pub fn take_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Fault> {
        guarded(&mut self.has_stopped, || self.reader.take_bytes(bytes))
    }

    /// Takes `len` bytes. A length that the input cannot fill reserves no memory to speak of.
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
        guarded(&mut self.has_stopped, || self.reader.has(8)).map(|has| !has)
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
        guarded(&mut self.has_stopped, || {
            self.reader.lend(&mut |source| source.read(((), ctx)).map(|read| value = Some(read)))?;
            value.ok_or(Stop)
        })
    }

    /// Like `take(8)`, in fewer steps.
    pub(crate) fn take_byte(&mut self) -> Result<u8, Fault> {
        guarded(&mut self.has_stopped, || self.reader.take_byte())
    }

    /// The next 56 bits, without taking them, if they are within quick reach.
    pub(crate) fn glance(&mut self) -> Option<u64> {
        self.reader.glance()
    }

    /// Tells a dump what was read.
    pub(crate) fn observe(&mut self, value: fmt::Arguments<'_>) {
        self.reader.observe(value);
    }

    /// Fails with a reason that is not a constant, unless the cursor has one already.
    #[cfg(feature = "deku")]
    pub(crate) fn fail(&mut self, kind: ErrorKind, reason: fmt::Arguments<'_>) -> Fault {
        let _: Result<(), _> = guarded(&mut self.has_stopped, || Err(self.reader.fail(kind, reason)));
        Fault::CURSOR
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").finish_non_exhaustive()
    }
}
