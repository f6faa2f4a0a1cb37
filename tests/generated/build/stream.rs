//! The bits of a value as the model writes them, and the codes that spell a number in them.

use crate::layout::{Int, Order, Width};
use crate::model::mask;

/// Bits in the order that they are read.
pub struct Stream {
    pub order: Order,
    pub bits: Vec<bool>,
}

impl Stream {
    pub fn new(order: Order) -> Self {
        Self { order, bits: Vec::new() }
    }

    pub fn put(&mut self, value: u128, bits: usize) {
        let significance = |index| if self.order == Order::Lsb { index } else { bits - 1 - index };
        self.bits.extend((0..bits).map(|index| value.unbounded_shr(significance(index) as u32) & 1 == 1));
    }

    pub fn put_with_endian(&mut self, value: u128, bits: usize, endian: Option<Order>) {
        let Some(endian) = endian else { return self.put(value, bits) };
        let mut own = Self::new(endian);
        own.put(value, bits);
        own.bytes().into_iter().for_each(|byte| self.put(byte.into(), 8));
    }

    /// The integer of `len` bits from `start`, with zeros past the end.
    pub fn integer(&self, start: usize, len: usize) -> u128 {
        let significance = |index| if self.order == Order::Lsb { index } else { len - 1 - index };
        (0..len).map(|index| u128::from(self.bits.get(start + index) == Some(&true)) << significance(index)).sum()
    }

    pub fn bytes(&self) -> Vec<u8> {
        (0..self.bits.len()).step_by(8).map(|start| self.integer(start, 8) as u8).collect()
    }

    /// Puts what `write` puts in a stream of `order`: whole bytes as they are, and else as one integer.
    pub fn nest(&mut self, order: Option<Order>, write: impl FnOnce(&mut Self)) {
        let Some(order) = order.filter(|&order| order != self.order) else { return write(self) };
        let mut inner = Self::new(order);
        write(&mut inner);
        match inner.bits.len() {
            len if len % 8 == 0 => inner.bytes().into_iter().for_each(|byte| self.put(byte.into(), 8)),
            len => self.put(inner.integer(0, len.min(128)), len),
        }
    }

    pub fn pad(&mut self, bits: usize, with_ones: bool) {
        self.bits.resize(self.bits.len() + bits, with_ones);
    }

    /// Puts 16 bits over those from `start`.
    pub fn patch(&mut self, start: usize, value: u128) {
        let mut word = Self::new(self.order);
        word.put(value, 16);
        self.bits[start..start + 16].copy_from_slice(&word.bits);
    }

    /// The sum of the bytes from `start` to `end`, each times its place.
    pub fn checksum(&self, start: usize, end: usize) -> u128 {
        (start..end).step_by(8).zip(1..).map(|(at, place)| self.integer(at, 8) * place).sum::<u128>() & mask(16)
    }

    /// Puts a sign-extended `value` in one of the codes. Returns whether the code has it.
    pub fn put_code(&mut self, code: &Width, ty: Int, value: u128) -> bool {
        let is_negative = ty.is_signed && value >> 127 == 1;
        let size = if is_negative { value.wrapping_neg() } else { value };
        let mut zeros_then = |zeros: usize, low: u128, bits: usize| {
            self.pad(zeros, false);
            self.put(1, 1);
            self.put(low, bits);
        };
        match *code {
            Width::ExpGolomb => {
                let number = if ty.is_signed { 2 * size - u128::from(!is_negative && size > 0) } else { size } + 1;
                zeros_then(number.ilog2() as usize, number, number.ilog2() as usize);
            }
            Width::Rice(bits) => {
                let number = if ty.is_signed { 2 * size - u128::from(is_negative) } else { size };
                zeros_then((number >> bits) as usize, number, bits);
            }
            Width::Vlq => {
                let groups = (1..19).take_while(|group| size >> (7 * group) > 0).count();
                (0..=groups)
                    .rev()
                    .for_each(|group| self.put(size >> (7 * group) & 127 | u128::from(group > 0) << 7, 8));
                return !is_negative;
            }
            Width::Bcd(bits) => {
                let digits = u128::from_str_radix(&size.to_string(), 16).ok().filter(|digits| *digits <= mask(bits));
                self.put(digits.unwrap_or(0), bits);
                return !is_negative && digits.is_some();
            }
            Width::SignMagnitude(bits) => {
                self.put(size | u128::from(is_negative) << (bits - 1), bits);
                return size <= mask(bits - 1);
            }
            _ => unreachable!("not a code"),
        }
        true
    }
}
