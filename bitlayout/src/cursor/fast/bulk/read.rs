//! Reading arrays and lists in bulk.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use bitlayout_derive::inlined;

use super::shape::{BLOCK, SliceShape};
#[cfg(feature = "alloc")]
use crate::bits::shifting;
use crate::bits::{Word, load};
use crate::cursor::fast::input::{BitSlice, FastInput};
use crate::cursor::fast::source::{FastSource, split};
use crate::error::ErrorKind;
use crate::protocol::{Abort, AbortCause, Codec, Cursor, CursorResult, fill_one_by_one};
use crate::simd::{Integers, MIN_LEN_FOR_KERNEL, PlainInteger, SliceOutput, nibbles};

#[inlined]
impl<I: FastInput, const MSB: bool> FastSource<'_, I, MSB> {
    /// Implements `Source::fill`.
    pub(crate) fn fill_bulk<T, C: Codec<T>, N: Integers<T>>(
        &mut self,
        items: &mut [T],
        codec: &C,
        integers: N,
    ) -> CursorResult<()> {
        let shape = SliceShape::of(codec.size(), items.len(), self.input.aligned().is_some(), MIN_LEN_FOR_KERNEL);
        self.input.wait_for(shape.total_bits as u64);
        let plain = if const { N::ARE } { codec.plain() } else { None };
        let has_kernel = if const { N::ARE } { shape.is_long && plain.is_some() } else { shape.suits_codes() };
        // Each use of `codec` inlines another copy of its code, so all fallbacks share this one.
        let Some(input) = self.input.slice().filter(|_| shape.bits > 0 && (shape.lines_up || has_kernel)) else {
            return fill_one_by_one(self, items, codec);
        };
        if input.remaining_bits() < shape.total_bits as u64 {
            return Err(self.abort(AbortCause::Incomplete));
        }
        if let (true, Some(false), Some(items)) =
            (shape.suits_nibbles(), plain.map(PlainInteger::is_ranged), integers.as_bytes_mut(items))
        {
            nibbles::unpack::<MSB>(&input.bytes[..shape.total_bits / 8], items);
        } else if !has_kernel {
            by_bytes::<T, C, MSB>(&input.bytes[..shape.total_bits / 8], shape.bits, self.cause, items, codec)?;
        } else if const { N::ARE } {
            check(
                plain.is_some_and(|plain| {
                    integers.unpack::<MSB>(
                        input.bytes,
                        input.bit_offset,
                        plain,
                        items.len(),
                        &mut SliceOutput::new(items),
                    )
                }),
                self.cause,
            )?;
        } else {
            by_codes::<T, C, MSB>(input, shape.bits, self.cause, items, codec, integers)?;
        }
        self.input.skip_bits(shape.total_bits as u64);
        Ok(())
    }

    /// Implements `Source::read_vec`.
    #[cfg(feature = "alloc")]
    pub(crate) fn read_bulk<T, C: Codec<T>, N: Integers<T>>(
        &mut self,
        count: usize,
        codec: &C,
        integers: N,
    ) -> CursorResult<Option<Vec<T>>> {
        if const { !N::ARE } {
            if codec.initial_value().is_none() {
                return Ok(None);
            }
            let initial_values =
                (0..count).map(|_| codec.initial_value().expect("a codec always has an initial value, or never"));
            let mut items: Vec<T> = initial_values.collect();
            return self.fill_bulk(&mut items, codec, integers).map(|()| Some(items));
        }
        let (Some(input), Some(plain)) = (self.input.slice(), codec.plain()) else { return Ok(None) };
        let items = read_integers::<T, N, MSB>(input.bytes, input.bit_offset, plain, count, integers);
        check(items.is_some(), self.cause)?;
        self.input.skip_bits(count as u64 * u64::from(plain.bits));
        Ok(items)
    }
}

/// Reads a list of plain integers, or returns `None` if one is out of range. It is not inlined: one copy serves every
/// field of the type, and the call costs little beside the allocation.
#[cfg(feature = "alloc")]
#[inline(never)]
fn read_integers<T, N: Integers<T>, const MSB: bool>(
    bytes: &[u8],
    bit_offset: u32,
    plain: PlainInteger,
    count: usize,
    integers: N,
) -> Option<Vec<T>> {
    let (mut input, mut items) = (BitSlice { bit_offset, ..BitSlice::new(bytes) }, Vec::with_capacity(count));
    if let (8, false, Some(copy)) = (plain.bits, plain.is_ranged(), integers.as_byte_vec(&mut items)) {
        if bit_offset == 0 {
            copy.extend_from_slice(&bytes[..count]);
        } else {
            copy.resize(count, 0);
            shifting::copy_from::<MSB>(bytes, bit_offset, copy);
        }
    } else if count >= MIN_LEN_FOR_KERNEL {
        integers.unpack::<MSB>(input.bytes, input.bit_offset, plain, count, &mut items).then_some(())?;
    } else {
        for _ in 0..count {
            items.push(integers.decode(input.take_varying::<MSB>(plain.bits)? as u64, plain)?);
        }
    }
    Some(items)
}

#[inlined]
fn check(are_allowed: bool, cause: &mut AbortCause) -> CursorResult<()> {
    if are_allowed {
        return Ok(());
    }
    cause.note(ErrorKind::InvalidValue);
    Err(Abort)
}

/// Unpacks a block of integer codes with a kernel, and then decodes each element from its code.
#[inlined]
fn by_codes<T, C: Codec<T>, const MSB: bool>(
    input: BitSlice<'_>,
    bits: usize,
    cause: &mut AbortCause,
    items: &mut [T],
    codec: &C,
    integers: impl Integers<T>,
) -> CursorResult<()> {
    let (mut codes, plain) = ([0u32; BLOCK], PlainInteger::of::<u32>(bits as u32).ok_or(Abort)?);
    for (index, items) in items.chunks_mut(BLOCK).enumerate() {
        let codes = &mut codes[..items.len()];
        let block = &input.bytes[index * (BLOCK / 8) * bits..];
        integers.unpack_codes::<MSB>(block, input.bit_offset, plain, codes);
        for (item, &code) in items.iter_mut().zip(&*codes) {
            *item = split::<T, C, MSB>(Word::new(code.into(), bits as u32), cause, codec)?;
        }
    }
    Ok(())
}

/// Reads elements that line up with bytes, in a loop without bounds checks.
#[inlined]
fn by_bytes<T, C: Codec<T>, const MSB: bool>(
    bytes: &[u8],
    bits: usize,
    cause: &mut AbortCause,
    items: &mut [T],
    codec: &C,
) -> CursorResult<()> {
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
