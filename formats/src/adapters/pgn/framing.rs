//! Finds where PGN games end, and what lies between them, without playing their moves.

use memchr::{memchr, memchr2, memmem, memrchr2};

use super::lexer::{GAME_START, Lexer, QUOTE_LOOKAHEAD_BYTES, Token};
use crate::adapters::codec::lines;

/// The length of the first game, if something after it shows that it is all there.
pub(super) fn game_len(bytes: &[u8]) -> Option<usize> {
    let lexer = Lexer::past_game(bytes);
    // Bytes that are still to come may close a comment that seems cut.
    let unsettled = if lexer.is_cut_in_comment { QUOTE_LOOKAHEAD_BYTES } else { 0 };
    (lexer.at + unsettled < bytes.len()).then_some(lexer.end)
}

/// The length of all the whole games. Only the text after `last_sure_end` is lexed, so the thread that cuts a file into
/// chunks does little work.
pub(super) fn whole_len(bytes: &[u8]) -> usize {
    let mut end = last_sure_end(bytes).unwrap_or(0);
    while let Some(len) = game_len(&bytes[end..]) {
        end += len;
    }
    end
}

/// Searches backwards for a point that is between two games whatever came before its line, even an open comment.
fn last_sure_end(bytes: &[u8]) -> Option<usize> {
    /// After this many `[Event` tags, the file is taken to have no such point.
    const MAX_TRIES: usize = 8;
    memmem::rfind_iter(bytes, GAME_START).take(MAX_TRIES).find_map(|start| {
        let (before, after) = bytes.split_at(start);
        let opens_first =
            memchr2(b'{', b'}', after).map_or(after.len() >= QUOTE_LOOKAHEAD_BYTES, |at| after[at] == b'{');
        let end = before.trim_ascii_end().len();
        let line = &before[memrchr2(b'\n', b'\r', &before[..end])? + 1..end];
        (opens_first && before.ends_with(b"\n") && ends_game(line)).then_some(end)
    })
}

/// Whether `line` ends in a result marker, both if it starts among the moves and if it starts inside a comment that it
/// closes. A line that lies wholly in a comment may pass too.
fn ends_game(line: &[u8]) -> bool {
    let is_moves = |text: &[u8]| {
        let mut lexer = Lexer::new(text);
        let is_ended = matches!(lexer.by_ref().last(), Some((_, Token::End(_))));
        is_ended && lexer.end == text.len()
    };
    is_moves(line) && memchr(b'}', line).is_none_or(|at| is_moves(&line[at + 1..]))
}

/// Where the next game starts, or else the end.
pub(super) fn resync(bytes: &[u8]) -> usize {
    let lexer = Lexer::past_game(bytes);
    if lexer.at < bytes.len() { lexer.end } else { bytes.len() }
}

/// What must follow a game so that the next one cannot be taken for more of it.
pub(super) fn separator(game: &[u8]) -> &'static [u8] {
    if matches!(Lexer::new(game).last(), Some((_, Token::End(_)))) { b"\n\n" } else { b"\n*\n\n" }
}

/// The length of the leading space, and of comments that belong to no game.
pub(super) fn filler_len(bytes: &[u8]) -> usize {
    let mut lexer = Lexer::new(bytes);
    lexer.skip_space();
    let space = lexer.at;
    while lexer.rest().starts_with(b"{") && matches!(lexer.comment(), Token::Comment(_)) {
        lexer.skip_space();
    }
    if !lexer.is_over && matches!(lexer.rest(), [] | [b'[', ..]) { lexer.at } else { space }
}

/// The length of the lines of words before the first tag.
pub(super) fn title_len(bytes: &[u8]) -> usize {
    let start = filler_len(bytes);
    let mut at = start;
    while at < bytes.len() {
        let (line, len) = lines::first(&bytes[at..]);
        if line.starts_with(b"[") {
            return if at == start { 0 } else { at };
        }
        let is_move_text =
            line.starts_with(b"1.") || Lexer::new(line).any(|(_, token)| matches!(token, Token::End(Some(_))));
        if is_move_text || !lines::is_prose(line) {
            break;
        }
        at += len;
    }
    0
}
