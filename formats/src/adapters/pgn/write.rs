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
        let mut pen = Pen::new(out);
        fen::put_x_fen(kernel, &first.position, &mut pen);
        let end = pen.end();
        out.truncate(end);
        out.extend(b"\"]\n");
    }
    out.push(b'\n');

    let (mut text, mut is_interrupted) = (Paragraph::default(), true);
    for (index, row) in record.rows.iter().enumerate() {
        let Entry { ref position, mv, score, .. } = row.entry;
        let mut pen = Pen::new(out);
        if let (Link::Lone, Some(score)) = (row.link, score.map(Score::centipawns)) {
            let head = Snippet::new(b"{[%eval ");
            pen.put(head);
            text.add([Snippet::new(b"-").only_if(score < 0), pawns(score).and(Snippet::new(b"]}"))], &mut pen);
            text.column += head.len();
        }
        if let Some(mv) = mv {
            let last;
            let next = match record.rows.get(index + 1) {
                Some(next) => &next.entry.position,
                None => {
                    last = position.after(mv).expect("a row's move is legal");
                    &last
                }
            };
            let is_white = position.side_to_move() == Color::White;
            let dots = Snippet::new(b"..").only_if(!is_white).and(Snippet::new(b"."));
            let number = Snippet::number(position.fullmove_number()).and(dots);
            let mv = Snippet::new(b" ").only_if(is_white | is_interrupted).and(san::spell(kernel, position, mv, next));
            text.add([number.only_if(is_white | is_interrupted), mv], &mut pen);
            is_interrupted = score.is_some();
            if let Some(for_white) = score.map(Score::centipawns) {
                let is_behind = (for_white != 0) & ((for_white < 0) == is_white);
                let head = Snippet::new(&[b'{', b"+-"[usize::from(is_behind)]]).and(pawns(for_white));
                // Other readers expect a depth, and 0 says that none is known.
                text.add([head, Snippet::new(b"/0}")], &mut pen);
            }
        }
        if index + 1 == record.rows.len() {
            text.add([Snippet::new(result.as_bytes()), Snippet::default()], &mut pen);
        }
        let end = pen.end();
        out.truncate(end);
    }
    out.extend(b"\n\n");
}
