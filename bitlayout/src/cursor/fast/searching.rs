//! Looking for a terminator among elements of one size.

use bitlayout_derive::inlined;

use super::input::{BitSlice, FastInput};
use crate::bits::{find_terminator, load};

/// The number of elements of `bits` each before `terminator`. If there is no terminator, the `Err` has the number of
/// elements that were searched. `None` if there is no fast way to search.
#[inlined]
pub(super) fn count_until<const MSB: bool>(
    mut input: BitSlice<'_>,
    terminator: &[u8],
    bits: usize,
) -> Option<Result<usize, usize>> {
    if bits == 0 {
        return None;
    } else if input.bit_offset == 0 && bits.is_multiple_of(8) {
        return Some(find_terminator(input.bytes, terminator, bits / 8));
    } else if terminator.len() > 7 {
        return None;
    }
    let (wanted, mut count) = (load::<MSB>(terminator), 0);
    while let Some(found) = { input }.take_varying::<MSB>(terminator.len() as u32 * 8) {
        if found == wanted.into() {
            return Some(Ok(count));
        } else if input.remaining_bits() < bits as u64 {
            break;
        }
        input.skip_bits(bits as u64);
        count += 1;
    }
    Some(Err(count))
}
