//! Compares every kernel with a model that moves one bit at a time.

extern crate std;

use core::fmt::Debug;
use std::vec::Vec;

use fastrand::Rng;

use super::choice::{PackingKernel, PortableKernel};
use super::dispatch::{BATCH, pack_with, unpack_with};
use super::*;
use crate::bits::{Integer, PartialByte};

/// Every short length, then lengths around the sizes of a block, a staging buffer and a batch.
fn lengths() -> impl Iterator<Item = usize> {
    (0..=41).chain([63, 64, 65, 127, 128, 129, 200, 385, 641, 1000, BATCH + 777])
}

/// Packs `bits`, which are in stream order, into bytes.
fn to_bytes(bits: &[bool], is_msb: bool) -> Vec<u8> {
    let place = |index: usize| if is_msb { 7 - index } else { index };
    let byte = |bits: &[bool]| bits.iter().enumerate().map(|(index, &bit)| u8::from(bit) << place(index)).sum();
    bits.chunks(8).map(byte).collect()
}

fn number<T: Integer>(bits: &[bool], is_msb: bool) -> T {
    let bit = |index: usize| bits[if is_msb { bits.len() - 1 - index } else { index }];
    let magnitude: i128 = (0..bits.len()).map(|index| i128::from(bit(index)) << index).sum();
    let is_negative = T::SIGNED && bit(bits.len() - 1);
    T::from_wide((magnitude - (i128::from(is_negative) << bits.len())) as u128).unwrap()
}

fn pending(bits: &[bool], is_msb: bool) -> PartialByte {
    PartialByte { value: number(bits, is_msb), bits: bits.len() as u32 }
}

fn follows_the_model<T: Integer + Debug + PartialEq, const MSB: bool>(kernel: impl PackingKernel) {
    let (mut rng, max) = (Rng::with_seed(1), lengths().max().unwrap());
    let noise: Vec<bool> = (0..max * T::BITS as usize + 16).map(|_| rng.bool()).collect();
    let stream = to_bytes(&noise, MSB);
    for (bits, bit_offset) in
        (1..=T::BITS.min(64) as usize).flat_map(|bits| (0..8).map(move |bit_offset| (bits, bit_offset)))
    {
        let plain = PlainInteger::of::<T>(bits as u32).unwrap();
        // The longest length takes most of the time, so each width tests it at one bit offset only.
        let lengths: Vec<_> = lengths().filter(|len| *len < BATCH || bit_offset == bits % 8).collect();
        let all: Vec<T> =
            noise[bit_offset..].chunks(bits).take(*lengths.last().unwrap()).map(|bits| number(bits, MSB)).collect();
        for len in lengths {
            let (end, case) = (bit_offset + len * bits, (T::NAME, MSB, bits, bit_offset, len));
            for bytes in [&stream[..end.div_ceil(8)], &stream] {
                let mut items = all[..len].to_vec();
                items.reverse();
                let packed = PackedInput { bytes, bit_offset: bit_offset as u32, bits: plain.bits, count: len };
                assert!(unpack_with::<T, MSB>(kernel, packed, plain, &mut SliceOutput::new(&mut items)));
                assert_eq!(items, all[..len], "{case:?}");
            }
            let mut bytes = std::vec![0xa5; end / 8];
            let left = pack_with::<T, MSB>(kernel, &all[..len], plain, pending(&noise[..bit_offset], MSB), &mut bytes);
            assert_eq!((left, &*bytes), (Some(pending(&noise[end / 8 * 8..end], MSB)), &stream[..end / 8]), "{case:?}");
        }
    }
}

/// Puts `number` at several positions among zeros, and checks that it is accepted only if it `is_allowed`.
fn check_single_value<T: Integer>(kernel: impl PackingKernel, plain: PlainInteger, number: i128, is_allowed: bool) {
    let (nothing, len) = (PartialByte { value: 0, bits: 0 }, BATCH + 77);
    let Some(value) = T::from_wide(number as u128).filter(|value| value.to_wide() as i128 == number) else { return };
    for place in [0, 109, BATCH, len - 1] {
        let (mut items, mut bytes) =
            (std::vec![T::from_fitting(0); len], std::vec![0; len * plain.bits as usize / 8 + 1]);
        items[place] = value;
        let case = (T::NAME, plain.bits, number, place);
        assert_eq!(pack_with::<T, false>(kernel, &items, plain, nothing, &mut bytes).is_some(), is_allowed, "{case:?}");
        if let Some(left) =
            pack_with::<T, false>(kernel, &items, PlainInteger::of::<T>(plain.bits).unwrap(), nothing, &mut bytes)
        {
            *bytes.last_mut().unwrap() = left.value;
            let packed = PackedInput { bytes: &bytes, bit_offset: 0, bits: plain.bits, count: len };
            assert_eq!(
                unpack_with::<T, false>(kernel, packed, plain, &mut SliceOutput::new(&mut items)),
                is_allowed,
                "{case:?}"
            );
        }
    }
}

fn keeps_the_bounds<T: Integer>(kernel: impl PackingKernel) {
    for bits in [1, 3, 7, 8, 15, 16, 31, 32, 63, 64].into_iter().filter(|bits| *bits <= T::BITS) {
        let min = if T::SIGNED { -1i128 << (bits - 1) } else { 0 };
        let max = min + (1 << bits) - 1;
        for (min, max) in [(min, max), (min / 3, max / 3), (min / 2, max / 2)] {
            let plain = PlainInteger::of::<T>(bits).unwrap().within(min, max).unwrap();
            for number in [min - 1, min, max, max + 1, 1 << 15, -1 << 16, 1 << 16, 1 << 31, 1 << 32, 1 << 64] {
                check_single_value::<T>(kernel, plain, number, (min..=max).contains(&number));
            }
        }
    }
}

fn check<T: Integer + Debug + PartialEq>(kernel: impl PackingKernel) {
    follows_the_model::<T, false>(kernel);
    follows_the_model::<T, true>(kernel);
    keeps_the_bounds::<T>(kernel);
}

macro_rules! every_kernel_is_right_for {
    ($($test:ident: $int:ty),*) => {$(
        #[test]
        fn $test() {
            check::<$int>(PortableKernel);
            #[cfg(all(feature = "std", target_arch = "x86_64", target_feature = "sse2"))]
            if let Some(kernel) = avx2::Avx2::detect() {
                check::<$int>(kernel);
            }
        }
    )*};
}

every_kernel_is_right_for!(bools: bool, u8s: u8, i8s: i8, u16s: u16, i16s: i16, u32s: u32, i32s: i32);
every_kernel_is_right_for!(u64s: u64, i64s: i64, u128s: u128, i128s: i128);
#[cfg(feature = "arbitrary-int")]
every_kernel_is_right_for!(u5s: arbitrary_int::u5, i12s: arbitrary_int::i12, u27s: arbitrary_int::u27);
