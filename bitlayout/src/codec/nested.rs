//! Other layouts as fields.

use core::marker::PhantomData;

use bitlayout_derive::inlined;

use super::overrides::WithEndian;
use crate::protocol::{Codec, Form, Layout, Nested, Wire};

/// Makes the codec of a field whose type should have a layout.
///
/// The functions take the type again, so that wrong arguments are blamed on it, and the codecs are
/// opaque, so that those around them report nothing more. A type with no layout gets the functions
/// of [`NoLayout`](super::NoLayout) instead.
pub struct CodecFor<T>(PhantomData<T>);

#[inlined]
impl<Leaf: Layout> CodecFor<Leaf> {
    /// Gives the `args` the type of the context, so that one of another type is blamed where it stands.
    pub fn args<T: Wire<L, X>, L: Copy, X: Copy>(_input: L, args: X) -> X {
        args
    }

    pub fn nested<T: Wire<L, X>, L: Copy, X: Copy>(input: L, args: Option<X>) -> impl Codec<T> + Copy {
        Nested(input, args)
    }

    pub fn formed<T: Wire<L, X>, L: Copy, X: Copy, F: Form>(
        form: F,
        input: L,
        args: Option<X>,
    ) -> impl Codec<T> + Copy {
        T::__codec(form, input, args)
    }

    /// `endian` is for each element, unless those are not whole bytes and together make one word.
    pub fn formed_with_endian<T: Wire<L, X>, L: Copy, X: Copy, F: Form>(
        form: WithEndian<F>,
        input: L,
        args: Option<X>,
    ) -> impl Codec<T> + Copy {
        let (of_each, of_all) = if form.min_bits().is_multiple_of(8) { (form.0, None) } else { (None, form.0) };
        WithEndian(of_all, T::__codec(WithEndian(of_each, form.1), input, args))
    }
}
