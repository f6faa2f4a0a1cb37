//! Whether a layout is whole bytes, and whether it ends in `rest`, seen through `Box` and `Vec`.
//!
//! A [`Size`] does not look behind a pointer, since a constant cannot depend on itself and a type
//! can contain itself. An extent is a different constant at each [`Depth`], and the last looks no further.

use super::build::FieldDetails;
use super::size::Size;
use super::types::{Field, Schema};

#[derive(Clone, Copy)]
pub struct Extent {
    /// A bit for each remainder that the size can leave when divided by 8.
    residues: u8,
    basis: Basis,
    pub(crate) is_open: bool,
}

/// What decides among several residues.
#[derive(Clone, Copy)]
pub enum Basis {
    /// The value, which may be any.
    Value,
    /// Another field, which may also decide a part that makes up for this one.
    Field,
    /// Code that cannot be seen into, so that only the cursor can check.
    Code,
}

impl Basis {
    const fn vaguer(self, other: Self) -> Self {
        if self as u8 > other as u8 { self } else { other }
    }
}

impl Extent {
    const NOTHING: Self = Self::new(1, Basis::Value);
    /// No value is this deep.
    pub(crate) const UNREACHED: Self = Self::new(0, Basis::Value);

    pub const fn new(residues: u8, basis: Basis) -> Self {
        Self { residues, basis: if residues.count_ones() > 1 { basis } else { Basis::Value }, is_open: false }
    }

    pub const fn of(size: Size) -> Self {
        let min = Self::bits(size.min_bits());
        let sizes = if size.is_fixed() { min } else { min.then(Self::bits(size.step()).repeated()) };
        Self { is_open: size.open, ..sizes }
    }

    pub const fn bits(bits: usize) -> Self {
        Self::new(1 << (bits % 8), Basis::Value)
    }

    /// Whether some value certainly ends inside a byte.
    pub(crate) const fn may_end_inside_a_byte(self) -> bool {
        self.residues > 1 && !matches!(self.basis, Basis::Code)
    }

    const fn varies(self) -> bool {
        self.residues.count_ones() > 1
    }

    pub const fn decided_by(self, basis: Basis) -> Self {
        Self { is_open: self.is_open, ..Self::new(self.residues, self.basis.vaguer(basis)) }
    }

    pub const fn then(self, next: Self) -> Self {
        let (mut residues, mut shifts) = (0, next.residues);
        while shifts != 0 {
            residues |= self.residues.rotate_left(shifts.trailing_zeros());
            shifts &= shifts - 1;
        }
        let basis = match self.basis.vaguer(next.basis) {
            Basis::Field if self.varies() && next.varies() => Basis::Code,
            basis => basis,
        };
        Self { is_open: self.is_open || next.is_open, ..Self::new(residues, basis) }
    }

    const fn or(self, other: Self) -> Self {
        let either = Self::new(self.residues | other.residues, self.basis.vaguer(other.basis));
        Self { is_open: self.is_open || other.is_open, ..either }
    }

    pub const fn optional(self, basis: Basis) -> Self {
        self.or(Self::NOTHING).decided_by(basis)
    }

    pub const fn times(self, count: usize) -> Self {
        // Eight more add no residue once there are eight.
        let (mut all, mut left) = (Self::NOTHING, if count < 8 { count } else { 8 + count % 8 });
        while left > 0 {
            (all, left) = (all.then(self), left - 1);
        }
        all
    }

    /// As many as a count that has the residues of `count`.
    pub const fn counted(self, count: Self) -> Self {
        if count.residues == u8::MAX {
            return self.repeated().decided_by(count.basis);
        }
        let (mut all, mut run, mut len) = (Self::UNREACHED, Self::NOTHING, 0);
        while len < 16 {
            if count.residues >> (len % 8) & 1 == 1 {
                all = all.or(run);
            }
            (run, len) = (run.then(self), len + 1);
        }
        all.decided_by(count.basis)
    }

    pub const fn repeated(self) -> Self {
        // Sums reach every multiple of the largest power of two that divides each residue.
        let residues = match self.residues {
            residues if residues & 0b1010_1010 != 0 => 0b1111_1111,
            residues if residues & 0b0100_0100 != 0 => 0b0101_0101,
            residues => residues | 1,
        };
        Self { is_open: self.is_open, ..Self::new(residues, self.then(self).basis) }
    }

    pub const fn to_the_end(self) -> Self {
        Self { is_open: true, ..self }
    }

    /// That of a layout, given those of the fields whose size says too little, in order of variant and index.
    ///
    /// The compiler interprets this again at each depth of a recursive type, so it makes one pass.
    pub const fn of_layout(schema: &Schema, mut known: &[(usize, usize, Self)]) -> Self {
        if schema.variants.is_empty() {
            return Self::NOTHING.then_fields(schema.fields, 0, &mut known);
        }
        let (mut all, mut index) = (Self::UNREACHED, 0);
        while index < schema.variants.len() {
            let variant = &schema.variants[index];
            let extent = if matches!(known, [(owner, ..), ..] if *owner == index) {
                let tag = Self::bits(if variant.tag.is_some() { variant.tag_bits } else { 0 });
                tag.then_fields(variant.fields, index, &mut known)
            } else {
                Self::of(variant.size)
            };
            (all, index) = (all.or(extent), index + 1);
        }
        all
    }

    /// After `bits` of constant padding, and the other padding on that `side` of a field.
    const fn then_gap(self, bits: usize, details: &FieldDetails, side: usize) -> Self {
        let (padded, multiple) = (self.then(Self::bits(bits)), details.alignment[side]);
        let residues = match multiple {
            _ if multiple.is_multiple_of(8) => 1,
            _ if details.has_gap[side] || multiple > 1 => u8::MAX,
            _ => return padded,
        };
        Self { is_open: self.is_open, ..Self::new(residues, Basis::Code) }
    }

    /// Whether no value is whole bytes.
    pub(crate) const fn is_never_whole(self) -> bool {
        self.residues != 0 && self.residues & 1 == 0
    }

    /// Takes this variant's entries from the front of `known`.
    const fn then_fields(self, fields: &[Field], variant: usize, known: &mut &[(usize, usize, Self)]) -> Self {
        let (mut all, mut padding, mut index) = (self, 0, 0);
        while index < fields.len() {
            let field = &fields[index];
            let extent = match *known {
                [(owner, number, extent), rest @ ..] if *owner == variant && *number == index => {
                    *known = rest;
                    *extent
                }
                _ => Self::of(field.size),
            };
            (all, padding) = match field.details {
                None => (all.then(extent), (padding + field.pad_before + field.pad_after) % 8),
                Some(details) => {
                    let start = all.then_gap(padding + field.pad_before, details, 0);
                    (start.then(extent).then_gap(field.pad_after, details, 1), 0)
                }
            };
            index += 1;
        }
        all.then(Self::bits(padding))
    }
}

#[test]
fn any_number_is_every_even_and_every_odd_number() {
    for (residues, basis) in
        (0..=u8::MAX).flat_map(|set| [Basis::Value, Basis::Field, Basis::Code].map(|basis| (set, basis)))
    {
        let one = Extent::new(residues, basis);
        let [even, odd] = [0b0101_0101, 0b1010_1010].map(|counts| one.counted(Extent::new(counts, Basis::Value)));
        let (summed, repeated) = (even.or(odd), one.repeated());
        assert_eq!(
            (repeated.residues, repeated.may_end_inside_a_byte()),
            (summed.residues, summed.may_end_inside_a_byte()),
            "{residues:#b}"
        );
    }
}
