//! The packed containers, against the arrays that they stand for.

use bitlayout::{BitLayout, Nibbles, Planes};
use bitlayout_tests::backends::{decode, encode};
use bitlayout_tests::zoo::lsb::Digit;

macro_rules! same_as_arrays {
    ($test:ident, $order:ident) => {
        #[test]
        fn $test() {
            #[derive(BitLayout, Debug, PartialEq)]
            #[layout(order = $order)]
            struct Packed(bool, Nibbles<Digit, 19>, Nibbles<u8, 32>, Planes<Digit, 5, 4>, Planes<u8, 64, 5>);
            #[derive(BitLayout, Debug, PartialEq)]
            #[layout(order = $order)]
            struct Plain(
                bool,
                [Digit; 19],
                #[layout(bits = 4)] [u8; 32],
                #[layout(planes)] [Digit; 5],
                #[layout(planes, bits = 5)] [u8; 64],
            );

            let (mut rng, mut valid) = (fastrand::Rng::with_seed(5), 0);
            for _ in 0..100 {
                let bytes: Vec<u8> = (0..69).map(|_| rng.u8(..)).collect();
                match (decode::<Packed>(&bytes), decode::<Plain>(&bytes)) {
                    (Ok(packed), Ok(plain)) => {
                        assert!(packed.1.iter().eq(plain.1) && packed.2.iter().eq(plain.2));
                        assert!(packed.3.iter().eq(plain.3) && packed.4.iter().eq(plain.4));
                        assert_eq!(
                            (Nibbles::from_array(&plain.1), Planes::from_array(&plain.4)),
                            (Ok(packed.1), Ok(packed.4))
                        );
                        assert_eq!(encode(&packed), encode(&plain));
                        valid += 1;
                    }
                    (packed, plain) => assert_eq!(packed.err(), plain.err()),
                }
            }
            assert!((5..95).contains(&valid));
        }
    };
}

same_as_arrays!(lsb_containers_match_arrays, lsb);
same_as_arrays!(msb_containers_match_arrays, msb);

#[test]
fn a_container_never_holds_a_bad_element() {
    assert_eq!(Nibbles::<Digit, 3>::from_packed(0xe10).unwrap_err().path(), "[2]");
    assert!(Nibbles::<u8, 3>::from_packed(0x1000).is_err());
    assert_eq!(Planes::<Digit, 2, 4>::from_planes([0, 2, 2, 2]).unwrap_err().path(), "[1]");
    assert!(Planes::<u8, 2, 1>::from_planes([4]).is_err());

    let mut nibbles = Nibbles::<u8, 20>::from_packed(0xf).unwrap();
    assert!(nibbles.set(0, &16).is_err());
    nibbles.set(19, &3).unwrap();
    assert_eq!((nibbles.packed(), nibbles.get(19), nibbles.get(20)), (3 << 76 | 0xf, Some(3), None));
    assert_eq!((nibbles.iter().len(), nibbles.iter().rposition(|nibble| nibble == 0)), (20, Some(18)));
}
