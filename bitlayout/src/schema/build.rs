//! Constructors for schemas, whose structs generated code cannot write as literals.

use bitlayout_derive::inlined;

use super::size::{Size, gcd};
use super::tag_runs::TagRun;
use super::types::{Field, Schema, Variant};
use crate::bits::{BitRange, Endian, Order, Span, swap_bytes};

/// The schema of a type that has neither fields nor variants, such as `u16`.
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

/// The schema of a built-in container, whose elements have the schema `element`.
pub(crate) const fn collection(name: &'static str, element: fn() -> &'static Schema, size: Size) -> Schema {
    Schema { element: Some(element), ..built_in(name, size) }
}

/// The schema of a declaration that has a compile error. It suppresses further errors in the types that use it.
pub const BROKEN: Schema = built_in("", Size::BROKEN);

/// Coerces a byte string or a reference to an array to a slice.
pub const fn bytes(bytes: &'static [u8]) -> &'static [u8] {
    bytes
}

/// Creates a field with no offset or padding. `text` holds its name, doc comment, type and attributes.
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

/// The less common properties of a field: its magic, alignment, variable padding, span and computed value.
#[derive(Debug)]
pub struct FieldDetails {
    /// The bytes that precede the field.
    pub magic: &'static [u8],
    /// Whether the magic is present only when the field is.
    pub is_conditional: bool,
    /// The multiples of `align_before` and `align_after`; 1 for none.
    pub alignment: [usize; 2],
    /// Whether `pad_before` and `pad_after` depend on the data.
    pub has_gap: [bool; 2],
    /// A description of the field's region, `computed` value or checksum, for dumps and diagrams.
    pub remark: &'static str,
    /// The bit ranges of the field's `span`; empty if it has none.
    pub span: &'static [BitRange],
}

#[doc(hidden)]
impl Schema {
    /// Marks the type as taking its order from its container or its context.
    pub const fn inheriting(self) -> Self {
        Self { inherits: true, ..self }
    }
}

#[doc(hidden)]
impl Variant {
    /// Sets the variant's tags, and the order in which a byte string tag is read as a number.
    pub const fn with_runs(self, runs: &'static [TagRun], letter_order: Order) -> Self {
        Self { runs, letter_order, ..self }
    }
}

#[doc(hidden)]
impl Field {
    /// Attaches `details` to the field.
    pub const fn detailed(self, details: &'static FieldDetails) -> Self {
        Self { details: Some(details), ..self }
    }

    /// Whether the field and its padding end at the same offset for every value.
    pub const fn has_fixed_end(&self) -> bool {
        self.offset.is_some() && self.size.is_fixed() && self.slack == 0
    }

    /// The field's `span`, which is empty if it has none.
    pub const fn span(&self) -> Span {
        Span(if let Some(details) = self.details { details.span } else { &[] })
    }

    /// Sets the constant padding, in bits.
    pub const fn padded(self, pad_before: usize, pad_after: usize) -> Self {
        Self { pad_before, pad_after, ..self }
    }

    /// Sets the schema of the field's type.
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

/// The size of the padding at `offset`: data-dependent if `has_gap`, and otherwise enough to align to `multiple`.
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

/// Creates a variant and computes its size. `text` holds its name and doc comment.
pub const fn variant(text: [&'static str; 2], tag: Option<u64>, tag_bits: usize, fields: &'static [Field]) -> Variant {
    // A variant with no single tag stores the tag in its first field, which already counts those bits.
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

/// Returns `size` with `needs_bytes` and `is_rewritten` set if any field or variant has them.
const fn with_flags(mut size: Size, mut fields: &[Field], mut variants: &[Variant]) -> Size {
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

/// Creates the schema of the derived type `T`. `text` holds its name and doc comment.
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
    // Containers use the declared size even if it is wrong, so that the mistake is reported only once.
    schema.size = match declared_bits {
        Some(bits) => with_flags(Size::fixed(bits), fields, variants),
        None => measure(&schema),
    };
    schema
}

/// Converts between the integer that a container of `order` reads and the integer that the type packs to. A whole-byte
/// type keeps its own byte order, and any other type is placed as an integer.
#[inlined]
pub(crate) const fn convert(value: u128, schema: &Schema, order: Order) -> u128 {
    match schema.kept_byte_order() {
        Some(own) if own.is_msb() != order.is_msb() => swap_bytes(value, schema.size.min_bits() as u32),
        _ => value,
    }
}

/// The bit order of a type that is used outside any container: the one it states, or else `Lsb`.
pub const fn own_order(schema: &Schema) -> Order {
    match schema.order {
        Some(order) => order,
        None => Order::Lsb,
    }
}
