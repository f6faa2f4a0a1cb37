//! The form in which data passes from any decoder to any encoder.
//!
//! A batch is small enough to stay in the processor's cache, and is reused, so that nothing is
//! allocated for a game.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::played::PlayedRows;
use super::{ReadSettings, RecordRows, Replay, SideEvidence, SummaryNote, SummaryNotes};
use crate::chess::{Entry, Game, MoveMaker, Outcome, Position, Score};
use crate::error::RecordFault;
use crate::kernel::{Kernel, Portable};

/// How a row relates to the one before it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Link {
    /// A position on its own, with or without its move.
    Standalone,
    /// The start of a game with no moves, which counts as no position.
    Empty,
    /// The first move of a game.
    First,
    /// The move after that of the row before.
    Next,
}

/// A position with its move and labels, and its place in the batch.
#[derive(Clone, Copy)]
pub(crate) struct Row {
    pub(crate) entry: Entry,
    pub(crate) link: Link,
    /// The index in `Batch::spans` of the record that the row was read from.
    pub(crate) source: u16,
    /// Where the row's visit shares start in `Batch::shares`, just after their count; 0 if it has none.
    pub(super) shares_at: u32,
}

impl Row {
    /// Whether the row is a standalone position with no move. An empty game does not count as a position.
    #[inline(always)]
    pub(crate) fn lacks_move(&self) -> bool {
        self.link == Link::Standalone && self.entry.mv.is_none()
    }
}

/// The rows of some consecutive records, and what was counted while decoding them.
#[derive(Default)]
pub(crate) struct Batch {
    pub(crate) rows: Vec<Row>,
    /// The bytes that each record was read from.
    pub(crate) spans: Vec<Range<usize>>,
    pub(crate) games: u64,
    pub(crate) empty_games: u64,
    pub(crate) notes: SummaryNotes,
    pub(crate) settings: ReadSettings,
    pub(crate) evidence: SideEvidence,
    /// The indexes in `spans` of the games whose scores seem to be from the other side than they were read from.
    pub(crate) contrary: Vec<usize>,
    pub(super) played: PlayedRows,
    pub(super) shares: Vec<u8>,
}

impl Batch {
    pub(crate) fn clear(&mut self) {
        self.rows.clear();
        self.spans.clear();
        self.shares.clear();
        self.played.clear();
        self.contrary.clear();
        (self.games, self.empty_games, self.notes, self.evidence) = Default::default();
    }

    /// Removes what a decoder added of a record that then failed.
    pub(crate) fn drop_unfinished(&mut self) {
        let finished = self.rows.partition_point(|row| usize::from(row.source) < self.spans.len());
        self.rows.truncate(finished);
    }

    pub(crate) fn positions(&self) -> u64 {
        self.rows.len() as u64 - self.empty_games
    }

    pub(crate) fn has_shares(&self) -> bool {
        !self.shares.is_empty()
    }

    #[inline(always)]
    pub(crate) fn push_position(&mut self, position: Position, score: Option<Score>, result: Option<Outcome>) {
        self.push(Entry::new(position, score, result), Link::Standalone);
    }

    #[inline(always)]
    pub(super) fn push(&mut self, entry: Entry, link: Link) {
        self.rows.push(Row { entry, link, source: self.spans.len() as u16, shares_at: 0 });
    }

    /// Starts a game.
    #[inline(always)]
    pub(crate) fn replay<K: Kernel>(&mut self, kernel: K, start: Position, result: Option<Outcome>) -> Replay<'_, K> {
        Replay { maker: MoveMaker::new(kernel, &start), result, plies: 0, first_row: self.rows.len(), batch: self }
    }

    pub(crate) fn push_game(&mut self, game: &Game) -> Result<(), RecordFault> {
        let mut replay = self.replay(Portable, *game.start(), game.result());
        for (entry, shares) in game.entries().iter().zip(game.shares()) {
            entry.mv.map_or(Ok(()), |mv| replay.play(mv, entry.score))?;
            replay.set_shares(shares);
        }
        replay.finish();
        Ok(())
    }

    /// Groups the rows into records: whole games, and standalone positions.
    #[inline(always)]
    pub(crate) fn records(&self) -> impl Iterator<Item = RecordRows<'_>> {
        self.rows.chunk_by(|_, row| row.link == Link::Next).map(|rows| RecordRows { rows, batch: self })
    }

    /// Makes each row a record of its own, for a format of positions.
    #[inline(always)]
    pub(crate) fn each_row(&self) -> impl Iterator<Item = RecordRows<'_>> {
        self.rows.iter().map(|row| RecordRows { rows: std::slice::from_ref(row), batch: self })
    }

    /// Removes and counts the rows for which `reason_to_drop` gives a reason. A gap splits its game in two.
    #[inline(always)]
    pub(crate) fn drop_rows(&mut self, mut reason_to_drop: impl FnMut(&mut Row) -> Option<SummaryNote>) {
        // Every row is copied and counted, as a branch on which ones stay would be unpredictable.
        let (rows, mut kept, mut after_gap) = (&mut self.rows[..], 0, false);
        for index in 0..rows.len() {
            let (reason, link) = (reason_to_drop(&mut rows[index]), rows[index].link);
            rows[kept] = rows[index];
            rows[kept].link = select_unpredictable(after_gap & (link == Link::Next), Link::First, link);
            after_gap = reason.is_some();
            self.notes.count_any(reason);
            self.empty_games -= u64::from(after_gap & (link == Link::Empty));
            kept += usize::from(!after_gap);
        }
        self.rows.truncate(kept);
    }
}
