//! The schema, and what is drawn from it.

use bitlayout::{BitLayout, Diagram, Dump};
use serde_json::json;

/// A <b>packet</b> | of "sorts" & more.
///
/// The second paragraph stays out of pictures.
#[derive(BitLayout)]
#[layout(order = msb, magic = b"<")]
struct Packet {
    /// `a|b` then *c*
    #[doc = "\u{1b}[31m\\ </title>"]
    #[layout(bits = 4, pad_after = 2)]
    r#type: u8,
    kind: Kind,
    #[layout(bits = 24)]
    id: u32,
    #[layout(count = r#type - 1)]
    kinds: Vec<[Kind; 4]>,
    check: u8,
}

#[derive(BitLayout)]
#[layout(bits = 2)]
enum Kind {
    Data,
    Ack,
    Nak,
}

#[test]
fn offsets_stop_at_a_variable_field() {
    let places: Vec<_> =
        Packet::SCHEMA.fields.iter().map(|field| (field.name, field.offset, field.size.fixed_bits())).collect();
    let expected = [
        ("type", Some(8), Some(4)),
        ("kind", Some(14), Some(2)),
        ("id", Some(16), Some(24)),
        ("kinds", Some(40), None),
        ("check", None, Some(8)),
    ];
    assert_eq!(places, expected);
    assert_eq!((Packet::SCHEMA.size.fixed_bits(), Packet::SCHEMA.size.min_bits()), (None, 48));
    assert_eq!(Packet::SCHEMA.fields[3].nested().map(|nested| nested.name), Some("Kind"));
}

#[test]
fn the_text_diagram_is_drawn_as_in_an_rfc() {
    let expected = r#"
 0                   1                   2                   3
 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1
+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
|      "<"      | type  | 0 |kin|              id               |
+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
|     (id)      |
+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
~                           kinds ...                           ~
+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
|     check     |
+-+-+-+-+-+-+-+-+
"#;
    let text = Diagram::of::<Packet>().to_text();
    assert!(text.contains(expected), "{text}");
    assert!(!text.contains('\u{1b}') && !text.contains("second paragraph"));
}

#[test]
fn markdown_escapes_what_would_break_a_table() {
    let markdown = Diagram::of::<Packet>().to_markdown();
    assert!(markdown.contains(r#"A &lt;b&gt;packet&lt;/b&gt; \| of "sorts" &amp; more."#), "{markdown}");
    assert!(
        markdown.contains(
            r"| 8 | 4 | `type` | `u8` | `bits = 4, pad_after = 2` | `a\|b` then \*c\* \[31m\\ &lt;/title&gt; |"
        ),
        "{markdown}"
    );
    assert!(markdown.contains("| `Vec<[Kind; 4]>` | `count = r#type - 1` |"), "{markdown}");
}

#[test]
fn the_svg_is_well_formed() {
    let svg = Diagram::of::<Packet>().to_svg();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let titles: Vec<_> =
        document.descendants().filter(|node| node.has_tag_name("title")).filter_map(|node| node.text()).collect();
    assert_eq!(titles[..2], ["\"<\"", "type: `a|b` then *c* [31m\\ </title>"]);
}

/// These keys are a promise to programs that read the JSON.
#[test]
fn the_json_keeps_its_form() {
    let parsed: serde_json::Value = serde_json::from_str(&Diagram::of::<Packet>().to_json()).unwrap();
    assert_eq!(parsed["version"], 1);
    assert_eq!(parsed["types"][0]["magic"], json!([60]));
    assert_eq!(parsed["types"][0]["order"], "msb");
    assert_eq!(parsed["types"][0]["fields"][1]["nested"], 1);
    let first = json!({
        "name": "type", "doc": "`a|b` then *c*\n\u{1b}[31m\\ </title>", "bits": 4, "min_bits": 4, "offset": 8, "pad_before": 0,
        "pad_after": 2, "type": "u8", "attributes": "bits = 4, pad_after = 2", "nested": null,
    });
    assert_eq!(parsed["types"][0]["fields"][0], first);
    let variant =
        |name, tag| json!({"name": name, "doc": "", "bits": 2, "min_bits": 2, "tag": tag, "tag_bits": 2, "fields": []});
    let kind = json!({
        "name": "Kind", "doc": "", "bits": 2, "min_bits": 2, "order": null, "endian": null, "magic": [], "fields": [],
        "variants": [variant("Data", 0), variant("Ack", 1), variant("Nak", 2)],
    });
    assert_eq!(parsed["types"][1], kind);
}

#[test]
fn a_recursive_type_is_drawn_once() {
    assert_eq!(Diagram::of::<crate::context::Node>().to_markdown().matches("**Node**").count(), 1);
}

#[test]
fn a_dump_shows_what_it_read_and_marks_the_bad_field() {
    let dump = Dump::of::<Packet>(b"<\x21\x00\x01\x00\x1c\x00").offset_by(100).to_string();
    let lines: Vec<String> = dump.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(lines[1], "100 8 3c (magic)");
    assert_eq!(lines[2], "101 4 0010 type 2 ; `a|b` then *c* [31m\\ </title>");
    assert_eq!(lines[4..6], ["101.6 2 01 kind Ack", "102 24 00 01 00 id 256"]);
    assert_eq!(lines[lines.len() - 2..], ["105.4 2 11 [2]", "error ^^^ kinds[0][2]: 3 is not a Kind"]);
}

/// The rule is CommonMark's: a span ends at a run of as many backticks as began it.
#[test]
fn markdown_keeps_code_spans_of_any_fence() {
    /// ``a`b`` and `` `c_d` `` and ``e_f`` but ``` g_h
    #[derive(BitLayout)]
    struct Quoted(u8);

    let markdown = Diagram::of::<Quoted>().to_markdown();
    assert!(markdown.contains(r"`` a`b `` and `` `c_d` `` and `e_f` but \`\`\` g\_h"), "{markdown}");
}
