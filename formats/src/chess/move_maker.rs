//! The inner loop of replaying a game: tests and makes the one move that was played, without generating the others.

use std::hint::select_unpredictable as select;

use cozy_chess::{BitBoard, Color, Piece, Square, get_knight_moves};

use super::attacks::{occupied, threats};
use super::empty_board::{ORIGINS, TARGETS, WITH_PROMOTIONS, pawn_row, piece_row};
use super::rays::{between, blockers, queen_attacks};
use super::{Board, Move, MoveKind, Position, Setup, SquareCodes, only_if, square};
use crate::kernel::{Kernel, Quad};

/// A position laid out for making moves quickly: the board in one vector, and the sets that every move needs.
#[derive(Clone, Copy)]
pub(crate) struct MoveMaker<K: Kernel> {
    kernel: K,
    planes: K::Quad,
    /// The mover's pieces.
    ours: BitBoard,
    theirs: BitBoard,
    pawns: BitBoard,
    our_king: Square,
    their_king: Square,
    castling: BitBoard,
    side: Color,
    en_passant: Option<Square>,
    halfmove: u16,
    fullmove: u16,
}

impl<K: Kernel> MoveMaker<K> {
    #[inline(always)]
    pub(crate) fn new(kernel: K, position: &Position) -> Self {
        let Setup { board, castling, side, en_passant, halfmove, fullmove } = position.0;
        Self {
            kernel,
            planes: kernel.load(&board.0.0),
            ours: board.side(side),
            theirs: board.side(!side),
            pawns: board.pieces(Piece::Pawn),
            our_king: board.king(side),
            their_king: board.king(!side),
            castling,
            side,
            en_passant,
            halfmove,
            fullmove,
        }
    }

    #[inline(always)]
    pub(crate) fn position(&self) -> Position {
        let Self { castling, side, en_passant, halfmove, fullmove, .. } = *self;
        Position(Setup {
            board: Board(SquareCodes(self.planes.sets())),
            castling,
            side,
            en_passant,
            halfmove,
            fullmove,
        })
    }

    #[inline(always)]
    pub(crate) fn kernel(&self) -> K {
        self.kernel
    }

    /// The squares of the mover's pieces.
    #[inline(always)]
    pub(crate) fn ours(&self) -> BitBoard {
        self.ours
    }

    #[inline(always)]
    pub(crate) fn has_pawn_on(&self, square: Square) -> bool {
        self.pawns.has(square)
    }

    /// The rooks that the piece on `from` has the right to castle with.
    #[inline(always)]
    pub(crate) fn castling_rooks_for(&self, from: Square) -> BitBoard {
        only_if(from == self.our_king, self.castling & self.ours)
    }

    /// The position after `mv`, if that is legal.
    #[inline(always)]
    pub(crate) fn after(self, mv: Move) -> Option<Self> {
        self.after_trusted::<false>(mv)
    }

    /// The position after `mv`, if that is legal. With `IS_TARGET`, the caller guarantees that a plain move goes to one
    /// of its piece's `targets`, and only the king's safety is tested.
    #[inline(always)]
    pub(crate) fn after_trusted<const IS_TARGET: bool>(self, mv: Move) -> Option<Self> {
        if mv.kind != MoveKind::Plain {
            std::hint::cold_path();
            return Some(Self::new(self.kernel, &self.position().after_special(mv)?));
        }
        let Self { kernel, side, ours, theirs, .. } = self;
        let (from, to) = (mv.from(), mv.to());
        let (is_pawn, captures, is_king) = (self.pawns.has(from), theirs.has(to), from == self.our_king);
        let (planes, code) = kernel.move_piece(self.planes, from, to);
        let (touched, king) = (from.bitboard() | to.bitboard(), select(is_king, to, self.our_king));
        let next_theirs = theirs - touched;
        let mut obstacles = threats(kernel, planes, king, !side, next_theirs);
        if !IS_TARGET {
            let row = select(is_pawn, pawn_row(side, captures), piece_row(code));
            if ours & touched != from.bitboard() || !TARGETS[row][from as usize].has(to) {
                return None;
            }
            obstacles = obstacles | blockers(kernel, from, to, occupied(planes));
        }
        if !obstacles.is_empty() {
            return None;
        }
        let pawn = self.pawns & from.bitboard();
        let stepped_twice = (pawn.0 << 16 | pawn.0 >> 16) & to.bitboard().0;
        let takers = BitBoard(stepped_twice << 1 | stepped_twice >> 1) & self.pawns & theirs;
        let mut en_passant = None;
        if !takers.is_empty() {
            std::hint::cold_path();
            en_passant =
                Some(square((from as u8 + to as u8) / 2)).filter(|_| !takers.is_disjoint(to.rank().bitboard()));
        }
        Some(Self {
            kernel,
            planes,
            ours: next_theirs,
            theirs: ours ^ touched,
            pawns: (self.pawns - touched) | only_if(is_pawn, to.bitboard()),
            our_king: self.their_king,
            their_king: king,
            castling: self.castling - (touched | only_if(is_king, ours)),
            side: !side,
            en_passant,
            halfmove: select(is_pawn | captures, 0, self.halfmove.saturating_add(1)),
            fullmove: self.fullmove.saturating_add(side as u16),
        })
    }

    /// Where the mover's piece on `from` can go, without castling or en passant and regardless of checks.
    #[inline(always)]
    pub(crate) fn targets(&self, from: Square) -> BitBoard {
        let (occupied, is_pawn) = (self.ours | self.theirs, self.pawns.has(from));
        // A queen's moves cover every slider's, and the table says which of them this piece has.
        let unblocked = queen_attacks(self.kernel, from, occupied) | get_knight_moves(from);
        let [steps, captures] =
            [false, true].map(|captures| TARGETS[pawn_row(self.side, captures) + WITH_PROMOTIONS][from as usize]);
        let others = TARGETS[piece_row(SquareCodes(self.planes.sets()).code_at(from))][from as usize];
        unblocked & select(is_pawn, (steps - occupied) | captures & self.theirs, others - self.ours)
    }

    /// The mover's pieces within `among` that may have a plain move to `to`. `code` gives the kind of piece, as White's
    /// code for it. Blocked pieces are left out only if there are several candidates.
    #[inline(always)]
    pub(super) fn origins(&self, code: u8, to: Square, among: BitBoard) -> BitBoard {
        let [_, a, b, c] = self.planes.sets();
        let differs = |plane: u64, bit: u8| plane ^ u64::from(code >> bit & 1).wrapping_neg();
        let pieces = self.ours - BitBoard(differs(a, 1) | differs(b, 2) | differs(c, 3));
        let is_pawn = code == Board::code(Color::White, Piece::Pawn);
        let row = select(is_pawn, pawn_row(self.side, self.theirs.has(to)), piece_row(code));
        let origins = ORIGINS[row][to as usize] & pieces & among;
        if origins.len() <= 1 {
            return origins;
        }
        origins.iter().filter(|&from| between(from, to).is_disjoint(self.ours | self.theirs)).collect()
    }
}
