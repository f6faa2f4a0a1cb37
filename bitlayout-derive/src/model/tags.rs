//! Parses the value of a variant's `tag`: a number, a byte string, a range, or a list of these.

use syn::{Expr, ExprLit, Lit, RangeLimits, parse_quote};

use crate::syntax::bare;

/// The tags that select one variant.
pub enum TagSet {
    /// The variant needs a `tag` and has none, which is an error.
    Missing,
    Number(Expr),
    ByteString(Vec<u8>),
    /// A range or a list.
    Several(Vec<TagEntry>),
    /// Every tag that no other variant lists.
    Others,
}

/// An entry in a list of tags.
pub enum TagEntry {
    /// The first and the last number of a range. With no last, the range goes up to the largest that fits.
    Numbers(Box<Expr>, Option<Box<Expr>>),
    ByteString(Vec<u8>),
}

impl TagEntry {
    fn parse(written: &Expr) -> Self {
        match bare(written) {
            Expr::Lit(ExprLit { lit: Lit::ByteStr(bytes), .. }) => Self::ByteString(bytes.value()),
            Expr::Range(range) => {
                let is_closed = matches!(range.limits, RangeLimits::Closed(_));
                let last = range.end.clone().map(|end| if is_closed { end } else { parse_quote!((#end) - 1) });
                Self::Numbers(range.start.clone().unwrap_or_else(|| parse_quote!(0)), last)
            }
            _ => Self::Numbers(written.clone().into(), Some(written.clone().into())),
        }
    }
}

impl TagSet {
    pub fn parse(written: &Expr) -> Self {
        match (bare(written), TagEntry::parse(written)) {
            (Expr::Array(list), _) => Self::Several(list.elems.iter().map(TagEntry::parse).collect()),
            (Expr::Range(_), run) => Self::Several(vec![run]),
            (_, TagEntry::ByteString(bytes)) => Self::ByteString(bytes),
            _ => Self::Number(written.clone()),
        }
    }

    /// Whether there are several tags, so that the variant's first field must keep the one that was read.
    pub fn are_kept(&self) -> bool {
        matches!(self, Self::Several(_) | Self::Others)
    }

    /// The tag, if there is exactly one and it is a number.
    pub fn number(&self) -> Option<&Expr> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    /// The tags that are byte strings.
    pub fn byte_strings(&self) -> Vec<&[u8]> {
        match self {
            Self::ByteString(bytes) => vec![bytes],
            Self::Several(runs) => runs
                .iter()
                .filter_map(|run| if let TagEntry::ByteString(bytes) = run { Some(&bytes[..]) } else { None })
                .collect(),
            _ => Vec::new(),
        }
    }

    /// The width in bits of the first tag that is a byte string.
    pub fn byte_string_bits(&self) -> Option<u32> {
        self.byte_strings().first().map(|bytes| bytes.len().clamp(1, 8) as u32 * 8)
    }
}
