//! The way in from the public methods: try the fast cursor, then the careful one.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use bitlayout_derive::inlined;

use super::careful::{Fields, Run, fickle, left_over, own_order};
#[cfg(feature = "alloc")]
use super::fast::Growing;
use super::fast::{Buffer, Bytes, FastSink, FastSource, Input, Slice, Window};
use super::{Cause, Outcome, Sink, Source, Stop};
use crate::runtime::Wire;
use crate::{ByteArray, Error, Layout, Limits};

#[inlined]
pub(crate) fn read_fast<T: Wire<L, X>, L: Copy, X: Copy>(
    input: &mut impl Input,
    cause: &mut Cause,
    depth: u32,
    ctx: (L, X),
) -> Outcome<T> {
    if const { T::__DEKU } {
        *cause = Cause::NoQuickWay;
        Err(Stop)
    } else if const { own_order(T::__SCHEMA).is_msb() } {
        FastSource::<_, true>::new(input, cause, depth).nested(ctx)
    } else {
        FastSource::<_, false>::new(input, cause, depth).nested(ctx)
    }
}

/// Most layouts cannot, and the optimiser is slow to find that out.
const fn may_end_inside_a_byte<T: Layout>() -> bool {
    !(T::__SCHEMA.size.is_fixed() && T::__SCHEMA.size.is_whole_bytes())
}

#[inlined]
fn write_fast<T: Wire<L, X>, L: Copy, X: Copy, B: Buffer>(
    value: &T,
    buffer: B,
    cause: &mut Cause,
    ctx: (L, X),
) -> Outcome<usize> {
    let mut output = Bytes::new(buffer);
    if const { T::__DEKU } {
        *cause = Cause::NoQuickWay;
        return Err(Stop);
    } else if const { own_order(T::__SCHEMA).is_msb() } {
        FastSink::<_, true>::new(&mut output, cause).nested(value, ctx)?;
        if const { may_end_inside_a_byte::<T>() } {
            output.pad::<true>()?;
        }
    } else {
        FastSink::<_, false>::new(&mut output, cause).nested(value, ctx)?;
        if const { may_end_inside_a_byte::<T>() } {
            output.pad::<false>()?;
        }
    }
    Ok(output.buffer.written())
}

#[inlined]
pub fn decode_prefix<T: Wire<L, X>, L: Copy, X: Copy>(bytes: &[u8], ctx: (L, X)) -> Result<(T, &[u8]), Error> {
    let (mut input, mut cause) = (Slice::new(bytes), Cause::default());
    match read_fast(&mut input, &mut cause, Limits::new().depth, ctx) {
        Ok(value) => return Ok((value, input.rest())),
        Err(Stop) if let Some(error) = cause.terse_reading() => return Err(error),
        // Most layouts can stop in no other way, and then no value comes from the slow path. That
        // lets the optimiser build the value where the caller wants it.
        Err(Stop) if cause != Cause::NoQuickWay => {
            return Err(const { Run::alone::<T>() }.diagnose::<T, L, X>(bytes, ctx));
        }
        Err(Stop) => {}
    }
    match const { Run::alone::<T>() }.read_prefix(bytes, ctx) {
        Err(error) => Err(error),
        // Said again as a constant, so that a caller's loop has a constant stride.
        Ok((value, _)) if const { T::__SCHEMA.size.is_fixed() } => {
            Ok((value, &bytes[const { T::__SCHEMA.size.min_bits().div_ceil(8) }..]))
        }
        Ok((value, len)) => Ok((value, &bytes[len..])),
    }
}

#[inlined]
pub fn peek<T: Wire<L, ()>, L: Copy>(bytes: &[u8], lender: L) -> Option<T> {
    let mut cause = Cause::default();
    match read_fast(&mut Slice::new(bytes), &mut cause, Limits::new().depth, (lender, ())) {
        Ok(value) => Some(value),
        Err(Stop) if cause != Cause::NoQuickWay => None,
        Err(Stop) => const { Run::alone::<T>() }.read_prefix(bytes, (lender, ())).ok().map(|(value, _)| value),
    }
}

#[inlined]
pub fn decode<T: Wire<L, X>, L: Copy, X: Copy>(bytes: &[u8], ctx: (L, X)) -> Result<T, Error> {
    let (mut input, mut cause) = (Slice::new(bytes), Cause::default());
    match read_fast(&mut input, &mut cause, Limits::new().depth, ctx) {
        Ok(value) if input.rest().is_empty() => Ok(value),
        Ok(_) => Err(left_over(T::__SCHEMA, bytes, input.rest())),
        Err(Stop) if let Some(error) = cause.terse_reading() => Err(error),
        // As in `decode_prefix`.
        Err(Stop) if cause != Cause::NoQuickWay => Err(const { Run::alone::<T>() }.diagnose::<T, L, X>(bytes, ctx)),
        Err(Stop) => const { Run::alone::<T>() }.read_whole(bytes, ctx),
    }
}

#[inlined]
pub fn encode_into<T: Wire<L, X>, L: Copy, X: Copy>(value: &T, buffer: &mut [u8], ctx: (L, X)) -> Result<usize, Error> {
    let mut cause = Cause::default();
    match write_fast(value, Window::new(buffer), &mut cause, ctx) {
        Ok(len) => Ok(len),
        Err(Stop) if let Some(error) = cause.terse_writing() => Err(error),
        Err(_) => const { Run::alone::<T>() }.write_layout(&mut Window::new(buffer), &Fields(value, ctx)),
    }
}

#[inlined]
pub(crate) fn to_array<T: Wire<(), ()>, A: ByteArray>(value: &T) -> Result<A, Error> {
    #[cold]
    #[inline(never)]
    fn carefully<T: Wire<(), ()>, A: ByteArray>(value: &T) -> Result<A, Error> {
        let mut bytes = A::ZEROS;
        const { Run::alone::<T>() }
            .write_layout(&mut Window::new(bytes.as_mut()), &Fields(value, ((), ())))
            .map(|_| bytes)
    }

    let (mut bytes, mut cause) = (A::ZEROS, Cause::default());
    match write_fast(value, Window::new(bytes.as_mut()), &mut cause, ((), ())) {
        Ok(_) => Ok(bytes),
        Err(Stop) if let Some(error) = cause.terse_writing() => Err(error),
        // As in `decode_prefix`.
        Err(Stop) if cause != Cause::NoQuickWay => Err(carefully::<T, A>(value).err().unwrap_or_else(fickle)),
        Err(_) => carefully(value),
    }
}

#[cfg(feature = "alloc")]
#[inlined]
pub fn append<T: Wire<L, X>, L: Copy, X: Copy>(value: &T, mut bytes: &mut Vec<u8>, ctx: (L, X)) -> Result<(), Error> {
    let (start, mut cause) = (bytes.len(), Cause::default());
    if const { T::__SCHEMA.size.is_within(64 * 8) } {
        let mut small = [0; 64];
        if let Ok(len) = write_fast(value, Window::new(&mut small), &mut cause, ctx) {
            bytes.extend_from_slice(&small[..len]);
            return Ok(());
        }
    } else if const { T::__SCHEMA.size.is_fixed() } {
        let room = bytes.claim(const { T::__SCHEMA.size.min_bits().div_ceil(8) });
        if write_fast(value, Window::new(room.unwrap_or_default()), &mut cause, ctx).is_ok() {
            return Ok(());
        }
    } else if let Ok(end) = write_fast(value, Growing::new(bytes), &mut cause, ctx) {
        bytes.truncate(end);
        return Ok(());
    }
    if let Some(error) = cause.terse_writing() {
        bytes.truncate(start);
        return Err(error);
    }
    const { Run::alone::<T>() }.write_again(bytes, start, &Fields(value, ctx))
}

#[cfg(feature = "alloc")]
#[inline]
pub fn encode<T: Wire<L, X>, L: Copy, X: Copy>(value: &T, ctx: (L, X)) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    append(value, &mut bytes, ctx)?;
    Ok(bytes)
}

#[cfg(feature = "std")]
#[inline]
pub fn encode_to<T: Wire<L, ()>, L: Copy>(value: &T, mut writer: impl std::io::Write, lender: L) -> Result<(), Error> {
    let mut small = [0; 64];
    let written = if const { T::__SCHEMA.size.is_within(64 * 8) } {
        let len = encode_into(value, &mut small, (lender, ()))?;
        writer.write_all(&small[..len])
    } else {
        writer.write_all(&encode(value, (lender, ()))?)
    };
    written.map_err(|cause| Error::io(0, cause))
}
