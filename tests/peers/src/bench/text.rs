//! Reading and writing PGN and lines of FEN, from memory to memory, by the path that `chessfmt` takes.

use std::hint::black_box;
use std::io::Write;
use std::ops::ControlFlow;
use std::path::Path;

use bulletformat::{BulletFormat, ChessBoard};
use formats::tools::Options;
use formats::{Format, Game, Outcome};
use pgn_reader::shakmaty::fen::Fen;
use pgn_reader::shakmaty::uci::UciMove;
use pgn_reader::shakmaty::{CastlingMode, Chess, Move, Position};
use pgn_reader::{RawTag, SanPlus, Visitor};

use super::measure::compare;
use super::tools::{convert, emptied, peer_games, validate};

/// The minimum size that a PGN file is repeated to, so that sampling its start counts for as little as in a large file.
const PGN_BYTES: usize = 16 << 20;

/// Plays the main line of each game, and passes over the comments.
struct Player {
    plies: u64,
}

impl Visitor for Player {
    type Tags = Option<Chess>;
    type Movetext = Chess;
    type Output = ();

    fn begin_tags(&mut self) -> ControlFlow<(), Self::Tags> {
        ControlFlow::Continue(None)
    }

    fn tag(&mut self, start: &mut Self::Tags, name: &[u8], value: RawTag<'_>) -> ControlFlow<()> {
        if name == b"FEN" {
            *start = Some(Fen::from_ascii(value.as_bytes()).unwrap().into_position(CastlingMode::Chess960).unwrap());
        }
        ControlFlow::Continue(())
    }

    fn begin_movetext(&mut self, start: Self::Tags) -> ControlFlow<(), Chess> {
        ControlFlow::Continue(start.unwrap_or_default())
    }

    fn san(&mut self, position: &mut Chess, written: SanPlus) -> ControlFlow<()> {
        position.play_unchecked(written.san.to_move(position).unwrap());
        self.plies += 1;
        ControlFlow::Continue(())
    }

    fn end_game(&mut self, position: Chess) {
        black_box(position);
    }
}

fn peer_plies(file: &[u8]) -> u64 {
    let mut player = Player { plies: 0 };
    let mut reader = pgn_reader::Reader::build(file).set_supported_comment_length(4096).finish();
    reader.visit_all_games(&mut player).unwrap();
    player.plies
}

fn read_pgn(title: &str, games: &[u8]) {
    let file = games.repeat(PGN_BYTES.div_ceil(games.len()));
    let plies = peer_plies(&file);
    assert_eq!(validate(&file, Format::Pgn, 1), plies);
    compare(
        &format!("Read PGN: {title}"),
        plies as usize,
        &mut [
            ("formats, with scores", &mut || _ = validate(&file, Format::Pgn, 1)),
            ("pgn-reader with shakmaty", &mut || _ = peer_plies(&file)),
        ],
    );
}

/// PGN as a match runner writes it, with a score, a depth and a time after each move.
fn self_play(games: &[Game]) -> Vec<u8> {
    let (mut rng, mut text) = (fastrand::Rng::with_seed(8), String::new());
    for (round, game) in games.iter().enumerate() {
        let result = game.result().map_or("*".into(), |result| result.to_string());
        text += &format!("[Event \"Self-play\"]\n[Site \"?\"]\n[Date \"2026.01.01\"]\n[Round \"{round}\"]\n");
        text += &format!("[White \"new\"]\n[Black \"base\"]\n[Result \"{result}\"]\n[FEN \"{}\"]\n\n", game.start());
        for (ply, entry) in game.entries().iter().enumerate() {
            let sign = if entry.position.side_to_move() == formats::cozy_chess::Color::White { 1.0 } else { -1.0 };
            let pawns = sign * f64::from(entry.score.unwrap().centipawns()) / 100.0;
            let number = if sign > 0.0 { format!("{}. ", entry.position.fullmove_number()) } else { String::new() };
            let (san, depth, time) = (entry.position.san(entry.mv.unwrap()).unwrap(), rng.u8(6..20), rng.f32());
            let space = if ply % 4 == 3 { '\n' } else { ' ' };
            text += &format!("{number}{san} {{{pawns:+.2}/{depth} {time:.3}s}}{space}");
        }
        text += &format!("{result}\n\n");
    }
    text.into_bytes()
}

/// Reads a PGN file as it is.
pub fn run_file(path: &Path) {
    let mut games = std::fs::read(path).unwrap();
    games.extend(b"\n\n");
    read_pgn(&path.file_name().unwrap().to_string_lossy(), &games);
}

fn peer_to_text(file: &[u8], out: &mut Vec<u8>) {
    peer_games(file, |game| {
        let result = ["0.0", "0.5", "1.0"][game.outcome() as usize];
        game.visit_positions(|board, score| writeln!(out, "{board} | {score} | {result}").unwrap());
    });
}

type PeerGame = (Vec<(Move, i16)>, Chess, Outcome);

/// Only the moves and the scores, in one line.
fn peer_to_pgn(games: &[PeerGame], out: &mut Vec<u8>) {
    for (plies, start, result) in games {
        let mut position = start.clone();
        for &(mv, score) in plies {
            write!(out, "{}. ", position.fullmoves()).unwrap();
            SanPlus::from_move_and_play_unchecked(&mut position, mv).append_ascii_to(out);
            let (sign, size) = (if score < 0 { '-' } else { '+' }, score.unsigned_abs());
            write!(out, " {{{sign}{}.{:02}/0}} ", size / 100, size % 100).unwrap();
        }
        writeln!(out, "{result}\n").unwrap();
    }
}

fn for_shakmaty(game: &Game) -> PeerGame {
    let start: Chess = game.start().to_string().parse::<Fen>().unwrap().into_position(CastlingMode::Chess960).unwrap();
    let mut position = start.clone();
    let plies = game.entries().iter().map(|entry| {
        let uci: UciMove = entry.mv.unwrap().to_string().parse().unwrap();
        let mv = uci.to_move(&position).unwrap();
        position.play_unchecked(mv);
        (mv, entry.score.unwrap().centipawns())
    });
    (plies.collect(), start, game.result().unwrap())
}

pub fn run(games: &[Game]) {
    read_pgn("self-play", &self_play(games));

    let positions = games.iter().map(|game| game.entries().len()).sum();
    let [viri, text] = [Format::Viri, Format::Text].map(|format| peers::encode(games, format));
    let (mut ours, mut theirs, options) = (Vec::new(), Vec::new(), Options::default());
    compare(
        "Text to bullet",
        positions,
        &mut [
            ("formats", &mut || convert(&text, [Format::Text, Format::Bullet], &options, 1, emptied(&mut ours))),
            ("bulletformat", &mut || {
                let out = emptied(&mut theirs);
                for line in str::from_utf8(&text).unwrap().lines() {
                    out.extend_from_slice(BulletFormat::as_bytes_slice(&[line.parse::<ChessBoard>().unwrap()]));
                }
            }),
        ],
    );
    assert!(ours == theirs, "the outputs differ");
    compare(
        "viri to text",
        positions,
        &mut [
            ("formats", &mut || convert(&viri, [Format::Viri, Format::Text], &options, 1, emptied(&mut ours))),
            ("viriformat", &mut || peer_to_text(&viri, emptied(&mut theirs))),
        ],
    );
    assert_eq!(validate(&theirs, Format::Text, 1), positions as u64);
    let decoded: Vec<_> = games.iter().map(for_shakmaty).collect();
    compare(
        "viri to PGN",
        positions,
        &mut [
            ("formats", &mut || convert(&viri, [Format::Viri, Format::Pgn], &options, 1, emptied(&mut ours))),
            ("shakmaty, from decoded moves", &mut || peer_to_pgn(&decoded, emptied(&mut theirs))),
        ],
    );
    assert_eq!(peer_plies(&ours), positions as u64);
}
