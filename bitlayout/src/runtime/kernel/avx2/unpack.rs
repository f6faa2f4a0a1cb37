//! Blocks of 32 values. Their loads reach a little beyond them, so those at the ends of the input are read from a copy.

use super::{unpack_16, unpack_32};
use crate::runtime::integer::Integer;
use crate::runtime::kernel::{Packed, Room, portable};

/// More than the loads of a block reach beyond it.
const MOST_BEYOND: usize = 40;
/// The same with the block.
const MOST_REACH: usize = 128 + MOST_BEYOND;

#[target_feature(enable = "avx2")]
pub(super) fn blocks<T: Integer, const MSB: bool>(packed: Packed<'_>, room: &mut impl Room<T>) -> usize {
    if packed.bits > 32 || packed.count < 32 {
        return 0;
    }
    // A store that straddles two lines of the cache takes twice as long, and stores are what wide types wait for.
    let head = room.filled().as_ptr_range().end.align_offset(32);
    let mut done = if const { size_of::<T>() >= 4 } && packed.count >= 1024 && head < 8 { head } else { 0 };
    if done > 0 {
        portable::unpack::<T, MSB>(Packed { count: done, ..packed }, room);
    }
    while done < packed.count {
        // Reading a few again, so as to end with a whole block, is quicker than finishing one by one.
        let again = done.wrapping_sub(packed.count) % 32;
        if done >= 32 {
            room.take_back(again);
            done -= again;
        }
        let ahead = packed.after(done);
        let lead = if const { size_of::<T>() <= 2 } { 0 } else { unpack_32::lead(ahead) };
        let start = (packed.bytes.len() - ahead.bytes.len()).checked_sub(lead);
        let read = match start.filter(|_| ahead.bytes.len() >= 4 * packed.bits as usize + MOST_BEYOND) {
            Some(start) => in_place::<T, MSB>(Packed { bytes: &packed.bytes[start..], ..ahead }, room),
            None => from_a_copy::<T, MSB>(ahead, lead, room),
        };
        assert!(read > 0, "the input and the room hold all that is asked for");
        done += read;
    }
    done
}

/// Reads at least one block.
#[target_feature(enable = "avx2")]
#[inline]
fn from_a_copy<T: Integer, const MSB: bool>(packed: Packed<'_>, lead: usize, room: &mut impl Room<T>) -> usize {
    let (mut copy, len) = ([0; 2 * MOST_REACH], packed.bytes.len().min(MOST_REACH));
    copy[lead..][..len].copy_from_slice(&packed.bytes[..len]);
    let count = packed.count.min((len * 8 - packed.skew as usize) / packed.bits as usize);
    in_place::<T, MSB>(Packed { bytes: &copy, count, ..packed }, room)
}

/// Its bytes start with the lead.
#[target_feature(enable = "avx2")]
#[inline(never)]
fn in_place<T: Integer, const MSB: bool>(packed: Packed<'_>, room: &mut impl Room<T>) -> usize {
    if const { size_of::<T>() <= 2 } {
        unpack_16::blocks::<T, MSB>(packed, room)
    } else {
        unpack_32::blocks::<T, MSB>(packed, room)
    }
}
