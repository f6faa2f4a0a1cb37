//! A long list of 12-bit samples, which the SIMD kernels unpack and pack.

use std::hint::black_box;

use bitlayout::BitLayout;

use crate::callgrind::counted;

const SAMPLES: u16 = 8192;

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb)]
struct Samples(#[layout(prefix = u16, bits = 12)] Vec<u16>);

/// Random samples, and their bytes.
fn sample() -> (Samples, Vec<u8>) {
    let mut rng = fastrand::Rng::with_seed(3);
    let samples: Vec<u16> = (0..SAMPLES).map(|_| rng.u16(..1 << 12)).collect();
    let mut bytes = SAMPLES.to_le_bytes().to_vec();
    for &[first, second] in samples.as_chunks().0 {
        bytes.extend(&(u32::from(first) | u32::from(second) << 12).to_le_bytes()[..3]);
    }
    (Samples(samples), bytes)
}

pub fn decode() {
    let (samples, bytes) = sample();
    assert_eq!(counted(|| Samples::decode(black_box(&bytes)).unwrap()), samples);
}

pub fn encode() {
    let (samples, bytes) = sample();
    let mut encoded = vec![0; bytes.len()];
    counted(|| black_box(&samples).encode_into(&mut encoded).unwrap());
    assert_eq!(encoded, bytes);
}
