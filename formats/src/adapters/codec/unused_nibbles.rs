//! Reads boards whose nibbles after the last piece may hold anything, even codes that the layout refuses.

use bitlayout::FixedLayout;

use super::binary::{self, BoardFields};
use crate::error::RecordFault;

impl BoardFields {
    /// Zeroes the unused nibbles of a board whose occupancy and pieces are little-endian.
    pub(crate) fn clear_unused(&self, board: &mut [u8]) {
        let (occupancy, pieces) = (self.occupancy.offset() as usize / 8, self.pieces.offset() as usize / 8);
        let occupied = board.get(occupancy..).and_then(<[u8]>::first_chunk).map(|&bytes| u64::from_le_bytes(bytes));
        if let (Some(occupied), Some(nibbles)) = (occupied, board.get_mut(pieces..).and_then(<[u8]>::first_chunk_mut)) {
            let used = !u128::MAX.unbounded_shl(4 * occupied.count_ones());
            *nibbles = (u128::from_le_bytes(*nibbles) & used).to_le_bytes();
        }
    }

    /// Decodes the board at the start of `bytes`.
    #[inline(always)]
    pub(crate) fn read<T: FixedLayout<Bytes = [u8; N]>, const N: usize>(&self, bytes: &[u8]) -> Result<T, RecordFault> {
        // The retry is a loop so that only one place decodes, which keeps the board in registers.
        let mut copy = [0; N];
        let (mut bytes, mut spare) = (bytes, Some(&mut copy));
        loop {
            if let Some(board) = T::peek(bytes) {
                return Ok(board);
            }
            std::hint::cold_path();
            let Some(cleared) = spare.take() else { return Err(fault::<T>(bytes)) };
            *cleared = self.cleared(bytes);
            bytes = &cleared[..bytes.len().min(N)];
        }
    }

    /// Like `binary::find_next`, but ignores the unused nibbles of each candidate.
    pub(crate) fn find_next<T: FixedLayout<Bytes = [u8; N]>, const N: usize>(
        &self,
        bytes: &[u8],
        is_valid: impl Fn(&T) -> bool,
    ) -> usize {
        binary::find_next_by(bytes, |bytes| T::peek(&self.cleared::<N>(bytes)), is_valid)
    }

    /// A copy of the board with its unused nibbles zeroed, and with zeros for any bytes that are missing.
    fn cleared<const N: usize>(&self, bytes: &[u8]) -> [u8; N] {
        let (mut board, len) = ([0; N], bytes.len().min(N));
        board[..len].copy_from_slice(&bytes[..len]);
        self.clear_unused(&mut board);
        board
    }
}

#[cold]
#[inline(never)]
fn fault<T: FixedLayout>(bytes: &[u8]) -> RecordFault {
    binary::read::<T>(bytes).err().expect("`peek` refuses only what does not decode")
}
