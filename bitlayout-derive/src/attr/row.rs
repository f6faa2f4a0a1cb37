//! The columns of the table of attributes, and the macro that turns its rows into types.

use super::place::AttrPlace;
use super::table::AttrKey;

/// Everything that the table says about one attribute, except the type of its value.
pub struct AttrRow {
    pub name: &'static str,
    pub places: &'static [AttrPlace],
    /// A correct use, which an error shows when the value does not parse.
    pub example: &'static str,
    pub properties: &'static [AttrProperty],
    /// The attributes of which the field must also have at least one, and the error's text after the name.
    pub requires: Option<(&'static [AttrKey], &'static str)>,
    /// The attributes that a field cannot also have, each with the reason. The error points at this row's attribute.
    pub conflicts: &'static [(AttrKey, &'static str)],
    /// What deku, binrw and other crates call the attribute. Misspellings need no entry: edit distance finds them.
    pub synonyms: &'static [&'static str],
    /// The error for a wrong place, where "move it" would be bad advice.
    pub misplaced: &'static [(AttrPlace, &'static str)],
    pub unquoted: Unquoted,
}

impl AttrRow {
    /// The values of the columns that a row leaves out.
    pub const DEFAULT: Self = Self {
        name: "",
        places: &[],
        example: "",
        properties: &[],
        requires: None,
        conflicts: &[],
        synonyms: &[],
        misplaced: &[],
        unquoted: Unquoted::Tokens,
    };
}

/// A fact about an attribute on a field. Code that concerns a whole kind of attribute asks for a property, so that it
/// covers a new attribute of that kind too.
#[derive(Clone, Copy, PartialEq)]
pub enum AttrProperty {
    /// The value is a constant, so it cannot name a field or the context.
    Constant,
    /// The value is evaluated once for a whole list, so it cannot name the list's `state`.
    OncePerField,
    /// Says where a list ends. A field has at most one such attribute.
    EndsList,
    /// Applies only to integers. Any other innermost type is a compile error, also behind an alias or a type parameter.
    IntegerOnly,
    /// Affects how each element is decoded, so a lazy `List` needs generated functions to decode its elements.
    PerElement,
    /// Is an error on `&[u8]` and `&str`, which borrow the input unchanged.
    NotOnSlices,
    /// Changes or checks each `u8`, so an array or a list of them cannot be copied in bulk.
    NotRawBytes,
    /// Has no `const fn` conversion, so a packed type converts the field with its codec.
    NoConstFn,
    /// Can make the field decode to another value than it held when it was encoded, as `computed` does. Expressions
    /// that use the field must then see it read back.
    Rewrites,
    /// Passes the value to a function or an expression of the user's. A field whose type is a type parameter then
    /// cannot borrow from the input, since that code would need to accept any lifetime.
    RunsUserCode,
    /// Says nothing of how the value is stored, so it can go with `skip`.
    AllowedWithSkip,
    /// Needs the field to follow the one before it, so it cannot go with `span`.
    Sequential,
}

/// What an error suggests for a value that is written as a string, as deku's values are.
#[derive(Clone, Copy)]
pub enum Unquoted {
    /// The text without its quotes.
    Tokens,
    Byte,
    ByteString,
    /// The text without its quotes if it is a number, and otherwise a byte string.
    NumberOrByteString,
}

/// Defines `AttrKey` and `Attrs` from the rows of the table.
macro_rules! attributes {
    ($(
        $key:ident $name:literal => $field:ident: $value:ty, on [$($place:ident),+], like $example:literal {
            $($column:ident: $cell:expr,)*
        }
    )*) => {
        /// The identity of an attribute.
        #[derive(Clone, Copy, PartialEq)]
        pub enum AttrKey {
            $($key,)*
        }

        impl AttrKey {
            /// Every attribute, in the order of the table.
            pub const ALL: &[Self] = &[$(Self::$key),*];

            pub fn row(self) -> &'static AttrRow {
                match self {
                    $(Self::$key => &AttrRow {
                        name: $name,
                        places: &[$(AttrPlace::$place),+],
                        example: $example,
                        $($column: $cell,)*
                        ..AttrRow::DEFAULT
                    },)*
                }
            }
        }

        /// The parsed attributes of a type, a variant or a field. Only those that suit the place are set.
        #[derive(Default)]
        pub struct Attrs {
            $(pub $field: Option<Attr<$value>>,)*
            /// The attributes in the order written. The model may add a `bits` that is not among these.
            pub written: Vec<(AttrKey, Ident)>,
            /// The tokens of each attribute that parsed.
            pub tokens: Vec<TokenStream>,
            /// The text of the doc comment.
            pub doc: String,
            /// Whether an attribute had an error, after which more errors would only mislead.
            pub broken: bool,
        }

        impl Attrs {
            /// The name as written and the value of the attribute `key`, if it is set.
            pub fn get(&self, key: AttrKey) -> Option<(&Ident, &dyn AttrValue)> {
                match key {
                    $(AttrKey::$key => self.$field.as_ref().map(|attr| (&attr.key, &attr.value as _)),)*
                }
            }

            pub(super) fn parse_value(&mut self, parser: ValueParser) -> syn::Result<()> {
                match parser.key {
                    $(AttrKey::$key => parser.parse_into(&mut self.$field),)*
                }
            }
        }
    };
}

pub(super) use attributes;
