//! Generated codecs against the bit-by-bit model, and against each other on random bytes.

use bitlayout::{BitLayout, Order};
use bitlayout_tests::backends::{decode, encode};
use bitlayout_tests::model::{pack, signed, unsigned};
use bitlayout_tests::zoo;
use fastrand::Rng;

macro_rules! against_the_model {
    ($test:ident, $order:ident, $Order:ident) => {
        mod $test {
            use super::*;

            #[derive(BitLayout, Debug, PartialEq)]
            #[layout(order = $order)]
            struct Constant<const OFFSET: usize, const WIDTH: usize> {
                #[layout(bits = OFFSET)] lead: u8,
                #[layout(bits = WIDTH)] plain: u128,
                #[layout(bits = WIDTH)] signed: [i128; 2],
            }

            fn check<const OFFSET: usize, const WIDTH: usize>(rng: &mut Rng) {
                for _ in 0..20 {
                    let fields = [OFFSET, WIDTH, WIDTH, WIDTH].map(|bits| (unsigned(rng, bits), bits));
                    let [lead, plain, a, b] = fields.map(|(value, _)| value);
                    let value = Constant::<OFFSET, WIDTH> { lead: lead as u8, plain, signed: [signed(a, WIDTH), signed(b, WIDTH)] };
                    let bytes = pack(Order::$Order, &fields);
                    assert_eq!(encode(&value).as_ref(), Ok(&bytes), "{OFFSET} then {WIDTH} bits");
                    assert_eq!(decode(&bytes), Ok(value), "{OFFSET} then {WIDTH} bits");
                }
            }

            #[test]
            fn constant_widths() {
                let rng = &mut Rng::with_seed(1);
                against_the_model!(@check rng: 1 1, 2 7, 8 8, 3 9, 8 16, 5 17, 1 24, 7 31, 8 32, 4 33, 6 56, 7 57, 2 63, 8 64, 1 64, 3 65, 8 72, 5 127, 8 128, 7 128);
            }

            #[derive(BitLayout, Debug, PartialEq)]
            #[layout(order = $order)]
            struct Varying {
                offset: u8,
                width: u8,
                #[layout(bits = offset)] lead: u8,
                #[layout(bits = width)] plain: u128,
                #[layout(bits = width)] signed: i128,
                word: u64,
                #[layout(bits = 13)] odd: u16,
            }

            #[test]
            fn every_width_at_every_offset() {
                let rng = &mut Rng::with_seed(2);
                for (offset, width) in (1..=8).flat_map(|offset| (1..=128).map(move |width| (offset, width))) {
                    let fields = [offset, width, width, 64, 13].map(|bits| (unsigned(rng, bits), bits));
                    let [lead, plain, negative, word, odd] = fields.map(|(value, _)| value);
                    let value = Varying {
                        offset: offset as u8,
                        width: width as u8,
                        lead: lead as u8,
                        plain,
                        signed: signed(negative, width),
                        word: word as u64,
                        odd: odd as u16,
                    };
                    let bytes = [vec![offset as u8, width as u8], pack(Order::$Order, &fields)].concat();
                    assert_eq!(encode(&value).as_ref(), Ok(&bytes));
                    assert_eq!(decode(&bytes), Ok(value));
                }
            }
        }
    };
    (@check $rng:ident: $($offset:literal $width:literal),*) => { $(check::<$offset, $width>($rng);)* };
}

against_the_model!(lsb, lsb, Lsb);
against_the_model!(msb, msb, Msb);

#[test]
fn backends_agree_on_random_bytes() {
    let mut rng = Rng::with_seed(3);
    for (index, exercise) in zoo::all().into_iter().enumerate() {
        let mut decoded = 0;
        for _ in 0..400 {
            // Many zeros, so that magics match and terminators come.
            let zeros = rng.u8(..);
            let bytes: Vec<u8> =
                (0..rng.usize(..64)).map(|_| if rng.u8(..) < zeros { 0 } else { rng.u8(..) }).collect();
            decoded += usize::from(exercise(&bytes));
        }
        assert!(
            (10..400).contains(&decoded),
            "layout {index} took {decoded} of 400 inputs, so one outcome is hardly tested"
        );
    }
}
