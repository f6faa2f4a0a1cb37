//! The attacks of sliding pieces, from tables that stay in the first-level cache.
//!
//! `cozy_chess` looks such moves up in 700 KB, which suits a search that stays near one position. A
//! file's positions are unrelated, and there those lookups miss the cache.

use cozy_chess::{BitBoard, File, Square, get_between_rays, get_bishop_rays};

use crate::kernel::{Kernel, Rays};

static RAYS: [Rays; 64] = {
    let mut table = [const { Rays { up: [0; 4], down: [0; 4] } }; 64];
    let mut index = 0;
    while index < 64 {
        let square = Square::ALL[index];
        let (rank, file, diagonals) =
            (square.rank().bitboard().0, square.file().bitboard().0, get_bishop_rays(square).0);
        let left = file - File::A.bitboard().0;
        let (above, below) = (!1 << index, (1 << index) - 1);
        table[index] = Rays {
            up: [rank & above, file & above, diagonals & above & left, diagonals & above & !left],
            down: [rank & below, file & below, diagonals & below & !left, diagonals & below & left],
        };
        index += 1;
    }
    table
};

/// A square's 0x88 index. The difference of two such indexes identifies their direction and distance.
const fn index_0x88(square: usize) -> usize {
    square + (square & 56)
}

/// For each difference of 0x88 indexes, the squares between the two, relative to the lower one.
static BETWEEN: [u64; 128] = {
    let mut table = [0; 128];
    let mut high = 0;
    while high < 64 {
        table[index_0x88(high)] |= get_between_rays(Square::A1, Square::ALL[high]).0;
        if high > 7 {
            table[index_0x88(high) - 7] |= get_between_rays(Square::H1, Square::ALL[high]).0 >> 7;
        }
        high += 1;
    }
    table
};

/// The squares between two that share a line, and else none.
#[inline(always)]
pub(super) fn between(one: Square, other: Square) -> BitBoard {
    let (one, other) = (one as usize, other as usize);
    BitBoard(BETWEEN[index_0x88(one).abs_diff(index_0x88(other)) % 128] << one.min(other))
}

/// The `occupied` squares that lie between `one` and `other`.
#[inline(always)]
pub(super) fn blockers<K: Kernel>(kernel: K, one: Square, other: Square, occupied: K::Quad) -> K::Quad {
    let (one, other) = (&RAYS[one as usize], &RAYS[other as usize]);
    (kernel.quad(one.up) & kernel.quad(other.down) | kernel.quad(one.down) & kernel.quad(other.up)) & occupied
}

/// A vector that is empty unless one of `sliders` attacks `square` along its lane's line.
#[inline(always)]
pub(super) fn slider_attackers<K: Kernel>(kernel: K, square: Square, occupied: K::Quad, sliders: K::Quad) -> K::Quad {
    kernel.slider_attackers(&RAYS[square as usize], occupied, sliders)
}

/// What a queen on `square` attacks.
#[inline(always)]
pub(super) fn queen_attacks(kernel: impl Kernel, square: Square, occupied: BitBoard) -> BitBoard {
    kernel.ray_attacks(&RAYS[square as usize], occupied)
}

#[cfg(test)]
mod tests {
    use cozy_chess::{get_bishop_moves, get_rook_moves};

    use super::*;
    use crate::kernel::{Portable, Quad};

    #[test]
    fn they_agree_with_cozy_chess() {
        let mut rng = fastrand::Rng::with_seed(3);
        for (square, other) in Square::ALL.into_iter().flat_map(|square| Square::ALL.map(|other| (square, other))) {
            assert_eq!(between(square, other), get_between_rays(square, other), "{square} {other}");
            let occupied = BitBoard(rng.u64(..) & rng.u64(..));
            let found = blockers(Portable, square, other, Portable.quad([occupied.0; 4])).sets();
            assert_eq!(found.iter().sum::<u64>(), (get_between_rays(square, other) & occupied).0);
            let (rook, bishop) = (get_rook_moves(square, occupied), get_bishop_moves(square, occupied));
            assert_eq!(queen_attacks(Portable, square, occupied), rook | bishop);
        }
    }
}
