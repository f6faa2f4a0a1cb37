//! Signals and full disks.

use std::io::Write;
use std::process::{Child, ChildStdin, Command, Stdio};

use crate::{Folder, corpus};

const COMMANDS: [&str; 4] = ["convert", "repair", "shuffle --memory 64K", "dedup --memory 2K"];

/// Starts a command after some `setup`, and sends it a signal while it waits for more input.
fn signalled(folder: &Folder, setup: &str, command: &str, signal: &str) -> (Child, ChildStdin) {
    let mut shell = folder.shell(&format!("{setup}; exec \"$0\" {command} - -o out.vf --force"));
    let mut child = shell.stdin(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    // A pipe holds far less than this, so the command is at work once it has all been taken.
    let mut input = child.stdin.take().unwrap();
    input.write_all(&corpus("standard.vf").repeat(3000)).unwrap();
    assert!(folder.names()[0].ends_with(".part"));
    assert!(folder.shell(&format!("kill {signal} {}", child.id())).status().unwrap().success());
    (child, input)
}

#[test]
fn a_signal_that_was_inherited_as_ignored_stays_so() {
    for signal in ["HUP", "INT", "TERM"] {
        let folder = Folder::new();
        let (mut child, mut input) = signalled(&folder, &format!("trap '' {signal}"), "convert", &format!("-{signal}"));
        input.write_all(&corpus("standard.vf").repeat(1000)).unwrap();
        drop(input);
        assert!(child.wait().unwrap().success() && folder.read("out.vf") == corpus("standard.vf").repeat(4000));
    }
}

#[test]
fn a_signal_leaves_the_output_as_it_was() {
    // The test itself may have inherited the others as ignored.
    let heeded = |signal: &&str| {
        !Command::new("sh").args(["-c", &format!("ulimit -c 0; kill {signal} $$")]).status().unwrap().success()
    };
    let others =
        ["-INT", "-HUP", "-QUIT", "-XCPU", "-USR1"].into_iter().filter(heeded).zip(COMMANDS.into_iter().cycle());
    for (signal, command) in
        COMMANDS.into_iter().flat_map(|command| [("-TERM", command), ("-KILL", command)]).chain(others)
    {
        let folder = Folder::new();
        folder.write("out.vf", b"precious");
        let (mut child, _input) = signalled(&folder, "ulimit -c 0", command, signal);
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
    for (command, output) in COMMANDS.into_iter().flat_map(|command| {
        ["out.vf", "out.vf.gz", "out.vf.zst", "out.vf.bz2", "out.vf.xz"].map(|output| (command, output))
    }) {
        let folder = Folder::new();
        folder.write("many.vf", &corpus("standard.vf").repeat(300));
        folder.write(output, b"precious");
        let run =
            folder.shell(&format!("ulimit -f 0; exec \"$0\" {command} many.vf -o {output} --force")).output().unwrap();
        assert_eq!((run.status.code(), folder.read(output)), (Some(1), b"precious".to_vec()), "{command}");
        assert_eq!(folder.names(), ["bad.vf", "games.vf", "many.vf", output]);
    }
}
