//! Borrowed fields: TCP packets against etherparse.

use std::hint::black_box;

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

pub fn run() {
    packets("TCP packets, 64 that stay in the cache", 64);
    packets("TCP packets, 8,192 distinct", ITEMS);
}
