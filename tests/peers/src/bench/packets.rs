//! Borrowed fields: TCP packets against etherparse, and a `List` against a `Vec`.

use std::hint::black_box;

use bitlayout::{BitLayout, List};
use peers::packets::{by_bitlayout, by_etherparse, random_packets};

use super::measure::compare;

const ITEMS: usize = 8192;

fn packets(title: &str, distinct: usize) {
    let all = random_packets(distinct);
    let packets: Vec<&[u8]> = all.iter().map(Vec::as_slice).cycle().take(ITEMS).collect();
    compare(
        title,
        ITEMS,
        &mut [
            ("etherparse", &mut || {
                packets.iter().for_each(|packet| by_etherparse(packet, |summary| _ = black_box(summary)).unwrap())
            }),
            ("bitlayout", &mut || {
                packets.iter().for_each(|packet| by_bitlayout(packet, |summary| _ = black_box(summary)).unwrap())
            }),
        ],
    );
}

#[derive(BitLayout, Clone, Copy)]
#[layout(bytes = 4, order = lsb)]
struct Pair(#[layout(bits = 6)] u8, #[layout(bits = 10)] u16, i16);

/// Adds up a list that is decoded lazily, and one that is decoded into a `Vec`.
macro_rules! lists {
    ($title:literal, [$($attributes:tt)*] $element:ty, $bits:literal, $number:expr) => {{
        #[derive(BitLayout)]
        #[layout(order = lsb)]
        struct Lazy<'a>(#[layout(rest, $($attributes)*)] List<'a, $element>);
        #[derive(BitLayout)]
        #[layout(order = lsb)]
        struct Owned(#[layout(rest, $($attributes)*)] Vec<$element>);

        let mut rng = fastrand::Rng::with_seed(3);
        let bytes: Vec<u8> = (0..ITEMS * $bits / 8).map(|_| rng.u8(..)).collect();
        let owned = || Owned::decode(black_box(&bytes)).unwrap().0.into_iter().map($number).sum::<i64>();
        let lazy = || Lazy::decode(black_box(&bytes)).unwrap().0.iter().map(Result::unwrap).map($number).sum::<i64>();
        assert_eq!(owned(), lazy());
        compare($title, ITEMS, &mut [("Vec", &mut || _ = black_box(owned())), ("List", &mut || _ = black_box(lazy()))]);
    }};
}

pub fn run() {
    packets("TCP packets, 64 that stay in the cache", 64);
    packets("TCP packets, 8,192 distinct", ITEMS);
    lists!("Sum of four-byte records", [] Pair, 32, |pair: Pair| i64::from(pair.0) + i64::from(pair.1) + i64::from(pair.2));
    lists!("Sum of 12-bit numbers", [bits = 12] u16, 12, i64::from);
}
