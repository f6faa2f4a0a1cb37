//! The table of attributes. Parsing, placement, requirements, conflicts and spelling hints all follow from it.
//!
//! A row reads `Key "name" => field: Value, on [places], like "example" { other columns }`. It gives [`AttrKey`] a
//! variant and [`Attrs`] a field. The type of the value chooses the parser (see [`AttrValue`]), and [`AttrRow`]
//! explains the columns. Each attribute also has a row in the index of the reference, which a test below compares.

use proc_macro2::TokenStream;
use syn::{Expr, ExprClosure, Ident, Path, Type};

use self::AttrKey::*;
use super::place::AttrPlace;
use super::query::Attr;
use super::row::AttrProperty::*;
use super::row::attributes;
use super::row::{AttrRow, Unquoted};
use super::value::{AttrValue, Backend, Endian, ListState, OrderValue, Parameter, ValueParser};

attributes! {
    Bits "bits" => bits: Expr, on [Struct, Enum, Field], like "bits = 4" {
        properties: &[PerElement, NotOnSlices, NotRawBytes],
        conflicts: &[(Varint, "a varint's width follows from its value")],
        synonyms: &["size", "width"],
        misplaced: &[(AttrPlace::Variant, "a variant has no `bits`; write `tag_bits = N` for the width of its tag")],
    }
    Endian "endian" => endian: Endian, on [Struct, Enum, Field], like "endian = little" {
        properties: &[PerElement],
        conflicts: &[(Planes, "planes store no element's bytes together")],
    }
    Order "order" => order: OrderValue, on [Struct, Enum, Field], like "order = lsb" {
        properties: &[OncePerField, NoConstFn],
        synonyms: &["bit_order"],
    }
    PadBefore "pad_before" => pad_before: Expr, on [Field], like "pad_before = 4" {
        properties: &[OncePerField, AllowedWithSkip, Sequential],
        synonyms: &["pad", "pad_bits_before"],
    }
    PadAfter "pad_after" => pad_after: Expr, on [Field], like "pad_after = 4" {
        properties: &[OncePerField, AllowedWithSkip, Sequential],
        synonyms: &["pad_bits_after"],
    }
    At "at" => at: Expr, on [Field], like "at = 4" {
        properties: &[Constant, AllowedWithSkip, Sequential],
        synonyms: &["offset"],
    }
    Range "range" => range: Expr, on [Field], like "range = 0..=2" {
        properties: &[Constant, PerElement, NotOnSlices, NotRawBytes, RunsUserCode],
    }
    NoneCode "none" => none: Expr, on [Field], like "none = 4" {
        properties: &[Constant, PerElement, NotOnSlices],
    }
    Count "count" => count: Expr, on [Field], like "count = len" {
        properties: &[EndsList, OncePerField],
        synonyms: &["len", "length"],
    }
    Prefix "prefix" => prefix: Type, on [Field], like "prefix = u8" {
        properties: &[EndsList],
    }
    Terminator "terminator" => terminator: Expr, on [Field], like "terminator = [0]" {
        properties: &[EndsList, Constant],
        unquoted: Unquoted::ByteString,
    }
    Rest "rest" => rest: (), on [Field], like "rest" {
        properties: &[EndsList],
        synonyms: &["read_all"],
    }
    When "when" => when: Expr, on [Field], like "when = flag" {
        properties: &[OncePerField],
        synonyms: &["cond", "if"],
    }
    Planes "planes" => planes: (), on [Field], like "planes" {
        properties: &[PerElement, NotOnSlices, NoConstFn],
        conflicts: &[(With, CODEC_DECIDES)],
    }
    Varint "varint" => varint: Expr, on [Field], like "varint = 7" {
        properties: &[Constant, IntegerOnly, PerElement, NotOnSlices, NotRawBytes],
        conflicts: &[(With, CODEC_DECIDES)],
    }
    Zigzag "zigzag" => zigzag: (), on [Field], like "zigzag" {
        properties: &[IntegerOnly, PerElement, NotOnSlices, NotRawBytes],
        conflicts: &[(With, CODEC_DECIDES)],
    }
    With "with" => with: Path, on [Field], like "with = module" {
        properties: &[PerElement, NotOnSlices, NotRawBytes, NoConstFn, RunsUserCode],
        synonyms: &["parse_with", "reader"],
    }
    Args "args" => args: Vec<Expr>, on [Field], like "args(value)" {
        properties: &[NotOnSlices, NoConstFn],
    }
    Bytes "bytes" => bytes: Expr, on [Struct, Enum, Field], like "bytes = 4" {
        properties: &[OncePerField, Sequential],
        synonyms: &["bytes_read", "pad_size_to"],
    }
    BytePrefix "byte_prefix" => byte_prefix: Type, on [Field], like "byte_prefix = u8" {
        properties: &[Sequential],
        conflicts: &[(Bytes, "a region has one size")],
    }
    Fill "fill" => fill: Expr, on [Field], like "fill = b' '" {
        properties: &[Constant],
        requires: Some((&[Bytes], "pads a value to the size of its region; add `bytes = N`, or remove `fill`")),
        unquoted: Unquoted::Byte,
    }
    Computed "computed" => computed: Expr, on [Field], like "computed = size_of(body)" {
        properties: &[Rewrites, RunsUserCode],
        conflicts: &[(Checksum, "each says what is written")],
        synonyms: &["calc", "try_calc", "update"],
    }
    Checksum "checksum" => checksum: Expr, on [Field], like "checksum = crc32" {
        properties: &[Rewrites, RunsUserCode, Sequential],
        requires: Some((&[Over], "needs the fields that it covers; add `over = first..=last`")),
    }
    Over "over" => over: Expr, on [Field], like "over = first..=last" {
        requires: Some((&[Checksum], "is the range of a checksum; add `checksum = function`")),
    }
    Until "until" => until: ExprClosure, on [Field], like "until = |item| item.is_last" {
        properties: &[EndsList, RunsUserCode],
    }
    State "state" => state: Vec<ListState>, on [Field], like "state(name: Type = first)" {
        properties: &[PerElement, NotOnSlices],
        requires: Some((&[Next], "must change as the list goes; add `next = |item| expr`")),
    }
    Next "next" => next: ExprClosure, on [Field], like "next = |item| item.kind" {
        properties: &[RunsUserCode],
        requires: Some((&[State], "changes a state; add `state(name: Type = first)`")),
    }
    Skip "skip" => skip: Option<Expr>, on [Field], like "skip" {
        properties: &[Rewrites, RunsUserCode, AllowedWithSkip],
        synonyms: &["ignore"],
    }
    Via "via" => via: Type, on [Field], like "via = u16" {
        properties: &[PerElement, RunsUserCode],
        synonyms: &["map", "try_map"],
    }
    Scale "scale" => scale: Expr, on [Field], like "scale = 0.5" {
        properties: &[Constant, Rewrites],
        requires: Some((&[Via], NEEDS_INTEGER)),
    }
    Bias "bias" => bias: Expr, on [Field], like "bias = 0.5" {
        properties: &[Constant, Rewrites],
        requires: Some((&[Via], NEEDS_INTEGER)),
    }
    Magic "magic" => magic: Expr, on [Struct, Enum, Field], like "magic = b\"RIFF\"" {
        properties: &[Constant, AllowedWithSkip, Sequential],
        unquoted: Unquoted::ByteString,
    }
    PadWith "pad_with" => pad_with: Expr, on [Field], like "pad_with = 1" {
        properties: &[Constant, AllowedWithSkip, Sequential],
        requires: Some((
            &[PadBefore, PadAfter, AlignBefore, AlignAfter],
            "is for the field's padding; add `pad_after = N` or the like, or remove it",
        )),
    }
    AlignBefore "align_before" => align_before: Expr, on [Field], like "align_before = 8" {
        properties: &[Constant, AllowedWithSkip, Sequential],
        synonyms: &["align"],
    }
    AlignAfter "align_after" => align_after: Expr, on [Field], like "align_after = 8" {
        properties: &[Constant, AllowedWithSkip, Sequential],
    }
    Span "span" => span: Expr, on [Field], like "span = 4..=7" {
        synonyms: &["bit"],
    }
    Validate "validate" => validate: Expr, on [Struct, Enum], like "validate = Self::check" {
        synonyms: &["assert"],
    }
    Ctx "ctx" => ctx: Vec<Parameter>, on [Struct, Enum], like "ctx(name: Type)" {
        synonyms: &["import"],
        misplaced: &[(AttrPlace::Field, "`ctx` declares what a type needs; on a field, pass the values with `args(...)`")],
    }
    Backend "backend" => backend: Backend, on [Struct, Enum], like "backend = deku" {}
    Crate "crate" => crate_path: Path, on [Struct, Enum], like "crate = path::to::bitlayout" {}
    Accessors "accessors" => accessors: (), on [Struct], like "accessors" {}
    Packed "packed" => packed: Ident, on [Struct], like "packed = Name" {}
    TagBits "tag_bits" => tag_bits: Expr, on [Enum, Variant], like "tag_bits = 4" {
        synonyms: &["id_type"],
    }
    Tag "tag" => tag: Expr, on [Enum, Variant], like "tag = 4" {
        synonyms: &["id", "id_pat"],
        unquoted: Unquoted::NumberOrByteString,
    }
    Other "other" => other: (), on [Variant], like "other" {
        synonyms: &["default"],
    }
}

const CODEC_DECIDES: &str = "the codec decides how the value is stored";
const NEEDS_INTEGER: &str = "needs the integer that is stored; add `via = u16`, or another integer";

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::AttrKey;

    #[test]
    fn the_index_has_each_attribute_and_where_it_goes() {
        let mut in_table = BTreeSet::new();
        for row in AttrKey::ALL.iter().map(|key| key.row()) {
            in_table.extend(row.places.iter().map(|place| (row.name, format!("{place:?}").to_lowercase())));
        }
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../bitlayout/docs/reference/index.md");
        let (index, mut in_index) = (std::fs::read_to_string(path).unwrap(), BTreeSet::new());
        for row in index.lines().filter_map(|line| line.strip_prefix("| [`").or(line.strip_prefix("| `"))) {
            let name = row.split([' ', '(', '`']).next().unwrap();
            let places = row.split(" | ").nth(1).unwrap().replace("type", "struct, enum");
            in_index.extend(places.split(", ").map(|place| (name, place.to_owned())));
        }
        let different: Vec<_> = in_table.symmetric_difference(&in_index).collect();
        assert!(different.is_empty(), "{path} and the table of attributes differ in {different:?}");
    }
}
