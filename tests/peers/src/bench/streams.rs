//! Decodes one large record from a stream, against decoding it from a slice.

use std::hint::black_box;
use std::io::{self, Read};

use bitlayout::{BitLayout, StreamReader};

use super::measure::compare;

const BYTES: usize = 4 << 20;

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Counted(#[layout(prefix = u32)] Vec<u8>);

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Terminated(#[layout(terminator = [0])] Vec<u8>);

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Varints(#[layout(rest, varint = 7)] Vec<u32>);

/// Gives at most this many bytes at a time.
struct Packets<'a>(&'a [u8], usize);

impl Read for Packets<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = buffer.len().min(self.1);
        self.0.read(&mut buffer[..len])
    }
}

fn record<T: BitLayout>(title: &str, value: T) {
    let bytes = value.encode().unwrap();
    let streamed = |step| drop(black_box(StreamReader::new(Packets(&bytes, step)).read::<T>().unwrap().unwrap()));
    let mut whole = || {
        let mut all = Vec::new();
        Packets(&bytes, 64 << 10).read_to_end(&mut all).unwrap();
        black_box(T::decode(&all).unwrap());
    };
    compare(
        &format!("{title}, for a byte"),
        bytes.len(),
        &mut [
            ("`read_to_end`, then `decode`", &mut whole),
            ("`StreamReader`, 64 KiB reads", &mut || streamed(64 << 10)),
            ("`StreamReader`, 1,460-byte reads", &mut || streamed(1460)),
        ],
    );
}

pub fn run() {
    record("4 MiB after a length", Counted(vec![1; BYTES]));
    record("4 MiB before a terminator", Terminated(vec![1; BYTES]));
    record("4 MiB of varints", Varints((0..BYTES as u32 / 2).map(|index| 128 + index % 9973).collect()));
}
