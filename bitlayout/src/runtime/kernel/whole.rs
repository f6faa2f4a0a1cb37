//! Integers that fill their type. They need a copy or a swap, and inside a byte one shift for all.

use bitlayout_derive::inlined;

use super::lane::in_lanes;
use super::{Packed, Pending, Room};
use crate::runtime::fast::store;
use crate::runtime::integer::Integer;

#[inlined]
pub(super) fn suits<T: Integer>(bits: u32) -> bool {
    bits == T::BITS && const { T::BITS as usize == size_of::<T>() * 8 && T::BITS <= 64 }
}

#[inlined]
pub(super) fn unpack<T: Integer, const MSB: bool>(packed: Packed<'_>, room: &mut impl Room<T>) {
    in_lanes!(T, Lane, {
        let from = |start: usize| &packed.bytes[start..].as_chunks().0[..packed.count];
        let lane = |bytes| if MSB { Lane::from_be_bytes(bytes) } else { Lane::from_le_bytes(bytes) };
        let (firsts, skew) = (from(0), packed.skew % 8);
        if skew == 0 {
            return room.put_each(firsts.iter().map(|&bytes| T::from_fitting(lane(bytes) as _)));
        }
        // The same, a byte later, has the bits that are missing. Where the two overlap, they agree.
        room.put_each(firsts.iter().zip(from(1)).map(move |(&first, &later)| {
            let (first, later) = (lane(first), lane(later));
            let lane = if MSB { first << skew | later >> (8 - skew) } else { first >> skew | later << (8 - skew) };
            T::from_fitting(lane as _)
        }));
    })
}

/// `items` is not empty.
#[inlined]
pub(super) fn pack<T: Integer, const MSB: bool>(items: &[T], pending: Pending, bytes: &mut [u8]) -> Pending {
    let (skew, places) = (pending.bits % 8, bytes.chunks_exact_mut(size_of::<T>()));
    if skew == 0 {
        for (item, bytes) in items.iter().zip(places) {
            store::<MSB>(item.to_wide() as u64, &mut bytes[..size_of::<T>()]);
        }
        return pending;
    }
    in_lanes!(T, Lane, {
        let (lane, rest) = (|item: &T| item.to_wide() as Lane, Lane::BITS - skew);
        let put = |before: Lane, own: Lane, bytes: &mut [u8]| {
            let word = if MSB { before << rest | own >> skew } else { before >> rest | own << skew };
            store::<MSB>(word as _, &mut bytes[..size_of::<T>()]);
        };
        put(Lane::from(pending.value) << if MSB { 0 } else { rest }, lane(&items[0]), bytes);
        let places = bytes[size_of::<T>()..].chunks_exact_mut(size_of::<T>());
        for ((before, own), bytes) in items.iter().zip(&items[1..]).zip(places) {
            put(lane(before), lane(own), bytes);
        }
        let last = lane(&items[items.len() - 1]);
        Pending { value: if MSB { last << rest >> rest } else { last >> rest } as _, bits: skew }
    })
}
