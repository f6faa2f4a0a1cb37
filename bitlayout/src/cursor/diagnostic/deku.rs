//! Runs the diagnostic cursors on top of deku's `Reader` and `Writer`.
//!
//! Fields move at most eight bits at a time, because deku 0.20.3 misplaces the bytes of a wider `Lsb0` field that
//! starts inside a byte.

use core::cell::Cell;

use ::deku::bitvec::{BitField, BitView, Msb0};
use ::deku::no_std_io::{self as io, Read, Seek, SeekFrom, Write};
use ::deku::{DekuError, ctx, reader::Reader, writer::Writer};

use super::transfer::{ReadBits, ReadBytes, TransferError, WriteBits, WriteBytes};
use crate::bits::{Order, Word};

fn deku_order(order: Order) -> ctx::Order {
    match order {
        Order::Lsb => ctx::Order::Lsb0,
        Order::Msb => ctx::Order::Msb0,
    }
}

/// deku's `Reader` as a source of bits.
pub(crate) struct DekuBitReader<'a, R: Read + Seek> {
    reader: &'a mut Reader<R>,
    /// The most bits that can follow, and the error that reading past them gives.
    bound: (u64, TransferError),
    pub(crate) failure: Option<DekuError>,
}

impl<'a, R: Read + Seek> DekuBitReader<'a, R> {
    pub(crate) fn new(reader: &'a mut Reader<R>, bound: (u64, TransferError)) -> Self {
        Self { reader, bound, failure: None }
    }
}

impl<R: Read + Seek> ReadBits for DekuBitReader<'_, R> {
    fn read_bits(&mut self, wanted: u32, order: Order) -> Result<Word, TransferError> {
        let mut byte = [0u8];
        let read = if wanted == 8 {
            self.reader.read_bytes_const(&mut byte, deku_order(order)).map(drop)
        } else {
            self.reader.read_bits_into(&mut byte.view_bits_mut::<Msb0>()[8 - wanted as usize..], deku_order(order))
        };
        match read {
            Ok(()) => {
                self.bound.0 = self.bound.0.saturating_sub(wanted.into());
                Ok(Word::new(byte.view_bits::<Msb0>().load_be::<u8>().into(), wanted))
            }
            Err(DekuError::Incomplete(_)) => Err(TransferError::Ended),
            Err(error) => {
                self.failure = Some(error);
                Err(TransferError::Io)
            }
        }
    }

    fn bound(&self) -> (u64, TransferError) {
        self.bound
    }
}

/// deku's `Writer` as a destination for bits.
pub(crate) struct DekuBitWriter<'a, W: Write + Seek> {
    pub(crate) writer: &'a mut Writer<W>,
    pub(crate) failure: Option<DekuError>,
}

impl<W: Write + Seek> WriteBits for DekuBitWriter<'_, W> {
    fn write_bits(&mut self, pending: &mut Word, order: Order) -> Result<(), TransferError> {
        let bits = pending.bits;
        let byte = pending.pop(bits, order).unwrap_or(0) as u8;
        self.writer.write_bits_order(&byte.view_bits::<Msb0>()[8 - bits as usize..], deku_order(order)).map_err(
            |error| {
                self.failure = Some(error);
                TransferError::Io
            },
        )
    }
}

/// Presents bytes as the `Read` or `Write` that deku needs. deku's errors cannot carry a [`TransferError`], so that is
/// stored in `problem`.
struct IoAdapter<'a, B: ?Sized> {
    bytes: &'a mut B,
    problem: &'a Cell<Option<TransferError>>,
}

impl<B: ?Sized> IoAdapter<'_, B> {
    fn fail(&self, problem: TransferError) -> io::Error {
        self.problem.set(Some(problem));
        io::ErrorKind::Other.into()
    }
}

impl Read for IoAdapter<'_, dyn ReadBytes + '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(first) = buffer.first_mut() else { return Ok(0) };
        match self.bytes.next_byte() {
            Ok(byte) => *first = byte,
            Err(TransferError::Ended) => return Ok(0),
            Err(problem) => return Err(self.fail(problem)),
        }
        Ok(1)
    }
}

impl Write for IoAdapter<'_, dyn WriteBytes + '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        bytes.iter().try_for_each(|&byte| self.bytes.push_byte(byte)).map_err(|problem| self.fail(problem))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// deku asks for `Seek`, and this backend never seeks.
impl<B: ?Sized> Seek for IoAdapter<'_, B> {
    fn seek(&mut self, _to: SeekFrom) -> io::Result<u64> {
        Err(self.fail(TransferError::Io))
    }
}

/// Restores the [`TransferError`] that an [`IoAdapter`] met.
struct WithTransferError<'a, E>(E, &'a Cell<Option<TransferError>>);

impl<E: ReadBits> ReadBits for WithTransferError<'_, E> {
    fn read_bits(&mut self, wanted: u32, order: Order) -> Result<Word, TransferError> {
        self.0.read_bits(wanted, order).map_err(|problem| self.1.take().unwrap_or(problem))
    }

    fn bound(&self) -> (u64, TransferError) {
        self.0.bound()
    }
}

impl<E: WriteBits> WriteBits for WithTransferError<'_, E> {
    fn write_bits(&mut self, pending: &mut Word, order: Order) -> Result<(), TransferError> {
        self.0.write_bits(pending, order).map_err(|problem| self.1.take().unwrap_or(problem))
    }
}

/// Calls `run` with a deku `Reader` over `bytes`.
pub(crate) fn with_deku_reader<T>(bytes: &mut dyn ReadBytes, run: &mut dyn FnMut(&mut dyn ReadBits) -> T) -> T {
    let (len, past_the_end) = ReadBytes::bound(bytes);
    let problem = &Cell::new(None);
    let mut reader = Reader::new(IoAdapter { bytes, problem });
    run(&mut WithTransferError(DekuBitReader::new(&mut reader, (len.saturating_mul(8), past_the_end)), problem))
}

/// Calls `run` with a deku `Writer` over `bytes`.
pub(crate) fn with_deku_writer<T>(bytes: &mut dyn WriteBytes, run: &mut dyn FnMut(&mut dyn WriteBits) -> T) -> T {
    let problem = &Cell::new(None);
    let mut writer = Writer::new(IoAdapter { bytes, problem });
    run(&mut WithTransferError(DekuBitWriter { writer: &mut writer, failure: None }, problem))
}
