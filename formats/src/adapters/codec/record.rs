//! The rows of a batch that an encoder writes as one record.

use super::{Batch, Link, Row};
use crate::chess::{Entry, Game, Move};

/// The rows of one game, or one row.
#[derive(Clone, Copy)]
pub(crate) struct RecordRows<'a> {
    pub(crate) rows: &'a [Row],
    pub(super) batch: &'a Batch,
}

impl<'a> RecordRows<'a> {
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
        let (start, shares) = (row.shares_at as usize, &self.batch.shares);
        start.checked_sub(1).map_or(&[], |count_at| &shares[start..][..shares[count_at].into()])
    }
}
