use std::fs;

use crate::{Folder, corpus};

#[test]
fn data_goes_to_standard_output_and_all_else_to_standard_error() {
    let folder = Folder::new();
    assert_eq!(folder.expect("convert games.vf", 0, "read 2 games"), corpus("standard.txt"));
    assert_eq!(
        folder.expect("convert games.vf games.vf -o - --to bullet", 0, "left behind: moves"),
        corpus("standard.bullet").repeat(2)
    );
    let piped = folder.run_with("convert - --to hoover --quiet", &corpus("chess960.monty"));
    assert_eq!((piped.stdout, piped.stderr), (corpus("chess960.hoover"), Vec::new()));
    let unlabelled = folder.run_with("convert - --limit 1", &corpus("standard.hoover")).stdout;
    assert!(unlabelled.ends_with(b" 0 1\n"));
}

#[test]
fn the_exit_code_tells_bad_data_from_bad_usage() {
    let folder = Folder::new();
    folder.write("a.fen", b"7k/8/8/8/8/8/8/K7 w - -");
    for (arguments, code, message) in [
        ("validate games.vf", 0, "games.vf: ok"),
        ("validate bad.vf games.vf", 1, "bad.vf: game 1, byte 30, start.result: 3 is not an Outcome\ngames.vf: ok"),
        ("convert bad.vf -o out.txt", 1, "bad.vf: game 1, byte 30"),
        ("convert games.vf missing.vf -o out.txt", 1, "missing.vf: "),
        ("convert games.vf -o missing/out.txt", 1, "missing/out.txt: "),
        ("explain bad.vf", 1, "3 is not an Outcome"),
        ("explain bad.vf --record 2", 0, ""),
        ("explain games.vf --record 3", 2, "the file has 2 games"),
        ("convert games.vf -o out.bin", 2, "choose one with --to"),
        ("convert games.vf --to vf2", 2, "viri"),
        ("convert games.vf --threads 0", 2, "--threads"),
        ("convert a.fen -o out.marlin", 2, "--fill-score"),
        ("convert games.vf -o out.chss", 2, "name a directory"),
        ("shuffle games.vf -o out.vf --memory lots", 2, "such as 256M"),
        ("shuffle games.vf -o out.vf --scratch missing", 1, "scratch space in missing"),
        ("repair games.vf -o out.bullet", 2, "viri cannot become bullet"),
        ("layout pgn", 2, "binpack"),
    ] {
        folder.expect(arguments, code, message);
    }
    assert_eq!(folder.names(), ["a.fen", "bad.vf", "games.vf"]);
}

#[test]
fn an_existing_file_needs_force_and_an_input_is_never_the_output() {
    let folder = Folder::new();
    folder.write("out.vf", b"precious");
    fs::hard_link(folder.path("games.vf"), folder.path("link.vf")).unwrap();
    for command in ["convert", "repair", "shuffle"] {
        folder.expect(&format!("{command} games.vf -o out.vf"), 2, "--force");
        folder.expect(&format!("{command} games.vf -o ./games.vf --force"), 2, "is an input");
        folder.expect(&format!("{command} games.vf -o link.vf --force"), 2, "is an input");
    }
    folder.expect("convert bad.vf -o out.vf --force", 1, "game 1");
    assert_eq!((folder.read("out.vf"), folder.read("games.vf")), (b"precious".to_vec(), corpus("standard.vf")));
    folder.expect("convert games.vf -o out.vf --force", 0, "wrote 2 games");
    assert_eq!(folder.read("out.vf"), corpus("standard.vf"));
}

#[test]
fn several_chessbyte_positions_go_to_a_directory() {
    let folder = Folder::new();
    folder.expect("convert games.vf --to chessbyte --limit 2 -o boards/", 0, "wrote 2 positions");
    folder.expect("convert games.vf --to chessbyte --limit 3 -o boards", 2, "000000001.chss exists");
    assert_eq!(fs::read_dir(folder.path("boards")).unwrap().count(), 2);
    folder.expect("convert games.vf --to chessbyte --limit 3 -o boards --force", 0, "wrote 3 positions");
    let read =
        folder.expect("convert boards/000000001.chss boards/000000002.chss boards/000000003.chss --to hoover", 0, "");
    assert_eq!(read, corpus("standard.hoover")[..72]);
}

#[test]
fn repair_lists_what_it_drops() {
    let folder = Folder::new();
    folder.expect("repair bad.vf -o out.vf", 0, "dropped bytes 0..");
    assert!(!folder.read("out.vf").is_empty() && corpus("standard.vf").ends_with(&folder.read("out.vf")));
}

#[test]
fn explain_shows_a_board_that_is_no_position() {
    let folder = Folder::new();
    folder.write("pawns.chss", &[0x1c, 0x21, 0xfb, 0x00, 0x0f]);
    let shown = String::from_utf8(folder.expect("explain pawns.chss", 0, "")).unwrap();
    assert!(shown.contains("White has 0 kings") && shown.contains("1  p . . p . . . ."), "{shown}");
    folder.expect("validate pawns.chss", 1, "White has 0 kings");
}

#[test]
fn layouts_and_completions_print() {
    let folder = Folder::new();
    for (arguments, part) in [
        ("layout viri", "|   from    |    to     |"),
        ("layout monty --as markdown", "| `visits` |"),
        ("layout hoover --as svg", "<svg"),
        ("layout binpack --as json", "\"ChunkHeader\""),
        ("completions bash", "--fill-score"),
    ] {
        assert!(String::from_utf8(folder.expect(arguments, 0, "")).unwrap().contains(part), "{arguments}");
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    folder.write("many.vf", &corpus("standard.vf").repeat(500));
    let mut child = folder.command("convert many.vf").spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
