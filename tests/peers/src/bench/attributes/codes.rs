//! The ways to spell a number.

use std::time::Duration;

use bitlayout::{BitLayout, codes};
use fastrand::Rng;

use super::row;
use crate::bench::by_hand::{Input, Output, fitting};

/// A number of any length up to `bits`.
fn number(rng: &mut Rng, bits: u32) -> u64 {
    rng.u64(..) >> (64 - rng.u32(1..=bits))
}

#[inline(always)]
fn take_varint(input: &mut impl Input) -> Option<u32> {
    let mut number = 0;
    for shift in (0..35).step_by(7) {
        let group = input.take(8)?;
        number |= (group & 127) << shift;
        if group < 128 {
            return number.try_into().ok();
        }
    }
    None
}

#[inline(always)]
fn put_varint(mut number: u32, output: &mut impl Output) {
    while number > 127 {
        output.put((number & 127 | 128).into(), 8);
        number >>= 7;
    }
    output.put(number.into(), 8);
}

#[derive(BitLayout, Clone, Debug, PartialEq)]
struct Varint(#[layout(varint = 7)] u32);

by_hand!(
    Varint,
    |input| Self(take_varint(input)?),
    |value, output| put_varint(value.0, output),
    fn random(rng: &mut Rng) -> Self {
        Self(number(rng, 32) as u32)
    }
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
struct Zigzag(#[layout(varint = 7, zigzag)] i32);

by_hand!(
    Zigzag,
    |input| take_varint(input).map(|raw| Self((raw >> 1) as i32 ^ -(raw as i32 & 1)))?,
    |value, output| put_varint((value.0 << 1 ^ value.0 >> 31) as u32, output)
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
struct Vlq(#[layout(with = codes::vlq)] u32);

by_hand!(
    Vlq,
    |input| {
        let (mut number, mut group, mut count) = (0, 128, 0);
        while group > 127 && count < 5 {
            group = input.take(8)?;
            (number, count) = (number << 7 | group & 127, count + 1);
        }
        Self(u32::try_from(number).ok().filter(|_| group < 128)?)
    },
    |&Self(number), output| {
        for index in (1..=(number | 1).ilog2() / 7).rev() {
            output.put((number >> (7 * index) & 127 | 128).into(), 8);
        }
        output.put((number & 127).into(), 8);
    }
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
struct Ber(#[layout(with = codes::ber)] u32);

by_hand!(
    Ber,
    |input| match input.take(8)? {
        short @ ..=127 => Self(short as u32),
        long @ 129..=132 => Self((128..long).try_fold(0, |len, _| Some(len << 8 | input.take(8)? as u32))?),
        _ => return None,
    },
    |&Self(len), output| if len < 128 {
        output.put(len.into(), 8);
    } else {
        let bytes = len.ilog2() / 8 + 1;
        output.put((128 + bytes).into(), 8);
        (0..bytes).rev().for_each(|index| output.put((len >> (8 * index) & 255).into(), 8));
    },
    fn random(rng: &mut Rng) -> Self {
        Self(number(rng, 16) as u32)
    }
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
struct Bcd(#[layout(with = codes::bcd, bits = 16)] u16);

by_hand!(
    Bcd,
    |input| {
        let digits = input.take(16).map(|word| [12, 8, 4, 0].map(|shift| word as u16 >> shift & 15))?;
        digits
            .iter()
            .all(|&digit| digit < 10)
            .then(|| Self(digits.iter().fold(0, |number, digit| number * 10 + digit)))?
    },
    |&Self(number), output| {
        let word = [1000, 100, 10, 1].iter().fold(0, |word, unit| word << 4 | (number / unit % 10));
        (number < 10_000).then(|| output.put(word.into(), 16))?;
    }
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Masked(#[layout(with = codes::sign_magnitude, bits = 16)] i16, #[layout(with = codes::xor, args(0x5a))] u8);

by_hand!(
    Masked,
    |input| {
        let (word, byte) = (input.take(16)? as i16, input.take(8)? as u8);
        Self(if word < 0 { -(word & 0x7fff) } else { word }, byte ^ 0x5a)
    },
    |&Self(a, b), output| output
        .put(u64::from(a < 0) << 23 | fitting(a.unsigned_abs(), 15)? << 8 | u64::from(b ^ 0x5a), 24)
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Zeros(
    #[layout(with = codes::unary)] u8,
    #[layout(with = codes::rice, args(4))] u8,
    #[layout(with = codes::exp_golomb)] u16,
);

#[inline(always)]
fn take_zeros(input: &mut impl Input) -> Option<u32> {
    let zeros = Some(input.ahead().leading_zeros()).filter(|zeros| *zeros < 32)?;
    input.take(zeros + 1).map(|_| zeros)
}

by_hand! {
    Zeros,
    |input| {
        let (a, b) = (take_zeros(input)?, u64::from(take_zeros(input)?) << 4 | input.take(4)?);
        let zeros = Some(input.ahead().leading_zeros()).filter(|zeros| *zeros <= 16)?;
        Self(a as u8, b.try_into().ok()?, (input.take(2 * zeros + 1)? - 1).try_into().ok()?)
    },
    |&Self(a, b, c), output| {
        output.put(1, fitting(a, 5)? as u32 + 1);
        output.put(16 | u64::from(b & 15), u32::from(b >> 4) + 5);
        let code = fitting(u32::from(c) + 1, 16)?;
        output.put(code, 2 * code.ilog2() + 1);
    },
    const IS_BYTES: bool = false;
    fn random(rng: &mut Rng) -> Self {
        Self(number(rng, 3) as u8, number(rng, 7) as u8, number(rng, 12) as u16)
    }
}

mod seconds {
    use std::time::Duration;

    use bitlayout::custom::{Fault, Input, Output};

    pub fn decode(input: &mut Input<'_>) -> Result<Duration, Fault> {
        Ok(Duration::from_secs(input.take(16)? as u64))
    }

    pub fn encode(value: &Duration, output: &mut Output<'_>) -> Result<(), Fault> {
        if value.subsec_nanos() != 0 {
            return Err(Fault::new("not whole seconds"));
        }
        output.put(value.as_secs().into(), 16)
    }
}

#[derive(BitLayout, Clone, Debug, PartialEq)]
struct Custom(#[layout(with = seconds, bits = 16)] Duration);

by_hand!(Custom, |input| Self(Duration::from_secs(input.take(16)?)), |Self(time), output| output
    .put(fitting(time.as_secs(), 16).filter(|_| time.subsec_nanos() == 0)?, 16));

pub fn run() {
    row::<Varint>("`varint`");
    row::<Zigzag>("`varint`, `zigzag`");
    row::<Vlq>("`vlq`");
    row::<Ber>("`ber`");
    row::<Bcd>("`bcd`");
    row::<Masked>("`sign_magnitude`, `xor`");
    row::<Zeros>("`unary`, `rice`, `exp_golomb`");
    row::<Custom>("`with` a codec of one's own");
}
