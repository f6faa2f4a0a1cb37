//! Packs with AVX2: joins neighbouring values until each unit has 17 to 32 bits, for [`write_units`] to write.

use super::join;
use super::merge::write_units;
use crate::bits::{Integer, PartialByte};
use crate::simd::lane::in_lanes;

/// The number of units in the staging buffer on the stack.
const STAGE_LEN: usize = 512;

/// Packs a prefix of `items` and returns its length, or `None` if an item does not fit `bits`.
///
/// A vector store reaches past its values, so the last values, which are many if they are narrow, go through a buffer.
#[target_feature(enable = "avx2")]
pub(super) fn blocks<T: Integer, const MSB: bool>(
    items: &[T],
    bits: u32,
    pending: &mut PartialByte,
    bytes: &mut [u8],
) -> Option<usize> {
    if const { size_of::<T>() > 4 } {
        return if bits > 32 { Some(0) } else { narrowed::<T, MSB>(items, bits, pending, bytes) };
    }
    let done = in_place::<T, MSB>(items, bits, pending, bytes)?;
    if items.len() - done < 32 {
        return Some(done);
    }
    let mut buffer = [0; 128];
    let more = in_place::<T, MSB>(&items[done..], bits, pending, &mut buffer)?;
    let len = more / 8 * bits as usize;
    bytes[done / 8 * bits as usize..][..len].copy_from_slice(&buffer[..len]);
    Some(done + more)
}

/// Packs a type of more than 32 bits: checks each item while truncating it, and packs the results as `u32`.
#[target_feature(enable = "avx2")]
#[inline]
fn narrowed<T: Integer, const MSB: bool>(
    items: &[T],
    bits: u32,
    pending: &mut PartialByte,
    bytes: &mut [u8],
) -> Option<usize> {
    let (mut stage, mut done, mask) = ([0; 2 * STAGE_LEN + 2], 0, u32::MAX >> (32 - bits));
    loop {
        let (rest, len) = (&items[done..], stage.len().min(items.len() - done));
        in_lanes!(T, Lane, {
            let (mut seen, bias) = (0, Lane::from(T::SIGNED) << (bits - 1));
            for (unit, item) in stage.iter_mut().zip(rest) {
                seen |= (item.to_wide() as Lane).wrapping_add(bias);
                *unit = item.to_wide() as u32 & mask;
            }
            (seen >> (bits - 1) <= 1).then_some(())?;
        });
        let more = blocks::<u32, MSB>(&stage[..len], bits, pending, &mut bytes[done / 8 * bits as usize..])?;
        done += more;
        if len < stage.len() || more == 0 {
            return Some(done);
        }
    }
}

/// Packs straight into `bytes`, for as long as the vector stores stay inside it.
#[target_feature(enable = "avx2")]
#[inline(never)]
fn in_place<T: Integer, const MSB: bool>(
    items: &[T],
    bits: u32,
    pending: &mut PartialByte,
    bytes: &mut [u8],
) -> Option<usize> {
    let (Some(spare_bytes), 1..=32) = (bytes.len().checked_sub(33), bits) else { return Some(0) };
    let joins = (32 / bits).ilog2();
    let max_steps = spare_bytes / (bits << joins) as usize + 1;
    if const { size_of::<T>() == 4 } && joins == 0 {
        let len = (items.len().saturating_sub(2) / 8).min(max_steps) * 8;
        return (len == 0 || write_units::<T, MSB, true>(&items[..len + 2], bits, pending, bytes)).then_some(len);
    }
    let items = &items[..(items.len() >> (3 + joins)).min(max_steps) << (3 + joins)];
    let (mut stage, each) = ([0; STAGE_LEN + 2], STAGE_LEN << joins.min(2));
    for (index, items) in items.chunks(each).enumerate() {
        if const { size_of::<T>() == 1 } || joins >= 2 {
            join::fours::<T, MSB>(items, bits, &mut stage).then_some(())?;
        } else {
            join::twos::<T, MSB>(items, bits, &mut stage).then_some(())?;
        }
        for round in 2..joins {
            join::units::<MSB>(&mut stage, items.len() >> round, bits << round);
        }
        let (units, bytes) = (&stage[..(items.len() >> joins) + 2], &mut bytes[index * (each / 8) * bits as usize..]);
        write_units::<u32, MSB, false>(units, bits << joins, pending, bytes);
    }
    Some(items.len())
}
