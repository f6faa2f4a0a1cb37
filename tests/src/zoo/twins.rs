//! Each declaration twice: with borrowed fields, and with their owned counterparts.

macro_rules! declarations {
    ($order:ident, $other:ident, [$($bytes:tt)*], [$($text:tt)*], $list:ident [$($life:tt)*], [$($own:tt)*]) => {
        use bitlayout::{BitLayout, codes};

        use crate::backends::{Computed, weighted};

        #[derive(BitLayout, Clone, Debug)]
        #[layout(order = $order)]
        pub struct Ends$($own)* {
            #[layout(bits = 2, pad_after = 6)]
            len: u8,
            #[layout(count = len)]
            counted: $($bytes)*,
            #[layout(terminator = [0])]
            terminated: $($text)*,
            #[layout(bytes = 3, fill = 0)]
            filled: $($text)*,
            #[layout(until = |byte| byte & 1 == 0)]
            until: $($bytes)*,
            #[layout(when = len > 1, prefix = Short)]
            prefixed: Option<$($bytes)*>,
            #[layout(rest)]
            rest: $($bytes)*,
        }

        #[derive(BitLayout, Clone, Debug)]
        pub struct Short(#[layout(bits = 2, pad_after = 6)] u8);

        #[derive(BitLayout, Clone, Debug)]
        #[layout(order = $order)]
        pub struct Numbers$($own)* {
            #[layout(bits = 3)]
            width: u8,
            #[layout(bits = 2)]
            len: u8,
            #[layout(count = len, bits = width)]
            narrow: $list<$($life)* i8>,
            #[layout(count = len, bits = 5, range = 0..=29)]
            ranged: $list<$($life)* u8>,
            #[layout(count = len, with = codes::rice, args(u32::from(width)))]
            coded: $list<$($life)* u16>,
            #[layout(state(last: u8 = len), next = |item| (item + last) % 4, bits = last + len, until = |item| item % 2 == 0)]
            chained: $list<$($life)* u8>,
            #[layout(count = len, args(width + 1))]
            samples: $list<$($life)* Sample>,
            #[layout(rest, bits = 11)]
            rest: $list<$($life)* u16>,
        }

        #[derive(BitLayout, Clone, Debug)]
        #[layout(order = $order, ctx(width: u8))]
        pub struct Sample(#[layout(bits = width)] u8, bool);

        #[derive(BitLayout, Clone, Debug)]
        #[layout(order = $order, tag_bits = 1)]
        pub enum Tree$($own)* {
            #[layout(tag = 0)]
            Leaf(#[layout(bits = 1, pad_after = 6)] u8, #[layout(count = field_0)] $($text)*),
            #[layout(tag = 1)]
            Fork(#[layout(bits = 3, pad_after = 4)] u8, #[layout(bytes = field_0)] $list<$($life)* Tree$($own)*>),
        }

        #[derive(BitLayout, Clone, Debug)]
        #[layout(order = $other)]
        pub struct Record$($own)* {
            #[layout(computed = size_of(body), bits = 2, pad_after = 6)]
            size: u8,
            #[layout(bytes = size)]
            body: $($bytes)*,
        }

        #[derive(BitLayout, Clone, Debug)]
        #[layout(order = $order)]
        pub struct Records$($own)* {
            #[layout(until = |record| record.size == 0)]
            first: $list<$($life)* Record$($own)*>,
            #[layout(bytes = 4, fill = 0, endian = big)]
            filled: $list<$($life)* u16>,
            #[layout(terminator = [0], varint = 7)]
            varints: $list<$($life)* u16>,
            #[layout(when = first.len() > 3, checksum = weighted, over = first..=varints)]
            sum: Option<Computed>,
            #[layout(rest)]
            others: $list<$($life)* Record$($own)*>,
        }
    };
}

macro_rules! twins {
    ($order:ident, $other:ident) => {
        pub mod $order {
            use crate::borrowed::exercise;

            mod borrowed {
                use bitlayout::List;
                declarations!($order, $other, [&'a [u8]], [&'a str], List['a,], [<'a>]);
            }

            mod owned {
                declarations!($order, $other, [Vec<u8>], [String], Vec[], []);
            }

            pub const ALL: [fn(&[u8]) -> bool; 4] = [
                |bytes| exercise::<borrowed::Ends, owned::Ends>(bytes),
                |bytes| exercise::<borrowed::Numbers, owned::Numbers>(bytes),
                |bytes| exercise::<borrowed::Tree, owned::Tree>(bytes),
                |bytes| exercise::<borrowed::Records, owned::Records>(bytes),
            ];
        }
    };
}

twins!(lsb, msb);
twins!(msb, lsb);
