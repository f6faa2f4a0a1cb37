//! Decoding from a slice.
//!
//! The cold paths copy the codec, as `&{ codec }`, so that the original can stay in registers.

use bitlayout_derive::inlined;

use super::order::Orders;
use super::settings::{Driver, Settings};
use crate::bits::Order;
#[cfg(feature = "alloc")]
use crate::cursor::Trace;
use crate::cursor::{
    BitSlice, Diagnosis, DiagnosticSource, FastInput, FastSource, ReadBits, ReadBytes, ReadTask, ValueToRead,
};
use crate::error::{Error, ErrorKind};
use crate::protocol::{Abort, AbortCause, Codec, Cursor, CursorResult, Layout, Source};

#[inlined]
impl<L: Layout, O: Orders> Driver<L, O> {
    /// Decodes a value and moves `input` past it.
    ///
    /// An error leaves `input` where it was, and counts from the first byte that `input` has left.
    pub(crate) fn read<T>(self, input: &mut (impl FastInput + Copy), codec: impl Codec<T> + Copy) -> Result<T, Error> {
        let (mut ahead, mut cause) = (*input, AbortCause::Invalid);
        match self.read_fast(&mut ahead, &mut cause, &codec) {
            Ok(value) => {
                *input = ahead;
                Ok(value)
            }
            #[cfg(feature = "terse-errors")]
            Err(Abort) if let Some(error) = cause.terse_reading(remaining(input).is_limited) => Err(error),
            // Most layouts can abort in no other way. No value then comes from the diagnostic cursor, which lets the
            // optimiser build the value where the caller wants it.
            Err(Abort) if cause != AbortCause::NoFastPath => {
                Err(self.0.find_error(remaining(input), &mut ValueToRead(None, &{ codec })))
            }
            Err(Abort) => {
                let (mut task, fixed_bits) = (ValueToRead(None, &{ codec }), codec.size().fixed_bits());
                let bits = self.0.read_slice(remaining(input), &mut task)?;
                // A fixed size is repeated as a constant, so that a caller's loop keeps a constant stride.
                input.skip_bits(fixed_bits.map_or(bits, |bits| bits as u64));
                task.finish()
            }
        }
    }

    /// Decodes the value at the start of `input`, without the cost of finding out why there is none.
    pub(crate) fn peek<T>(self, input: BitSlice<'_>, codec: impl Codec<T> + Copy) -> Option<T> {
        let mut cause = AbortCause::default();
        match self.read_fast(&mut { input }, &mut cause, &codec) {
            Ok(value) => Some(value),
            Err(Abort) if cause != AbortCause::NoFastPath => None,
            Err(Abort) => {
                let mut task = ValueToRead(None, &{ codec });
                self.0.read_slice(input, &mut task).ok().and(task.0)
            }
        }
    }

    /// Decodes with the fast cursor alone, which leaves in `cause` why it aborted.
    pub(super) fn read_fast<T>(
        self,
        input: &mut impl FastInput,
        cause: &mut AbortCause,
        codec: &impl Codec<T>,
    ) -> CursorResult<T> {
        let Settings { order, uses_deku, depth_left, .. } = self.0;
        if const { L::__DEKU } || uses_deku {
            *cause = AbortCause::NoFastPath;
            Err(Abort)
        } else if const { !O::HAS_LSB } || const { O::HAS_MSB } && order.is_msb() {
            codec.read(&mut FastSource::<_, true>::new(input, cause, depth_left))
        } else {
            codec.read(&mut FastSource::<_, false>::new(input, cause, depth_left))
        }
    }
}

#[inlined]
impl Driver {
    /// Decodes an element over each of `items` with the fast cursor alone. Returns whether all are valid.
    pub(crate) fn fill_fast<T>(self, mut input: BitSlice<'_>, items: &mut [T], codec: &impl Codec<T>) -> bool {
        let (input, cause, depth_left) = (&mut input, &mut AbortCause::default(), self.0.depth_left);
        match self.0.order {
            Order::Msb => FastSource::<_, true>::new(input, cause, depth_left).fill(items, codec).is_ok(),
            Order::Lsb => FastSource::<_, false>::new(input, cause, depth_left).fill(items, codec).is_ok(),
        }
    }

    /// Decodes with the diagnostic cursor alone, which records each field in `trace`. Returns the value with the number
    /// of bits that it took, and the trace.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn trace<T>(
        self,
        input: BitSlice<'_>,
        trace: Trace,
        codec: impl Codec<T>,
    ) -> (Result<(T, u64), Error>, Option<Trace>) {
        let mut diagnosis = self.0.diagnosis();
        diagnosis.trace = Some(trace.into());
        let mut task = ValueToRead(None, &codec);
        let bits = self.0.run_source(&mut { input.bytes }, input, &diagnosis, &mut task);
        (bits.and_then(|bits| Ok((task.finish()?, bits))), diagnosis.trace.map(core::cell::RefCell::into_inner))
    }
}

impl Settings {
    /// The state in which a diagnostic run starts.
    pub(super) fn diagnosis(self) -> Diagnosis {
        if self.is_in_layout { Diagnosis::inside(self.depth_left) } else { Diagnosis::new(self.depth_left) }
    }

    /// The error in an input that the fast cursor has found invalid.
    #[cold]
    fn find_error(self, input: BitSlice<'_>, task: &mut dyn ReadTask) -> Error {
        self.read_slice(input, task).err().unwrap_or_else(nondeterministic)
    }

    /// Runs `task` on a diagnostic source over `input`, and returns the number of bits that it took.
    #[cold]
    fn read_slice(self, input: BitSlice<'_>, task: &mut dyn ReadTask) -> Result<u64, Error> {
        self.run_source(&mut { input.bytes }, input, &self.diagnosis(), task)
    }

    /// Runs `task` on a diagnostic source over `reader`, and returns the number of bits that it took.
    ///
    /// `input` holds the bytes of `reader`, for zero-copy fields to borrow. It is empty for a stream.
    pub(super) fn run_source(
        self,
        mut reader: &mut dyn ReadBytes,
        input: BitSlice<'_>,
        diagnosis: &Diagnosis,
        task: &mut dyn ReadTask,
    ) -> Result<u64, Error> {
        let mut run = |reader: &mut dyn ReadBits| {
            let source = &mut DiagnosticSource::new(reader, self.order, 0, input.bytes, diagnosis);
            if input.is_limited {
                source.set_limit(Some(input.bytes.len() as u64))?;
            }
            source.take(input.bit_offset)?;
            task.read(source).map(|()| source.offset() - u64::from(input.bit_offset))
        };
        let result = match self.uses_deku {
            #[cfg(feature = "deku")]
            true => crate::cursor::with_deku_reader(reader, &mut run),
            _ => run(&mut reader),
        };
        result.map_err(|Abort| diagnosis.take_error())
    }
}

/// The part of `input` that is left to read.
#[inlined]
fn remaining(input: &impl FastInput) -> BitSlice<'_> {
    input.slice().expect("a driver reads from a slice")
}

impl<T, C> ValueToRead<'_, T, C> {
    /// The value that a successful run has kept.
    pub(super) fn finish(self) -> Result<T, Error> {
        if let Some(value) = self.0 { Ok(value) } else { Err(nondeterministic()) }
    }
}

/// The error for user code that gave different results to the fast cursor and to the diagnostic one.
#[cold]
pub(crate) fn nondeterministic() -> Error {
    Error::new(ErrorKind::Rejected, 0, format_args!("a check or a codec refused the value, and then accepted it"))
}
