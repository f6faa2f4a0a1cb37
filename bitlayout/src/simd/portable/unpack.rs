//! Unpacks each integer with one load and two shifts, independently of the one before it. Narrow integers share a load,
//! and are then separated with SWAR steps.

use bitlayout_derive::inlined;

use crate::bits::{Integer, load};
use crate::simd::PackedInput;
use crate::simd::output::{OutputBuffer, SliceOutput, put_blocks};

/// The widest value that one load holds, wherever in a byte it starts.
const MAX_BITS_IN_ONE_LOAD: u32 = 57;

/// The number of words in the staging buffer on the stack.
const STAGE_LEN: usize = 64;
const MIN_LEN_FOR_STAGES: usize = 128;

#[inlined]
fn word<const MSB: bool>(bytes: &[u8]) -> u64 {
    let bytes = *bytes.first_chunk().expect("the caller left space for a word");
    if MSB { u64::from_be_bytes(bytes) } else { u64::from_le_bytes(bytes) }
}

/// The left shift that moves a value of `bits`, which starts `bit_offset` bits into a word, to the top of the word.
#[inlined]
fn shift_to_top<const MSB: bool>(bit_offset: u32, bits: u32) -> u32 {
    if MSB { bit_offset } else { 64 - bits - bit_offset }
}

#[inlined]
fn from_top<T: Integer>(word: u64, bits: u32) -> T {
    T::from_fitting(if T::SIGNED { (word as i64 >> (64 - bits)) as u128 } else { (word >> (64 - bits)).into() })
}

/// Appends all the integers of `packed` to `output`.
#[inline(never)]
pub(in super::super) fn unpack<T: Integer, const MSB: bool>(
    packed: PackedInput<'_>,
    output: &mut impl OutputBuffer<T>,
) {
    if const { T::BITS > MAX_BITS_IN_ONE_LOAD } && packed.bits > MAX_BITS_IN_ONE_LOAD {
        return widest::<T, MSB>(packed, output);
    }
    let done = match packed.bits {
        ..=7 if packed.count >= MIN_LEN_FOR_STAGES => by_stages::<T, MSB, 1>(packed, output),
        ..=14 if packed.count >= MIN_LEN_FOR_STAGES && const { T::BITS > 8 } => by_stages::<T, MSB, 2>(packed, output),
        32 if packed.bit_offset == 0 && const { T::BITS > 32 } => {
            let words = packed.bytes.as_chunks::<4>().0[..packed.count].iter();
            return output.put_each(words.map(|word| from_top(load::<MSB>(word) << 32, 32)));
        }
        _ => in_eights::<T, MSB>(packed, output),
    };
    let (PackedInput { mut bytes, bits, .. }, mut padded) = (packed, [0; 8]);
    if bytes.len() < 8 {
        padded.iter_mut().zip(bytes).for_each(|(place, byte)| *place = *byte);
        bytes = &padded;
    }
    // The last few values are loaded from a word that ends where the input does.
    let mut position = u64::from(packed.bit_offset) + done as u64 * u64::from(bits);
    put_blocks!(output, packed.count - done, 1, {
        let start = ((position / 8) as usize).min(bytes.len() - 8);
        let top = word::<MSB>(&bytes[start..]) << shift_to_top::<MSB>((position - start as u64 * 8) as u32, bits);
        position += u64::from(bits);
        [from_top(top, bits)]
    });
}

/// Reads each group of values that fits a word as one integer, spreads it over lanes of `BYTES`, and converts the
/// lanes. The last two steps auto-vectorise. Returns the number of values read.
#[inlined]
fn by_stages<T: Integer, const MSB: bool, const BYTES: usize>(
    packed: PackedInput<'_>,
    output: &mut impl OutputBuffer<T>,
) -> usize {
    let (lanes, sign) = (8 / BYTES, i16::from(T::SIGNED) << (packed.bits - 1));
    let (mut stage, mut done) = ([[0; 8]; STAGE_LEN], 0);
    loop {
        let ahead = packed.after(done);
        let groups =
            PackedInput { bits: packed.bits * lanes as u32, count: (ahead.count / lanes).min(STAGE_LEN), ..ahead };
        let len = spread::<MSB, BYTES>(groups, &mut stage);
        output.put_each(stage[..len].as_flattened().as_chunks::<BYTES>().0.iter().map(|lane| {
            T::from_fitting(match size_of::<T>() {
                1 => (lane[0] as i8 ^ sign as i8).wrapping_sub(sign as i8) as u128,
                _ => ((load::<false>(lane) as i16 ^ sign) - sign) as u128,
            })
        }));
        done += len * lanes;
        if len < STAGE_LEN {
            return done;
        }
    }
}

/// Spreads each of `groups` over the lanes of one word of `stage`, and returns the number of words filled.
#[inline(never)]
fn spread<const MSB: bool, const BYTES: usize>(groups: PackedInput<'_>, stage: &mut [[u8; 8]; STAGE_LEN]) -> usize {
    let mut words = [0; STAGE_LEN];
    let len = in_eights::<u64, MSB>(groups, &mut SliceOutput::new(&mut words));
    // Each step halves the lanes, and gives each half its share of the bits.
    let step = |word: u64, half: u32| {
        let half_bits = groups.bits * half / 64;
        let mask = ((1 << half_bits) - 1) * (u64::MAX / (u64::MAX >> (64 - 2 * half)));
        let (low, high) = (word & mask, word >> half_bits & mask);
        if MSB { high | low << half } else { low | high << half }
    };
    for (lanes, &word) in stage.iter_mut().zip(&words[..len]) {
        let word = step(step(word, 32), 16);
        *lanes = if BYTES == 1 { step(word, 8) } else { word }.to_le_bytes();
    }
    len
}

/// Reads values eight at a time, and returns how many. Eight values take whole bytes, so every group has the same
/// shifts.
#[inlined]
fn in_eights<T: Integer, const MSB: bool>(packed: PackedInput<'_>, output: &mut impl OutputBuffer<T>) -> usize {
    let (PackedInput { mut bytes, bit_offset, bits, count }, stride) = (packed, packed.bits as usize % 64);
    let mut places = [(0, 0); 8];
    for (index, place) in places.iter_mut().enumerate() {
        let position = bit_offset + index as u32 * bits;
        // The `min` changes nothing, and spares a bounds check for each load.
        *place = ((position as usize / 8).min(stride), shift_to_top::<MSB>(position % 8, bits));
    }
    put_blocks!(output, count, 8, {
        let (Some(window), mut eight) = (bytes.get(..stride + 8), [T::from_fitting(0); 8]) else { break };
        bytes = &bytes[stride..];
        for (item, (start, shift_to_top)) in eight.iter_mut().zip(places) {
            *item = from_top(word::<MSB>(&window[start..]) << shift_to_top, bits);
        }
        eight
    })
}

/// Reads values of 58 to 64 bits, which may reach into a ninth byte.
#[inlined]
fn widest<T: Integer, const MSB: bool>(packed: PackedInput<'_>, output: &mut impl OutputBuffer<T>) {
    let PackedInput { mut bytes, mut bit_offset, bits, count } = packed;
    put_blocks!(output, count, 1, {
        let (first, ninth) = (word::<MSB>(bytes), u64::from(bytes.get(8).copied().unwrap_or(0)));
        let top = match MSB {
            true => first << bit_offset | ninth << bit_offset >> 8,
            false => (first >> bit_offset | ninth << 1 << (63 - bit_offset)) << (64 - bits),
        };
        (bytes, bit_offset) = (&bytes[(bit_offset + bits) as usize / 8..], (bit_offset + bits) % 8);
        [from_top(top, bits)]
    });
}
