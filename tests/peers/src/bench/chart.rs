//! Time by width, as an SVG picture.

use std::fmt::Write;

const COLOURS: [&str; 4] = ["#e69f00", "#0072b2", "#009e73", "#8c8c8c"];

/// The size of a panel, and the margin around it.
const WIDTH: f64 = 330.0;
const HEIGHT: f64 = 220.0;
const MARGIN: f64 = 50.0;

/// Panels side by side, each with a line for every name. A line has nanoseconds at each width from 1 up.
pub struct Chart {
    pub names: [&'static str; 4],
    pub panels: [(&'static str, [Vec<f64>; 4]); 2],
}

fn text(svg: &mut String, x: f64, y: f64, anchor: &str, words: impl std::fmt::Display) {
    writeln!(svg, r#"<text x="{x:.0}" y="{y:.0}" text-anchor="{anchor}">{words}</text>"#).unwrap();
}

fn line(svg: &mut String, points: impl IntoIterator<Item = (f64, f64)>, colour: &str, thickness: u32) {
    let points = points.into_iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ");
    writeln!(svg, r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="{thickness}"/>"#).unwrap();
}

impl Chart {
    pub fn to_svg(&self) -> String {
        let (width, height) = (2.0 * WIDTH + 2.5 * MARGIN, HEIGHT + 2.5 * MARGIN);
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" font-family=\"sans-serif\" \
             font-size=\"13\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"
        );
        let slowest = self.panels.iter().flat_map(|(_, lines)| lines).flatten().copied().fold(0.0, f64::max);
        let quarters = (slowest * 4.0).ceil();
        let y = |time: f64| MARGIN * 0.8 + HEIGHT * (1.0 - time * 4.0 / quarters);
        for (index, (title, lines)) in self.panels.iter().enumerate() {
            let left = MARGIN + index as f64 * (WIDTH + MARGIN);
            let x = |bits: usize| left + WIDTH * (bits - 1) as f64 / (lines[0].len() - 1) as f64;
            text(&mut svg, left + WIDTH / 2.0, MARGIN / 2.0, "middle", format_args!("{title}, ns an element"));
            for time in (0..=quarters as u32).map(|quarter| f64::from(quarter) / 4.0) {
                line(&mut svg, [(left, y(time)), (left + WIDTH, y(time))], "#e0e0e0", 1);
                text(&mut svg, left - 6.0, y(time) + 4.0, "end", time);
            }
            for bits in [1, 8, 16, 24, 32] {
                text(&mut svg, x(bits), y(0.0) + 18.0, "middle", bits);
            }
            text(&mut svg, left + WIDTH / 2.0, y(0.0) + 36.0, "middle", "Width in bits");
            for (times, colour) in lines.iter().zip(COLOURS) {
                line(&mut svg, times.iter().zip(1..).map(|(&time, bits)| (x(bits), y(time))), colour, 2);
            }
        }
        for (index, (name, colour)) in self.names.iter().zip(COLOURS).enumerate() {
            let (left, y) = (MARGIN + index as f64 * 175.0, height - 20.0);
            line(&mut svg, [(left, y - 4.0), (left + 24.0, y - 4.0)], colour, 2);
            text(&mut svg, left + 30.0, y, "start", name);
        }
        svg + "</svg>\n"
    }
}
