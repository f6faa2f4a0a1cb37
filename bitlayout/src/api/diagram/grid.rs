//! Lays fields out in rows and columns of bits, for both the text and the SVG picture.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::labels::{summary, tag_label};
use crate::schema::{Field, FieldDetails, Schema, Variant, own_order};

const MAX_COLUMNS: usize = 32;

/// A field that fills more rows than this is drawn with its middle left out.
const MAX_ROWS: usize = 2;

/// A field, a tag, a magic or padding.
pub(super) struct GridPart {
    pub(super) label: String,
    pub(super) doc: String,
    pub(super) remark: &'static str,
    pub(super) bits: Option<usize>,
    pub(super) is_field: bool,
}

/// The portion of a [`GridPart`] that lies in one row.
pub(super) struct GridCell {
    pub(super) part: usize,
    pub(super) column: usize,
    pub(super) width: usize,
    /// Whether the cell stands for an unknown number of bits, or for several rows.
    pub(super) elided: bool,
    pub(super) labelled: bool,
}

/// The picture of one struct or variant.
pub(super) struct Grid {
    pub(super) title: String,
    pub(super) columns: usize,
    pub(super) parts: Vec<GridPart>,
    pub(super) rows: Vec<Vec<GridCell>>,
}

/// Returns one grid for a struct, or one for each variant that has a payload.
pub(super) fn grids(schema: &Schema) -> Vec<Grid> {
    if schema.variants.is_empty() {
        return vec![Grid::new(String::new(), parts(schema, None, schema.fields))];
    }
    let with_payload =
        schema.variants.iter().filter(|variant| variant.fields.len() > usize::from(variant.tag.is_none()));
    with_payload.map(|variant| Grid::new(variant.name.into(), parts(schema, Some(variant), variant.fields))).collect()
}

fn parts(schema: &Schema, variant: Option<&Variant>, fields: &[Field]) -> Vec<GridPart> {
    let non_field =
        |label: String, bits| GridPart { label, doc: String::new(), remark: "", bits: Some(bits), is_field: false };
    let mut parts = vec![non_field(format!("\"{}\"", schema.magic.escape_ascii()), schema.magic.len() * 8)];
    if let Some(variant) = variant.filter(|variant| variant.tag.is_some()) {
        parts.push(non_field(tag_label(schema, variant).trim_start_matches("0b").into(), variant.tag_bits));
    }
    let is_spanned = |field: &Field| field.pieces().next().is_some();
    for field in fields.iter().filter(|field| !is_spanned(field)) {
        // Padding that is not the same for every value.
        let gap = |side: usize| {
            let is_variable =
                |details: &FieldDetails| details.has_gap[side] || details.alignment[side] > 1 && field.slack > 0;
            field.details.is_some_and(is_variable).then(|| GridPart { bits: None, ..non_field("padding".into(), 0) })
        };
        let padding =
            |bits| non_field(if field.attributes.contains("pad_with") { "padding" } else { "0" }.into(), bits);
        let magic = field.details.map_or(&[][..], |details| details.magic);
        parts.extend([padding(field.pad_before)].into_iter().chain(gap(0)));
        parts.push(non_field(format!("\"{}\"", magic.escape_ascii()), magic.len() * 8));
        parts.push(GridPart {
            label: field.name.into(),
            doc: summary(field.doc),
            remark: field.remark(),
            bits: field.size.fixed_bits(),
            is_field: true,
        });
        parts.extend([padding(field.pad_after)].into_iter().chain(gap(1)));
    }
    if fields.iter().any(is_spanned) {
        let mut offset: usize = parts.iter().filter_map(|part| part.bits).sum();
        for (start, piece) in pieces(schema, fields) {
            let end = start + piece.bits.unwrap_or(0);
            parts.extend([non_field("0".into(), start - core::mem::replace(&mut offset, end)), piece]);
        }
        parts.push(non_field("0".into(), schema.size.min_bits() - offset));
    }
    parts.retain(|part| part.bits != Some(0));
    parts
}

/// The pieces of the fields that have a `span`, each with its offset, in reading order.
fn pieces(schema: &Schema, fields: &[Field]) -> Vec<(usize, GridPart)> {
    let mut all = Vec::new();
    for field in fields {
        let (pieces, mut low) = (field.span().0, 0);
        for piece in pieces {
            let label = match piece.bits {
                _ if pieces.len() == 1 => field.name.into(),
                1 => format!("{}[{low}]", field.name),
                bits => format!("{}[{}:{low}]", field.name, low + bits - 1),
            };
            let (offset, bits) =
                (piece.offset(schema.size.min_bits() as u32, own_order(schema)), Some(piece.bits as usize));
            all.push((
                offset as usize,
                GridPart { label, doc: summary(field.doc), remark: field.remark(), bits, is_field: true },
            ));
            low += piece.bits;
        }
    }
    all.sort_by_key(|(offset, _)| *offset);
    all
}

impl Grid {
    fn new(title: String, parts: Vec<GridPart>) -> Self {
        let total = parts.iter().fold(0, |total: usize, part| total.saturating_add(part.bits.unwrap_or(MAX_COLUMNS)));
        let mut grid = Self { title, columns: total.min(MAX_COLUMNS), parts, rows: Vec::new() };
        let mut column = 0;
        for part in 0..grid.parts.len() {
            column = grid.place(part, column);
        }
        grid
    }

    /// Adds the cells of a part that starts at `column`, and returns the column after it.
    fn place(&mut self, part: usize, mut column: usize) -> usize {
        let cell = |column, width, elided| GridCell { part, column, width, elided, labelled: false };
        let mut cells = Vec::new();
        match self.parts[part].bits {
            None => {
                cells.push(cell(0, self.columns, true));
                column = 0;
            }
            Some(mut left) => {
                while left > 0 {
                    let (width, whole_rows) = (left.min(self.columns - column), left / self.columns);
                    let elided = column == 0 && whole_rows > MAX_ROWS;
                    cells.push(cell(column, width, elided));
                    left -= if elided { whole_rows * self.columns } else { width };
                    column = (column + width) % self.columns;
                }
            }
        }
        if let Some(widest) = cells.iter_mut().rev().max_by_key(|cell| cell.width) {
            widest.labelled = true;
        }
        for cell in cells {
            match self.rows.last_mut() {
                Some(row) if cell.column > 0 => row.push(cell),
                _ => self.rows.push(vec![cell]),
            }
        }
        column
    }

    /// What to write in `cell`, in at most `space` characters.
    pub(super) fn label(&self, cell: &GridCell, space: usize) -> String {
        let part = &self.parts[cell.part];
        let label = match (cell.labelled, cell.elided, part.bits) {
            (false, ..) => format!("({})", part.label),
            (true, true, Some(bits)) => format!("{} ({bits} bits)", part.label),
            (true, true, None) => format!("{} ...", part.label),
            // Bit numbers that are cut short would mislead, so they are dropped altogether.
            (true, false, _) if part.is_field && part.label.len() > space => part.label.split('[').take(1).collect(),
            (true, false, _) => part.label.clone(),
        };
        let remarked = format!("{}: {}", part.label, part.remark);
        let has_space = cell.labelled && !part.remark.is_empty() && remarked.chars().count() <= space;
        if has_space { remarked } else { label.chars().take(space).collect() }
    }
}
