//! Helpers for the adapters of binary formats: decoding, searching after damage, and locating errors in a board.

use bitlayout::BitLayout;

use crate::chess::{Flaw, Position};
use crate::error::{RecordFault, WireField};

/// The bytes that a fixed layout takes.
pub(crate) const fn size_of<T: BitLayout>() -> usize {
    T::SCHEMA.size.min_bits() / 8
}

/// Decodes the `T` at the start of `bytes`.
#[inline(always)]
pub(crate) fn read<T: BitLayout>(bytes: &[u8]) -> Result<T, RecordFault> {
    Ok(T::decode_prefix(bytes)?.0)
}

/// The first offset after 0 with a `T` that passes `is_valid`, or else with too few bytes for one.
pub(crate) fn find_next<T: BitLayout>(bytes: &[u8], is_valid: impl Fn(&T) -> bool) -> usize {
    find_next_by(bytes, T::peek, is_valid)
}

/// Like `find_next`, but decodes each candidate with `peek`.
pub(super) fn find_next_by<T: BitLayout>(
    bytes: &[u8],
    peek: impl Fn(&[u8]) -> Option<T>,
    is_valid: impl Fn(&T) -> bool,
) -> usize {
    let end = (bytes.len() + 1).saturating_sub(size_of::<T>()).max(1);
    (1..end).find(|&at| peek(&bytes[at..]).is_some_and(|header| is_valid(&header))).unwrap_or(end)
}

/// Where a layout keeps each part of a position.
pub(crate) struct BoardFields {
    pub(crate) occupancy: WireField,
    pub(crate) pieces: WireField,
    pub(crate) castling: WireField,
    pub(crate) en_passant: WireField,
}

impl BoardFields {
    /// The fields of a layout whose piece codes also carry the castling and en passant rights.
    pub(crate) const fn coded(occupancy: WireField, pieces: WireField) -> Self {
        Self { occupancy, pieces, castling: pieces, en_passant: pieces }
    }

    /// Turns `flaw` into a fault at the field that holds the illegal part of the position.
    #[cold]
    pub(crate) fn locate(&self, flaw: Flaw) -> RecordFault {
        RecordFault::from(flaw).at(match flaw {
            Flaw::Crowded(_) => self.occupancy,
            Flaw::NoRook(_) | Flaw::RookAway(..) | Flaw::KingAway(_) | Flaw::TwoRooks(_) => self.castling,
            Flaw::EnPassant(_) => self.en_passant,
            _ => self.pieces,
        })
    }
}

/// The halfmove clock, for a format in which it goes up to `max`.
#[inline(always)]
pub(crate) fn byte_clock(position: &Position, max: u8) -> Result<u8, RecordFault> {
    let clock = position.halfmove_clock();
    let too_high =
        || RecordFault::cannot_hold(format_args!("the halfmove clock is {clock}, but the output's stops at {max}"));
    clock.try_into().ok().filter(|&clock| clock <= max).ok_or_else(too_high)
}

/// Refuses Chess960 rights, for a format that has no place for them.
#[inline(always)]
pub(crate) fn require_classical(position: &Position, format: &str) -> Result<(), RecordFault> {
    if position.is_chess960() {
        return Err(RecordFault::cannot_hold(format_args!(
            "{format} cannot hold the Chess960 castling rights of {position}"
        )));
    }
    Ok(())
}
