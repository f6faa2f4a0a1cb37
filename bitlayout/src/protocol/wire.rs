//! The trait that has a layout's two generated functions, and how a layout comes to borrow.
//!
//! Cursors have no lifetime for the input. A layout that borrows is instead given the whole input, its *lender*,
//! beside its context. The cursor tells it a [`InputPosition`], which it looks up there. Where nothing can be lent, as in a
//! stream, the lender is `()`.

use bitlayout_derive::inlined;

use super::abort::CursorResult;
use super::codec::{Codec, Form};
use super::layout::Layout;
use super::nested::Nested;
use super::sink::Sink;
use super::source::Source;

/// A layout that can do with the lender `L`, and takes the context `Ctx`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no bit layout that takes the arguments `{Ctx}`",
    label = "no such layout",
    note = "the type needs `#[derive(BitLayout)]`, and the field's `args(...)` must match the type's `ctx(...)`"
)]
#[inlined]
pub trait Wire<L: Copy, Ctx: Copy>: Layout {
    #[doc(hidden)]
    fn __read<S: Source>(source: &mut S, ctx: (L, Ctx)) -> CursorResult<Self>;
    #[doc(hidden)]
    fn __write<S: Sink>(&self, sink: &mut S, ctx: (L, Ctx)) -> CursorResult<()>;

    /// Whether the next two are real calls, across which no offset is a constant.
    #[doc(hidden)]
    const __IS_OUTLINED: bool = false;

    /// How a cursor calls `__read`: inline, unless the type may be large or contain itself.
    #[doc(hidden)]
    fn __call_read<S: Source>(source: &mut S, ctx: (L, Ctx)) -> CursorResult<Self> {
        Self::__read(source, ctx)
    }

    #[doc(hidden)]
    fn __call_write<S: Sink>(&self, sink: &mut S, ctx: (L, Ctx)) -> CursorResult<()> {
        self.__write(sink, ctx)
    }

    /// The codec of a field that has attributes for integers.
    #[doc(hidden)]
    fn __codec<F: Form>(form: F, input: L, args: Option<Ctx>) -> impl Codec<Self> + Copy {
        form.for_layout(Nested(input, args))
    }
}

/// A lender that will do for a layout, which either `BORROWS` or only has a lifetime for other reasons.
#[diagnostic::on_unimplemented(
    message = "this layout borrows from its input, and here there is no input that could lend its bytes",
    label = "cannot lend",
    note = "a stream, the deku backend, a codec's `Input` and `T: BitLayout` all need a layout that owns its data: use `Vec` and `String`",
    note = "to borrow, decode from a slice; in generic code, write `T: BorrowedLayout<'a>`",
    note = "a type parameter can borrow only if no `validate`, codec, conversion or expression is given its values"
)]
pub trait BorrowFrom<'a, const BORROWS: bool>: Copy {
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
impl<'a, L: Copy> BorrowFrom<'a, false> for L {
    fn input(self) -> &'a [u8] {
        NO_INPUT
    }
}

/// An encoder's lender, which is never asked.
pub const NO_INPUT: &[u8] = &[];

/// Whether a type with a lifetime does borrow, and so needs methods of its own.
pub trait Borrows<const YES: bool> {}
