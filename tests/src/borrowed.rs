//! Every route for a layout that borrows, and its agreement with a twin that owns its data.

use std::fmt::Debug;

use bitlayout::{BitLayout, BitReader, BitWriter, BorrowedLayout, Dump, Error, Order};

use crate::backends;

fn order_of<'a, T: BorrowedLayout<'a>>() -> Order {
    T::schema().order.unwrap_or(Order::Lsb)
}

/// Decodes a value from the start of `bytes`, and returns it with the number of bytes that it took.
pub fn read<'a, T: BorrowedLayout<'a>>(bytes: &'a [u8]) -> Result<(T, usize), Error> {
    let mut reader = BitReader::new(bytes, order_of::<T>());
    Ok((backends::on_the_fast_path::<T, _>(|| reader.read())?, bytes.len() - reader.rest().len()))
}

/// Encodes a value.
pub fn write<'a, T: BorrowedLayout<'a>>(value: &T) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    backends::on_the_fast_path::<T, _>(|| BitWriter::new(&mut bytes, order_of::<T>()).write(value))?;
    Ok(bytes)
}

/// Asserts that `value` and `bytes` stand for each other, on the fast cursor and in a dump, and that what is decoded encodes again.
#[track_caller]
pub fn round_trip<'a, T: BorrowedLayout<'a> + Debug + PartialEq>(value: T, bytes: &'a [u8]) {
    assert_eq!(write(&value).as_deref(), Ok(bytes));
    let (decoded, len) = read::<T>(bytes).unwrap();
    assert_eq!((&decoded, len, write(&decoded).as_deref()), (&value, bytes.len(), Ok(bytes)));
    assert_eq!(Dump::new(bytes, order_of::<T>()).read::<T>("").as_ref(), Some(&value));
    for len in 0..bytes.len() {
        assert!(!read::<T>(&bytes[..len]).is_ok_and(|(cut, _)| cut == value), "{len} bytes are enough");
    }
}

/// Holds a layout that borrows to its twin `Owned`, which has the same declaration with `Vec` and `String`, and the same
/// `Debug`. A dump reads every element, so it must fail just as the twin does. Returns whether a value was found.
#[track_caller]
pub fn exercise<'a, T: BorrowedLayout<'a> + Debug, Owned: BitLayout + Debug>(bytes: &'a [u8]) -> bool {
    let (lazy, owned) = (read::<T>(bytes), read::<Owned>(bytes));
    assert_eq!(Dump::of::<T>(bytes).error(), owned.as_ref().err(), "the dump disagrees on {bytes:02x?}");
    let Ok((owned, len)) = owned else {
        // A bad element is an error when it is reached, which encoding does.
        assert!(lazy.and_then(|(value, _)| write(&value)).is_err(), "{bytes:02x?} is bad");
        return false;
    };
    let (lazy, lazy_len) = lazy.unwrap();
    assert_eq!((format!("{lazy:?}"), lazy_len), (format!("{owned:?}"), len));
    assert_eq!(write(&lazy), backends::encode(&owned), "the encoders disagree on {owned:?}");
    true
}
