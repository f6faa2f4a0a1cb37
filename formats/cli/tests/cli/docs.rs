//! The commands in the docs and in `--help` run as they are written.
#![cfg(unix)]

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::{CHESSFMT, Folder, repository};

#[track_caller]
fn run_script(folder: &Folder, script: &str) {
    let path = format!("{}:{}", Path::new(CHESSFMT).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let run = Command::new("sh").args(["-ec", script]).env("PATH", path).current_dir(folder.path("")).output().unwrap();
    assert!(run.status.success(), "{script}\n{}", String::from_utf8_lossy(&run.stderr));
}

#[test]
fn the_pages_on_chessfmt_run() {
    for page in ["formats/docs/training-data.md", "formats/docs/chessfmt.md"] {
        let (folder, text) = (Folder::new(), fs::read_to_string(repository().join(page)).unwrap());
        fs::create_dir_all(folder.path("formats/samples")).unwrap();
        fs::copy(repository().join("formats/samples/games.vf"), folder.path("formats/samples/games.vf")).unwrap();
        let blocks = text.split("```sh\n").skip(1).map(|block| block.split("```").next().unwrap());
        let script: String = blocks.filter(|block| !block.contains("cargo ")).collect();
        assert!(script.contains("chessfmt "));
        run_script(&folder, &script);
    }
}

#[test]
fn the_examples_in_the_help_run() {
    for command in
        ["", "convert", "validate", "explain", "layout", "stats", "repair", "shuffle", "dedup", "completions"]
    {
        let folder = Folder::new();
        folder.write("book.epd", b"7k/8/8/8/8/8/8/K7 w - - id \"kings\";\n");
        let help = String::from_utf8(folder.expect(format!("{command} --help").trim(), 0, "")).unwrap();
        run_script(&folder, help.split_once("Example").unwrap().1.split_once('\n').unwrap().1);
    }
}
