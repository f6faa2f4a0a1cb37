//! The getters and setters of a packed type against bitbybit's. Both sides refuse a value that does not fit.

use arbitrary_int::{u2, u3, u6};
use bitlayout::BitLayout;

use super::measure::compare_passes;

#[derive(BitLayout, Clone, Copy)]
#[layout(bits = 2)]
enum Parity {
    None = 0,
    Even = 2,
    Odd = 3,
}

#[derive(BitLayout)]
#[layout(bits = 2, order = lsb)]
struct Lines {
    ready: bool,
    clear: bool,
}

#[derive(BitLayout)]
#[layout(bits = 32, order = lsb, packed = Ours)]
#[rustfmt::skip]
struct Control {
    #[layout(span = 0)] enable: bool,
    #[layout(span = 1..=6)] level: u8,
    #[layout(span = 7..=8)] lines: Lines,
    #[layout(span = 9..=10)] parity: Parity,
    #[layout(span = 11..=13)] words: u3,
    #[layout(span = [16..=19, 28..=31])] divider: u8,
    #[layout(span = 20..=27)] trim: i8,
}

#[bitbybit::bitenum(u2, exhaustive = false)]
enum TheirParity {
    None = 0,
    Even = 2,
    Odd = 3,
}

#[bitbybit::bitfield(u2)]
#[rustfmt::skip]
struct TheirLines {
    #[bit(0, rw)] ready: bool,
    #[bit(1, rw)] clear: bool,
}

#[bitbybit::bitfield(u32)]
#[rustfmt::skip]
struct Theirs {
    #[bit(0, rw)] enable: bool,
    #[bits(1..=6, rw)] level: u6,
    #[bits(7..=8, rw)] lines: TheirLines,
    #[bits(9..=10, rw)] parity: Option<TheirParity>,
    #[bits(11..=13, rw)] words: u3,
    #[bits([16..=19, 28..=31], rw)] divider: u8,
    #[bits(20..=27, rw)] trim: i8,
}

/// `N` at a time. A loop that cannot be vectorised needs several, or its time moves by a third with its address.
#[inline(always)]
fn pass<const N: usize>(inputs: &[(u32, u8)], outputs: &mut [u32], work: impl Fn(&(u32, u8)) -> u32) -> Option<()> {
    for (inputs, outputs) in inputs.as_chunks::<N>().0.iter().zip(outputs.as_chunks_mut::<N>().0) {
        for (input, output) in inputs.iter().zip(outputs) {
            *output = work(input);
        }
    }
    Some(())
}

/// Compares two expressions of a register and a small number, which give a `u32`.
macro_rules! row {
    ($title:literal, $inputs:ident by $batch:literal, |$register:ident, $number:pat_param| $theirs:expr, $ours:expr) => {{
        #[inline(always)]
        fn theirs(&(word, $number): &(u32, u8)) -> u32 {
            let $register = Theirs::new_with_raw_value(word);
            $theirs
        }

        #[inline(always)]
        fn ours(&(word, $number): &(u32, u8)) -> u32 {
            let $register = Ours::from_bits(word);
            $ours
        }

        let expected: Vec<_> = $inputs.iter().map(theirs).collect();
        compare_passes(
            $title,
            &$inputs,
            &expected,
            &[
                ("bitbybit", |from, to| pass::<$batch>(from, to, theirs)),
                ("bitlayout", |from, to| pass::<$batch>(from, to, ours)),
            ],
        );
    }};
}

pub fn run() {
    let mut rng = fastrand::Rng::with_seed(4);
    let inputs: Vec<_> = (0..4096).map(|_| (rng.u32(..), rng.u8(..64))).collect();
    row!("Get six bits", inputs by 1, |register, _| register.level().value().into(), register.level().into());
    row!("Get two pieces", inputs by 1, |register, _| register.divider().into(), register.divider().into());
    row!("Get a signed byte", inputs by 1, |register, _| register.trim() as u32, register.trim() as u32);
    row!(
        "Get an enum",
        inputs by 1,
        |register, _| register.parity().map_or(9, |parity| parity as u32),
        register.parity().map_or(9, |parity| parity as u32)
    );
    row!(
        "Get a nested word",
        inputs by 1,
        |register, _| u32::from(register.lines().ready()) + 5 * u32::from(register.lines().clear()),
        register.lines().map_or(9, |lines| u32::from(lines.ready) + 5 * u32::from(lines.clear))
    );
    row!(
        "Set a flag",
        inputs by 1,
        |register, number| register.with_enable(number > 9).raw_value(),
        register.with_enable(number > 9).to_bits()
    );
    row!(
        "Set six bits",
        inputs by 8,
        |register, number| register.with_level(u6::new(number)).raw_value(),
        register.with_level(number).to_bits()
    );
    row!(
        "Set a u3",
        inputs by 1,
        |register, number| register.with_words(u3::new(number & 7)).raw_value(),
        register.with_words(u3::new(number & 7)).to_bits()
    );
    row!(
        "Set two pieces",
        inputs by 1,
        |register, number| register.with_divider(number).raw_value(),
        register.with_divider(number).to_bits()
    );
    row!(
        "Set an enum",
        inputs by 1,
        |register, number| register
            .with_parity(if number > 9 { TheirParity::Odd } else { TheirParity::None })
            .raw_value(),
        register.with_parity(if number > 9 { Parity::Odd } else { Parity::None }).to_bits()
    );
    row!(
        "Set a nested word",
        inputs by 1,
        |register, number| register
            .with_lines(TheirLines::ZERO.with_ready(number > 9).with_clear(number & 1 == 0))
            .raw_value(),
        register.with_lines(Lines { ready: number > 9, clear: number & 1 == 0 }).to_bits()
    );
}
