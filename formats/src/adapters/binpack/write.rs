//! Encodes a game as a chain.

use std::marker::PhantomData;

use bitlayout::{BitWriter, Order};

use super::choices::Choices;
use crate::adapters::codec::{RecordRows, mover_score};
use crate::chess::{MoveMaker, below};
use crate::error::RecordFault;
use crate::kernel::Kernel;
use crate::wire::binpack::{Chain, Index, Ply, ScoreChange, Stem, Turn};

/// The numbers of pieces and of destinations for each ply from here on, so that no move is played again.
#[derive(Clone, Copy)]
pub(super) struct ChoiceCounts<'a>(&'a [(u8, u8)]);

impl Turn for ChoiceCounts<'_> {
    #[inline(always)]
    fn pieces(self) -> u8 {
        self.0[0].0
    }

    #[inline(always)]
    fn destinations(self, _: Index) -> u8 {
        self.0[0].1
    }

    #[inline(always)]
    fn after(self, _: Index, _: Index, _: ScoreChange) -> Option<Self> {
        self.0.get(1..).map(Self)
    }
}

#[inline(always)]
pub(super) fn chain(kernel: impl Kernel, record: RecordRows<'_>, out: &mut Vec<u8>) -> Result<(), RecordFault> {
    let first =
        record.first().mv.ok_or_else(|| RecordFault::cannot_hold("binpack cannot hold a game with no moves"))?;
    let further = record.rows.len() - 1;
    let stem = Stem::pack(kernel, record.first(), first, further as u16)?;
    let (mut plies, mut counts, mut previous) = (Vec::with_capacity(further), Vec::with_capacity(further), stem.score);
    for (mv, row) in record.plies().skip(1) {
        let position = &row.entry.position;
        let (pieces, choices) =
            (position.side(position.side_to_move()), Choices::of(&MoveMaker::new(kernel, position), mv.from()));
        let score = mover_score::write(row.entry.score, position.side_to_move());
        counts.push((pieces.len() as u8, choices.len()));
        plies.push(Ply {
            piece: Index((pieces & below(mv.from())).len() as u8),
            destination: Index(choices.index_of(mv)),
            score: ScoreChange(score.wrapping_add(previous)),
            of: PhantomData,
        });
        previous = score;
    }
    Ok(BitWriter::new(out, Order::Msb).write_with(&Chain { stem, plies }, (ChoiceCounts(&counts),))?)
}
