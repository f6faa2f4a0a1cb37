//! The trait that has a layout's two generated functions, and the traits behind zero-copy fields.
//!
//! Cursors have no lifetime for the input. Instead, the generated functions take the whole input slice as a parameter,
//! beside the context. A zero-copy field asks the cursor for an [`InputPosition`](super::InputPosition), and looks that
//! up in the slice. Where there is nothing to borrow from, as in a stream, the parameter is `()`.

use bitlayout_derive::inlined;

use super::abort::CursorResult;
use super::codec::{Codec, Form};
use super::layout::Layout;
use super::nested::Nested;
use super::sink::Sink;
use super::source::Source;

/// A layout that can be read and written with the input type `In` and the context `Ctx`.
///
/// `In` is `&[u8]` if zero-copy fields borrow from it. A layout that owns its data accepts any `In`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no bit layout that takes the arguments `{Ctx}`",
    label = "no such layout",
    note = "the type needs `#[derive(BitLayout)]`, and the field's `args(...)` must match the type's `ctx(...)`"
)]
#[inlined]
pub trait Wire<In: Copy, Ctx: Copy>: Layout {
    /// Reads the fields, from a cursor that already has the layout's bit order.
    #[doc(hidden)]
    fn __read<S: Source>(source: &mut S, ctx: (In, Ctx)) -> CursorResult<Self>;
    /// Writes the fields, to a cursor that already has the layout's bit order.
    #[doc(hidden)]
    fn __write<S: Sink>(&self, sink: &mut S, ctx: (In, Ctx)) -> CursorResult<()>;

    /// Whether `__call_read` and `__call_write` are real calls, across which offsets do not stay constant.
    #[doc(hidden)]
    const __IS_OUTLINED: bool = false;

    /// Calls `__read`. The call is inlined, unless the type may be large or may contain itself.
    #[doc(hidden)]
    fn __call_read<S: Source>(source: &mut S, ctx: (In, Ctx)) -> CursorResult<Self> {
        Self::__read(source, ctx)
    }

    /// Calls `__write`, inlined on the same condition as `__call_read`.
    #[doc(hidden)]
    fn __call_write<S: Sink>(&self, sink: &mut S, ctx: (In, Ctx)) -> CursorResult<()> {
        self.__write(sink, ctx)
    }

    /// The codec of a field of this type that has integer attributes, such as `bits`.
    #[doc(hidden)]
    fn __codec<F: Form>(form: F, input: In, args: Option<Ctx>) -> impl Codec<Self> + Copy {
        form.for_layout(Nested(input, args))
    }
}

/// An input type that suits a layout with the lifetime `'a`. Only a slice suits one that `BORROWS`.
#[diagnostic::on_unimplemented(
    message = "this layout borrows from its input, and here there is no input slice to borrow from",
    label = "nothing to borrow from",
    note = "a stream, the deku backend, a codec's `Input` and `T: BitLayout` all need a layout that owns its data: use `Vec` and `String`",
    note = "to borrow, decode from a slice; in generic code, write `T: BorrowedLayout<'a>`",
    note = "a type parameter can borrow only if no `validate`, codec, conversion or expression is given its values"
)]
pub trait BorrowFrom<'a, const BORROWS: bool>: Copy {
    /// The slice that zero-copy fields borrow from.
    fn input(self) -> &'a [u8];
}

#[inlined]
#[diagnostic::do_not_recommend]
impl<'a> BorrowFrom<'a, true> for &'a [u8] {
    fn input(self) -> &'a [u8] {
        self
    }
}

#[inlined]
#[diagnostic::do_not_recommend]
impl<'a, In: Copy> BorrowFrom<'a, false> for In {
    fn input(self) -> &'a [u8] {
        NO_INPUT
    }
}

/// The input that an encoder passes, as it borrows nothing.
pub const NO_INPUT: &[u8] = &[];

/// Says whether a type with a lifetime borrows from its input, and so needs inherent `decode` methods.
pub trait Borrows<const YES: bool> {}
