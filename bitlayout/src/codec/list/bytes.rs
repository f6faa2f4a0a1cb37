//! Plain bytes up to the end of the input or the region, which is what most regions hold.

use alloc::vec::Vec;

use bitlayout_derive::inlined;

use super::endings::Rest;
use super::owned::VecCodec;
use super::plain::{ListCodec, PlainList};
use crate::codec::number::Int;
use crate::protocol::{CursorResult, Sink, Source};

/// The codec of a `Vec<u8>` with `rest`. It is one `memcpy`, in so little code that it can always be inlined.
#[derive(Clone, Copy)]
pub struct RestOfBytes;

#[inlined]
impl VecCodec<u8> for RestOfBytes {
    fn read_vec<S: Source>(&self, source: &mut S) -> CursorResult<Vec<u8>> {
        match source.take_rest() {
            Some(bytes) => Ok(bytes),
            None => PlainList(Rest, Int(8)).read_list(source),
        }
    }

    fn write_slice<S: Sink>(&self, bytes: &[u8], sink: &mut S) -> CursorResult<()> {
        if S::FAST { sink.put_bytes(bytes) } else { PlainList(Rest, Int(8)).write_list(bytes, sink) }
    }
}
