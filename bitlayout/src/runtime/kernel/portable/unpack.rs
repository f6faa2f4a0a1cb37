//! Each value is one load and two shifts, and none waits for the one before it. Narrow ones share those.

use bitlayout_derive::inlined;

use crate::runtime::fast::load;
use crate::runtime::integer::Integer;
use crate::runtime::kernel::room::put_blocks;
use crate::runtime::kernel::{Over, Packed, Room};

/// The widest value that one load holds, wherever in a byte it starts.
const MOST_IN_ONE_LOAD: u32 = 57;

/// So many words are on the stack at a time.
const STAGE: usize = 64;
const LEAST_FOR_STAGES: usize = 128;

#[inlined]
fn word<const MSB: bool>(bytes: &[u8]) -> u64 {
    let bytes = *bytes.first_chunk().expect("the caller left room for a word");
    if MSB { u64::from_be_bytes(bytes) } else { u64::from_le_bytes(bytes) }
}

/// How far up a value of `bits` that starts `skew` bits into a word must go to be at its top.
#[inlined]
fn rise<const MSB: bool>(skew: u32, bits: u32) -> u32 {
    if MSB { skew } else { 64 - bits - skew }
}

#[inlined]
fn from_top<T: Integer>(word: u64, bits: u32) -> T {
    T::from_fitting(if T::SIGNED { (word as i64 >> (64 - bits)) as u128 } else { (word >> (64 - bits)).into() })
}

#[inline(never)]
pub(in super::super) fn unpack<T: Integer, const MSB: bool>(packed: Packed<'_>, room: &mut impl Room<T>) {
    if const { T::BITS > MOST_IN_ONE_LOAD } && packed.bits > MOST_IN_ONE_LOAD {
        return widest::<T, MSB>(packed, room);
    }
    let done = match packed.bits {
        ..=7 if packed.count >= LEAST_FOR_STAGES => by_stages::<T, MSB, 1>(packed, room),
        ..=14 if packed.count >= LEAST_FOR_STAGES && const { T::BITS > 8 } => by_stages::<T, MSB, 2>(packed, room),
        32 if packed.skew == 0 && const { T::BITS > 32 } => {
            let words = packed.bytes.as_chunks::<4>().0[..packed.count].iter();
            return room.put_each(words.map(|word| from_top(load::<MSB>(word) << 32, 32)));
        }
        _ => in_eights::<T, MSB>(packed, room),
    };
    let (Packed { mut bytes, bits, .. }, mut padded) = (packed, [0; 8]);
    if bytes.len() < 8 {
        padded.iter_mut().zip(bytes).for_each(|(place, byte)| *place = *byte);
        bytes = &padded;
    }
    // The last few come from a word that ends with the input.
    let mut position = u64::from(packed.skew) + done as u64 * u64::from(bits);
    put_blocks!(room, packed.count - done, 1, {
        let start = ((position / 8) as usize).min(bytes.len() - 8);
        let top = word::<MSB>(&bytes[start..]) << rise::<MSB>((position - start as u64 * 8) as u32, bits);
        position += u64::from(bits);
        [from_top(top, bits)]
    });
}

/// Reads groups that fill a word as if each were one value, spreads them over lanes of `BYTES`, and converts those. The
/// last two are loops that the optimiser can vectorise. Returns how many were read.
#[inlined]
fn by_stages<T: Integer, const MSB: bool, const BYTES: usize>(packed: Packed<'_>, room: &mut impl Room<T>) -> usize {
    let (lanes, sign) = (8 / BYTES, i16::from(T::SIGNED) << (packed.bits - 1));
    let (mut stage, mut done) = ([[0; 8]; STAGE], 0);
    loop {
        let ahead = packed.after(done);
        let groups = Packed { bits: packed.bits * lanes as u32, count: (ahead.count / lanes).min(STAGE), ..ahead };
        let len = spread::<MSB, BYTES>(groups, &mut stage);
        room.put_each(stage[..len].as_flattened().as_chunks::<BYTES>().0.iter().map(|lane| {
            T::from_fitting(match size_of::<T>() {
                1 => (lane[0] as i8 ^ sign as i8).wrapping_sub(sign as i8) as u128,
                _ => ((load::<false>(lane) as i16 ^ sign) - sign) as u128,
            })
        }));
        done += len * lanes;
        if len < STAGE {
            return done;
        }
    }
}

/// Returns how many of `groups` it has put in `stage`.
#[inline(never)]
fn spread<const MSB: bool, const BYTES: usize>(groups: Packed<'_>, stage: &mut [[u8; 8]; STAGE]) -> usize {
    let mut words = [0; STAGE];
    let len = in_eights::<u64, MSB>(groups, &mut Over::new(&mut words));
    // Each step halves the lanes, and gives each half its share of the bits.
    let step = |word: u64, half: u32| {
        let held = groups.bits * half / 64;
        let mask = ((1 << held) - 1) * (u64::MAX / (u64::MAX >> (64 - 2 * half)));
        let (low, high) = (word & mask, word >> held & mask);
        if MSB { high | low << half } else { low | high << half }
    };
    for (lanes, &word) in stage.iter_mut().zip(&words[..len]) {
        let word = step(step(word, 32), 16);
        *lanes = if BYTES == 1 { step(word, 8) } else { word }.to_le_bytes();
    }
    len
}

/// Eight values take whole bytes, so each eight lie as the first do. Returns how many were read.
#[inlined]
fn in_eights<T: Integer, const MSB: bool>(packed: Packed<'_>, room: &mut impl Room<T>) -> usize {
    let (Packed { mut bytes, skew, bits, count }, stride) = (packed, packed.bits as usize % 64);
    let mut places = [(0, 0); 8];
    for (index, place) in places.iter_mut().enumerate() {
        let position = skew + index as u32 * bits;
        // The `min` changes nothing, and spares a bounds check for each load.
        *place = ((position as usize / 8).min(stride), rise::<MSB>(position % 8, bits));
    }
    put_blocks!(room, count, 8, {
        let (Some(window), mut eight) = (bytes.get(..stride + 8), [T::from_fitting(0); 8]) else { break };
        bytes = &bytes[stride..];
        for (item, (start, rise)) in eight.iter_mut().zip(places) {
            *item = from_top(word::<MSB>(&window[start..]) << rise, bits);
        }
        eight
    })
}

/// A value may reach into a ninth byte.
#[inlined]
fn widest<T: Integer, const MSB: bool>(packed: Packed<'_>, room: &mut impl Room<T>) {
    let Packed { mut bytes, mut skew, bits, count } = packed;
    put_blocks!(room, count, 1, {
        let (first, ninth) = (word::<MSB>(bytes), u64::from(bytes.get(8).copied().unwrap_or(0)));
        let top = match MSB {
            true => first << skew | ninth << skew >> 8,
            false => (first >> skew | ninth << 1 << (63 - skew)) << (64 - bits),
        };
        (bytes, skew) = (&bytes[(skew + bits) as usize / 8..], (skew + bits) % 8);
        [from_top(top, bits)]
    });
}
