//! Directories, zips and tars.

use std::fs;

use bitlayout_tests::files::{convert, data};
use formats::tools::{self, Options};
use formats::{Error, ErrorKind, Format, Overwrite, Reader, Remedy, Writer};

use crate::packing::{Members, compress, tar, zip};

/// The squares that the moves go to, and the warnings.
fn read(reader: Result<Reader<'_>, Error>) -> Result<(String, Vec<String>), Error> {
    let mut entries = reader?.entries();
    let squares =
        entries.by_ref().map(|entry| Ok(entry?.mv.unwrap().to().to_string())).collect::<Result<_, Error>>()?;
    Ok((squares, entries.warnings()))
}

fn piped(bytes: &[u8]) -> Result<(String, Vec<String>), Error> {
    read(Reader::new("input", bytes, None))
}

fn saved(bytes: &[u8]) -> Result<Reader<'static>, Error> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    Reader::open(&file)
}

/// The members in a directory, a tar and a zip.
fn packed(members: Members<'_>) -> (tempfile::TempDir, [Result<Reader<'static>, Error>; 3]) {
    let directory = tempfile::tempdir().unwrap();
    for (name, bytes) in members {
        let path = directory.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    let readers = [Reader::open(&directory), saved(&tar(members)), saved(&zip(members))];
    (directory, readers)
}

#[test]
fn files_come_in_name_order_each_in_its_own_format() {
    let viri = convert(b"c4 {+0.10/1} 1-0", Format::Pgn, Format::Viri).unwrap();
    let (bzip2, inner) = (compress(b"b4 *", "bz2"), zip(&[("e.pgn", b"e4 *")]));
    let members: Members<'_> = &[
        ("d.zip", &inner),
        ("b.pgn", b"d4 *"),
        ("b/2.bin", &viri),
        ("b/10.pgn.bz2", &bzip2),
        ("a.pgn", b"a4 *"),
        ("c", b""),
    ];
    let (_directory, readers) = packed(members);
    for reader in readers {
        assert_eq!(read(reader).unwrap(), ("a4b4c4d4e4".into(), Vec::new()));
    }
    assert_eq!(piped(&zip(members)).unwrap().0, "a4b4c4d4e4");
    assert_eq!(read(saved(&compress(&tar(members), "xz"))).unwrap().0, "e4d4c4b4a4");
    assert_eq!(piped(&tar(&members[..2]).repeat(2)).unwrap().0, "e4d4e4d4");
}

#[test]
fn an_error_names_the_member() {
    let (_directory, readers) = packed(&[("a.pgn", b"a4 *"), ("more/b.pgn", b"b4 *\nKe2 *")]);
    for error in readers.map(|reader| read(reader).unwrap_err().to_string()) {
        assert!(error.contains("/more/b.pgn: game 2, line 2"), "{error}");
    }
    for name in ["packed/gnu.tar.gz", "packed/pax.tar.gz"] {
        assert!(
            piped(&data(name)).unwrap_err().to_string().starts_with(&format!("input/{}.pgn: game 1", "z".repeat(120)))
        );
    }
}

#[test]
fn documents_are_passed_over_and_other_files_must_be_data() {
    let documents: Members<'_> = &[
        (".DS_Store", b"\0"),
        ("README.txt", b"Games"),
        ("__MACOSX/._a.pgn", b"\0"),
        ("a.pgn", b"a4 *"),
        ("notes.md", b"x"),
    ];
    let (_directory, readers) = packed(documents);
    for (squares, warnings) in readers.map(|reader| read(reader).unwrap()) {
        assert!(squares == "a4" && warnings[0].contains("passed over: 4"), "{warnings:?}");
    }
    for name in ["0.png", "z.png"] {
        let members: Members<'_> = &[(name, b"\x89PNG\0"), ("a.pgn", b"a4 *")];
        let ((_one, refused), (_other, skipped)) = (packed(members), packed(members));
        for error in refused.map(|reader| read(reader).unwrap_err()) {
            assert!(error.to_string().contains(name) && error.remedy() == Some(Remedy::SkipBad), "{error}");
        }
        for (squares, warnings) in skipped.map(|reader| read(reader.map(Reader::skip_bad)).unwrap()) {
            assert!(squares == "a4" && warnings[0].contains(name), "{warnings:?}");
        }
    }
    assert!(
        packed(&documents[..2])
            .1
            .iter()
            .all(|reader| reader.as_ref().is_err_and(|error| error.to_string().contains("no file of data")))
    );
}

#[test]
fn zips_of_other_programs_are_read_or_refused_for_a_reason() {
    for (name, squares) in [("methods", "a4b4c4"), ("piped", "a4")] {
        assert_eq!(piped(&data(&format!("packed/{name}.zip"))).unwrap().0, squares, "{name}");
    }
    for (name, cause) in [
        ("twins", "two files in the zip have one name"),
        ("locked", "a.pgn: the file is encrypted"),
        ("lzma", "a.pgn: the file has a compression"),
    ] {
        assert!(piped(&data(&format!("packed/{name}.zip"))).unwrap_err().to_string().contains(cause), "{name}");
    }
    assert!(piped(&zip(&[("a.pgn", b"a4 *")]).repeat(2)).unwrap_err().to_string().contains("joined"));
    // Without long matches, Deflate is Deflate64 too, whose method is 9.
    let mut wide = data("packed/piped.zip");
    let index = wide.windows(4).position(|magic| magic == b"PK\x01\x02").unwrap();
    (wide[8], wide[index + 10]) = (9, 9);
    assert_eq!(piped(&wide).unwrap().0, "a4");
}

#[test]
fn a_cut_archive_is_never_read_in_silence() {
    let members: Members<'_> = &[("a.pgn", b"a4 * a3 *"), ("b.pgn", b"b4 * b3 *")];
    for (whole, sound_from) in
        [(tar(members), 5 * 512), (zip(members), usize::MAX), (compress(&tar(members), "gz"), usize::MAX)]
    {
        for len in (1..whole.len().min(sound_from)).filter(|len| whole.len() < 512 || len % 512 < 12) {
            for outcome in [piped(&whole[..len]), read(saved(&whole[..len]))] {
                assert!(outcome.is_err() || !outcome.unwrap().1.is_empty(), "{len} of {}", whole.len());
            }
        }
    }
}

#[test]
fn a_zip_s_checksum_is_checked_and_repair_names_the_member() {
    let mut bytes = zip(&[("a.pgn", b"a4 *"), ("b.pgn", b"b4 * b3 *")]);
    let at = bytes.windows(4).position(|text| text == b"b4 *").unwrap();
    bytes[at] = b'c';
    assert!(piped(&bytes).unwrap_err().to_string().contains("checksum"));
    let (mut out, mut said) = (Vec::new(), String::new());
    let input = Reader::new("input", &bytes[..], None).unwrap();
    tools::repair(input, Writer::new("output", &mut out, Format::Pgn), |damage| said += &damage.to_string()).unwrap();
    assert!(said.starts_with("input/b.pgn: ") && said.contains("bytes 0..9 may be altered"), "{said}");
    assert_eq!(piped(&out).unwrap().0, "a4c4b3");
}

#[test]
fn archives_lie_three_deep_at_most() {
    let three = zip(&[("b.tar.gz", &compress(&tar(&[("c.zip", &zip(&[("d.pgn", b"d4 *")]))]), "gz"))]);
    let (_directory, [in_directory, in_tar, in_zip]) = packed(&[("a.zip", &three)]);
    assert_eq!(read(in_directory).unwrap().0, "d4");
    assert!([in_tar, in_zip].into_iter().all(|reader| read(reader).unwrap_err().kind() == ErrorKind::TooLarge));
}

#[test]
fn a_header_has_a_limit() {
    let error = piped(&tar(&[(&"a".repeat(2 << 20), b"a4 *")])).unwrap_err();
    assert!(error.kind() == ErrorKind::TooLarge && error.to_string().contains("1 MiB"), "{error}");
}

#[test]
fn explain_counts_on_from_file_to_file() {
    let bytes = tar(&[("a.pgn", b"a4 * a3 *"), ("b.pgn", b"b4 *")]);
    let explain = |record: u64| tools::explain(Reader::new("input", &bytes[..], None)?, record.try_into().unwrap());
    assert!(explain(3).unwrap().to_string().starts_with("input/b.pgn: pgn game 1"));
    assert!(explain(4).unwrap_err().to_string().contains("has 3 games"));
}

#[test]
fn an_output_in_the_directory_is_not_read_and_is_never_named_like_an_archive() {
    let (directory, _) = packed(&[("a.pgn", b"a4 *")]);
    let create = |name| Writer::create(directory.path().join(name), Format::Pgn, Overwrite::Refuse);
    let summary =
        tools::convert((0..2).map(|_| Reader::open(&directory)), create("b.pgn").unwrap(), &Options::default());
    assert_eq!(summary.map(|summary| (summary.games_read(), summary.warnings())).unwrap(), (2, Vec::new()));
    assert!(
        ["c.zip", "c.pgn.TAR", "c.tar.gz"].into_iter().all(|name| create(name).unwrap_err().kind() == ErrorKind::Usage)
    );
}
