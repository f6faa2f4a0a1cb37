//! What the spelling of a type shows about it.

use syn::{GenericArgument, PathArguments, Type};

/// A built-in integer or `bool`.
#[derive(Clone, Copy)]
pub struct BuiltInInt {
    /// The width when no attribute gives one.
    pub bits: i128,
    /// The largest width that `bits` may give.
    pub max_bits: i128,
    pub signed: bool,
}

/// `ty` without parentheses and invisible groups.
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

/// The built-in integer or `bool` that `ty` is spelt as.
pub fn primitive(ty: &Type) -> Option<BuiltInInt> {
    let (name, _) = name_of(ty)?;
    if name == "bool" {
        return Some(BuiltInInt { bits: 1, max_bits: 128, signed: false });
    }
    let bits = name.strip_prefix(['u', 'i'])?.parse().ok().filter(|bits| [8, 16, 32, 64, 128].contains(bits))?;
    Some(BuiltInInt { bits, max_bits: bits, signed: name.starts_with('i') })
}

/// Whether the name of `ty` shows that it is neither an integer nor a newtype of one.
pub fn is_other_than_integer(ty: &Type) -> bool {
    name_of(ty).is_none_or(|(name, _)| {
        ["bool", "char", "f32", "f64", "Box", "Option", "String", "Vec"].contains(&name.as_str())
    })
}

pub fn is_float(ty: &Type) -> bool {
    name_of(ty).is_some_and(|(name, _)| name == "f32" || name == "f64")
}
