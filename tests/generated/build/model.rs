//! What the attribute reference says that a value's bits are, one bit at a time.

use fastrand::Rng;

use crate::expr::{Expr, Failure, Values};
use crate::layout::{Ending, Field, Int, Layer, Layout, Leaf, Order, Width};

pub struct Sample {
    /// The value's numbers, lengths, variants and `Option`s, in the order of its declaration.
    pub tape: Vec<u128>,
    /// `None` if the encoder must refuse it.
    pub bytes: Option<Vec<u8>>,
}

/// A random value of a layout, now and then a bad one. `None` if the model cannot judge it.
pub fn sample(rng: &mut Rng, layouts: &[Layout], index: usize) -> Option<Sample> {
    let given = rng.i128(0..128);
    let mut model = Model { rng, layouts, tape: Vec::new(), is_refused: false, is_unknown: false };
    let mut stream = Stream::new(layouts[index].order.unwrap_or(Order::Lsb));
    model.layout(index, given, &mut stream);
    (!model.is_unknown).then(|| Sample { tape: model.tape, bytes: (!model.is_refused).then(|| stream.bytes()) })
}

pub fn mask(bits: usize) -> u128 {
    u128::MAX.unbounded_shr(128 - bits as u32)
}

/// Often an extreme, so that it meets tags and codes.
pub fn random_bits(rng: &mut Rng, bits: usize) -> u128 {
    let small = rng.u128(..4);
    [0, 1, small, u128::MAX, rng.u128(..), rng.u128(..), rng.u128(..), rng.u128(..)][rng.usize(..8)] & mask(bits)
}

fn sign_extended(raw: u128, bits: usize) -> u128 {
    if bits > 0 && raw >> (bits - 1) == 1 { raw | !mask(bits) } else { raw }
}

/// Bits in the order that they are read.
struct Stream {
    order: Order,
    bits: Vec<bool>,
}

impl Stream {
    fn new(order: Order) -> Self {
        Self { order, bits: Vec::new() }
    }

    fn put(&mut self, value: u128, bits: usize) {
        let significance = |index| if self.order == Order::Lsb { index } else { bits - 1 - index };
        self.bits.extend((0..bits).map(|index| value.unbounded_shr(significance(index) as u32) & 1 == 1));
    }

    fn put_with_endian(&mut self, value: u128, bits: usize, endian: Option<Order>) {
        let Some(endian) = endian else { return self.put(value, bits) };
        let mut own = Self::new(endian);
        own.put(value, bits);
        own.bytes().into_iter().for_each(|byte| self.put(byte.into(), 8));
    }

    /// The integer of `len` bits from `start`, with zeros past the end.
    fn integer(&self, start: usize, len: usize) -> u128 {
        let significance = |index| if self.order == Order::Lsb { index } else { len - 1 - index };
        (0..len).map(|index| u128::from(self.bits.get(start + index) == Some(&true)) << significance(index)).sum()
    }

    fn bytes(&self) -> Vec<u8> {
        (0..self.bits.len()).step_by(8).map(|start| self.integer(start, 8) as u8).collect()
    }

    /// Puts what `write` puts in a stream of `order`: whole bytes as they are, and else as one integer.
    fn nest(&mut self, order: Option<Order>, write: impl FnOnce(&mut Self)) {
        let Some(order) = order.filter(|&order| order != self.order) else { return write(self) };
        let mut inner = Self::new(order);
        write(&mut inner);
        match inner.bits.len() {
            len if len % 8 == 0 => inner.bytes().into_iter().for_each(|byte| self.put(byte.into(), 8)),
            len => self.put(inner.integer(0, len.min(128)), len),
        }
    }
}

struct Model<'a> {
    rng: &'a mut Rng,
    layouts: &'a [Layout],
    tape: Vec<u128>,
    is_refused: bool,
    is_unknown: bool,
}

impl Model<'_> {
    /// Whether to make a mistake here.
    fn slips(&mut self) -> bool {
        self.rng.u8(..80) == 0
    }

    fn known<T: Default>(&mut self, result: Result<T, Failure>) -> T {
        self.is_refused |= result.is_err();
        self.is_unknown |= matches!(result, Err(Failure::Huge));
        result.unwrap_or_default()
    }

    fn quantity(&mut self, expr: &Expr, values: &Values) -> usize {
        let value = expr.value(values).and_then(|value| usize::try_from(value).map_err(|_| Failure::Undefined));
        self.known(value)
    }

    fn layout(&mut self, index: usize, given: i128, out: &mut Stream) {
        let layout = &self.layouts[index];
        let (Some(order), Some(_)) = (layout.order, layout.endian) else {
            return out.nest(layout.order, |out| self.body(layout, given, None, out));
        };
        let mut word = Stream::new(order);
        self.body(layout, given, None, &mut word);
        out.put_with_endian(word.integer(0, word.bits.len()), word.bits.len(), layout.endian);
    }

    /// `endian` is that of the field that holds a layout with no order.
    fn body(&mut self, layout: &Layout, given: i128, endian: Option<Order>, out: &mut Stream) {
        layout.magic.iter().for_each(|&byte| out.put(byte.into(), 8));
        let choice = self.rng.usize(..layout.variants.len() + usize::from(layout.catch_all.is_some()));
        let tag_bits = layout.tag_bits.unwrap_or(0);
        self.tape.push(choice as u128);
        let Some(variant) = layout.variants.get(choice) else {
            let tag = self.integer(layout.catch_all.unwrap(), tag_bits) & mask(tag_bits);
            self.is_refused |= layout.variants.iter().any(|variant| variant.tag.value == tag);
            return out.put_with_endian(tag, tag_bits, endian);
        };
        out.put_with_endian(variant.tag.value, tag_bits, endian);
        let mut values = Values::from([("given".into(), given)]);
        for (index, field) in variant.fields.iter().enumerate() {
            out.put(0, field.padding[0]);
            let place = Place { field, endian: endian.or(field.endian), values: &values };
            out.nest(field.order, |out| self.layers(&field.layers, place, out));
            out.put(0, field.padding[1]);
            if field.as_variable().is_some() {
                values.insert(format!("f{index}"), *self.tape.last().unwrap() as i128);
            }
        }
    }

    fn layers(&mut self, layers: &[Layer], place: Place, out: &mut Stream) {
        let Some((layer, inner)) = layers.split_first() else { return self.leaf(place, out) };
        match layer {
            Layer::Boxed => self.layers(inner, place, out),
            Layer::Array(len) => (0..*len).for_each(|_| self.layers(inner, place, out)),
            Layer::List(ending) => self.list(ending, inner, place, out),
            Layer::When(condition) => {
                let (holds, slips) = (self.known(condition.holds(place.values)), self.slips());
                self.is_refused |= slips;
                self.tape.push((holds != slips).into());
                if holds != slips {
                    self.layers(inner, place, out);
                }
            }
            Layer::NoneCode(code) => {
                let (bits, mut none) = (place.field.leaf.size(self.layouts).fixed.unwrap(), Stream::new(out.order));
                let own_endian = match place.field.leaf {
                    Leaf::Layout { index, .. } if bits % 8 == 0 => {
                        self.layouts[index].endian.or(self.layouts[index].order)
                    }
                    _ => None,
                };
                none.put_with_endian(code.value, bits, place.endian.or(own_endian));
                let (start, is_some) = (out.bits.len(), self.rng.u8(..3) > 0);
                self.tape.push(is_some.into());
                if is_some {
                    self.layers(inner, place, out);
                    self.is_refused |= out.bits[start..] == none.bits;
                } else {
                    out.bits.extend(none.bits);
                }
            }
        }
    }

    fn list(&mut self, ending: &Ending, inner: &[Layer], place: Place, out: &mut Stream) {
        let mut len = self.rng.usize(..4);
        match ending {
            Ending::Count(count) => {
                let (count, slips) = (self.quantity(count, place.values), self.slips());
                len = count + usize::from(slips);
                self.is_refused |= slips;
            }
            Ending::Prefix(ty) => out.put_with_endian(len as u128, ty.bits, place.endian),
            Ending::Terminator(_) | Ending::Rest => {}
        }
        self.tape.push(len as u128);
        let mut starts = Vec::new();
        for _ in 0..len {
            starts.push(out.bits.len());
            self.layers(inner, place, out);
        }
        if let Ending::Terminator(byte) = *ending {
            out.put(byte.into(), 8);
            self.is_refused |= starts.iter().any(|&start| out.integer(start, 8) == byte.into());
        } else if let Ending::Rest = ending {
            let element =
                inner.iter().rev().fold(place.field.leaf.size(self.layouts), |size, layer| layer.around(size));
            self.is_refused |= out.bits.len().wrapping_neg() % 8 >= element.fixed.unwrap();
        }
    }

    /// A value of `ty`, sign-extended, which all but a slip make fit `bits`.
    fn integer(&mut self, ty: Int, bits: usize) -> u128 {
        let extend = |raw, bits| if ty.is_signed { sign_extended(raw, bits) } else { raw };
        let drawn = if self.slips() { ty.bits } else { bits };
        let value = extend(random_bits(self.rng, drawn), drawn);
        self.is_refused |= extend(value & mask(bits), bits) != value;
        self.tape.push(value);
        value
    }

    fn leaf(&mut self, place: Place, out: &mut Stream) {
        match &place.field.leaf {
            Leaf::Bool => out.put(self.integer(Int { bits: 1, is_signed: false }, 1), 1),
            Leaf::Layout { index, .. } if place.endian.is_some() => {
                self.body(&self.layouts[*index], 0, place.endian, out)
            }
            Leaf::Layout { index, argument } => {
                let given = argument.as_ref().map_or(Ok(0), |argument| argument.value(place.values));
                // A cast of a negative number depends on the types that it was made of.
                self.is_unknown |= matches!(given, Ok(..0));
                let given = self.known(given);
                self.layout(*index, given, out);
            }
            Leaf::Int { ty, width, is_zigzag, below } => {
                let bits = match width {
                    Width::Fixed(bits) => *bits,
                    Width::RunTime(bits) => self.quantity(bits, place.values),
                    Width::RunTimeBytes(bytes) => self.quantity(bytes, place.values) * 8,
                    Width::Varint(_) => ty.bits,
                };
                let value = self.integer(*ty, bits);
                let is_negative = ty.is_signed && value >> 127 == 1;
                self.is_refused |= below.as_ref().is_some_and(|end| !is_negative && value >= end.value);
                let stored = match (is_zigzag, is_negative) {
                    (true, true) => !value * 2 + 1,
                    (true, false) => value * 2,
                    (false, _) => value & mask(bits),
                };
                let Width::Varint(group) = *width else { return out.put_with_endian(stored, bits, place.endian) };
                let groups = (128 - stored.leading_zeros() as usize).div_ceil(group).max(1);
                for index in 0..groups {
                    out.put(
                        stored >> (index * group) & mask(group) | u128::from(index + 1 < groups) << group,
                        group + 1,
                    );
                }
            }
        }
    }
}

/// A field, and what it has from its surroundings.
#[derive(Clone, Copy)]
struct Place<'a> {
    field: &'a Field,
    endian: Option<Order>,
    values: &'a Values,
}
