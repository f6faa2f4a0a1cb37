//! The description of a layout, which both its declaration and the model are made from.

use std::fmt;

use crate::expr::{Condition, Expr};

#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    Lsb,
    Msb,
}

#[derive(Clone, Copy)]
pub struct Int {
    pub bits: usize,
    pub is_signed: bool,
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.is_signed { 'i' } else { 'u' }, self.bits)
    }
}

pub struct Layout {
    pub order: Option<Order>,
    /// The byte order, as the bit order that implies it. Set only where it differs from `order`.
    pub endian: Option<Order>,
    pub magic: Vec<u8>,
    /// Whether the layout takes `given: u8`.
    pub has_ctx: bool,
    /// `None` for a struct, which is its one variant.
    pub tag_bits: Option<usize>,
    /// Whether the tag is the lowest `tag_bits` of `given`, and so takes no bits.
    pub has_given_tag: bool,
    pub variants: Vec<Variant>,
    /// The type of the tag in a last variant that keeps the unlisted ones.
    pub catch_all: Option<Int>,
    pub size: Size,
}

pub struct Variant {
    pub tag: Constant,
    /// How many tags follow that one. If any do, a first field keeps which.
    pub more_tags: u128,
    pub fields: Vec<Field>,
}

/// A number, and one of the ways to write it.
#[derive(Clone, Default)]
pub struct Constant {
    pub value: u128,
    pub text: String,
}

pub struct Field {
    /// Outermost first.
    pub layers: Vec<Layer>,
    pub leaf: Leaf,
    pub spelling: Spelling,
    pub endian: Option<Order>,
    pub order: Option<Order>,
    pub padding: [usize; 2],
    pub around: Around,
}

/// What ties a field to its neighbours. Most have none of it.
#[derive(Default)]
pub struct Around {
    pub magic: Vec<u8>,
    pub pads_with_ones: bool,
    /// In place of a constant `pad_before`.
    pub gap: Option<Expr>,
    pub alignment: [Option<usize>; 2],
    /// Where a checksum of the field stands.
    pub checksum: Option<Checksum>,
    /// The field is `msb` if this condition holds, and else `lsb`.
    pub chosen_order: Option<Condition>,
    /// A field that is skipped comes before it.
    pub has_skipped: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Checksum {
    Before,
    After,
    /// Before it, over itself too.
    Inside,
}

pub enum Region {
    Prefix(Int),
    /// After a `computed` field. With a fill, it is rounded up to four bytes.
    Computed {
        fill: Option<u8>,
    },
    Fixed {
        len: usize,
        fill: u8,
    },
}

/// How the leaf, and the arrays right around it, are written in the field's type.
#[derive(Clone, Copy, PartialEq)]
pub enum Spelling {
    Plain,
    Alias,
    Parameter,
}

pub enum Layer {
    When(Condition),
    Region(Region),
    List(Ending),
    Array(usize),
    Boxed,
    NoneCode(Constant),
    /// Around an integer: a newtype with `via`.
    Wrapped,
    /// Around an integer: a float with `via`, `scale` and `bias`.
    Scaled,
}

pub enum Ending {
    Count(Expr),
    Prefix(Int),
    Terminator(u8),
    Rest,
    /// Of integers, up to the first even one.
    Until,
}

pub enum Leaf {
    Int { ty: Int, width: Width, is_zigzag: bool, below: Option<Constant> },
    Bool,
    Layout { index: usize, argument: Option<Expr> },
}

pub enum Width {
    Fixed(usize),
    RunTime(Expr),
    /// A width in bytes, which the expression gives.
    RunTimeBytes(Expr),
    Varint(usize),
    /// In a list: 3, and then 1 more than the lowest two bits of the element before.
    Carried,
    ExpGolomb,
    Rice(usize),
    Vlq,
    Bcd(usize),
    SignMagnitude(usize),
}

/// What is known of a size, by rules simple enough to be sure of.
#[derive(Clone, Copy)]
pub struct Size {
    pub fixed: Option<usize>,
    pub is_whole_bytes: bool,
    pub is_never_empty: bool,
    pub ends_in_rest: bool,
    /// About how much code it makes.
    pub weight: usize,
}

impl Size {
    pub fn fixed(bits: usize) -> Self {
        Self { fixed: Some(bits), is_never_empty: bits > 0, ..Self::varying(bits.is_multiple_of(8)) }
    }

    pub fn varying(is_whole_bytes: bool) -> Self {
        Self { fixed: None, is_whole_bytes, is_never_empty: false, ends_in_rest: false, weight: 1 }
    }

    pub fn then(self, next: Self) -> Self {
        let fixed = self.fixed.zip(next.fixed).map(|(first, second)| first + second);
        Self {
            fixed,
            is_whole_bytes: fixed.map_or(self.is_whole_bytes && next.is_whole_bytes, |bits| bits.is_multiple_of(8)),
            is_never_empty: self.is_never_empty || next.is_never_empty,
            ends_in_rest: self.ends_in_rest || next.ends_in_rest,
            weight: self.weight + next.weight,
        }
    }

    pub fn or(self, other: Self) -> Self {
        Self {
            fixed: self.fixed.filter(|_| self.fixed == other.fixed),
            is_whole_bytes: self.is_whole_bytes && other.is_whole_bytes,
            is_never_empty: self.is_never_empty && other.is_never_empty,
            ..self.then(other)
        }
    }

    pub fn is_one_integer(self) -> bool {
        self.fixed.is_some_and(|bits| (1..=128).contains(&bits))
    }

    /// Whether a value of this size may lie in a container of the other order.
    pub fn can_cross(self) -> bool {
        self.is_whole_bytes || self.is_one_integer()
    }
}

impl Leaf {
    pub fn size(&self, layouts: &[Layout]) -> Size {
        match self {
            Self::Int { width: Width::Carried | Width::ExpGolomb | Width::Rice(_), .. } => {
                Size { is_never_empty: true, ..Size::varying(false) }
            }
            Self::Int { width: Width::Vlq, .. } => Size { is_never_empty: true, ..Size::varying(true) },
            Self::Int { width: Width::Fixed(bits) | Width::Bcd(bits) | Width::SignMagnitude(bits), .. } => {
                Size::fixed(*bits)
            }
            Self::Int { width: Width::RunTime(_), .. } => Size::varying(false),
            Self::Int { width: Width::RunTimeBytes(_), .. } => Size::varying(true),
            Self::Int { width: Width::Varint(group), .. } => {
                Size { is_never_empty: true, ..Size::varying(group % 8 == 7) }
            }
            Self::Bool => Size::fixed(1),
            Self::Layout { index, .. } => layouts[*index].size,
        }
    }
}

impl Layer {
    pub fn around(&self, inner: Size) -> Size {
        let any_number = Size { fixed: None, is_never_empty: false, ..inner };
        match self {
            Self::When(_) | Self::List(Ending::Count(_)) => any_number,
            Self::List(Ending::Prefix(_) | Ending::Terminator(_)) => any_number.then(Size::fixed(8)),
            Self::List(Ending::Rest) => Size { ends_in_rest: true, ..any_number },
            Self::Array(len) => (1..*len).fold(inner, |all, _| all.then(inner)),
            Self::Boxed => Size { fixed: None, ..inner },
            Self::List(Ending::Until) => Size { fixed: None, ..inner },
            Self::Region(Region::Fixed { len, .. }) => Size { weight: inner.weight, ..Size::fixed(len * 8) },
            Self::Region(_) => Size { weight: inner.weight + 1, ..Size::varying(true) },
            Self::NoneCode(_) | Self::Wrapped | Self::Scaled => inner,
        }
    }
}

impl Field {
    /// Without its padding.
    pub fn size(&self, layouts: &[Layout]) -> Size {
        self.layers.iter().rev().fold(self.leaf.size(layouts), |inner, layer| layer.around(inner))
    }

    pub fn region(&self) -> Option<&Region> {
        self.layers.iter().find_map(|layer| if let Layer::Region(region) = layer { Some(region) } else { None })
    }

    /// With its padding, and the fields that come with it.
    pub fn whole_size(&self, layouts: &[Layout]) -> Size {
        let Around { magic, gap, alignment, checksum, .. } = &self.around;
        let companions = 16
            * (usize::from(checksum.is_some()) + usize::from(matches!(self.region(), Some(Region::Computed { .. }))));
        let size = self
            .size(layouts)
            .then(Size { weight: 0, ..Size::fixed(self.padding[0] + self.padding[1] + magic.len() * 8 + companions) });
        let is_loose = gap.is_some() || *alignment != [None; 2];
        // A magic comes and goes with its field.
        let is_never_empty = if magic.is_empty() { size.is_never_empty } else { self.size(layouts).is_never_empty };
        Size { is_never_empty, ..if is_loose { size.then(Size::varying(false)) } else { size } }
    }

    /// The field's type, if expressions can use the field.
    pub fn as_variable(&self) -> Option<Int> {
        match self.leaf {
            Leaf::Int { ty, .. } if ty.bits <= 64 && self.layers.is_empty() && self.spelling != Spelling::Parameter => {
                Some(ty)
            }
            _ => None,
        }
    }
}
