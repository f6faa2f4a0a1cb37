//! Archives that ask for much memory, under a cap on it.

use std::fs;

use crate::{Folder, repository};

/// Runs a script with that many MiB of address space, and returns its exit code and what it said.
fn capped(folder: &Folder, mebibytes: u32, script: &str) -> (Option<i32>, String) {
    let run = folder
        .shell(&format!("ulimit -v {}; {script}", mebibytes << 10))
        .env("MALLOC_ARENA_MAX", "1")
        .output()
        .unwrap();
    (run.status.code(), String::from_utf8_lossy(&run.stderr).into())
}

#[test]
fn a_window_that_cannot_be_had_is_an_error_and_not_damage() {
    let folder = Folder::new();
    for name in ["window-128m.pgn.xz", "window-128m.pgn.zst"] {
        folder.write(name, &fs::read(repository().join("tests/data/packed").join(name)).unwrap());
        let script = format!("\"$0\" repair {name} -o -");
        assert_eq!(capped(&folder, 256, &script).0, Some(0));
        assert_eq!(capped(&folder, 100, &script), (Some(1), format!("error: {name}: out of memory\n")));
    }
}

#[test]
fn an_endless_zip_or_name_is_refused_at_its_limit() {
    let (folder, mut header) = (Folder::new(), tar::Header::new_gnu());
    header.set_entry_type(tar::EntryType::GNULongName);
    header.set_size(1 << 40);
    header.set_cksum();
    for (start, limit) in [(&header.as_bytes()[..], "limit of 1 MiB"), (b"PK\x03\x04", "limit of 128 MiB")] {
        folder.write("start", start);
        let (code, said) = capped(&folder, 400, "cat start /dev/zero | \"$0\" validate -");
        assert!(code == Some(1) && said.contains(limit), "{said}");
    }
}
