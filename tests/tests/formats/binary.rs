//! The examples in the specs, and each format's own rules.

use std::collections::{BTreeSet, HashSet};

use bitlayout::{BitLayout, BitWriter, Order, Planes, WordLayout};
use bitlayout_tests::backends::{decode, round_trip};
use bitlayout_tests::files::{
    convert, convert_with, data, entries, error_of, games, hex, random_games, to_string, write,
};
use formats::chessbyte::{self, Item, Side};
use formats::hoover::{self, Code, PackedPosition};
use formats::tools::Options;
use formats::{Color, ErrorKind, Format, Game, Outcome, Piece, Position, Score, Square, monty, viri};

/// The spec's example as it is printed, with the first piece of each byte in the high nibble.
const VIRI_AS_PRINTED: &str = "ffff00000000ffff 6124521600000000 88888888e9acda9e 40 00 0100 0000 02 00
    0c070a00 34091400 c309e2ff 3c0dff7f 2709ff7f 00000000";

/// The spec's example with the first piece of each byte in the low nibble, as the viriformat crate writes it.
const VIRI_EXAMPLE: &str = "ffff00000000ffff 1642256100000000 888888889ecaade9 40 00 0100 0000 02 00
    0c070a00 34091400 c309e2ff 3c0dff7f 2709ff7f 00000000";

#[test]
fn the_viriformat_example_as_printed_has_the_moves_but_not_their_board() {
    let bytes = hex(VIRI_AS_PRINTED);
    let game = decode::<viri::Game>(&bytes).unwrap();
    let square = |number: u8| Square::index(number.into());
    let plies = game.plies.iter().map(|ply| format!("{}{} {}", square(ply.mv.from), square(ply.mv.to), ply.score));
    assert!(plies.eq(["e2e4 10", "e7e5 20", "d1h5 -30", "e8e7 32767", "h5e5 32767"]));
    round_trip(game, &bytes);
    assert!(error_of(bytes, Format::Viri).contains("e8e7 is illegal, as the bishop"));
}

#[test]
fn the_viriformat_example_is_a_mate_in_three() {
    let bytes = hex(VIRI_EXAMPLE);
    let read = games(&bytes, Format::Viri);
    let plies = read[0]
        .entries()
        .iter()
        .map(|entry| (entry.position.san(entry.mv.unwrap()).unwrap(), entry.score.unwrap().centipawns()));
    let expected = [("e4", 10), ("e5", 20), ("Qh5", -30), ("Ke7", 32767), ("Qxe5#", 32767)];
    assert_eq!(plies.collect::<Vec<_>>(), expected.map(|(san, score)| (san.to_owned(), score)));
    assert_eq!((read[0].start(), read[0].result()), (&Position::start(), Some(Outcome::WhiteWins)));
    assert_eq!((bytes.len(), write(&read, Format::Viri)), (56, bytes.clone()));
    round_trip(decode::<viri::Game>(&bytes).unwrap(), &bytes);
}

#[test]
fn the_montyformat_example_moves() {
    for (from, to, flag, word) in [
        (6, 21, monty::Flag::Quiet, 6480),
        (12, 28, monty::Flag::DoublePush, 12737),
        (12, 4, monty::Flag::CapturePromoteRook, 12366),
    ] {
        assert_eq!(monty::Move { flag, to, from }.to_bits(), Ok(word));
        assert_eq!(monty::Move::from_bits(word), Ok(monty::Move { flag, to, from }));
    }
}

#[test]
fn monty_scores_are_the_mover_s_chance_and_visits_are_shares_of_the_most() {
    let mut game = Game::new("7k/8/8/8/8/8/8/K7 b - - 0 1".parse().unwrap());
    let [g7, h7, g8] = ["h8g7", "h8h7", "h8g8"].map(|uci| game.position().parse_uci(uci).unwrap());
    game.push_with_visits(g7, Some(Score::Centipawns(400)), &[(g8, 1000), (g7, 2)]).unwrap();
    game.set_result(Some(Outcome::Draw));
    assert_eq!(game.visits(0), Some(vec![(g7, 1), (h7, 0), (g8, 255)]));
    let ply = decode::<monty::Game>(&write(&[game], Format::Monty)).unwrap().plies.remove(0);
    // 65535 / (1 + e) is 17625.07.
    assert_eq!((ply.score, ply.visits), (17625, vec![1, 0, 255]));
    assert_eq!([0, 32768, 65535].map(|chance| Score::WinChance(chance).centipawns()), [-32000, 0, 32000]);
}

#[test]
fn a_monty_flag_must_suit_its_move() {
    let mut game = decode::<monty::Game>(&convert(&hex(VIRI_EXAMPLE), Format::Viri, Format::Monty).unwrap()).unwrap();
    game.plies[0].mv.flag = monty::Flag::Quiet;
    assert!(
        error_of(game.encode().unwrap(), Format::Monty)
            .starts_with("input: game 1, byte 43, plies[0].mv: e2e4 is no Quiet move")
    );
}

#[test]
fn a_monty_flag_that_is_none_is_blamed_in_both_variants() {
    for (format, second_ply) in [(Format::Monty, 48), (Format::MontyValue, 47)] {
        let mut bytes = convert(&hex(VIRI_EXAMPLE), Format::Viri, format).unwrap();
        bytes[second_ply] = bytes[second_ply] & 0xf0 | 6;
        let error = error_of(bytes, format);
        assert!(error.starts_with(&format!("input: game 1, byte {second_ply}, plies[1].mv.flag: ")), "{error}");
    }
}

#[test]
fn a_cut_game_names_the_field_that_is_cut() {
    for (format, len, expected) in [
        (Format::Viri, 27, "byte 26, start.fullmove_number: "),
        (Format::Monty, 37, "byte 36, start.fullmove_number: "),
        (Format::Monty, 46, "byte 45, plies[0].score: "),
        (Format::MontyValue, 37, "byte 36, start.fullmove_number: "),
    ] {
        let error = error_of(&convert(&hex(VIRI_EXAMPLE), Format::Viri, format).unwrap()[..len], format);
        assert!(error.starts_with(&format!("input: game 1, {expected}")), "{error}");
    }
}

#[test]
fn a_chess960_king_may_castle_without_moving() {
    let line = br#"{"fen":"4k3/8/8/8/8/8/8/6KR w H - 0 1","result":"1-0","moves":["g1h1"],"scores":[0]}"#;
    let monty = convert(line, Format::Jsonl, Format::Monty).unwrap();
    assert_eq!(
        decode::<monty::Game>(&monty).unwrap().plies[0].mv,
        monty::Move { flag: monty::Flag::CastleKingside, to: 6, from: 6 }
    );
    assert_eq!(games(&monty, Format::Monty)[0].position().to_string(), "4k3/8/8/8/8/8/8/5RK1 b - - 1 1");
}

fn planes(pieces: &[(Square, Code)]) -> Vec<u8> {
    let mut pieces = pieces.to_vec();
    pieces.sort_by_key(|piece| piece.0);
    let codes = std::array::from_fn(|index| pieces.get(index).map_or(Code::WhiteKingWaiting, |piece| piece.1));
    let occupancy = pieces.iter().map(|piece| piece.0.bitboard().0).sum();
    PackedPosition { occupancy, codes: Planes::from_array(&codes).unwrap() }.encode().unwrap()
}

#[test]
fn each_restriction_of_hoover_has_its_own_message() {
    use Code::*;
    use Square::*;
    let (white, black) = ((E1, WhiteKingToMove), (E8, BlackKing));
    for (pieces, cause) in [
        (&[black][..], "White has 0 kings"),
        (&[white, (A3, WhiteKingWaiting), black], "White has 2 kings"),
        (&[white], "Black has 0 kings"),
        (&[white, black, (A4, EnPassantPawn)], "the pawn on a4 can be taken en passant, but is not on"),
        (&[white, black, (A5, EnPassantPawn), (C5, EnPassantPawn)], "2 pawns can be taken en passant"),
        (&[white, black, (A2, WhiteCastlingRook)], "White's rook on a2 can castle, but is not on its back rank"),
        (&[white, black, (A7, BlackCastlingRook)], "Black's rook on a7 can castle, but is not on its back rank"),
        (&[(E2, WhiteKingToMove), black, (A1, WhiteCastlingRook)], "White can castle, but its king is not"),
        (&[white, (E7, BlackKing), (A8, BlackCastlingRook)], "Black can castle, but its king is not"),
        (
            &[white, black, (G1, WhiteCastlingRook), (H1, WhiteCastlingRook)],
            "White has two rooks that can castle on one side",
        ),
        (
            &[white, black, (A8, BlackCastlingRook), (B8, BlackCastlingRook)],
            "Black has two rooks that can castle on one side",
        ),
    ] {
        let error = error_of(planes(pieces), Format::Hoover);
        assert!(error.contains(cause), "{pieces:?}: {error}");
    }
    let mut stray = planes(&[white, black]);
    stray[23] = 0x80;
    assert!(error_of(&stray, Format::Hoover).contains("past the last piece"));
    stray[..8].fill(0xff);
    assert!(error_of(&stray, Format::Hoover).contains("64 squares are occupied"));
}

#[test]
fn a_hoover_value_is_a_key_that_ignores_the_clocks() {
    let fens =
        ["4k3/8/8/8/4P3/8/8/4K3 b - e3 0 1", "4k3/8/8/8/4P3/8/8/4K3 b - - 7 30", "4k3/8/8/8/4P3/8/8/4K3 w - - 0 1"];
    let keys = fens.map(|fen| PackedPosition::from(&fen.parse().unwrap()));
    assert_eq!((HashSet::from(keys).len(), BTreeSet::from(keys).len()), (2, 2));
    assert_eq!(Position::try_from(&keys[2]).unwrap().to_string(), fens[2]);
}

#[test]
fn hoover_packs_and_unpacks_in_bulk() {
    let (file, mut positions, mut bytes) = (data("corpus/chess960.hoover"), Vec::new(), Vec::new());
    hoover::unpack_all(&file, &mut positions).unwrap();
    hoover::pack_all(&positions, &mut bytes);
    assert_eq!(bytes, file);
    let error = hoover::unpack_all(&file[..60], &mut positions).unwrap_err();
    assert_eq!((error.kind(), error.record()), (ErrorKind::Truncated, Some(3)));
}

#[test]
fn the_chessbyte_examples() {
    let mut bytes = Vec::new();
    let mut writer = BitWriter::new(&mut bytes, Order::Msb);
    [Item::Pawn(Side::Black), Item::Skip(2), Item::Pawn(Side::Black)]
        .iter()
        .for_each(|item| writer.write(item).unwrap());
    assert_eq!(bytes, [0b0001_1100, 0b0010_0001]);

    let start = hex("6248a426 00000000 e0 11111111 7359b537 00 ff");
    assert_eq!(
        (start.len(), convert(Position::start().to_string().as_bytes(), Format::Fen, Format::Chessbyte).unwrap()),
        (19, start.clone())
    );
    assert_eq!(entries(&start, Format::Chessbyte).unwrap()[0].position, Position::start());
}

#[test]
fn chessbyte_matches_its_vectors() {
    for (fen, digits) in String::from_utf8(data("corpus/standard.chessbyte.tsv"))
        .unwrap()
        .lines()
        .filter_map(|line| line.split_once('\t'))
    {
        assert_eq!(convert(fen.as_bytes(), Format::Fen, Format::Chessbyte).unwrap(), hex(digits));
        assert_eq!(to_string(hex(digits), Format::Chessbyte, Format::Fen).trim_end(), fen);
    }
}

#[test]
fn chessbyte_reads_the_end_of_the_board_every_way() {
    for (digits, fen) in [
        ("a c1 b fc 000 f", "8/8/8/8/8/8/8/K1k5 w - - 0 1\n"),
        ("a c1 b fd 000 f", "8/8/8/8/8/8/8/K1k5 w - - 0 1\n"),
        ("a fe b 000 f", "7k/8/8/8/8/8/8/K7 w - - 0 1\n"),
        // Four quartets that end in 1111: only a king on h8 gives Black one.
        ("a 2 fd b 00f", "7k/8/8/8/8/8/8/KN6 w - - 0 1\n"),
    ] {
        assert_eq!(to_string(hex(digits), Format::Chessbyte, Format::Fen), fen);
    }
    let (_, summary) = convert_with(&hex("a 2 fd b 00f"), Format::Chessbyte, Format::Fen, &Options::default()).unwrap();
    assert!(summary.warnings()[0].contains("cannot support a castling"));
    assert!(error_of(hex("a b ff 000 f"), Format::Chessbyte).contains("goes past h8"));
    assert!(error_of(hex("a b fe 000 f 00"), Format::Chessbyte).contains("goes on after"));
}

#[test]
fn any_chessbyte_board_reads_back_or_is_refused() {
    let (mut rng, mut refused) = (fastrand::Rng::with_seed(4), 0);
    for _ in 0..3000 {
        let density = rng.u8(..);
        let piece = |_| (rng.u8(..) < density).then(|| (Color::ALL[rng.usize(..2)], Piece::ALL[rng.usize(..6)]));
        let squares = std::array::from_fn(piece);
        let board = chessbyte::Board { squares, properties: WordLayout::from_bits(rng.u16(..1 << 12)).unwrap() };
        match board.encode() {
            Ok(bytes) => assert_eq!(chessbyte::Board::decode(&bytes).unwrap(), board),
            Err(error) => refused += u32::from(error.kind() == ErrorKind::CannotHold),
        }
    }
    assert!((1..300).contains(&refused), "{refused}");
}

#[test]
fn what_a_format_cannot_hold_is_refused() {
    let chess960 = write(&random_games(5, 3, true), Format::Viri);
    let lone = br#"{"fen":"7k/8/8/8/8/8/8/K7 w - - 0 1","result":"1-0","score":3}"#;
    for (bytes, from, to, cause) in [
        (&chess960[..], Format::Viri, Format::Binpack, "game 1, byte 0: binpack cannot hold the Chess960"),
        (&chess960, Format::Viri, Format::Chessbyte, "chessbyte cannot hold the Chess960"),
        (
            b"\n7k/8/8/8/8/8/8/K7 w - - 256 200 | 0 | 0.5",
            Format::Text,
            Format::Marlin,
            "line 2: the halfmove clock is 256",
        ),
        (lone, Format::Jsonl, Format::Viri, "viri holds moves"),
    ] {
        let error = convert(bytes, from, to).unwrap_err();
        assert!(error.kind() == ErrorKind::CannotHold && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn bullet_s_king_squares_must_match_its_board() {
    let mut bytes = data("corpus/standard.bullet");
    bytes[32 + 28] ^= 1;
    assert!(error_of(bytes, Format::Bullet).starts_with("input: position 2, byte 60, opposing_king"));
}

#[test]
fn binpack_starts_a_chunk_after_a_mebibyte_and_a_copy_keeps_the_chunks() {
    let chains = data("corpus/standard.binpack");
    let many = convert(&data("corpus/standard.vf").repeat(2500), Format::Viri, Format::Binpack).unwrap();
    let first = u32::from_le_bytes(many[4..8].try_into().unwrap()) as usize;
    assert!((1 << 20..(1 << 20) + chains.len()).contains(&first));
    assert_eq!((&many[8 + first..][..4], many.len()), (&b"BINP"[..], 16 + (chains.len() - 8) * 2500));

    let joined = [&chains[..], b"BINP\0\0\0\0", &chains].concat();
    assert_eq!(convert(&joined, Format::Binpack, Format::Binpack).unwrap(), joined);
}

/// The numbers follow from each format's description of its move.
#[test]
fn a_move_is_also_a_constant_integer() {
    use formats::{binpack, monty, viri};

    const VIRI: viri::MoveBits =
        viri::MoveBits::from_bits(0).with_from(52).with_to(60).with_promotion(3).with_kind(viri::MoveKind::Promotion);
    const MONTY: monty::MoveBits =
        monty::MoveBits::from_bits(0).with_from(12).with_to(28).with_flag(monty::Flag::DoublePush);
    const BINPACK: binpack::MoveBits =
        binpack::MoveBits::from_bits(0).with_from(4).with_to(7).with_kind(binpack::MoveKind::Castling);
    assert_eq!(VIRI.to_bits(), 3 << 14 | 3 << 12 | 60 << 6 | 52);
    assert_eq!(MONTY.to_bits(), 12 << 10 | 28 << 4 | 1);
    assert_eq!(BINPACK.to_bits(), 2 << 14 | 4 << 8 | 7 << 2);
    assert_eq!((MONTY.from(), monty::MoveBits::from_bits(6).flag()), (12, None));
}

#[test]
fn nibbles_past_the_last_piece_may_hold_anything() {
    let line = br#"{"fen":"7k/8/8/8/8/8/8/KN6 w - - 0 1","result":"1-0","moves":["a1a2"],"scores":[5]}"#;
    for format in [Format::Marlin, Format::Viri, Format::Bullet] {
        let clean = convert(line, Format::Jsonl, format).unwrap();
        for nibble in 0..16 {
            let mut bytes = clean.clone();
            bytes[9] |= nibble << 4;
            bytes[10..24].fill(nibble * 0x11);
            assert_eq!(entries(&bytes, format).unwrap(), entries(&clean, format).unwrap());
            assert_eq!(convert(&bytes, format, format).unwrap(), bytes);
            let repaired = bitlayout_tests::files::repair(&[&[0xff; 5], &bytes[..], &bytes].concat(), format);
            assert_eq!(repaired.unwrap().0, bytes.repeat(2));
            let explained =
                formats::tools::explain(bitlayout_tests::files::reader(&bytes, format), 1.try_into().unwrap());
            assert!(!explained.unwrap().to_string().contains("^^^"));
            assert!(!error_of(&bytes[..bytes.len() - 1], format).contains("pieces["), "{format}");
        }
        let mut used = clean;
        used[9] |= 7;
        assert!(error_of(used, format).contains("pieces[2]"));
    }
}
