//! SIMD and bit-manipulation primitives for bitboards and text, in a BMI2 and AVX2 version and a portable one.
//!
//! Code that uses them is generic over a [`Kernel`] and runs as a [`Job`] through [`dispatch`]. So the kernel is chosen
//! once for a batch, and the whole job is compiled with that kernel's processor features. Code outside hot loops passes
//! [`Portable`] directly.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod bmi2;
mod portable;

use std::ops::{BitAnd, BitOr, BitXor};

use cozy_chess::{BitBoard, Square};

pub(crate) use portable::Portable;

/// Four bitboards, as the lanes of one vector.
pub(crate) trait Quad: Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> {
    /// Shifts each lane towards higher squares by its own count, which is below 64.
    fn shift_up(self, counts: Self) -> Self;

    /// Shifts each lane towards lower squares by its own count, which is below 64.
    fn shift_down(self, counts: Self) -> Self;

    fn sets(self) -> [u64; 4];

    /// For each lane, a vector with that lane in all four.
    fn broadcast_each(self) -> [Self; 4];

    /// Whether all four lanes are empty.
    fn is_empty(self) -> bool;
}

/// The squares in each direction from one square: along the rank, the file and the two diagonals.
#[repr(align(64))]
pub(crate) struct Rays {
    pub(crate) up: [u64; 4],
    /// The rays towards lower squares, none of which contains h8.
    pub(crate) down: [u64; 4],
}

/// The operations that have a version for each instruction set. All versions give the same results.
pub(crate) trait Kernel: Copy {
    type Quad: Quad;

    /// Builds a vector from four separate values.
    fn quad(self, sets: [u64; 4]) -> Self::Quad;

    /// Loads a vector from four bitboards that are adjacent in memory.
    fn load(self, sets: &[u64; 4]) -> Self::Quad;

    /// The bits of each plane that lie under `mask`, packed at the low end, as by `pext`.
    fn gather(self, planes: [u64; 4], mask: BitBoard) -> [u64; 4];

    /// The reverse of `gather`, as by `pdep`. Bits for which `mask` has no place are dropped.
    fn scatter(self, planes: [u64; 4], mask: BitBoard) -> [u64; 4];

    /// Transposes the low 32 bits of four bit planes into 32 nibbles.
    fn interleave(self, planes: [u64; 4]) -> u128;

    /// The reverse of `interleave`.
    fn deinterleave(self, nibbles: u128) -> [u64; 4];

    /// The square of `set` that has `index` others below it.
    fn nth(self, set: BitBoard, index: u8) -> Option<Square>;

    /// The squares of each ray, up to and including the nearest that is `occupied`.
    fn ray_attacks(self, rays: &Rays, occupied: BitBoard) -> BitBoard;

    /// For each line, a lane that is empty unless the nearest `occupied` square of one of its two rays is among that
    /// lane's `sliders`. Every square of `sliders` must be occupied.
    fn slider_attackers(self, rays: &Rays, occupied: Self::Quad, sliders: Self::Quad) -> Self::Quad;

    /// Moves each plane's bit on `from` to `to`. Also returns those four bits, which are the piece's code.
    fn move_piece(self, planes: Self::Quad, from: Square, to: Square) -> (Self::Quad, u8);

    /// The index of the first byte of `text` that is among `delimiters`.
    fn find<const N: usize>(self, text: [u8; 32], delimiters: [u8; N]) -> Option<usize>;

    /// The byte of `table` at each of `indexes`, which are below 16.
    fn shuffle_bytes(self, table: [u8; 16], indexes: [u8; 8]) -> [u8; 8];
}

/// Work that is compiled once for each kernel. `run` and what it calls must be `#[inline(always)]`, or they are
/// compiled without the kernel's processor features.
pub(crate) trait Job {
    type Output;

    fn run<K: Kernel>(self, kernel: K) -> Self::Output;
}

/// Runs `job` with the fastest kernel for this processor, or with the portable one under `CHESSFMT_PORTABLE=1`.
#[inline]
pub(crate) fn dispatch<J: Job>(job: J) -> J::Output {
    #[cfg(target_arch = "x86_64")]
    {
        use std::sync::LazyLock;
        static BEST: LazyLock<Option<bmi2::Bmi2>> =
            LazyLock::new(|| bmi2::Bmi2::detect().filter(|kernel| kernel.is_fast() && !is_portable_forced()));
        if let Some(kernel) = *BEST {
            return kernel.enter(job);
        }
    }
    run_portably(job)
}

#[cfg(target_arch = "x86_64")]
fn is_portable_forced() -> bool {
    std::env::var_os("CHESSFMT_PORTABLE").is_some_and(|value| value == "1")
}

#[inline(never)]
fn run_portably<J: Job>(job: J) -> J::Output {
    job.run(Portable)
}

/// The lowest bit of each of 16 nibbles.
const NIBBLE_ONES: u64 = 0x1111_1111_1111_1111;

#[cfg(test)]
mod tests {
    use super::*;

    /// Checks a kernel against bit-by-bit definitions of its operations.
    fn check(kernel: impl Kernel) {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..3000 {
            let planes = [(); 4].map(|()| rng.u64(..));
            let mask = BitBoard([rng.u64(..), rng.u64(..) & rng.u64(..), 0, u64::MAX, 1 << 63][round % 5]);
            let (mut gathered, mut scattered, mut nibbles) = ([0; 4], [0; 4], 0);
            for (k, plane) in planes.into_iter().enumerate() {
                for (index, square) in mask.iter().enumerate() {
                    gathered[k] |= (plane >> square as u32 & 1) << index;
                    scattered[k] |= (plane >> index & 1) << square as u32;
                }
                nibbles |= (0..32).map(|index| u128::from(plane >> index & 1) << (index * 4 + k)).sum::<u128>();
            }
            assert_eq!(kernel.gather(planes, mask), gathered);
            assert_eq!(kernel.scatter(planes, mask), scattered);
            assert_eq!(kernel.interleave(planes), nibbles);
            assert_eq!(kernel.deinterleave(nibbles), planes.map(|plane| plane & 0xffff_ffff));
            let (counts, others) = ([(); 4].map(|()| rng.u64(..64)), [(); 4].map(|()| rng.u64(..)));
            let [quad, by, other] = [planes, counts, others].map(|sets| kernel.quad(sets));
            assert_eq!(kernel.load(&planes).sets(), planes);
            let expected = std::array::from_fn(|k| planes[k] << counts[k] & others[k] | planes[k] >> counts[k]);
            assert_eq!((quad.shift_up(by) & other | quad.shift_down(by)).sets(), expected);
            let index = rng.u8(..64);
            assert_eq!(kernel.nth(mask, index), mask.iter().nth(index.into()));
            let rays = Rays { up: planes, down: others.map(|ray| ray >> 1) };
            let is_open = |ray: u64, from: u32, to: u32| (from..to).all(|bit| (ray & mask.0) >> bit & 1 == 0);
            let is_seen = |bit: &u32| {
                rays.up.iter().any(|&ray| ray >> bit & 1 == 1 && is_open(ray, 0, *bit))
                    || rays.down.iter().any(|&ray| ray >> bit & 1 == 1 && is_open(ray, bit + 1, 64))
            };
            assert_eq!(kernel.ray_attacks(&rays, mask).0, (0..64).filter(is_seen).map(|bit| 1 << bit).sum::<u64>());
            let sliders = [(); 4].map(|()| mask.0 & rng.u64(..) & rng.u64(..) & rng.u64(..));
            let is_reached = [0, 1, 2, 3].map(|line| {
                let [up, down] = [rays.up, rays.down].map(|rays| (mask & BitBoard(rays[line])).iter());
                up.take(1).chain(down.last()).any(|square| BitBoard(sliders[line]).has(square))
            });
            let slider_attackers = kernel.slider_attackers(&rays, kernel.quad([mask.0; 4]), kernel.quad(sliders));
            assert_eq!(slider_attackers.sets().map(|set| set != 0), is_reached);
            assert_eq!(slider_attackers.is_empty(), is_reached == [false; 4]);
            assert_eq!(
                (quad ^ other).broadcast_each().map(Quad::sets),
                [0, 1, 2, 3].map(|k| [planes[k] ^ others[k]; 4])
            );
            let [from, to] = [(); 2].map(|()| rng.usize(..64));
            let (moved, code) = kernel.move_piece(quad, Square::index(from), Square::index(to));
            assert_eq!(moved.sets(), planes.map(|plane| plane & !(1 << from | 1 << to) | (plane >> from & 1) << to));
            assert_eq!(u64::from(code), (0..4).map(|k| (planes[k] >> from & 1) << k).sum::<u64>());
            let (text, delimiters) = ([(); 32].map(|()| rng.u8(..40) ^ rng.u8(..2) << 7), [0, rng.u8(..40), 0x81]);
            assert_eq!(kernel.find(text, delimiters), text.iter().position(|byte| delimiters.contains(byte)));
            let (table, indexes) = ([(); 16].map(|()| rng.u8(..)), [(); 8].map(|()| rng.u8(..16)));
            assert_eq!(kernel.shuffle_bytes(table, indexes), indexes.map(|index| table[usize::from(index)]));
        }
    }

    #[test]
    fn every_kernel_meets_the_definitions() {
        check(Portable);
        #[cfg(target_arch = "x86_64")]
        if let Some(kernel) = bmi2::Bmi2::detect() {
            check(kernel);
        }
    }
}
