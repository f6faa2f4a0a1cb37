//! Gives an invented field a region, a checksum, a conversion, a code or the like.

use crate::expr::{Condition, Expr, Variables};
use crate::invent::Inventor;
use crate::layout::{Checksum, Constant, Ending, Field, Int, Layer, Leaf, Order, Region, Spelling, Width};

impl Inventor<'_> {
    /// A tag as a byte string, or as the negative number with the same bits.
    pub fn other_spelling(&mut self, value: u128, bits: usize, order: Option<Order>) -> Constant {
        let mut letters = value.to_le_bytes()[..bits / 8].to_vec();
        if order == Some(Order::Msb) {
            letters.reverse();
        }
        let text = match value >> (bits - 1) {
            _ if order.is_some() && bits.is_multiple_of(8) && self.rng.bool() => {
                format!("b\"{}\"", letters.escape_ascii())
            }
            1 => format!("{}", value as i128 - (1 << bits)),
            _ => value.to_string(),
        };
        Constant { value, text }
    }

    pub fn add_structure(&mut self, field: &mut Field, variables: &Variables) {
        if self.one_in(2) {
            self.simplify(field);
        }
        if !self.one_in(8) {
            self.change_integer(field);
        }
        let size = field.size(self.earlier);
        if size.is_whole_bytes && self.one_in(2) {
            self.add_region(field);
        }
        let (size, has_elements) = (
            field.size(self.earlier),
            field.layers.iter().any(|layer| matches!(layer, Layer::Array(_) | Layer::List(_))),
        );
        let is_heir = matches!(field.leaf, Leaf::Int { .. }) && (has_elements || field.spelling == Spelling::Plain);
        let around = &mut field.around;
        if is_heir && size.is_whole_bytes && field.order.is_none() && !variables.is_empty() && !self.one_in(3) {
            around.chosen_order = Some(Condition::random(self.rng, variables));
        }
        if self.one_in(5) {
            around.magic = vec![self.rng.u8(..); self.rng.usize(1..=2)];
        }
        if field.padding[0] == 0 && !variables.is_empty() && self.one_in(6) {
            around.gap = Some(Expr::small(self.rng, variables, 15));
        }
        for side in 0..if size.ends_in_rest { 1 } else { 2 } {
            around.alignment[side] = self.one_in(6).then(|| self.rng.choice([3, 8, 8, 32]).unwrap());
        }
        let is_padded = field.padding != [0; 2] || around.gap.is_some() || around.alignment != [None; 2];
        around.pads_with_ones = is_padded && self.rng.bool();
        if size.is_whole_bytes && self.one_in(3) {
            let places =
                [(Checksum::Before, true), (Checksum::After, !size.ends_in_rest), (Checksum::Inside, !is_padded)];
            around.checksum = self.rng.choice(places).filter(|(_, is_possible)| *is_possible).map(|(place, _)| place);
        }
        around.has_skipped = self.one_in(8);
    }

    /// Makes it a plain integer or a list of them, which few fields are and most codes need.
    fn simplify(&mut self, field: &mut Field) {
        let ty = Int { bits: self.rng.choice([8, 8, 32, 64]).unwrap(), is_signed: self.rng.bool() };
        field.leaf = Leaf::Int { ty, width: Width::Fixed(ty.bits), is_zigzag: false, below: None };
        field.layers = self
            .rng
            .bool()
            .then_some(Layer::List(Ending::Prefix(Int { bits: 8, is_signed: false })))
            .into_iter()
            .collect();
        (field.spelling, field.endian, field.order) = (Spelling::Plain, None, None);
    }

    fn add_region(&mut self, field: &mut Field) {
        let at = usize::from(matches!(field.layers.first(), Some(Layer::When(_))));
        let content =
            field.layers[at..].iter().rev().fold(field.leaf.size(self.earlier), |inner, layer| layer.around(inner));
        let is_list = matches!(field.layers.get(at), Some(Layer::List(_)));
        let fill = self.rng.choice([0, 0xff]).filter(|_| is_list || !content.ends_in_rest);
        let region = match (self.rng.u8(..4), fill) {
            (0, Some(fill)) if content.fixed.is_some() || is_list => {
                Region::Fixed { len: content.fixed.map_or(20, |bits| bits / 8) + self.rng.usize(..3), fill }
            }
            (1, fill) => Region::Computed { fill },
            (2, _) => Region::Computed { fill: None },
            _ => Region::Prefix(Int { bits: self.rng.choice([8, 16]).unwrap(), is_signed: false }),
        };
        field.layers.insert(at, Layer::Region(region));
    }

    fn change_integer(&mut self, field: &mut Field) {
        let Field { layers, leaf: Leaf::Int { ty, width, is_zigzag, below }, spelling, endian, order, .. } = field
        else {
            return;
        };
        let is_plain = endian.is_none() && order.is_none() && below.is_none() && !*is_zigzag;
        let is_bare = is_plain
            && layers
                .iter()
                .all(|layer| matches!(layer, Layer::When(_) | Layer::List(Ending::Count(_) | Ending::Prefix(_))));
        let list =
            layers.last_mut().and_then(|layer| if let Layer::List(ending) = layer { Some(ending) } else { None });
        match (self.rng.u8(..6), list) {
            (0, Some(ending)) if is_bare && self.rng.bool() => (*ending, *width) = (Ending::Until, Width::Carried),
            (0, Some(_)) if is_bare => *width = Width::Carried,
            (0 | 1, Some(ending)) if matches!(width, Width::Fixed(_)) => *ending = Ending::Until,
            (0..=3, _) if is_bare => {
                let bits = self.rng.usize(2..=ty.bits);
                *width = match self.rng.u8(..5) {
                    0 if ty.bits < 128 => Width::ExpGolomb,
                    1 if ty.bits <= 64 => Width::Rice(ty.bits - self.rng.usize(..7)),
                    2 => Width::Vlq,
                    3 => Width::Bcd(bits),
                    _ => Width::SignMagnitude(bits),
                };
            }
            (4, _) if ty.bits <= 32 => layers.push(Layer::Scaled),
            _ => layers.push(Layer::Wrapped),
        }
        *spelling = Spelling::Plain;
    }
}
