//! What the binary formats have in common.

use bitlayout::BitLayout;

use super::Replay;
use crate::chess::{Flaw, Position};
use crate::error::{ErrorKind, Fault, Field};

/// The bytes that a fixed layout takes.
pub(crate) const fn size_of<T: BitLayout>() -> usize {
    T::SCHEMA.size.min_bits() / 8
}

/// Decodes the `T` at the start of `bytes`.
#[inline(always)]
pub(crate) fn read<T: BitLayout>(bytes: &[u8]) -> Result<T, Fault> {
    Ok(T::decode_prefix(bytes)?.0)
}

/// Plays the plies that follow a header `H`, up to `terminator`. Returns the length of the game.
///
/// It decodes them one at a time, not as the `Vec` that the game declares, so that the first fault
/// is the one reported, and nothing is allocated. `play` may take more bytes from those after a `P`.
#[inline(always)]
pub(crate) fn replay_plies<H: BitLayout, P: BitLayout>(
    bytes: &[u8],
    terminator: &[u8],
    mut replay: Replay<'_>,
    play: impl Fn(&mut Replay<'_>, P, &mut &[u8]) -> Result<(), Fault>,
) -> Result<usize, Fault> {
    let mut rest = &bytes[size_of::<H>()..];
    while !rest.starts_with(terminator) {
        let (index, at) = (replay.plies, bytes.len() - rest.len());
        let locate = move |fault: Fault| fault.in_field(format_args!("plies[{index}]")).after(at);
        let (ply, mut after) = match P::decode_prefix(rest) {
            Ok(read) => read,
            Err(_) if terminator.starts_with(rest) => {
                return Err(Fault::new(ErrorKind::Truncated, "the input ends before the game's terminator").after(at));
            }
            Err(error) => return Err(locate(error.into())),
        };
        play(&mut replay, ply, &mut after).map_err(locate)?;
        rest = after;
    }
    replay.finish();
    Ok(bytes.len() - rest.len() + terminator.len())
}

/// The length of a game of a header `H`, then plies of four bytes, then four zeros.
pub(crate) fn zero_ended_len<H: BitLayout>(bytes: &[u8]) -> Option<usize> {
    const LANES: usize = 16;
    let (plies, _) = bytes.get(size_of::<H>()..)?.as_chunks::<4>();
    // Whole groups first, with no early exit inside one, which the compiler can vectorise.
    let is_clear = |group: &&[[u8; 4]; LANES]| group.iter().fold(true, |clear, ply| clear & (*ply != [0; 4]));
    let clear = plies.as_chunks::<LANES>().0.iter().take_while(is_clear).count() * LANES;
    let count = clear + plies[clear..].iter().position(|ply| *ply == [0; 4])?;
    Some(size_of::<H>() + 4 * (count + 1))
}

/// The first offset after 0 with a `T` that passes `is_sound`, or else with too few bytes for one.
pub(crate) fn find_next<T: BitLayout>(bytes: &[u8], is_sound: impl Fn(&T) -> bool) -> usize {
    let end = (bytes.len() + 1).saturating_sub(size_of::<T>()).max(1);
    (1..end).find(|&at| T::peek(&bytes[at..]).is_some_and(|header| is_sound(&header))).unwrap_or(end)
}

/// Where a layout keeps each part of a position.
pub(crate) struct BoardFields {
    pub(crate) occupancy: Field,
    pub(crate) pieces: Field,
    pub(crate) castling: Field,
    pub(crate) en_passant: Field,
}

impl BoardFields {
    /// For a layout whose codes of pieces carry the rights too.
    pub(crate) const fn coded(occupancy: Field, pieces: Field) -> Self {
        Self { occupancy, pieces, castling: pieces, en_passant: pieces }
    }

    #[cold]
    pub(crate) fn blame(&self, flaw: Flaw) -> Fault {
        Fault::from(flaw).at(match flaw {
            Flaw::Crowded(_) => self.occupancy,
            Flaw::NoRook(_) | Flaw::RookAway(..) | Flaw::KingAway(_) | Flaw::TwoRooks(_) => self.castling,
            Flaw::EnPassant(_) => self.en_passant,
            _ => self.pieces,
        })
    }
}

/// The halfmove clock, for a format that gives it one byte.
#[inline(always)]
pub(crate) fn byte_clock(position: &Position) -> Result<u8, Fault> {
    let clock = position.halfmove_clock();
    clock
        .try_into()
        .map_err(|_| Fault::cannot_hold(format_args!("the halfmove clock is {clock}, but the output's stops at 255")))
}

/// Refuses Chess960 rights, for a format that has no place for them.
#[inline(always)]
pub(crate) fn require_classical(position: &Position, format: &str) -> Result<(), Fault> {
    if position.is_chess960() {
        return Err(Fault::cannot_hold(format_args!(
            "{format} cannot hold the Chess960 castling rights of {position}"
        )));
    }
    Ok(())
}
