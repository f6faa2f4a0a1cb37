//! Renders a schema as an ASCII diagram in the style of an RFC.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::grid::{Grid, GridCell, grids};
use super::labels::{bits_label, caption, offset_label, one_line, summary, tag_label};
use crate::schema::{Field, Schema};

pub(super) fn render(schema: &Schema) -> String {
    let mut out = format!("{}: {}\n", schema.name, caption(schema));
    if !schema.doc.is_empty() {
        out += &format!("{}\n", summary(schema.doc));
    }
    let variants =
        schema.variants.iter().map(|variant| [tag_label(schema, variant), variant.name.into(), summary(variant.doc)]);
    out += &table(["tag", "variant", ""], variants.collect());
    for grid in grids(schema).iter().filter(|grid| grid.columns > 0) {
        let variant = schema.variants.iter().find(|variant| variant.name == grid.title);
        if let Some(variant) = variant {
            out += &format!("\n{}::{}: {}\n", schema.name, variant.name, variant.size);
        }
        out += &boxes(grid);
        out += &legend(variant.map_or(schema.fields, |variant| variant.fields));
    }
    out
}

fn legend(fields: &[Field]) -> String {
    let rows = fields.iter().map(|field| {
        let attributes =
            if field.attributes.is_empty() { String::new() } else { format!(" [{}]", one_line(field.attributes)) };
        let meaning = format!("{}{attributes}", summary(field.doc));
        [
            offset_label(field),
            bits_label(field.size),
            format!("{}: {}", field.name, field.type_name),
            meaning.trim().into(),
        ]
    });
    table(["bit", "bits", "field", ""], rows.collect())
}

fn table<const N: usize>(header: [&str; N], mut rows: Vec<[String; N]>) -> String {
    if rows.is_empty() {
        return String::new();
    }
    rows.insert(0, header.map(String::from));
    let widths: [usize; N] =
        core::array::from_fn(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    let mut out = String::from("\n");
    for row in rows {
        let line: String = row.iter().zip(widths).map(|(cell, width)| format!("  {cell:width$}")).collect();
        out += line.trim_end();
        out.push('\n');
    }
    out
}

fn boxes(grid: &Grid) -> String {
    let ruler = |digit: fn(usize) -> Option<usize>| {
        let marks: String =
            (0..grid.columns).map(|bit| digit(bit).map_or_else(|| "  ".into(), |digit| format!(" {digit}"))).collect();
        format!("{}\n", marks.trim_end())
    };
    let mut out = String::from("\n");
    if grid.columns > 10 {
        out += &ruler(|bit| (bit % 10 == 0).then_some(bit / 10));
    }
    out += &ruler(|bit| Some(bit % 10));
    let mut above: &[GridCell] = &[];
    for row in &grid.rows {
        out += &border(above, row);
        for cell in row {
            let space = cell.width * 2 - 1;
            out += &format!("{}{:^space$}", cell_edge(cell), grid.label(cell, space));
        }
        out.extend(row.last().map(cell_edge));
        out.push('\n');
        above = row;
    }
    out + &border(above, &[])
}

fn cell_edge(cell: &GridCell) -> char {
    if cell.elided { '~' } else { '|' }
}

/// The line between two rows, left open where one field goes on from one to the other.
fn border(above: &[GridCell], below: &[GridCell]) -> String {
    let part_at = |row: &[GridCell], column| {
        row.iter().find(|cell| (cell.column..cell.column + cell.width).contains(&column)).map(|cell| cell.part)
    };
    let is_open = |column| part_at(above, column).is_some() && part_at(above, column) == part_at(below, column);
    let columns = above.iter().chain(below).map(|cell| cell.column + cell.width).max().unwrap_or(0);
    let mut line = String::new();
    for column in 0..columns {
        line.push(if column > 0 && is_open(column - 1) && is_open(column) { ' ' } else { '+' });
        line.push(if is_open(column) { ' ' } else { '-' });
    }
    line + "+\n"
}
