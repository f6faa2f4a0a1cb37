//! Splits one PGN game into the tokens of its main line.

use memchr::{memchr2, memchr2_iter};

use super::fast_path::{self, TagPair};
use crate::chess::{Outcome, labels, words};
use crate::kernel::Kernel;

/// The text that starts a game. Inside a tag or a comment, it shows that a file was truncated there and appended to.
pub(super) const GAME_START: &[u8] = b"[Event \"";

/// How far to look for the end of a comment after a `GAME_START` inside it.
pub(super) const QUOTE_LOOKAHEAD_BYTES: usize = 4096;

#[derive(Clone, Copy)]
pub(super) enum Token<'a> {
    Tag {
        name: &'a [u8],
        /// The value, with its quotes.
        value: &'a [u8],
    },
    Comment(&'a [u8]),
    Move(&'a [u8]),
    /// The marker that ends a game; `None` for `*`.
    End(Option<Outcome>),
    Broken(&'static str),
}

/// Yields each token with its offset. Variations, move numbers and annotations are passed over.
pub(super) struct Lexer<'a> {
    bytes: &'a [u8],
    pub(super) at: usize,
    /// The end of the last token, whether or not it was yielded.
    pub(super) end: usize,
    depth: usize,
    /// Where the outermost variation starts.
    variation: usize,
    first_tag: Option<&'a [u8]>,
    in_moves: bool,
    pub(super) is_over: bool,
    pub(super) is_cut_in_comment: bool,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            at: 0,
            end: 0,
            depth: 0,
            variation: 0,
            first_tag: None,
            in_moves: false,
            is_over: false,
            is_cut_in_comment: false,
        }
    }

    /// Continues at `end`, up to which a fast path has read the tokens.
    #[inline(always)]
    pub(super) fn resume(&mut self, end: usize) {
        (self.at, self.end) = (end, end);
    }

    /// Whether the next token follows a move, a comment among moves or a variation.
    #[inline(always)]
    pub(super) fn is_in_main_line(&self) -> bool {
        self.in_moves && self.depth == 0 && !self.is_over
    }

    /// Like `next`, but tries the fast path for a tag first.
    #[inline(always)]
    pub(super) fn next_tag(&mut self, kernel: impl Kernel) -> Option<(usize, Token<'a>)> {
        match fast_path::tag(kernel, self.bytes, self.at) {
            Some(TagPair { start, name, value, end })
                if !self.is_over && !self.in_moves && self.first_tag != Some(name) =>
            {
                self.first_tag = self.first_tag.or(Some(name));
                self.resume(end);
                Some((start, Token::Tag { name, value }))
            }
            _ => self.next(),
        }
    }

    pub(super) fn past_game(bytes: &'a [u8]) -> Self {
        let mut lexer = Self::new(bytes);
        lexer.by_ref().for_each(drop);
        lexer
    }

    pub(super) fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    fn line_len(&self) -> usize {
        memchr2(b'\n', b'\r', self.rest()).unwrap_or(self.rest().len())
    }

    pub(super) fn skip_space(&mut self) {
        loop {
            // Before the moves, any offset counts as the start of a line, so nothing depends on where the bytes were
            // cut.
            let starts_line = !self.in_moves || matches!(self.bytes[self.at - 1], b'\n' | b'\r');
            self.at += match self.rest() {
                [b' ' | b'\t'..=b'\r' | 0x1a | 0xa0, ..] => 1,
                [0xc2, 0xa0, ..] => 2,
                rest if rest.starts_with(words::BYTE_ORDER_MARK) => words::BYTE_ORDER_MARK.len(),
                [b';', ..] => self.line_len(),
                [b'%' | b'#', ..] | [b'/', b'/', ..] if starts_line => self.line_len(),
                _ => return,
            };
        }
    }

    /// The tag here, and its length.
    fn tag(&self) -> (Token<'a>, usize) {
        let rest = self.rest();
        let (mut is_quoted, mut is_escaped, mut last_bracket) = (false, false, None);
        let mut len = rest.len();
        for (at, &byte) in rest.iter().enumerate().skip(1) {
            if matches!(byte, b'\n' | b'\r') || rest[at..].starts_with(GAME_START) {
                len = at;
                break;
            }
            is_quoted ^= byte == b'"' && !is_escaped;
            is_escaped = byte == b'\\' && !is_escaped;
            if byte == b']' {
                // With a stray quote in the value, the last bracket of the line ends the tag.
                last_bracket = Some(at);
                if !is_quoted {
                    break;
                }
            }
        }
        let Some(close) = last_bracket else { return (Token::Broken("the tag has no closing ]"), len) };
        let inside = rest[1..close].trim_ascii();
        let (name, value) =
            inside.split_at(inside.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_').count());
        if name.is_empty() {
            return (Token::Broken("the tag has no name"), close + 1);
        }
        (Token::Tag { name, value }, close + 1)
    }

    pub(super) fn comment(&mut self) -> Token<'a> {
        let rest = self.rest();
        let starts_game = |text: &[u8]| text.starts_with(GAME_START) && !is_quoted_in_comment(text);
        let close = memchr2_iter(b'}', b'[', rest).find(|&at| rest[at] == b'}' || starts_game(&rest[at..]));
        let len = close.unwrap_or(rest.len());
        self.at += len;
        if rest.get(len) != Some(&b'}') {
            (self.is_over, self.is_cut_in_comment) = (true, true);
            return Token::Broken("the comment has no closing }");
        }
        self.at += 1;
        Token::Comment(&rest[1..len])
    }

    fn word(&mut self) -> Option<Token<'a>> {
        let rest = self.rest();
        let is_break = |byte: &u8| byte.is_ascii_whitespace() || b"{}()[;$*".contains(byte);
        if rest[0] == b'*' {
            self.at += 1;
            return Some(Token::End(None));
        }
        let word = &rest[..1 + rest[1..].iter().take_while(|byte| !is_break(byte)).count()];
        self.at += word.len();
        if let Some(result) = labels::parse_marker(word) {
            return Some(Token::End(Some(result)));
        }
        let word = without_number(word);
        let word = if matches!(word, b"e.p." | b"e.p" | b"ep") { &[] } else { word };
        let is_glyph = |byte: &u8| b"+-=!?/~<>#".contains(byte) || !byte.is_ascii();
        let is_annotation = word.starts_with(b"$") || word.iter().all(is_glyph) && word != b"--";
        (!is_annotation).then_some(Token::Move(word))
    }

    /// Consumes one token at any depth of variation, and returns it if the iterator yields it.
    fn step(&mut self) -> Option<Token<'a>> {
        let unclosed = (self.depth > 0).then_some(Token::Broken("a variation has no closing )"));
        let token = match self.rest().first() {
            None => {
                self.is_over = true;
                return unclosed;
            }
            Some(b'[') => {
                let (tag, len) = self.tag();
                let name = if let Token::Tag { name, .. } = tag { Some(name) } else { None };
                if self.in_moves || name.is_some() && name == self.first_tag {
                    self.is_over = true;
                    return unclosed;
                }
                self.first_tag = self.first_tag.or(name);
                self.at += len;
                self.is_over = name.is_none() && self.rest().starts_with(GAME_START);
                Some(tag)
            }
            Some(b'{') => Some(self.comment()),
            Some(&bracket @ (b'(' | b')')) => {
                self.variation = if self.depth == 0 { self.at } else { self.variation };
                (self.at, self.in_moves) = (self.at + 1, true);
                let depth = self.depth.checked_add_signed(if bracket == b'(' { 1 } else { -1 });
                self.depth = depth.unwrap_or(0);
                depth.is_none().then_some(Token::Broken("this ) closes no variation"))
            }
            Some(_) => {
                self.in_moves = true;
                self.word()
            }
        };
        self.end = self.at;
        let token = token.filter(|token| self.depth == 0 || matches!(token, Token::Broken(_)));
        self.is_over |= matches!(token, Some(Token::End(_)));
        token
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = (usize, Token<'a>);

    fn next(&mut self) -> Option<Self::Item> {
        while !self.is_over {
            self.skip_space();
            let start = self.at;
            if let Some(token) = self.step() {
                // Only a variation that is never closed gives a token of no bytes.
                return Some((if self.at == start { self.variation } else { start }, token));
            }
        }
        None
    }
}

/// Whether the `GAME_START` at the start of `text`, inside a comment, is only quoted there: the comment closes soon
/// after it, and before another opens.
fn is_quoted_in_comment(text: &[u8]) -> bool {
    let near = &text[..text.len().min(QUOTE_LOOKAHEAD_BYTES)];
    memchr2(b'{', b'}', near).is_some_and(|at| near[at] == b'}')
}

/// Strips a move number: `1.e4` and `1...e4` give `e4`, and `12` gives nothing.
fn without_number(word: &[u8]) -> &[u8] {
    let after = &word[word.iter().take_while(|byte| byte.is_ascii_digit()).count()..];
    let mut rest = after;
    while let Some(more) = rest.strip_prefix(b".").or(rest.strip_prefix("…".as_bytes())) {
        rest = more;
    }
    if after.is_empty() || rest.len() < after.len() { rest } else { word }
}
