//! An output of any type behind one, so that a layout that a custom codec writes is compiled once for all.

use bitlayout_inlined::inlined;

use super::output::Output;
use crate::runtime::Outcome;

/// [`Output`], as a trait object can have it.
trait Erased {
    fn put(&mut self, value: u128, bits: u32, is_msb: bool) -> Outcome<()>;

    fn offset(&self) -> u64;

    fn is_aligned(&self) -> bool;

    fn claim(&mut self, len: usize) -> Option<&mut [u8]>;

    fn kept(&mut self) -> Option<&mut [u8]>;
}

impl<O: Output> Erased for O {
    fn put(&mut self, value: u128, bits: u32, is_msb: bool) -> Outcome<()> {
        if is_msb { Output::put::<true>(self, value, bits) } else { Output::put::<false>(self, value, bits) }
    }

    fn offset(&self) -> u64 {
        Output::offset(self)
    }

    fn is_aligned(&self) -> bool {
        Output::is_aligned(self)
    }

    fn claim(&mut self, len: usize) -> Option<&mut [u8]> {
        Output::claim(self, len)
    }

    fn kept(&mut self) -> Option<&mut [u8]> {
        Output::kept(self)
    }
}

pub(crate) struct AnyOutput<'a> {
    output: &'a mut dyn Erased,
    is_trial: bool,
}

impl<'a> AnyOutput<'a> {
    #[inlined]
    pub(crate) fn new(output: &'a mut impl Output, is_trial: bool) -> Self {
        Self { output, is_trial }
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

    fn claim(&mut self, len: usize) -> Option<&mut [u8]> {
        self.output.claim(len)
    }

    fn is_trial(&self) -> bool {
        self.is_trial
    }

    fn kept(&mut self) -> Option<&mut [u8]> {
        self.output.kept()
    }

    fn erased(&mut self) -> AnyOutput<'_> {
        AnyOutput { output: self.output, is_trial: self.is_trial }
    }
}
