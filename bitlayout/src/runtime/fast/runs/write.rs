//! Writing a run.

use core::slice;

use bitlayout_derive::inlined;

use super::{BLOCK, Shape, nibbles};
use crate::ErrorKind;
use crate::runtime::codec::{Codec, put_one_by_one};
use crate::runtime::fast::gathering::Gathering;
use crate::runtime::fast::sink::join;
use crate::runtime::fast::{FastSink, Output, store};
use crate::runtime::kernel::{Integers, Pending, Plain};
use crate::runtime::word::Word;
use crate::runtime::{Cause, Outcome, Sink, Stop};

/// Fewer than this are quicker one by one.
const LEAST_TO_WRITE: usize = 96;
/// The same for those that fill their type, which it takes to the end.
const LEAST_WHOLE: usize = 16;

/// A `Vec` first fills what is claimed with zeros, which is a call.
const LEAST_BITS_TO_CLAIM: usize = 128;

#[inlined]
impl<O: Output, const MSB: bool> FastSink<'_, O, MSB> {
    /// A list of integers at their own width, which leaves the least code in each field.
    pub(crate) fn put_whole_integers<T, C: Codec<T>>(
        &mut self,
        items: &[T],
        codec: &C,
        integers: impl Integers<T>,
    ) -> Outcome<()> {
        if let Some(bytes) = integers.as_bytes(items) {
            return self.put_bytes(bytes);
        } else if let (LEAST_WHOLE.., Some(plain)) = (items.len(), codec.plain())
            && let Some(bits) = items.len().checked_mul(plain.bits as usize)
            && let Some((before, bytes)) = self.output.claim_bits(bits)
        {
            let after = integers.pack::<MSB>(items, plain, before, bytes).ok_or(Stop)?;
            self.output.leave_pending(Pending { bits: (before.bits + bits as u32 % 8) % 8, ..after });
            return Ok(());
        }
        put_one_by_one(self, items, codec)
    }

    pub(crate) fn put_run<T, C: Codec<T>, N: Integers<T>>(
        &mut self,
        items: &[T],
        codec: &C,
        integers: N,
    ) -> Outcome<()> {
        let shape = Shape::of(codec.size(), items.len(), self.output.is_aligned(), LEAST_TO_WRITE);
        let plain = if const { N::ARE } { codec.plain() } else { None };
        let narrow = integers.as_bytes(items).filter(|_| plain.is_some_and(|plain| !plain.is_ranged()));
        if let (8, Some(bytes)) = (shape.bits, narrow) {
            return self.put_bytes(bytes);
        }
        let has_kernel = if const { N::ARE } { shape.is_long && plain.is_some() } else { shape.suits_codes() };
        let has_way = shape.bits > 0 && (shape.tiles && shape.total_bits >= LEAST_BITS_TO_CLAIM || has_kernel);
        let Some((before, bytes)) = (if has_way { self.output.claim_bits(shape.total_bits) } else { None }) else {
            if const { !N::ARE } {
                return codec.write_each(items, self);
            }
            let Some(plain) = plain.filter(|_| !shape.tiles) else { return codec.write_each(items, self) };
            let mut output = Gathering::new(self.output);
            for item in items {
                let Some(raw) = integers.encode(item, plain) else {
                    return Err(refusal::<T, C, MSB>(slice::from_ref(item), self.cause, codec));
                };
                output.put::<MSB>(raw.into(), plain.bits)?;
            }
            return output.finish::<MSB>();
        };
        if let (true, Some(items)) = (shape.suits_nibbles(), narrow) {
            return nibbles::pack::<MSB>(items, bytes).inspect_err(|Stop| self.cause.note(ErrorKind::Overflow));
        } else if !has_kernel {
            return by_tiles::<T, C, MSB>(items, shape.bits, self.cause, bytes, codec);
        }
        let after = if const { N::ARE } {
            match plain.and_then(|plain| integers.pack::<MSB>(items, plain, before, bytes)) {
                Some(after) => after,
                None => return Err(refusal::<T, C, MSB>(items, self.cause, codec)),
            }
        } else {
            by_codes::<T, C, MSB>(items, shape.bits, self.cause, before, bytes, codec, integers)?
        };
        // Said again, so that it stays a constant if it was one.
        self.output.leave_pending(Pending { bits: ((before.bits as usize + shape.total_bits) % 8) as u32, ..after });
        Ok(())
    }
}

/// Notes the kind of the error, if no careful cursor will come to tell it. One of `items` is bad.
#[inlined]
fn refusal<T, C: Codec<T>, const MSB: bool>(items: &[T], cause: &mut Cause, codec: &C) -> Stop {
    if cfg!(feature = "terse-errors") {
        for item in items {
            if join::<T, C, MSB>(item, cause, codec).is_err() {
                break;
            }
        }
    }
    Stop
}

#[inlined]
fn by_codes<T, C: Codec<T>, const MSB: bool>(
    items: &[T],
    bits: usize,
    cause: &mut Cause,
    mut pending: Pending,
    bytes: &mut [u8],
    codec: &C,
    integers: impl Integers<T>,
) -> Outcome<Pending> {
    let (mut codes, plain) = ([0u32; BLOCK], Plain::of::<u32>(bits as u32).ok_or(Stop)?);
    for (index, items) in items.chunks(BLOCK).enumerate() {
        let codes = &mut codes[..items.len()];
        for (code, item) in codes.iter_mut().zip(items) {
            *code = join::<T, C, MSB>(item, cause, codec)? as u32;
        }
        pending =
            integers.pack_codes::<MSB>(codes, plain, pending, &mut bytes[index * (BLOCK / 8) * bits..]).ok_or(Stop)?;
    }
    Ok(pending)
}

#[inlined]
fn by_tiles<T, C: Codec<T>, const MSB: bool>(
    items: &[T],
    bits: usize,
    cause: &mut Cause,
    bytes: &mut [u8],
    codec: &C,
) -> Outcome<()> {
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
