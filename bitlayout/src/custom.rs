//! What a `with = module` codec works with.
//!
//! The module has two functions. Values passed with `args(...)` follow their other parameters.
//!
//! ```
//! use bitlayout::BitLayout;
//!
//! /// Two decimal digits in a byte.
//! mod bcd {
//!     use bitlayout::custom::{Fault, Input, Output};
//!
//!     pub fn decode(input: &mut Input<'_>) -> Result<u8, Fault> {
//!         match (input.take(4)?, input.take(4)?) {
//!             (tens @ 0..=9, ones @ 0..=9) => Ok((tens * 10 + ones) as u8),
//!             _ => Err(Fault::new("not two decimal digits")),
//!         }
//!     }
//!
//!     pub fn encode(value: &u8, output: &mut Output<'_>) -> Result<(), Fault> {
//!         if *value > 99 {
//!             return Err(Fault::new("more than two digits"));
//!         }
//!         output.put((value / 10).into(), 4)?;
//!         output.put((value % 10).into(), 4)
//!     }
//! }
//!
//! #[derive(BitLayout)]
//! #[layout(bytes = 1, order = msb)]
//! struct Minutes(#[layout(with = bcd, bits = 8)] u8);
//!
//! assert_eq!(Minutes::decode(&[0x59])?.0, 59);
//! # Ok::<(), bitlayout::Error>(())
//! ```
//!
//! A codec may be called more than once for one value, so it should have no side effects.

use core::fmt;

use bitlayout_derive::inlined;

use crate::ErrorKind;
use crate::runtime::codec::{Codec, Int};
use crate::runtime::reentry::{Call, Callee};
use crate::runtime::{Cursor, Outcome, Sink, Source, Stop};
use crate::schema::Size;

/// Why a custom codec failed. The [`Error`](crate::Error) that the user sees adds where.
#[derive(Clone, Debug)]
pub struct Fault(&'static str);

impl Fault {
    /// The cursor failed, and has recorded why.
    const CURSOR: Self = Self("the bits could not be moved");

    /// A failure with this reason.
    pub const fn new(reason: &'static str) -> Self {
        Self(reason)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl core::error::Error for Fault {}

/// The bits that a custom decoder reads, in its container's order.
pub struct Input<'a> {
    take: &'a mut dyn FnMut(u32) -> Outcome<u128>,
    has_stopped: bool,
}

impl Input<'_> {
    /// Takes an unsigned integer of 0 to 128 bits.
    #[inline]
    pub fn take(&mut self, bits: u32) -> Result<u128, Fault> {
        guarded(&mut self.has_stopped, bits, || (self.take)(bits))
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").finish_non_exhaustive()
    }
}

/// The bits that a custom encoder writes, in its container's order.
pub struct Output<'a> {
    put: &'a mut dyn FnMut(u128, u32) -> Outcome<()>,
    has_stopped: bool,
}

impl Output<'_> {
    /// Puts an unsigned integer of 0 to 128 bits. A value that does not fit is an error.
    #[inline]
    pub fn put(&mut self, value: u128, bits: u32) -> Result<(), Fault> {
        guarded(&mut self.has_stopped, bits, || (self.put)(value, bits))
    }
}

impl fmt::Debug for Output<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Output").finish_non_exhaustive()
    }
}

/// Remembers a cursor's failure, so that a codec that ignores one cannot hide it.
#[inline]
fn guarded<T>(has_stopped: &mut bool, bits: u32, step: impl FnOnce() -> Outcome<T>) -> Result<T, Fault> {
    if *has_stopped {
        return Err(Fault::CURSOR);
    }
    if bits > 128 {
        return Err(Fault::new("the codec moves more than 128 bits at once"));
    }
    step().map_err(|Stop| {
        *has_stopped = true;
        Fault::CURSOR
    })
}

/// The width that the field declares, if any, and the module's two functions.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct With<D, E>(Option<usize>, D, E);

#[inlined]
impl<D, E> With<D, E> {
    pub fn new<T>(bits: Option<usize>, decode: D, encode: E) -> Self
    where
        D: Fn(&mut Input<'_>) -> Option<Result<T, Fault>>,
        E: Fn(&T, &mut Output<'_>) -> Option<Result<(), Fault>>,
    {
        Self(bits, decode, encode)
    }

    fn conclude<T>(
        &self,
        result: Option<Result<T, Fault>>,
        has_stopped: bool,
        start: u64,
        cursor: &mut impl Cursor,
    ) -> Outcome<T> {
        if has_stopped {
            return Err(Stop);
        }
        let moved = cursor.offset().wrapping_sub(start);
        match (crate::runtime::codec::evaluated(result, "args", cursor)?, self.0) {
            (Err(Fault(reason)), _) => Err(cursor.fail(start, ErrorKind::Rejected, format_args!("{reason}"))),
            (Ok(_), Some(bits)) if moved != bits as u64 => {
                let reason = format_args!("the codec moved {moved} bits, but the field declares {bits}");
                Err(cursor.fail(start, ErrorKind::Inconsistent, reason))
            }
            (Ok(value), _) => Ok(value),
        }
    }

    /// Whether `bits` more would pass the declared width, and so take a neighbour's bits.
    fn check_room(&self, bits: u32, start: u64, cursor: &mut impl Cursor) -> Outcome<()> {
        match self.0 {
            Some(most) if cursor.offset().wrapping_sub(start) + u64::from(bits) > most as u64 => {
                let reason = format_args!("the codec moves more than the {most} bits that the field declares");
                Err(cursor.fail(start, ErrorKind::Inconsistent, reason))
            }
            _ => Ok(()),
        }
    }
}

impl<T, D, E> Codec<T> for With<D, E>
where
    D: Fn(&mut Input<'_>) -> Option<Result<T, Fault>>,
    E: Fn(&T, &mut Output<'_>) -> Option<Result<(), Fault>>,
{
    #[inlined]
    fn size(&self) -> Size {
        self.0.map_or(Size::INDIRECT, Size::fixed)
    }

    #[inline]
    fn read<S: Source>(&self, source: &mut S) -> Outcome<T> {
        let (start, _call) = (source.offset(), Call::enter(source, Callee::Decoder)?);
        let take = &mut |bits| {
            self.check_room(bits, start, source)?;
            source.take_varying(bits)
        };
        let mut input = Input { take, has_stopped: false };
        let result = self.1(&mut input);
        let has_stopped = input.has_stopped;
        self.conclude(result, has_stopped, start, source)
    }

    #[inline]
    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> Outcome<()> {
        let callee = if sink.is_trial() { Callee::TrialEncoder } else { Callee::Encoder };
        let (start, _call) = (sink.offset(), Call::enter(sink, callee)?);
        let put = &mut |value: u128, bits| {
            self.check_room(bits, start, sink)?;
            Int(bits).write(&value, sink)
        };
        let mut output = Output { put, has_stopped: false };
        let result = self.2(value, &mut output);
        let has_stopped = output.has_stopped;
        self.conclude(result, has_stopped, start, sink)
    }
}
