//! Files as other programs write them.

use std::fs;
use std::process::Command;

use serde_json::Value;

use crate::{CHESSFMT, Folder, repository};

#[test]
fn each_input_has_its_result() {
    let directory = repository().join("tests/data/inputs");
    let cases: Vec<Value> = serde_json::from_slice(&fs::read(directory.join("inputs.json")).unwrap()).unwrap();
    assert!(cases.len() > 30);
    for case in cases {
        let arguments: Vec<_> = case["args"].as_array().unwrap().iter().map(|word| word.as_str().unwrap()).collect();
        let run = Command::new(CHESSFMT).args(&arguments).current_dir(&directory).output().unwrap();
        let (printed, said) = (String::from_utf8(run.stdout).unwrap(), String::from_utf8(run.stderr).unwrap());
        let pattern = regex_lite::Regex::new(case["stderr"].as_str().unwrap()).unwrap();
        assert!(
            case["exit"] == run.status.code().unwrap() && pattern.is_match(&said.replace(arguments[1], "")),
            "{arguments:?}: {said}"
        );
        if let Some(expected) = case.get("stdout") {
            assert_eq!(printed, *expected, "{arguments:?}");
        }
        if let Some(expected) = case.get("json") {
            assert_eq!(printed.lines().map(|line| line.parse::<Value>().unwrap()).collect::<Value>(), *expected);
        }
    }
}

#[test]
fn only_a_command_that_can_skip_bad_records_says_so() {
    let folder = Folder::new();
    for command in ["convert bad.vf", "stats bad.vf", "shuffle bad.vf -o - --to fen", "dedup bad.vf"] {
        folder.expect(command, 1, "--skip-bad");
        folder.expect(&format!("{command} --skip-bad --quiet"), 0, "skipped: 1 (bad.vf: game 1, byte 30");
    }
    assert!(!String::from_utf8(folder.run_with("validate bad.vf", b"").stderr).unwrap().contains("--skip-bad"));
}

#[test]
fn dedup_with_no_output_only_counts() {
    let folder = Folder::new();
    folder.write("a.pgn", b"e4 e5 * e4 c5 Nf3 *");
    assert_eq!(folder.expect("dedup a.pgn", 0, "found 3 distinct positions\ndropped 2 positions: duplicate"), b"");
}

#[test]
fn a_file_in_an_input_directory_is_never_the_output() {
    let folder = Folder::new();
    folder.expect("convert . -o games.vf --force --skip-bad", 2, "is an input");
    #[cfg(unix)]
    assert_eq!(folder.shell("\"$0\" convert . --skip-bad > z.txt").output().unwrap().status.code(), Some(2));
}
