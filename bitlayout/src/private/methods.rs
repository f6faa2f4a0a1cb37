//! The methods of `BitLayout` and `BitLayoutWith` as inherent methods, for a zero-copy type. The traits' signatures
//! cannot tie a value's lifetime to its input.

/// The items of an inherent `impl`, given its visibility, the lifetime of the input, and the context.
#[doc(hidden)]
#[macro_export]
macro_rules! __bitlayout_methods {
    (plain: $vis:vis, $a:lifetime) => {
        /// The type's names, doc comments, offsets and widths.
        $vis const SCHEMA: &'static $crate::schema::Schema = <Self as $crate::Layout>::__SCHEMA;

        /// Decodes the whole slice, and borrows from it. Bytes left over are an error.
        #[cfg_attr(not(debug_assertions), inline(always))]
        $vis fn decode(bytes: &$a [u8]) -> ::core::result::Result<Self, $crate::Error> {
            $crate::__private::entry::decode(bytes, (bytes, ()))
        }

        /// Decodes a value from the start of the slice, and returns it with the bytes after it.
        #[cfg_attr(not(debug_assertions), inline(always))]
        $vis fn decode_prefix(bytes: &$a [u8]) -> ::core::result::Result<(Self, &$a [u8]), $crate::Error> {
            $crate::__private::entry::decode_prefix(bytes, (bytes, ()))
        }

        /// The value at the start of the slice, if there is one. It does not find out why there is none.
        #[cfg_attr(not(debug_assertions), inline(always))]
        $vis fn peek(bytes: &$a [u8]) -> ::core::option::Option<Self> {
            $crate::__private::entry::peek(bytes, bytes)
        }

        /// Encodes to the start of `buffer`, and returns the number of bytes written.
        #[inline]
        $vis fn encode_into(&self, buffer: &mut [u8]) -> ::core::result::Result<usize, $crate::Error> {
            self.encode_into_with(buffer, ())
        }

        $crate::__private::if_alloc!({
            /// Encodes the value.
            #[inline]
            $vis fn encode(&self) -> ::core::result::Result<$crate::__private::Vec<u8>, $crate::Error> {
                self.encode_with(())
            }

            /// Encodes to the end of `bytes`, which an error leaves as it was.
            #[inline]
            $vis fn encode_append(&self, bytes: &mut $crate::__private::Vec<u8>) -> ::core::result::Result<(), $crate::Error> {
                $crate::__private::entry::append::<Self, &$a [u8], ()>(self, bytes, (&[], ()))
            }
        } else {});

        $crate::__private::if_std!({
            /// Encodes the value and writes it in one piece.
            $vis fn encode_to(&self, writer: impl $crate::__private::Write) -> ::core::result::Result<(), $crate::Error> {
                $crate::__private::entry::encode_to::<Self, &$a [u8]>(self, writer, &[])
            }
        } else {});

        $crate::__private::methods!(with_context: $vis, $a, ());
    };
    (with_context: $vis:vis, $a:lifetime, $ctx:ty) => {
        /// Decodes the whole slice with context, and borrows from it.
        #[inline]
        $vis fn decode_with(bytes: &$a [u8], ctx: $ctx) -> ::core::result::Result<Self, $crate::Error> {
            $crate::__private::entry::decode(bytes, (bytes, ctx))
        }

        /// Encodes with context to the start of `buffer`, and returns the number of bytes written.
        #[inline]
        $vis fn encode_into_with(&self, buffer: &mut [u8], ctx: $ctx) -> ::core::result::Result<usize, $crate::Error> {
            $crate::__private::entry::encode_into::<Self, &$a [u8], $ctx>(self, buffer, (&[], ctx))
        }

        $crate::__private::if_alloc!({
            /// Encodes the value with context.
            #[inline]
            $vis fn encode_with(&self, ctx: $ctx) -> ::core::result::Result<$crate::__private::Vec<u8>, $crate::Error> {
                $crate::__private::entry::encode::<Self, &$a [u8], $ctx>(self, (&[], ctx))
            }
        } else {});
    };
}
