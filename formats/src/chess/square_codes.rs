//! A four-bit code for each square, as bit planes: the form shared by `Board` and the boards of the binary formats.

use bitlayout::{BitLayout, Nibbles};
use cozy_chess::{BitBoard, Square};

use crate::kernel::Kernel;

/// Four bitboards, of which number k has bit k of each square's code. With constant codes, each method compiles to a
/// few instructions.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct SquareCodes(pub(crate) [u64; 4]);

impl SquareCodes {
    /// Gives each square `within` the code that `table` has for the number its three `planes` spell.
    ///
    /// The table is applied in algebraic normal form: an exclusive-or of products of planes, most of which drop out if
    /// the table is constant. The terms are written out, as a loop is not always unrolled and folded.
    #[inline(always)]
    pub(super) fn translate(table: [u8; 8], [x, y, z]: [u64; 3], within: BitBoard) -> Self {
        let [none, only_x, only_y, xy, only_z, xz, yz, all] = table;
        let mut coded = Self::default();
        coded.toggle(none, within);
        coded.toggle(only_x ^ none, BitBoard(x));
        coded.toggle(only_y ^ none, BitBoard(y));
        coded.toggle(only_z ^ none, BitBoard(z));
        coded.toggle(xy ^ only_x ^ only_y ^ none, BitBoard(x & y));
        coded.toggle(xz ^ only_x ^ only_z ^ none, BitBoard(x & z));
        coded.toggle(yz ^ only_y ^ only_z ^ none, BitBoard(y & z));
        coded.toggle(all ^ xy ^ xz ^ yz ^ only_x ^ only_y ^ only_z ^ none, BitBoard(x & y & z));
        coded
    }

    /// Toggles `bits` in the codes of `squares`. On squares that have code 0, that sets the code.
    #[inline(always)]
    pub(crate) fn toggle(&mut self, bits: u8, squares: BitBoard) {
        let plane = |bit: usize| self.0[bit] ^ if bits >> bit & 1 == 1 { squares.0 } else { 0 };
        self.0 = [plane(0), plane(1), plane(2), plane(3)];
    }

    /// The squares whose code is `code`, not counting the `ignored` bits.
    #[inline(always)]
    pub(crate) fn matching(&self, code: u8, ignored: u8) -> BitBoard {
        let agreeing = |bit: usize| match (ignored >> bit & 1, code >> bit & 1) {
            (1, _) => u64::MAX,
            (_, 1) => self.0[bit],
            _ => !self.0[bit],
        };
        BitBoard(agreeing(0) & agreeing(1) & agreeing(2) & agreeing(3))
    }

    /// The squares whose code has all of `bits`.
    #[inline(always)]
    pub(crate) fn having(&self, bits: u8) -> BitBoard {
        self.matching(bits, !bits)
    }

    #[inline(always)]
    pub(crate) fn code_at(&self, square: Square) -> u8 {
        self.0.iter().rfold(0, |code, plane| code << 1 | (plane >> square as u32 & 1) as u8)
    }

    /// The board with one nibble on each of the `occupied` squares, lowest first.
    #[inline(always)]
    pub(crate) fn from_nibbles<T: BitLayout>(kernel: impl Kernel, list: Nibbles<T, 32>, occupied: BitBoard) -> Self {
        Self(kernel.scatter(kernel.deinterleave(list.packed()), occupied))
    }

    /// The codes of the `occupied` squares, lowest first.
    #[inline(always)]
    pub(crate) fn to_nibbles<T: BitLayout>(
        self,
        kernel: impl Kernel,
        occupied: BitBoard,
    ) -> Result<Nibbles<T, 32>, bitlayout::Error> {
        Nibbles::from_packed(kernel.interleave(kernel.gather(self.0, occupied)))
    }
}
