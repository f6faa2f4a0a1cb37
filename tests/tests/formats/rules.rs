//! The rules of chess and the notations.

use bitlayout_tests::files::random_games;
use formats::{Position, cozy_chess};

fn perft(position: &Position, depth: u32) -> u64 {
    let after = |mv| {
        let mut next = *position;
        next.play(mv).unwrap();
        perft(&next, depth - 1)
    };
    let moves = position.legal_moves();
    if depth == 1 { moves.len() as u64 } else { moves.into_iter().map(after).sum() }
}

/// From the Chess Programming Wiki's "Perft Results" and "Chess960 Perft Results".
#[test]
fn perft_gives_the_published_counts() {
    for (fen, depth, nodes) in [
        ("rnbqkbnr/pppppppp/8/8/8/8/PPPPPPPP/RNBQKBNR w KQkq - 0 1", 4, 197_281),
        ("r3k2r/p1ppqpb1/bn2pnp1/3PN3/1p2P3/2N2Q1p/PPPBBPPP/R3K2R w KQkq -", 4, 4_085_603),
        ("8/2p5/3p4/KP5r/1R3p1k/8/4P1P1/8 w - - 0 1", 5, 674_624),
        ("r3k2r/Pppp1ppp/1b3nbN/nP6/BBP1P3/q4N2/Pp1P2PP/R2Q1RK1 w kq - 0 1", 4, 422_333),
        ("rnbq1k1r/pp1Pbppp/2p5/8/2B5/8/PPP1NnPP/RNBQK2R w KQ - 1 8", 3, 62_379),
        ("r4rk1/1pp1qppp/p1np1n2/2b1p1B1/2B1P1b1/P1NP1N2/1PP1QPPP/R4RK1 w - - 0 10", 3, 89_890),
        ("bqnb1rkr/pp3ppp/3ppn2/2p5/5P2/P2P4/NPP1P1PP/BQ1BNRKR w HFhf - 2 9", 4, 326_672),
        ("2nnrbkr/p1qppppp/8/1ppb4/6PP/3PP3/PPP2P2/BQNNRBKR w HEhe - 1 9", 4, 667_366),
        ("b1q1rrkb/pppppppp/3nn3/8/P7/1PPP4/4PPPP/BQNNRKRB w GE - 1 9", 4, 273_318),
        ("qbbnnrkr/2pp2pp/p7/1p2pp2/8/P3PP2/1PPP1KPP/QBBNNR1R w hf - 0 9", 4, 382_958),
    ] {
        assert_eq!(perft(&fen.parse().unwrap(), depth), nodes, "{fen}");
    }
}

#[test]
fn random_games_agree_with_cozy_chess() {
    for game in [random_games(1, 40, false), random_games(2, 80, true)].concat() {
        let mut board = cozy_chess::Board::try_from(game.start()).unwrap();
        for entry in game.entries().iter().take_while(|entry| entry.position.halfmove_clock() < 100) {
            assert_eq!(Position::try_from(&board).unwrap(), entry.position);
            let mut theirs = Vec::new();
            board.generate_moves(|moves| {
                theirs.extend(moves.into_iter().map(|mv| mv.to_string()));
                false
            });
            let mut ours: Vec<_> = entry.position.legal_moves().iter().map(ToString::to_string).collect();
            ours.sort();
            theirs.sort();
            assert_eq!(ours, theirs, "{}", entry.position);

            let mv = entry.mv.unwrap();
            let san = cozy_chess::util::display_san_move(&board, mv.into()).to_string();
            assert_eq!(entry.position.san(mv).unwrap(), san, "{}", entry.position);
            assert_eq!(entry.position.parse_san(&san).unwrap(), mv);
            assert_eq!(entry.position.parse_uci(&mv.to_string()).unwrap(), mv);
            board.play(mv.into());
        }
    }
}

#[test]
fn a_clock_past_100_converts_to_cozy_chess_as_100() {
    let position: Position = "8/5k2/8/8/2r5/8/1R3K2/8 w - - 140 140".parse().unwrap();
    assert_eq!(cozy_chess::Board::try_from(&position).unwrap().halfmove_clock(), 100);
}

#[test]
fn every_form_of_fen_is_written_in_one() {
    for (read, written) in [
        ("r3k2r/8/8/8/8/8/8/R3K2R w HAha -", "r3k2r/8/8/8/8/8/8/R3K2R w KQkq - 0 1"),
        ("rr2k2r/8/8/8/8/8/8/1RK2R1R b KQq - 3 0", "rr2k2r/8/8/8/8/8/8/1RK2R1R b HBa - 3 1"),
        ("rr2k2r/8/8/8/8/8/8/1RK2R1R b Fb - 3 9", "rr2k2r/8/8/8/8/8/8/1RK2R1R b Fb - 3 9"),
        ("4k3/8/8/8/3pP3/8/8/4K3 b - e3 0 1", "4k3/8/8/8/3pP3/8/8/4K3 b - e3 0 1"),
        ("4k3/8/8/8/4P3/8/8/4K3 b - e3 0 1", "4k3/8/8/8/4P3/8/8/4K3 b - - 0 1"),
        ("8/8/8/KPp4r/8/8/8/6k1 w - c6 0 41", "8/8/8/KPp4r/8/8/8/6k1 w - - 0 41"),
    ] {
        assert_eq!(read.parse::<Position>().unwrap().to_string(), written);
        assert_eq!(read.parse::<Position>().unwrap(), written.parse().unwrap());
    }
}

#[test]
fn a_bad_fen_says_what_is_wrong() {
    for (fen, cause) in [
        ("4k3/8/8/8/8/8/4K3 w - -", "eight ranks"),
        ("4k4/8/8/8/8/8/8/4K3 w - -", "rank 8 has 9 squares"),
        ("4k3/8/8/8/8/8/8/4X3 w - -", "found `X`"),
        ("4k3/8/8/8/8/8/8/4K3", "the side to move"),
        ("4k3/8/8/8/8/8/8/4K3 w", "castling rights"),
        ("4k3/8/8/8/8/8/8/4K3 w K -", "castle K has no king and rook"),
        ("4k3/8/8/8/8/8/8/4K3 w - e6", "no pawn can just have passed"),
        ("4k3/8/8/8/8/8/8/4K3 w - - 70000 1", "from 0 to 65535"),
        ("4k3/8/8/8/8/8/8/4K3 w - - 0 1 2", "the end of the FEN"),
        ("8/8/8/8/8/8/8/4K3 w - -", "Black has 0 kings"),
        ("P3k3/8/8/8/8/8/8/4K3 w - -", "a pawn stands on a8"),
        ("4k3/8/8/8/8/8/4R3/4K3 w - -", "Black is in check"),
        ("8/8/8/8/8/8/4k3/4K3 w - -", "Black is in check"),
    ] {
        let error = fen.parse::<Position>().unwrap_err().to_string();
        assert!(error.contains(cause), "{fen}: {error}");
    }
}

#[test]
fn an_illegal_move_says_why_and_changes_nothing() {
    let position: Position = "4k3/4r3/8/8/8/8/4B1p1/R3K2R w K - 0 1".parse().unwrap();
    for (uci, cause) in [
        ("a2a3", "a2 is empty"),
        ("e7e6", "it is White's move"),
        ("e2d3", "the king would be in check"),
        ("e1g1", "blocked or attacked"),
        ("a1b2", "the rook has no plain move to b2"),
        ("a1a8q", "no such promotion"),
        ("e9e4", "a move such as e2e4"),
    ] {
        let error = position.parse_uci(uci).unwrap_err().to_string();
        assert!(error.contains(cause), "{uci}: {error}");
    }
    let mut played = position;
    assert!(played.play(Position::start().parse_uci("g1f3").unwrap()).is_err());
    assert_eq!(played, position);
}
