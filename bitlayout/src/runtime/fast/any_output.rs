//! An output of any type behind one, so that a layout that a custom codec writes is compiled once for all.

use bitlayout_derive::inlined;

use super::output::Output;
use crate::runtime::Outcome;
use crate::runtime::kernel::Pending;
use crate::schema::Order;

/// [`Output`], as a trait object can have it.
trait Erased {
    fn put(&mut self, value: u128, bits: u32, is_msb: bool) -> Outcome<()>;

    fn offset(&self) -> u64;

    fn is_aligned(&self) -> bool;

    fn claim_bits(&mut self, bits: usize) -> Option<(Pending, &mut [u8])>;

    fn leave_pending(&mut self, pending: Pending);

    fn set_aside(&mut self) -> Option<Pending>;

    fn bring_back(&mut self, pending: Pending, start: usize, order: Order);

    fn forget_older_bits(&mut self);

    fn is_displaced(&self) -> bool;

    fn kept(&mut self) -> Option<&mut [u8]>;
}

impl<O: Output> Erased for O {
    fn put(&mut self, value: u128, bits: u32, is_msb: bool) -> Outcome<()> {
        if is_msb { self.put_varying::<true>(value, bits) } else { self.put_varying::<false>(value, bits) }
    }

    fn offset(&self) -> u64 {
        Output::offset(self)
    }

    fn is_aligned(&self) -> bool {
        Output::is_aligned(self)
    }

    fn claim_bits(&mut self, bits: usize) -> Option<(Pending, &mut [u8])> {
        Output::claim_bits(self, bits)
    }

    fn leave_pending(&mut self, pending: Pending) {
        Output::leave_pending(self, pending);
    }

    fn set_aside(&mut self) -> Option<Pending> {
        Output::set_aside(self)
    }

    fn bring_back(&mut self, pending: Pending, start: usize, order: Order) {
        Output::bring_back(self, pending, start, order);
    }

    fn forget_older_bits(&mut self) {
        Output::forget_older_bits(self);
    }

    fn is_displaced(&self) -> bool {
        Output::is_displaced(self)
    }

    fn kept(&mut self) -> Option<&mut [u8]> {
        Output::kept(self)
    }
}

pub(crate) struct AnyOutput<'a> {
    output: &'a mut dyn Erased,
    is_trial: bool,
    region_skew: u8,
}

impl<'a> AnyOutput<'a> {
    #[inlined]
    pub(crate) fn new(output: &'a mut impl Output, is_trial: bool) -> Self {
        Self { region_skew: output.region_skew(), output, is_trial }
    }
}

#[inlined]
impl Output for AnyOutput<'_> {
    fn put<const MSB: bool>(&mut self, value: u128, bits: u32) -> Outcome<()> {
        self.output.put(value, bits, MSB)
    }

    fn offset(&self) -> u64 {
        self.output.offset()
    }

    fn is_aligned(&self) -> bool {
        self.output.is_aligned()
    }

    fn claim_bits(&mut self, bits: usize) -> Option<(Pending, &mut [u8])> {
        self.output.claim_bits(bits)
    }

    fn leave_pending(&mut self, pending: Pending) {
        self.output.leave_pending(pending);
    }

    fn set_aside(&mut self) -> Option<Pending> {
        self.output.set_aside()
    }

    fn bring_back(&mut self, pending: Pending, start: usize, order: Order) {
        self.output.bring_back(pending, start, order);
    }

    fn forget_older_bits(&mut self) {
        self.output.forget_older_bits();
    }

    fn is_displaced(&self) -> bool {
        self.output.is_displaced()
    }

    fn region_skew(&self) -> u8 {
        self.region_skew
    }

    fn swap_region_skew(&mut self, skew: u8) -> u8 {
        core::mem::replace(&mut self.region_skew, skew)
    }

    fn is_trial(&self) -> bool {
        self.is_trial
    }

    fn kept(&mut self) -> Option<&mut [u8]> {
        self.output.kept()
    }

    fn erased(&mut self) -> AnyOutput<'_> {
        AnyOutput { output: self.output, is_trial: self.is_trial, region_skew: self.region_skew }
    }
}
