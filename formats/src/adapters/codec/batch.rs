//! The form in which data passes from any decoder to any encoder.
//!
//! A batch is small enough to stay in the processor's cache, and is reused, so that nothing is
//! allocated for a game.

use std::ops::Range;

use super::{Note, Notes};
use crate::chess::{Entry, Game, Move, Outcome, Position, Score, check_length};
use crate::error::Fault;
use crate::kernel::{Kernel, Portable};

/// How a row belongs to a record.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Link {
    /// A position on its own.
    Lone,
    /// The start of a game with no moves, which counts as no position.
    Empty,
    /// The first move of a game.
    First,
    /// The move after that of the row before.
    Next,
}

#[derive(Clone, Copy)]
pub(crate) struct Row {
    pub(crate) entry: Entry,
    pub(crate) link: Link,
    /// The index in `spans` of the record that it was read from.
    pub(crate) source: u16,
    /// Where its visit shares start in `shares`, after their count; 0 for none.
    shares_at: u32,
}

#[derive(Default)]
pub(crate) struct Batch {
    pub(crate) rows: Vec<Row>,
    /// Where each record was read from.
    pub(crate) spans: Vec<Range<usize>>,
    pub(crate) games: u64,
    pub(crate) empty_games: u64,
    pub(crate) notes: Notes,
    shares: Vec<u8>,
}

impl Batch {
    pub(crate) fn clear(&mut self) {
        self.rows.clear();
        self.spans.clear();
        self.shares.clear();
        (self.games, self.empty_games, self.notes) = Default::default();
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
        self.push(Entry::new(position, score, result), Link::Lone);
    }

    #[inline(always)]
    fn push(&mut self, entry: Entry, link: Link) {
        self.rows.push(Row { entry, link, source: self.spans.len() as u16, shares_at: 0 });
    }

    /// Starts a game.
    #[inline(always)]
    pub(crate) fn replay(&mut self, start: Position, result: Option<Outcome>) -> Replay<'_> {
        Replay { position: start, result, plies: 0, first_row: self.rows.len(), batch: self }
    }

    pub(crate) fn push_game(&mut self, game: &Game) -> Result<(), Fault> {
        let mut replay = self.replay(*game.start(), game.result());
        for (entry, shares) in game.entries().iter().zip(game.shares()) {
            entry.mv.map_or(Ok(()), |mv| replay.play(Portable, mv, entry.score))?;
            replay.set_shares(shares);
        }
        replay.finish();
        Ok(())
    }

    /// Each game, or position on its own.
    #[inline(always)]
    pub(crate) fn records(&self) -> impl Iterator<Item = Record<'_>> {
        self.rows.chunk_by(|_, row| row.link == Link::Next).map(|rows| Record { rows, shares: &self.shares })
    }

    /// Each row as a record.
    #[inline(always)]
    pub(crate) fn singly(&self) -> impl Iterator<Item = Record<'_>> {
        self.rows.iter().map(|row| Record { rows: std::slice::from_ref(row), shares: &self.shares })
    }

    /// Removes and counts the rows for which `judge` gives a reason. A gap splits its game in two.
    #[inline(always)]
    pub(crate) fn sift(&mut self, mut judge: impl FnMut(&mut Row) -> Option<Note>) {
        let mut after_gap = false;
        self.rows.retain_mut(|row| {
            if after_gap && row.link == Link::Next {
                row.link = Link::First;
            }
            let reason = judge(row).inspect(|&note| self.notes.count(note));
            after_gap = reason.is_some();
            self.empty_games -= u64::from(after_gap && row.link == Link::Empty);
            !after_gap
        });
    }
}

/// A game being added to a batch, move by move.
pub(crate) struct Replay<'a> {
    pub(crate) position: Position,
    pub(crate) plies: usize,
    pub(crate) result: Option<Outcome>,
    first_row: usize,
    batch: &'a mut Batch,
}

impl Replay<'_> {
    /// Checks and plays a move. `score` is that of the position before it.
    #[inline(always)]
    pub(crate) fn play(&mut self, kernel: impl Kernel, mv: Move, score: Option<Score>) -> Result<(), Fault> {
        check_length(self.plies)?;
        let link = if self.plies == 0 { Link::First } else { Link::Next };
        self.batch.push(Entry { position: self.position, mv: Some(mv), score, result: self.result }, link);
        let Some(next) = self.position.after_vouched::<false>(kernel, mv) else {
            return Err(self.position.illegal(mv));
        };
        self.position = next;
        self.plies += 1;
        Ok(())
    }

    /// For a caller that plays the moves itself: makes `mv` the one after the first `plies`, and the last.
    #[inline(always)]
    pub(crate) fn set_move(&mut self, plies: usize, position: Position, mv: Move, score: Option<Score>) {
        self.batch.rows.truncate(self.first_row + plies);
        self.batch.push(Entry { position, mv: Some(mv), score, result: self.result }, Link::Next);
    }

    /// The rows of the moves so far.
    pub(crate) fn rows_mut(&mut self) -> &mut [Row] {
        &mut self.batch.rows[self.first_row..]
    }

    /// Gives the last move's position its visit shares, at most 255 of them.
    #[inline(always)]
    pub(crate) fn set_shares(&mut self, shares: &[u8]) {
        if let (Some(row), 1..) = (self.batch.rows.last_mut(), shares.len()) {
            self.batch.shares.push(shares.len() as u8);
            row.shares_at = self.batch.shares.len() as u32;
            self.batch.shares.extend_from_slice(shares);
        }
    }

    /// For a format that gives the result last.
    pub(crate) fn set_result(&mut self, result: Option<Outcome>) {
        self.result = result;
        self.rows_mut().iter_mut().for_each(|row| row.entry.result = result);
    }

    #[inline(always)]
    pub(crate) fn finish(self) {
        self.batch.games += 1;
        if self.plies == 0 {
            self.batch.empty_games += 1;
            self.batch.push(Entry::new(self.position, None, self.result), Link::Empty);
        }
    }
}

/// The rows of one game, or one row.
#[derive(Clone, Copy)]
pub(crate) struct Record<'a> {
    pub(crate) rows: &'a [Row],
    shares: &'a [u8],
}

impl<'a> Record<'a> {
    #[inline(always)]
    pub(crate) fn first(&self) -> &'a Entry {
        &self.rows[0].entry
    }

    #[inline(always)]
    pub(crate) fn link(&self) -> Link {
        self.rows[0].link
    }

    #[inline(always)]
    pub(crate) fn positions(&self) -> usize {
        self.rows.len() - usize::from(self.link() == Link::Empty)
    }

    #[inline(always)]
    pub(crate) fn plies(&self) -> impl Iterator<Item = (Move, &'a Row)> + Clone + use<'a> {
        self.rows.iter().filter_map(|row| Some((row.entry.mv?, row)))
    }

    pub(crate) fn to_game(self) -> Game {
        let end = self.plies().last().and_then(|(mv, row)| row.entry.position.after(mv));
        let (entries, shares) = self.plies().map(|(_, row)| (row.entry, self.shares(row).to_vec())).unzip();
        Game::from_parts(end.unwrap_or(self.first().position), self.first().result, entries, shares)
    }

    /// A share for each legal move of the row's position, in the order of `ordered_moves`, or none.
    #[inline(always)]
    pub(crate) fn shares(&self, row: &Row) -> &'a [u8] {
        let start = row.shares_at as usize;
        start.checked_sub(1).map_or(&[], |count_at| &self.shares[start..][..self.shares[count_at].into()])
    }
}
