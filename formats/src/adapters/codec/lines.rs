//! Splits text into lines as people save it: with any line ending, blank lines, comments and a title.

use memchr::{memchr_iter, memchr2, memrchr, memrchr2};

use crate::chess::SwarText;
use crate::chess::words::trim;
use crate::error::RecordFault;

/// The first line without the space around it, and its whole length.
pub(crate) fn first(bytes: &[u8]) -> (&[u8], usize) {
    let end = memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len());
    let ending = if bytes[end..].starts_with(b"\r\n") { 2 } else { usize::from(end < bytes.len()) };
    (trim(&bytes[..end]), end + ending)
}

/// The length of the `\n` or `\r\n` that `text` starts with.
#[inline(always)]
pub(crate) fn ending_len(text: SwarText) -> Option<usize> {
    if text.starts_with(b"\n") { Some(1) } else { text.starts_with(b"\r\n").then_some(2) }
}

/// Drops a carriage return at the very end, as a line feed that is not read yet may belong to it.
fn settled(bytes: &[u8]) -> &[u8] {
    bytes.strip_suffix(b"\r").unwrap_or(bytes)
}

pub(crate) fn whole_line_len(bytes: &[u8]) -> Option<usize> {
    memchr2(b'\n', b'\r', settled(bytes)).map(|_| first(bytes).1)
}

pub(crate) fn whole_lines_len(bytes: &[u8]) -> usize {
    memrchr2(b'\n', b'\r', settled(bytes)).map_or(0, |end| end + 1)
}

/// The line ending that `text` lacks.
pub(crate) fn separator(text: &[u8]) -> &'static [u8] {
    if text.ends_with(b"\n") { b"" } else { b"\n" }
}

/// The number of line endings.
pub(crate) fn count(bytes: &[u8]) -> u64 {
    let bare_returns = memchr_iter(b'\r', bytes).filter(|&at| bytes.get(at + 1) != Some(&b'\n'));
    (memchr_iter(b'\n', bytes).count() + bare_returns.count()) as u64
}

/// Adds to a fault in `text` that its line has a zero byte, if one follows soon.
#[cold]
pub(crate) fn name_zero_byte(fault: RecordFault, text: &[u8]) -> RecordFault {
    const NEAR_BYTES: usize = 4096;
    let rest = text.get(fault.byte()..).unwrap_or_default();
    if first(&rest[..rest.len().min(NEAR_BYTES)]).0.contains(&0) { fault.beside_zero_byte() } else { fault }
}

fn is_filler(line: &[u8]) -> bool {
    // 0x1a ends a file from DOS, and separators alone are a spreadsheet's empty row.
    matches!(line, [] | [0x1a] | [b'#' | b';' | b'%', ..] | [b'/', b'/', ..])
        || line.iter().all(|byte| b"|, \t".contains(byte))
}

#[inline]
pub(crate) fn filler_len(bytes: &[u8]) -> usize {
    let mut at = 0;
    while bytes.get(at).is_some_and(|&byte| !byte.is_ascii_alphanumeric() && byte != b'{') {
        match first(&bytes[at..]) {
            (line, len) if is_filler(line) => at += len,
            _ => break,
        }
    }
    at
}

/// Whether a line is words, and not even a damaged record.
pub(crate) fn is_prose(line: &[u8]) -> bool {
    let slashes = line.iter().filter(|&&byte| byte == b'/').count();
    slashes < 3 && !line.iter().any(|&byte| matches!(byte, b'{' | b'}') || byte.is_ascii_control() && byte != b'\t')
}

/// The length of the title, or 0. A title is a few lines of words with a record after them; the tail of a truncated
/// record is not one.
pub(crate) fn title_len(bytes: &[u8]) -> usize {
    const MAX_LINES: usize = 5;
    let mut end = 0;
    for _ in 0..=MAX_LINES {
        let start = end + filler_len(&bytes[end..]);
        let (line, len) = first(&bytes[start..]);
        if !is_prose(line) {
            return end;
        }
        if !line.windows(3).any(|letters| letters.iter().all(|&byte| byte.is_ascii_alphabetic() || !byte.is_ascii())) {
            break;
        }
        end = start + len;
    }
    0
}

/// Where to resume after a bad line that starts with a FEN: at the next line, or at a FEN that was appended to this
/// line after it was truncated.
pub(crate) fn resync_fen(bytes: &[u8]) -> usize {
    let len = first(bytes).1;
    let appended = || {
        let word = bytes[..len].rsplit(u8::is_ascii_whitespace).find(|word| memchr_iter(b'/', word).count() >= 7)?;
        let top_rank_end = (0..7).try_fold(word.len(), |end, _| memrchr(b'/', &word[..end]))?;
        let mut squares = 0;
        let start = word[..top_rank_end].iter().rposition(|&letter| {
            squares += if letter.is_ascii_digit() { letter - b'0' } else { 1 };
            squares >= 8
        })?;
        let start = word.as_ptr().addr() - bytes.as_ptr().addr() + start;
        // With no slash before it, this might be a top rank that has gained a letter.
        bytes[..start].contains(&b'/').then_some(start)
    };
    appended().unwrap_or(len)
}
