//! Writing arrays and lists in bulk.

use core::slice;

use bitlayout_derive::inlined;

use super::shape::{BLOCK, SliceShape};
use crate::bits::{PartialByte, Word, store};
use crate::cursor::fast::batching::BatchingOutput;
use crate::cursor::fast::output::FastOutput;
use crate::cursor::fast::sink::{FastSink, join};
use crate::error::ErrorKind;
use crate::protocol::{Abort, AbortCause, Codec, CursorResult, Sink, put_one_by_one};
use crate::simd::{Integers, PlainInteger, nibbles};

/// Fewer elements than this are faster one by one than through a kernel.
const MIN_LEN_TO_PACK: usize = 96;
/// Fewer integers of their type's full width than this are faster one by one.
const MIN_LEN_TO_COPY: usize = 16;

/// Fewer bits than this are not worth claiming, since a `Vec` calls `memset` on claimed space.
const MIN_BITS_TO_CLAIM: usize = 128;

#[inlined]
impl<O: FastOutput, const MSB: bool> FastSink<'_, O, MSB> {
    /// Writes a list of integers of their type's full width. It compiles to far less code than `put_bulk`.
    pub(crate) fn put_whole_integers<T, C: Codec<T>>(
        &mut self,
        items: &[T],
        codec: &C,
        integers: impl Integers<T>,
    ) -> CursorResult<()> {
        if let Some(bytes) = integers.as_bytes(items) {
            return self.put_bytes(bytes);
        } else if let (MIN_LEN_TO_COPY.., Some(plain)) = (items.len(), codec.plain())
            && let Some(bits) = items.len().checked_mul(plain.bits as usize)
            && let Some((before, bytes)) = self.output.claim_bits(bits)
        {
            let after = integers.pack::<MSB>(items, plain, before, bytes).ok_or(Abort)?;
            self.output.set_pending(PartialByte { bits: (before.bits + bits as u32 % 8) % 8, ..after });
            return Ok(());
        }
        put_one_by_one(self, items, codec)
    }

    /// Implements `Sink::put_all`.
    pub(crate) fn put_bulk<T, C: Codec<T>, N: Integers<T>>(
        &mut self,
        items: &[T],
        codec: &C,
        integers: N,
    ) -> CursorResult<()> {
        let shape = SliceShape::of(codec.size(), items.len(), self.output.is_aligned(), MIN_LEN_TO_PACK);
        let plain = if const { N::ARE } { codec.plain() } else { None };
        let narrow = integers.as_bytes(items).filter(|_| plain.is_some_and(|plain| !plain.is_ranged()));
        if let (8, Some(bytes)) = (shape.bits, narrow) {
            return self.put_bytes(bytes);
        }
        let has_kernel = if const { N::ARE } { shape.is_long && plain.is_some() } else { shape.suits_codes() };
        let has_bulk_path = shape.bits > 0 && (shape.lines_up && shape.total_bits >= MIN_BITS_TO_CLAIM || has_kernel);
        let Some((before, bytes)) = (if has_bulk_path { self.output.claim_bits(shape.total_bits) } else { None })
        else {
            if const { !N::ARE } {
                return codec.write_each(items, self);
            }
            let Some(plain) = plain.filter(|_| !shape.lines_up) else { return codec.write_each(items, self) };
            let mut output = BatchingOutput::new(self.output);
            for item in items {
                let Some(raw) = integers.encode(item, plain) else {
                    return Err(abort_on_invalid::<T, C, MSB>(slice::from_ref(item), self.cause, codec));
                };
                output.put::<MSB>(raw.into(), plain.bits)?;
            }
            return output.finish::<MSB>();
        };
        if let (true, Some(items)) = (shape.suits_nibbles(), narrow) {
            if !nibbles::pack::<MSB>(items, bytes) {
                self.cause.note(ErrorKind::Overflow);
                return Err(Abort);
            }
            return Ok(());
        } else if !has_kernel {
            return by_bytes::<T, C, MSB>(items, shape.bits, self.cause, bytes, codec);
        }
        let after = if const { N::ARE } {
            match plain.and_then(|plain| integers.pack::<MSB>(items, plain, before, bytes)) {
                Some(after) => after,
                None => return Err(abort_on_invalid::<T, C, MSB>(items, self.cause, codec)),
            }
        } else {
            by_codes::<T, C, MSB>(items, shape.bits, self.cause, before, bytes, codec, integers)?
        };
        // The bit offset is computed here and not taken from the kernel, so that it stays a constant if it was one.
        self.output.set_pending(PartialByte { bits: ((before.bits as usize + shape.total_bits) % 8) as u32, ..after });
        Ok(())
    }
}

/// Aborts because one of `items` is invalid. With `terse-errors` it first finds the kind of the error, since no
/// diagnostic cursor will.
#[inlined]
fn abort_on_invalid<T, C: Codec<T>, const MSB: bool>(items: &[T], cause: &mut AbortCause, codec: &C) -> Abort {
    if cfg!(feature = "terse-errors") {
        for item in items {
            if join::<T, C, MSB>(item, cause, codec).is_err() {
                break;
            }
        }
    }
    Abort
}

/// Encodes a block of elements to integer codes, and then packs those with a kernel.
#[inlined]
fn by_codes<T, C: Codec<T>, const MSB: bool>(
    items: &[T],
    bits: usize,
    cause: &mut AbortCause,
    mut pending: PartialByte,
    bytes: &mut [u8],
    codec: &C,
    integers: impl Integers<T>,
) -> CursorResult<PartialByte> {
    let (mut codes, plain) = ([0u32; BLOCK], PlainInteger::of::<u32>(bits as u32).ok_or(Abort)?);
    for (index, items) in items.chunks(BLOCK).enumerate() {
        let codes = &mut codes[..items.len()];
        for (code, item) in codes.iter_mut().zip(items) {
            *code = join::<T, C, MSB>(item, cause, codec)? as u32;
        }
        pending =
            integers.pack_codes::<MSB>(codes, plain, pending, &mut bytes[index * (BLOCK / 8) * bits..]).ok_or(Abort)?;
    }
    Ok(pending)
}

/// Writes elements that line up with bytes, in a loop without bounds checks.
#[inlined]
fn by_bytes<T, C: Codec<T>, const MSB: bool>(
    items: &[T],
    bits: usize,
    cause: &mut AbortCause,
    bytes: &mut [u8],
    codec: &C,
) -> CursorResult<()> {
    if bits >= 8 {
        for (item, bytes) in items.iter().zip(bytes.chunks_exact_mut(bits / 8)) {
            store::<MSB>(join::<T, C, MSB>(item, cause, codec)? as u64, bytes);
        }
    } else {
        for (items, byte) in items.chunks_exact(8 / bits).zip(bytes) {
            let mut word = Word::default();
            for item in items {
                codec.write(item, &mut FastSink::<Word, MSB>::new(&mut word, cause))?;
            }
            *byte = word.value as u8;
        }
    }
    Ok(())
}
