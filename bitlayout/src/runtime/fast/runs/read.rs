//! Reading a run.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use bitlayout_derive::inlined;

use super::{BLOCK, Shape, nibbles};
use crate::ErrorKind;
use crate::runtime::codec::{self, Codec};
#[cfg(feature = "alloc")]
use crate::runtime::fast::shifting;
use crate::runtime::fast::source::split;
use crate::runtime::fast::{FastSource, Input, Slice, load};
use crate::runtime::kernel::{self, Integers, Over, Plain};
use crate::runtime::word::Word;
use crate::runtime::{Cause, Cursor, Outcome, Stop};

#[inlined]
impl<I: Input, const MSB: bool> FastSource<'_, I, MSB> {
    pub(crate) fn fill_run<T, C: Codec<T>, N: Integers<T>>(
        &mut self,
        items: &mut [T],
        codec: &C,
        integers: N,
    ) -> Outcome<()> {
        let shape = Shape::of(codec.size(), items.len(), self.input.aligned().is_some(), kernel::LEAST_FOR_KERNEL);
        self.input.wait_for(shape.total_bits as u64);
        let plain = if const { N::ARE } { codec.plain() } else { None };
        let has_kernel = if const { N::ARE } { shape.is_long && plain.is_some() } else { shape.suits_codes() };
        // Each use of `codec` is another copy of its code, so there is one way out.
        let Some(input) = self.input.slice().filter(|_| shape.bits > 0 && (shape.tiles || has_kernel)) else {
            return codec::fill_one_by_one(self, items, codec);
        };
        if input.remaining_bits() < shape.total_bits as u64 {
            return Err(self.stop(Cause::Starved));
        }
        if let (true, Some(false), Some(items)) =
            (shape.suits_nibbles(), plain.map(Plain::is_ranged), integers.as_bytes_mut(items))
        {
            nibbles::unpack::<MSB>(&input.bytes[..shape.total_bits / 8], items);
        } else if !has_kernel {
            by_tiles::<T, C, MSB>(&input.bytes[..shape.total_bits / 8], shape.bits, self.cause, items, codec)?;
        } else if const { N::ARE } {
            check(
                plain.is_some_and(|plain| integers.unpack::<MSB>(input, plain, items.len(), &mut Over::new(items))),
                self.cause,
            )?;
        } else {
            by_codes::<T, C, MSB>(input, shape.bits, self.cause, items, codec, integers)?;
        }
        self.input.pass(shape.total_bits as u64);
        Ok(())
    }

    /// As [`Source::read_vec`](crate::runtime::Source::read_vec).
    #[cfg(feature = "alloc")]
    pub(crate) fn read_run<T, C: Codec<T>, N: Integers<T>>(
        &mut self,
        count: usize,
        codec: &C,
        integers: N,
    ) -> Outcome<Option<Vec<T>>> {
        if const { !N::ARE } {
            if codec.filler().is_none() {
                return Ok(None);
            }
            let fillers = (0..count).map(|_| codec.filler().expect("a codec always has a filler, or never"));
            let mut items: Vec<T> = fillers.collect();
            return self.fill_run(&mut items, codec, integers).map(|()| Some(items));
        }
        let (Some(input), Some(plain)) = (self.input.slice(), codec.plain()) else { return Ok(None) };
        let items = read_integers::<T, N, MSB>(input.bytes, input.skew, plain, count, integers);
        check(items.is_some(), self.cause)?;
        self.input.pass(count as u64 * u64::from(plain.bits));
        Ok(items)
    }
}

/// One copy serves every field of the type. Beside the allocation, the call is nothing.
#[cfg(feature = "alloc")]
#[inline(never)]
fn read_integers<T, N: Integers<T>, const MSB: bool>(
    bytes: &[u8],
    skew: u32,
    plain: Plain,
    count: usize,
    integers: N,
) -> Option<Vec<T>> {
    let (mut input, mut items) = (Slice { skew, ..Slice::new(bytes) }, Vec::with_capacity(count));
    if let (8, false, Some(copy)) = (plain.bits, plain.is_ranged(), integers.as_byte_vec(&mut items)) {
        if skew == 0 {
            copy.extend_from_slice(&bytes[..count]);
        } else {
            copy.resize(count, 0);
            shifting::copy_from::<MSB>(bytes, skew, copy);
        }
    } else if count >= kernel::LEAST_FOR_KERNEL {
        integers.unpack::<MSB>(input, plain, count, &mut items).then_some(())?;
    } else {
        for _ in 0..count {
            items.push(integers.decode(input.take_varying::<MSB>(plain.bits)? as u64, plain)?);
        }
    }
    Some(items)
}

#[inlined]
fn check(are_allowed: bool, cause: &mut Cause) -> Outcome<()> {
    if are_allowed {
        return Ok(());
    }
    cause.note(ErrorKind::InvalidValue);
    Err(Stop)
}

#[inlined]
fn by_codes<T, C: Codec<T>, const MSB: bool>(
    input: Slice<'_>,
    bits: usize,
    cause: &mut Cause,
    items: &mut [T],
    codec: &C,
    integers: impl Integers<T>,
) -> Outcome<()> {
    let (mut codes, plain) = ([0u32; BLOCK], Plain::of::<u32>(bits as u32).ok_or(Stop)?);
    for (index, items) in items.chunks_mut(BLOCK).enumerate() {
        let codes = &mut codes[..items.len()];
        let block = Slice { bytes: &input.bytes[index * (BLOCK / 8) * bits..], ..input };
        integers.unpack_codes::<MSB>(block, plain, codes);
        for (item, &code) in items.iter_mut().zip(&*codes) {
            *item = split::<T, C, MSB>(Word::new(code.into(), bits as u32), cause, codec)?;
        }
    }
    Ok(())
}

#[inlined]
fn by_tiles<T, C: Codec<T>, const MSB: bool>(
    bytes: &[u8],
    bits: usize,
    cause: &mut Cause,
    items: &mut [T],
    codec: &C,
) -> Outcome<()> {
    if bits >= 8 {
        for (item, bytes) in items.iter_mut().zip(bytes.chunks_exact(bits / 8)) {
            *item = split::<T, C, MSB>(Word::new(load::<MSB>(bytes).into(), bits as u32), cause, codec)?;
        }
    } else {
        for (items, &byte) in items.chunks_exact_mut(8 / bits).zip(bytes) {
            let mut word = Word::new(byte.into(), 8);
            for item in items {
                *item = codec.read(&mut FastSource::<Word, MSB>::new(&mut word, cause, 0))?;
            }
        }
    }
    Ok(())
}
