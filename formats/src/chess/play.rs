//! Testing and playing one move, without generating the others.

use cozy_chess::{
    BitBoard, Color, File, Piece, Rank, Square, get_bishop_rays, get_king_moves, get_knight_moves, get_pawn_attacks,
    get_pawn_quiets, get_rook_rays,
};

use super::rays::{between, queen_attacks};
use super::{Board, Move, MoveKind, PROMOTIONS, Position, Setup, Wing, back_rank, only_if, square};
use crate::error::{Error, Fault};

/// Where a plain move can go on an empty board: by the board's code, whether it captures, and its
/// square. A table spares the branch on the piece, which no predictor learns.
static REACH: [[[BitBoard; 64]; 2]; 16] = {
    let mut table = [[[BitBoard::EMPTY; 64]; 2]; 16];
    let mut index = 0;
    while index < 2 * 6 * 2 * 64 {
        let (color, piece) = (Color::ALL[index % 2], Piece::ALL[index / 2 % 6]);
        let (captures, from) = (index / 12 % 2, Square::ALL[index / 24]);
        let no_promotion = !(Rank::First.bitboard().0 | Rank::Eighth.bitboard().0);
        table[Board::code(color, piece) as usize][captures][from as usize] = BitBoard(match piece {
            Piece::Pawn if captures == 1 => get_pawn_attacks(from, color).0 & no_promotion,
            Piece::Pawn => get_pawn_quiets(from, color, BitBoard::EMPTY).0 & no_promotion,
            Piece::Knight => get_knight_moves(from).0,
            Piece::Bishop => get_bishop_rays(from).0,
            Piece::Rook => get_rook_rays(from).0,
            Piece::Queen => get_bishop_rays(from).0 | get_rook_rays(from).0,
            Piece::King => get_king_moves(from).0,
        });
        index += 1;
    }
    table
};

/// The rank that a pawn passes in a double step.
#[inline(always)]
fn step_rank(color: Color) -> BitBoard {
    BitBoard(Rank::Third.bitboard().0 << (24 * color as u32))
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
        self.after_vouched::<false>(mv)
    }

    /// Like `after`. With `IS_TARGET`, the caller vouches that a plain move goes to one of its `targets`.
    #[inline(always)]
    pub(crate) fn after_vouched<const IS_TARGET: bool>(&self, mv: Move) -> Option<Self> {
        let next = self.moved::<IS_TARGET>(mv)?;
        (!next.board.is_in_check(self.0.side)).then_some(Self(next))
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
            (None, _) => format!("{from} is empty"),
            (Some((color, _)), _) if color != side => format!("it is {side:?}'s move"),
            _ if self.moved::<false>(mv).is_some() => "the king would be in check".into(),
            (_, MoveKind::Castling) if self.castling(mv.wing()) != Some(mv) => {
                "there is no such right to castle".into()
            }
            (_, MoveKind::Castling) => "the king's way is blocked or attacked".into(),
            (_, MoveKind::EnPassant) => "there is no such en passant capture".into(),
            (_, MoveKind::Promotion(_)) => "there is no such promotion".into(),
            (Some((_, piece)), _) => format!("the {piece:?} has no plain move to {}", mv.to()).to_lowercase(),
        };
        Fault::invalid(format_args!("{mv} is illegal, as {reason}, in {self}"))
    }

    /// The outcome of `mv`, if the piece can move so. The king may be left in check.
    #[inline(always)]
    fn moved<const IS_TARGET: bool>(&self, mv: Move) -> Option<Setup> {
        let Setup { board, side, .. } = self.0;
        let (from, to) = (mv.from(), mv.to());
        let code = board.0.code_at(from);
        let is_pawn = code == Board::code(side, Piece::Pawn);
        let captures = self.side(!side).has(to);
        let mut next = board;
        if mv.kind == MoveKind::Plain {
            let reach = REACH[usize::from(code)][usize::from(captures)][from as usize] - self.side(side);
            if !IS_TARGET
                && !(self.side(side).has(from) & reach.has(to) & between(from, to).is_disjoint(board.occupied()))
            {
                return None;
            }
            next.clear(from.bitboard() | to.bitboard());
            for (after, before) in next.0.0.iter_mut().zip(board.0.0) {
                *after |= (before >> from as u32 & 1) << to as u32;
            }
        } else {
            next = { *self }.board_after_special(mv)?;
        }
        let double_step = is_pawn & ((from as u8 ^ to as u8) == 16);
        let passed = square((from as u8 + to as u8) / 2);
        let takers = get_pawn_attacks(passed, side) & board.pieces(Piece::Pawn) & self.side(!side);
        let given_up = only_if(code == Board::code(side, Piece::King), back_rank(side));
        Some(Setup {
            board: next,
            castling: self.0.castling - (from.bitboard() | to.bitboard() | given_up),
            side: !side,
            en_passant: (double_step & !takers.is_empty()).then_some(passed),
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
                if is_pawn && PROMOTIONS.contains(&piece) && (self.pawn_targets(from) & back_rank(!side)).has(to) =>
            {
                board.put(to, side, piece);
            }
            MoveKind::Castling if self.castling(mv.wing()) == Some(mv) => {
                let king = mv.landing();
                let rook = Square::new(if mv.wing() == Wing::Queen { File::D } else { File::F }, from.rank());
                let crossed = between(from, king);
                let needed = crossed | king.bitboard() | between(to, rook) | rook.bitboard();
                let is_attacked = |square| self.0.board.is_attacked(square, !side);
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

    /// Where the mover's piece on `from` can go, without castling or en passant and regardless of checks.
    #[inline(always)]
    pub(crate) fn targets(&self, from: Square) -> BitBoard {
        // A queen's moves cover every slider's, and the table says which of them this piece has.
        let unblocked = queen_attacks(from, self.occupied()) | get_knight_moves(from);
        let others =
            (REACH[usize::from(self.0.board.0.code_at(from))][0][from as usize] & unblocked) - self.side(self.0.side);
        std::hint::select_unpredictable(self.pieces(Piece::Pawn).has(from), self.pawn_targets(from), others)
    }

    /// The steps and captures of the mover's pawn on `from`, without en passant and regardless of checks.
    #[inline(always)]
    fn pawn_targets(&self, from: Square) -> BitBoard {
        // `get_pawn_quiets` branches on the rank, which no predictor learns.
        let side = self.0.side;
        let step = |pawns: BitBoard| BitBoard(pawns.0.rotate_left(8 + 48 * side as u32)) - self.occupied();
        let single = step(from.bitboard());
        single | step(single & step_rank(side)) | get_pawn_attacks(from, side) & self.side(!side)
    }
}
