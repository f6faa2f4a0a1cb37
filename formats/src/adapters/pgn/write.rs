//! A game in PGN's export form.

use cozy_chess::Color;

use crate::adapters::codec::{Link, Record};
use crate::chess::{Entry, Outcome, Pen, Position, Score, Snippet, fen, san};
use crate::kernel::Kernel;

const LINE_WIDTH: usize = 79;

/// Words on lines of at most `LINE_WIDTH`.
#[derive(Default)]
struct Paragraph {
    column: usize,
    /// Whether the last word is a move, so that Black's needs no number.
    ends_in_move: bool,
}

impl Paragraph {
    /// Adds a word in two parts.
    #[inline(always)]
    fn add(&mut self, [head, tail]: [Snippet; 2], pen: &mut Pen<'_>) {
        let (len, is_first) = (head.len() + tail.len(), self.column == 0);
        let end = self.column + usize::from(!is_first) + len;
        let space = std::hint::select_unpredictable(end > LINE_WIDTH, b'\n', b' ');
        self.column = std::hint::select_unpredictable(end > LINE_WIDTH, len, end);
        pen.put(Snippet::new(&[space]).only_if(!is_first));
        pen.put(head);
        pen.put(tail);
    }

    fn open_with_eval(&mut self, centipawns: i16, pen: &mut Pen<'_>) {
        let command = Snippet::new(b"{[%eval ");
        pen.put(command);
        self.add([Snippet::new(b"-").only_if(centipawns < 0), pawns(centipawns).and(Snippet::new(b"]}"))], pen);
        self.column += command.len();
    }

    #[inline(always)]
    fn add_ply(&mut self, Entry { position, score, .. }: &Entry, san: Snippet, pen: &mut Pen<'_>) {
        let is_white = position.side_to_move() == Color::White;
        let dots = Snippet::new(b"..").only_if(!is_white).and(Snippet::new(b"."));
        let (number, is_numbered) =
            (Snippet::number(position.fullmove_number()).and(dots), is_white | !self.ends_in_move);
        self.add([number.only_if(is_numbered), Snippet::new(b" ").only_if(is_numbered).and(san)], pen);
        self.ends_in_move = score.is_none();
        if let Some(for_white) = score.map(Score::centipawns) {
            let is_behind = (for_white != 0) & ((for_white < 0) == is_white);
            let head = Snippet::new(&[b'{', b"+-"[usize::from(is_behind)]]).and(pawns(for_white));
            // Other readers expect a depth, and 0 says that none is known.
            self.add([head, Snippet::new(b"/0}")], pen);
        }
    }
}

/// Without a sign.
#[inline(always)]
fn pawns(centipawns: i16) -> Snippet {
    let size = centipawns.unsigned_abs();
    Snippet::number(size / 100).and(Snippet::new(b".")).and(Snippet::two_digits(size))
}

#[inline(always)]
pub(super) fn game(kernel: impl Kernel, record: Record<'_>, out: &mut Vec<u8>) {
    let first = record.first();
    let result = first.result.map_or("*", Outcome::as_pgn);
    out.extend(b"[Event \"?\"]\n[Site \"?\"]\n[Date \"????.??.??\"]\n[Round \"?\"]\n[White \"?\"]\n[Black \"?\"]\n");
    ["[Result \"", result, "\"]\n"].iter().for_each(|text| out.extend(text.bytes()));
    if first.position.is_chess960() {
        out.extend(b"[Variant \"Chess960\"]\n");
    }
    // With no moves, no score and no FEN, it would read back as no position.
    if first.position != Position::start() || record.link() == Link::Lone && first.score.is_none() {
        out.extend(b"[SetUp \"1\"]\n[FEN \"");
        Pen::append(
            out,
            #[inline(always)]
            |pen| {
                fen::put_x_fen(kernel, &first.position, pen);
            },
        );
        out.extend(b"\"]\n");
    }
    out.push(b'\n');

    let mut text = Paragraph::default();
    if let (Link::Lone, Some(score)) = (record.link(), first.score.map(Score::centipawns)) {
        Pen::append(out, |pen| text.open_with_eval(score, pen));
    }
    let end = record.rows.last().and_then(|row| row.entry.position.after(row.entry.mv?));
    let sequels = record.rows[1..].iter().map(|row| &row.entry.position).chain(&end);
    for ((mv, row), next) in record.plies().zip(sequels) {
        let san = san::spell(kernel, &row.entry.position, mv, next);
        Pen::append(
            out,
            #[inline(always)]
            |pen| text.add_ply(&row.entry, san, pen),
        );
    }
    Pen::append(out, |pen| text.add([Snippet::new(result.as_bytes()), Snippet::default()], pen));
    out.extend(b"\n\n");
}
