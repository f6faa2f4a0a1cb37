//! Bad input costs no more stack or time than good input does.

use std::cell::Cell;

use bitlayout::{BitLayout, ErrorKind, StreamReader, deku_backend};
use bitlayout_tests::backends::{decode, encode, round_trip};

/// The kinds of error that the backends and a stream give on a small stack.
fn on_a_small_stack<T: BitLayout>(bytes: &[u8]) -> [Option<ErrorKind>; 3] {
    let routes = || {
        let errors = [
            T::decode(bytes).err(),
            deku_backend::decode::<T>(bytes).err(),
            StreamReader::new(bytes).read::<T>().err(),
        ];
        errors.map(|error| error.map(|error| error.kind()))
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(256 << 10).spawn_scoped(scope, routes).unwrap().join().unwrap()
    })
}

#[test]
fn a_boxed_array_never_passes_through_the_stack() {
    type Samples = [u16; 2_000_000];
    #[derive(BitLayout)]
    struct Bytes(Box<[u8; 4_000_000]>);
    #[derive(BitLayout)]
    struct Aliased(#[layout(endian = big)] Box<Samples>);
    #[derive(BitLayout)]
    struct Rows(Box<[[bool; 2000]; 2000]>);
    #[derive(BitLayout)]
    struct Sliced(#[layout(planes, bits = 2)] Box<[u8; 400_000]>);

    let cut = [Some(ErrorKind::Truncated); 3];
    assert_eq!(on_a_small_stack::<Bytes>(&[1; 100]), cut);
    assert_eq!(on_a_small_stack::<Aliased>(&[1; 100]), cut);
    assert_eq!(on_a_small_stack::<Rows>(&[1; 100]), cut);
    assert_eq!(on_a_small_stack::<Sliced>(&[1; 100]), cut);
    let bytes: Vec<u8> = (0..4_000_000).map(|index| (index % 251) as u8).collect();
    assert!(Bytes::decode(&bytes).unwrap().0[..] == bytes);
    assert!(Sliced::decode(&bytes[..100_000]).unwrap().encode().unwrap() == bytes[..100_000]);
}

#[test]
fn a_large_struct_in_a_box_is_not_begun_on_too_little() {
    #[derive(BitLayout)]
    struct Large([u8; 4_000_000]);
    #[derive(BitLayout)]
    struct Boxed(Box<Large>);

    assert_eq!(Boxed::decode(&[1; 100]).err().map(|error| error.kind()), Some(ErrorKind::Truncated));
}

thread_local!(static CALLS: Cell<u32> = const { Cell::new(0) });

fn calls_of<T>(work: impl FnOnce() -> T) -> (T, u32) {
    CALLS.set(0);
    (work(), CALLS.get())
}

/// A layout inside a length, by way of its own `decode` and `encode`.
mod sealed {
    use bitlayout::BitLayout;
    use bitlayout::custom::{Fault, Input, Output};

    pub fn decode<T: BitLayout>(input: &mut Input<'_>) -> Result<Option<Box<T>>, Fault> {
        super::CALLS.set(super::CALLS.get() + 1);
        let bytes = (0..input.take(16)?).map(|_| Ok(input.take(8)? as u8)).collect::<Result<Vec<_>, _>>()?;
        let inner = (!bytes.is_empty()).then(|| T::decode(&bytes).map(Box::new));
        inner.transpose().map_err(|_| Fault::new("the inside is bad"))
    }

    pub fn encode<T: BitLayout>(value: &Option<Box<T>>, output: &mut Output<'_>) -> Result<(), Fault> {
        super::CALLS.set(super::CALLS.get() + 1);
        let bytes = value
            .as_ref()
            .map_or(Ok(Vec::new()), |inner| inner.encode())
            .map_err(|_| Fault::new("the inside is bad"))?;
        output.put(bytes.len() as u128, 16)?;
        bytes.iter().try_for_each(|&byte| output.put(byte.into(), 8))
    }
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct Onion(#[layout(with = sealed)] Option<Box<Onion>>, #[layout(range = 0..=1)] u8);

fn wrapped(depth: usize, core: &[u8]) -> Vec<u8> {
    (0..depth).fold(core.to_vec(), |inner, _| [&(inner.len() as u16).to_be_bytes()[..], &inner, &[0]].concat())
}

#[test]
fn codecs_that_call_back_take_polynomial_time() {
    let bytes = wrapped(18, &[0, 0, 9]);
    for decode in [Onion::decode, deku_backend::decode] {
        let (outcome, calls) = calls_of(|| decode(&bytes));
        assert_eq!(outcome.unwrap_err().to_string(), "0 at byte 0, bit 0: the inside is bad");
        assert!(calls <= 20 * 20, "{calls} calls");
    }
    let bad = (0..18).fold(Onion(None, 9), |inner, _| Onion(Some(Box::new(inner)), 0));
    for encode in [Onion::encode, deku_backend::encode] {
        let (outcome, calls) = calls_of(|| encode(&bad));
        assert!(outcome.is_err() && calls <= 20 * 20, "{calls} calls");
    }
    let (outcome, calls) = calls_of(|| Onion::decode(&wrapped(18, &[0, 0, 1])));
    assert!(outcome.is_ok());
    assert_eq!(calls, 19, "sound input calls each codec once");
}

#[test]
fn codecs_that_call_back_meet_the_limit_on_depth() {
    assert!(Onion::decode(&wrapped(127, &[0, 0, 0])).is_ok());
    assert!(Onion::decode(&wrapped(128, &[0, 0, 0])).is_err());
}

#[test]
fn so_do_codecs_in_terminated_lists() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Node(#[layout(terminator = [0xff], with = sealed)] Vec<Option<Box<Node>>>);

    let tree = (0..18).fold(Node(vec![]), |inner, _| Node(vec![Some(Box::new(inner))]));
    let (bytes, calls) = calls_of(|| tree.encode().unwrap());
    assert!(calls <= 20 * 20, "{calls} calls");
    assert_eq!(Node::decode(&bytes), Ok(tree));
}

#[test]
fn validate_may_encode_its_own_value() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb, validate = Self::check)]
    struct Summed(u16, u8);
    impl Summed {
        fn check(&self) -> Result<(), String> {
            let bytes = Self(self.0, 0).encode().map_err(|error| error.to_string())?;
            if bytes.iter().sum::<u8>() == self.1 { Ok(()) } else { Err("the sum is wrong".into()) }
        }
    }

    round_trip(Summed(0x102, 3), &[1, 2, 3]);
    assert_eq!(decode::<Summed>(&[1, 2, 4]).unwrap_err().reason(), "the sum is wrong");
    assert_eq!(encode(&Summed(0x102, 4)).unwrap_err().reason(), "the sum is wrong");
}

#[test]
fn validate_that_never_ends_is_an_error() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(validate = |_| Self::decode(&[0]).map(drop).map_err(|error| error.reason().to_owned()))]
    struct Endless(u8);

    assert_eq!(
        decode::<Endless>(&[0]).unwrap_err().reason(),
        "codecs and `validate` functions are nested deeper than 128"
    );
}
