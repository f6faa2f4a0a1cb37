//! The traits that the derive implements.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use bitlayout_derive::inlined;

use crate::driver::{Driver, entry, from_integer, to_integer};
use crate::error::Error;
use crate::protocol::{Layout, Nested, Wire};
use crate::schema::Schema;

/// A layout that needs `Ctx`, the tuple of the values in its `ctx(...)`. Implement it by deriving.
#[inlined]
pub trait BitLayoutWith<Ctx: Copy>: Layout + Wire<(), Ctx> + for<'a> Wire<&'a [u8], Ctx> {
    /// Like [`BitLayout::decode`], with context.
    #[inline]
    fn decode_with(bytes: &[u8], ctx: Ctx) -> Result<Self, Error> {
        entry::decode(bytes, ((), ctx))
    }

    /// Like [`BitLayout::encode`], with context.
    #[cfg(feature = "alloc")]
    #[inline]
    fn encode_with(&self, ctx: Ctx) -> Result<Vec<u8>, Error> {
        entry::encode(self, ((), ctx))
    }

    /// Like [`BitLayout::encode_into`], with context.
    #[inline]
    fn encode_into_with(&self, buffer: &mut [u8], ctx: Ctx) -> Result<usize, Error> {
        entry::encode_into(self, buffer, ((), ctx))
    }
}

impl<T: Wire<(), Ctx> + for<'a> Wire<&'a [u8], Ctx>, Ctx: Copy> BitLayoutWith<Ctx> for T {}

/// A layout that can be decoded from bytes that live for `'a`, and may keep references to them. Implement it by
/// deriving.
///
/// Every [`BitLayout`] implements this trait too, so it is the bound for code that takes both owned and zero-copy
/// types. A type that borrows also has the methods of `BitLayout` as inherent methods.
///
/// ```
/// use bitlayout::{BitLayout, BorrowedLayout};
///
/// #[derive(BitLayout)]
/// struct Name<'a>(#[layout(prefix = u8)] &'a str);
///
/// fn first<'a, T: BorrowedLayout<'a>>(bytes: &'a [u8]) -> Option<T> {
///     T::decode_prefix_borrowed(bytes, ()).ok().map(|(value, _)| value)
/// }
///
/// assert_eq!(first::<Name>(b"\x02hi!").map(|name| name.0), Some("hi"));
/// assert_eq!(first::<u16>(b"\x02hi!"), Some(0x6802));
/// ```
pub trait BorrowedLayout<'a, Ctx: Copy = ()>: Layout + Wire<&'a [u8], Ctx> {
    /// Like [`BitLayout::decode`].
    #[inlined]
    fn decode_borrowed(bytes: &'a [u8], ctx: Ctx) -> Result<Self, Error> {
        entry::decode(bytes, (bytes, ctx))
    }

    /// Like [`BitLayout::decode_prefix`].
    #[inlined]
    fn decode_prefix_borrowed(bytes: &'a [u8], ctx: Ctx) -> Result<(Self, &'a [u8]), Error> {
        entry::decode_prefix(bytes, (bytes, ctx))
    }

    /// Like [`BitLayout::encode_into`].
    #[inline]
    fn encode_borrowed_into(&self, buffer: &mut [u8], ctx: Ctx) -> Result<usize, Error> {
        entry::encode_into::<Self, &'a [u8], Ctx>(self, buffer, (&[], ctx))
    }
}

impl<'a, T: Wire<&'a [u8], Ctx>, Ctx: Copy> BorrowedLayout<'a, Ctx> for T {}

/// A type that decodes from bytes and encodes to them. Implement it by deriving.
///
/// A value that ends inside a byte is padded with zero bits, which decoding ignores.
pub trait BitLayout: BitLayoutWith<()> {
    /// The type's names, doc comments, offsets and widths.
    const SCHEMA: &'static Schema = Self::__SCHEMA;

    /// Decodes the whole slice. Bytes left over are an error.
    #[inlined]
    fn decode(bytes: &[u8]) -> Result<Self, Error> {
        entry::decode(bytes, ((), ()))
    }

    /// Decodes a value from the start of the slice, and returns it with the bytes after it.
    #[inlined]
    fn decode_prefix(bytes: &[u8]) -> Result<(Self, &[u8]), Error> {
        entry::decode_prefix(bytes, ((), ()))
    }

    /// Decodes a value from the start of the slice, if there is a valid one. No error is built, so this is fast enough
    /// to try at every offset of damaged data.
    #[inlined]
    fn peek(bytes: &[u8]) -> Option<Self> {
        entry::peek(bytes, ())
    }

    /// Encodes the value. A value that does not fit its layout is an error, and is never truncated.
    #[cfg(feature = "alloc")]
    #[inline]
    fn encode(&self) -> Result<Vec<u8>, Error> {
        self.encode_with(())
    }

    /// Encodes to the start of `buffer`, and returns the number of bytes written. After an error
    /// the buffer may hold part of the value.
    #[inlined]
    fn encode_into(&self, buffer: &mut [u8]) -> Result<usize, Error> {
        entry::encode_into(self, buffer, ((), ()))
    }

    /// Encodes to the end of `bytes`, which an error leaves as it was.
    #[cfg(feature = "alloc")]
    #[inlined]
    fn encode_append(&self, bytes: &mut Vec<u8>) -> Result<(), Error> {
        entry::append(self, bytes, ((), ()))
    }

    /// Encodes the value and writes it in one piece, so a value that fails to encode writes
    /// nothing. [`StreamReader`](crate::StreamReader) reads such records back.
    #[cfg(feature = "std")]
    fn encode_to(&self, writer: impl std::io::Write) -> Result<(), Error> {
        entry::encode_to(self, writer, ())
    }
}

impl<T: BitLayoutWith<()>> BitLayout for T {}

/// A layout that declares `bits = N` or `bytes = N`, and so converts to and from `[u8; N]`.
#[inlined]
pub trait FixedLayout: BitLayout {
    /// The size in bits. The type also has this as an inherent constant.
    const BITS: usize = Self::__SCHEMA.size.min_bits();

    /// The shortest `[u8; N]` that holds [`BITS`](Self::BITS) bits.
    type Bytes: ByteArray;

    /// Decodes an array.
    fn from_bytes(bytes: &Self::Bytes) -> Result<Self, Error> {
        Self::decode(bytes.as_ref())
    }

    /// Encodes to an array, without allocating.
    fn to_bytes(&self) -> Result<Self::Bytes, Error> {
        Driver::alone::<Self>().write_array(<Self::Bytes as sealed::Zeros>::ZEROS, self, Nested((), Some(())))
    }
}

/// A fixed layout of up to 128 bits, which converts to and from the integer that it packs to.
#[inlined]
pub trait WordLayout: FixedLayout {
    /// The smallest unsigned integer that holds the layout.
    type Word: Copy + Into<u128> + TryFrom<u128>;

    /// Decodes the integer. Bits set above the layout's size are an error.
    fn from_bits(word: Self::Word) -> Result<Self, Error> {
        from_integer(word.into())
    }

    /// Encodes to the integer.
    fn to_bits(&self) -> Result<Self::Word, Error> {
        to_integer(self)
    }
}

/// `[u8; N]` for any `N`.
pub trait ByteArray: Copy + AsRef<[u8]> + AsMut<[u8]> + sealed::Zeros {}

impl<const N: usize> ByteArray for [u8; N] {}

mod sealed {
    /// Seals `ByteArray`, and supplies the buffer to encode into.
    pub trait Zeros {
        /// The array with every byte zero.
        const ZEROS: Self;
    }

    impl<const N: usize> Zeros for [u8; N] {
        const ZEROS: Self = [0; N];
    }
}
