//! The public face of a stream.

use std::io::{self, Read};

use super::buffer::Buffer;
use super::intake::Intake;
use crate::runtime::Cause;
use crate::runtime::careful::{Report, Run};
use crate::runtime::entry::read_fast;
use crate::runtime::fast::{Input, Slice};
use crate::{BitLayout, BitLayoutWith, Error, ErrorKind, Limits};

/// Decodes one record after another from a reader, which needs no `Seek` and no buffering.
///
/// It never waits for more input than the record needs, so it also suits sockets.
///
/// ```
/// use bitlayout::{BitLayout, ErrorKind, StreamReader};
///
/// #[derive(BitLayout, Debug, PartialEq)]
/// #[layout(order = msb)]
/// struct Sample(u16);
///
/// let mut whole = StreamReader::new(&[0, 1, 0, 2][..]);
/// let samples: Vec<Sample> = whole.records().collect::<Result<_, _>>()?;
/// assert_eq!(samples, [Sample(1), Sample(2)]);
///
/// let mut cut = StreamReader::new(&[0][..]);
/// assert_eq!(cut.read::<Sample>().unwrap_err().kind(), ErrorKind::Truncated);
/// # Ok::<(), bitlayout::Error>(())
/// ```
pub struct StreamReader<R> {
    reader: R,
    buffer: Buffer,
    position: u64,
    limits: Limits,
}

impl<R: Read> StreamReader<R> {
    /// A stream with the default [`Limits`].
    pub fn new(reader: R) -> Self {
        Self { reader, buffer: Buffer::default(), position: 0, limits: Limits::new() }
    }

    /// This stream with other limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The next record, or `None` if the input ends cleanly before it. Input that ends inside a
    /// record is [`ErrorKind::Truncated`].
    ///
    /// An error counts bytes from the start of the stream, and consumes nothing: after
    /// `WouldBlock`, for one, the call can be repeated.
    #[inline]
    pub fn read<T: BitLayout>(&mut self) -> Result<Option<T>, Error> {
        self.read_with(())
    }

    /// Like [`read`](Self::read), with context.
    #[inline]
    pub fn read_with<T: BitLayoutWith<Ctx>, Ctx: Copy>(&mut self, ctx: Ctx) -> Result<Option<T>, Error> {
        let (limit, position) = (self.limits.record_bytes, self.position);
        if self.buffer.unread().is_empty()
            && !self.buffer.fill(&mut self.reader, limit).map_err(|cause| Error::io(position * 8, cause))?
        {
            return Ok(None);
        }
        let unread = self.buffer.unread();
        let (len, mut cause) = (unread.len().min(limit), Cause::default());
        let mut input = Slice { partial: true, ..Slice::new(&unread[..len]) };
        match read_fast(&mut input, &mut cause, self.limits.depth, ((), ctx)) {
            Ok(value) => self.consume(len - input.rest().len()).map(|()| Some(value)),
            Err(_) => self.read_again(cause, ctx).map(Some),
        }
    }

    /// The remaining records. The iterator ends after an error.
    pub fn records<T: BitLayout>(&mut self) -> impl Iterator<Item = Result<T, Error>> {
        let mut failed = false;
        core::iter::from_fn(move || {
            let next = if failed { None } else { self.read().transpose() };
            failed |= matches!(next, Some(Err(_)));
            next
        })
    }

    /// The number of bytes that the records so far took.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// The rest of the input: what was buffered and not decoded, then the reader.
    pub fn into_rest(self) -> impl Read {
        io::Cursor::new(self.buffer.unread().to_vec()).chain(self.reader)
    }

    #[inline]
    fn consume(&mut self, len: usize) -> Result<(), Error> {
        if len == 0 {
            let reason = format_args!("the record takes no bytes, so the stream would never end");
            return Err(Error::new(ErrorKind::Inconsistent, self.position * 8, reason));
        }
        self.buffer.consume(len);
        self.position += len as u64;
        Ok(())
    }

    /// Reads a record that the buffer alone did not give, for this `cause`.
    #[cold]
    fn read_again<T: BitLayoutWith<X>, X: Copy>(&mut self, cause: Cause, ctx: X) -> Result<T, Error> {
        let (Limits { record_bytes, depth }, position) = (self.limits, self.position);
        let mut intake = Intake::new(&mut self.buffer, &mut self.reader, record_bytes);
        if cause == Cause::Starved {
            if let Ok(value) = read_fast(&mut intake, &mut Cause::default(), depth, ((), ctx)) {
                let len = intake.offset().div_ceil(8) as usize;
                return self.consume(len).map(|()| value);
            }
            if let Some(cause) = intake.failure {
                return Err(Error::io((position + self.buffer.unread().len() as u64) * 8, cause));
            }
            intake.rewind();
        }
        match (Run::alone::<T>().read_value(&mut intake, &[], 0, &Report::new(depth), ((), ctx)), intake.failure) {
            (Ok((value, bits)), _) => self.consume(bits.div_ceil(8) as usize).map(|()| value),
            (Err(error), None) => Err(error.offset_by(position)),
            (Err(error), Some(cause)) => Err(error.offset_by(position).caused_by(cause)),
        }
    }
}

impl<R> core::fmt::Debug for StreamReader<R> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("StreamReader").field("position", &self.position).finish_non_exhaustive()
    }
}
