//! An output of any type behind one, so that a layout that a custom codec writes is compiled once for all.

use bitlayout_derive::inlined;

use crate::bits::{Order, PartialByte};
use crate::cursor::fast::FastOutput;
use crate::protocol::CursorResult;

/// [`FastOutput`], as a trait object can have it.
trait DynOutput {
    fn put(&mut self, value: u128, bits: u32, is_msb: bool) -> CursorResult<()>;

    fn offset(&self) -> u64;

    fn is_aligned(&self) -> bool;

    fn claim_bits(&mut self, bits: usize) -> Option<(PartialByte, &mut [u8])>;

    fn leave_pending(&mut self, pending: PartialByte);

    fn set_aside(&mut self) -> Option<PartialByte>;

    fn bring_back(&mut self, pending: PartialByte, start: usize, order: Order);

    fn forget_older_bits(&mut self);

    fn is_displaced(&self) -> bool;

    fn kept(&mut self) -> Option<&mut [u8]>;
}

impl<O: FastOutput> DynOutput for O {
    fn put(&mut self, value: u128, bits: u32, is_msb: bool) -> CursorResult<()> {
        if is_msb { self.put_varying::<true>(value, bits) } else { self.put_varying::<false>(value, bits) }
    }

    fn offset(&self) -> u64 {
        FastOutput::offset(self)
    }

    fn is_aligned(&self) -> bool {
        FastOutput::is_aligned(self)
    }

    fn claim_bits(&mut self, bits: usize) -> Option<(PartialByte, &mut [u8])> {
        FastOutput::claim_bits(self, bits)
    }

    fn leave_pending(&mut self, pending: PartialByte) {
        FastOutput::leave_pending(self, pending);
    }

    fn set_aside(&mut self) -> Option<PartialByte> {
        FastOutput::set_aside(self)
    }

    fn bring_back(&mut self, pending: PartialByte, start: usize, order: Order) {
        FastOutput::bring_back(self, pending, start, order);
    }

    fn forget_older_bits(&mut self) {
        FastOutput::forget_older_bits(self);
    }

    fn is_displaced(&self) -> bool {
        FastOutput::is_displaced(self)
    }

    fn kept(&mut self) -> Option<&mut [u8]> {
        FastOutput::kept(self)
    }
}

pub(crate) struct ErasedOutput<'a> {
    output: &'a mut dyn DynOutput,
    is_trial: bool,
    region_bit_offset: u8,
}

impl<'a> ErasedOutput<'a> {
    #[inlined]
    pub(crate) fn new(output: &'a mut impl FastOutput, is_trial: bool) -> Self {
        Self { region_bit_offset: output.region_bit_offset(), output, is_trial }
    }
}

#[inlined]
impl FastOutput for ErasedOutput<'_> {
    fn put<const MSB: bool>(&mut self, value: u128, bits: u32) -> CursorResult<()> {
        self.output.put(value, bits, MSB)
    }

    fn offset(&self) -> u64 {
        self.output.offset()
    }

    fn is_aligned(&self) -> bool {
        self.output.is_aligned()
    }

    fn claim_bits(&mut self, bits: usize) -> Option<(PartialByte, &mut [u8])> {
        self.output.claim_bits(bits)
    }

    fn leave_pending(&mut self, pending: PartialByte) {
        self.output.leave_pending(pending);
    }

    fn set_aside(&mut self) -> Option<PartialByte> {
        self.output.set_aside()
    }

    fn bring_back(&mut self, pending: PartialByte, start: usize, order: Order) {
        self.output.bring_back(pending, start, order);
    }

    fn forget_older_bits(&mut self) {
        self.output.forget_older_bits();
    }

    fn is_displaced(&self) -> bool {
        self.output.is_displaced()
    }

    fn region_bit_offset(&self) -> u8 {
        self.region_bit_offset
    }

    fn swap_region_bit_offset(&mut self, bit_offset: u8) -> u8 {
        core::mem::replace(&mut self.region_bit_offset, bit_offset)
    }

    fn is_trial(&self) -> bool {
        self.is_trial
    }

    fn kept(&mut self) -> Option<&mut [u8]> {
        self.output.kept()
    }

    fn erased(&mut self) -> ErasedOutput<'_> {
        ErasedOutput { output: self.output, is_trial: self.is_trial, region_bit_offset: self.region_bit_offset }
    }
}
