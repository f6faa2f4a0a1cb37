//! Like [`deku`](super::deku), for a type that needs a context. Pass that with `args(...)`, as one value.

use alloc::vec::Vec;

use ::deku::no_std_io::{self as io, Cursor, Read, Seek, SeekFrom};
use ::deku::{DekuError, DekuReader, DekuWriter, reader::Reader, writer::Writer};

use crate::api::custom::{Fault, Input, Output};
use crate::error::ErrorKind;

/// Adapts an [`Input`] to the `Read` and `Seek` traits that deku needs.
struct InputAsRead<'a, 'b> {
    input: &'a mut Input<'b>,
    taken: u64,
    /// The number of bits in the field's last byte, if that is a partial byte.
    odd_bits: u32,
    has_ended: bool,
}

impl InputAsRead<'_, '_> {
    fn next(&mut self) -> Result<Option<u8>, Fault> {
        let bits = if self.input.is_at_end()? { core::mem::take(&mut self.odd_bits) } else { 8 };
        self.has_ended = bits == 0;
        self.taken += u64::from(bits > 0);
        Ok((bits > 0).then_some((self.input.take(bits)? << (8 - bits)) as u8))
    }
}

impl Read for InputAsRead<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(first) = buffer.first_mut() else { return Ok(0) };
        let byte = self.next().map_err(|_| io::ErrorKind::Other)?;
        Ok(byte.map(|byte| *first = byte).map_or(0, |()| 1))
    }
}

/// deku skips padding by seeking.
impl Seek for InputAsRead<'_, '_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let SeekFrom::Current(len @ 0..) = to else { return Err(io::ErrorKind::InvalidInput.into()) };
        (0..len).try_for_each(|_| self.read_exact(&mut [0]))?;
        Ok(self.taken)
    }
}

/// Reads a deku type.
pub fn decode<T: for<'a> DekuReader<'a, Ctx>, Ctx>(input: &mut Input<'_>, ctx: Ctx) -> Result<T, Fault> {
    let odd_bits = input.width.unwrap_or(0) as u32 % 8;
    let mut bytes = InputAsRead { input, taken: 0, odd_bits, has_ended: false };
    T::from_reader_with_ctx(&mut Reader::new(&mut bytes), ctx).map_err(|error| {
        // Reading past the end makes the cursor report whether the input or a region ended.
        let is_cut = bytes.has_ended && matches!(error, DekuError::Incomplete(_) | DekuError::Io(_));
        let cut = is_cut.then(|| bytes.input.take(8).err()).flatten();
        cut.unwrap_or_else(|| bytes.input.fail(ErrorKind::Rejected, format_args!("{error}")))
    })
}

/// Writes a deku type.
pub fn encode<T: DekuWriter<Ctx>, Ctx>(value: &T, output: &mut Output<'_>, ctx: Ctx) -> Result<(), Fault> {
    let mut bytes = Vec::new();
    let mut writer = Writer::new(Cursor::new(&mut bytes));
    let written = value.to_writer(&mut writer, ctx).map(|()| writer.rest().len() as u32);
    let odd_bits = written.and_then(|bits| writer.finalize().map(|()| bits));
    match (odd_bits.map_err(|error| output.fail(ErrorKind::Rejected, format_args!("{error}")))?, bytes.split_last()) {
        (bits @ 1.., Some((last, whole))) if output.width.is_some_and(|width| width % 8 != 0) => {
            output.put_bytes(whole)?;
            output.put((last >> (8 - bits)).into(), bits)
        }
        _ => output.put_bytes(&bytes),
    }
}
