//! The `with` attribute: the codec that calls a module's `decode` and `encode`.

use bitlayout_derive::inlined;

use super::fault::Fault;
use super::input::Input;
use super::output::Output;
use crate::codec::{Callee, UserCall};
use crate::error::ErrorKind;
use crate::protocol::{Abort, Codec, Cursor, CursorResult, Sink, Source, evaluated, put_one_by_one};
use crate::schema::Size;

/// A cursor in a field that starts at the offset `start`, and may declare a `width`.
pub(super) struct CodecField<'a, C> {
    pub(super) cursor: &'a mut C,
    pub(super) start: u64,
    pub(super) width: Option<usize>,
}

#[inlined]
impl<'a, C: Cursor> CodecField<'a, C> {
    fn new(cursor: &'a mut C, width: Option<usize>) -> Self {
        Self { start: cursor.offset(), cursor, width }
    }

    fn moved(&self) -> u64 {
        self.cursor.offset().wrapping_sub(self.start)
    }

    /// The bits that are left of the declared width.
    pub(super) fn bits_left(&self) -> Option<u64> {
        self.width.map(|max| (max as u64).saturating_sub(self.moved()))
    }

    /// Fails if `bits` more would exceed the declared width, and so take a neighbour's bits.
    pub(super) fn check_width_left(&mut self, bits: u64) -> CursorResult<()> {
        match self.width.zip(self.bits_left()) {
            Some((max, bits_left)) if bits > bits_left => {
                let reason = format_args!("the codec moves more than the {max} bits that the field declares");
                Err(self.cursor.fail(self.start, ErrorKind::Inconsistent, reason))
            }
            _ => Ok(()),
        }
    }

    /// Converts the result of the module's function, and checks that it moved the declared width.
    fn finish<T>(self, result: Option<Result<T, Fault>>, has_aborted: bool) -> CursorResult<T> {
        if has_aborted {
            return Err(Abort);
        }
        let moved = self.moved();
        match (evaluated(result, "args", self.cursor)?, self.width) {
            (Err(Fault { reason, kind }), _) => Err(self.cursor.fail(self.start, kind, format_args!("{reason}"))),
            (Ok(_), Some(bits)) if moved != bits as u64 => {
                let reason = format_args!("the codec moved {moved} bits, but the field declares {bits}");
                Err(self.cursor.fail(self.start, ErrorKind::Inconsistent, reason))
            }
            (Ok(value), _) => Ok(value),
        }
    }
}

/// The codec of a field that has `with`: its declared width, the module's two functions, and a list's state, which is
/// passed as an argument because the functions could not borrow it.
///
/// `MIN_BITS` is 0 unless the module is one of [`codes`](crate::codes).
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct With<D, E, X, const MIN_BITS: usize>(Option<usize>, D, E, X);

#[inlined]
impl<D, E, X, const MIN_BITS: usize> With<D, E, X, MIN_BITS> {
    /// A codec from its parts. The bounds here let the compiler infer the types of the closures' parameters.
    pub fn new<T>(bits: Option<usize>, state: X, decode: D, encode: E) -> Self
    where
        D: Fn(&mut Input<'_>, X) -> Option<Result<T, Fault>>,
        E: Fn(&T, &mut Output<'_>, X) -> Option<Result<(), Fault>>,
    {
        Self(bits, decode, encode, state)
    }

    /// Whether the module is a built-in code, and `T` holds at least one number.
    const fn is_number<T>() -> bool {
        MIN_BITS > 0 && size_of::<T>() > 0
    }
}

#[inlined]
impl<T, D, E, X: Copy, const MIN_BITS: usize> Codec<T> for With<D, E, X, MIN_BITS>
where
    D: Fn(&mut Input<'_>, X) -> Option<Result<T, Fault>>,
    E: Fn(&T, &mut Output<'_>, X) -> Option<Result<(), Fault>>,
{
    fn size(&self) -> Size {
        self.0.map_or(if Self::is_number::<T>() { Size::varying(MIN_BITS, 1) } else { Size::INDIRECT }, Size::fixed)
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        let _call = if MIN_BITS == 0 { Some(UserCall::enter(source, Callee::Decoder)?) } else { None };
        let mut field = CodecField::new(source, self.0);
        let mut input = Input::new(&mut field);
        let result = self.1(&mut input, self.3);
        let has_aborted = input.has_aborted;
        field.finish(result, has_aborted)
    }

    fn write_each<S: Sink>(&self, items: &[T], sink: &mut S) -> CursorResult<()> {
        if const { Self::is_number::<T>() } { sink.put_numbers(items, self) } else { put_one_by_one(sink, items, self) }
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
        if let Some(bits) = self.0.filter(|_| S::MEASURING) {
            return sink.put_repeated(0, bits as u64);
        }
        let callee = if sink.is_trial() { Callee::TrialEncoder } else { Callee::Encoder };
        let _call = if MIN_BITS == 0 { Some(UserCall::enter(sink, callee)?) } else { None };
        let mut field = CodecField::new(sink, self.0);
        let mut output = Output::new(&mut field);
        let result = self.2(value, &mut output, self.3);
        let has_aborted = output.has_aborted;
        field.finish(result, has_aborted)
    }
}
