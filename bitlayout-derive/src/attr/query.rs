//! Looks up parsed attributes, and applies the requirements and conflicts that the table lists.

use syn::{Expr, Ident};

use super::row::AttrProperty;
use super::table::{AttrKey, Attrs};
use super::value::{AttrValue, ListState, Order, OrderValue};
use crate::syntax::refuse;

/// A parsed attribute.
pub struct Attr<T> {
    /// The name as written, for the span of an error.
    pub key: Ident,
    pub value: T,
}

/// The name of `attr` as written, if it is set.
pub fn key<T>(attr: &Option<Attr<T>>) -> Option<&Ident> {
    attr.as_ref().map(|attr| &attr.key)
}

/// The value of `attr`, if it is set.
pub fn value<T>(attr: &Option<Attr<T>>) -> Option<&T> {
    attr.as_ref().map(|attr| &attr.value)
}

impl AttrKey {
    pub fn has(self, property: AttrProperty) -> bool {
        self.row().properties.contains(&property)
    }
}

impl Attrs {
    /// The name of the first attribute written that passes `test`.
    pub fn first(&self, test: impl Fn(AttrKey) -> bool) -> Option<&Ident> {
        self.written.iter().find(|(key, _)| test(*key)).map(|(_, name)| name)
    }

    /// Whether an attribute with `property` is written.
    pub fn any(&self, property: AttrProperty) -> bool {
        self.having(property).is_some()
    }

    /// The name of the first attribute written that has `property`.
    pub fn having(&self, property: AttrProperty) -> Option<&Ident> {
        self.first(|key| key.has(property))
    }

    /// The key and the expression of each attribute with `property`.
    pub fn exprs(&self, property: AttrProperty) -> impl Iterator<Item = (AttrKey, &Expr)> {
        let keys = AttrKey::ALL.iter().filter(move |key| key.has(property));
        keys.filter_map(|&key| Some((key, self.get(key)?.1.as_expr()?)))
    }

    /// The attributes that end a list, of which a valid field has at most one.
    pub fn endings(&self) -> Vec<&Ident> {
        let keys = AttrKey::ALL.iter().filter(|key| key.has(AttrProperty::EndsList));
        keys.filter_map(|&key| Some(self.get(key)?.0)).collect()
    }

    /// The attribute that confines a field to a region of bytes.
    pub fn region(&self) -> Option<&Ident> {
        key(&self.bytes).or(key(&self.byte_prefix))
    }

    pub fn state(&self) -> Option<&ListState> {
        value(&self.state)?.first()
    }

    /// The order of `order = lsb` or `order = msb`.
    pub fn fixed_order(&self) -> Option<Order> {
        if let OrderValue::Fixed(order) = value(&self.order)? { Some(*order) } else { None }
    }

    /// The expression of `order = expr`.
    pub fn chosen_order(&self) -> Option<&Expr> {
        value(&self.order)?.as_expr()
    }

    /// The order that `endian` implies: `Lsb` for `little`.
    pub fn byte_order(&self) -> Option<Order> {
        value(&self.endian).map(|endian| endian.order())
    }

    /// Refuses a field's attribute that lacks another which its row requires.
    pub fn check_requirements(&self) -> syn::Result<()> {
        for &key in AttrKey::ALL {
            if let (Some((name, _)), Some((required, message))) = (self.get(key), key.row().requires)
                && required.iter().all(|&other| self.get(other).is_none())
            {
                return refuse(name, format!("`{name}` {message}"));
            }
        }
        Ok(())
    }

    /// Refuses two attributes of a field that the table says cannot go together.
    pub fn check_conflicts(&self) -> syn::Result<()> {
        if let [first, second, ..] = self.endings()[..] {
            return refuse_conflict(second, first, "a `Vec` ends in one way");
        }
        for &key in AttrKey::ALL {
            for &(other, reason) in key.row().conflicts {
                if let (Some((name, _)), Some((other, _))) = (self.get(key), self.get(other)) {
                    return refuse_conflict(name, other, reason);
                }
            }
        }
        Ok(())
    }
}

/// The error for the attribute `name`, which cannot go with `other`.
pub fn refuse_conflict(name: &Ident, other: &Ident, reason: &str) -> syn::Result<()> {
    refuse(name, format!("`{name}` cannot go with `{other}`: {reason}; remove one"))
}
