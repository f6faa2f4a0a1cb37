//! ELF object files (System V ABI, chapter 4): the first bytes choose the endianness and the word size of the rest,
//! and offsets lead from the header to the sections, and from those to their names. Decoding is zero-copy.

use std::error::Error;

use bitlayout::{BitLayout, List, Order};

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb, magic = b"\x7fELF")]
struct Elf {
    class: Class,
    encoding: Encoding,
    version: u8,
    abi: u8,
    #[layout(align_after = 16 * 8)]
    abi_version: u8,
    #[layout(skip = if encoding == Encoding::Little { Order::Lsb } else { Order::Msb })]
    order: Order,
    #[layout(skip = if class == Class::Elf32 { 32 } else { 64 })]
    word: u8,
    #[layout(order = order, args(word))]
    header: Header,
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

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = inherit, ctx(word: u8))]
#[rustfmt::skip]
struct Header {
    kind: u16,
    machine: u16,
    version: u32,
    #[layout(bits = word)] entry: u64,
    #[layout(bits = word)] program_headers_offset: u64,
    #[layout(bits = word)] sections_offset: u64,
    flags: u32,
    header_size: u16,
    program_header_size: u16,
    program_header_count: u16,
    section_header_size: u16,
    section_count: u16,
    names_section: u16,
}

#[derive(BitLayout)]
#[layout(ctx(order: Order, word: u8), order = order)]
struct Table<'a>(#[layout(rest, args(word))] List<'a, Section>);

#[derive(BitLayout)]
struct Name<'a>(#[layout(terminator = [0])] &'a str);

#[derive(BitLayout, Clone, Debug, PartialEq)]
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

/// The bytes of `file` from `offset` on.
fn at(file: &[u8], offset: u64) -> Result<&[u8], Box<dyn Error>> {
    Ok(file.get(usize::try_from(offset)?..).ok_or("an offset lies past the end of the file")?)
}

/// Each section's name and header.
fn sections(file: &[u8]) -> Result<Vec<(&str, Section)>, Box<dyn Error>> {
    let (Elf { order, word, header, .. }, _) = Elf::decode_prefix(file)?;
    let len = usize::from(header.section_count) * usize::from(header.section_header_size);
    let table = at(file, header.sections_offset)?.get(..len).ok_or("the section table is cut short")?;
    let Table(sections) = Table::decode_with(table, (order, word))?;
    let names = sections.iter().nth(header.names_section.into()).ok_or("no section has the names")??;
    let named = |section: Section| {
        let (Name(name), _) = Name::decode_prefix(at(at(file, names.offset)?, section.name.into())?)?;
        Ok((name, section))
    };
    sections.iter().map(|section| named(section?)).collect()
}

/// Written by gcc and objcopy.
const SAMPLES: [&[u8]; 4] = [
    include_bytes!("data/le32.o"),
    include_bytes!("data/le64.o"),
    include_bytes!("data/be32.o"),
    include_bytes!("data/be64.o"),
];

fn main() -> Result<(), Box<dyn Error>> {
    print!("{}", bitlayout::Dump::of::<Elf>(SAMPLES[2]));
    for (name, Section { offset, size, .. }) in sections(SAMPLES[2])? {
        println!("{offset:6} {size:6} {name}");
    }
    Ok(())
}

/// The expected values are those that `readelf -S` prints.
#[test]
fn reads_what_readelf_reads() {
    let by_gcc = " .text .data .bss .comment .note.GNU-stack .symtab .strtab .shstrtab";
    let by_objcopy = " .data .symtab .strtab .shstrtab";
    let expected = [(by_gcc, 0x97, 0x45), (by_gcc, 0xbf, 0x45), (by_objcopy, 0xb6, 0x21), (by_objcopy, 0xe2, 0x21)];
    for (file, expected) in SAMPLES.into_iter().zip(expected) {
        let (names, sections): (Vec<_>, Vec<_>) = sections(file).unwrap().into_iter().unzip();
        let last = sections.last().unwrap();
        assert_eq!((names.join(" ").as_str(), last.offset, last.size), expected);

        let (elf, _) = Elf::decode_prefix(file).unwrap();
        let table = Table(List::from(&sections)).encode_with((elf.order, elf.word)).unwrap();
        assert_eq!(elf.encode().unwrap(), file[..elf.header.header_size.into()]);
        assert_eq!(table, at(file, elf.header.sections_offset).unwrap());
    }
}
