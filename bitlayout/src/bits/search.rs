//! Searching bytes for a terminator or for trailing fill.

use bitlayout_derive::inlined;

/// The number of bits in `bytes` before the run of `fill` that they end in.
#[inline]
pub(crate) fn bits_before(fill: u8, bytes: &[u8]) -> u64 {
    bytes.iter().rposition(|&byte| byte != fill).map_or(0, |last| last as u64 + 1) * 8
}

/// Counts the elements of `stride` bytes that come before `terminator`. If it is not found, `Err` has the number of
/// elements that were ruled out.
#[inlined]
pub(crate) fn find_terminator(mut bytes: &[u8], terminator: &[u8], stride: usize) -> Result<usize, usize> {
    const ONES: u64 = u64::from_ne_bytes([1; 8]);
    let mut count = 0;
    if let (&[wanted], 1) = (terminator, stride) {
        while let Some((word, rest)) = bytes.split_first_chunk() {
            // SWAR search: a match becomes a zero byte, and the lowest zero byte is the first to borrow.
            let word = u64::from_le_bytes(*word) ^ (ONES * u64::from(wanted));
            if let found @ 1.. = word.wrapping_sub(ONES) & !word & ONES << 7 {
                return Ok(count + found.trailing_zeros() as usize / 8);
            }
            (bytes, count) = (rest, count + 8);
        }
    }
    let skipped = match (terminator, stride) {
        (&[a, b], 2) => count_before_match::<2, 32>(bytes, [a, b]),
        (&[a, b, c, d], 4) => count_before_match::<4, 16>(bytes, [a, b, c, d]),
        _ => 0,
    };
    (bytes, count) = (&bytes[skipped * stride..], count + skipped);
    // `Iterator::position` is avoided: its closure may not be inlined, and the terminator is then no constant.
    while let Some(ahead) = bytes.get(..terminator.len()) {
        if ahead == terminator {
            return Ok(count);
        }
        let Some(rest) = bytes.get(stride..) else { break };
        (bytes, count) = (rest, count + 1);
    }
    Err(count)
}

/// Counts the elements before the first group of `LANES` that contains `wanted`.
///
/// A group has no early exit, so the compiler compares it with SIMD instructions, but only in a function of its own.
#[inline(never)]
fn count_before_match<const BYTES: usize, const LANES: usize>(bytes: &[u8], wanted: [u8; BYTES]) -> usize {
    let has_no_match = |group: &&[[u8; BYTES]; LANES]| group.iter().fold(true, |none, found| none & (*found != wanted));
    bytes.as_chunks().0.as_chunks().0.iter().take_while(has_no_match).count() * LANES
}
