//! ZIP (PKWARE's APPNOTE, section 4.3), read from the front: files, the central directory, and its end.
//!
//! The offsets in the directory are kept as they are, so they stay valid only while the files keep their sizes.

use bitlayout::BitLayout;

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb)]
struct Archive {
    #[layout(until = |record| matches!(record, Record::End(_)))]
    records: Vec<Record>,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb)]
enum Record {
    #[layout(tag = b"PK\x03\x04")]
    File(File),
    #[layout(tag = b"PK\x01\x02")]
    Entry(Entry),
    #[layout(tag = b"PK\x05\x06")]
    End(End),
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb)]
struct File {
    description: Description,
    #[layout(computed = size_of(data))]
    compressed_size: u32,
    size: u32,
    #[layout(computed = size_of(name))]
    name_length: u16,
    #[layout(computed = size_of(extra))]
    extra_length: u16,
    #[layout(bytes = name_length)]
    name: String,
    #[layout(bytes = extra_length)]
    extra: Vec<ExtraField>,
    #[layout(bytes = compressed_size)]
    data: Vec<u8>,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb)]
struct Entry {
    version_made_by: u16,
    description: Description,
    compressed_size: u32,
    size: u32,
    #[layout(computed = size_of(name))]
    name_length: u16,
    #[layout(computed = size_of(extra))]
    extra_length: u16,
    #[layout(computed = size_of(comment))]
    comment_length: u16,
    disk: u16,
    internal_attributes: u16,
    external_attributes: u32,
    file_offset: u32,
    #[layout(bytes = name_length)]
    name: String,
    #[layout(bytes = extra_length)]
    extra: Vec<ExtraField>,
    #[layout(bytes = comment_length)]
    comment: String,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bytes = 14, order = lsb)]
struct Description {
    version_needed: u16,
    flags: u16,
    method: u16,
    time: u16,
    date: u16,
    /// The CRC-32 of the uncompressed data.
    crc: u32,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb)]
struct ExtraField {
    id: u16,
    #[layout(byte_prefix = u16)]
    data: Vec<u8>,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb)]
struct End {
    disk: u16,
    directory_disk: u16,
    entries_on_disk: u16,
    entries: u16,
    directory_size: u32,
    directory_offset: u32,
    #[layout(byte_prefix = u16)]
    comment: String,
}

/// Written by Python's `zipfile`.
const SAMPLE: &[u8] = include_bytes!("data/a.zip");

fn main() {
    print!("{}", bitlayout::Dump::of::<Archive>(SAMPLE));
}

#[test]
fn reads_what_zipfile_wrote() {
    use Record::{End, Entry, File};

    let archive = Archive::decode(SAMPLE).unwrap();
    let [File(a), File(b), Entry(first), Entry(second), End(end)] = &archive.records[..] else { panic!("{archive:?}") };
    assert_eq!([(&*a.name, a.size), (&*b.name, b.size)], [("a.txt", 45), ("d/b.txt", 1)]);
    assert_eq!([(&*first.name, first.size), (&*second.name, second.size)], [("a.txt", 45), ("d/b.txt", 1)]);
    assert_eq!((end.entries, &*end.comment), (2, "hi"));
    assert_eq!(archive.encode().unwrap(), SAMPLE);
}

/// The expected file is what `zipfile` makes of the same edit.
#[test]
fn an_edited_comment_has_the_right_length() {
    let mut archive = Archive::decode(SAMPLE).unwrap();
    let Some(Record::End(end)) = archive.records.last_mut() else { panic!("no end") };
    end.comment = "a longer comment".into();
    assert_eq!(archive.encode().unwrap(), include_bytes!("data/edited.zip"));
}
