//! Renders schemas as JSON. The format is stable: keys may be added, but never changed or removed.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::Diagram;
use crate::bits::{Endian, Order};
use crate::schema::{Field, Schema, Size, Variant};

pub(super) fn render(diagram: &Diagram) -> String {
    let types = list(diagram.schemas.iter().map(|schema| layout(schema, diagram)), 1);
    format!("{{\"version\": 1, \"types\": {types}}}\n")
}

fn layout(schema: &Schema, diagram: &Diagram) -> String {
    let order = nullable(schema.order.map(|order| if order == Order::Lsb { "\"lsb\"" } else { "\"msb\"" }));
    let endian = nullable(schema.endian.map(|endian| if endian == Endian::Little { "\"little\"" } else { "\"big\"" }));
    format!(
        "{{{}, \"order\": {order}, \"endian\": {endian}, \"magic\": {:?}, \"fields\": {}, \"variants\": {}}}",
        common(schema.name, schema.doc, schema.size),
        schema.magic,
        list(schema.fields.iter().map(|each| field(each, diagram)), 2),
        list(schema.variants.iter().map(|each| variant(each, diagram)), 2),
    )
}

fn variant(variant: &Variant, diagram: &Diagram) -> String {
    let runs: Vec<_> = variant.tags().map(|run| [*run.start(), *run.end()]).collect();
    let tags = if variant.tag.is_none() && !runs.is_empty() { format!(", \"tags\": {runs:?}") } else { String::new() };
    format!(
        "{{{}, \"tag\": {}, \"tag_bits\": {}, \"fields\": {}{tags}}}",
        common(variant.name, variant.doc, variant.size),
        nullable(variant.tag),
        variant.tag_bits,
        list(variant.fields.iter().map(|each| field(each, diagram)), 3),
    )
}

fn field(field: &Field, diagram: &Diagram) -> String {
    let magic = field.details.map(|details| details.magic).filter(|magic| !magic.is_empty());
    let magic = magic.map_or_else(String::new, |magic| format!(", \"magic\": {magic:?}"));
    let pieces: Vec<_> = field.pieces().map(|piece| [*piece.start(), *piece.end()]).collect();
    let span = if pieces.is_empty() { String::new() } else { format!(", \"span\": {pieces:?}") };
    format!(
        "{{{}, \"offset\": {}, \"pad_before\": {}, \"pad_after\": {}, \"type\": {}, \"attributes\": {}, \"nested\": {}{magic}{span}}}",
        common(field.name, field.doc, field.size),
        nullable(field.offset),
        field.pad_before,
        field.pad_after,
        string(field.type_name),
        string(field.attributes),
        nullable(field.nested().and_then(|nested| diagram.index_of(nested))),
    )
}

fn common(name: &str, doc: &str, size: Size) -> String {
    let (bits, min_bits) = (nullable(size.fixed_bits()), size.min_bits());
    format!("\"name\": {}, \"doc\": {}, \"bits\": {bits}, \"min_bits\": {min_bits}", string(name), string(doc))
}

fn list(items: impl Iterator<Item = String>, depth: usize) -> String {
    let items: Vec<_> = items.map(|item| format!("\n{:1$}{item}", "", depth * 2)).collect();
    format!("[{}]", items.join(","))
}

fn nullable(value: Option<impl ToString>) -> String {
    value.map_or_else(|| "null".into(), |value| value.to_string())
}

fn string(text: &str) -> String {
    let mut out = String::from('"');
    for letter in text.chars() {
        match letter {
            '"' | '\\' => out.extend(['\\', letter]),
            '\n' => out += "\\n",
            _ if letter.is_control() => out += &format!("\\u{:04x}", u32::from(letter)),
            _ => out.push(letter),
        }
    }
    out + "\""
}
