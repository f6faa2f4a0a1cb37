//! Compressed files and archives, as their own crates write them.

use std::io::{Cursor, Read, Write};

pub type Members<'a> = &'a [(&'a str, &'a [u8])];

pub fn compress(bytes: &[u8], extension: &str) -> Vec<u8> {
    let mut encoder: Box<dyn Read> = match extension {
        "gz" => Box::new(flate2::read::GzEncoder::new(bytes, flate2::Compression::default())),
        "bz2" => Box::new(bzip2::read::BzEncoder::new(bytes, bzip2::Compression::fast())),
        "xz" => Box::new(liblzma::read::XzEncoder::new(bytes, 1)),
        _ => {
            let mut encoder = zstd::stream::read::Encoder::new(bytes, 3).unwrap();
            encoder.include_checksum(true).unwrap();
            Box::new(encoder)
        }
    };
    let mut frame = Vec::new();
    encoder.read_to_end(&mut frame).unwrap();
    frame
}

pub fn tar(members: Members<'_>) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for (name, bytes) in members {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        archive.append_data(&mut header, name, *bytes).unwrap();
    }
    archive.into_inner().unwrap()
}

pub fn zip(members: Members<'_>) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}
