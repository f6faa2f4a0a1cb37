//! Searching bytes for a terminator or for trailing fill.

use bitlayout_derive::inlined;

/// The number of bits in `bytes` before the run of `fill` that they end in.
#[inline]
pub(crate) fn bits_before(fill: u8, bytes: &[u8]) -> u64 {
    bytes.iter().rposition(|&byte| byte != fill).map_or(0, |last| last as u64 + 1) * 8
}

/// The same for elements of `stride` bytes.
#[inlined]
pub(crate) fn find_terminator(mut bytes: &[u8], terminator: &[u8], stride: usize) -> Result<usize, usize> {
    const ONES: u64 = u64::from_ne_bytes([1; 8]);
    let mut count = 0;
    if let (&[wanted], 1) = (terminator, stride) {
        while let Some((word, rest)) = bytes.split_first_chunk() {
            // The lowest byte that is zero here is the first to borrow.
            let word = u64::from_le_bytes(*word) ^ (ONES * u64::from(wanted));
            if let found @ 1.. = word.wrapping_sub(ONES) & !word & ONES << 7 {
                return Ok(count + found.trailing_zeros() as usize / 8);
            }
            (bytes, count) = (rest, count + 8);
        }
    }
    let clear = match (terminator, stride) {
        (&[a, b], 2) => clear_of::<2, 32>(bytes, [a, b]),
        (&[a, b, c, d], 4) => clear_of::<4, 16>(bytes, [a, b, c, d]),
        _ => 0,
    };
    (bytes, count) = (&bytes[clear * stride..], count + clear);
    // Not `position`, whose closure may stay out of line, where the terminator is no constant.
    while let Some(ahead) = bytes.get(..terminator.len()) {
        if ahead == terminator {
            return Ok(count);
        }
        let Some(rest) = bytes.get(stride..) else { break };
        (bytes, count) = (rest, count + 1);
    }
    Err(count)
}

/// How many elements come before the first group of `LANES` that has `wanted`. With no early exit inside a group,
/// the compiler compares it as vectors, though only in a function of its own.
#[inline(never)]
fn clear_of<const BYTES: usize, const LANES: usize>(bytes: &[u8], wanted: [u8; BYTES]) -> usize {
    let is_clear = |group: &&[[u8; BYTES]; LANES]| group.iter().fold(true, |clear, found| clear & (*found != wanted));
    bytes.as_chunks().0.as_chunks().0.iter().take_while(is_clear).count() * LANES
}
