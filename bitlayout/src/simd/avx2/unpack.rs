//! Unpacks with AVX2, in blocks of 32 values. A block's loads reach a little outside it, so the blocks at the ends of
//! the input are read from a padded copy.

use super::{unpack_16, unpack_32};
use crate::bits::Integer;
use crate::simd::output::OutputBuffer;
use crate::simd::{PackedInput, portable};

/// An upper bound on the bytes that a block's loads reach past its end.
const MAX_OVERREAD: usize = 40;
/// An upper bound on the bytes that a block's loads cover.
const MAX_BLOCK_BYTES: usize = 128 + MAX_OVERREAD;

/// Unpacks all of `packed` and returns its count, or returns 0 if it is too wide or shorter than a block.
#[target_feature(enable = "avx2")]
pub(super) fn blocks<T: Integer, const MSB: bool>(packed: PackedInput<'_>, output: &mut impl OutputBuffer<T>) -> usize {
    if packed.bits > 32 || packed.count < 32 {
        return 0;
    }
    // Wide types are bound by their stores, and a store that straddles two cache lines takes twice as long, so the
    // output is aligned first.
    let head = output.filled().as_ptr_range().end.align_offset(32);
    let mut done = if const { size_of::<T>() >= 4 } && packed.count >= 1024 && head < 8 { head } else { 0 };
    if done > 0 {
        portable::unpack::<T, MSB>(PackedInput { count: done, ..packed }, output);
    }
    while done < packed.count {
        // Reading a few values again, so as to end with a whole block, is faster than finishing one by one.
        let overlap = done.wrapping_sub(packed.count) % 32;
        if done >= 32 {
            output.remove_last(overlap);
            done -= overlap;
        }
        let ahead = packed.after(done);
        let lead = if const { size_of::<T>() <= 2 } { 0 } else { unpack_32::lead(ahead) };
        let start = (packed.bytes.len() - ahead.bytes.len()).checked_sub(lead);
        let read = match start.filter(|_| ahead.bytes.len() >= 4 * packed.bits as usize + MAX_OVERREAD) {
            Some(start) => in_place::<T, MSB>(PackedInput { bytes: &packed.bytes[start..], ..ahead }, output),
            None => from_a_copy::<T, MSB>(ahead, lead, output),
        };
        assert!(read > 0, "the input and the output hold all that is asked for");
        done += read;
    }
    done
}

/// Unpacks at least one block from a padded copy of the input.
#[target_feature(enable = "avx2")]
#[inline]
fn from_a_copy<T: Integer, const MSB: bool>(
    packed: PackedInput<'_>,
    lead: usize,
    output: &mut impl OutputBuffer<T>,
) -> usize {
    let (mut copy, len) = ([0; 2 * MAX_BLOCK_BYTES], packed.bytes.len().min(MAX_BLOCK_BYTES));
    copy[lead..][..len].copy_from_slice(&packed.bytes[..len]);
    let count = packed.count.min((len * 8 - packed.bit_offset as usize) / packed.bits as usize);
    in_place::<T, MSB>(PackedInput { bytes: &copy, count, ..packed }, output)
}

/// Unpacks blocks without a copy. For types of 32 bits or more, the bytes must start with the [`unpack_32::lead`].
#[target_feature(enable = "avx2")]
#[inline(never)]
fn in_place<T: Integer, const MSB: bool>(packed: PackedInput<'_>, output: &mut impl OutputBuffer<T>) -> usize {
    if const { size_of::<T>() <= 2 } {
        unpack_16::blocks::<T, MSB>(packed, output)
    } else {
        unpack_32::blocks::<T, MSB>(packed, output)
    }
}
