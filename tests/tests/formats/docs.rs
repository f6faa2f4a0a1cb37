//! The tables and pictures in the docs are what the schemas give. `UPDATE_DOCS=1` rewrites them.

use std::fs;
use std::path::Path;

use formats::Format;

const MARKER: &str = "<!-- The rest of this page is generated from the schema. -->\n\n";

fn hold(name: &str, generate: impl Fn(&str) -> String) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../formats/docs").join(name);
    let page = fs::read_to_string(&path).expect(name).replace("\r\n", "\n");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::write(path, generate(&page)).unwrap();
    } else {
        assert_eq!(page, generate(&page), "formats/docs/{name} is out of date; run the tests with UPDATE_DOCS=1");
    }
}

#[test]
fn each_format_has_a_page_with_its_layout() {
    for format in Format::all() {
        hold(&format!("formats/{format}.md"), |page| match format.diagram() {
            Some(diagram) => {
                format!("{}{MARKER}{}", page.split_once(MARKER).expect("the marker").0, diagram.to_markdown())
            }
            None => page.into(),
        });
    }
    hold("ply.svg", |_| bitlayout::Diagram::of::<formats::viri::Ply>().to_svg());
}
