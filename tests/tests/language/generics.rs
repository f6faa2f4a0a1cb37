//! Type and const parameters.

use std::marker::PhantomData;

use bitlayout::{BitLayout, FixedLayout};
use bitlayout_tests::backends::round_trip;

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct Tree<T> {
    value: T,
    #[layout(prefix = u8)]
    children: Vec<Tree<T>>,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bits = 4 * N, order = lsb)]
struct Digits<T, const N: usize = 2>(#[layout(bits = 4)] [T; N])
where
    T: Copy;

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bytes = 1, order = lsb)]
struct Id<'a, Marker>(u8, PhantomData<&'a Marker>);

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb, tag_bits = 8)]
enum Either<L, R> {
    #[layout(tag = b'L')]
    Left(#[layout(varint = 7)] L),
    #[layout(tag = b'R')]
    Right(R),
}

#[test]
fn parameters_may_be_numbers_layouts_arrays_or_markers() {
    round_trip(Tree { value: 0x102_u16, children: vec![Tree { value: 3, children: vec![] }] }, &[1, 2, 1, 0, 3, 0]);
    round_trip(Tree { value: Digits::<i8>([-1, 2]), children: vec![] }, &[0x2f, 0]);
    round_trip(Either::<u16, [f32; 1]>::Left(300), b"L\xac\x02");
    round_trip(Either::<u16, [f32; 1]>::Right([1.0]), b"R\0\0\x80\x3f");
    round_trip(Tree { value: Id::<String>(7, PhantomData), children: vec![] }, &[7, 0]);
    assert_eq!(Digits::<u8, 6>::BITS, 24);
    assert_eq!(Id::<String>(7, PhantomData).to_bytes(), Ok([7]));
}
