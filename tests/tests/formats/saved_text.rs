//! Text files as people save them.

use bitlayout_tests::files::{convert, convert_with, data, entries, error_of, random_games, to_string, write};
use formats::Format::{self, *};
use formats::Reader;
use formats::tools::{Filter, Options};

/// Copies of a text as other editors and systems would save it.
fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        ("byte-order mark", format!("\u{feff}{text}").into()),
        ("UTF-16 LE", utf16(&format!("\u{feff}{}", text.replace('\n', "\r\n")), u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)),
        ("UTF-16 with no mark", utf16(text, u16::to_le_bytes)),
        ("Latin-1 comment", [b"# M\xfcller\n", text.as_bytes()].concat()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no final newline", text.trim_end().into()),
        ("blank lines", format!("\n\n{}", text.replace('\n', "\n \n")).into()),
        ("stray space", format!(" {}", text.replace('\n', " \t\n\t ")).into()),
    ]
}

#[test]
fn every_text_format_reads_the_same_however_it_was_saved() {
    let games = random_games(20, 3, true);
    for format in [Text, Fen, Jsonl, Pgn] {
        let text = String::from_utf8(write(&games, format)).unwrap();
        let expected = entries(text.as_bytes(), format).unwrap();
        let mut variants = variants(&text);
        variants.push(("title", format!("Self-play, 18/12/2026\n\nSecond run\n{text}").into()));
        variants
            .push(("tabs", if format == Jsonl { text.replace(',', ",\t") } else { text.replace(' ', "\t") }.into()));
        for (name, bytes) in variants {
            assert_eq!(entries(&bytes, format).unwrap(), expected, "{format}, {name}");
            assert_eq!(Reader::new("-", &bytes[..], None).unwrap().format(), format, "{name}");
        }
    }
}

#[test]
fn a_filter_file_reads_the_same_however_it_was_saved() {
    let kept = |filter| {
        let mut options = Options::default();
        options.filter = Some(filter);
        convert_with(&data("corpus/standard.vf"), Viri, Bullet, &options).unwrap().0
    };
    let expected = kept("min_ply = 40\nmax_eval = 300\n".parse().unwrap());
    assert_ne!(expected, kept(Filter::default()));
    let file = tempfile::NamedTempFile::new().unwrap();
    for (name, bytes) in variants("min_ply = +40\nmax_eval = 300.0\n") {
        std::fs::write(&file, bytes).unwrap();
        assert!(kept(Filter::load(&file).unwrap()) == expected, "{name}");
    }
}

const KINGS: &str = "7k/8/8/8/8/8/8/K7 w - - 0 1";

#[test]
fn labels_may_be_spelt_in_many_ways() {
    for (labels, plain) in [
        ("+12 | 1-0", "12 | 1.0"),
        ("12.0|[1.0]", "12 | 1.0"),
        ("-0 | 1/2", "0 | 0.5"),
        ("\"-7\" | \"1/2-1/2\"", "-7 | 0.5"),
        ("\u{2212}7 | ½-½", "-7 | 0.5"),
        ("7 | 1 |\n | |", "7 | 1.0"),
        ("007 | 0", "7 | 0.0"),
        ("1 | .50", "1 | 0.5"),
    ] {
        assert_eq!(to_string(format!("{KINGS} | {labels}"), Text, Text), format!("{KINGS} | {plain}\n"));
    }
    let loose =
        br#"{"by":"M?ller","scores":[12.0],"moves":["0-0"],"result":1.0,"fen":"4k3\/8\/8\/8\/8\/8\/8\/4K2R w K -"}"#;
    let loose = loose.map(|byte| if byte == b'?' { 0xfc } else { byte });
    let plain = r#"{"fen":"4k3/8/8/8/8/8/8/4K2R w K - 0 1","result":"1-0","moves":["e1g1"],"scores":[12]}"#;
    assert_eq!(to_string(loose, Jsonl, Jsonl).trim_end(), plain);
}

#[test]
fn epd_operations_give_the_clocks_and_are_otherwise_reported() {
    let epd = "7k/8/8/8/8/8/8/K7 w - - bm Ka2; id \"a;8\"; hmvc 4; fmvn 9;\n7k/8/8/8/8/8/8/K7 w - - 3 2 [0.5]";
    let (out, summary) = convert_with(epd.as_bytes(), Fen, Fen, &Options::default()).unwrap();
    assert_eq!(out, b"7k/8/8/8/8/8/8/K7 w - - 4 9\n7k/8/8/8/8/8/8/K7 w - - 3 2\n");
    assert_eq!(summary.warnings(), ["positions whose EPD operations were not kept: 2"]);
}

#[test]
fn what_is_ambiguous_names_its_line_and_cause() {
    for (line, format, message) in [
        (format!("{KINGS} | 0.31 | 1.0"), Text, "score: expected whole centipawns"),
        (format!("{KINGS} | 40000 | 1.0"), Text, "score: expected whole centipawns"),
        (format!("{KINGS} | 3 | 2"), Text, "result: expected 1.0, 0.5 or 0.0"),
        (format!("{KINGS} | 3 | 0."), Text, "result: expected"),
        (format!("{KINGS} | 3"), Text, "expected `FEN | score | result`"),
        (format!("{KINGS} | 3 | 1.0"), Fen, "the format is `text`"),
        (format!("{KINGS} {KINGS}"), Fen, "expected an EPD operation"),
        (format!(r#"{{"fen":"{KINGS}","moves":["a1a2"],"scores":[]}}"#), Jsonl, "scores: there are 0, for 1 moves"),
        (format!(r#"{{"fen":"{KINGS}","moves":["a1a3"]}}"#), Jsonl, "moves[0]: a1a3 is illegal"),
        (
            format!(r#"{{"fen":"{KINGS}","moves":["a1a2"],"visits":[{{"a1a3":1}}]}}"#),
            Jsonl,
            "visits[0]: a1a3 is illegal",
        ),
        (r#"{"moves":[]}"#.into(), Jsonl, "missing field `fen`"),
    ] {
        let error = error_of(format!("# note\r\n\r\n{line}\r\n"), format);
        assert!(error.contains(" 1, line 3") && error.contains(message), "{error}");
    }
}

#[test]
fn a_last_result_that_may_be_cut_gets_a_warning() {
    let warnings = |end| {
        convert_with(format!("{KINGS} | 3 | {end}").as_bytes(), Text, Text, &Options::default())
            .unwrap()
            .1
            .warnings()
            .len()
    };
    assert_eq!(["0", "0\n", "0.0"].map(warnings), [1, 0, 0]);
}

#[test]
fn only_words_before_a_record_are_a_title() {
    assert!(error_of("hello\n", Fen).contains("line 1"));
    assert!(error_of(format!("8/8/K7 w - - 0 1\n{KINGS}"), Fen).contains("line 1"));
    assert!(error_of(format!("{KINGS}\nhello\n{KINGS}"), Fen).contains("line 2"));
    let (_, summary) = convert_with(format!("hello\n{KINGS}").as_bytes(), Fen, Fen, &Options::default()).unwrap();
    assert_eq!(summary.warnings(), ["titles skipped at the top of a file: 1"]);
}

#[test]
fn an_extension_may_be_upper_case_or_compressed() {
    let names = ["A.PGN", "a.Epd", "a.VF.ZST", "a.bf.gz", "a.bin", "a.gz"];
    assert_eq!(names.map(Format::from_path), [Some(Pgn), Some(Fen), Some(Viri), Some(Bullet), None, None]);
}

/// An occupancy can start with the bytes of a byte-order mark or of gzip.
#[test]
fn a_binary_file_is_not_mistaken_for_utf16_or_gzip() {
    for (fen, start) in [
        ("4k3/8/8/8/8/P7/1PPPPPPP/RNBQKBNR w - -", &[0xff, 0xfe][..]),
        ("4k3/8/8/8/8/3P4/PP1P3P/RNBQK3 w - -", &[0x1f, 0x8b, 0x08]),
    ] {
        let bytes = convert(fen.as_bytes(), Fen, Hoover).unwrap();
        assert!(bytes.starts_with(start));
        assert_eq!(
            Reader::new("-", &bytes[..], None).unwrap().entries().next().unwrap().unwrap().position,
            fen.parse().unwrap()
        );
    }
}

#[test]
fn a_zero_byte_is_named() {
    for format in [Text, Fen, Jsonl, Pgn, Plain] {
        let sound = write(&random_games(21, 1, false), format);
        for at in 40..sound.len().min(200) {
            let error =
                entries(&[&sound[..at], &[0], &sound[at..]].concat(), format).err().map(|error| error.to_string());
            // Tags and comments may hold anything.
            assert!(
                error.as_ref().map_or(format == Pgn, |error| error.contains("a zero byte")),
                "{format}, {at}: {error:?}"
            );
        }
    }
}
