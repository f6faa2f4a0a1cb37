//! Writes a game in PGN's export form.

use cozy_chess::Color;

use crate::adapters::codec::{Link, RecordRows};
use crate::chess::{Entry, Outcome, Position, Score, ShortText, TextWriter, fen, san};
use crate::kernel::Kernel;

const LINE_WIDTH: usize = 79;

/// Wraps the movetext into lines of at most `LINE_WIDTH`.
#[derive(Default)]
struct LineWrapper {
    column: usize,
    /// Whether the last word is a move, so that Black's needs no number.
    ends_in_move: bool,
}

impl LineWrapper {
    /// Adds a word in two parts.
    #[inline(always)]
    fn add(&mut self, [head, tail]: [ShortText; 2], writer: &mut TextWriter<'_>) {
        let (len, is_first) = (head.len() + tail.len(), self.column == 0);
        let end = self.column + usize::from(!is_first) + len;
        let space = std::hint::select_unpredictable(end > LINE_WIDTH, b'\n', b' ');
        self.column = std::hint::select_unpredictable(end > LINE_WIDTH, len, end);
        writer.put(ShortText::new(&[space]).only_if(!is_first));
        writer.put(head);
        writer.put(tail);
    }

    fn open_with_eval(&mut self, centipawns: i16, writer: &mut TextWriter<'_>) {
        let command = ShortText::new(b"{[%eval ");
        writer.put(command);
        self.add([ShortText::new(b"-").only_if(centipawns < 0), pawns(centipawns).and(ShortText::new(b"]}"))], writer);
        self.column += command.len();
    }

    #[inline(always)]
    fn add_ply(&mut self, Entry { position, score, .. }: &Entry, san: ShortText, writer: &mut TextWriter<'_>) {
        let is_white = position.side_to_move() == Color::White;
        let dots = ShortText::new(b"..").only_if(!is_white).and(ShortText::new(b"."));
        let (number, is_numbered) =
            (ShortText::number(position.fullmove_number()).and(dots), is_white | !self.ends_in_move);
        self.add([number.only_if(is_numbered), ShortText::new(b" ").only_if(is_numbered).and(san)], writer);
        self.ends_in_move = score.is_none();
        if let Some(for_white) = score.map(Score::centipawns) {
            let is_behind = (for_white != 0) & ((for_white < 0) == is_white);
            let head = ShortText::new(&[b'{', b"+-"[usize::from(is_behind)]]).and(pawns(for_white));
            // Other readers expect a depth, and 0 says that none is known.
            self.add([head, ShortText::new(b"/0}")], writer);
        }
    }
}

/// The size of a score in pawns, with two decimals and no sign.
#[inline(always)]
fn pawns(centipawns: i16) -> ShortText {
    let size = centipawns.unsigned_abs();
    ShortText::number(size / 100).and(ShortText::new(b".")).and(ShortText::two_digits(size))
}

#[inline(always)]
pub(super) fn game(kernel: impl Kernel, record: RecordRows<'_>, out: &mut Vec<u8>) {
    let first = record.first();
    let result = first.result.map_or("*", Outcome::as_pgn);
    out.extend(b"[Event \"?\"]\n[Site \"?\"]\n[Date \"????.??.??\"]\n[Round \"?\"]\n[White \"?\"]\n[Black \"?\"]\n");
    ["[Result \"", result, "\"]\n"].iter().for_each(|text| out.extend(text.bytes()));
    if first.position.is_chess960() {
        out.extend(b"[Variant \"Chess960\"]\n");
    }
    // With no moves, no score and no FEN, a standalone position would read back as an empty game.
    if first.position != Position::start() || record.link() == Link::Standalone && first.score.is_none() {
        out.extend(b"[SetUp \"1\"]\n[FEN \"");
        TextWriter::append(
            out,
            #[inline(always)]
            |writer| {
                fen::put_x_fen(kernel, &first.position, writer);
            },
        );
        out.extend(b"\"]\n");
    }
    out.push(b'\n');

    let mut text = LineWrapper::default();
    if let (Link::Standalone, Some(score)) = (record.link(), first.score.map(Score::centipawns)) {
        TextWriter::append(out, |writer| text.open_with_eval(score, writer));
    }
    let end = record.rows.last().and_then(|row| row.entry.position.after(row.entry.mv?));
    let next_positions = record.rows[1..].iter().map(|row| &row.entry.position).chain(&end);
    for ((mv, row), next) in record.plies().zip(next_positions) {
        let san = san::format_move(kernel, &row.entry.position, mv, next);
        TextWriter::append(
            out,
            #[inline(always)]
            |writer| text.add_ply(&row.entry, san, writer),
        );
    }
    TextWriter::append(out, |writer| text.add([ShortText::new(result.as_bytes()), ShortText::default()], writer));
    out.extend(b"\n\n");
}
