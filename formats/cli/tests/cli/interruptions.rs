//! Signals and full disks.

use std::io::Write;
use std::process::Command;

use crate::{CHESSFMT, Folder, corpus};

const COMMANDS: [&str; 3] = ["convert", "repair", "shuffle --memory 64K"];

#[test]
fn a_signal_leaves_the_output_as_it_was() {
    for (command, signal) in
        COMMANDS.into_iter().flat_map(|command| ["-INT", "-TERM", "-KILL"].map(|signal| (command, signal)))
    {
        let folder = Folder::new();
        folder.write("out.vf", b"precious");
        let mut child = folder.command(&format!("{command} - -o out.vf --force")).spawn().unwrap();
        // A pipe holds far less than this, so the command is at work once it has all been taken.
        let mut input = child.stdin.take().unwrap();
        input.write_all(&corpus("standard.vf").repeat(3000)).unwrap();
        assert!(folder.names()[0].ends_with(".part"));
        assert!(Command::new("sh").args(["-c", &format!("kill {signal} {}", child.id())]).status().unwrap().success());
        assert!(!child.wait().unwrap().success());
        assert_eq!(folder.read("out.vf"), b"precious");
        assert!(
            signal == "-KILL" || folder.names() == ["bad.vf", "games.vf", "out.vf"],
            "{command}: {:?}",
            folder.names()
        );
    }
}

/// A limit on the size of files stands in for the disk.
#[test]
fn a_failed_write_leaves_the_output_as_it_was() {
    for (command, output) in
        COMMANDS.into_iter().flat_map(|command| ["out.vf", "out.vf.gz", "out.vf.zst"].map(|output| (command, output)))
    {
        let folder = Folder::new();
        folder.write("many.vf", &corpus("standard.vf").repeat(300));
        folder.write(output, b"precious");
        let script = format!("trap '' XFSZ; ulimit -f 0; exec \"$0\" {command} many.vf -o {output} --force");
        let run = Command::new("sh").args(["-c", &script, CHESSFMT]).current_dir(folder.path("")).output().unwrap();
        assert_eq!((run.status.code(), folder.read(output)), (Some(1), b"precious".to_vec()), "{command}");
        assert_eq!(folder.names(), ["bad.vf", "games.vf", "many.vf", output]);
    }
}
