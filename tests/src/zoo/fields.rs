//! Bit fields, lists, enums and overrides.

use crate::backends::exercise;

/// Two bits, and three more if both are set.
mod escape {
    use bitlayout::custom::{Fault, Input, Output};

    pub fn decode(input: &mut Input<'_>) -> Result<u8, Fault> {
        let short = input.take(2)? as u8;
        Ok(if short == 3 { 3 + input.take(3)? as u8 } else { short })
    }

    pub fn encode(value: &u8, output: &mut Output<'_>) -> Result<(), Fault> {
        output.put((*value).min(3).into(), 2)?;
        value.checked_sub(3).map_or(Ok(()), |more| output.put(more.into(), 3))
    }
}

macro_rules! zoo {
    ($module:ident, $order:ident, $other_module:ident, $other_order:ident, $other_endian:ident) => {
        pub mod $module {
            use arbitrary_int::{i5, u3};
            use bitlayout::{BitLayout, Nibbles, Planes};

            use super::{escape, $other_module as other};

            #[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
            #[layout(bits = 4)]
            pub enum Digit {
                D0,
                D1,
                D2,
                D3,
                D4,
                D5,
                D6,
                D7,
                D8,
                D9,
                D10,
                D11,
                D12,
                D13,
                D15 = 15,
            }

            #[derive(BitLayout, Debug, PartialEq)]
            #[layout(bits = 11, order = $order)]
            pub struct Narrow(bool, Digit, #[layout(bits = 6)] i8);

            #[derive(BitLayout, Debug, PartialEq)]
            #[layout(bits = 24, order = $order, endian = $other_endian)]
            pub struct Swapped(#[layout(bits = 9)] u16, Digit, Narrow);

            #[derive(BitLayout, Debug, PartialEq)]
            #[layout(bytes = 19, order = $order)]
            pub struct Wide(u3, u128, i5, #[layout(endian = $other_endian, none = -1)] Option<i16>);

            #[derive(BitLayout, Debug, PartialEq)]
            #[layout(order = $order)]
            pub struct Mixed {
                #[layout(bits = 3, pad_after = 2)]
                lead: u8,
                narrow: other::Narrow,
                word: other::Swapped,
                own: [Swapped; 2],
                flag: bool,
                wide: other::Wide,
                #[layout(bits = 4, order = $other_order)]
                even: [u8; 6],
                #[layout(bits = 3, order = $other_order)]
                odd: [i8; 3],
                #[layout(planes)]
                sliced: [Digit; 3],
                nibbles: Nibbles<Digit, 5>,
                planes: Planes<Digit, 3, 4>,
            }

            #[derive(BitLayout, Debug, PartialEq)]
            #[layout(order = $order, ctx(width: u8))]
            pub struct Sample(#[layout(bits = width, zigzag)] i16, #[layout(with = escape)] u8);

            #[derive(BitLayout, Debug, PartialEq)]
            #[layout(order = $order, validate = Self::check)]
            pub struct Lists {
                #[layout(bits = 4)]
                width: u8,
                #[layout(bits = 3, range = 0..7)]
                len: u8,
                #[layout(count = len * 2 - 1, args(width + 2))]
                samples: Vec<Sample>,
                #[layout(when = width > 7, prefix = u3, bits = width - 8)]
                tiny: Option<Vec<u8>>,
                #[layout(varint = 3, zigzag)]
                delta: i32,
                #[layout(bits = 2, terminator = [0])]
                crumbs: Vec<u8>,
            }

            impl Lists {
                fn check(&self) -> Result<(), &'static str> {
                    if self.delta == 3 { Err("three") } else { Ok(()) }
                }
            }

            #[derive(BitLayout, Debug, PartialEq)]
            #[layout(order = $order, tag_bits = 3)]
            pub enum Tree {
                #[layout(tag = 0, tag_bits = 1)]
                Leaf(Digit),
                #[layout(tag = 0b111)]
                Pair(Box<Tree>, Box<Self>),
                #[layout(tag = 0b101)]
                Many(#[layout(prefix = u3)] Vec<Tree>),
                #[layout(other)]
                Other(u8, #[layout(varint = 7)] u64),
            }

            #[derive(BitLayout, Debug, PartialEq)]
            #[layout(order = $order, magic = [0])]
            pub struct Bytes {
                #[layout(terminator = [0, 0])]
                name: String,
                #[layout(prefix = u8)]
                words: Vec<other::Swapped>,
            }

            #[derive(BitLayout, Debug, PartialEq)]
            #[layout(order = $order)]
            pub struct Tail {
                unaligned: bool,
                #[layout(when = unaligned, bits = 2)]
                shift: Option<u8>,
                bytes: other::Bytes,
                #[layout(rest)]
                rest: Vec<Tree>,
            }

            pub(in crate::zoo) const ALL: [fn(&[u8]) -> bool; 8] = [
                super::exercise::<Narrow>,
                super::exercise::<Swapped>,
                super::exercise::<Wide>,
                super::exercise::<Mixed>,
                super::exercise::<Lists>,
                super::exercise::<Tree>,
                super::exercise::<Bytes>,
                super::exercise::<Tail>,
            ];
        }
    };
}

zoo!(lsb, lsb, msb, msb, big);
zoo!(msb, msb, lsb, lsb, little);
