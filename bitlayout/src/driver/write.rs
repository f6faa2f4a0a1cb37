//! Encoding into a buffer.

use bitlayout_derive::inlined;

use super::order::Orders;
use super::read::nondeterministic;
use super::settings::{Driver, Settings};
use crate::bits::PartialByte;
use crate::cursor::{
    Buffer, ByteOutput, Diagnosis, DiagnosticSink, FastOutput, FastSink, SliceBuffer, ValueToWrite, WriteBits,
    WriteBytes, WriteTask,
};
use crate::error::{Error, ErrorKind};
use crate::protocol::{Abort, AbortCause, Codec, Cursor, CursorResult, Layout, NEEDS_ALLOCATOR, Sink};
use crate::schema::Size;

/// Where an encoded value ends in its buffer.
pub(crate) struct End {
    /// The length of the buffer's content, with the last byte padded.
    pub(crate) len: usize,
    /// How many bits of the last byte are in use, or 0 if all are.
    #[cfg_attr(not(feature = "alloc"), allow(dead_code))]
    pub(crate) bit_offset: u32,
}

#[inlined]
impl<L: Layout, O: Orders> Driver<L, O> {
    /// Appends the bits of `before` and then `value` to `buffer`, and pads the last byte with zeros.
    ///
    /// An error counts from the first new byte, and may leave a part of the value in `buffer`.
    pub(crate) fn write<T, B: Buffer>(
        self,
        buffer: B,
        before: PartialByte,
        value: &T,
        codec: impl Codec<T> + Copy,
    ) -> Result<End, Error> {
        let (start, mut cause) = (buffer.written(), AbortCause::Invalid);
        let mut output = ByteOutput::after(buffer, before);
        let result = self.write_fast(&mut output, &mut cause, value, &codec);
        // The task has a copy of the codec, so that the original can stay in registers.
        match self.0.finish(output, result, codec.size(), before) {
            Ok(end) => Ok(end),
            #[cfg(feature = "terse-errors")]
            Err(_) if let Some(error) = cause.terse_writing() => Err(error),
            Err(buffer) => self.0.write_diagnostic(buffer.truncated(start), before, &ValueToWrite(value, &{ codec })),
        }
    }

    /// Encodes a value of a fixed size over a copy of `zeros`.
    ///
    /// Unlike [`write`](Self::write), this gives the diagnostic cursor an array of its own, so that the fast cursor's
    /// can stay in registers.
    pub(crate) fn write_array<T, A: AsMut<[u8]> + Copy>(
        self,
        zeros: A,
        value: &T,
        codec: impl Codec<T> + Copy,
    ) -> Result<A, Error> {
        let (mut bytes, mut cause) = (zeros, AbortCause::Invalid);
        let mut output = ByteOutput::new(SliceBuffer::new(bytes.as_mut()));
        let result = self.write_fast(&mut output, &mut cause, value, &codec);
        match self.0.finish(output, result, codec.size(), PartialByte::EMPTY) {
            Ok(_) => Ok(bytes),
            #[cfg(feature = "terse-errors")]
            Err(_) if let Some(error) = cause.terse_writing() => Err(error),
            Err(_) => {
                let (mut bytes, task) = (zeros, ValueToWrite(value, &{ codec }));
                match self.0.write_diagnostic(SliceBuffer::new(bytes.as_mut()), PartialByte::EMPTY, &task) {
                    Ok(_) if cause == AbortCause::NoFastPath => Ok(bytes),
                    Ok(_) => Err(nondeterministic()),
                    Err(error) => Err(error),
                }
            }
        }
    }

    /// Encodes with the fast cursor alone, which leaves in `cause` why it aborted.
    pub(super) fn write_fast<T>(
        self,
        output: &mut impl FastOutput,
        cause: &mut AbortCause,
        value: &T,
        codec: &impl Codec<T>,
    ) -> CursorResult<()> {
        let Settings { order, uses_deku, .. } = self.0;
        if const { L::__DEKU } || uses_deku {
            *cause = AbortCause::NoFastPath;
            Err(Abort)
        } else if const { !O::HAS_LSB } || const { O::HAS_MSB } && order.is_msb() {
            codec.write(value, &mut FastSink::<_, true>::new(output, cause))
        } else {
            codec.write(value, &mut FastSink::<_, false>::new(output, cause))
        }
    }
}

impl Settings {
    /// Pads the last byte after the fast cursor's `result` for a value of `size`. Gives the buffer back on failure.
    #[inlined]
    fn finish<B: Buffer>(
        self,
        mut output: ByteOutput<B>,
        result: CursorResult<()>,
        size: Size,
        before: PartialByte,
    ) -> Result<End, B> {
        // The optimiser is slow to find out that a value of whole bytes leaves nothing to pad.
        let bit_offset = if size.is_fixed() && size.is_whole_bytes() { before.bits } else { output.pending_bits };
        if result.is_ok() && (bit_offset == 0 || output.pad(self.order).is_ok()) {
            Ok(End { len: output.buffer.written(), bit_offset })
        } else {
            Err(output.buffer)
        }
    }

    /// Does the work of [`Driver::write`] with the diagnostic cursor.
    #[cold]
    #[inline(never)]
    fn write_diagnostic<B: Buffer>(
        self,
        mut buffer: B,
        before: PartialByte,
        task: &dyn WriteTask,
    ) -> Result<End, Error> {
        let bit_offset = self.run_sink(&mut buffer, B::IS_TRIAL, before, task)?;
        Ok(End { len: buffer.written(), bit_offset })
    }

    /// Runs `task` on a diagnostic sink after the bits of `before`, and returns the bit offset at which it ended.
    fn run_sink(
        self,
        mut writer: &mut dyn WriteBytes,
        is_trial: bool,
        before: PartialByte,
        task: &dyn WriteTask,
    ) -> Result<u32, Error> {
        let diagnosis = Diagnosis::for_writing(is_trial);
        let run = |writer: &mut dyn WriteBits| {
            let sink = &mut DiagnosticSink::new(writer, self.order, 0, &diagnosis);
            sink.put(before.value.into(), before.bits)?;
            task.write(sink)?;
            // A trial's bytes are not the output, so the real run reports a missing checksum.
            if diagnosis.lacks_checksum.get() && !is_trial {
                return Err(sink.fail(0, ErrorKind::LimitExceeded, format_args!("{NEEDS_ALLOCATOR}")));
            }
            let bit_offset = (sink.offset() % 8) as u32;
            sink.pad().map(|()| bit_offset)
        };
        let result = match self.uses_deku {
            #[cfg(feature = "deku")]
            true => crate::cursor::with_deku_writer(writer, &mut { run }),
            _ => run(&mut writer),
        };
        result.map_err(|Abort| diagnosis.take_error())
    }
}
