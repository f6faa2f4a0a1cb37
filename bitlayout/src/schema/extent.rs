//! Computes at compile time whether a layout is whole bytes and whether it ends in `rest`, even through `Box` and
//! `Vec`.
//!
//! A [`Size`] does not look behind a pointer, since a type can contain itself and a constant cannot depend on itself.
//! An [`Extent`] avoids the cycle by being a separate constant at each [`Depth`](crate::protocol::Depth), the deepest
//! of which looks no further.

use super::build::FieldDetails;
use super::size::Size;
/// Another field, which may also size a second part so that the two add up to whole bytes.
use super::types::{Field, Schema};

/// The sizes that a layout can have, modulo 8, and whether it reads to the end of its input.
#[derive(Clone, Copy)]
pub struct Extent {
    /// A bit for each remainder that the size can leave when divided by 8.
    residues: u8,
    basis: Basis,
    /// Whether the layout ends in a `rest` field.
    pub(crate) is_open: bool,
}

/// What determines the residue of an [`Extent`] that has several.
#[derive(Clone, Copy)]
pub enum Basis {
    /// The value itself, so every residue can occur.
    Value,
    /// Another field, which may also decide a part that makes up for this one.
    Field,
    /// Code that cannot be analysed, so only the cursor can check the size, at run time.
    Code,
}

impl Basis {
    const fn less_certain(self, other: Self) -> Self {
        if self as u8 > other as u8 { self } else { other }
    }
}

impl Extent {
    const NOTHING: Self = Self::new(1, Basis::Value);
    /// The extent with no possible size, for a depth that no value reaches.
    pub(crate) const UNREACHED: Self = Self::new(0, Basis::Value);

    /// Creates an extent from a bit set of the possible sizes modulo 8.
    pub const fn new(residues: u8, basis: Basis) -> Self {
        Self { residues, basis: if residues.count_ones() > 1 { basis } else { Basis::Value }, is_open: false }
    }

    /// The extent that `size` implies.
    pub const fn of(size: Size) -> Self {
        let min = Self::bits(size.min_bits());
        let sizes = if size.is_fixed() { min } else { min.then(Self::bits(size.step()).repeated()) };
        Self { is_open: size.open, ..sizes }
    }

    /// The extent of a fixed number of bits.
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

    /// Records that `basis` also has a say in the residue.
    pub const fn decided_by(self, basis: Basis) -> Self {
        Self { is_open: self.is_open, ..Self::new(self.residues, self.basis.less_certain(basis)) }
    }

    /// The extent of this part followed by `next`.
    pub const fn then(self, next: Self) -> Self {
        let (mut residues, mut shifts) = (0, next.residues);
        while shifts != 0 {
            residues |= self.residues.rotate_left(shifts.trailing_zeros());
            shifts &= shifts - 1;
        }
        let basis = match self.basis.less_certain(next.basis) {
            Basis::Field if self.varies() && next.varies() => Basis::Code,
            basis => basis,
        };
        Self { is_open: self.is_open || next.is_open, ..Self::new(residues, basis) }
    }

    const fn or(self, other: Self) -> Self {
        let either = Self::new(self.residues | other.residues, self.basis.less_certain(other.basis));
        Self { is_open: self.is_open || other.is_open, ..either }
    }

    /// The extent of a part that `basis` may leave out.
    pub const fn optional(self, basis: Basis) -> Self {
        self.or(Self::NOTHING).decided_by(basis)
    }

    /// The extent of exactly `count` repetitions.
    pub const fn times(self, count: usize) -> Self {
        // Beyond eight repetitions, each further eight add no residue.
        let (mut all, mut left) = (Self::NOTHING, if count < 8 { count } else { 8 + count % 8 });
        while left > 0 {
            (all, left) = (all.then(self), left - 1);
        }
        all
    }

    /// The extent of a number of repetitions whose residues modulo 8 are those of `count`.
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

    /// The extent of any number of repetitions, including none.
    pub const fn repeated(self) -> Self {
        // Sums reach every multiple of the largest power of two that divides each residue.
        let residues = match self.residues {
            residues if residues & 0b1010_1010 != 0 => 0b1111_1111,
            residues if residues & 0b0100_0100 != 0 => 0b0101_0101,
            residues => residues | 1,
        };
        Self { is_open: self.is_open, ..Self::new(residues, self.then(self).basis) }
    }

    /// Marks the extent as ending in a `rest` field.
    pub const fn to_the_end(self) -> Self {
        Self { is_open: true, ..self }
    }

    /// Computes the extent of a layout. `known` lists `(variant, field index, extent)`, in that order, for the fields
    /// whose [`Size`] says too little.
    ///
    /// Const evaluation repeats this function at each depth of a recursive type, so it makes only one pass.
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

    /// Appends `bits` of constant padding, and the variable padding or alignment on one `side` of a field (0 is
    /// before).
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

    /// Appends the fields of `variant`, consuming their entries from the front of `known`.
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
