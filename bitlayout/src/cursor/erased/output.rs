//! Any fast output behind a trait object, so that a layout that a custom codec writes is compiled once for all outputs.

use bitlayout_derive::inlined;

use crate::bits::{Order, PartialByte};
use crate::cursor::fast::FastOutput;
use crate::protocol::CursorResult;

/// The methods of [`FastOutput`], without const generics, so that they fit a trait object.
trait DynOutput {
    fn put(&mut self, value: u128, bits: u32, is_msb: bool) -> CursorResult<()>;

    fn offset(&self) -> u64;

    fn is_aligned(&self) -> bool;

    fn claim_bits(&mut self, bits: usize) -> Option<(PartialByte, &mut [u8])>;

    fn set_pending(&mut self, pending: PartialByte);

    fn suspend_pending(&mut self) -> Option<PartialByte>;

    fn restore_pending(&mut self, pending: PartialByte, start: usize, order: Order);

    fn clear_accumulator(&mut self);

    fn is_shifted_later(&self) -> bool;

    fn written_bytes(&mut self) -> Option<&mut [u8]>;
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

    fn set_pending(&mut self, pending: PartialByte) {
        FastOutput::set_pending(self, pending);
    }

    fn suspend_pending(&mut self) -> Option<PartialByte> {
        FastOutput::suspend_pending(self)
    }

    fn restore_pending(&mut self, pending: PartialByte, start: usize, order: Order) {
        FastOutput::restore_pending(self, pending, start, order);
    }

    fn clear_accumulator(&mut self) {
        FastOutput::clear_accumulator(self);
    }

    fn is_shifted_later(&self) -> bool {
        FastOutput::is_shifted_later(self)
    }

    fn written_bytes(&mut self) -> Option<&mut [u8]> {
        FastOutput::written_bytes(self)
    }
}

/// A [`FastOutput`] that forwards to another through a trait object.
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

    fn set_pending(&mut self, pending: PartialByte) {
        self.output.set_pending(pending);
    }

    fn suspend_pending(&mut self) -> Option<PartialByte> {
        self.output.suspend_pending()
    }

    fn restore_pending(&mut self, pending: PartialByte, start: usize, order: Order) {
        self.output.restore_pending(pending, start, order);
    }

    fn clear_accumulator(&mut self) {
        self.output.clear_accumulator();
    }

    fn is_shifted_later(&self) -> bool {
        self.output.is_shifted_later()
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

    fn written_bytes(&mut self) -> Option<&mut [u8]> {
        self.output.written_bytes()
    }

    fn erased(&mut self) -> ErasedOutput<'_> {
        ErasedOutput { output: self.output, is_trial: self.is_trial, region_bit_offset: self.region_bit_offset }
    }
}
