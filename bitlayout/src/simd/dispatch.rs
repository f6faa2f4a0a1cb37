//! The entry points of bulk packing: they pick a kernel, split the work between it and the portable code, and check
//! that the values are in range.

use super::choice::{PackingKernel, with_best_kernel};
use super::output::OutputBuffer;
use super::plain::PlainInteger;
use super::{PackedInput, portable, whole};
use crate::bits::{Integer, PartialByte};

/// The number of integers that are converted and then range-checked while they are still in the L1 cache. It is a
/// multiple of every block size.
pub(super) const BATCH: usize = 2048;

/// The shortest list for which a kernel is faster than converting the elements one by one.
pub(crate) const MIN_LEN_FOR_KERNEL: usize = 24;

/// Appends to `output` the `count` integers that start `bit_offset` bits into `bytes`. Returns whether `plain` allows
/// them all.
#[inline(never)]
pub(super) fn unpack<T: Integer, const MSB: bool>(
    bytes: &[u8],
    bit_offset: u32,
    plain: PlainInteger,
    count: usize,
    output: &mut impl OutputBuffer<T>,
) -> bool {
    with_best_kernel!(|kernel| unpack_with::<T, MSB>(
        kernel,
        PackedInput { bytes, bit_offset, bits: plain.bits, count },
        plain,
        output
    ))
}

/// Writes `pending` and then `items` into `bytes`, which has space for just the whole bytes of the result. Returns the
/// bits that are left over, or `None` if `plain` does not allow an item.
#[inline(never)]
pub(super) fn pack<T: Integer, const MSB: bool>(
    items: &[T],
    plain: PlainInteger,
    pending: PartialByte,
    bytes: &mut [u8],
) -> Option<PartialByte> {
    with_best_kernel!(|kernel| pack_with::<T, MSB>(kernel, items, plain, pending, bytes))
}

/// Like [`unpack`], for integers at the full width of their type, which need no check.
#[inline(never)]
pub(super) fn unpack_whole<T: Integer, const MSB: bool>(
    bytes: &[u8],
    bit_offset: u32,
    count: usize,
    output: &mut impl OutputBuffer<T>,
) {
    let packed = PackedInput { bytes, bit_offset, bits: T::BITS, count };
    with_best_kernel!(|kernel| kernel.vectorise(
        #[inline(always)]
        || whole::unpack::<T, MSB>(packed, output)
    ))
}

/// Like [`pack`], for one or more integers at the full width of their type.
#[inline(never)]
pub(super) fn pack_whole<T: Integer, const MSB: bool>(
    items: &[T],
    pending: PartialByte,
    bytes: &mut [u8],
) -> PartialByte {
    with_best_kernel!(|kernel| kernel.vectorise(
        #[inline(always)]
        || whole::pack::<T, MSB>(items, pending, bytes)
    ))
}

/// Does the work of [`unpack`] with the given kernel.
#[inline]
pub(super) fn unpack_with<T: Integer, const MSB: bool>(
    kernel: impl PackingKernel,
    mut packed: PackedInput<'_>,
    plain: PlainInteger,
    output: &mut impl OutputBuffer<T>,
) -> bool {
    let max = if plain.is_ranged() { BATCH } else { usize::MAX };
    while packed.count > 0 {
        let (batch, start) = (PackedInput { count: packed.count.min(max), ..packed }, output.filled().len());
        if whole::is_full_width::<T>(batch.bits) {
            kernel.vectorise(
                #[inline(always)]
                || whole::unpack::<T, MSB>(batch, output),
            );
        } else if let done = kernel.unpack_blocks::<T, MSB>(batch, output)
            && done < batch.count
        {
            portable::unpack::<T, MSB>(batch.after(done), output);
        }
        if plain.is_ranged() && !allows_all(kernel, plain, &output.filled()[start..]) {
            return false;
        }
        packed = packed.after(batch.count);
    }
    true
}

/// Does the work of [`pack`] with the given kernel.
#[inline]
pub(super) fn pack_with<T: Integer, const MSB: bool>(
    kernel: impl PackingKernel,
    items: &[T],
    plain: PlainInteger,
    mut pending: PartialByte,
    bytes: &mut [u8],
) -> Option<PartialByte> {
    let (bits, is_one_pass) = (plain.bits, !plain.is_ranged() && kernel.has_blocks(plain.bits));
    for (index, batch) in items.chunks(if is_one_pass { usize::MAX } else { BATCH }).enumerate() {
        let bytes = &mut bytes[index * (BATCH / 8) * bits as usize..];
        if plain.is_ranged() && !allows_all(kernel, plain, batch) {
            return None;
        }
        if whole::is_full_width::<T>(bits) {
            pending = kernel.vectorise(
                #[inline(always)]
                || whole::pack::<T, MSB>(batch, pending, bytes),
            );
        } else {
            let done = kernel.pack_blocks::<T, MSB>(batch, bits, &mut pending, bytes)?;
            let (rest, bytes) = (&batch[done..], &mut bytes[done / 8 * bits as usize..]);
            if !rest.is_empty() {
                if !plain.is_ranged() && bits < T::BITS && !allows_all(kernel, plain, rest) {
                    return None;
                }
                pending = portable::pack::<T, MSB>(rest, bits, pending, bytes);
            }
        }
    }
    Some(pending)
}

#[inline]
fn allows_all<T: Integer>(kernel: impl PackingKernel, plain: PlainInteger, items: &[T]) -> bool {
    kernel.vectorise(
        #[inline(always)]
        || plain.allows_all(items),
    )
}
