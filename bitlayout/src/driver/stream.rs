//! Decoding one record of a stream.
//!
//! A record is first tried on the bytes that are buffered. One that runs past them is read again by a fast cursor that
//! waits for its input, so the time stays linear however the input is cut into reads.

use std::io::Read;

use super::order::Orders;
use super::settings::Driver;
use crate::cursor::{BitSlice, FastInput, ReadBuffer, StreamInput, ValueToRead};
use crate::error::Error;
use crate::protocol::{AbortCause, Codec, Layout};

impl<L: Layout, O: Orders> Driver<L, O> {
    /// Decodes a record of at most `limit` bytes from the front of `buffer`, which `reader` refills.
    ///
    /// Returns the record and its length in bytes, and consumes nothing. An error counts from the record's start.
    #[inline]
    pub(crate) fn read_record<T>(
        self,
        buffer: &mut ReadBuffer,
        reader: &mut dyn Read,
        limit: usize,
        codec: impl Codec<T>,
    ) -> Result<(T, usize), Error> {
        let unread = buffer.unread();
        let (len, mut cause) = (unread.len().min(limit), AbortCause::default());
        let mut input = BitSlice { partial: true, ..BitSlice::new(&unread[..len]) };
        match self.read_fast(&mut input, &mut cause, &codec) {
            Ok(value) => Ok((value, len - input.rest().len())),
            Err(_) => self.read_record_again(StreamInput::new(buffer, reader, limit), cause, codec),
        }
    }

    /// Decodes a record on which the first attempt aborted for `cause`.
    #[cold]
    fn read_record_again<T>(
        self,
        mut input: StreamInput<'_>,
        cause: AbortCause,
        codec: impl Codec<T>,
    ) -> Result<(T, usize), Error> {
        if cause == AbortCause::Incomplete {
            if let Ok(value) = self.read_fast(&mut input, &mut AbortCause::default(), &codec) {
                return Ok((value, input.offset().div_ceil(8) as usize));
            } else if let Some(failure) = input.failure.take() {
                return Err(Error::io(input.buffered_len() as u64 * 8, failure));
            }
            input.rewind();
        }
        let mut task = ValueToRead(None, &codec);
        let bits = self.0.run_source(&mut input, BitSlice::new(&[]), &self.0.diagnosis(), &mut task);
        match (bits, input.failure) {
            (Ok(bits), _) => Ok((task.finish()?, bits.div_ceil(8) as usize)),
            (Err(error), None) => Err(error),
            (Err(error), Some(failure)) => Err(error.caused_by(failure)),
        }
    }
}
