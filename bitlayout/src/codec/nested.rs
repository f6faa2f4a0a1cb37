//! The codecs of fields whose type is another layout.

use core::marker::PhantomData;

use bitlayout_derive::inlined;

use super::overrides::WithEndian;
use crate::protocol::{Codec, Form, Layout, Nested, Wire};

/// Makes the codec of a field whose type should have a layout.
///
/// Its shape keeps compile errors to one for each mistake. Each function names the type again, so that wrong arguments
/// are reported at the type, and returns an opaque codec, so that the codecs around it report nothing more. For a type
/// with no layout, the functions of `NoLayout` apply instead.
pub struct CodecFor<T>(PhantomData<T>);

#[inlined]
impl<Leaf: Layout> CodecFor<Leaf> {
    /// Checks `args` against the type's context, so that a mismatch is reported at the arguments.
    pub fn args<T: Wire<In, X>, In: Copy, X: Copy>(_input: In, args: X) -> X {
        args
    }

    /// The codec of a field with no integer attributes.
    pub fn nested<T: Wire<In, X>, In: Copy, X: Copy>(input: In, args: Option<X>) -> impl Codec<T> + Copy {
        Nested(input, args)
    }

    /// The codec of a field whose integer attributes are `form`.
    pub fn formed<T: Wire<In, X>, In: Copy, X: Copy, F: Form>(
        form: F,
        input: In,
        args: Option<X>,
    ) -> impl Codec<T> + Copy {
        T::__codec(form, input, args)
    }

    /// Like [`formed`](Self::formed), with `endian`. That applies to each element of an array if elements are whole
    /// bytes, and otherwise to the array as one word.
    pub fn formed_with_endian<T: Wire<In, X>, In: Copy, X: Copy, F: Form>(
        form: WithEndian<F>,
        input: In,
        args: Option<X>,
    ) -> impl Codec<T> + Copy {
        let (of_each, of_all) = if form.min_bits().is_multiple_of(8) { (form.0, None) } else { (None, form.0) };
        WithEndian(of_all, T::__codec(WithEndian(of_each, form.1), input, args))
    }
}
