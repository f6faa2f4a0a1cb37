//! The getters and setters of a packed register.

use std::hint::black_box;

use bitlayout::BitLayout;

use crate::callgrind::counted;

#[derive(BitLayout)]
#[layout(bits = 32, order = lsb, packed = ControlBits)]
#[rustfmt::skip]
struct Control {
    #[layout(span = 0)] enable: bool,
    #[layout(span = 1..=6)] level: u8,
    #[layout(span = [16..=19, 28..=31])] divider: u8,
    #[layout(span = 20..=27)] trim: i8,
}

/// Flips `enable`, halves `level`, and copies `trim` to the two pieces of `divider`.
pub fn get_and_set() {
    let mut rng = fastrand::Rng::with_seed(5);
    let words: Vec<u32> = (0..8192).map(|_| rng.u32(..)).collect();
    let mut changed = vec![0; words.len()];
    counted(|| {
        for (changed, &word) in changed.iter_mut().zip(black_box(&words)) {
            let old = ControlBits::from_bits(word);
            *changed =
                old.with_enable(!old.enable()).with_level(old.level() / 2).with_divider(old.trim() as u8).to_bits();
        }
    });
    let by_hand = |word: &u32| {
        word & 0x0ff0_ff80 | !word & 1 | (word >> 2 & 31) << 1 | (word >> 20 & 15) << 16 | word >> 24 << 28
    };
    assert_eq!(changed, words.iter().map(by_hand).collect::<Vec<_>>());
}
