//! Regions, computed fields, checksums, and the rest of what ties fields together.

/// Any layout, or a run of bytes.
mod either {
    use bitlayout::BitLayout;
    use bitlayout::custom::{Fault, Input, Output};

    pub fn decode<T: BitLayout>(input: &mut Input<'_>) -> Result<Result<Box<T>, Vec<u8>>, Fault> {
        match input.take(8)? {
            ..128 => input.read().map(|layout| Ok(Box::new(layout))),
            len => input.take_vec(len as usize - 128).map(Err),
        }
    }

    pub fn encode<T: BitLayout>(value: &Result<Box<T>, Vec<u8>>, output: &mut Output<'_>) -> Result<(), Fault> {
        match value {
            Ok(layout) => output.put(0, 8).and_then(|()| output.write(&**layout)),
            Err(bytes) => output.put(bytes.len() as u128 + 128, 8).and_then(|()| output.put_bytes(bytes)),
        }
    }
}

/// One bit, so that random bytes often pass.
fn parity(bytes: &[u8]) -> u16 {
    crate::backends::weighted(bytes) % 2
}

macro_rules! structures {
    ($module:ident, $order:ident, $other_module:ident) => {
        pub mod $module {
            use std::num::NonZeroU8;

            use bitlayout::{BitLayout, codes};

            use super::{either, parity, $other_module as other};
            use crate::backends::{Computed, exercise};

            #[derive(BitLayout, Debug, PartialEq)]
            pub struct Bit(#[layout(bits = 1, pad_after = 7)] u8);

            #[derive(BitLayout)]
            pub struct Size(#[layout(with = codes::ber)] u32);

            #[derive(BitLayout, Debug, PartialEq)]
            #[layout(order = $order)]
            pub struct Chunk {
                #[layout(bits = 3, computed = tag_of(body), pad_after = 5)]
                kind: u8,
                #[layout(computed = size_of(body))]
                size: Computed,
                #[layout(bytes = size, args(kind), align_after = 16, pad_with = 1)]
                body: Body,
            }

            #[derive(BitLayout, Debug, PartialEq)]
            #[layout(order = $order, ctx(kind: u8), tag = kind)]
            pub enum Body {
                #[layout(tag = 0)]
                List(#[layout(rest)] Vec<Chunk>),
                #[layout(tag = 1)]
                Turned(Box<other::Chunk>),
                #[layout(tag = [2, 4..=5])]
                Text(u8, #[layout(bytes = field_0, fill = 0)] String),
                #[layout(tag = 3)]
                Composed(#[layout(with = either)] Result<Box<Nest>, Vec<u8>>),
                #[layout(other)]
                Other(u8, #[layout(rest)] Vec<u8>),
            }

            #[derive(BitLayout, Debug, PartialEq)]
            #[layout(order = $order, tag_bits = 8)]
            pub enum Nest {
                #[layout(tag = 0..64)]
                Many(u8, #[layout(byte_prefix = Size)] Vec<Nest>),
                #[layout(tag = -64..=-1)]
                Ended(i8, #[layout(terminator = [0])] Vec<Nest>),
                #[layout(tag = b"A")]
                Summed(#[layout(byte_prefix = Size)] Box<Summed>),
                #[layout(tag = 128..192)]
                Until(u8, #[layout(until = |nest| matches!(nest, Nest::Leaf(_)))] Vec<Nest>),
                #[layout(other)]
                Leaf([u8; 1]),
            }

            #[derive(BitLayout, Debug, PartialEq)]
            #[layout(order = $order)]
            pub struct Summed {
                #[layout(bits = 1, checksum = parity, over = ..=name, pad_after = 3)]
                inside: u8,
                #[layout(bits = 4)]
                len: u8,
                #[layout(bytes = len % 4, fill = 0xff)]
                name: Vec<u8>,
                #[layout(when = len > 7, checksum = parity, over = name, bits = 1)]
                after: Option<u8>,
                #[layout(when = len > 7, bits = 7, magic = [0])]
                rest_of_byte: Option<u8>,
            }

            #[derive(BitLayout, Debug, PartialEq)]
            #[layout(order = inherit)]
            pub struct Heir(u16, #[layout(bits = 4)] [u8; 2]);

            #[derive(BitLayout, Debug, PartialEq)]
            #[layout(order = $order)]
            pub struct Coded {
                #[layout(with = codes::exp_golomb)]
                signed: i32,
                #[layout(with = codes::unary, range = ..6)]
                k: u8,
                #[layout(count = k, with = codes::rice, args(k))]
                residuals: Vec<i16>,
                #[layout(with = codes::vlq, pad_before = k)]
                quantity: u64,
                #[layout(with = codes::bcd, bits = 6)]
                digits: u8,
                #[layout(via = i8, with = codes::sign_magnitude, bits = 5, scale = 0.5, bias = 1.0)]
                level: f32,
                #[layout(via = u8, bits = 3)]
                nonzero: NonZeroU8,
                #[layout(skip = k * 2)]
                twice: u8,
                #[layout(state(width: u8 = twice % 7 + 1), next = |last| last % 8 + 1, bits = width, until = |last| *last == 0)]
                widths: Vec<u8>,
                #[layout(order = if k % 2 == 0 { lsb } else { msb }, align_before = 4)]
                heir: Heir,
                #[layout(bits = 1)]
                unaligned_len: u8,
                #[layout(bytes = unaligned_len * 2)]
                unaligned: Vec<Bit>,
            }

            #[derive(BitLayout, Debug, PartialEq)]
            #[layout(bits = 75, order = $order, tag_bits = 1)]
            enum Scattered {
                #[layout(tag = 0)]
                Pieces(#[layout(span = [70..=73, 1..=9, 40], range = ..2000)] i16, #[layout(span = 12..=14)] bool),
                #[layout(other)]
                Other(u8, #[layout(span = [33..=64, 2..=5], bits = 9, range = 0..500)] [u16; 4]),
            }

            pub(in crate::zoo) const ALL: [fn(&[u8]) -> bool; 5] =
                [exercise::<Chunk>, exercise::<Nest>, exercise::<Summed>, exercise::<Coded>, exercise::<Scattered>];
        }
    };
}

structures!(lsb, lsb, msb);
structures!(msb, msb, lsb);
