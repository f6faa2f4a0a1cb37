//! Finds declarations that have a meaning, but probably not the one that was intended.

use syn::{BinOp, Expr, Ident};

use crate::attr::{AttrKey, Endian};
use crate::model::{Layout, TagSet, Variant};

/// A warning for the user.
pub struct Lint {
    /// The attribute that the warning is about, with the span to point at.
    pub subject: Ident,
    pub note: String,
}

/// Every warning about `layout`.
pub fn lints(layout: &Layout) -> impl Iterator<Item = Lint> {
    layout.variants().iter().filter_map(tags_as_pattern).chain(swapped_word(layout))
}

/// `endian` on a type reverses one word, where deku's applies to each field. A type with no declared size was probably
/// meant as deku would read it.
fn swapped_word(layout: &Layout) -> Option<Lint> {
    let has_several = layout.fields.len() > 1
        || layout.variants().iter().any(|variant| !variant.is_plain())
        || layout.fields.iter().any(|field| field.shape.has_elements());
    let endian = layout.word_endian().filter(|_| has_several && layout.declared_size().is_none())?;
    let (name, word) = (layout.name, if endian.value == Endian::Little { "little" } else { "big" });
    let note = format!(
        "`endian` on `{name}` reverses all of its bytes, as one word. If that is meant, state its size with `bytes = N`; \
         to give each field that byte order, move `endian = {word}` to the fields"
    );
    Some(Lint { subject: endian.key.clone(), note })
}

/// `tag = 1 | 2` is the tag 3, but looks like a pattern that matches either.
fn tags_as_pattern(variant: &Variant) -> Option<Lint> {
    fn is_pattern(written: &Expr) -> bool {
        match written {
            Expr::Binary(or) => matches!(or.op, BinOp::BitOr(_)) && is_pattern(&or.left) && is_pattern(&or.right),
            other => matches!(other, Expr::Lit(_) | Expr::Path(_)),
        }
    }
    let TagSet::Number(tag @ Expr::Binary(or)) = &variant.tags else { return None };
    let BinOp::BitOr(bar) = or.op else { return None };
    let note = "this is one tag, the bitwise or. To match either, write `tag = [a, b]`; if one is meant, put it in parentheses";
    let subject = Ident::new(AttrKey::Tag.row().name, bar.span);
    (variant.attrs.tag.is_some() && is_pattern(tag)).then(|| Lint { subject, note: note.into() })
}
