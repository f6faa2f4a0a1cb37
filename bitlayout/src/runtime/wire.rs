//! The trait that has a layout's two generated functions, and how a layout comes to borrow.
//!
//! Cursors have no lifetime for the input. A layout that borrows is instead given the whole input, its *lender*,
//! beside its context. The cursor tells it a [`Spot`], which it looks up there. Where nothing can be lent, as in a
//! stream, the lender is `()`.

use bitlayout_derive::inlined;

use super::codec::{Codec, Form, Nested};
use super::{Outcome, Sink, Source};
use crate::Layout;
use crate::schema::Order;

/// A layout that can do with the lender `L`, and takes the context `Ctx`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no bit layout that takes the arguments `{Ctx}`",
    label = "no such layout",
    note = "the type needs `#[derive(BitLayout)]`, and the field's `args(...)` must match the type's `ctx(...)`"
)]
#[inlined]
pub trait Wire<L: Copy, Ctx: Copy>: Layout {
    #[doc(hidden)]
    fn __read<S: Source>(source: &mut S, ctx: (L, Ctx)) -> Outcome<Self>;
    #[doc(hidden)]
    fn __write<S: Sink>(&self, sink: &mut S, ctx: (L, Ctx)) -> Outcome<()>;

    /// Whether the next two are real calls, across which no offset is a constant.
    #[doc(hidden)]
    const __IS_APART: bool = false;

    /// How a cursor calls `__read`: inline, unless the type may be large or contain itself.
    #[doc(hidden)]
    fn __call_read<S: Source>(source: &mut S, ctx: (L, Ctx)) -> Outcome<Self> {
        Self::__read(source, ctx)
    }

    #[doc(hidden)]
    fn __call_write<S: Sink>(&self, sink: &mut S, ctx: (L, Ctx)) -> Outcome<()> {
        self.__write(sink, ctx)
    }

    /// The codec of a field that has attributes for integers.
    #[doc(hidden)]
    fn __codec<F: Form>(form: F, lender: L, args: Option<Ctx>) -> impl Codec<Self> + Copy {
        form.for_layout(Nested(lender, args))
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
pub trait Lends<'a, const BORROWS: bool>: Copy {
    fn input(self) -> &'a [u8];
}

#[inlined]
#[diagnostic::do_not_recommend]
impl<'a> Lends<'a, true> for &'a [u8] {
    fn input(self) -> &'a [u8] {
        self
    }
}

#[inlined]
#[diagnostic::do_not_recommend]
impl<'a, L: Copy> Lends<'a, false> for L {
    fn input(self) -> &'a [u8] {
        NO_INPUT
    }
}

/// An encoder's lender, which is never asked.
pub const NO_INPUT: &[u8] = &[];

/// Whether a type with a lifetime does borrow, and so needs methods of its own.
pub trait Borrows<const YES: bool> {}

/// Where in memory a decoder stands, and all else that it takes to go on from there later.
#[derive(Clone, Copy)]
pub struct Spot {
    address: usize,
    /// The bytes from there to the end of the input or of the region.
    len: usize,
    /// How many bits of the first byte are taken.
    pub(crate) skew: u32,
    pub(crate) is_fenced: bool,
    pub(crate) order: Order,
    pub(crate) depth_left: u32,
}

#[inlined]
impl Spot {
    pub(crate) fn new(ahead: &[u8], skew: u32, is_fenced: bool, order: Order, depth_left: u32) -> Self {
        Self { address: ahead.as_ptr().addr(), len: ahead.len(), skew, is_fenced, order, depth_left }
    }

    /// Its byte's index in `input`.
    pub(crate) fn index_in(self, input: &[u8]) -> usize {
        self.address.wrapping_sub(input.as_ptr().addr())
    }

    /// The bytes that lay ahead, if they are a part of `input`.
    pub(crate) fn ahead_in(self, input: &[u8]) -> Option<&[u8]> {
        input.get(self.index_in(input)..)?.get(..self.len)
    }
}
