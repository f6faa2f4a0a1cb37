//! A game being added to a batch, move by move.

use super::{Batch, Link, Row};
use crate::chess::{Entry, MAX_PLIES, Move, Outcome, Position, Score, check_length};
use crate::error::Fault;
use crate::kernel::Kernel;

pub(crate) struct Replay<'a> {
    pub(crate) position: Position,
    pub(crate) plies: usize,
    pub(crate) result: Option<Outcome>,
    pub(super) first_row: usize,
    pub(super) batch: &'a mut Batch,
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

    /// For a caller that has played a move itself, and sets `position` later. Returns whether the game has room for it.
    #[inline(always)]
    pub(crate) fn push_checked(&mut self, position: Position, mv: Move, score: Option<Score>) -> bool {
        let has_room = self.plies < MAX_PLIES;
        if has_room {
            let link = if self.plies == 0 { Link::First } else { Link::Next };
            self.batch.push(Entry { position, mv: Some(mv), score, result: self.result }, link);
            self.plies += 1;
        }
        has_room
    }

    /// For a caller that plays the moves itself: makes `mv` the one after the first `plies`, and the last.
    #[inline(always)]
    pub(crate) fn set_move(&mut self, plies: usize, position: Position, mv: Move, score: Option<Score>) {
        self.batch.rows.truncate(self.first_row + plies);
        self.batch.push(Entry { position, mv: Some(mv), score, result: self.result }, Link::Next);
    }

    /// The rows of the moves so far.
    #[inline(always)]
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
