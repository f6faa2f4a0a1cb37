//! What a variant's `tag` is written as.

use syn::{Expr, ExprLit, Lit, RangeLimits, parse_quote};

use crate::expr::syntax::bare;

pub enum Tags {
    Missing,
    Number(Expr),
    Letters(Vec<u8>),
    /// A range or a list.
    Several(Vec<Run>),
    /// All that are not listed.
    Others,
}

pub enum Run {
    /// The first and the last. With no last, they go up to the largest that fits.
    Numbers(Box<Expr>, Option<Box<Expr>>),
    Letters(Vec<u8>),
}

impl Run {
    fn parse(written: &Expr) -> Self {
        match bare(written) {
            Expr::Lit(ExprLit { lit: Lit::ByteStr(letters), .. }) => Self::Letters(letters.value()),
            Expr::Range(range) => {
                let is_closed = matches!(range.limits, RangeLimits::Closed(_));
                let last = range.end.clone().map(|end| if is_closed { end } else { parse_quote!((#end) - 1) });
                Self::Numbers(range.start.clone().unwrap_or_else(|| parse_quote!(0)), last)
            }
            _ => Self::Numbers(written.clone().into(), Some(written.clone().into())),
        }
    }
}

impl Tags {
    pub fn parse(written: &Expr) -> Self {
        match (bare(written), Run::parse(written)) {
            (Expr::Array(list), _) => Self::Several(list.elems.iter().map(Run::parse).collect()),
            (Expr::Range(_), run) => Self::Several(vec![run]),
            (_, Run::Letters(letters)) => Self::Letters(letters),
            _ => Self::Number(written.clone()),
        }
    }

    /// Whether there are several, so that the variant's first field keeps which it has.
    pub fn are_kept(&self) -> bool {
        matches!(self, Self::Several(_) | Self::Others)
    }

    pub fn number(&self) -> Option<&Expr> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    /// Those that are byte strings.
    pub fn letters(&self) -> Vec<&[u8]> {
        match self {
            Self::Letters(letters) => vec![letters],
            Self::Several(runs) => runs
                .iter()
                .filter_map(|run| if let Run::Letters(letters) = run { Some(&letters[..]) } else { None })
                .collect(),
            _ => Vec::new(),
        }
    }

    /// The width of a byte string, if there is one.
    pub fn letter_bits(&self) -> Option<u32> {
        self.letters().first().map(|letters| letters.len().clamp(1, 8) as u32 * 8)
    }
}
