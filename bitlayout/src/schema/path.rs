//! The segments of a field path, from which error paths and the rows of a dump are made.

use core::fmt;

use super::build::span;
use super::types::{Field, Schema};

/// A step of a path.
#[derive(Clone, Copy)]
pub enum PathSegment {
    /// Field `index` of a struct, or of its `variant` if the schema is an enum's.
    Field { schema: &'static Schema, variant: usize, index: usize },
    /// An element of an array or a list.
    Index(usize),
    /// A bit plane. Dumps show it and error paths do not.
    Plane(usize),
    /// Encoded data that is not a field, such as a tag. Dumps show it and error paths do not.
    Marker(&'static str),
}

impl PathSegment {
    /// The field, and those after it.
    fn fields_on(self) -> &'static [Field] {
        let Self::Field { schema, variant, index } = self else { return &[] };
        &schema.variants.get(variant).map_or(schema.fields, |variant| variant.fields)[index..]
    }

    /// The field that the segment names, if it names one.
    pub(crate) fn field(self) -> Option<&'static Field> {
        self.fields_on().first()
    }

    /// The bits that must follow the field in its struct or variant.
    pub(crate) fn bits_after(self) -> usize {
        let fields = self.fields_on();
        fields.first().map_or(0, |field| span(fields, 1, fields.len()).min_bits().saturating_add(field.pad_after))
    }

    /// Whether error paths show the segment. A newtype's only field is left out, as it would add nothing but `.0`.
    pub(crate) fn is_in_paths(self) -> bool {
        match self {
            Self::Field { schema, .. } => !matches!(schema.fields, [only] if only.name == "0"),
            Self::Index(_) => true,
            Self::Plane(_) | Self::Marker(_) => false,
        }
    }
}

impl fmt::Display for PathSegment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Field { schema, variant, .. } => {
                if let Some(variant) = schema.variants.get(variant) {
                    write!(f, "{}.", variant.name)?;
                }
                f.write_str(self.field().map_or("", |field| field.name))
            }
            Self::Index(index) => write!(f, "[{index}]"),
            Self::Plane(index) => write!(f, "(plane {index})"),
            Self::Marker(name) => write!(f, "({name})"),
        }
    }
}
