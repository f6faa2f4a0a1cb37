//! Outputs that are no plain files.

use std::fs;
use std::os::unix::fs::symlink;

use crate::{Folder, corpus};

#[test]
fn an_open_descriptor_is_written_where_it_stands() {
    let expected = [&b"before\n"[..], &corpus("standard.txt"), b"after\n"].concat();
    for script in [
        "echo before > log; $convert /dev/stdout >> log; echo after >> log",
        "echo before > log; $convert /dev/fd/3 --force 3>> log; echo after >> log",
        "ln -s /dev/stdout link; { echo before; $convert link --force; echo after; } > log",
    ] {
        let folder = Folder::new();
        let script = script.replace("$convert", "\"$0\" convert -q games.vf --to text -o");
        assert!(folder.shell(&script).status().unwrap().success() && folder.read("log") == expected, "{script}");
    }
}

#[test]
fn a_pipe_is_compressed_as_its_name_says() {
    let folder = Folder::new();
    let script = "mkfifo pipe.vf.zst; \"$0\" convert -q games.vf -o pipe.vf.zst & cat pipe.vf.zst > copy; wait $!";
    assert!(folder.shell(script).status().unwrap().success() && folder.read("copy").starts_with(b"\x28\xb5\x2f\xfd"));
    assert_eq!(folder.expect("convert copy", 0, ""), corpus("standard.txt"));
}

#[test]
fn a_link_to_nothing_is_followed_and_stays() {
    let folder = Folder::new();
    fs::create_dir(folder.path("disk")).unwrap();
    for (link, target) in
        [("out.vf", "disk/hop"), ("disk/hop", "real.vf"), ("boards", "disk/boards"), ("loop.vf", "loop.vf")]
    {
        symlink(target, folder.path(link)).unwrap();
    }
    folder.expect("convert games.vf -o out.vf", 2, "--force");
    folder.expect("convert games.vf -o out.vf --force", 0, "");
    folder.expect("convert games.vf -o boards/ --to chessbyte --limit 1", 0, "");
    folder.expect("convert games.vf -o loop.vf --force", 1, "in a circle");
    assert!(folder.read("disk/real.vf") == corpus("standard.vf") && folder.path("disk/boards/000000001.chss").exists());
    assert!(["out.vf", "disk/hop", "boards", "loop.vf"].into_iter().all(|link| folder.path(link).is_symlink()));
}

/// No driver has device 0, 0, so nothing can be written even if this fails. Making the node takes privileges.
#[test]
fn a_disk_needs_force_and_another_device_does_not() {
    let folder = Folder::new();
    folder.expect("convert games.vf --to viri -o /dev/null", 0, "wrote 2 games");
    if folder.shell("mknod disk b 0 0").output().unwrap().status.success() {
        folder.expect("convert games.vf --to viri -o disk", 2, "--force");
    }
}
