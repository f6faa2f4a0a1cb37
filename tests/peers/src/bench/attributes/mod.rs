//! Each attribute against the same by hand, in a list of records that start on a byte, and in one where they start at
//! every bit.

/// Declares an impl of `Case` from two closures, and perhaps other items.
macro_rules! by_hand {
    ($case:ty, |$input:ident| $read:expr, |$value:pat_param, $output:ident| $write:expr $(, $($item:item)*)?) => {
        impl super::Case for $case {
            #[inline(always)]
            fn read($input: &mut impl super::Input) -> Option<Self> {
                Some($read)
            }

            #[inline(always)]
            fn write(&self, $output: &mut impl super::Output) -> Option<()> {
                let $value = self;
                $write;
                Some(())
            }

            $($($item)*)?
        }
    };
}

mod codes;
mod lists;
mod structure;
mod values;

use std::fmt::Debug;
use std::hint::black_box;

use bitlayout::BitLayout;
use fastrand::Rng;

use super::by_hand::{BitInput, BitOutput, ByteInput, Input, Noise, Output, fitting};
use super::measure::{ratio_and_time, times};

const RECORDS: usize = 2048;

/// A layout, and its codec by hand. Both check the same things.
trait Case: BitLayout + Clone + Debug + PartialEq {
    /// Whether the code by hand moves only whole bytes.
    const IS_BYTES: bool = true;

    fn read(input: &mut impl Input) -> Option<Self>;

    fn write(&self, output: &mut impl Output) -> Option<()>;

    fn random(rng: &mut Rng) -> Self {
        std::iter::repeat_with(|| Self::read(&mut Noise(rng))).flatten().next().unwrap()
    }
}

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Shifted<T>(#[layout(bits = 3)] u8, T);

impl<T: Case> Case for Shifted<T> {
    const IS_BYTES: bool = false;

    #[inline(always)]
    fn read(input: &mut impl Input) -> Option<Self> {
        Some(Self(input.take(3)? as u8, T::read(input)?))
    }

    #[inline(always)]
    fn write(&self, output: &mut impl Output) -> Option<()> {
        output.put(fitting(self.0, 3)?, 3);
        self.1.write(output)
    }

    fn random(rng: &mut Rng) -> Self {
        Self(rng.u8(..8), T::random(rng))
    }
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct Records<T>(#[layout(prefix = u16)] Vec<T>);

#[inline(never)]
fn decode_by_hand<T: Case>(bytes: &[u8]) -> Option<Vec<T>> {
    #[inline(always)]
    fn from<T: Case>(mut input: impl Input) -> Option<Vec<T>> {
        let count = input.take(16)? as usize;
        let mut records = Vec::with_capacity(count);
        for _ in 0..count {
            records.push(T::read(&mut input)?);
        }
        Some(records)
    }

    if T::IS_BYTES { from(ByteInput(bytes)) } else { from(BitInput::new(bytes)) }
}

#[inline(never)]
fn encode_by_hand<T: Case>(records: &[T], bytes: &mut Vec<u8>) -> Option<()> {
    #[inline(always)]
    fn to<T: Case>(records: &[T], mut output: impl Output) -> Option<()> {
        output.put(u16::try_from(records.len()).ok()?.into(), 16);
        for record in records {
            record.write(&mut output)?;
        }
        output.flush();
        Some(())
    }

    if T::IS_BYTES { to(records, bytes) } else { to(records, BitOutput::new(bytes)) }
}

/// The times by hand and ours, to decode and to encode.
fn measure<T: Case>() -> [[f64; 2]; 2] {
    let rng = &mut Rng::with_seed(5);
    let records = Records((0..RECORDS).map(|_| T::random(rng)).collect());
    let (mut bytes, mut ours, mut theirs) = (Vec::new(), Vec::new(), Vec::new());
    encode_by_hand(&records.0, &mut bytes).unwrap();
    assert!(records.encode().unwrap() == bytes, "{} encodes to other bytes", T::schema().name);
    assert!(Records::decode(&bytes).unwrap() == records && decode_by_hand::<T>(&bytes).unwrap() == records.0);
    let by_hand = &mut || _ = black_box(decode_by_hand::<T>(black_box(&bytes)).unwrap());
    let decoding = times(RECORDS, [by_hand, &mut || _ = black_box(Records::<T>::decode(black_box(&bytes)).unwrap())]);
    let by_hand = &mut || {
        theirs.clear();
        encode_by_hand(black_box(&records.0), &mut theirs).unwrap();
    };
    let derived = &mut || {
        ours.clear();
        black_box(&records).encode_append(&mut ours).unwrap();
    };
    [decoding, times(RECORDS, [by_hand, derived])]
}

fn row<T: Case>(attributes: &str) {
    println!(
        "| {attributes} |{}{}",
        measure::<T>().map(ratio_and_time).concat(),
        measure::<Shifted<T>>().map(ratio_and_time).concat()
    );
}

pub fn run() {
    println!(
        "\n| Times by hand (ns) | Decode | Encode | Decode inside a byte | Encode inside a byte |\n|---|---:|---:|---:|---:|"
    );
    values::run();
    structure::run();
    lists::run();
    codes::run();
}
