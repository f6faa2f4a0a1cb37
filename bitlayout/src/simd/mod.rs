//! Many integers of one width, moved between their bits and a slice.
//!
//! A [`Kernel`] takes whole blocks, for as long as it has room to overreach, and [`portable`] finishes. The width is never a
//! constant here, so a program has one copy for each type and order that it uses, however many fields it has.

#[cfg(all(feature = "std", target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
mod choice;
mod integers;
mod lane;
pub(crate) mod nibbles;
mod output;
mod plain;
mod portable;
#[cfg(test)]
mod tests;
mod whole;
mod widths;

pub use choice::force_portable;
use choice::{Kernel, with_best};
pub use integers::{AreIntegers, Integers, NotIntegers};
pub use output::OutputBuffer;
pub(crate) use output::SliceOutput;
pub use plain::PlainInteger;
pub use widths::{AnyWidth, OwnWidth};

use crate::bits::{Integer, PartialByte};

/// So many are moved and checked while they stay in the first cache. It is a multiple of every block.
const BATCH: usize = 2048;

/// Fewer than this are quicker one by one.
pub(crate) const MIN_LEN_FOR_KERNEL: usize = 24;

/// Integers that are yet to be read.
#[derive(Clone, Copy)]
struct PackedInput<'a> {
    /// They may go on beyond the last.
    bytes: &'a [u8],
    /// How many bits of the first byte come before them.
    bit_offset: u32,
    bits: u32,
    count: usize,
}

impl PackedInput<'_> {
    #[inline]
    fn after(self, count: usize) -> Self {
        let end = u64::from(self.bit_offset) + count as u64 * u64::from(self.bits);
        Self {
            bytes: &self.bytes[(end / 8) as usize..],
            bit_offset: (end % 8) as u32,
            count: self.count - count,
            ..self
        }
    }
}

/// Adds `count` to `output`, from `bytes` that hold so many after `bit_offset` bits. Returns whether all are allowed.
#[inline(never)]
fn unpack<T: Integer, const MSB: bool>(
    bytes: &[u8],
    bit_offset: u32,
    plain: PlainInteger,
    count: usize,
    output: &mut impl OutputBuffer<T>,
) -> bool {
    with_best!(|kernel| unpack_with::<T, MSB>(
        kernel,
        PackedInput { bytes, bit_offset, bits: plain.bits, count },
        plain,
        output
    ))
}

/// Writes `items` after `pending` into `bytes`, which are the whole bytes of those. `None` if one is not allowed.
#[inline(never)]
fn pack<T: Integer, const MSB: bool>(
    items: &[T],
    plain: PlainInteger,
    pending: PartialByte,
    bytes: &mut [u8],
) -> Option<PartialByte> {
    with_best!(|kernel| pack_with::<T, MSB>(kernel, items, plain, pending, bytes))
}

/// As [`unpack`], of integers at their own width.
#[inline(never)]
fn unpack_whole<T: Integer, const MSB: bool>(
    bytes: &[u8],
    bit_offset: u32,
    count: usize,
    output: &mut impl OutputBuffer<T>,
) {
    let packed = PackedInput { bytes, bit_offset, bits: T::BITS, count };
    with_best!(|kernel| kernel.vectorise(
        #[inline(always)]
        || whole::unpack::<T, MSB>(packed, output)
    ))
}

/// The same for [`pack`], of one or more.
#[inline(never)]
fn pack_whole<T: Integer, const MSB: bool>(items: &[T], pending: PartialByte, bytes: &mut [u8]) -> PartialByte {
    with_best!(|kernel| kernel.vectorise(
        #[inline(always)]
        || whole::pack::<T, MSB>(items, pending, bytes)
    ))
}

#[inline]
fn unpack_with<T: Integer, const MSB: bool>(
    kernel: impl Kernel,
    mut packed: PackedInput<'_>,
    plain: PlainInteger,
    output: &mut impl OutputBuffer<T>,
) -> bool {
    let max = if plain.is_ranged() { BATCH } else { usize::MAX };
    while packed.count > 0 {
        let (batch, start) = (PackedInput { count: packed.count.min(max), ..packed }, output.filled().len());
        if whole::suits::<T>(batch.bits) {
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

#[inline]
fn pack_with<T: Integer, const MSB: bool>(
    kernel: impl Kernel,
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
        if whole::suits::<T>(bits) {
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
fn allows_all<T: Integer>(kernel: impl Kernel, plain: PlainInteger, items: &[T]) -> bool {
    kernel.vectorise(
        #[inline(always)]
        || plain.allows_all(items),
    )
}
