//! The Markdown pages: their links lead somewhere, and the attribute reference is whole, in rustdoc too.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn read(path: impl AsRef<Path>) -> String {
    let path = root().join(path);
    fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display())).replace("\r\n", "\n")
}

/// The pages in a folder and below it, without the links that put some in a package.
fn pages(folder: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let (kind, name) = (entry.file_type().unwrap(), entry.file_name().to_string_lossy().into_owned());
        if kind.is_dir() && !name.starts_with('.') && !["target", "src"].contains(&name.as_str()) {
            found.extend(pages(&entry.path()));
        } else if kind.is_file() && name.ends_with(".md") {
            found.push(entry.path());
        }
    }
    found
}

/// A page without its blocks of code.
fn prose(page: impl AsRef<Path>) -> String {
    read(page).split("```").step_by(2).collect()
}

fn anchors(prose: &str) -> Vec<String> {
    let headings = prose.lines().filter(|line| line.starts_with('#')).map(|line| line.trim_start_matches('#').trim());
    let is_dropped = |letter: char| !letter.is_alphanumeric() && !" -_".contains(letter);
    headings.map(|heading| heading.to_lowercase().replace(is_dropped, "").replace(' ', "-")).collect()
}

/// The label and the target of each `[label]: target`.
fn definitions(prose: &str) -> impl Iterator<Item = (&str, &str)> {
    prose.lines().filter_map(|line| line.strip_prefix('[')?.split_once("]: "))
}

fn between<'a>(text: &'a str, open: &'a str, close: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(open).skip(1).filter_map(move |rest| Some(rest.split_once(close)?.0))
}

fn without_code(prose: &str) -> String {
    prose.split('`').step_by(2).collect()
}

#[test]
fn relative_links_and_their_anchors_resolve() {
    let mut broken = Vec::new();
    for page in pages(root()) {
        let text = without_code(&prose(&page));
        for label in between(&text, "][", "]").filter(|label| definitions(&text).all(|(known, _)| known != *label)) {
            broken.push(format!("{}: [{label}]", page.display()));
        }
        let targets = between(&text, "](", ")").chain(definitions(&text).map(|(_, target)| target));
        for target in targets.filter(|target| !target.contains(':')) {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() { page.clone() } else { page.parent().unwrap().join(file) };
            if !file.exists() || !anchor.is_empty() && !anchors(&prose(file)).iter().any(|known| known == anchor) {
                broken.push(format!("{}: {target}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "these lead nowhere: {broken:#?}");
}

#[test]
fn the_index_has_each_attribute_and_where_it_goes() {
    let keys = read("bitlayout-derive/src/keys.rs");
    let mut taken = BTreeSet::new();
    for place in ["Struct", "Enum", "Variant", "Field"] {
        let arm = between(&keys, &format!("Self::{place} => ("), "\n").next().expect(place).to_owned();
        let shared = format!("const {}:", arm.split(',').next().unwrap());
        for list in between(&keys, &shared, ";").chain([arm.as_str()]) {
            taken.extend(list.split('"').skip(1).step_by(2).map(|word| (word.to_owned(), place.to_lowercase())));
        }
    }
    let mut listed = BTreeSet::new();
    for row in read("docs/attributes.md").lines().filter_map(|line| line.strip_prefix("| [`")) {
        let word = row.split([' ', '(', '`']).next().unwrap();
        let places = row.split(" | ").nth(1).unwrap().replace("type", "struct, enum");
        listed.extend(places.split(", ").map(|place| (word.to_owned(), place.to_owned())));
    }
    let different: Vec<_> = taken.symmetric_difference(&listed).collect();
    assert!(different.is_empty(), "docs/attributes.md and keys.rs differ in {different:?}");
}

#[test]
fn the_reference_is_tested_and_is_one_page_in_rustdoc() {
    let (mut headings, mut links) = (BTreeSet::new(), BTreeSet::new());
    for page in pages(&root().join("docs/attributes")).into_iter().chain([root().join("docs/attributes.md")]) {
        let name = page.strip_prefix(root().join("docs")).unwrap().to_str().unwrap().replace('\\', "/");
        for source in ["bitlayout/src/lib.rs", "tests/src/lib.rs"] {
            assert!(read(source).contains(&format!("/{name}\")")), "{source} must include {name}");
        }
        let text = prose(page);
        for anchor in anchors(&text) {
            assert!(headings.insert(anchor.clone()), "{name} repeats the heading {anchor}");
        }
        for target in between(&without_code(&text), "](", ")") {
            assert!(target.starts_with('#') || target.contains(':'), "{name} must link to {target} by a label");
        }
        for (label, target) in definitions(&text) {
            links.insert(format!("[{label}]: #{}", target.split_once('#').expect("a link to a heading").1));
        }
    }
    let in_rustdoc = read("bitlayout/src/anchors.md").trim().lines().map(String::from).collect();
    let different: Vec<_> = links.symmetric_difference(&in_rustdoc).collect();
    assert!(different.is_empty(), "the pages and bitlayout/src/anchors.md differ in {different:?}");
}
