//! Runs the benchmarks and prints Markdown tables. Arguments pick some by name. One that names a PGN file adds a race
//! to read it, and any other file replaces the random games with the classical games in it.

mod bench {
    pub mod attributes;
    pub mod boards;
    pub mod by_hand;
    pub mod chart;
    pub mod compile;
    pub mod cursors;
    pub mod elements;
    pub mod hoover;
    pub mod lists;
    pub mod measure;
    pub mod packets;
    pub mod plies;
    pub mod registers;
    pub mod size;
    pub mod streams;
    pub mod structure;
    pub mod text;
    pub mod tools;
}

use std::collections::HashSet;
use std::path::Path;

use formats::hoover::PackedPosition;
use formats::{Game, Reader};

type Benchmark = fn(&[Game]);

const BENCHMARKS: [(&str, Benchmark); 15] = [
    ("plies", bench::plies::run),
    ("boards", bench::boards::run),
    ("lists", |_| bench::lists::run()),
    ("elements", |_| bench::elements::run()),
    ("attributes", |_| bench::attributes::run()),
    ("cursors", |_| bench::cursors::run()),
    ("streams", |_| bench::streams::run()),
    ("structure", |_| bench::structure::run()),
    ("packets", |_| bench::packets::run()),
    ("registers", |_| bench::registers::run()),
    ("size", |_| bench::size::run()),
    ("hoover", bench::hoover::run),
    ("tools", bench::tools::run),
    ("text", bench::text::run),
    ("compile", |_| bench::compile::run()),
];

fn main() {
    let (files, names): (Vec<_>, Vec<_>) = std::env::args().skip(1).partition(|argument| Path::new(argument).is_file());
    assert!(
        names.iter().all(|name| BENCHMARKS.iter().any(|(known, _)| known == name)),
        "unknown benchmark in {names:?}"
    );
    let (pgns, files): (Vec<_>, Vec<_>) = files.into_iter().partition(|file| file.ends_with(".pgn"));
    let games: Vec<Game> = match files.first() {
        Some(file) => Reader::open(file).unwrap().games().map(Result::unwrap).collect(),
        None => peers::random_games(1000, false),
    };
    let positions = games.iter().flat_map(Game::entries).map(|entry| PackedPosition::from(&entry.position));
    println!("{} games, {} distinct positions", games.len(), positions.collect::<HashSet<_>>().len());
    for (_, run) in BENCHMARKS.iter().filter(|(name, _)| names.is_empty() || names.iter().any(|wanted| wanted == name))
    {
        run(&games);
    }
    pgns.iter().for_each(|path| bench::text::run_file(Path::new(path)));
}
