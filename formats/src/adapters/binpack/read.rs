//! Decodes a chain. The game is played during decoding, since each move decides the widths of the next one's indexes.

use std::cell::RefCell;

use bitlayout::{BitReader, BitWriter, Dump, Order};

use super::choices::Choices;
use super::stem::FIELDS;
use crate::adapters::codec::{Batch, Replay, binary, mover_score};
use crate::chess::Outcome;
use crate::error::{RecordFault, field};
use crate::kernel::{Kernel, Portable};
use crate::wire::binpack::{Chain, Index, Padding, ScoreChange, Stem, Turn};

/// The mutable state that all the turns of one chain share.
struct ChainState<'a, K: Kernel> {
    replay: Replay<'a, K>,
    /// The moves of the piece last passed to `destinations`, kept so that they are generated only once.
    choices: Option<Choices>,
    /// Why the last ply was refused, with an offset within that ply.
    fault: Option<RecordFault>,
}

#[derive(Clone, Copy)]
struct DecodingTurn<'a, 'b, K: Kernel> {
    plies: usize,
    /// The previous ply's score, for the side that played it.
    last_score: i16,
    state: &'a RefCell<ChainState<'b, K>>,
}

impl<K: Kernel> Turn for DecodingTurn<'_, '_, K> {
    #[inline(always)]
    fn pieces(self) -> u8 {
        let replay = &mut self.state.borrow_mut().replay;
        // After a failure, bitlayout decodes the chain again to diagnose it, so later moves may need undoing.
        replay.take_back_to(self.plies);
        replay.maker.ours().len() as u8
    }

    #[inline(always)]
    fn destinations(self, piece: Index) -> u8 {
        let ChainState { replay: Replay { maker, .. }, choices, .. } = &mut *self.state.borrow_mut();
        let Some(from) = maker.kernel().nth(maker.ours(), piece.0) else {
            *choices = None;
            return 0;
        };
        choices.insert(Choices::of(maker, from)).len()
    }

    #[inline(always)]
    fn after(self, piece: Index, destination: Index, ScoreChange(change): ScoreChange) -> Option<Self> {
        let (state, score) = (&mut *self.state.borrow_mut(), change.wrapping_sub(self.last_score));
        match state.play(piece, destination, score) {
            Ok(()) => return Some(Self { plies: self.plies + 1, last_score: score, ..self }),
            Err(fault) => state.fault = Some(fault),
        }
        None
    }
}

#[cold]
fn out_of_range(Index(index): Index, choices: u8) -> RecordFault {
    RecordFault::invalid(format_args!("the index is {index}, but there are {choices} choices"))
}

#[cold]
fn index_bits(choices: u8) -> u64 {
    let mut bytes = Vec::new();
    let mut writer = BitWriter::new(&mut bytes, Order::Msb);
    writer.write_with(&Index(0), (choices,)).map_or(0, |()| writer.position())
}

impl<'b, K: Kernel> ChainState<'b, K> {
    /// Plays the stem at the start of `bytes`, and returns its score too.
    #[inline(always)]
    fn start(kernel: K, bytes: &[u8], batch: &'b mut Batch) -> Result<(RefCell<Self>, i16), RecordFault> {
        let stem: Stem = binary::read(bytes)?;
        let start = stem.position(kernel).map_err(|flaw| FIELDS.locate(flaw))?;
        let side = start.side_to_move();
        let mut replay = batch.replay(kernel, start, Some(Outcome::from_sign(side, stem.result)));
        let score = mover_score::read(stem.score, side);
        replay.play(stem.mv.unpack(), score).map_err(|fault| fault.at(field!(Stem.mv)))?;
        Ok((RefCell::new(Self { replay, choices: None, fault: None }), stem.score))
    }

    #[inline(always)]
    fn play(&mut self, piece: Index, destination: Index, score: i16) -> Result<(), RecordFault> {
        let maker = &self.replay.maker;
        let pieces = maker.ours().len() as u8;
        let Some(choices) = self.choices else { return Err(out_of_range(piece, pieces).in_field("piece")) };
        let Some(mv) = choices.get(maker.kernel(), destination.0) else {
            return Err(out_of_range(destination, choices.len())
                .in_field("destination")
                .after_bits(index_bits(pieces)));
        };
        self.replay.play_trusted::<true>(mv, mover_score::read(score, maker.position().side_to_move()))
    }

    /// Combines the decoder's error, which says where a ply was refused, with the stored fault, which says why.
    #[cold]
    fn explain(&mut self, error: bitlayout::Error) -> RecordFault {
        let Some(fault) = self.fault.take() else { return error.into() };
        fault.within(&error)
    }
}

/// Adds the chain at the start of `bytes` to `batch`, and returns its length.
#[inline(always)]
pub(super) fn chain(kernel: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, RecordFault> {
    let (state, last_score) = ChainState::start(kernel, bytes, batch).map_err(|fault| fault.in_field("stem"))?;
    let mut reader = BitReader::new(bytes, Order::Msb);
    reader
        .read_with::<Chain<_>, _>((DecodingTurn { plies: 1, last_score, state: &state },))
        .map_err(|error| state.borrow_mut().explain(error))?;
    let padding = reader.read_with::<Padding, _>((reader.remaining_bits() % 8,));
    padding.map_err(|error| RecordFault::from(error).in_field("padding"))?;
    state.into_inner().replay.finish();
    Ok(bytes.len() - reader.rest().len())
}

pub(super) fn dump(bytes: &[u8]) -> Dump<'_> {
    let mut dump = Dump::new(bytes, Order::Msb);
    match ChainState::start(Portable, bytes, &mut Batch::default()) {
        Ok((state, last_score)) => {
            _ = dump.read_with::<Chain<_>, _>("", (DecodingTurn { plies: 1, last_score, state: &state },))
        }
        Err(_) => _ = dump.read::<Stem>("stem"),
    }
    dump
}
