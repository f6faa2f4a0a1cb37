//! Testing and playing one move, without generating the others.

use cozy_chess::{
    BitBoard, Color, File, Piece, Rank, Square, get_bishop_rays, get_king_moves, get_knight_moves, get_pawn_attacks,
    get_pawn_quiets, get_rook_rays,
};

use super::rays::{between, queen_attacks};
use super::{Board, Move, MoveKind, PROMOTIONS, Position, Setup, Wing, back_rank, only_if, square};
use crate::error::{Error, Fault};
use crate::kernel::{Kernel, Portable};

/// Where a move can go on an empty board, by the piece's row and its square. A table spares the branch on the piece,
/// which no predictor learns, and this one is small enough to stay in the first-level cache beside a batch.
static REACH: [[BitBoard; 64]; 16] = {
    let mut table = [[BitBoard::EMPTY; 64]; 16];
    let mut index = 0;
    while index < 2 * 6 * 2 * 64 {
        let (color, piece) = (Color::ALL[index % 2], Piece::ALL[index / 2 % 6]);
        let (captures, from) = (index / 12 % 2 == 1, Square::ALL[index / 24]);
        let no_promotion = !(Rank::First.bitboard().0 | Rank::Eighth.bitboard().0);
        let is_pawn = matches!(piece, Piece::Pawn);
        let row = if is_pawn { pawn_row(color, captures) } else { piece_row(Board::code(color, piece)) };
        table[row][from as usize] = BitBoard(match piece {
            Piece::Pawn if captures => get_pawn_attacks(from, color).0,
            Piece::Pawn => get_pawn_quiets(from, color, BitBoard::EMPTY).0,
            Piece::Knight => get_knight_moves(from).0,
            Piece::Bishop => get_bishop_rays(from).0,
            Piece::Rook => get_rook_rays(from).0,
            Piece::Queen => get_bishop_rays(from).0 | get_rook_rays(from).0,
            Piece::King => get_king_moves(from).0,
        });
        if is_pawn {
            table[row + WITH_PROMOTIONS][from as usize] = table[row][from as usize];
            table[row][from as usize].0 &= no_promotion;
        }
        index += 1;
    }
    table
};

/// The reverse: where a plain move to a square can come from.
static APPROACH: [[BitBoard; 64]; 12] = {
    let (mut table, mut index) = ([[BitBoard::EMPTY; 64]; 12], 0);
    while index < 12 * 64 * 64 {
        let (row, from, to) = (index / 64 / 64, index / 64 % 64, index % 64);
        table[row][to].0 |= (REACH[row][from].0 >> to & 1) << from;
        index += 1;
    }
    table
};

/// From a pawn's row to one that has the last rank too.
const WITH_PROMOTIONS: usize = 4;

#[inline(always)]
const fn piece_row(code: u8) -> usize {
    code as usize / 2
}

#[inline(always)]
const fn pawn_row(color: Color, captures: bool) -> usize {
    8 + 2 * color as usize + captures as usize
}

impl Position {
    /// Plays a move. An illegal one is an error, and changes nothing.
    pub fn play(&mut self, mv: Move) -> Result<(), Error> {
        *self = self.after(mv).ok_or_else(|| self.illegal(mv))?;
        Ok(())
    }

    /// The position after `mv`, if that is legal.
    #[inline(always)]
    pub(crate) fn after(&self, mv: Move) -> Option<Self> {
        self.after_vouched::<false>(Portable, mv)
    }

    /// Like `after`. With `IS_TARGET`, the caller vouches that a plain move goes to one of its `targets`.
    #[inline(always)]
    pub(crate) fn after_vouched<const IS_TARGET: bool>(&self, kernel: impl Kernel, mv: Move) -> Option<Self> {
        let next = self.moved::<IS_TARGET>(mv)?;
        (!next.board.is_in_check(kernel, self.0.side)).then_some(Self(next))
    }

    /// Out of line, for all but the loops over a game's moves.
    #[inline(never)]
    pub(crate) fn is_legal(self, mv: Move) -> bool {
        self.after(mv).is_some()
    }

    pub(super) fn legal(&self, mv: Move) -> Result<Move, Fault> {
        if self.is_legal(mv) { Ok(mv) } else { Err(self.illegal(mv)) }
    }

    /// Says why `mv` is illegal.
    #[cold]
    pub(crate) fn illegal(self, mv: Move) -> Fault {
        let (from, side) = (mv.from(), self.0.side);
        let reason = match (self.piece_at(from), mv.kind) {
            _ if from == mv.to() => "it goes nowhere".into(),
            (None, _) => format!("{from} is empty"),
            (Some((color, _)), _) if color != side => format!("it is {side:?}'s move"),
            _ if self.moved::<false>(mv).is_some() => "the king would be in check".into(),
            (_, MoveKind::Castling) if self.castling(mv.wing()).is_some_and(|right| right.to() != mv.to()) => {
                "castling is stored as the king taking its rook".into()
            }
            (_, MoveKind::Castling) if self.castling(mv.wing()) != Some(mv) => {
                "there is no such right to castle".into()
            }
            (_, MoveKind::Castling) => "the king's way is blocked or attacked".into(),
            (_, MoveKind::EnPassant) => "there is no such en passant capture".into(),
            (_, MoveKind::Promotion(_)) => "there is no such promotion".into(),
            (Some((_, Piece::Pawn)), _) if (self.targets(Portable, from) & back_rank(!side)).has(mv.to()) => {
                "it lacks the piece that the pawn becomes".into()
            }
            (Some((_, piece)), _) => format!("the {piece:?} has no plain move to {}", mv.to()).to_lowercase(),
        };
        Fault::invalid(format_args!("{mv} is illegal, as {reason}, in {self}"))
    }

    /// The outcome of `mv`, if the piece can move so. The king may be left in check.
    #[inline(always)]
    fn moved<const IS_TARGET: bool>(&self, mv: Move) -> Option<Setup> {
        let Setup { board, side, .. } = self.0;
        let (from, to) = (mv.from(), mv.to());
        let is_pawn = self.pieces(Piece::Pawn).has(from);
        let captures = self.side(!side).has(to);
        let mut next = board;
        if mv.kind == MoveKind::Plain {
            if !IS_TARGET {
                let others = piece_row(board.0.code_at(from));
                let row = std::hint::select_unpredictable(is_pawn, pawn_row(side, captures), others);
                let reach = REACH[row][from as usize] - self.side(side);
                if !(self.side(side).has(from) & reach.has(to) & between(from, to).is_disjoint(board.occupied())) {
                    return None;
                }
            }
            next.clear(from.bitboard() | to.bitboard());
            for (after, before) in next.0.0.iter_mut().zip(board.0.0) {
                *after |= (before & from.bitboard().0).rotate_left((to as u32).wrapping_sub(from as u32));
            }
        } else {
            next = { *self }.board_after_special(mv)?;
        }
        let stepped_twice = only_if(is_pawn & ((from as u8 ^ to as u8) == 16), to.bitboard()).0;
        let mut en_passant = None;
        let beside = BitBoard(stepped_twice << 1 | stepped_twice >> 1) & board.pieces(Piece::Pawn) & self.side(!side);
        if !beside.is_empty() {
            std::hint::cold_path();
            en_passant =
                Some(square((from as u8 + to as u8) / 2)).filter(|_| !beside.is_disjoint(to.rank().bitboard()));
        }
        let given_up = only_if(self.pieces(Piece::King).has(from), self.side(side));
        Some(Setup {
            board: next,
            castling: self.0.castling - (from.bitboard() | to.bitboard() | given_up),
            side: !side,
            en_passant,
            halfmove: std::hint::select_unpredictable(is_pawn | captures, 0, self.0.halfmove.saturating_add(1)),
            fullmove: self.0.fullmove.saturating_add(side as u16),
        })
    }

    /// By value and out of line: it is rare, and a hot loop's position should stay in registers.
    #[inline(never)]
    fn board_after_special(self, mv: Move) -> Option<Board> {
        let Setup { mut board, side, en_passant, .. } = self.0;
        let (from, to) = (mv.from(), mv.to());
        let is_pawn = self.piece_at(from) == Some((side, Piece::Pawn));
        board.clear(from.bitboard() | to.bitboard());
        match mv.kind {
            MoveKind::EnPassant if is_pawn && en_passant == Some(to) && get_pawn_attacks(from, side).has(to) => {
                board.clear(Square::new(to.file(), from.rank()).bitboard());
                board.put(to, side, Piece::Pawn);
            }
            MoveKind::Promotion(piece)
                if is_pawn
                    && PROMOTIONS.contains(&piece)
                    && (self.targets(Portable, from) & back_rank(!side)).has(to) =>
            {
                board.put(to, side, piece);
            }
            MoveKind::Castling if self.castling(mv.wing()) == Some(mv) => {
                let king = mv.landing();
                let rook = Square::new(if mv.wing() == Wing::Queen { File::D } else { File::F }, from.rank());
                let crossed = between(from, king);
                let needed = crossed | king.bitboard() | between(to, rook) | rook.bitboard();
                let is_attacked = |square| self.0.board.is_attacked(Portable, square, !side);
                if !needed.is_disjoint(board.occupied()) || (crossed | from.bitboard()).iter().any(is_attacked) {
                    return None;
                }
                board.put(king, side, Piece::King);
                board.put(rook, side, Piece::Rook);
            }
            _ => return None,
        }
        Some(board)
    }

    /// The mover's pieces `among` some squares that may have a plain move to `to`, and that have `code` if they are White's.
    /// If there are several, those whose way is blocked are left out.
    #[inline(always)]
    pub(super) fn origins(&self, code: u8, to: Square, among: BitBoard) -> BitBoard {
        let (side, [_, a, b, c]) = (self.0.side, self.0.board.0.0);
        let differs = |plane: u64, bit: u8| plane ^ u64::from(code >> bit & 1).wrapping_neg();
        let pieces = self.side(side) - BitBoard(differs(a, 1) | differs(b, 2) | differs(c, 3));
        let (is_pawn, captures) = (code == Board::code(Color::White, Piece::Pawn), self.occupied().has(to));
        let row = std::hint::select_unpredictable(is_pawn, pawn_row(side, captures), piece_row(code % 16));
        let origins = APPROACH[row][to as usize] & pieces & among;
        if origins.len() <= 1 {
            return origins;
        }
        origins.iter().filter(|&from| between(from, to).is_disjoint(self.occupied())).collect()
    }

    /// Where the mover's piece on `from` can go, without castling or en passant and regardless of checks.
    #[inline(always)]
    pub(crate) fn targets(&self, kernel: impl Kernel, from: Square) -> BitBoard {
        // A queen's moves cover every slider's, and the table says which of them this piece has.
        let unblocked = queen_attacks(kernel, from, self.occupied()) | get_knight_moves(from);
        let (side, is_pawn) = (self.0.side, self.pieces(Piece::Pawn).has(from));
        let others = piece_row(self.0.board.0.code_at(from));
        let row = std::hint::select_unpredictable(is_pawn, pawn_row(side, false) + WITH_PROMOTIONS, others);
        let [steps, captures] = [row, row + usize::from(is_pawn)].map(|row| REACH[row % 16][from as usize]);
        unblocked & ((steps - self.occupied()) | captures & self.side(!side))
    }
}
