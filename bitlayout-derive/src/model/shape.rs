//! Splits a field's type into layers, and gives each attribute to the layer that it applies to.
//!
//! `#[layout(count = n, none = 0)] Vec<Option<u8>>` becomes `List(Sentinel(Leaf(u8)))`. The field's codec, size and
//! checks are all built by walking these layers.

use syn::{Expr, GenericArgument, Lifetime, PathArguments, Type};

use crate::attr::{Attrs, key, value};
use crate::syntax::{Errors, bare_type, name_of};

/// A layer of a field's type, with the layers inside it.
pub enum TypeShape {
    /// `Option` with `when`.
    Conditional(Box<TypeShape>),
    /// The region of `bytes` or `byte_prefix`, which does not show in the type.
    Region(Box<TypeShape>),
    /// `Vec`, with the type of its elements.
    List(Type, Box<TypeShape>),
    /// `String`, as a list of bytes.
    Text(Box<TypeShape>),
    /// `&[u8]` or `&str`, around the shape that a `Vec` or a `String` would have.
    Slice(Lifetime, Box<TypeShape>),
    /// `List`, which decodes its elements on demand, around the shape that a `Vec` would have.
    Lazy(Lifetime, Box<TypeShape>),
    Array(Expr, Box<TypeShape>),
    Boxed(Box<TypeShape>),
    /// `Option` with `none`.
    Sentinel(Box<TypeShape>),
    /// The innermost type of a field with `via`, around the shape of the type that is stored.
    Via(Type, Box<TypeShape>),
    /// The innermost type: an integer, a nested layout, or whatever a `with` codec takes.
    Leaf(Type),
}

/// The lifetime and the element type of a `List`. The type may still be a user's own layout of that name.
fn lazy_list(ty: &Type) -> Option<(&Lifetime, &Type)> {
    let Type::Path(syn::TypePath { qself: None, path }) = bare_type(ty) else { return None };
    let last = path.segments.last().filter(|last| last.ident == "List")?;
    let PathArguments::AngleBracketed(list) = &last.arguments else { return None };
    match list.args.iter().collect::<Vec<_>>()[..] {
        [GenericArgument::Lifetime(life), GenericArgument::Type(element)] => Some((life, element)),
        _ => None,
    }
}

/// The shape of `&[u8]` or `&str`, and the name that an error gives it.
fn slice(ty: &Type) -> Option<(TypeShape, &'static str)> {
    let Type::Reference(syn::TypeReference { lifetime: Some(life), mutability: None, elem, .. }) = bare_type(ty) else {
        return None;
    };
    let is_named = |ty: &Type, wanted: &str| name_of(ty).is_some_and(|(name, _)| name == wanted);
    let (list, name) = match bare_type(elem) {
        Type::Slice(slice) if is_named(&slice.elem, "u8") => {
            (TypeShape::List(byte(), TypeShape::Leaf(byte()).into()), "&[u8]")
        }
        text if is_named(text, "str") => (TypeShape::Text(TypeShape::Leaf(byte()).into()), "&str"),
        _ => return None,
    };
    Some((TypeShape::Slice(life.clone(), list.into()), name))
}

fn byte() -> Type {
    syn::parse_quote!(::core::primitive::u8)
}

/// The attributes that no layer has claimed yet, while a type is unwrapped from the outside in.
struct Unclaimed<'a> {
    attrs: &'a Attrs,
    root: &'a str,
    ending: bool,
    none: bool,
    via: Option<&'a Type>,
}

/// Whether one of the layers that `ty` is written with has one of `names`.
fn has_layer(ty: &Type, names: &[&str]) -> bool {
    match (bare_type(ty), name_of(ty)) {
        (Type::Array(array), _) => has_layer(&array.elem, names),
        (Type::Reference(_), _) => names.contains(&"Vec"),
        _ if lazy_list(ty).is_some() => names.contains(&"Vec"),
        (_, Some((name, _))) if names.contains(&name.as_str()) => true,
        (_, Some((name, Some(inner)))) => ["Box", "Option", "Vec"].contains(&name.as_str()) && has_layer(inner, names),
        _ => false,
    }
}

impl TypeShape {
    /// The shape of a field of type `ty` with these `attrs`. `root` is the name of the `bitlayout` crate.
    pub fn of(ty: &Type, attrs: &Attrs, root: &str, errors: &mut Errors) -> Self {
        let before = errors.count();
        // A list with no other end fills its region, unless a codec takes it whole.
        let ending = !attrs.endings().is_empty() || attrs.region().is_some() && attrs.with.is_none();
        let mut pending = Unclaimed { attrs, root, ending, none: attrs.none.is_some(), via: value(&attrs.via) };
        let shape = match (key(&attrs.when), name_of(ty)) {
            (None, _) => pending.whole(ty, errors),
            (Some(_), Some((name, Some(inner)))) if name == "Option" => {
                Self::Conditional(pending.whole(inner, errors).into())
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
                    format!("`{ending}` says how a list ends; make the field a `Vec`, `String`, `List`, `&[u8]` or `&str` (an alias will not do), or remove `{ending}`"),
                );
            } else if let Some(none) = key(&attrs.none).filter(|_| pending.none) {
                errors.at(none, "`none` is the code that stands for `None`; change the type to `Option<...>`");
            }
        }
        shape
    }

    /// The layers from this one inwards.
    pub fn layers(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |shape| match shape {
            Self::Leaf(_) => None,
            Self::Conditional(inner)
            | Self::Region(inner)
            | Self::Via(_, inner)
            | Self::List(_, inner)
            | Self::Text(inner)
            | Self::Slice(_, inner)
            | Self::Lazy(_, inner)
            | Self::Array(_, inner)
            | Self::Boxed(inner)
            | Self::Sentinel(inner) => Some(inner),
        })
    }

    /// The innermost type.
    pub fn leaf(&self) -> &Type {
        match self.layers().last() {
            Some(Self::Leaf(ty)) => ty,
            _ => unreachable!("the layers end in a leaf"),
        }
    }

    /// Whether the innermost type is behind a pointer, which is how a type can contain itself.
    pub fn is_indirect(&self) -> bool {
        self.layers().any(|layer| matches!(layer, Self::List(..) | Self::Text(_) | Self::Boxed(_)))
    }

    pub fn needs_allocator(&self) -> bool {
        self.layers().any(|layer| matches!(layer, Self::Boxed(_))) || self.has_list() && self.lifetime().is_none()
    }

    /// The lifetime of the layer that borrows from the input, if one does.
    pub fn lifetime(&self) -> Option<&Lifetime> {
        self.layers()
            .find_map(|layer| if let Self::Slice(life, _) | Self::Lazy(life, _) = layer { Some(life) } else { None })
    }

    pub fn is_lazy(&self) -> bool {
        self.layers().any(|layer| matches!(layer, Self::Lazy(..)))
    }

    pub fn is_slice(&self) -> bool {
        self.layers().any(|layer| matches!(layer, Self::Slice(..)))
    }

    pub fn has_elements(&self) -> bool {
        self.layers().any(|layer| matches!(layer, Self::List(..) | Self::Text(_) | Self::Array(..)))
    }

    pub fn has_list(&self) -> bool {
        self.layers().any(|layer| matches!(layer, Self::List(..) | Self::Text(_)))
    }

    /// The shape of the value that is there when the field's `when` holds.
    pub fn present(&self) -> &Self {
        if let Self::Conditional(inner) = self { inner } else { self }
    }

    /// What the outermost array holds.
    pub fn array_element(&self) -> Option<&Self> {
        self.layers().find_map(|layer| if let Self::Array(_, element) = layer { Some(&**element) } else { None })
    }
}

impl Unclaimed<'_> {
    fn whole(&mut self, ty: &Type, errors: &mut Errors) -> TypeShape {
        let shape = self.converted(ty, errors);
        if self.attrs.region().is_some() { TypeShape::Region(shape.into()) } else { shape }
    }

    /// The layers around the type that `via` converts. The stored type has the first claim on each attribute.
    fn converted(&mut self, ty: &Type, errors: &mut Errors) -> TypeShape {
        let Some(stored) = self.via else { return self.peel(ty, errors) };
        if let Type::Array(array) = bare_type(ty) {
            return TypeShape::Array(array.len.clone(), self.converted(&array.elem, errors).into());
        }
        if let Some((life, inner)) = lazy_list(ty).filter(|_| !has_layer(stored, &["Vec", "String"]))
            && std::mem::take(&mut self.ending)
        {
            return TypeShape::Lazy(
                life.clone(),
                TypeShape::List(inner.clone(), self.converted(inner, errors).into()).into(),
            );
        }
        let (name, argument) = name_of(ty).unwrap_or_default();
        match (name.as_str(), argument) {
            ("Box", Some(inner)) if !matches!(bare_type(inner), Type::Slice(_)) && !has_layer(inner, &["str"]) => {
                TypeShape::Boxed(self.converted(inner, errors).into())
            }
            ("Vec", Some(inner)) if !has_layer(stored, &["Vec", "String"]) && std::mem::take(&mut self.ending) => {
                TypeShape::List(inner.clone(), self.converted(inner, errors).into())
            }
            ("Option", Some(inner)) if !has_layer(stored, &["Option"]) && std::mem::take(&mut self.none) => {
                TypeShape::Sentinel(self.converted(inner, errors).into())
            }
            _ => TypeShape::Via(ty.clone(), self.peel(stored, errors).into()),
        }
    }

    /// Whether the path or the attributes of a `List` show that it is bitlayout's, and not a user's own layout.
    fn is_our_list(&self, ty: &Type) -> bool {
        let Type::Path(syn::TypePath { path, .. }) = bare_type(ty) else { return false };
        let is_named = path.segments.iter().any(|segment| segment.ident == self.root);
        is_named || self.ending && (path.segments.len() == 1 || !self.attrs.endings().is_empty())
    }

    /// Gives the field's ending to the list `ty`, or reports why the list has none.
    fn claim_ending(&mut self, ty: &Type, name: &str, errors: &mut Errors) -> bool {
        if std::mem::take(&mut self.ending) {
            return true;
        } else if !self.attrs.endings().is_empty() || self.attrs.region().is_some() {
            errors.at(
                ty,
                format!("this inner `{name}` needs an end of its own; wrap it in a struct that derives `BitLayout`"),
            );
        } else {
            let endings = "`count = expr`, `bytes = expr`, `prefix = u8`, `terminator = [0]`, `until` or `rest`";
            errors.at(ty, format!("nothing says where this `{name}` ends; add {endings}"));
        }
        false
    }

    /// The layers of the type that is stored.
    fn peel(&mut self, ty: &Type, errors: &mut Errors) -> TypeShape {
        // A custom codec takes the whole type, but for the layers that other attributes claim.
        if self.attrs.with.is_some() && !self.ending && !self.none {
            return TypeShape::Leaf(ty.clone());
        }
        if let Type::Array(array) = bare_type(ty) {
            return TypeShape::Array(array.len.clone(), self.peel(&array.elem, errors).into());
        }
        if let Some((shape, name)) = slice(ty) {
            return if self.claim_ending(ty, name, errors) { shape } else { TypeShape::Leaf(ty.clone()) };
        } else if matches!(bare_type(ty), Type::Reference(_) | Type::Ptr(_) | Type::Slice(_))
            && self.attrs.with.is_none()
        {
            errors.at(
                ty,
                "only `&'a [u8]` and `&'a str` can refer to the input; use `List<'a, T>`, a `Vec`, or the value itself",
            );
        } else if let Some((life, inner)) =
            lazy_list(ty).filter(|_| self.is_our_list(ty) && self.claim_ending(ty, "List", errors))
        {
            return TypeShape::Lazy(
                life.clone(),
                TypeShape::List(inner.clone(), self.peel(inner, errors).into()).into(),
            );
        }
        let (name, argument) = name_of(ty).unwrap_or_default();
        match (name.as_str(), argument) {
            ("Box", Some(inner)) => return TypeShape::Boxed(self.peel(inner, errors).into()),
            ("Vec", Some(inner)) if self.claim_ending(ty, &name, errors) => {
                return TypeShape::List(inner.clone(), self.peel(inner, errors).into());
            }
            ("String", None) if self.claim_ending(ty, &name, errors) => {
                return TypeShape::Text(TypeShape::Leaf(byte()).into());
            }
            ("Option", Some(inner)) if std::mem::take(&mut self.none) => {
                return TypeShape::Sentinel(self.peel(inner, errors).into());
            }
            ("Option", Some(_)) => {
                errors.at(ty, "nothing says when this `Option` is `None`; add `none = CODE` or `when = expr`")
            }
            _ => {}
        }
        TypeShape::Leaf(ty.clone())
    }
}
