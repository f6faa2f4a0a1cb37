//! The iterator over a reader's games or positions.

use std::collections::VecDeque;
use std::fmt;
use std::iter::FusedIterator;

use super::{Chunk, Reader};
use crate::adapters::codec::{Batch, Notes};
use crate::error::Error;

/// Moves the items of a batch to the back of the queue.
type Take<T> = fn(&Batch, &mut VecDeque<Result<T, Error>>);

/// The games or the positions of a [`Reader`]. It ends after an error.
pub struct Records<'a, T> {
    reader: Reader<'a>,
    take: Take<T>,
    chunk: Chunk,
    /// Whether the chunk has records that are not decoded yet.
    has_more: bool,
    batch: Batch,
    ready: VecDeque<Result<T, Error>>,
    notes: Notes,
}

impl<'a, T> Records<'a, T> {
    pub(super) fn new(reader: Reader<'a>, take: Take<T>) -> Self {
        let (chunk, batch, ready, notes) = Default::default();
        Self { reader, take, chunk, has_more: false, batch, ready, notes }
    }

    /// Reads no further, and ends with `error`.
    pub(super) fn fail(&mut self, error: Error) {
        self.reader.chunks.is_over = true;
        self.ready.push_back(Err(error));
    }

    /// What was accepted so far, but deserves a look, such as a game that may be cut short.
    ///
    /// Records are decoded a little ahead of the iterator, so ask when it has ended.
    ///
    /// ```
    /// let mut games = formats::Reader::new("cut.pgn", &b"1. e4 e5 2. Nf3"[..], None)?.games();
    /// assert_eq!(games.by_ref().count(), 1);
    /// assert!(games.warnings()[0].contains("may be cut short"));
    /// # Ok::<(), formats::Error>(())
    /// ```
    pub fn warnings(&self) -> Vec<String> {
        self.notes.warnings()
    }
}

impl<T> Iterator for Records<'_, T> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let format = self.reader.format();
        while self.ready.is_empty() && (self.has_more || self.reader.chunks.next(&mut self.chunk)) {
            self.has_more = self.chunk.decode(format, &mut self.batch);
            self.notes.add(&self.batch.notes);
            (self.take)(&self.batch, &mut self.ready);
            if !self.has_more
                && let Err(error) = self.reader.place.advance(self.chunk.end(format))
            {
                self.fail(error);
            }
        }
        self.ready.pop_front()
    }
}

impl<T> FusedIterator for Records<'_, T> {}

impl<T> fmt::Debug for Records<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Records").field("reader", &self.reader).finish_non_exhaustive()
    }
}
