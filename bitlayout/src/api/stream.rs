//! [`StreamReader`], which decodes records from an `io::Read`.

use std::io::{self, Read};

use super::traits::{BitLayout, BitLayoutWith};
use crate::cursor::ReadBuffer;
use crate::driver::Driver;
use crate::error::{Error, ErrorKind, Limits};
use crate::protocol::Nested;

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
    buffer: ReadBuffer,
    position: u64,
    limits: Limits,
}

impl<R: Read> StreamReader<R> {
    /// A stream with the default [`Limits`].
    pub fn new(reader: R) -> Self {
        Self { reader, buffer: ReadBuffer::default(), position: 0, limits: Limits::new() }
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
    /// `WouldBlock`, for example, the call can be repeated.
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
        let driver = Driver::alone::<T>().with_depth(self.limits.depth);
        match driver.read_record(&mut self.buffer, &mut self.reader, limit, Nested((), Some(ctx))) {
            Ok((value, len)) => self.consume(len).map(|()| Some(value)),
            Err(error) => Err(error.offset_by(position)),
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
}

impl<R> core::fmt::Debug for StreamReader<R> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("StreamReader").field("position", &self.position).finish_non_exhaustive()
    }
}
