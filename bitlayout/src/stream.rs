//! Records from any `Read`.

use alloc::vec::Vec;
use std::io::{self, Read};

use crate::runtime::Cause;
use crate::runtime::careful::{ByteFeed, Report, Run, Trouble};
use crate::runtime::entry::read_fast;
use crate::runtime::fast::Slice;
use crate::{BitLayout, BitLayoutWith, Error, ErrorKind, Limits};

const FIRST_BUFFER_BYTES: usize = 64 << 10;

/// How often each byte of a record may be decoded again as more arrives. After that the record
/// goes to the slower decoder that waits for its input, so time stays linear on a trickle.
const RETRIES_PER_BYTE: usize = 16;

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
    /// `buffer[start..end]` is read and not yet decoded.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    position: u64,
    limits: Limits,
}

impl<R: Read> StreamReader<R> {
    /// A stream with the default [`Limits`].
    pub fn new(reader: R) -> Self {
        Self { reader, buffer: Vec::new(), start: 0, end: 0, position: 0, limits: Limits::new() }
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
        if self.start == self.end && !self.fill().map_err(|cause| Error::io(self.position * 8, cause))? {
            return Ok(None);
        }
        let (mut scanned, mut ended) = (0, false);
        loop {
            let len = self.buffered().len().min(self.limits.record_bytes);
            let mut input = Slice { partial: !ended, ..Slice::new(&self.buffered()[..len]) };
            let mut cause = Cause::default();
            match read_fast(&mut input, &mut cause, self.limits.depth, ctx) {
                Ok(value) => return self.consume(len - input.rest().len()).map(|()| Some(value)),
                Err(_)
                    if cause == Cause::Starved
                        && !ended
                        && len < self.limits.record_bytes
                        && scanned <= len * RETRIES_PER_BYTE =>
                {
                    scanned += len;
                    ended = !self.fill().map_err(|cause| Error::io((self.position + len as u64) * 8, cause))?;
                }
                Err(_) => return self.read_carefully(ended, ctx).map(Some),
            }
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
        io::Cursor::new(self.buffered().to_vec()).chain(self.reader)
    }

    #[inline]
    fn buffered(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    #[inline]
    fn consume(&mut self, len: usize) -> Result<(), Error> {
        if len == 0 {
            let reason = format_args!("the record takes no bytes, so the stream would never end");
            return Err(Error::new(ErrorKind::Inconsistent, self.position * 8, reason));
        }
        self.start += len;
        self.position += len as u64;
        Ok(())
    }

    /// Reads once. Returns whether that brought anything.
    fn fill(&mut self) -> io::Result<bool> {
        if self.end == self.buffer.len() || self.start == self.end {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
            let wanted = (self.end * 2).min(self.limits.record_bytes).max(self.end + FIRST_BUFFER_BYTES / 2);
            self.buffer.resize(wanted.max(FIRST_BUFFER_BYTES).max(self.buffer.len()), 0);
        }
        loop {
            match self.reader.read(&mut self.buffer[self.end..]) {
                Ok(len) => {
                    self.end += len;
                    return Ok(len > 0);
                }
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                Err(cause) => return Err(cause),
            }
        }
    }

    #[cold]
    fn read_carefully<T: BitLayoutWith<X>, X: Copy>(&mut self, ended: bool, ctx: X) -> Result<T, Error> {
        let (report, position) = (Report::new(self.limits.depth), self.position);
        let mut feed = Feed { stream: self, taken: 0, ended, failure: None };
        match (Run::alone::<T>().read_value(&mut feed, 0, &report, ctx), feed.failure) {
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

struct Feed<'a, R> {
    stream: &'a mut StreamReader<R>,
    taken: usize,
    ended: bool,
    failure: Option<io::Error>,
}

impl<R: Read> ByteFeed for Feed<'_, R> {
    fn next_byte(&mut self) -> Result<u8, Trouble> {
        if self.taken == self.stream.buffered().len() && !self.ended {
            self.ended = !self.stream.fill().map_err(|cause| {
                self.failure = Some(cause);
                Trouble::Io
            })?;
        }
        let byte = *self.stream.buffered().get(self.taken).ok_or(Trouble::Ended)?;
        if self.taken == self.stream.limits.record_bytes {
            return Err(Trouble::TooLarge);
        }
        self.taken += 1;
        Ok(byte)
    }

    // The limit and not the end, so that an error is the same however the input was cut into reads.
    fn bound(&self) -> (u64, Trouble) {
        ((self.stream.limits.record_bytes - self.taken) as u64, Trouble::TooLarge)
    }
}
