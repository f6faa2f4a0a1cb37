//! Puts deku's `Reader` and `Writer` under the careful cursors.
//!
//! Fields move at most eight bits at a time. deku 0.20.3 misplaces the bytes of a wider `Lsb0`
//! field that starts inside a byte, and is right for these.

use core::cell::Cell;

use ::deku::bitvec::{BitField, BitView, Msb0};
use ::deku::no_std_io::{self as io, Read, Seek, SeekFrom, Write};
use ::deku::{DekuError, ctx, reader::Reader, writer::Writer};

use crate::runtime::careful::{ByteDrain, ByteFeed, Drain, Supply, Trouble};
use crate::runtime::word::Word;
use crate::schema::Order;

fn deku_order(order: Order) -> ctx::Order {
    match order {
        Order::Lsb => ctx::Order::Lsb0,
        Order::Msb => ctx::Order::Msb0,
    }
}

pub(super) struct DekuSupply<'a, R: Read + Seek> {
    reader: &'a mut Reader<R>,
    /// The most bits that the reader had at the start, and what happens past them.
    bound: (u64, Trouble),
    pub(super) failure: Option<DekuError>,
}

impl<'a, R: Read + Seek> DekuSupply<'a, R> {
    pub(super) fn new(reader: &'a mut Reader<R>, bound: (u64, Trouble)) -> Self {
        Self { reader, bound, failure: None }
    }
}

impl<R: Read + Seek> Supply for DekuSupply<'_, R> {
    fn pull(&mut self, wanted: u32, order: Order) -> Result<Word, Trouble> {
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
            Err(DekuError::Incomplete(_)) => Err(Trouble::Ended),
            Err(error) => {
                self.failure = Some(error);
                Err(Trouble::Io)
            }
        }
    }

    fn bound(&self) -> (u64, Trouble) {
        self.bound
    }
}

pub(super) struct DekuDrain<'a, W: Write + Seek> {
    pub(super) writer: &'a mut Writer<W>,
    pub(super) failure: Option<DekuError>,
}

impl<W: Write + Seek> Drain for DekuDrain<'_, W> {
    fn drain(&mut self, pending: &mut Word, order: Order) -> Result<(), Trouble> {
        let bits = pending.bits;
        let byte = pending.pop(bits, order).unwrap_or(0) as u8;
        self.writer.write_bits_order(&byte.view_bits::<Msb0>()[8 - bits as usize..], deku_order(order)).map_err(
            |error| {
                self.failure = Some(error);
                Trouble::Io
            },
        )
    }
}

/// Our own bytes as the `Read` or `Write` that deku wants. Its errors cannot carry a [`Trouble`],
/// so that travels beside them.
struct Adapter<'a, B: ?Sized> {
    bytes: &'a mut B,
    trouble: &'a Cell<Option<Trouble>>,
}

impl<B: ?Sized> Adapter<'_, B> {
    fn fail(&self, trouble: Trouble) -> io::Error {
        self.trouble.set(Some(trouble));
        io::ErrorKind::Other.into()
    }
}

impl Read for Adapter<'_, dyn ByteFeed + '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(first) = buffer.first_mut() else { return Ok(0) };
        match self.bytes.next_byte() {
            Ok(byte) => *first = byte,
            Err(Trouble::Ended) => return Ok(0),
            Err(trouble) => return Err(self.fail(trouble)),
        }
        Ok(1)
    }
}

impl Write for Adapter<'_, dyn ByteDrain + '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        bytes.iter().try_for_each(|&byte| self.bytes.push_byte(byte)).map_err(|trouble| self.fail(trouble))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// deku asks for `Seek`, and this backend never seeks.
impl<B: ?Sized> Seek for Adapter<'_, B> {
    fn seek(&mut self, _to: SeekFrom) -> io::Result<u64> {
        Err(self.fail(Trouble::Io))
    }
}

/// Restores the [`Trouble`] that an [`Adapter`] met.
struct Restored<'a, E>(E, &'a Cell<Option<Trouble>>);

impl<E: Supply> Supply for Restored<'_, E> {
    fn pull(&mut self, wanted: u32, order: Order) -> Result<Word, Trouble> {
        self.0.pull(wanted, order).map_err(|trouble| self.1.take().unwrap_or(trouble))
    }

    fn bound(&self) -> (u64, Trouble) {
        self.0.bound()
    }
}

impl<E: Drain> Drain for Restored<'_, E> {
    fn drain(&mut self, pending: &mut Word, order: Order) -> Result<(), Trouble> {
        self.0.drain(pending, order).map_err(|trouble| self.1.take().unwrap_or(trouble))
    }
}

pub(crate) fn supply_from<T>(bytes: &mut dyn ByteFeed, run: &mut dyn FnMut(&mut dyn Supply) -> T) -> T {
    let (len, past_the_end) = ByteFeed::bound(bytes);
    let trouble = &Cell::new(None);
    let mut reader = Reader::new(Adapter { bytes, trouble });
    run(&mut Restored(DekuSupply::new(&mut reader, (len.saturating_mul(8), past_the_end)), trouble))
}

pub(crate) fn drain_to<T>(bytes: &mut dyn ByteDrain, run: &mut dyn FnMut(&mut dyn Drain) -> T) -> T {
    let trouble = &Cell::new(None);
    let mut writer = Writer::new(Adapter { bytes, trouble });
    run(&mut Restored(DekuDrain { writer: &mut writer, failure: None }, trouble))
}
