//! Constructors for schemas, whose structs generated code cannot write as literals.

use crate::Layout;
use crate::schema::{Endian, Field, Order, Schema, Size, Variant};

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
        element: None,
    }
}

/// A built-in container of `T`s.
pub(crate) const fn collection<T: Layout>(name: &'static str, size: Size) -> Schema {
    Schema { element: Some(T::schema), ..built_in(name, size) }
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
    Field { name, doc, type_name, attributes, offset: None, size, pad_before: 0, pad_after: 0, nested: None }
}

#[doc(hidden)]
impl Field {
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
        field.offset = end.then(Size::fixed(field.pad_before)).fixed_bits();
        end = end.then(padded_size(field));
        index += 1;
    }
    fields
}

const fn padded_size(field: &Field) -> Size {
    field.size.then(Size::fixed(field.pad_before + field.pad_after))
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
    // The catch-all's tag is among its fields.
    let tag_size = Size::fixed(if tag.is_some() { tag_bits } else { 0 });
    Variant { name: text[0], doc: text[1], tag, tag_bits, size: tag_size.then(span(fields, 0, fields.len())), fields }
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
        Some(bits) => Size::fixed(bits),
        None => measure(&schema),
    };
    schema
}
