//! Conversions against reference files, which each format's own code wrote from the same games.

use std::fmt::Debug;

use bitlayout::{BitLayout, BitLayoutWith};
use bitlayout_tests::backends::{exercise, round_trip};
use bitlayout_tests::files::{convert, convert_with, data, to_string};
use formats::Format::{self, *};
use formats::tools::{Filter, Options};
use formats::{Reader, binpack, bullet, chessbyte, hoover, marlin, monty, monty_value, sfbin, viri};
use serde_json::Value;

const STEMS: [&str; 2] = ["standard", "chess960"];

pub fn file(stem: &str, format: Format) -> Vec<u8> {
    let extension = match format {
        Viri => "vf",
        Text => "txt",
        other => other.name(),
    };
    data(&format!("corpus/{stem}.{extension}"))
}

#[test]
fn conversions_give_the_reference_bytes() {
    for stem in STEMS {
        let games: &[Format] = if stem == "standard" {
            &[Viri, MontyValue, Jsonl, Binpack, Sfbin, Plain]
        } else {
            &[Viri, MontyValue, Jsonl]
        };
        let game_routes = games
            .iter()
            .flat_map(|&from| games.iter().chain(&[Marlin, Bullet, Hoover, Text]).map(move |&to| (from, to)));
        let position_routes = [Marlin, Text].into_iter().flat_map(|from| [Bullet, Hoover, Text].map(|to| (from, to)));
        for (from, to) in game_routes.chain(position_routes).chain([(Monty, Hoover), (Monty, Monty)]) {
            assert!(convert(&file(stem, from), from, to).unwrap() == file(stem, to), "{stem}: {from} to {to}");
        }
    }
}

#[test]
fn visits_pair_with_their_moves() {
    for stem in STEMS {
        let game: Value =
            serde_json::from_str(to_string(file(stem, Monty), Monty, Jsonl).lines().next().unwrap()).unwrap();
        let expected: Vec<Value> = serde_json::from_slice(&data(&format!("corpus/{stem}.visits.json"))).unwrap();
        assert_eq!(game["visits"].as_array().unwrap()[..expected.len()], expected);
    }
}

#[test]
fn the_default_filter_is_viriformat_s() {
    let mut options = Options::default();
    options.filter = Some(Filter::default());
    for stem in STEMS {
        assert!(
            convert_with(&file(stem, Viri), Viri, Bullet, &options).unwrap().0
                == data(&format!("corpus/{stem}.filtered.bullet"))
        );
    }
}

#[test]
fn content_tells_the_format_under_any_shared_extension() {
    for &format in Format::all() {
        let source = if format == Chessbyte { &file("standard", Hoover)[..24] } else { &file("standard", Viri) };
        let bytes = convert(source, if format == Chessbyte { Hoover } else { Viri }, format).unwrap();
        for name in ["-", "games.bin", "GAMES.DATA", "games.binpack", "games.txt"] {
            assert_eq!(Reader::new(name, &bytes[..], None).unwrap().format(), format, "{name}");
        }
    }
}

#[test]
fn an_ambiguous_or_unknown_file_says_so() {
    let no_moves = [&file("standard", Monty)[..43], &[0; 4]].concat();
    assert_eq!(Reader::new("x", &no_moves[..], None).unwrap().format(), MontyValue);
    // Two kings, and a last eight bytes that suit both formats.
    let both = bitlayout_tests::files::hex("1000000000000010 d5000000000000000000000000000000 4000 0104 0400 0000");
    let error = Reader::new("x", &both[..], None).err().unwrap().to_string();
    assert!(error.contains("could be any of marlin, bullet"), "{error}");
    assert!(Reader::new("x", &b"hello"[..], None).err().unwrap().to_string().contains("no known format"));
    let misnamed = file("standard", Bullet);
    let error = Reader::new("x.vf", &misnamed[..], None).unwrap().entries().find_map(Result::err).unwrap();
    assert!(error.to_string().contains("try --from bullet"), "{error}");
}

/// The first record of `bytes`, whole and with single bits flipped.
fn on_both_backends<T: BitLayout + Debug + PartialEq>(bytes: &[u8]) {
    let (value, rest) = T::decode_prefix(bytes).unwrap();
    let mut record = bytes[..bytes.len() - rest.len()].to_vec();
    round_trip(value, &record);
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..if record.len() > 100 { 8 } else { 100 } {
        let (at, bit) = (rng.usize(..record.len().min(64)), 1 << rng.u8(..8));
        record[at] ^= bit;
        exercise::<T>(&record);
        record[at] ^= bit;
    }
}

#[test]
fn every_wire_type_runs_on_both_backends() {
    on_both_backends::<viri::Game>(&file("chess960", Viri));
    on_both_backends::<marlin::PackedBoard>(&file("chess960", Marlin));
    on_both_backends::<monty::Game>(&file("chess960", Monty));
    on_both_backends::<monty_value::Game>(&file("chess960", MontyValue));
    on_both_backends::<hoover::PackedPosition>(&file("chess960", Hoover));
    on_both_backends::<bullet::ChessBoard>(&file("chess960", Bullet));
    on_both_backends::<binpack::ChunkHeader>(&file("standard", Binpack));
    on_both_backends::<binpack::Stem>(&file("standard", Binpack)[8..]);
    on_both_backends::<sfbin::Record>(&file("standard", Sfbin));
    on_both_backends::<chessbyte::Item>(&[0xc2]);
    on_both_backends::<chessbyte::Properties>(&[0xc8, 0x90]);
    // 53 is 106 in zigzag: the group 1_1010, then 0_0110.
    round_trip(binpack::ScoreChange(53), &[0b1101_0001, 0b1000_0000]);
    for (choices, bytes) in [(1, &[][..]), (2, &[0b1000_0000]), (5, &[0b1000_0000]), (16, &[0b1111_0000])] {
        let index = binpack::Index(choices - 1);
        assert_eq!(index.encode_with((choices,)).as_deref(), Ok(bytes));
        assert_eq!(bitlayout::deku_backend::encode_with(&index, (choices,)).as_deref(), Ok(bytes));
        assert_eq!(bitlayout::deku_backend::decode_with(bytes, (choices,)), Ok(index));
    }
}
