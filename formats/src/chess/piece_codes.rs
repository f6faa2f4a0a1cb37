//! Translates between a `Board` and a format's own four-bit piece codes.

use cozy_chess::{BitBoard, Color, Piece};

use super::{Board, SquareCodes};

/// Translation tables, computed at compile time from the meaning of each code. The index is the three bits of a code
/// that do not give its colour.
#[derive(Clone, Copy)]
pub(crate) struct PieceCodes {
    black: u8,
    to_board: [u8; 8],
    from_board: [u8; 8],
}

impl PieceCodes {
    /// Builds the tables from White's codes and the bit that is added for Black. If a piece has several codes, the
    /// first is the one that is written.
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

    /// Translates to a board. `coded` must be 0 outside the `occupied` squares. A code that was not listed in `new`
    /// gives arbitrary pieces, which the caller must replace.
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

/// Fills each unused entry with the value that cancels its term in `SquareCodes::translate`, so that it costs nothing.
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
