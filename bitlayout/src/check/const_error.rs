//! The text of a compile error, put together in a constant, where `format!` is not available.

use crate::expr::Number;

const CAPACITY: usize = 400;

/// A piece of a [`ConstError`]'s message.
pub enum TextPart<'a> {
    /// Text that is copied as it is.
    Text(&'a str),
    /// A number that is written in decimal.
    Number(Number),
}

/// The message of a compile error, in a buffer of fixed size.
pub struct ConstError {
    bytes: [u8; CAPACITY],
    len: usize,
}

impl ConstError {
    pub(super) const fn new(pieces: &[TextPart<'_>]) -> Self {
        let mut message = Self { bytes: [0; CAPACITY], len: 0 };
        let mut index = 0;
        while index < pieces.len() {
            match pieces[index] {
                TextPart::Text(text) => message.push(text.as_bytes()),
                TextPart::Number(number) => {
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

    /// Appends `bytes`, or drops them all if they do not fit, so that the text stays valid UTF-8.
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

    /// The message.
    pub const fn as_str(&self) -> &str {
        match core::str::from_utf8(self.bytes.split_at(self.len).0) {
            Ok(text) => text,
            Err(_) => "this layout is not valid",
        }
    }
}

/// Builds `Some(ConstError)` from a sequence of string literals, `{text}`, `[integer]` and `(Number)`.
macro_rules! error {
    (@piece {$text:expr}) => { $crate::check::const_error::TextPart::Text($text) };
    (@piece [$number:expr]) => { $crate::check::const_error::TextPart::Number($crate::expr::Number::signed($number as i128)) };
    (@piece ($number:expr)) => { $crate::check::const_error::TextPart::Number($number) };
    (@piece $text:literal) => { $crate::check::const_error::TextPart::Text($text) };
    ($($piece:tt)*) => { Some($crate::check::const_error::ConstError::new(&[$(error!(@piece $piece)),*])) };
}

pub(super) use error;
