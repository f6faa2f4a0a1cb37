//! Constructors for schemas, whose structs generated code cannot write as literals.

use bitlayout_derive::inlined;

use super::size::{Size, gcd};
use super::tag_runs::TagRun;
use super::types::{Field, Schema, Variant};
use crate::bits::{BitRange, Endian, Order, Span, swap_bytes};

pub(crate) const fn built_in(name: &'static str, size: Size) -> Schema {
    Schema {
        name,
        doc: "",
        size,
        order: None,
        endian: None,
        magic: &[],
        fields: &[],
        variants: &[],
        type_name: || "",
        inherits: false,
        element: None,
    }
}

/// A built-in container of `T`s.
pub(crate) const fn collection(name: &'static str, element: fn() -> &'static Schema, size: Size) -> Schema {
    Schema { element: Some(element), ..built_in(name, size) }
}

/// Stands in for a declaration with an error, so that its users report nothing more.
pub const BROKEN: Schema = built_in("", Size::BROKEN);

/// Makes a slice of a byte string or an array.
pub const fn bytes(bytes: &'static [u8]) -> &'static [u8] {
    bytes
}

/// `text` is the name, the doc comment, the type and the attributes.
pub const fn field(text: [&'static str; 4], size: Size) -> Field {
    let [name, doc, type_name, attributes] = text;
    Field {
        name,
        doc,
        type_name,
        attributes,
        offset: None,
        size,
        pad_before: 0,
        pad_after: 0,
        nested: None,
        slack: 0,
        details: None,
    }
}

/// What stands around a field besides constant padding, and what the encoder works out for it.
#[derive(Debug)]
pub struct FieldDetails {
    pub magic: &'static [u8],
    /// The magic comes and goes with the field.
    pub is_conditional: bool,
    /// The multiples of `align_before` and `align_after`; 1 for none.
    pub alignment: [usize; 2],
    /// Whether `pad_before` and `pad_after` depend on the data.
    pub has_gap: [bool; 2],
    /// Its region, its `computed` value or its checksum, in words for a dump or a diagram.
    pub remark: &'static str,
    pub span: &'static [BitRange],
}

#[doc(hidden)]
impl Schema {
    pub const fn inheriting(self) -> Self {
        Self { inherits: true, ..self }
    }
}

#[doc(hidden)]
impl Variant {
    pub const fn with_runs(self, runs: &'static [TagRun], letter_order: Order) -> Self {
        Self { runs, letter_order, ..self }
    }
}

#[doc(hidden)]
impl Field {
    pub const fn detailed(self, details: &'static FieldDetails) -> Self {
        Self { details: Some(details), ..self }
    }

    /// Whether the padding after it is the same for every value.
    pub const fn has_fixed_end(&self) -> bool {
        self.offset.is_some() && self.size.is_fixed() && self.slack == 0
    }

    /// With no pieces if it has no `span`.
    pub const fn span(&self) -> Span {
        Span(if let Some(details) = self.details { details.span } else { &[] })
    }

    pub const fn padded(self, pad_before: usize, pad_after: usize) -> Self {
        Self { pad_before, pad_after, ..self }
    }

    pub const fn holding(self, nested: fn() -> &'static Schema) -> Self {
        Self { nested: Some(nested), ..self }
    }
}

/// Gives each field its offset, the first being `start` bits in.
pub const fn place<const N: usize>(start: usize, mut fields: [Field; N]) -> [Field; N] {
    let mut end = Size::fixed(start);
    let mut index = 0;
    while index < N {
        let field = &mut fields[index];
        match field.details {
            None => field.offset = end.then(Size::fixed(field.pad_before)).fixed_bits(),
            Some(details) => place_with_details(field, details, end),
        }
        end = end.then(padded_size(field));
        index += 1;
    }
    fields
}

/// Places a field after `start`. Where the offset is known, alignment becomes constant padding.
const fn place_with_details(field: &mut Field, details: &FieldDetails, start: Size) {
    let before = gap(start.then(Size::fixed(field.pad_before)), details.has_gap[0], details.alignment[0]);
    field.pad_before += before.min_bits();
    let own_start = start.then(Size::varying(field.pad_before, before.step())).then(magic_size(details));
    field.offset = own_start.fixed_bits();
    let own_end = own_start.then(field.size).then(Size::fixed(field.pad_after));
    let after = gap(own_end, details.has_gap[1], details.alignment[1]);
    field.pad_after += after.min_bits();
    field.slack = gcd(before.step(), after.step());
}

/// The padding at `offset`: some that depends on the data if it `has_gap`, and then up to a `multiple`.
const fn gap(offset: Size, has_gap: bool, multiple: usize) -> Size {
    match offset.fixed_bits() {
        _ if has_gap => Size::varying(0, 1),
        _ if multiple <= 1 => Size::fixed(0),
        Some(offset) => Size::fixed(offset.next_multiple_of(multiple) - offset),
        None => Size::varying(0, gcd(multiple, gcd(offset.min_bits(), offset.step()))),
    }
}

const fn magic_size(details: &FieldDetails) -> Size {
    let bits = details.magic.len() * 8;
    if details.is_conditional { Size::varying(0, bits) } else { Size::fixed(bits) }
}

const fn padded_size(field: &Field) -> Size {
    let size = field.size.then(Size::varying(field.pad_before + field.pad_after, field.slack));
    if let Some(details) = field.details { size.then(magic_size(details)) } else { size }
}

/// The size of `fields[from..to]` and their padding.
pub const fn span(fields: &[Field], mut from: usize, to: usize) -> Size {
    let mut size = Size::fixed(0);
    while from < to {
        size = size.then(padded_size(&fields[from]));
        from += 1;
    }
    size
}

pub const fn variant(text: [&'static str; 2], tag: Option<u64>, tag_bits: usize, fields: &'static [Field]) -> Variant {
    // A tag that is kept is among the fields.
    let tag_size = Size::fixed(if tag.is_some() { tag_bits } else { 0 });
    let size = tag_size.then(span(fields, 0, fields.len()));
    Variant { name: text[0], doc: text[1], tag, tag_bits, size, fields, runs: &[], letter_order: Order::Lsb }
}

/// What the magic and the fields or variants of `schema` add up to, whatever size it declares.
pub(crate) const fn measure(schema: &Schema) -> Size {
    let mut size = span(schema.fields, 0, schema.fields.len());
    let mut index = 0;
    while index < schema.variants.len() {
        let variant = schema.variants[index].size;
        size = if index == 0 { variant } else { size.or(variant) };
        index += 1;
    }
    Size::fixed(schema.magic.len() * 8).then(size)
}

/// `size`, marked as needing bytes or as rewritten if one of its parts is.
const fn with_marks(mut size: Size, mut fields: &[Field], mut variants: &[Variant]) -> Size {
    loop {
        let part = match (fields, variants) {
            ([field, rest @ ..], _) => {
                fields = rest;
                &field.size
            }
            (_, [variant, rest @ ..]) => {
                variants = rest;
                &variant.size
            }
            _ => return size,
        };
        size.needs_bytes |= part.needs_bytes;
        size.is_rewritten |= part.is_rewritten;
    }
}

pub const fn schema<T>(
    text: [&'static str; 2],
    declared_bits: Option<usize>,
    order: Option<Order>,
    endian: Option<Endian>,
    magic: &'static [u8],
    fields: &'static [Field],
    variants: &'static [Variant],
) -> Schema {
    let mut schema = Schema { doc: text[1], order, endian, magic, fields, variants, ..built_in(text[0], Size::BROKEN) };
    schema.type_name = core::any::type_name::<T>;
    // A wrong declaration is reported once, here; containers go on with what it says.
    schema.size = match declared_bits {
        Some(bits) => with_marks(Size::fixed(bits), fields, variants),
        None => measure(&schema),
    };
    schema
}

/// Turns the integer that a container of `order` reads into the one that the type packs to, and
/// back: a whole-byte type keeps its own bytes, and a narrower one is placed as its integer.
#[inlined]
pub(crate) const fn convert(value: u128, schema: &Schema, order: Order) -> u128 {
    match schema.kept_byte_order() {
        Some(own) if own.is_msb() != order.is_msb() => swap_bytes(value, schema.size.min_bits() as u32),
        _ => value,
    }
}

pub const fn own_order(schema: &Schema) -> Order {
    match schema.order {
        Some(order) => order,
        None => Order::Lsb,
    }
}
