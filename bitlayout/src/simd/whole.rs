//! Converts integers at the full width of their type. They need only a copy or a byte swap and, if they are not
//! byte-aligned, one shift that is the same for all.

use bitlayout_derive::inlined;

use super::PackedInput;
use super::lane::in_lanes;
use super::output::OutputBuffer;
use crate::bits::{Integer, PartialByte, store};

/// Whether `bits` is the full width of `T`, and `T` is 8, 16, 32 or 64 bits wide.
#[inlined]
pub(super) const fn is_full_width<T: Integer>(bits: u32) -> bool {
    bits == T::BITS && const { T::BITS as usize == size_of::<T>() * 8 && T::BITS <= 64 }
}

#[inlined]
pub(super) fn unpack<T: Integer, const MSB: bool>(packed: PackedInput<'_>, output: &mut impl OutputBuffer<T>) {
    in_lanes!(T, Lane, {
        let from = |start: usize| &packed.bytes[start..].as_chunks().0[..packed.count];
        let lane = |bytes| if MSB { Lane::from_be_bytes(bytes) } else { Lane::from_le_bytes(bytes) };
        let (firsts, bit_offset) = (from(0), packed.bit_offset % 8);
        if bit_offset == 0 {
            return output.put_each(firsts.iter().map(|&bytes| T::from_fitting(lane(bytes) as _)));
        }
        // A second load, a byte later, supplies the missing bits. The bits that both loads hold are equal.
        output.put_each(firsts.iter().zip(from(1)).map(move |(&first, &later)| {
            let (first, later) = (lane(first), lane(later));
            let lane = if MSB {
                first << bit_offset | later >> (8 - bit_offset)
            } else {
                first >> bit_offset | later << (8 - bit_offset)
            };
            T::from_fitting(lane as _)
        }));
    })
}

/// Writes `pending` and then `items`, which must not be empty, and returns the bits that are left over.
#[inlined]
pub(super) fn pack<T: Integer, const MSB: bool>(items: &[T], pending: PartialByte, bytes: &mut [u8]) -> PartialByte {
    let (bit_offset, places) = (pending.bits % 8, bytes.chunks_exact_mut(size_of::<T>()));
    if bit_offset == 0 {
        for (item, bytes) in items.iter().zip(places) {
            store::<MSB>(item.to_wide() as u64, &mut bytes[..size_of::<T>()]);
        }
        return pending;
    }
    in_lanes!(T, Lane, {
        let (lane, rest) = (|item: &T| item.to_wide() as Lane, Lane::BITS - bit_offset);
        let put = |before: Lane, own: Lane, bytes: &mut [u8]| {
            let word = if MSB { before << rest | own >> bit_offset } else { before >> rest | own << bit_offset };
            store::<MSB>(word as _, &mut bytes[..size_of::<T>()]);
        };
        put(Lane::from(pending.value) << if MSB { 0 } else { rest }, lane(&items[0]), bytes);
        let places = bytes[size_of::<T>()..].chunks_exact_mut(size_of::<T>());
        for ((before, own), bytes) in items.iter().zip(&items[1..]).zip(places) {
            put(lane(before), lane(own), bytes);
        }
        let last = lane(&items[items.len() - 1]);
        PartialByte { value: if MSB { last << rest >> rest } else { last >> rest } as _, bits: bit_offset }
    })
}
