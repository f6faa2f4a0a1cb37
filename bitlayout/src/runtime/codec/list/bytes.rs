//! Plain bytes up to the end, which is what most regions hold.

use alloc::vec::Vec;

use bitlayout_derive::inlined;

use super::{ListCodec, Listed, Rest, VecCodec};
use crate::runtime::codec::Narrow;
use crate::runtime::{Outcome, Sink, Source};

/// One copy, in so little code that it can always be inlined.
#[derive(Clone, Copy)]
pub struct RestOfBytes;

#[inlined]
impl VecCodec<u8> for RestOfBytes {
    fn read_vec<S: Source>(&self, source: &mut S) -> Outcome<Vec<u8>> {
        match source.take_rest() {
            Some(bytes) => Ok(bytes),
            None => Listed(Rest, Narrow(8)).read_list(source),
        }
    }

    fn write_slice<S: Sink>(&self, bytes: &[u8], sink: &mut S) -> Outcome<()> {
        if S::FAST { sink.put_bytes(bytes) } else { Listed(Rest, Narrow(8)).write_list(bytes, sink) }
    }
}
