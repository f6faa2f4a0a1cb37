//! The ways to end a short list, and regions.

use bitlayout::BitLayout;
use fastrand::Rng;

use super::row;
use crate::bench::by_hand::{Input, fitting};

/// Reads `count` elements.
#[inline(always)]
fn each<T>(count: usize, mut read: impl FnMut() -> Option<T>) -> Option<Vec<T>> {
    let mut items = Vec::with_capacity(count);
    for _ in 0..count {
        items.push(read()?);
    }
    Some(items)
}

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Counted(u8, #[layout(count = field_0 % 8)] Vec<u16>);

by_hand!(
    Counted,
    |input| {
        let count = input.take(8)? as u8;
        Self(count, each(usize::from(count % 8), || input.take(16).map(|word| word as u16))?)
    },
    |Self(count, words), output| {
        (usize::from(count % 8) == words.len()).then(|| output.put((*count).into(), 8))?;
        words.iter().for_each(|&word| output.put(word.into(), 16));
    }
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Narrow(#[layout(bits = 6)] u8, #[layout(count = field_0, bits = 11)] Vec<u16>);

by_hand!(
    Narrow,
    |input| {
        let count = input.take(6)? as u8;
        Self(count, each(count.into(), || input.take(11).map(|word| word as u16))?)
    },
    |Self(count, words), output| {
        (usize::from(*count) == words.len()).then_some(())?;
        output.put(fitting(*count, 6)?, 6);
        words.iter().try_for_each(|&word| fitting(word, 11).map(|word| output.put(word, 11)))?;
    },
    const IS_BYTES: bool = false;
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Prefixed(#[layout(prefix = u8)] String);

#[inline(always)]
fn prefixed(input: &mut impl Input) -> Option<Vec<u8>> {
    let len = input.take(8)?;
    input.vec(len as usize)
}

by_hand!(Prefixed, |input| Self(String::from_utf8(prefixed(input)?).ok()?), |Self(text), output| {
    output.put(fitting(text.len() as u64, 8)?, 8);
    output.put_bytes(text.as_bytes());
});

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Terminated(#[layout(terminator = [0])] String);

by_hand!(Terminated, |input| Self(String::from_utf8(input.before_zero()?).ok()?), |Self(text), output| {
    (!text.as_bytes().contains(&0)).then(|| output.put_bytes(text.as_bytes()))?;
    output.put(0, 8);
});

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Until(#[layout(until = |byte| *byte < 32)] Vec<u8>);

by_hand!(
    Until,
    |input| {
        let mut bytes = Vec::new();
        while bytes.last().is_none_or(|&last| last >= 32) {
            bytes.push(input.take(8)? as u8);
        }
        Self(bytes)
    },
    |Self(bytes), output| (bytes.iter().position(|&byte| byte < 32)? == bytes.len() - 1)
        .then(|| output.put_bytes(bytes))?
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Carried(#[layout(count = 8, state(width: u8 = 4), next = |last| last % 8 + 1, bits = width)] Vec<u8>);

by_hand!(
    Carried,
    |input| {
        let mut width = 4;
        Self(each(8, || input.take(width).inspect(|last| width = *last as u32 % 8 + 1).map(|item| item as u8))?)
    },
    |Self(items), output| {
        let mut width = (items.len() == 8).then_some(4)?;
        for &item in items {
            output.put(fitting(item, width)?, width);
            width = u32::from(item) % 8 + 1;
        }
    },
    const IS_BYTES: bool = false;
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Region(#[layout(byte_prefix = u8)] Content);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Content(u16, #[layout(rest)] Vec<u8>);

by_hand!(
    Region,
    |input| {
        let len = input.take(8)?.checked_sub(2)?;
        Self(Content(input.take(16)? as u16, input.vec(len as usize)?))
    },
    |Self(Content(kind, bytes)), output| {
        output.put(fitting(bytes.len() as u64 + 2, 8)? << 16 | u64::from(*kind), 24);
        output.put_bytes(bytes);
    }
);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Filled(#[layout(bytes = 16, fill = b' ')] String);

by_hand!(
    Filled,
    |input| {
        let bytes: [u8; 16] = input.array()?;
        let len = bytes.iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1);
        Self(String::from_utf8(bytes[..len].to_vec()).ok()?)
    },
    |Self(text), output| {
        let mut bytes = (!text.ends_with(' ')).then_some([b' '; 16])?;
        bytes.get_mut(..text.len())?.copy_from_slice(text.as_bytes());
        output.put_bytes(&bytes);
    },
    fn random(rng: &mut Rng) -> Self {
        Self((0..rng.usize(..=16)).map(|_| rng.alphabetic()).collect())
    }
);

pub fn run() {
    row::<Counted>("`count` of up to 7 words");
    row::<Narrow>("`count` of up to 63 narrow integers");
    row::<Prefixed>("`prefix`");
    row::<Terminated>("`terminator`");
    row::<Until>("`until`");
    row::<Carried>("`state`, `next`");
    row::<Region>("`byte_prefix`, `rest`");
    row::<Filled>("`fill`");
}
