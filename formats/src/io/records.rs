//! The iterator over a reader's games or positions.

use std::collections::VecDeque;
use std::fmt;
use std::iter::FusedIterator;

use super::{Chunk, Incidents, InputPart, Reader};
use crate::adapters::codec::{Batch, SummaryNotes};
use crate::error::Error;

/// Prepares a file for this iterator, or refuses it.
type Prepare = fn(&mut InputPart<'_>) -> Result<(), Error>;

/// Moves the items of a batch to the back of the queue.
type TakeBatch<T> = fn(&Batch, &mut VecDeque<Result<T, Error>>);

/// The games or the positions of a [`Reader`]. It ends after an error.
pub struct Records<'a, T> {
    reader: Reader<'a>,
    prepare: Prepare,
    take: TakeBatch<T>,
    part: Option<InputPart<'a>>,
    is_over: bool,
    chunk: Chunk,
    /// Whether the chunk has records that are not decoded yet.
    has_more: bool,
    batch: Batch,
    ready: VecDeque<Result<T, Error>>,
    notes: SummaryNotes,
    incidents: Incidents,
}

impl<'a, T> Records<'a, T> {
    pub(super) fn new(reader: Reader<'a>, prepare: Prepare, take: TakeBatch<T>) -> Self {
        let (chunk, batch, ready, notes, incidents) = Default::default();
        Self {
            reader,
            prepare,
            take,
            part: None,
            is_over: false,
            chunk,
            has_more: false,
            batch,
            ready,
            notes,
            incidents,
        }
    }

    /// Decodes a batch, or goes on to the next file.
    fn advance(&mut self) -> Result<(), Error> {
        let Some(part) = &mut self.part else {
            self.part = self.reader.next_part(&mut self.incidents)?;
            self.is_over = self.part.is_none();
            return self.part.iter_mut().try_for_each(self.prepare);
        };
        if !self.has_more && !part.chunks.next(&mut self.chunk) {
            self.part = None;
            return Ok(());
        }
        self.has_more = self.chunk.decode(part.format(), &mut self.batch);
        self.notes.add(&self.batch.notes);
        part.progress.notice(std::mem::take(&mut self.chunk.findings), &mut self.incidents);
        (self.take)(&self.batch, &mut self.ready);
        if self.has_more { Ok(()) } else { part.progress.advance(self.chunk.end(part.format())) }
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
        self.notes.warnings().into_iter().chain(self.incidents.warnings()).collect()
    }
}

impl<T> Iterator for Records<'_, T> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() && !self.is_over {
            if let Err(error) = self.advance() {
                self.ready.push_back(Err(error));
                self.is_over = true;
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
