//! Repair keeps every intact record, and nothing else.

use bitlayout_tests::files::{entries, games, random_games, reader, repair, write};
use formats::Format::{self, *};
use formats::{Overwrite, Writer, tools};

const FORMATS: [Format; 13] =
    [Viri, Marlin, Monty, MontyValue, Hoover, Bullet, Binpack, Text, Fen, Jsonl, Pgn, Sfbin, Plain];

#[test]
fn a_sound_file_stays_as_it_is() {
    for format in FORMATS {
        let mut bytes = write(&random_games(40, 5, false), format);
        if format.is_text() {
            bytes.splice(..0, *b"A title\r\n# and a comment\n");
        }
        assert_eq!(repair(&bytes, format).unwrap(), (bytes, Vec::new()), "{format}");
    }
}

/// The cut falls on every byte of the last record. All else must survive.
#[test]
fn a_file_that_was_cut_and_appended_to_loses_only_the_cut_record() {
    let games = random_games(41, 40, false);
    let short: Vec<_> = games.into_iter().filter(|game| (3..30).contains(&game.entries().len())).collect();
    for format in FORMATS {
        let (before, after) = (write(&short[..2], format), write(&short[2..4], format));
        let (head, tail) = (entries(&before, format).unwrap(), entries(&after, format).unwrap());
        let is_game = head[0].mv.is_some() && !matches!(format, Sfbin | Plain);
        let (intact, last_len) = match format {
            _ if is_game => (short[0].entries().len(), before.len() - write(&short[..1], format).len()),
            Text | Fen => (head.len() - 1, before.split_inclusive(|&byte| byte == b'\n').next_back().unwrap().len()),
            Plain => (head.len() - 1, before.len() - before.windows(4).rposition(|key| key == b"fen ").unwrap()),
            _ => (head.len() - 1, before.len() / head.len()),
        };
        for kept in 1..last_len {
            let stump = &before[before.len() - last_len..][..kept];
            let joined = [&before[..before.len() - last_len], stump, &after].concat();
            let read = entries(&repair(&joined, format).unwrap().0, format).unwrap();
            let context = format!("{format}, cut after {kept} bytes");
            // Text cut inside its first rank leaves no sign of where the next line starts.
            let may_lose_one = matches!(format, Text | Fen) && !stump.contains(&b'/');
            let tail = &tail[usize::from(may_lose_one && !read.ends_with(&tail))..];
            assert!(read.starts_with(&head[..intact]) && read.ends_with(tail), "{context}");
            // What remains of a PGN game is still true, and is kept with a warning.
            let stump_read = &read[intact..read.len() - tail.len()];
            let is_true = stump_read.iter().zip(&head[intact..]).all(|(read, entry)| read.position == entry.position);
            assert!(stump_read.is_empty() || stump_read == &head[intact..] || format == Pgn && is_true, "{context}");
        }
    }
}

#[test]
fn noise_between_records_is_dropped_and_listed() {
    let mut rng = fastrand::Rng::with_seed(42);
    for format in FORMATS.into_iter().filter(|format| !format.is_text()) {
        let parts: Vec<_> = random_games(43, 6, false).chunks(2).map(|games| write(games, format)).collect();
        let noise = [(0..100_001).map(|_| rng.u8(..)).collect(), vec![0; 4099]];
        let damaged = [&parts[0][..], &noise[0], &parts[1], &noise[1], &parts[2]].concat();
        let (repaired, dropped) = repair(&damaged, format).unwrap();
        assert_eq!(entries(&repaired, format).unwrap(), entries(&parts.concat(), format).unwrap(), "{format}");
        let (first, second) = (parts[0].len() as u64, (parts[0].len() + noise[0].len() + parts[1].len()) as u64);
        assert_eq!(dropped, [first..first + 100_001, second..second + 4099], "{format}");
    }
}

#[test]
fn damage_longer_than_the_window_is_passed() {
    let game = write(&random_games(44, 1, false), Viri);
    let (repaired, dropped) = repair(&[&game[..], &vec![0xff; 20 << 20], &game].concat(), Viri).unwrap();
    assert_eq!((repaired, dropped.len()), (game.repeat(2), 1));
}

#[test]
fn a_file_with_no_intact_record_is_an_error() {
    assert!(repair(&[7; 500], Viri).unwrap_err().to_string().contains("no record is intact"));
}

#[test]
fn a_record_that_zeros_have_completed_is_dropped_or_gets_a_warning() {
    let games = random_games(45, 2, false);
    for format in [Viri, Monty, MontyValue, Marlin, Binpack] {
        let whole = write(&games, format);
        let (true_entries, mut dropped_some) = (entries(&whole, format).unwrap(), false);
        for cut in whole.len() - 120..whole.len() {
            let (bytes, mut out) = ([&whole[..cut], &[0; 4096]].concat(), Vec::new());
            let summary =
                tools::repair(reader(&bytes, format), Writer::new("output", &mut out, format), |_| {}).unwrap();
            let kept = entries(&out, format).unwrap();
            let invented = kept.iter().zip(&true_entries).filter(|(kept, entry)| kept != entry).count();
            assert!(
                invented == 0 || invented < 12 && !summary.warnings().is_empty(),
                "{format}, cut at {cut}: {invented}"
            );
            dropped_some |= kept.len() < true_entries.len();
        }
        assert!(dropped_some);
    }
}

#[test]
fn a_compressed_file_that_was_cut_and_appended_to_keeps_its_whole_frames() {
    let (directory, games) = (tempfile::tempdir().unwrap(), random_games(46, 12, false));
    for (name, format) in
        [("a.vf.zst", Viri), ("a.vf.gz", Viri), ("a.txt.zst", Text), ("a.txt.gz", Text), ("a.txt.bz2", Text)]
    {
        let path = directory.path().join(name);
        let mut writer = Writer::create(&path, format, Overwrite::Refuse).unwrap();
        games.iter().for_each(|game| writer.write_game(game).unwrap());
        writer.finish().unwrap();
        let (frame, plain) = (std::fs::read(path).unwrap(), write(&games, format));
        for stump in [&frame[..7], &frame[..frame.len() / 2], &frame[..frame.len() - 2], &[0; 512]] {
            let damaged = [&frame[..], stump, &frame, &frame].concat();
            assert!(entries(&damaged, format).is_err());
            let (repaired, dropped) = repair(&damaged, format).unwrap();
            assert!(
                repaired.starts_with(&plain) && repaired.ends_with(&plain.repeat(2)) && !dropped.is_empty(),
                "{name}"
            );
            assert!(plain.starts_with(&repaired[plain.len()..repaired.len() - 2 * plain.len()]), "{name}");
        }
    }
}

#[test]
fn pgn_games_do_not_run_together_when_what_lay_between_them_is_gone() {
    let (open, bare) = ("[Event \"a\"] e4 e5 ", "d4 *");
    let lengths = |bytes: &[u8]| games(bytes, Pgn).iter().map(|game| game.entries().len()).collect::<Vec<_>>();
    for first in [open, "e4 e5 1-0"] {
        let (repaired, _) = repair(format!("{first}[Event \"b\"] Ke9 *{bare}").as_bytes(), Pgn).unwrap();
        assert_eq!(lengths(&repaired), [2, 1]);
    }
    let (mut joined, inputs) = (Vec::new(), [open, bare].map(|pgn| Ok(reader(pgn.as_bytes(), Pgn))));
    tools::convert(inputs, Writer::new("output", &mut joined, Pgn), &tools::Options::default()).unwrap();
    assert_eq!(lengths(&joined), [2, 1]);
}

#[test]
fn a_title_goes_with_the_damage_after_it() {
    assert_eq!(repair(b"My games\n[Event \"a\"] Ke9 * d4 *", Pgn).unwrap().0, b"d4 *");
}
