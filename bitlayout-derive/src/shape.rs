//! Takes a field's type apart, and gives each attribute the layer that it applies to.

use syn::{Expr, GenericArgument, PathArguments, Type};

use crate::attr::{Attrs, key};
use crate::errors::Errors;

pub enum Shape {
    /// `Option` with `when`.
    Conditional(Box<Shape>),
    /// `Vec`.
    List(Box<Shape>),
    /// `String`, as a list of bytes.
    Text(Box<Shape>),
    Array(Expr, Box<Shape>),
    Boxed(Box<Shape>),
    /// `Option` with `none`.
    Sentinel(Box<Shape>),
    Leaf(Type),
}

/// A built-in integer or `bool`.
#[derive(Clone, Copy)]
pub struct Primitive {
    pub bits: i128,
    pub most_bits: i128,
    pub signed: bool,
}

pub fn bare_type(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare_type(&group.elem),
        Type::Paren(paren) => bare_type(&paren.elem),
        _ => ty,
    }
}

/// The last segment of a type's path, and its only type argument if it has one.
pub fn name_of(ty: &Type) -> Option<(String, Option<&Type>)> {
    let Type::Path(path) = bare_type(ty) else { return None };
    let last = path.path.segments.last().filter(|_| path.qself.is_none())?;
    let argument = match &last.arguments {
        PathArguments::AngleBracketed(list) if list.args.len() == 1 => match &list.args[0] {
            GenericArgument::Type(ty) => Some(ty),
            _ => None,
        },
        _ => None,
    };
    Some((last.ident.to_string(), argument))
}

pub fn primitive(ty: &Type) -> Option<Primitive> {
    let (name, _) = name_of(ty)?;
    if name == "bool" {
        return Some(Primitive { bits: 1, most_bits: 128, signed: false });
    }
    let bits = name.strip_prefix(['u', 'i'])?.parse().ok().filter(|bits| [8, 16, 32, 64, 128].contains(bits))?;
    Some(Primitive { bits, most_bits: bits, signed: name.starts_with('i') })
}

/// The attributes that have not found their layer yet.
struct Pending<'a> {
    attrs: &'a Attrs,
    ending: bool,
    none: bool,
}

impl Shape {
    pub fn of(ty: &Type, attrs: &Attrs, errors: &mut Errors) -> Self {
        let before = errors.count();
        let mut pending = Pending { attrs, ending: !attrs.endings().is_empty(), none: attrs.none.is_some() };
        let shape = match (key(&attrs.when), name_of(ty)) {
            (None, _) => pending.peel(ty, errors),
            (Some(_), Some((name, Some(inner)))) if name == "Option" => {
                Self::Conditional(pending.peel(inner, errors).into())
            }
            (Some(when), _) => {
                errors.at(when, "`when` makes the field optional; change its type to `Option<...>`");
                Self::Leaf(ty.clone())
            }
        };
        if errors.count() == before {
            if let Some(ending) = attrs.endings().first().filter(|_| pending.ending) {
                errors.at(
                    ending,
                    format!("`{ending}` says how a `Vec` or a `String` ends; make the field one (an alias will not do), or remove `{ending}`"),
                );
            } else if let Some(none) = key(&attrs.none).filter(|_| pending.none) {
                errors.at(none, "`none` is the code that stands for `None`; change the type to `Option<...>`");
            }
        }
        shape
    }

    /// This layer and those inside it, outermost first.
    pub fn layers(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |shape| match shape {
            Self::Leaf(_) => None,
            Self::Conditional(inner)
            | Self::List(inner)
            | Self::Text(inner)
            | Self::Array(_, inner)
            | Self::Boxed(inner)
            | Self::Sentinel(inner) => Some(inner),
        })
    }

    pub fn leaf(&self) -> &Type {
        match self.layers().last() {
            Some(Self::Leaf(ty)) => ty,
            _ => unreachable!("the layers end in a leaf"),
        }
    }

    /// Whether it needs an allocator, which is also how a type can contain itself.
    pub fn is_on_heap(&self) -> bool {
        self.layers().any(|layer| matches!(layer, Self::List(_) | Self::Text(_) | Self::Boxed(_)))
    }

    pub fn has_elements(&self) -> bool {
        self.layers().any(|layer| matches!(layer, Self::List(_) | Self::Text(_) | Self::Array(..)))
    }

    /// What the outermost array holds.
    pub fn array_element(&self) -> Option<&Self> {
        self.layers().find_map(|layer| if let Self::Array(_, element) = layer { Some(&**element) } else { None })
    }
}

impl Pending<'_> {
    fn peel(&mut self, ty: &Type, errors: &mut Errors) -> Shape {
        // A custom codec takes the whole type, but for the layers that other attributes claim.
        if self.attrs.with.is_some() && !self.ending && !self.none {
            return Shape::Leaf(ty.clone());
        }
        if let Type::Array(array) = bare_type(ty) {
            return Shape::Array(array.len.clone(), self.peel(&array.elem, errors).into());
        }
        let (name, argument) = name_of(ty).unwrap_or_default();
        match (name.as_str(), argument) {
            ("Box", Some(inner)) => return Shape::Boxed(self.peel(inner, errors).into()),
            ("Vec", Some(inner)) if std::mem::take(&mut self.ending) => return Shape::List(self.peel(inner, errors).into()),
            ("String", None) if std::mem::take(&mut self.ending) => {
                return Shape::Text(Shape::Leaf(syn::parse_quote!(::core::primitive::u8)).into());
            }
            ("Option", Some(inner)) if std::mem::take(&mut self.none) => return Shape::Sentinel(self.peel(inner, errors).into()),
            ("Vec", Some(_)) | ("String", None) if !self.attrs.endings().is_empty() => {
                errors.at(ty, format!("this inner `{name}` needs an end of its own; wrap it in a struct that derives `BitLayout`"));
            }
            ("Vec", Some(_)) | ("String", None) => errors.at(
                ty,
                format!("nothing says where this `{name}` ends; add `count = expr`, `prefix = u8`, `terminator = [0]` or `rest`"),
            ),
            ("Option", Some(_)) => errors.at(ty, "nothing says when this `Option` is `None`; add `none = CODE` or `when = expr`"),
            _ => {}
        }
        Shape::Leaf(ty.clone())
    }
}
