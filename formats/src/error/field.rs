//! A wire field's name and offset, for reporting errors that only the rules of chess can find.

use bitlayout::schema::Schema;

#[derive(Clone, Copy)]
pub(crate) struct WireField {
    pub(super) name: &'static str,
    /// The offset in bits, or 0 if it varies.
    offset: u64,
}

impl WireField {
    pub(crate) const fn find(schema: &Schema, name: &str) -> Self {
        let mut fields = schema.fields;
        while let [field, others @ ..] = fields {
            if field.name.eq_ignore_ascii_case(name) {
                return Self { name: field.name, offset: if let Some(bits) = field.offset { bits as u64 } else { 0 } };
            }
            fields = others;
        }
        panic!("the layout has no such field")
    }

    pub(crate) const fn offset(self) -> u64 {
        self.offset
    }
}

/// Looks a field up in its layout's schema, as in `field!(Stem.mv)`. A field that the layout lacks does not compile.
macro_rules! field {
    ($layout:ident.$name:ident) => {
        const { $crate::error::WireField::find(<$layout as bitlayout::BitLayout>::SCHEMA, stringify!($name)) }
    };
}

pub(crate) use field;
