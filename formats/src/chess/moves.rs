//! A move, and its UCI notation.

use std::fmt;

use cozy_chess::{Color, File, Piece, Rank, Square};

use super::board::letter;
use super::{Position, ShortText};
use crate::error::{Error, RecordFault};

/// What a pawn can become, in the order that they are numbered.
pub(crate) const PROMOTIONS: [Piece; 4] = [Piece::Knight, Piece::Bishop, Piece::Rook, Piece::Queen];

/// A move. Get one from a [`Position`]. It displays as UCI, with castling as king takes rook.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    from: Square,
    to: Square,
    pub(crate) kind: MoveKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum MoveKind {
    Plain,
    EnPassant,
    Castling,
    Promotion(Piece),
}

/// Kingside or queenside, for castling.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wing {
    Queen,
    King,
}

impl Move {
    #[inline(always)]
    pub(crate) fn new(from: Square, to: Square, kind: MoveKind) -> Self {
        Self { from, to, kind }
    }

    /// The square that the piece leaves.
    #[inline(always)]
    pub fn from(self) -> Square {
        self.from
    }

    /// The square that the piece goes to; for castling, the rook's.
    #[inline(always)]
    pub fn to(self) -> Square {
        self.to
    }

    /// What the pawn becomes.
    #[inline(always)]
    pub fn promotion(self) -> Option<Piece> {
        if let MoveKind::Promotion(piece) = self.kind { Some(piece) } else { None }
    }

    /// Whether the king castles.
    #[inline(always)]
    pub fn is_castling(self) -> bool {
        self.kind == MoveKind::Castling
    }

    /// Whether a pawn takes en passant.
    #[inline(always)]
    pub fn is_en_passant(self) -> bool {
        self.kind == MoveKind::EnPassant
    }

    /// The index of the promotion in `PROMOTIONS`, or 0 if there is none.
    #[inline(always)]
    pub(crate) fn promotion_index(self) -> usize {
        self.promotion().map_or(0, |piece| piece as usize - Piece::Knight as usize)
    }

    #[inline(always)]
    pub(crate) fn wing(self) -> Wing {
        if self.to < self.from { Wing::Queen } else { Wing::King }
    }

    /// The square on which the piece ends. For castling that is the king's new square, where `to` is the rook's old
    /// one.
    #[inline(always)]
    pub(crate) fn landing_square(self) -> Square {
        let file = if self.wing() == Wing::Queen { File::C } else { File::G };
        if self.is_castling() { Square::new(file, self.from.rank()) } else { self.to }
    }

    /// Appends the UCI notation. Without `chess960`, castling is the king's two steps.
    pub(crate) fn write_uci(self, chess960: bool, out: &mut Vec<u8>) {
        let to = if chess960 { self.to } else { self.landing_square() };
        out.extend(ShortText::square(self.from).and(ShortText::square(to)).bytes());
        out.extend(self.promotion().map(|piece| letter(Color::Black, piece)));
    }
}

impl fmt::Display for Move {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.from, self.to)?;
        self.promotion().map_or(Ok(()), |piece| write!(f, "{piece}"))
    }
}

pub(super) fn parse_file(letter: u8) -> Option<File> {
    File::try_index(letter.wrapping_sub(b'a').into())
}

pub(super) fn parse_rank(digit: u8) -> Option<Rank> {
    Rank::try_index(digit.wrapping_sub(b'1').into())
}

pub(super) fn parse_square(text: &[u8]) -> Option<Square> {
    let &[file, rank] = text else { return None };
    Some(Square::new(parse_file(file.to_ascii_lowercase())?, parse_rank(rank)?))
}

pub(super) fn parse_piece(letter: u8) -> Option<Piece> {
    char::from(letter.to_ascii_lowercase()).try_into().ok()
}

/// The wing, if `text` is `O-O` or `O-O-O`, with letters or zeros.
pub(super) fn parse_castling(text: &[u8]) -> Option<Wing> {
    match text {
        b"O-O" | b"0-0" | b"o-o" | b"OO" => Some(Wing::King),
        b"O-O-O" | b"0-0-0" | b"o-o-o" | b"OOO" => Some(Wing::Queen),
        _ => None,
    }
}

impl Position {
    /// The legal move between two squares. Castling is king takes rook, or the king's two steps.
    pub fn find_move(&self, from: Square, to: Square, promotion: Option<Piece>) -> Result<Move, Error> {
        Ok(self.legal(self.guess_move(from, to, promotion))?)
    }

    /// The legal move that `e2e4` or `e7e8q` stands for. Castling is `e1g1` or `e1h1`.
    pub fn parse_uci(&self, text: &str) -> Result<Move, Error> {
        Ok(self.legal(self.read_uci(text.as_bytes())?)?)
    }

    /// Whether the move takes a piece.
    #[inline(always)]
    pub fn is_capture(&self, mv: Move) -> bool {
        self.side(!self.side_to_move()).has(mv.to) | mv.is_en_passant()
    }

    /// Parses a move in UCI notation, without checking that it is legal.
    pub(crate) fn read_uci(&self, text: &[u8]) -> Result<Move, RecordFault> {
        let text = text.trim_ascii();
        if let Some(wing) = parse_castling(text) {
            return self.castling_or_fault(wing);
        }
        let parsed = || {
            let promotion = match text.get(4..)? {
                [] => None,
                &[letter] => Some(parse_piece(letter)?),
                _ => return None,
            };
            Some(self.guess_move(parse_square(&text[..2])?, parse_square(&text[2..4])?, promotion))
        };
        parsed().ok_or_else(|| RecordFault::unexpected(text, "a move such as e2e4 or e7e8q"))
    }

    pub(crate) fn castling_or_fault(self, wing: Wing) -> Result<Move, RecordFault> {
        let name = if wing == Wing::Queen { "queenside" } else { "kingside" };
        self.castling(wing)
            .ok_or_else(|| RecordFault::invalid(format_args!("there is no right to castle {name} in {self}")))
    }

    /// The only move between these squares that might be legal.
    pub(super) fn guess_move(&self, from: Square, to: Square, promotion: Option<Piece>) -> Move {
        let plain = Move::new(from, to, MoveKind::Plain);
        match (self.piece_at(from), promotion) {
            (_, Some(piece)) => Move::new(from, to, MoveKind::Promotion(piece)),
            (Some((_, Piece::Pawn)), _) if from.file() != to.file() && Some(to) == self.stored_en_passant() => {
                Move::new(from, to, MoveKind::EnPassant)
            }
            (Some((_, Piece::King)), _) => {
                let is_far = (from as u8).abs_diff(to as u8) > 1;
                let is_meant = |mv: &Move| mv.from == from && (mv.to == to || is_far && mv.landing_square() == to);
                self.castling(plain.wing()).filter(is_meant).unwrap_or(plain)
            }
            _ => plain,
        }
    }
}
