//! The attributes that say how one value is stored.

use std::net::Ipv4Addr;

use bitlayout::BitLayout;

use super::row;
use crate::bench::by_hand::{fitting, fitting_signed, signed};

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Bits(#[layout(bits = 5)] u8, bool, #[layout(bits = 18)] i32);

by_hand!(
    Bits,
    |input| input.take(24).map(|word| Self((word >> 19) as u8, word >> 18 & 1 == 1, signed(word, 18) as i32))?,
    |&Self(a, b, c), output| output.put(fitting(a, 5)? << 19 | u64::from(b) << 18 | fitting_signed(c, 18)?, 24)
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Wide(u64, u16, u32, u8);

by_hand!(
    Wide,
    |input| Self(
        u64::from_be_bytes(input.array()?),
        input.take(16)? as u16,
        input.take(32)? as u32,
        input.take(8)? as u8
    ),
    |&Self(a, b, c, d), output| {
        output.put_bytes(&a.to_be_bytes());
        output.put(b.into(), 16);
        output.put(c.into(), 32);
        output.put(d.into(), 8);
    }
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct FieldEndian(u8, #[layout(endian = little)] u16);

by_hand!(
    FieldEndian,
    |input| input.take(24).map(|word| Self((word >> 16) as u8, (word as u16).swap_bytes()))?,
    |&Self(a, b), output| output.put(u64::from(a) << 16 | u64::from(b.swap_bytes()), 24)
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(bits = 16, order = msb, endian = little)]
struct TypeEndian(#[layout(bits = 4)] u8, #[layout(bits = 12)] u16);

by_hand!(
    TypeEndian,
    |input| input.array().map(u16::from_le_bytes).map(|word| Self((word >> 12) as u8, word & 0xfff))?,
    |&Self(a, b), output| output.put((((fitting(a, 4)? << 12 | fitting(b, 12)?) as u16).swap_bytes()).into(), 16)
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct FieldOrder(u16, #[layout(bits = 4, order = lsb)] [u8; 2]);

by_hand!(
    FieldOrder,
    |input| input.take(24).map(|word| Self((word >> 8) as u16, [word as u8 & 15, word as u8 >> 4]))?,
    |&Self(a, [b, c]), output| output.put(u64::from(a) << 8 | fitting(b, 4)? | fitting(c, 4)? << 4, 24)
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = lsb)]
struct OtherOrder(u32, u32, u16);

by_hand!(
    OtherOrder,
    |input| Self(
        u32::from_le_bytes(input.array()?),
        u32::from_le_bytes(input.array()?),
        u16::from_le_bytes(input.array()?)
    ),
    |&Self(a, b, c), output| {
        output.put(a.swap_bytes().into(), 32);
        output.put(b.swap_bytes().into(), 32);
        output.put(c.swap_bytes().into(), 16);
    }
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = inherit)]
struct Inherits(u16, u16);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct ChosenOrder(u8, #[layout(order = if field_0 < 128 { lsb } else { msb })] Inherits);

by_hand!(
    ChosenOrder,
    |input| {
        let (mark, a, b) = (input.take(8)? as u8, input.take(16)? as u16, input.take(16)? as u16);
        Self(mark, if mark < 128 { Inherits(a.swap_bytes(), b.swap_bytes()) } else { Inherits(a, b) })
    },
    |&Self(mark, Inherits(a, b)), output| {
        let (a, b) = if mark < 128 { (a.swap_bytes(), b.swap_bytes()) } else { (a, b) };
        output.put(mark.into(), 8);
        output.put(u64::from(a) << 16 | u64::from(b), 32);
    }
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(bits = 32, order = msb)]
struct Span(#[layout(span = 0..=6)] u8, #[layout(span = [7..=11, 25..=31])] i16);

by_hand!(
    Span,
    |input| input.take(32).map(|word| Self(word as u8 & 127, signed(word >> 7 & 31 | word >> 25 << 5, 12) as i16))?,
    |&Self(a, b), output| {
        let b = fitting_signed(b, 12)?;
        output.put(fitting(a, 7)? | (b & 31) << 7 | b >> 5 << 25, 32);
    }
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Checked(#[layout(range = 1..=200)] u8, #[layout(none = 255)] Option<u8>);

by_hand!(
    Checked,
    |input| {
        let [a, b] = input.array()?;
        (1..=200).contains(&a).then_some(Self(a, (b != 255).then_some(b)))?
    },
    |&Self(a, b), output| {
        ((1..=200).contains(&a) && b != Some(255)).then_some(())?;
        output.put_bytes(&[a, b.unwrap_or(255)]);
    }
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb, validate = Self::check)]
struct Validated(u8, u8);

impl Validated {
    fn check(&self) -> Result<(), &'static str> {
        if self.0 <= self.1 { Ok(()) } else { Err("it ends before it starts") }
    }
}

by_hand!(
    Validated,
    |input| input.array().map(|[a, b]| Self(a, b)).filter(|value| value.check().is_ok())?,
    |value, output| value.check().ok().map(|()| output.put_bytes(&[value.0, value.1]))?
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Via(#[layout(via = u32)] Ipv4Addr, #[layout(skip = field_0.is_private())] bool);

by_hand!(
    Via,
    |input| input.array().map(Ipv4Addr::from).map(|address: Ipv4Addr| Self(address, address.is_private()))?,
    |value, output| output.put_bytes(&value.0.octets())
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Scaled(#[layout(via = i16, scale = 0.1, bias = -40.0)] f32);

by_hand!(Scaled, |input| Self((f64::from(input.take(16)? as i16) * 0.1 - 40.0) as f32), |value, output| {
    let steps = ((f64::from(value.0) + 40.0) / 0.1).round();
    (-32768.0..=32767.0).contains(&steps).then(|| output.put((steps as i16 as u16).into(), 16))?;
});

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Arrays([u8; 16], #[layout(bits = 12)] [u16; 4], [bool; 8]);

by_hand!(
    Arrays,
    |input| {
        let (bytes, samples, flags) = (input.array()?, input.take(48)?, input.take(8)?);
        let samples = std::array::from_fn(|index| (samples >> (36 - 12 * index)) as u16 & 0xfff);
        Self(bytes, samples, std::array::from_fn(|index| flags >> (7 - index) & 1 == 1))
    },
    |Self(bytes, [a, b, c, d], flags), output| {
        output.put_bytes(bytes);
        output.put(fitting(*a, 12)? << 12 | fitting(*b, 12)?, 24);
        output.put(fitting(*c, 12)? << 12 | fitting(*d, 12)?, 24);
        output.put(flags.iter().fold(0, |byte, &flag| byte << 1 | u64::from(flag)), 8);
    }
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Planar(#[layout(bits = 4, planes)] [u8; 32]);

/// A multiplication moves the bits of a byte to a byte each, or back.
const DIAGONAL: u64 = 0x8040_2010_0804_0201;
const LOW_BITS: u64 = 0x0101_0101_0101_0101;

by_hand!(
    Planar,
    |input| {
        let mut words = [0u64; 4];
        for plane in 0..4 {
            for (word, byte) in words.iter_mut().zip(input.array::<4>()?) {
                *word |= (u64::from(byte).wrapping_mul(DIAGONAL) >> 7 & LOW_BITS) << plane;
            }
        }
        Self(words.map(u64::to_le_bytes).as_flattened().try_into().ok()?)
    },
    |value, output| {
        let words: [u64; 4] = std::array::from_fn(|index| u64::from_le_bytes(value.0.as_chunks().0[index]));
        (words.iter().fold(0, |all, word| all | word) & !(LOW_BITS * 15) == 0).then_some(())?;
        for plane in 0..4 {
            output.put_bytes(&words.map(|word| ((word >> plane & LOW_BITS).wrapping_mul(DIAGONAL) >> 56) as u8));
        }
    }
);

pub fn run() {
    row::<Bits>("`bits`");
    row::<Wide>("Whole integers");
    row::<FieldEndian>("`endian` on a field");
    row::<TypeEndian>("`endian` on a type");
    row::<FieldOrder>("`order` on a field");
    row::<OtherOrder>("A struct of the other order");
    row::<ChosenOrder>("`order = expr`, `inherit`");
    row::<Span>("`span`");
    row::<Checked>("`range`, `none`");
    row::<Validated>("`validate`");
    row::<Via>("`via`, `skip`");
    row::<Scaled>("`scale`, `bias`");
    row::<Arrays>("Short arrays");
    row::<Planar>("`planes`");
}
