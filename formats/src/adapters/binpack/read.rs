//! From a chain to a game, which is played as it is decoded, since each move decides the widths of the next.

use std::cell::{Cell, RefCell};

use bitlayout::{BitReader, BitWriter, Dump, Order};
use cozy_chess::BitBoard;

use super::choices::Choices;
use super::stem::FIELDS;
use crate::adapters::codec::{Batch, Replay, binary, marker};
use crate::chess::{Outcome, Position};
use crate::error::{Fault, field};
use crate::kernel::{Kernel, Portable};
use crate::wire::binpack::{Chain, Index, Padding, ScoreChange, Stem, Turn};

/// What the turns of a chain share.
struct Log<'a> {
    replay: RefCell<Replay<'a>>,
    /// The moves of the piece that was last asked about, which take too long to find twice.
    choices: Cell<Option<Choices>>,
    /// Why a ply is no move, placed within that ply.
    fault: Cell<Option<Fault>>,
}

#[derive(Clone, Copy)]
struct Playing<'a, 'b, K> {
    kernel: K,
    position: Position,
    plies: usize,
    /// For the side that has just moved.
    last_score: i16,
    log: &'a Log<'b>,
}

impl<K: Kernel> Playing<'_, '_, K> {
    #[inline(always)]
    fn movers(&self) -> BitBoard {
        self.position.side(self.position.side_to_move())
    }

    #[inline(always)]
    fn play(self, piece: Index, destination: Index, ScoreChange(change): ScoreChange) -> Result<Self, Fault> {
        let Some(choices) = self.log.choices.get() else {
            return Err(out_of_range(piece, self.pieces()).in_field("piece"));
        };
        let Some(mv) = choices.get(self.kernel, destination.0) else {
            let fault = out_of_range(destination, choices.len());
            return Err(fault.in_field("destination").after_bits(index_bits(self.pieces())));
        };
        let score = change.wrapping_sub(self.last_score);
        let for_white = marker::read(score, self.position.side_to_move());
        // A decoder that fails starts over to find out why, and then comes by here again.
        self.log.replay.borrow_mut().set_move(self.plies, self.position, mv, for_white);
        let Some(position) = self.position.after_vouched::<true>(self.kernel, mv) else {
            return Err(self.position.illegal(mv));
        };
        Ok(Self { position, plies: self.plies + 1, last_score: score, ..self })
    }
}

impl<K: Kernel> Turn for Playing<'_, '_, K> {
    #[inline(always)]
    fn pieces(self) -> u8 {
        self.movers().len() as u8
    }

    #[inline(always)]
    fn destinations(self, piece: Index) -> u8 {
        let Some(from) = self.kernel.nth(self.movers(), piece.0) else {
            self.log.choices.set(None);
            return 0;
        };
        let choices = Choices::of(self.kernel, &self.position, from);
        self.log.choices.set(Some(choices));
        choices.len()
    }

    #[inline(always)]
    fn after(self, piece: Index, destination: Index, score: ScoreChange) -> Option<Self> {
        self.play(piece, destination, score).map_err(|fault| self.log.fault.set(Some(fault))).ok()
    }
}

#[cold]
fn out_of_range(Index(index): Index, choices: u8) -> Fault {
    Fault::invalid(format_args!("the index is {index}, but there are {choices} choices"))
}

#[cold]
fn index_bits(choices: u8) -> u64 {
    let mut bytes = Vec::new();
    let mut writer = BitWriter::new(&mut bytes, Order::Msb);
    writer.write_with(&Index(0), (choices,)).map_or(0, |()| writer.position())
}

impl<'b> Log<'b> {
    /// Plays the stem at the start of `bytes`, and returns its score too.
    #[inline(always)]
    fn start(kernel: impl Kernel, bytes: &[u8], batch: &'b mut Batch) -> Result<(Self, i16), Fault> {
        let stem: Stem = binary::read(bytes)?;
        let start = stem.position(kernel).map_err(|flaw| FIELDS.blame(flaw))?;
        let side = start.side_to_move();
        let mut replay = batch.replay(start, Some(Outcome::from_sign(side, stem.result)));
        let score = marker::read(stem.score, side);
        replay.play(kernel, stem.mv.unpack(), score).map_err(|fault| fault.at(field!(Stem.mv)))?;
        Ok((Self { replay: RefCell::new(replay), choices: Cell::new(None), fault: Cell::new(None) }, stem.score))
    }

    #[inline(always)]
    fn turn<K>(&self, kernel: K, last_score: i16) -> Playing<'_, 'b, K> {
        let Replay { position, plies, .. } = *self.replay.borrow();
        Playing { kernel, position, plies, last_score, log: self }
    }

    /// The decoder knows where a ply was refused, and the log why.
    #[cold]
    fn explain(&self, error: bitlayout::Error) -> Fault {
        let Some(fault) = self.fault.take() else { return error.into() };
        fault.within(&error)
    }
}

/// As `Codec::decode`.
#[inline(always)]
pub(super) fn chain(kernel: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, Fault> {
    let (log, score) = Log::start(kernel, bytes, batch).map_err(|fault| fault.in_field("stem"))?;
    let mut reader = BitReader::new(bytes, Order::Msb);
    reader.read_with::<Chain<_>, _>((log.turn(kernel, score),)).map_err(|error| log.explain(error))?;
    let padding = reader.read_with::<Padding, _>((reader.remaining_bits() % 8,));
    padding.map_err(|error| Fault::from(error).in_field("padding"))?;
    log.replay.into_inner().finish();
    Ok(bytes.len() - reader.rest().len())
}

pub(super) fn dump(bytes: &[u8]) -> Dump<'_> {
    let mut dump = Dump::new(bytes, Order::Msb);
    match Log::start(Portable, bytes, &mut Batch::default()) {
        Ok((log, score)) => _ = dump.read_with::<Chain<_>, _>("", (log.turn(Portable, score),)),
        Err(_) => _ = dump.read::<Stem>("stem"),
    }
    dump
}
