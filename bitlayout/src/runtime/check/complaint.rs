//! The text of a compile error, put together in a constant, where `format!` is not available.

use crate::runtime::expression::Number;

const CAPACITY: usize = 400;

pub(super) type Complaint = Option<Message>;

pub enum Piece<'a> {
    Text(&'a str),
    Number(Number),
}

pub struct Message {
    bytes: [u8; CAPACITY],
    len: usize,
}

impl Message {
    pub(super) const fn new(pieces: &[Piece<'_>]) -> Self {
        let mut message = Self { bytes: [0; CAPACITY], len: 0 };
        let mut index = 0;
        while index < pieces.len() {
            match pieces[index] {
                Piece::Text(text) => message.push(text.as_bytes()),
                Piece::Number(number) => {
                    if number.is_negative() {
                        message.push(b"-");
                    }
                    message.push_digits(number.magnitude());
                }
            }
            index += 1;
        }
        message
    }

    /// Drops a piece that does not fit as a whole, so that the text stays UTF-8.
    const fn push(&mut self, bytes: &[u8]) {
        if self.len + bytes.len() <= CAPACITY {
            self.bytes.split_at_mut(self.len).1.split_at_mut(bytes.len()).0.copy_from_slice(bytes);
            self.len += bytes.len();
        }
    }

    const fn push_digits(&mut self, number: u128) {
        if number >= 10 {
            self.push_digits(number / 10);
        }
        self.push(&[b'0' + (number % 10) as u8]);
    }

    pub const fn as_str(&self) -> &str {
        match core::str::from_utf8(self.bytes.split_at(self.len).0) {
            Ok(text) => text,
            Err(_) => "this layout is not valid",
        }
    }
}

/// `Some` message made of string literals, `{text}`, `[integer]` and `(Number)`.
macro_rules! complain {
    (@piece {$text:expr}) => { $crate::runtime::check::complaint::Piece::Text($text) };
    (@piece [$number:expr]) => { $crate::runtime::check::complaint::Piece::Number($crate::runtime::expression::Number::signed($number as i128)) };
    (@piece ($number:expr)) => { $crate::runtime::check::complaint::Piece::Number($number) };
    (@piece $text:literal) => { $crate::runtime::check::complaint::Piece::Text($text) };
    ($($piece:tt)*) => { Some($crate::runtime::check::complaint::Message::new(&[$(complain!(@piece $piece)),*])) };
}

pub(super) use complain;
