//! Renders a schema as Markdown tables.

use alloc::format;
use alloc::string::String;

use super::labels::{bits_label, caption, offset_label, one_line, summary, tag_label};
use crate::schema::{Field, Schema};

pub(super) fn render(schema: &Schema) -> String {
    let mut out = format!("**{}** ({})", escape(schema.name), caption(schema));
    if !schema.doc.is_empty() {
        out += &format!(": {}", escape(&summary(schema.doc)));
    }
    out.push('\n');
    if !schema.magic.is_empty() {
        out += &format!("\nIt starts with the bytes {}.\n", code(&format!("{}", schema.magic.escape_ascii())));
    }
    out += &fields(schema.fields);
    if !schema.variants.is_empty() {
        out += "\n| Tag | Variant | Meaning |\n|---:|---|---|\n";
    }
    for variant in schema.variants {
        out += &format!(
            "| {} | {} | {} |\n",
            escape(&tag_label(schema, variant)),
            code(variant.name),
            escape(&summary(variant.doc))
        );
    }
    for variant in schema.variants.iter().filter(|variant| !variant.fields.is_empty()) {
        out += &format!(
            "\n**{}::{}** ({})\n{}",
            escape(schema.name),
            escape(variant.name),
            variant.size,
            fields(variant.fields)
        );
    }
    out
}

fn fields(fields: &[Field]) -> String {
    let mut out = String::new();
    if !fields.is_empty() {
        out += "\n| Bit | Bits | Field | Type | Layout | Meaning |\n|---:|---:|---|---|---|---|\n";
    }
    for field in fields {
        let (name, ty, attributes) = (code(field.name), code(field.type_name), code(&one_line(field.attributes)));
        let meaning = escape(&summary(field.doc));
        out += &format!(
            "| {} | {} | {name} | {ty} | {attributes} | {meaning} |\n",
            offset_label(field),
            bits_label(field.size)
        );
    }
    out
}

/// Formats `text` as a code span that is safe in a table cell.
fn code(text: &str) -> String {
    let delimiter = "`".repeat(text.split(|letter| letter != '`').map(str::len).max().unwrap_or(0) + 1);
    let space = if delimiter.len() > 1 || is_spaced(text) { " " } else { "" };
    if text.is_empty() {
        String::new()
    } else {
        format!("{delimiter}{space}{}{space}{delimiter}", text.replace('|', "\\|"))
    }
}

/// Escapes `text` so that it shows as written, except that its code spans stay code.
fn escape(text: &str) -> String {
    let mut out = String::new();
    let mut rest = text;
    while let Some(letter) = rest.chars().next() {
        if letter == '`' {
            let (delimiter, after) = split_backticks(rest);
            let span = code_span(delimiter, after);
            out += &span.map_or_else(|| "\\`".repeat(delimiter.len()), |(span, _)| code(span));
            rest = span.map_or(after, |(_, after)| after);
            continue;
        }
        match letter {
            '<' => out += "&lt;",
            '>' => out += "&gt;",
            '&' => out += "&amp;",
            '\\' | '|' | '*' | '_' | '[' | ']' | '~' => out.extend(['\\', letter]),
            _ => out.push(letter),
        }
        rest = &rest[letter.len_utf8()..];
    }
    out
}

/// Splits `text` after its leading backticks.
fn split_backticks(text: &str) -> (&str, &str) {
    text.split_at(text.len() - text.trim_start_matches('`').len())
}

/// Splits `text`, which follows an opening `delimiter`, into the code and the text after it. As in CommonMark, the code
/// ends at a run of exactly as many backticks.
fn code_span<'a>(delimiter: &str, text: &'a str) -> Option<(&'a str, &'a str)> {
    let mut rest = text;
    loop {
        let from_run = &rest[rest.find('`')?..];
        let (run, after) = split_backticks(from_run);
        if run == delimiter {
            let span = &text[..text.len() - from_run.len()];
            return Some((if is_spaced(span) { &span[1..span.len() - 1] } else { span }, after));
        }
        rest = after;
    }
}

/// Whether Markdown would drop a space from each end of `code` in a code span.
fn is_spaced(code: &str) -> bool {
    code.starts_with(' ') && code.ends_with(' ') && code.contains(|letter| letter != ' ')
}
