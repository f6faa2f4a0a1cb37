//! Gives each target small sound inputs to start from.

use std::fs;
use std::path::PathBuf;

use bitlayout_tests::files::{convert, random_games, write};
use formats::{Format, Game, Overwrite, Reader, Writer};

const PGN: &str = "[Variant \"Chess960\"]\n[FEN \"1r2k3/P7/8/8/3p4/8/4P3/1RK4R w KQq - 0 9\"]\n[Result \"1-0\"]\n\n\
    9.e4!? $1 {+0.31/9 1s} (9. a8=Q ; no\n) dxe3 e.p. {[%eval #-3]} 10. O-O {-M2/1} 0-0-0 11. a8=N 1-0\n";

const FILTER: &str = "min_ply = 3\nwdl_filtered = true\nwdl_model_params_a = [1.0, 2, 3, 4e2]\nmom_target = 9\n\
    random_fen_skipping = true\nrandom_fen_skip_probability = 0.5\nmaterial_min = 3\nmax_eval_incorrectness = 9\n";

fn path(target: &str, name: &str) -> PathBuf {
    let directory: PathBuf = [env!("CARGO_MANIFEST_DIR"), "corpus", target].iter().collect();
    fs::create_dir_all(&directory).unwrap();
    directory.join(name)
}

/// A few plies from the middle of a game.
fn excerpt(game: &Game) -> Game {
    let entries = &game.entries()[game.entries().len() / 4..];
    let mut short = Game::new(entries[0].position);
    for entry in entries.iter().take(4) {
        let mv = entry.mv.unwrap();
        short.push_with_visits(mv, entry.score, &[(mv, 1)][..short.entries().len() % 2]).unwrap();
    }
    short.set_result(game.result());
    short
}

fn main() {
    for seed in 0..8 {
        let games: Vec<_> = random_games(seed, 2, false).iter().map(excerpt).collect();
        for (target, is_text) in [("binary", false), ("text", true)] {
            for (index, format) in fuzz::formats(is_text).into_iter().enumerate() {
                let file = match format {
                    Format::Chessbyte => convert(&write(&games, Format::Hoover)[..24], Format::Hoover, format).unwrap(),
                    Format::Pgn if seed % 2 == 1 => PGN.into(),
                    _ => write(&games, format),
                };
                let name = format!("{format}-{seed}");
                fs::write(path(target, &name), [&[index as u8, seed as u8 * 2], &file[..]].concat()).unwrap();
                fs::write(path("detection", &name), file).unwrap();
            }
        }
    }
    for name in ["game.zst", "game.gz", "game.bz2", "game.xz"] {
        let mut writer = Writer::create(path("detection", name), Format::Viri, Overwrite::Replace).unwrap();
        writer.write_game(&excerpt(&random_games(0, 1, true)[0])).unwrap();
        writer.finish().unwrap();
    }
    let data: PathBuf = [env!("CARGO_MANIFEST_DIR"), "..", "data"].iter().collect();
    for file in ["inputs", "packed"].into_iter().flat_map(|folder| fs::read_dir(data.join(folder)).unwrap().flatten()) {
        let (Ok(bytes), name) = (fs::read(file.path()), file.file_name().into_string().unwrap()) else { continue };
        let start = &bytes[..bytes.len().min(3072)];
        fs::write(path("detection", &name), start).unwrap();
        fs::write(path("comments", &name), &start[..start.len().min(400)]).unwrap();
        let format = Reader::new(&name, &bytes[..], None).ok().map(|reader| reader.format());
        if let Some(index) = fuzz::formats(true).into_iter().position(|text| Some(text) == format) {
            fs::write(path("text", &name), [&[index as u8, 8], &start[..start.len().min(900)]].concat()).unwrap();
        }
    }
    fs::write(path("detection", "utf16"), PGN.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()).unwrap();
    fs::write(path("detection", "filter"), FILTER).unwrap();
}
