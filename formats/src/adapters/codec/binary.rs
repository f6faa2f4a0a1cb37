//! What the binary formats have in common.

use bitlayout::BitLayout;

use crate::chess::{Flaw, Position};
use crate::error::{Fault, Field};

/// The bytes that a fixed layout takes.
pub(crate) const fn size_of<T: BitLayout>() -> usize {
    T::SCHEMA.size.min_bits() / 8
}

/// Decodes the `T` at the start of `bytes`.
#[inline(always)]
pub(crate) fn read<T: BitLayout>(bytes: &[u8]) -> Result<T, Fault> {
    Ok(T::decode_prefix(bytes)?.0)
}

/// The first offset after 0 with a `T` that passes `is_sound`, or else with too few bytes for one.
pub(crate) fn find_next<T: BitLayout>(bytes: &[u8], is_sound: impl Fn(&T) -> bool) -> usize {
    find_next_by(bytes, T::peek, is_sound)
}

/// The same for a `T` that `peek` decodes.
pub(super) fn find_next_by<T: BitLayout>(
    bytes: &[u8],
    peek: impl Fn(&[u8]) -> Option<T>,
    is_sound: impl Fn(&T) -> bool,
) -> usize {
    let end = (bytes.len() + 1).saturating_sub(size_of::<T>()).max(1);
    (1..end).find(|&at| peek(&bytes[at..]).is_some_and(|header| is_sound(&header))).unwrap_or(end)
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

/// The halfmove clock, for a format in which it goes up to `most`.
#[inline(always)]
pub(crate) fn byte_clock(position: &Position, most: u8) -> Result<u8, Fault> {
    let clock = position.halfmove_clock();
    let too_high =
        || Fault::cannot_hold(format_args!("the halfmove clock is {clock}, but the output's stops at {most}"));
    clock.try_into().ok().filter(|&clock| clock <= most).ok_or_else(too_high)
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
