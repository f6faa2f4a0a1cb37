//! Makes up layouts that the attribute reference says are valid.

use fastrand::Rng;

use crate::expr::{Condition, Expr};
use crate::layout::{Around, Constant, Ending, Field, Int, Layer, Layout, Leaf, Order, Size, Spelling, Variant, Width};
use crate::model::{mask, random_bits};

/// Keeps the code of a layout, with all that it inlines, quick to compile.
const MAX_NESTED_WEIGHT: usize = 24;

/// A layout, which may hold any of the `earlier` ones.
pub fn layout(rng: &mut Rng, earlier: &[Layout]) -> Layout {
    let mut inventor = Inventor { rng, earlier };
    loop {
        if let Some(layout) = inventor.layout() {
            return layout;
        }
    }
}

pub struct Inventor<'a> {
    pub rng: &'a mut Rng,
    pub earlier: &'a [Layout],
}

impl Inventor<'_> {
    pub fn one_in(&mut self, count: u8) -> bool {
        self.rng.u8(..count) == 0
    }

    fn order(&mut self) -> Order {
        if self.rng.bool() { Order::Lsb } else { Order::Msb }
    }

    fn int(&mut self) -> Int {
        Int { bits: self.rng.choice([8, 8, 8, 16, 16, 32, 64, 128]).unwrap(), is_signed: self.one_in(3) }
    }

    /// `value`, written for a place of `bits`, of which `!` can be used if it has no sign.
    fn constant(&mut self, value: u128, unsigned_bits: Option<usize>) -> Constant {
        let text = match (self.rng.u8(..4), unsigned_bits) {
            (0, Some(bits)) => format!("!{}", !value & mask(bits)),
            (1, _) if value > 0 => format!("1 << {} | {}", value.ilog2(), value ^ 1 << value.ilog2()),
            (2, _) if value > 0 => format!("1 << {} * ONE | {}", value.ilog2(), value ^ 1 << value.ilog2()),
            _ => format!("{value:#x}"),
        };
        Constant { value, text }
    }

    fn layout(&mut self) -> Option<Layout> {
        let (is_enum, is_simple) = (self.one_in(4), self.one_in(3));
        let order = (!is_simple || self.one_in(3)).then(|| self.order());
        let tag_bits = is_enum.then(|| self.rng.choice([2, 3, 8, 8, 16, 32, 64]).unwrap());
        let has_ctx = !is_simple && self.one_in(6);
        let has_ctx = has_ctx || is_enum && !is_simple && self.one_in(4);
        let has_given_tag = is_enum && has_ctx && !self.one_in(3);
        let tag_bits = if has_given_tag { Some(2) } else { tag_bits };
        let mut variants: Vec<Variant> = Vec::new();
        for _ in 0..if is_enum { self.rng.usize(1..=3) } else { 1 } {
            let tag = random_bits(self.rng, tag_bits.unwrap_or(1));
            let count = if is_simple { usize::from(!is_enum) } else { self.rng.usize(1..=5) };
            let spare_tags = mask(tag_bits.unwrap_or(0)).saturating_sub(tag);
            let more_tags = if order.is_some() && self.one_in(3) { self.rng.u128(..=spare_tags.min(9)) } else { 0 };
            if variants.iter().all(|other| other.tag.value > tag + more_tags || other.tag.value + other.more_tags < tag)
            {
                let tag = match tag_bits.filter(|_| !has_given_tag) {
                    Some(bits) if more_tags == 0 && self.one_in(3) => self.other_spelling(tag, bits, order),
                    bits => self.constant(tag, bits),
                };
                variants.push(Variant { tag, more_tags, fields: self.fields(count, order, has_ctx) });
            }
        }
        let catch_all = tag_bits
            .filter(|_| has_given_tag || self.rng.bool())
            .map(|bits| Int { bits: bits.max(8), is_signed: self.rng.bool() });
        let magic = if order.is_some() && self.one_in(8) { vec![self.rng.u8(..), self.rng.u8(..)] } else { Vec::new() };
        let start = Size::fixed(magic.len() * 8 + tag_bits.filter(|_| !has_given_tag).unwrap_or(0));
        let sizes = variants.iter().map(|variant| {
            let size = variant.fields.iter().map(|field| field.whole_size(self.earlier)).fold(start, Size::then);
            let is_aligned =
                variant.fields.last().and_then(|last| last.around.alignment[1]).is_some_and(|bits| bits % 8 == 0);
            Size { is_whole_bytes: size.is_whole_bytes || is_aligned, ..size }
        });
        let size = sizes.chain(catch_all.map(|_| start)).reduce(Size::or)?;
        let is_word = size.is_one_integer()
            && size.is_whole_bytes
            && magic.is_empty()
            && variants.iter().all(|variant| !variant.tag.text.starts_with('b'));
        let endian = Some(self.order()).filter(|&endian| is_word && order.is_some_and(|order| order != endian));
        // Without this, few would be whole bytes, and so few could lie in the other order.
        (size.can_cross() || self.one_in(3)).then_some(Layout {
            order,
            endian,
            magic,
            has_ctx,
            tag_bits,
            has_given_tag,
            variants,
            catch_all,
            size,
        })
    }

    fn fields(&mut self, count: usize, order: Option<Order>, has_ctx: bool) -> Vec<Field> {
        let mut variables: Vec<_> =
            has_ctx.then(|| ("given".into(), Int { bits: 8, is_signed: false })).into_iter().collect();
        let mut fields = Vec::new();
        while fields.len() < count {
            let Some(mut field) = self.field(order, &variables) else { continue };
            if order.is_some() && self.one_in(2) {
                self.add_structure(&mut field, &variables);
            }
            if !field.size(self.earlier).ends_in_rest || fields.len() + 1 == count && field.padding[1] == 0 {
                variables.extend(field.as_variable().map(|ty| (format!("f{}", fields.len()), ty)));
                fields.push(field);
            }
        }
        fields
    }

    fn leaf(&mut self, variables: &[(String, Int)]) -> Option<Leaf> {
        if self.one_in(12) {
            return Some(Leaf::Bool);
        }
        if !self.earlier.is_empty() && self.one_in(2) {
            let index = self.rng.usize(..self.earlier.len());
            let Layout { has_ctx, size, .. } = self.earlier[index];
            (size.weight <= MAX_NESTED_WEIGHT && !(has_ctx && variables.is_empty())).then_some(())?;
            return Some(Leaf::Layout { index, argument: has_ctx.then(|| Expr::small(self.rng, variables, 127)) });
        }
        let ty = self.int();
        let width = match self.rng.u8(..10) {
            0 if !variables.is_empty() => Width::RunTime(Expr::small(self.rng, variables, 7)),
            1 if !variables.is_empty() => Width::RunTimeBytes(Expr::small(self.rng, variables, 1)),
            2 => Width::Varint(self.rng.choice([3, 7, 7, 15]).unwrap()),
            3 | 4 => Width::Fixed(self.rng.usize(1..=ty.bits)),
            5 => Width::Fixed(self.rng.usize(1..=ty.bits / 8) * 8),
            _ => Width::Fixed(ty.bits),
        };
        let is_zigzag = ty.is_signed && (matches!(width, Width::Varint(_)) || self.one_in(4));
        let below = match width {
            Width::Fixed(bits @ 3..) if self.one_in(8) => Some(self.constant(1 << (bits - 1), None)),
            _ => None,
        };
        Some(Leaf::Int { ty, width, is_zigzag, below })
    }

    /// A `none` code, if the leaf can have one.
    fn none_code(&mut self, leaf: &Leaf) -> Option<Constant> {
        let size = leaf.size(self.earlier);
        let is_signed = match *leaf {
            Leaf::Int { ty, is_zigzag, .. } => ty.is_signed && !is_zigzag,
            Leaf::Layout { index, .. }
                if self.earlier[index].order.or(self.earlier[index].tag_bits.map(|_| Order::Lsb)).is_some() =>
            {
                false
            }
            _ => return None,
        };
        let bits = size.fixed.filter(|bits| (2..=128).contains(bits))?;
        let code = random_bits(self.rng, bits - usize::from(is_signed));
        Some(self.constant(code, Some(bits).filter(|_| !is_signed)))
    }

    /// Whether `endian` applies to the leaf: it is whole-byte integers, and has no order of its own.
    fn takes_endian(&self, leaf: &Leaf) -> bool {
        let size = leaf.size(self.earlier);
        size.is_one_integer()
            && size.is_whole_bytes
            && match leaf {
                Leaf::Layout { index, .. } => {
                    let Layout { order, variants, .. } = &self.earlier[*index];
                    let is_plain = |field: &Field| {
                        field.endian.is_none()
                            && field.order.is_none()
                            && field.padding == [0, 0]
                            && self.takes_endian(&field.leaf)
                    };
                    order.is_none() && variants[0].fields.iter().all(is_plain)
                }
                _ => true,
            }
    }

    fn field(&mut self, container: Option<Order>, variables: &[(String, Int)]) -> Option<Field> {
        let leaf = self.leaf(variables)?;
        let (leaf_size, mut layers) = (leaf.size(self.earlier), Vec::new());
        if self.one_in(4) {
            layers.extend(self.none_code(&leaf).map(Layer::NoneCode));
        }
        let mut is_listed = false;
        for _ in 0..self.rng.choice([0, 0, 0, 1, 1, 2, 3]).unwrap() {
            let inner = layers.iter().rev().fold(leaf_size, |inner, layer: &Layer| layer.around(inner));
            let layer = match self.rng.u8(..10) {
                0 | 1 => Layer::Boxed,
                _ if inner.ends_in_rest => continue,
                2..=5 => Layer::Array(self.rng.usize(1..=3)),
                _ if is_listed => continue,
                6 | 7 if !variables.is_empty() => Layer::List(Ending::Count(Expr::small(self.rng, variables, 3))),
                8 if inner.is_never_empty => Layer::List(Ending::Terminator(self.rng.choice([0, 0xff]).unwrap())),
                9 if inner.fixed.is_some() => Layer::List(Ending::Rest),
                _ => Layer::List(Ending::Prefix(Int { bits: self.rng.choice([8, 16]).unwrap(), is_signed: false })),
            };
            is_listed |= matches!(layer, Layer::List(_));
            layers.insert(0, layer);
        }
        if !variables.is_empty() && self.one_in(5) {
            layers.insert(0, Layer::When(Condition::random(self.rng, variables)));
        }
        let has_args = matches!(leaf, Leaf::Layout { argument: Some(_), .. });
        let spelling = self.rng.choice([
            Spelling::Plain,
            Spelling::Alias,
            if has_args { Spelling::Alias } else { Spelling::Parameter },
        ])?;
        let endian = (self.takes_endian(&leaf) && self.one_in(3)).then(|| self.order());
        let padding = [(); 2].map(|()| if self.one_in(10) { self.rng.choice([1, 5, 8, 70]).unwrap() } else { 0 });
        let mut field = Field { layers, leaf, spelling, endian, order: None, padding, around: Around::default() };
        let has_elements = field.layers.iter().any(|layer| matches!(layer, Layer::Array(_) | Layer::List(_)));
        field.order = (has_elements && field.size(self.earlier).can_cross() && self.one_in(4)).then(|| self.order());
        let is_placed = match field.leaf {
            Leaf::Layout { index, .. } => match (field.order.or(container), self.earlier[index].order) {
                (Some(outer), Some(own)) => outer == own || leaf_size.can_cross(),
                (None, Some(_)) => false,
                (_, None) => true,
            },
            _ => true,
        };
        is_placed.then_some(field)
    }
}
