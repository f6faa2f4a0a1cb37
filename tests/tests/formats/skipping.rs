//! Going on past bad records.

use std::num::NonZeroUsize;

use bitlayout_tests::files::{convert, convert_skipping, data, entries, random_games, reader, repair, write};
use formats::Format::{self, *};
use formats::tools::{self, Options};
use formats::{ErrorKind, Remedy};

fn on_threads(threads: usize) -> Options {
    let mut options = Options::default();
    options.threads = NonZeroUsize::new(threads);
    options
}

fn formats() -> impl Iterator<Item = Format> {
    Format::all().iter().copied().filter(|&format| format != Chessbyte)
}

#[test]
fn bad_records_are_counted_and_the_first_is_named_as_its_error_would_be() {
    let games = random_games(80, 10, false);
    for format in formats() {
        let sound = write(&games, format);
        let sound = sound.repeat(200_000 / sound.len() + 1);
        // In a binary format, it also puts all that follows out of step.
        let junk: &[u8] = if format.is_text() { b"[ junk\n" } else { &[0xff; 7] };
        let damaged = [&sound[..], junk, &sound, junk, &sound].concat();
        let expected = convert(&sound, format, Hoover).unwrap();
        let error = convert(&damaged, format, Hoover).unwrap_err();
        assert_eq!(error.remedy(), Some(Remedy::SkipBad), "{error}");
        for threads in [1, 3] {
            let (kept, summary) = convert_skipping(&damaged, format, Hoover, &on_threads(threads)).unwrap();
            // A bad tag belongs to the game after it.
            let lost = if format == Pgn { 24 * games[0].entries().len() } else { 0 };
            assert!(kept == [&expected[..], &expected[lost..], &expected[lost..]].concat(), "{format}");
            assert_eq!(summary.skipped(), 2, "{format}");
            let (warning, place) = (&summary.warnings()[0], format!(" {}, ", error.record().unwrap()));
            assert!(warning.contains(&if format == Binpack { place } else { error.to_string() }), "{warning}\n{error}");
        }
        let stats = tools::stats([Ok(reader(&damaged, format).skip_bad())], None).unwrap();
        assert!(stats.to_json().contains("\"skipped\":2"));
    }
}

#[test]
fn a_sound_file_converts_as_it_does_without() {
    let games = random_games(81, 120, false);
    for format in formats() {
        let bytes = write(&games, format);
        for target in [format, Jsonl] {
            let (kept, summary) = convert_skipping(&bytes, format, target, &on_threads(2)).unwrap();
            assert!(kept == convert(&bytes, format, target).unwrap() && summary.skipped() == 0, "{format} to {target}");
        }
    }
}

#[test]
fn a_cut_record_that_the_next_one_completes_is_not_kept() {
    let marlin = data("corpus/standard.marlin");
    let joined = [&marlin[..63], &marlin[64..]].concat();
    let kept = convert_skipping(&joined, Marlin, Marlin, &on_threads(1)).unwrap().0;
    assert!(kept == [&marlin[..32], &marlin[64..]].concat());
}

#[test]
fn each_bad_record_of_a_fixed_size_counts() {
    let mut marlin = data("corpus/standard.marlin");
    marlin[64..160].fill(0xff);
    assert_eq!(convert_skipping(&marlin, Marlin, Text, &on_threads(1)).unwrap().1.skipped(), 3);
}

#[test]
fn later_errors_count_the_skipped_records() {
    let pgn = b"Ke2 * e4 {+0.10/1} 1-0 [FEN \"4k3/8/8/8/8/8/8/1RK5 w B - 0 1\"] Kd1 {+0.10/1} 1-0";
    let error = convert_skipping(pgn, Pgn, Binpack, &on_threads(1)).unwrap_err();
    assert_eq!((error.kind(), error.record()), (ErrorKind::CannotHold, Some(3)));
}

#[test]
fn a_bad_compressed_frame_is_not_passed() {
    let bytes = data("inputs/bad-checksum.txt.gz");
    let error = convert_skipping(&bytes, Text, Text, &on_threads(1)).unwrap_err();
    assert_eq!(error.to_string(), entries(&bytes, Text).unwrap_err().to_string());
}

#[test]
fn a_result_that_shows_the_others_to_be_misread_is_not_passed() {
    let samples = ["1", "2", "0"].map(|result| format!("7k/8/8/8/8/8/8/K7 b - - 0 1,5,{result}\n")).concat();
    let skipped = convert_skipping(samples.as_bytes(), Text, Text, &on_threads(1)).unwrap_err();
    for error in [skipped, repair(samples.as_bytes(), Text).unwrap_err()] {
        assert!(error.to_string().contains("c-chess-cli") && error.remedy().is_none(), "{error}");
    }
}

#[test]
fn a_record_that_zeros_may_have_completed_gets_a_warning() {
    let zeroed = [&data("corpus/standard.marlin")[..60], &[0; 100]].concat();
    let summary = convert_skipping(&zeroed, Marlin, Text, &on_threads(1)).unwrap().1;
    assert!(summary.warnings()[0].contains("may have overwritten their last bytes: 1"));
}
