//! Each format's own crate reads what we write, and we read what it writes.

use std::io::Write;

use bulletformat::{BulletFormat, ChessBoard};
use formats::tools::{self, Options};
use formats::{Color, Entry, Format, Game, Move, Outcome, Position, Reader, Writer};
use montyformat::chess::{self as monty, Castling};
use montyformat::{MontyFormat, MontyValueFormat, SearchData};
use peers::{encode, random_games};
use viriformat::chess::board::{Board, DrawType, GameOutcome, WinType};
use viriformat::dataformat as viri;

fn both_kinds() -> Vec<Game> {
    [random_games(40, false), random_games(40, true)].concat()
}

fn decode(bytes: &[u8], format: Format) -> Vec<Game> {
    Reader::new("memory", bytes, Some(format)).unwrap().games().map(Result::unwrap).collect()
}

type Ply = (Position, Option<Move>, i16);

/// All but the visits, with the scores in centipawns.
fn outline(game: &Game) -> (Option<Outcome>, Vec<Ply>) {
    (
        game.result(),
        game.entries().iter().map(|entry| (entry.position, entry.mv, entry.score.unwrap().centipawns())).collect(),
    )
}

fn outlines(games: &[Game]) -> Vec<impl PartialEq + std::fmt::Debug + use<>> {
    games.iter().map(outline).collect()
}

/// UCI with castling as the king's own move.
fn king_moves(mv: Move) -> String {
    let file = if mv.to() < mv.from() { 'c' } else { 'g' };
    if mv.is_castling() { format!("{}{file}{}", mv.from(), mv.from().rank()) } else { mv.to_string() }
}

fn viri_game(game: &Game) -> viri::Game {
    let chess960 = game.start().is_chess960();
    let mut board = Board::new();
    board.set_from_fen(&game.start().to_string(), chess960).unwrap();
    let mut theirs = viri::Game::new(&board);
    for (_, mv, score) in outline(game).1 {
        let mv = board.parse_uci(&if chess960 { mv.unwrap().to_string() } else { king_moves(mv.unwrap()) }).unwrap();
        theirs.add_move(mv, score);
        assert!(board.make_move_simple(mv));
    }
    theirs.set_outcome(match game.result().unwrap() {
        Outcome::WhiteWins => GameOutcome::WhiteWin(WinType::Adjudication),
        Outcome::BlackWins => GameOutcome::BlackWin(WinType::Adjudication),
        Outcome::Draw => GameOutcome::Draw(DrawType::Adjudication),
    });
    theirs
}

#[test]
fn viriformat_agrees_byte_for_byte() {
    let games = both_kinds();
    let mut theirs = Vec::new();
    games.iter().for_each(|game| viri_game(game).serialise_into(&mut theirs).unwrap());
    assert_eq!(outlines(&decode(&theirs, Format::Viri)), outlines(&games));

    let ours = encode(&games, Format::Viri);
    assert!(ours == theirs);
    let (mut rest, mut marlin) = (&ours[..], Vec::new());
    while !rest.is_empty() {
        let game = viri::Game::deserialise_from(&mut rest, Vec::new()).unwrap();
        game.splat_to_marlinformat(|board| Ok(marlin.write_all(&board.as_bytes())?), &viri::Filter::UNRESTRICTED)
            .unwrap();
    }
    assert!(marlin == encode(&games, Format::Marlin));
}

/// What a filter file keeps, as bullet: ours, then the viriformat crate's.
fn filtered(games: &[Game], toml: &str) -> [Vec<u8>; 2] {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, toml).unwrap();
    let (mut ours, mut theirs, mut options) = (Vec::new(), Vec::new(), Options::default());
    options.filter = Some(tools::Filter::load(&file).unwrap());
    let viri = encode(games, Format::Viri);
    tools::convert(
        [Reader::new("memory", &viri[..], None)],
        Writer::new("memory", &mut ours, Format::Bullet),
        &options,
    )
    .unwrap();
    let filter = viri::Filter::from_path(file.path()).unwrap();
    for game in games {
        viri_game(game)
            .splat_to_bulletformat(|board| Ok(theirs.write_all(ChessBoard::as_bytes_slice(&[board]))?), &filter)
            .unwrap();
    }
    [ours, theirs]
}

#[test]
fn filters_keep_what_viriformat_keeps() {
    let games = both_kinds();
    let certain = (0..33).map(|count| if count % 3 == 0 { "1.0" } else { "0.0" }).collect::<Vec<_>>().join(",");
    for toml in [
        "",
        "min_ply = 31\nmin_pieces = 20\nmax_eval = 90",
        "filter_tactical = false\nfilter_check = false\nfilter_castling = true\nmin_ply = 0",
        "max_eval_incorrectness = 60",
        &format!("material_count_filtered = true\nmaterial_count_probabilities = [{certain}]"),
    ] {
        let [ours, theirs] = filtered(&games, toml);
        assert!(!ours.is_empty() && ours == theirs, "{toml}");
    }
}

/// The crate's random numbers cannot be seeded, so the bound is about ten standard deviations.
#[test]
fn random_filters_keep_as_much_as_viriformat_keeps() {
    let games = random_games(400, false);
    for toml in [
        "random_fen_skipping = true\nrandom_fen_skip_probability = 0.3",
        "wdl_filtered = true",
        "wdl_filtered = true\nwdl_heuristic_scale = 0.4\nmom_target = 70\nmaterial_min = 50\nwdl_model_params_a = [0.0, 0.0, 300.0, 90.0]",
    ] {
        let [ours, theirs] = filtered(&games, toml).map(|bytes| bytes.len() / 32);
        assert!(ours > 5000 && ours.abs_diff(theirs) < 1000, "{toml}: {ours} against {theirs}");
    }
}

#[test]
fn bulletformat_agrees_byte_for_byte() {
    let games = both_kinds();
    let lines = String::from_utf8(encode(&games, Format::Text)).unwrap();
    let boards: Vec<ChessBoard> = lines.lines().map(|line| line.parse().unwrap()).collect();
    let theirs = ChessBoard::as_bytes_slice(&boards);
    assert!(encode(&games, Format::Bullet) == theirs);

    let mut read = Reader::new("memory", theirs, None).unwrap().entries();
    for board in &boards {
        let entry = read.next().unwrap().unwrap();
        assert_eq!(
            (entry.score.unwrap().centipawns(), entry.result.unwrap() as usize),
            (board.score(), board.result_idx())
        );
        for (code, square) in board.into_iter() {
            let (color, piece) = entry.position.piece_at(formats::Square::index(square.into())).unwrap();
            assert_eq!(color as u8 * 8 + piece as u8, code);
        }
    }
}

fn monty_name(mv: monty::Move) -> (String, bool) {
    let square = |number: u16| formats::Square::index(number.into());
    let promotion = if mv.is_promo() { ["n", "b", "r", "q"][usize::from(mv.flag() % 4)] } else { "" };
    (format!("{}{}{promotion}", square(mv.src()), square(mv.to())), matches!(mv.flag(), 2 | 3))
}

fn monty_move(position: &monty::Position, castling: &Castling, mv: Move) -> monty::Move {
    let mut found = None;
    position.map_legal_moves(castling, |theirs| {
        found = found.or((monty_name(theirs) == (king_moves(mv), mv.is_castling())).then_some(theirs))
    });
    found.unwrap()
}

#[test]
fn montyformat_reads_ours_and_we_read_its() {
    for game in both_kinds() {
        let read = MontyFormat::deserialise_from(&mut &encode(std::slice::from_ref(&game), Format::Monty)[..]).unwrap();
        let mut castling = Castling::default();
        let mut position = monty::Position::parse_fen(&game.start().to_string(), &mut castling);
        assert_eq!((read.startpos.bbs(), read.startpos.rights()), (position.bbs(), position.rights()));
        assert_eq!((read.result, read.moves.len()), (game.result().unwrap() as u8 as f32 / 2.0, game.entries().len()));

        let mut written = MontyFormat::new(position, castling);
        written.result = read.result;
        for (index, (ours, mv, score)) in outline(&game).1.into_iter().enumerate() {
            let visits = game.visits(index).unwrap().into_iter();
            let visits: Vec<_> =
                visits.map(|(mv, share)| (monty_move(&position, &castling, mv), u32::from(share))).collect();
            let for_mover = f32::from(if ours.side_to_move() == Color::White { score } else { -score });
            let data = SearchData::new(
                monty_move(&position, &castling, mv.unwrap()),
                1.0 / (1.0 + (-for_mover / 400.0).exp()),
                Some(visits),
            );
            assert_eq!(
                (read.moves[index].best_move, &read.moves[index].visit_distribution),
                (data.best_move, &data.visit_distribution)
            );
            assert!((read.moves[index].score - data.score).abs() < 2.0 / 65535.0);
            position.make(data.best_move, &castling);
            written.push(data);
        }
        let mut bytes = Vec::new();
        written.serialise_into_buffer(&mut bytes).unwrap();
        let back = decode(&bytes, Format::Monty).remove(0);
        assert_eq!(outline(&back), outline(&game));
        assert!((0..game.entries().len()).all(|index| back.visits(index) == game.visits(index)));
    }
}

#[test]
fn montyformat_s_value_games_read_both_ways() {
    for game in both_kinds() {
        let ours = encode(std::slice::from_ref(&game), Format::MontyValue);
        let read = MontyValueFormat::deserialise_from(&mut &ours[..], Vec::new()).unwrap();
        let moves = outline(&game)
            .1
            .into_iter()
            .map(|(_, mv, score)| ((king_moves(mv.unwrap()), mv.unwrap().is_castling()), score));
        assert!(read.moves.iter().map(|ply| (monty_name(ply.best_move), ply.score)).eq(moves));
        let mut theirs = Vec::new();
        read.serialise_into(&mut theirs).unwrap();
        assert_eq!(outline(&decode(&theirs, Format::MontyValue)[0]), outline(&game));
    }
}

/// With enough games for a second chunk.
#[test]
fn sfbinpack_agrees_byte_for_byte() {
    let games = random_games(150, false);
    let games: Vec<Game> = games.iter().cycle().take(5000).cloned().collect();
    let ours = encode(&games, Format::Binpack);
    assert!(ours.len() > 1 << 20);
    let mut reader = sfbinpack::CompressedTrainingDataEntryReader::from_slice(&ours).unwrap();
    let mut writer = sfbinpack::CompressedTrainingDataEntryWriter::new_in_memory().unwrap();
    for entry in games.iter().flat_map(Game::entries) {
        let read = reader.next();
        let sign = if entry.position.side_to_move() == Color::White { 1 } else { -1 };
        assert_eq!(read.pos.fen().unwrap(), entry.position.to_string());
        assert_eq!(
            (read.score * sign, read.result * sign),
            (entry.score.unwrap().centipawns(), entry.result.unwrap() as i16 - 1)
        );
        writer.write_entry(&read).unwrap();
    }
    assert!(!reader.has_next());
    writer.flush_and_end();
    let theirs = writer.into_bytes().unwrap();
    assert!(outlines(&decode(&theirs, Format::Binpack)) == outlines(&games));
    assert!(ours == theirs);
}

#[test]
fn shakmaty_spells_each_move_and_position_as_we_do() {
    use pgn_reader::shakmaty::fen::Fen;
    use pgn_reader::shakmaty::san::SanPlus;
    use pgn_reader::shakmaty::uci::UciMove;
    use pgn_reader::shakmaty::{CastlingMode, Chess, EnPassantMode};

    for Entry { position, .. } in both_kinds().iter().flat_map(Game::entries) {
        let fen = position.to_string();
        let theirs: Chess = fen.parse::<Fen>().unwrap().into_position(CastlingMode::Chess960).unwrap();
        let their_fen = Fen::from_position(&theirs, EnPassantMode::Legal).to_string();
        assert_eq!(their_fen.parse::<Position>().unwrap(), *position);
        assert!(their_fen == fen || position.is_chess960(), "{fen}");
        for mv in position.legal_moves() {
            let their_move = mv.to_string().parse::<UciMove>().unwrap().to_move(&theirs).unwrap();
            assert_eq!(position.san(mv).unwrap(), SanPlus::from_move(theirs.clone(), their_move).to_string(), "{fen}");
        }
    }
}
