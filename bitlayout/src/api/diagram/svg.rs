//! Renders schemas as one SVG image. All lengths are in pixels.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::grid::{Grid, GridCell, grids};
use super::labels::{caption, tag_label};
use crate::schema::Schema;

const MARGIN: usize = 16;
const BIT: usize = 26;
const ROW: usize = 32;
const LINE: usize = 18;
/// The advance of a 12-pixel monospace character, rounded up.
const LETTER: usize = 8;
const COLUMNS: usize = 32;
const WIDTH: usize = MARGIN * 2 + BIT * COLUMNS;
const FILLS: [&str; 4] = ["#dbeafe", "#dcfce7", "#fef3c7", "#fce7f3"];

struct Canvas {
    body: String,
    y: usize,
}

pub(super) fn render(schemas: &[&Schema]) -> String {
    let mut canvas = Canvas { body: String::new(), y: 0 };
    for schema in schemas {
        canvas.y += MARGIN;
        canvas.line(&format!("<tspan font-weight=\"bold\">{}</tspan>: {}", escape(schema.name), caption(schema)));
        canvas.variants(schema);
        for grid in grids(schema) {
            if !grid.title.is_empty() {
                canvas.line(&escape(&format!("{}::{}", schema.name, grid.title)));
            }
            canvas.grid(&grid);
        }
    }
    let height = canvas.y + MARGIN;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\" \
         font-family=\"monospace\" font-size=\"12\" fill=\"#111827\">\n\
         <rect width=\"{WIDTH}\" height=\"{height}\" fill=\"#ffffff\"/>\n{}</svg>\n",
        canvas.body
    )
}

impl Canvas {
    fn line(&mut self, markup: &str) {
        self.y += LINE;
        self.body += &format!("<text x=\"{MARGIN}\" y=\"{}\">{markup}</text>\n", self.y - 4);
    }

    fn variants(&mut self, schema: &Schema) {
        let mut line = String::new();
        for variant in schema.variants {
            let entry = format!("{} = {}", tag_label(schema, variant), variant.name);
            if !line.is_empty() && (line.len() + entry.len() + 2) * LETTER > BIT * COLUMNS {
                self.line(&escape(&core::mem::take(&mut line)));
            }
            line += if line.is_empty() { "" } else { ", " };
            line += &entry;
        }
        if !line.is_empty() {
            self.line(&escape(&line));
        }
    }

    fn grid(&mut self, grid: &Grid) {
        // Short layouts get wider bits, so that their names fit.
        let bit = BIT * (COLUMNS / grid.columns.max(1)).min(4);
        self.y += LINE;
        for column in 0..grid.columns {
            let (x, y) = (MARGIN + column * bit + bit / 2, self.y - 4);
            self.body += &format!(
                "<text x=\"{x}\" y=\"{y}\" text-anchor=\"middle\" font-size=\"10\" fill=\"#6b7280\">{column}</text>\n"
            );
        }
        for row in &grid.rows {
            row.iter().for_each(|cell| self.cell(grid, cell, bit));
            self.y += ROW;
        }
        self.y += 4;
    }

    fn cell(&mut self, grid: &Grid, cell: &GridCell, bit: usize) {
        let part = &grid.parts[cell.part];
        let (x, y, width) = (MARGIN + cell.column * bit, self.y, cell.width * bit);
        let fill = if part.is_field { FILLS[cell.part % FILLS.len()] } else { "#f3f4f6" };
        let dashes = if cell.elided { " stroke-dasharray=\"5 3\"" } else { "" };
        let tooltip = escape(
            &[&part.label, part.remark, &part.doc]
                .into_iter()
                .filter(|text| !text.is_empty())
                .collect::<Vec<_>>()
                .join(": "),
        );
        let label = grid.label(cell, width / LETTER);
        self.body += &format!(
            "<g><title>{tooltip}</title><rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{ROW}\" fill=\"{fill}\" stroke=\"#374151\"{dashes}/>\
             <text x=\"{}\" y=\"{}\" text-anchor=\"middle\">{}</text></g>\n",
            x + width / 2,
            y + ROW / 2 + 4,
            escape(&label)
        );
    }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
