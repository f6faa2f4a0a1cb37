//! Decoding and encoding by every route at once, asserting that all of them agree.

use std::cell::Cell;
use std::fmt::Debug;
use std::io::{self, Read};

use bitlayout::__private::diagnostic_runs;
use bitlayout::{BitLayout, Dump, Error, ErrorKind, Layout, StreamReader};

/// A reader that gives at most `step` bytes at a time, and is interrupted before each.
pub struct Trickle<'a> {
    bytes: &'a [u8],
    step: usize,
    interrupt: bool,
}

impl<'a> Trickle<'a> {
    /// A reader of `bytes`.
    pub fn new(bytes: &'a [u8], step: usize) -> Self {
        Self { bytes, step, interrupt: false }
    }
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.interrupt = !self.interrupt;
        if self.interrupt {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let len = buffer.len().min(self.step);
        self.bytes.read(&mut buffer[..len])
    }
}

/// A computed field or a checksum. All are equal, as the one in a value has no say in its bytes.
#[derive(BitLayout, Clone, Copy, Debug)]
pub struct Computed(pub u16);

impl PartialEq for Computed {
    fn eq(&self, _other: &Self) -> bool {
        true
    }
}

/// A checksum: each byte times its place, counted from 1, so that a wrong range or a wrong order shows.
pub fn weighted(bytes: &[u8]) -> u16 {
    bytes
        .iter()
        .zip(1usize..)
        .fold(0, |sum: u16, (&byte, place)| sum.wrapping_add((place as u16).wrapping_mul(byte.into())))
}

thread_local!(static MAY_LEAVE_FAST_PATH: Cell<bool> = const { Cell::new(false) });

/// Runs cases that are among those which bitlayout/docs/performance.md lists as having no fast path.
pub fn allowing_the_diagnostic_path<R>(cases: impl FnOnce() -> R) -> R {
    let before = MAY_LEAVE_FAST_PATH.replace(true);
    let result = cases();
    MAY_LEAVE_FAST_PATH.set(before);
    result
}

/// What `work` gives, and whether it took the diagnostic path.
pub fn watched<R>(work: impl FnOnce() -> R) -> (R, bool) {
    let before = diagnostic_runs();
    (work(), diagnostic_runs() != before)
}

/// Asserts that `work` on a `T` of the native backend takes the diagnostic path only to fail.
#[track_caller]
pub fn on_the_fast_path<T: Layout, R>(work: impl FnOnce() -> Result<R, Error>) -> Result<R, Error> {
    let (result, was_diagnostic) = watched(work);
    let is_excused = result.is_err() || T::__DEKU || MAY_LEAVE_FAST_PATH.get();
    assert!(!was_diagnostic || is_excused, "a valid {} took the diagnostic path", std::any::type_name::<T>());
    result
}

/// Decodes with both backends, from a slow stream and into a dump.
#[track_caller]
pub fn decode<T: BitLayout + Debug + PartialEq>(bytes: &[u8]) -> Result<T, Error> {
    let native = on_the_fast_path::<T, _>(|| T::decode(bytes));
    assert_eq!(native, bitlayout::deku_backend::decode(bytes), "the backends disagree on {bytes:02x?}");
    let prefix = T::decode_prefix(bytes);
    assert_eq!(T::peek(bytes).as_ref(), prefix.as_ref().ok().map(|(value, _)| value));
    let dump = Dump::of::<T>(bytes);
    assert_eq!(dump.error(), prefix.as_ref().err(), "the dump disagrees on {bytes:02x?}");
    assert_eq!(dump.to_string().contains("\nerror"), prefix.is_err(), "the dump must mark a failure in {bytes:02x?}");
    let mut stream = StreamReader::new(Trickle::new(bytes, 1));
    match (prefix, stream.read::<T>()) {
        (Ok((_, rest)), _) if rest.len() == bytes.len() => {}
        (Ok((value, rest)), streamed) => {
            assert_eq!(streamed, Ok(Some(value)), "the stream disagrees on {bytes:02x?}");
            assert_eq!(stream.position() as usize, bytes.len() - rest.len());
        }
        (Err(_), streamed) if bytes.is_empty() => assert_eq!(streamed, Ok(None)),
        // A slice knows at once that a count cannot fit; a stream finds out on the way.
        (Err(error), streamed) if error.kind() == ErrorKind::Truncated => assert!(streamed.is_err()),
        (Err(error), streamed) => assert_eq!(streamed, Err(error), "the stream disagrees on {bytes:02x?}"),
    }
    native
}

/// Encodes with both backends, into a slice and onto a `Vec`.
#[track_caller]
pub fn encode<T: BitLayout + Debug>(value: &T) -> Result<Vec<u8>, Error> {
    let native = on_the_fast_path::<T, _>(|| value.encode());
    assert_eq!(native, bitlayout::deku_backend::encode(value), "the backends disagree on {value:?}");
    let mut appended = vec![0xa5];
    assert_eq!(value.encode_append(&mut appended).err().as_ref(), native.as_ref().err());
    assert_eq!(appended, [&[0xa5], native.as_deref().unwrap_or_default()].concat());
    if let Ok(bytes) = &native {
        let mut buffer = vec![0xff; bytes.len()];
        assert_eq!(on_the_fast_path::<T, _>(|| value.encode_into(&mut buffer)), Ok(bytes.len()));
        assert_eq!(&buffer, bytes);
        if let Some((_, short)) = buffer.split_last_mut() {
            assert_eq!(value.encode_into(short).map_err(|error| error.kind()), Err(ErrorKind::BufferFull));
        }
    }
    native
}

/// Asserts that `value` and `bytes` stand for each other, and that every cut of them is handled.
#[track_caller]
pub fn round_trip<T: BitLayout + Debug + PartialEq>(value: T, bytes: &[u8]) {
    assert_eq!(encode(&value).as_deref(), Ok(bytes));
    assert_eq!(decode::<T>(bytes).as_ref(), Ok(&value));
    for len in 0..bytes.len().min(64) {
        assert_ne!(decode::<T>(&bytes[..len]).as_ref(), Ok(&value), "{len} bytes are enough");
    }
}

/// The message of the error that decoding gives.
#[track_caller]
pub fn decode_error<T: BitLayout + Debug + PartialEq>(bytes: &[u8]) -> String {
    decode::<T>(bytes).expect_err("the bytes are bad").to_string()
}

/// The message of the error that encoding gives.
#[track_caller]
pub fn encode_error<T: BitLayout + Debug>(value: T) -> String {
    encode(&value).expect_err("the value is bad").to_string()
}

/// Holds any bytes to the laws of a codec: all routes agree, and what decodes encodes to bytes
/// that decode to the same value. Returns whether a value was found.
#[track_caller]
pub fn exercise<T: BitLayout + Debug + PartialEq>(bytes: &[u8]) -> bool {
    let len = T::decode_prefix(bytes).map_or(bytes.len(), |(_, rest)| bytes.len() - rest.len());
    let Ok(value) = decode::<T>(&bytes[..len]) else { return false };
    match encode(&value) {
        Ok(again) => assert_eq!(decode::<T>(&again), Ok(value)),
        // Zeroed padding or a shortened varint can turn an element into a terminator.
        Err(error) => assert_eq!(error.kind(), ErrorKind::Inconsistent, "{value:?} does not encode: {error}"),
    }
    true
}
