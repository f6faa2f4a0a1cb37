//! What the attribute reference says that a value's bits are, one bit at a time.

use fastrand::Rng;

use crate::expr::{Expr, Failure, Values};
use crate::layout::{Checksum, Ending, Field, Int, Layer, Layout, Leaf, Order, Region, Variant, Width};
use crate::stream::Stream;

pub struct Sample {
    /// The value's numbers, lengths, variants and `Option`s, in the order of its declaration.
    pub numbers: Vec<u128>,
    /// `None` if the encoder must refuse it.
    pub bytes: Option<Vec<u8>>,
}

/// A random value of a layout, now and then a bad one. `None` if the model cannot judge it.
pub fn sample(rng: &mut Rng, layouts: &[Layout], index: usize) -> Option<Sample> {
    let given = rng.i128(0..128);
    let mut model = Model { rng, layouts, numbers: Vec::new(), carried: 0, is_refused: false, is_unknown: false };
    let mut stream = Stream::new(layouts[index].order.unwrap_or(Order::Lsb));
    model.layout(index, given, &mut stream);
    (!model.is_unknown).then(|| Sample { numbers: model.numbers, bytes: (!model.is_refused).then(|| stream.bytes()) })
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

struct Model<'a> {
    rng: &'a mut Rng,
    layouts: &'a [Layout],
    numbers: Vec<u128>,
    /// The width of the next element of a list whose elements carry it.
    carried: usize,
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
        let start = out.bits.len();
        layout.magic.iter().for_each(|&byte| out.put(byte.into(), 8));
        let has =
            |variant: &Variant, tag: u128| (variant.tag.value..=variant.tag.value + variant.more_tags).contains(&tag);
        let (tag_bits, count) = (layout.tag_bits.unwrap_or(0), layout.variants.len());
        let given_tag = layout.has_given_tag.then_some(given as u128 & mask(tag_bits));
        let choice = match given_tag.filter(|_| !self.slips()) {
            Some(tag) => layout.variants.iter().position(|variant| has(variant, tag)).unwrap_or(count),
            None => self.rng.usize(..count + usize::from(layout.catch_all.is_some())),
        };
        self.numbers.push(choice as u128);
        let variant = layout.variants.get(choice);
        let tag = match (variant, given_tag) {
            (Some(Variant { tag, more_tags: 0, .. }), _) => tag.value,
            (None, None) => self.integer(layout.catch_all.unwrap(), tag_bits) & mask(tag_bits),
            (_, Some(tag)) => *self.numbers.push_mut(tag),
            (Some(variant), None) => {
                let tag = variant.tag.value
                    + if self.slips() { variant.more_tags + 1 } else { self.rng.u128(..=variant.more_tags) };
                *self.numbers.push_mut(tag & mask(64))
            }
        };
        self.is_refused |= given_tag.is_some_and(|given| given != tag);
        self.is_refused |= layout.variants.iter().position(|variant| has(variant, tag)).unwrap_or(count) != choice;
        if given_tag.is_none() {
            out.put_with_endian(tag, tag_bits, endian);
        }
        let mut values = Values::from([("given".into(), given)]);
        for (index, field) in variant.iter().flat_map(|variant| &variant.fields).enumerate() {
            self.field(Place { field, endian: endian.or(field.endian), values: &values }, start, out);
            if field.as_variable().is_some() {
                values.insert(format!("f{index}"), *self.numbers.last().unwrap() as i128);
            }
        }
    }

    /// A field with all that stands around it, in a type that has begun at `start`.
    fn field(&mut self, place: Place, start: usize, out: &mut Stream) {
        let (field, around) = (place.field, &place.field.around);
        let mut reserve = |is_there: bool| is_there.then_some(out.bits.len()).inspect(|_| out.put(0, 16));
        let length = reserve(matches!(field.region(), Some(Region::Computed { .. })));
        let checksum = reserve(matches!(around.checksum, Some(Checksum::Before | Checksum::Inside)));
        let pad = |side: usize, gap: usize, out: &mut Stream| {
            out.pad(field.padding[side] + gap, around.pads_with_ones);
            let len = out.bits.len() - start;
            out.pad(len.next_multiple_of(around.alignment[side].unwrap_or(1)) - len, around.pads_with_ones);
        };
        pad(0, around.gap.as_ref().map_or(0, |gap| self.quantity(gap, place.values)), out);
        let is_present = match field.layers.first() {
            Some(Layer::When(condition)) => self.known(condition.holds(place.values)),
            _ => true,
        };
        around.magic.iter().filter(|_| is_present).for_each(|&byte| out.put(byte.into(), 8));
        let is_msb = around
            .chosen_order
            .as_ref()
            .filter(|_| is_present)
            .map(|condition| self.known(condition.holds(place.values)));
        let first = out.bits.len();
        out.nest(is_msb.map(|is_msb| if is_msb { Order::Msb } else { Order::Lsb }).or(field.order), |out| {
            self.layers(&field.layers, place, out)
        });
        let end = out.bits.len();
        if let Some(at) = length {
            out.patch(at, (end - first) as u128 / 8);
        }
        let sum = out.checksum(checksum.filter(|_| around.checksum == Some(Checksum::Inside)).unwrap_or(first), end);
        checksum.into_iter().for_each(|at| out.patch(at, sum));
        pad(1, 0, out);
        if around.checksum == Some(Checksum::After) {
            out.put(sum, 16);
        }
    }

    fn region(&mut self, region: &Region, inner: &[Layer], place: Place, out: &mut Stream) {
        let mut content = Stream::new(out.order);
        self.layers(inner, place, &mut content);
        let bytes = content.bytes();
        let (len, fill) = match *region {
            Region::Prefix(ty) => {
                out.put_with_endian(bytes.len() as u128 & mask(ty.bits), ty.bits, place.endian);
                self.is_refused |= bytes.len() as u128 > mask(ty.bits);
                (bytes.len(), None)
            }
            Region::Computed { fill } => (bytes.len().next_multiple_of(if fill.is_some() { 4 } else { 1 }), fill),
            Region::Fixed { len, fill } => (len, Some(fill)),
        };
        if let (Some(fill), [Layer::List(Ending::Rest), element @ ..], false) = (fill, inner, bytes.is_empty()) {
            let size = element.iter().rev().fold(place.field.leaf.size(self.layouts), |size, layer| layer.around(size));
            self.is_refused |= bytes[(content.bits.len() - size.fixed.unwrap()) / 8..].iter().all(|&byte| byte == fill);
        }
        self.is_refused |= bytes.len() > len;
        (0..len).for_each(|index| out.put(bytes.get(index).copied().or(fill).unwrap().into(), 8));
    }

    fn layers(&mut self, layers: &[Layer], place: Place, out: &mut Stream) {
        let Some((layer, inner)) = layers.split_first() else { return self.leaf(place, out) };
        match layer {
            Layer::Boxed | Layer::Wrapped | Layer::Scaled => self.layers(inner, place, out),
            Layer::Region(region) => self.region(region, inner, place, out),
            Layer::Array(len) => (0..*len).for_each(|_| self.layers(inner, place, out)),
            Layer::List(ending) => self.list(ending, inner, place, out),
            Layer::When(condition) => {
                let (holds, slips) = (self.known(condition.holds(place.values)), self.slips());
                self.is_refused |= slips;
                self.numbers.push((holds != slips).into());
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
                self.numbers.push(is_some.into());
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
            Ending::Until => len = if self.slips() { 0 } else { 9 },
        }
        let (length_index, mut starts, mut has_ended) = (self.numbers.len(), Vec::new(), false);
        self.numbers.push(0);
        if matches!(place.field.leaf, Leaf::Int { width: Width::Carried, .. }) {
            self.carried = 3;
        }
        while starts.len() < len && (!has_ended || self.slips()) {
            self.is_refused |= has_ended;
            starts.push(out.bits.len());
            self.layers(inner, place, out);
            has_ended = matches!(ending, Ending::Until) && self.numbers.last().unwrap() & 1 == 0;
        }
        self.numbers[length_index] = starts.len() as u128;
        self.is_refused |= matches!(ending, Ending::Until) && !has_ended;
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
        self.numbers.push(value);
        value
    }

    fn code(&mut self, code: &Width, ty: Int, out: &mut Stream) {
        let (bits, is_signed) = match *code {
            Width::Bcd(bits) => (bits * 3 / 4, false),
            Width::SignMagnitude(bits) => (bits - 1, ty.is_signed),
            Width::Vlq => (ty.bits - 1, false),
            _ => (ty.bits, ty.is_signed),
        };
        let (bits, is_signed) = if self.slips() { (ty.bits, ty.is_signed) } else { (bits, is_signed) };
        let raw = random_bits(self.rng, bits);
        let value = *self.numbers.push_mut(if is_signed { sign_extended(raw, bits) } else { raw });
        self.is_refused |= !out.put_code(code, ty, value);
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
                    Width::Carried => self.carried,
                    code => return self.code(code, *ty, out),
                };
                let value = self.integer(*ty, bits);
                self.carried = (value & 3) as usize + 1;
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
