//! The command as a user meets it: arguments, streams, exit codes and files.

mod commands;
mod docs;
mod inputs;
#[cfg(unix)]
mod interruptions;
#[cfg(target_os = "linux")]
mod memory;
#[cfg(unix)]
mod outputs;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

const CHESSFMT: &str = env!("CARGO_BIN_EXE_chessfmt");

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn corpus(name: &str) -> Vec<u8> {
    fs::read(repository().join("tests/data/corpus").join(name)).unwrap()
}

/// A directory with two games in `games.vf`, and the same with a bad result in `bad.vf`.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        let (folder, mut games) = (Self(tempfile::tempdir().unwrap()), corpus("standard.vf"));
        folder.write("games.vf", &games);
        games[30] = 3;
        folder.write("bad.vf", &games);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: &[u8]) {
        fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let mut names: Vec<_> =
            fs::read_dir(&self.0).unwrap().map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(CHESSFMT);
        command
            .args(arguments.split(' '))
            .current_dir(&self.0)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    /// A shell that runs `script` in the folder, with the command as `$0`.
    #[cfg(unix)]
    fn shell(&self, script: &str) -> Command {
        let mut shell = Command::new("sh");
        shell.args(["-ec", script, CHESSFMT]).current_dir(&self.0);
        shell
    }

    fn run_with(&self, arguments: &str, input: &[u8]) -> Output {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        child.wait_with_output().unwrap()
    }

    /// Runs a command that must exit with `code` and say `message` on standard error. Returns its standard output.
    #[track_caller]
    fn expect(&self, arguments: &str, code: i32, message: &str) -> Vec<u8> {
        let output = self.run_with(arguments, b"");
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(code) && said.contains(message), "{arguments}: {}, {said}", output.status);
        output.stdout
    }
}
