//! A game in PGN's export form.

use cozy_chess::Color;

use crate::adapters::codec::{Link, Record};
use crate::chess::{Outcome, Position, fen, san};

const LINE_WIDTH: usize = 79;

/// Words on lines of at most `LINE_WIDTH`.
struct Paragraph<'a> {
    out: &'a mut Vec<u8>,
    column: usize,
}

impl Paragraph<'_> {
    fn add(&mut self, word: &[u8]) {
        if self.column + 1 + word.len() > LINE_WIDTH {
            self.out.push(b'\n');
            self.column = 0;
        } else if self.column > 0 {
            self.out.push(b' ');
            self.column += 1;
        }
        self.out.extend(word);
        self.column += word.len();
    }
}

fn pawns(centipawns: i32) -> String {
    let (sign, size) = (if centipawns < 0 { '-' } else { '+' }, centipawns.unsigned_abs());
    format!("{sign}{}.{:02}", size / 100, size % 100)
}

pub(super) fn game(record: Record<'_>, out: &mut Vec<u8>) {
    let first = record.first();
    let result = first.result.map_or("*", Outcome::as_pgn);
    out.extend(b"[Event \"?\"]\n[Site \"?\"]\n[Date \"????.??.??\"]\n[Round \"?\"]\n[White \"?\"]\n[Black \"?\"]\n");
    out.extend(format!("[Result \"{result}\"]\n").bytes());
    if first.position.is_chess960() {
        out.extend(b"[Variant \"Chess960\"]\n");
    }
    // With no moves, no score and no FEN, it would read back as no position.
    if first.position != Position::start() || record.link() == Link::Lone && first.score.is_none() {
        out.extend(b"[SetUp \"1\"]\n[FEN \"");
        fen::write_x_fen(&first.position, out);
        out.extend(b"\"]\n");
    }
    out.push(b'\n');

    let mut text = Paragraph { out, column: 0 };
    if let (Link::Lone, Some(score)) = (record.link(), first.score) {
        text.add(format!("{{[%eval {}]}}", pawns(score.centipawns().into()).trim_start_matches('+')).as_bytes());
    }
    let (mut word, mut is_interrupted) = (Vec::new(), true);
    for (mv, row) in record.plies() {
        let position = &row.entry.position;
        let is_white = position.side_to_move() == Color::White;
        word.clear();
        if is_white || is_interrupted {
            word.extend(itoa::Buffer::new().format(position.fullmove_number()).bytes());
            word.extend(if is_white { ". " } else { "... " }.bytes());
        }
        san::write(position, mv, &mut word);
        text.add(&word);
        is_interrupted = row.entry.score.is_some();
        if let Some(for_white) = row.entry.score.map(|score| i32::from(score.centipawns())) {
            // Other readers expect a depth, and 0 says that none is known.
            text.add(format!("{{{}/0}}", pawns(if is_white { for_white } else { -for_white })).as_bytes());
        }
    }
    text.add(result.as_bytes());
    out.extend(b"\n\n");
}
