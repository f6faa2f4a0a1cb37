//! Between a board and any four-bit codes for its pieces.

use cozy_chess::{BitBoard, Color, Piece};

use super::{Board, SquareCodes};

/// Tables that are worked out at compile time from what each code stands for. They are indexed by the three bits of a
/// code that do not tell its colour.
#[derive(Clone, Copy)]
pub(crate) struct PieceCodes {
    black: u8,
    to_board: [u8; 8],
    from_board: [u8; 8],
}

impl PieceCodes {
    /// From White's codes, and the bit that Black's have too. Of several for one piece, the first is written.
    pub(crate) const fn new(mut white: &[(u8, Piece)], black: u8) -> Self {
        assert!(black == 0b0001 || black == 0b1000, "the colour is the lowest bit or the highest");
        let (mut to_board, mut from_board) = ([None; 8], [None; 8]);
        while let &[ref earlier @ .., (code, piece)] = white {
            assert!(code & black == 0, "these are White's codes");
            let own = Board::code(Color::White, piece);
            to_board[if black == 1 { code >> 1 } else { code } as usize] = Some(own);
            from_board[own as usize >> 1] = Some(code);
            white = earlier;
        }
        Self { black, to_board: completed(to_board), from_board: completed(from_board) }
    }

    /// The bit that tells Black's codes from White's.
    pub(crate) const fn black(self) -> u8 {
        self.black
    }

    /// `coded` has listed codes on the `occupied` squares, and 0 on the others.
    #[inline(always)]
    pub(crate) fn read(self, coded: SquareCodes, occupied: BitBoard) -> Board {
        let [p, q, r, s] = coded.0;
        let mut board =
            SquareCodes::translate(self.to_board, if self.black == 1 { [q, r, s] } else { [p, q, r] }, occupied);
        board.toggle(Color::Black as u8, coded.having(self.black));
        Board(board)
    }

    #[inline(always)]
    pub(crate) fn write(self, board: &Board) -> SquareCodes {
        let [_, a, b, c] = board.0.0;
        let mut coded = SquareCodes::translate(self.from_board, [a, b, c], BitBoard::EMPTY);
        coded.toggle(self.black, board.black());
        coded
    }
}

/// Gives each entry that is never used the value for which `SquareCodes::translate` spends no instruction on it.
const fn completed(listed: [Option<u8>; 8]) -> [u8; 8] {
    let (mut table, mut index) = ([0; 8], 0);
    while index < 8 {
        let (mut free, mut subset) = (0, 0);
        while subset < index {
            free ^= if subset & index == subset { table[subset] } else { 0 };
            subset += 1;
        }
        table[index] = if let Some(code) = listed[index] { code } else { free };
        index += 1;
    }
    table
}
