//! Adds a game to a batch move by move, checking each move.

use super::{Batch, Link, Row};
use crate::chess::{Entry, MAX_PLIES, Move, MoveMaker, Outcome, Position, Score, check_length};
use crate::error::RecordFault;
use crate::kernel::Kernel;

pub(crate) struct Replay<'a, K: Kernel> {
    pub(crate) maker: MoveMaker<K>,
    pub(crate) plies: usize,
    pub(crate) result: Option<Outcome>,
    pub(super) first_row: usize,
    pub(super) batch: &'a mut Batch,
}

impl<K: Kernel> Replay<'_, K> {
    /// The position that the game has reached.
    #[inline(always)]
    pub(crate) fn position(&self) -> Position {
        self.maker.position()
    }

    /// Checks and plays a move. `score` is that of the position before it.
    #[inline(always)]
    pub(crate) fn play(&mut self, mv: Move, score: Option<Score>) -> Result<(), RecordFault> {
        self.play_trusted::<false>(mv, score)
    }

    /// Checks and plays a move. With `IS_TARGET`, the checks that `MoveMaker::after_trusted` describes are left out.
    #[inline(always)]
    pub(crate) fn play_trusted<const IS_TARGET: bool>(
        &mut self,
        mv: Move,
        score: Option<Score>,
    ) -> Result<(), RecordFault> {
        check_length(self.plies)?;
        self.push(mv, score);
        let Some(next) = self.maker.after_trusted::<IS_TARGET>(mv) else { return Err(self.position().illegal(mv)) };
        (self.maker, self.plies) = (next, self.plies + 1);
        Ok(())
    }

    /// Plays a move if it can, and returns whether it did. Unlike `play`, a failure leaves no row in the batch.
    #[inline(always)]
    pub(crate) fn try_play(&mut self, mv: Move, score: Option<Score>) -> bool {
        self.push(mv, score);
        let Some(next) = self.maker.after(mv).filter(|_| self.plies < MAX_PLIES) else {
            self.batch.rows.pop();
            return false;
        };
        (self.maker, self.plies) = (next, self.plies + 1);
        true
    }

    #[inline(always)]
    fn push(&mut self, mv: Move, score: Option<Score>) {
        let link = if self.plies == 0 { Link::First } else { Link::Next };
        self.batch.push(Entry { position: self.position(), mv: Some(mv), score, result: self.result }, link);
    }

    /// Undoes all but the first `plies` moves, and also removes the row of a move that was refused.
    #[inline(always)]
    pub(crate) fn take_back_to(&mut self, plies: usize) {
        if let Some(row) = self.batch.rows.get(self.first_row + plies) {
            std::hint::cold_path();
            (self.maker, self.plies) = (MoveMaker::new(self.maker.kernel(), &row.entry.position), plies);
            self.batch.rows.truncate(self.first_row + plies);
        }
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

    /// Sets the result of every move so far, for a format that gives the result last.
    #[inline(always)]
    pub(crate) fn set_result(&mut self, result: Option<Outcome>) {
        self.result = result;
        self.rows_mut().iter_mut().for_each(|row| row.entry.result = result);
    }

    #[inline(always)]
    pub(crate) fn finish(self) {
        self.batch.games += 1;
        if self.plies == 0 {
            self.batch.empty_games += 1;
            self.batch.push(Entry::new(self.position(), None, self.result), Link::Empty);
        }
    }
}
