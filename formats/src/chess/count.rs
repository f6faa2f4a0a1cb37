//! Counts the legal moves, for all pieces at once and almost without branches.
//!
//! A `Quad` has a lane for each line through a square: the rank, the file and the two diagonals. Two pieces that move
//! in the same direction never reach the same square, so counting the bits of a lane loses no moves.

use cozy_chess::{BitBoard, Color, File, Piece, Rank, get_king_moves, get_knight_moves, get_pawn_attacks};

use super::{Move, MoveKind, Position, only_if, rays};
use crate::kernel::{Kernel, Quad};

const ANY: u64 = u64::MAX;
const NOT_A: u64 = !File::A.bitboard().0;
const NOT_H: u64 = !File::H.bitboard().0;
const NOT_AB: u64 = NOT_A & !File::B.bitboard().0;
const NOT_GH: u64 = NOT_H & !File::G.bitboard().0;

/// The shift of each of four directions, then the squares on which a shift up, and a shift down, can land without
/// wrapping around the board.
struct Shifts([u64; 4], [u64; 4], [u64; 4]);

const LINES: Shifts = Shifts([1, 8, 7, 9], [NOT_A, ANY, NOT_H, NOT_A], [NOT_H, ANY, NOT_A, NOT_H]);
const JUMPS: Shifts = Shifts([6, 10, 15, 17], [NOT_GH, NOT_AB, NOT_H, NOT_A], [NOT_AB, NOT_GH, NOT_A, NOT_H]);

#[inline(always)]
fn splat<K: Kernel>(kernel: K, set: BitBoard) -> K::Quad {
    kernel.quad([set.0; 4])
}

#[inline(always)]
fn union(quad: impl Quad) -> BitBoard {
    let [a, b, c, d] = quad.sets();
    BitBoard(a | b | c | d)
}

#[inline(always)]
fn total(quad: impl Quad) -> u32 {
    let [a, b, c, d] = quad.sets();
    a.count_ones() + b.count_ones() + c.count_ones() + d.count_ones()
}

/// The squares that one step takes `pieces` to, upwards and downwards.
#[inline(always)]
fn step<K: Kernel>(kernel: K, shifts: Shifts, pieces: K::Quad) -> (K::Quad, K::Quad) {
    let distance = kernel.quad(shifts.0);
    (pieces.shift_up(distance) & kernel.quad(shifts.1), pieces.shift_down(distance) & kernel.quad(shifts.2))
}

/// The squares that `sliders` attack, upwards and downwards, by a Kogge-Stone fill.
#[inline(always)]
fn slide<K: Kernel>(kernel: K, sliders: K::Quad, empty: BitBoard) -> (K::Quad, K::Quad) {
    let (mut up, mut down) = (sliders, sliders);
    let mut open_up = splat(kernel, empty) & kernel.quad(LINES.1);
    let mut open_down = splat(kernel, empty) & kernel.quad(LINES.2);
    for doublings in 0..3 {
        let distance = kernel.quad(LINES.0).shift_up(kernel.quad([doublings; 4]));
        (up, open_up) = (up | open_up & up.shift_up(distance), open_up & open_up.shift_up(distance));
        (down, open_down) = (down | open_down & down.shift_down(distance), open_down & open_down.shift_down(distance));
    }
    (step(kernel, LINES, up).0, step(kernel, LINES, down).1)
}

impl Position {
    /// The length of `legal_moves`.
    #[inline(always)]
    pub(crate) fn count_legal_moves(&self, kernel: impl Kernel) -> u32 {
        let board = self.board().seen_by(self.side_to_move());
        let (ours, theirs, empty) = (board.side(Color::White), board.black(), !board.occupied());
        let (king, pawns, knights) = (board.king(Color::White), board.pieces(Piece::Pawn), board.pieces(Piece::Knight));
        let (straight, diagonal) = (board.straight_sliders().0, board.diagonal_sliders().0);
        let sliders = kernel.quad([straight, straight, diagonal, diagonal]);

        let their_sliders = sliders & splat(kernel, theirs);
        let (their_up, their_down) = slide(kernel, their_sliders, empty | king.bitboard());
        let (king_up, king_down) = slide(kernel, splat(kernel, king.bitboard()), empty | king.bitboard());
        // The king's rays meet an enemy slider's on the empty squares of a check, or on a pinned piece.
        let met = king_up & their_down | king_down & their_up;
        let checkers = union((king_up | king_down) & their_sliders)
            | (get_knight_moves(king) & knights | get_pawn_attacks(king, Color::White) & pawns) & theirs;
        let allowed = only_if(checkers.is_empty(), !ours) | only_if(checkers.len() == 1, checkers | union(met) & empty);
        let free = ours - union(met);
        let movable = splat(kernel, free) | met & splat(kernel, ours);

        let (jumps_up, jumps_down) = step(kernel, JUMPS, splat(kernel, knights & theirs));
        let (_, pawn_attacks) = step(kernel, LINES, kernel.quad([0, 0, ANY, ANY]) & splat(kernel, pawns & theirs));
        let attacked = union(their_up | their_down | jumps_up | jumps_down | pawn_attacks)
            | get_king_moves(board.king(Color::Black));
        let mut count = (get_king_moves(king) - ours - attacked).len();

        let (up, down) = slide(kernel, sliders & movable, empty);
        let (jumps_up, jumps_down) = step(kernel, JUMPS, splat(kernel, knights & free));
        let (ahead, _) = step(kernel, LINES, movable & splat(kernel, pawns));
        let ahead = ahead & kernel.quad([0, empty.0, theirs.0, theirs.0]);
        let twice = BitBoard((ahead.sets()[1] & Rank::Third.bitboard().0) << LINES.0[1]) & empty & allowed;
        let allowed = splat(kernel, allowed);
        // A pawn blocks a slider behind it, so their targets never overlap and can share a lane.
        count += total((up | ahead) & allowed) + total(down & allowed) + twice.len();
        count += total(jumps_up & allowed) + total(jumps_down & allowed);
        if !(pawns & ours).is_disjoint(Rank::Seventh.bitboard()) {
            count += 3 * total(ahead & allowed & splat(kernel, Rank::Eighth.bitboard()));
        }

        if self.stored_en_passant().is_some() {
            count += self.en_passant_takers().len();
        }
        let king = self.board().king(self.side_to_move());
        for rook in self.castling_rooks() & self.side(self.side_to_move()) {
            if rays::between(king, rook).is_disjoint(self.occupied()) {
                count += u32::from(self.is_legal(Move::new(king, rook, MoveKind::Castling)));
            }
        }
        count
    }
}
