//! The kernel for any processor, in plain integer arithmetic.

use std::ops::{BitAnd, BitOr, BitXor};

use cozy_chess::{BitBoard, Square};

use super::{Kernel, NIBBLE_ONES, Quad, Rays};

#[derive(Clone, Copy)]
pub(crate) struct Portable;

/// The masks of a software `pext`. Each bit moves down by the number of gaps below it, in six steps, one for each
/// binary digit of that number. Mask k has the bits that move in step k, at their positions before that step.
#[inline(always)]
fn steps(mask: BitBoard) -> [u64; 6] {
    let (mut occupied, mut gaps) = (mask.0, !mask.0 << 1);
    let mut steps = [0; 6];
    for (digit, moving) in steps.iter_mut().enumerate() {
        let odd_gaps_below = (0..6).fold(gaps, |parity, round| parity ^ parity << (1 << round));
        *moving = occupied & odd_gaps_below;
        occupied = occupied & !*moving | *moving >> (1 << digit);
        gaps &= !odd_gaps_below;
    }
    steps
}

/// The shifts and masks that spread a 16-bit value out, halving its groups of bits until each bit has a nibble.
const SPREAD: [(u32, u64); 4] =
    [(24, 0x0000_00ff_0000_00ff), (12, 0x000f_000f_000f_000f), (6, 0x0303_0303_0303_0303), (3, NIBBLE_ONES)];

#[inline(always)]
fn spread(bits: u64) -> u64 {
    SPREAD.into_iter().fold(bits & 0xffff, |bits, (shift, mask)| (bits | bits << shift) & mask)
}

#[inline(always)]
fn compact(nibbles: u64) -> u64 {
    SPREAD.into_iter().rfold(nibbles, |bits, (shift, mask)| bits & mask | (bits & mask) >> shift) & 0xffff
}

#[derive(Clone, Copy)]
pub(crate) struct ScalarQuad([u64; 4]);

impl ScalarQuad {
    #[inline(always)]
    fn zip(self, other: Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        let ([a, b, c, d], [e, f, g, h]) = (self.0, other.0);
        Self([combine(a, e), combine(b, f), combine(c, g), combine(d, h)])
    }
}

impl BitAnd for ScalarQuad {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        self.zip(other, u64::bitand)
    }
}

impl BitOr for ScalarQuad {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        self.zip(other, u64::bitor)
    }
}

impl BitXor for ScalarQuad {
    type Output = Self;

    #[inline(always)]
    fn bitxor(self, other: Self) -> Self {
        self.zip(other, u64::bitxor)
    }
}

impl Quad for ScalarQuad {
    #[inline(always)]
    fn shift_up(self, counts: Self) -> Self {
        self.zip(counts, |set, count| set << count)
    }

    #[inline(always)]
    fn shift_down(self, counts: Self) -> Self {
        self.zip(counts, |set, count| set >> count)
    }

    #[inline(always)]
    fn sets(self) -> [u64; 4] {
        self.0
    }

    #[inline(always)]
    fn broadcast_each(self) -> [Self; 4] {
        let [a, b, c, d] = self.0;
        [Self([a; 4]), Self([b; 4]), Self([c; 4]), Self([d; 4])]
    }

    #[inline(always)]
    fn is_empty(self) -> bool {
        let [a, b, c, d] = self.0;
        a | b | c | d == 0
    }
}

impl Kernel for Portable {
    type Quad = ScalarQuad;

    #[inline(always)]
    fn quad(self, sets: [u64; 4]) -> ScalarQuad {
        ScalarQuad(sets)
    }

    #[inline(always)]
    fn load(self, sets: &[u64; 4]) -> ScalarQuad {
        ScalarQuad(*sets)
    }

    #[inline(always)]
    fn gather(self, planes: [u64; 4], mask: BitBoard) -> [u64; 4] {
        steps(mask).into_iter().enumerate().fold(planes.map(|plane| plane & mask.0), |planes, (digit, moving)| {
            planes.map(|plane| plane & !moving | (plane & moving) >> (1 << digit))
        })
    }

    #[inline(always)]
    fn scatter(self, planes: [u64; 4], mask: BitBoard) -> [u64; 4] {
        let planes = steps(mask).into_iter().enumerate().rfold(planes, |planes, (digit, moving)| {
            planes.map(|plane| plane & !moving | plane << (1 << digit) & moving)
        });
        planes.map(|plane| plane & mask.0)
    }

    #[inline(always)]
    fn interleave(self, planes: [u64; 4]) -> u128 {
        let half = |shift: u32| planes.into_iter().rfold(0, |nibbles, plane| nibbles << 1 | spread(plane >> shift));
        u128::from(half(16)) << 64 | u128::from(half(0))
    }

    #[inline(always)]
    fn deinterleave(self, nibbles: u128) -> [u64; 4] {
        [0, 1, 2, 3].map(|bit| compact(nibbles as u64 >> bit) | compact((nibbles >> 64) as u64 >> bit) << 16)
    }

    #[inline(always)]
    fn ray_attacks(self, Rays { up, down }: &Rays, BitBoard(occupied): BitBoard) -> BitBoard {
        let upwards = |ray: u64| ray & (ray & occupied ^ (ray & occupied).wrapping_sub(1));
        let downwards = |ray: u64| ray & u64::MAX << (ray & occupied | 1).ilog2();
        let line = |index: usize| upwards(up[index]) | downwards(down[index]);
        BitBoard(line(0) | line(1) | line(2) | line(3))
    }

    #[inline(always)]
    fn slider_attackers(self, rays: &Rays, occupied: ScalarQuad, sliders: ScalarQuad) -> ScalarQuad {
        let (above, below) = (ScalarQuad(rays.up) & occupied, ScalarQuad(rays.down) & occupied);
        // The nearest piece downwards has the highest bit, which outweighs all the others.
        above.zip(sliders, |above, sliders| above & above.wrapping_neg() & sliders)
            | below.zip(sliders, |below, sliders| (below & sliders > below & !sliders).into())
    }

    #[inline(always)]
    fn move_piece(self, planes: ScalarQuad, from: Square, to: Square) -> (ScalarQuad, u8) {
        let bits = planes.shift_down(ScalarQuad([from as u64; 4])) & ScalarQuad([1; 4]);
        let kept = planes & ScalarQuad([!(from.bitboard() | to.bitboard()).0; 4]);
        let [a, b, c, d] = bits.0;
        (kept | bits.shift_up(ScalarQuad([to as u64; 4])), (a + 2 * b + 4 * c + 8 * d) as u8)
    }

    #[inline(always)]
    fn nth(self, set: BitBoard, index: u8) -> Option<Square> {
        set.iter().nth(index.into())
    }

    #[inline(always)]
    fn find<const N: usize>(self, text: [u8; 32], delimiters: [u8; N]) -> Option<usize> {
        const ONES: u64 = u64::from_le_bytes([1; 8]);
        text.as_chunks().0.iter().enumerate().find_map(|(index, &bytes)| {
            // A borrow can flag a byte wrongly, but only after one that is zero.
            let zeros = |word: u64| word.wrapping_sub(ONES) & !word & ONES << 7;
            let word = u64::from_le_bytes(bytes);
            let flags =
                delimiters.iter().fold(0, |flags, &delimiter| flags | zeros(word ^ (ONES * u64::from(delimiter))));
            (flags != 0).then_some(8 * index + flags.trailing_zeros() as usize / 8)
        })
    }

    #[inline(always)]
    fn shuffle_bytes(self, table: [u8; 16], indexes: [u8; 8]) -> [u8; 8] {
        indexes.map(|index| table[usize::from(index % 16)])
    }
}
