//! ustar (POSIX `pax`): numbers as octal text, a checksum that covers itself, and blocks of 512 bytes.

use bitlayout::BitLayout;

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct Archive {
    #[layout(terminator = [0; 64])]
    entries: Vec<Entry>,
    /// The rest of the two empty blocks, and of the last record.
    #[layout(rest, range = 0..=0)]
    zeros: Vec<u8>,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct Entry {
    #[layout(bytes = 100, fill = 0)]
    name: String,
    mode: Octal<8, 7>,
    user: Octal<8, 7>,
    group: Octal<8, 7>,
    #[layout(computed = size_of(data))]
    size: Octal<12, 11>,
    modified: Octal<12, 11>,
    #[layout(at = 148 * 8, checksum = sum, over = name..=prefix)]
    checksum: Octal<8, 6>,
    kind: u8,
    #[layout(bytes = 100, fill = 0)]
    link: String,
    #[layout(magic = b"ustar\x0000", bytes = 32, fill = 0)]
    user_name: String,
    #[layout(bytes = 32, fill = 0)]
    group_name: String,
    device: [Octal<8, 7>; 2],
    #[layout(bytes = 155, fill = 0, align_after = 512 * 8)]
    prefix: String,
    #[layout(bytes = size, align_after = 512 * 8)]
    data: Vec<u8>,
}

/// A number in `N` bytes: that many `DIGITS`, a NUL, and spaces.
#[derive(BitLayout, Debug, PartialEq)]
struct Octal<const N: usize, const DIGITS: usize>(#[layout(with = octal, args(N, DIGITS), bits = N * 8)] u64);

mod octal {
    use bitlayout::custom::{Fault, Input, Output};

    pub fn decode(input: &mut Input<'_>, len: usize, _digits: usize) -> Result<u64, Fault> {
        let text = String::from_utf8(input.take_vec(len)?).map_err(|_| Fault::new("not text"))?;
        match text.trim_matches(['\0', ' ']) {
            "" => Ok(0),
            digits => u64::from_str_radix(digits, 8).map_err(|_| Fault::new("not an octal number")),
        }
    }

    pub fn encode(number: &u64, output: &mut Output<'_>, len: usize, digits: usize) -> Result<(), Fault> {
        output.put_bytes(format!("{:len$}", format!("{number:0digits$o}\0")).as_bytes())
    }
}

/// The checksum's own bytes are passed as zeros, and count as eight spaces.
fn sum(header: &[u8]) -> u32 {
    header.iter().chain(&[b' '; 8]).copied().map(u32::from).sum()
}

/// Written by GNU tar.
const SAMPLE: &[u8] = include_bytes!("data/a.tar");

fn main() {
    print!("{}", bitlayout::Dump::of::<Archive>(SAMPLE));
}

#[test]
fn reads_what_tar_wrote() {
    let archive = Archive::decode(SAMPLE).unwrap();
    let [Entry { name, mode, size, checksum, data, .. }] = &archive.entries[..] else { panic!("{archive:?}") };
    assert_eq!((&**name, mode.0, size.0, checksum.0, &**data), ("h.txt", 0o644, 6, 0o12047, &b"hello\n"[..]));
    assert_eq!(archive.encode().unwrap(), SAMPLE);
}
