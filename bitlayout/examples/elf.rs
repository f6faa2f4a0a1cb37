//! ELF object files (System V ABI, chapter 4): the first bytes choose the byte order and the width of the rest.

use bitlayout::BitLayout;

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb, magic = b"\x7fELF")]
struct Elf {
    class: Class,
    encoding: Encoding,
    version: u8,
    abi: u8,
    #[layout(align_after = 16 * 8)]
    abi_version: u8,
    #[layout(order = if encoding == Encoding::Little { lsb } else { msb })]
    #[layout(args(if class == Class::Elf32 { 32 } else { 64 }))]
    file: File,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bits = 8)]
enum Class {
    Elf32 = 1,
    Elf64 = 2,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bits = 8)]
enum Encoding {
    Little = 1,
    Big = 2,
}

const IDENTIFICATION_BYTES: u8 = 16;

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = inherit, ctx(word: u8))]
#[rustfmt::skip]
struct File {
    kind: u16,
    machine: u16,
    version: u32,
    #[layout(bits = word)] entry: u64,
    #[layout(bits = word)] program_headers_offset: u64,
    #[layout(bits = word, computed = IDENTIFICATION_BYTES + size_of(..sections))] sections_offset: u64,
    flags: u32,
    #[layout(computed = IDENTIFICATION_BYTES + size_of(..contents))] header_size: u16,
    program_header_size: u16,
    program_header_count: u16,
    section_header_size: u16,
    #[layout(computed = sections.len())] section_count: u16,
    names_section: u16,
    #[layout(bytes = sections_offset - header_size)] contents: Vec<u8>,
    #[layout(count = section_count, args(word))] sections: Vec<Section>,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = inherit, ctx(word: u8))]
#[rustfmt::skip]
struct Section {
    name: u32,
    kind: u32,
    #[layout(bits = word)] flags: u64,
    #[layout(bits = word)] address: u64,
    #[layout(bits = word)] offset: u64,
    #[layout(bits = word)] size: u64,
    link: u32,
    info: u32,
    #[layout(bits = word)] alignment: u64,
    #[layout(bits = word)] entry_size: u64,
}

/// Written by gcc and objcopy.
const SAMPLES: [&[u8]; 4] = [
    include_bytes!("data/le32.o"),
    include_bytes!("data/le64.o"),
    include_bytes!("data/be32.o"),
    include_bytes!("data/be64.o"),
];

fn main() {
    print!("{}", bitlayout::Dump::of::<Elf>(SAMPLES[2]));
}

/// The expected values are those that `readelf -S` prints.
#[test]
fn reads_what_readelf_reads() {
    let expected = [(220, 9, 0x97, 0x45), (264, 9, 0xbf, 0x45), (216, 5, 0xb6, 0x21), (264, 5, 0xe2, 0x21)];
    for (bytes, expected) in SAMPLES.into_iter().zip(expected) {
        let elf = Elf::decode(bytes).unwrap();
        let names = &elf.file.sections[usize::from(elf.file.names_section)];
        assert_eq!((elf.file.sections_offset, elf.file.sections.len(), names.offset, names.size), expected);
        assert_eq!(elf.encode().unwrap(), bytes);
    }
}
