//! The attributes by which one part of a record depends on another.

use bitlayout::BitLayout;
use fastrand::Rng;

use super::row;
use crate::bench::by_hand::fitting;

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb, magic = b"RIFF")]
struct Magic(#[layout(bits = 12, pad_after = 4, pad_with = 1)] u16, #[layout(at = 80, magic = b"fmt ")] u16);

by_hand!(
    Magic,
    |input| {
        let (first, a, second, b) = (input.array()?, input.take(16)?, input.array()?, input.take(16)?);
        (first == *b"RIFF" && second == *b"fmt ").then_some(Self(a as u16 >> 4, b as u16))?
    },
    |&Self(a, b), output| {
        output.put_bytes(b"RIFF");
        output.put(fitting(a, 12)? << 4 | 15, 16);
        output.put_bytes(b"fmt ");
        output.put(b.into(), 16);
    },
    fn random(rng: &mut Rng) -> Self {
        Self(rng.u16(..4096), rng.u16(..))
    }
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Padded(u8, #[layout(pad_before = field_0 % 4 * 8, align_after = 32)] u16);

by_hand!(
    Padded,
    |input| {
        let gap = input.take(8)? as u8;
        (0..gap % 4).try_for_each(|_| input.take(8).map(drop))?;
        let value = input.take(16)? as u16;
        (0..(5 - gap % 4) % 4).try_for_each(|_| input.take(8).map(drop))?;
        Self(gap, value)
    },
    |&Self(gap, value), output| {
        output.put(gap.into(), 8);
        (0..gap % 4).for_each(|_| output.put(0, 8));
        output.put(value.into(), 16);
        (0..(5 - gap % 4) % 4).for_each(|_| output.put(0, 8));
    }
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Conditional(u8, #[layout(when = field_0 & 1 == 1)] Option<u32>);

by_hand!(
    Conditional,
    |input| {
        let flags = input.take(8)? as u8;
        Self(flags, if flags & 1 == 1 { Some(input.take(32)? as u32) } else { None })
    },
    |&Self(flags, value), output| {
        (value.is_some() == (flags & 1 == 1)).then(|| output.put(flags.into(), 8))?;
        value.inspect(|&value| output.put(value.into(), 32));
    }
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb, ctx(width: u8))]
struct Sample(#[layout(bits = width)] u32);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Context(#[layout(bits = 5)] u8, #[layout(args(field_0 + 1))] Sample);

by_hand!(
    Context,
    |input| {
        let width = input.take(5)?;
        Self(width as u8, Sample(input.take(width as u32 + 1)? as u32))
    },
    |&Self(width, Sample(sample)), output| {
        output.put(fitting(width, 5)?, 5);
        output.put(fitting(sample, u32::from(width) + 1)?, u32::from(width) + 1);
    },
    const IS_BYTES: bool = false;
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(bits = 8)]
#[repr(u8)]
enum Code {
    Tcp = 6,
    Udp = 17,
    #[layout(other)]
    Other(u8),
}

by_hand!(
    Code,
    |input| match input.take(8)? as u8 {
        6 => Self::Tcp,
        17 => Self::Udp,
        code => Self::Other(code),
    },
    |value, output| match *value {
        Self::Tcp => output.put(6, 8),
        Self::Udp => output.put(17, 8),
        Self::Other(6 | 17) => return None,
        Self::Other(code) => output.put(code.into(), 8),
    }
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb, tag_bits = 8)]
enum Tagged {
    #[layout(tag = 1)]
    End,
    #[layout(tag = 2)]
    Level(u16),
    #[layout(tag = 8..=9)]
    Pair(u8, u32),
}

by_hand!(
    Tagged,
    |input| match input.take(8)? {
        1 => Self::End,
        2 => Self::Level(input.take(16)? as u16),
        tag @ 8..=9 => Self::Pair(tag as u8, input.take(32)? as u32),
        _ => return None,
    },
    |value, output| match *value {
        Self::End => output.put(1, 8),
        Self::Level(level) => output.put(2 << 16 | u64::from(level), 24),
        Self::Pair(tag @ 8..=9, value) => {
            output.put(tag.into(), 8);
            output.put(value.into(), 32);
        }
        Self::Pair(..) => return None,
    }
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb, ctx(kind: u8), tag = kind)]
enum Body {
    #[layout(tag = 1)]
    Ping,
    #[layout(tag = 2)]
    Level(u16),
    #[layout(tag = 3)]
    Count(u32),
}

impl Body {
    fn random(rng: &mut Rng) -> (u8, Self) {
        let kind = rng.u8(1..=3);
        (kind, [Self::Ping, Self::Level(rng.u16(..)), Self::Count(rng.u32(..))][usize::from(kind) - 1].clone())
    }
}

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Given(#[layout(computed = tag_of(field_1))] u8, #[layout(args(field_0))] Body);

by_hand!(
    Given,
    |input| match input.take(8)? {
        1 => Self(1, Body::Ping),
        2 => Self(2, Body::Level(input.take(16)? as u16)),
        3 => Self(3, Body::Count(input.take(32)? as u32)),
        _ => return None,
    },
    |value, output| match value.1 {
        Body::Ping => output.put(1, 8),
        Body::Level(level) => output.put(2 << 16 | u64::from(level), 24),
        Body::Count(count) => {
            output.put(3, 8);
            output.put(count.into(), 32);
        }
    },
    fn random(rng: &mut Rng) -> Self {
        let (kind, body) = Body::random(rng);
        Self(kind, body)
    }
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Region(#[layout(computed = size_of(field_1))] u8, #[layout(bytes = field_0)] Conditional);

by_hand!(
    Region,
    |input| Some(Self(input.take(8)? as u8, Conditional::read(input)?)).filter(|it| it.0 == 1 + it.1.0 % 2 * 4)?,
    |Self(_, inner), output| {
        output.put(if inner.1.is_some() { 5 } else { 1 }, 8);
        inner.write(output)?;
    },
    fn random(rng: &mut Rng) -> Self {
        let inner = Conditional::random(rng);
        Self(1 + inner.0 % 2 * 4, inner)
    }
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Sized {
    #[layout(computed = tag_of(body))]
    kind: u8,
    #[layout(computed = size_of(body))]
    length: u8,
    #[layout(bytes = length, args(kind))]
    body: Body,
}

by_hand!(
    Sized,
    |input| {
        let [kind, length] = input.array()?;
        let body = match (kind, length) {
            (1, 0) => Body::Ping,
            (2, 2) => Body::Level(input.take(16)? as u16),
            (3, 4) => Body::Count(input.take(32)? as u32),
            _ => return None,
        };
        Self { kind, length, body }
    },
    |value, output| match value.body {
        Body::Ping => output.put(0x0100, 16),
        Body::Level(level) => output.put(0x0202 << 16 | u64::from(level), 32),
        Body::Count(count) => {
            output.put(0x0304, 16);
            output.put(count.into(), 32);
        }
    },
    fn random(rng: &mut Rng) -> Self {
        let (kind, body) = Body::random(rng);
        Self { kind, length: 2 * (kind - 1), body }
    }
);

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum.wrapping_add(*byte))
}

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct SumAfter {
    data: [u8; 11],
    #[layout(checksum = sum, over = data..=data)]
    check: u8,
}

by_hand!(
    SumAfter,
    |input| Some(Self { data: input.array()?, check: input.take(8)? as u8 }).filter(|it| it.check == sum(&it.data))?,
    |value, output| {
        output.put_bytes(&value.data);
        output.put(sum(&value.data).into(), 8);
    }
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct SumInside {
    #[layout(checksum = sum, over = check..=data)]
    check: u8,
    data: [u8; 11],
}

by_hand!(
    SumInside,
    |input| {
        let mut bytes: [u8; 12] = input.array()?;
        let check = std::mem::take(&mut bytes[0]);
        (check == sum(&bytes)).then_some(Self { check, data: *bytes.last_chunk()? })?
    },
    |value, output| {
        let mut bytes = [0; 12];
        bytes[1..].copy_from_slice(&value.data);
        bytes[0] = sum(&bytes);
        output.put_bytes(&bytes);
    }
);

pub fn run() {
    row::<Magic>("`magic`, `at`, constant padding");
    row::<Padded>("`pad_before = expr`, `align_after`");
    row::<Conditional>("`when`");
    row::<Context>("`ctx`, `args`, `bits = expr`");
    row::<Code>("A plain enum with `other`");
    row::<Tagged>("`tag`");
    row::<Given>("`tag = expr`, `tag_of`");
    row::<Region>("`bytes`, `size_of`");
    row::<Sized>("Those two together");
    row::<SumAfter>("`checksum` after its range");
    row::<SumInside>("`checksum` inside its range");
}
