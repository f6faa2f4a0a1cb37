//! The Markdown pages: every link leads somewhere, and every page of the manual is a module in rustdoc.
//!
//! Rustdoc checks the path of a link such as `crate::manual::guide#heading`, but not its anchor, and no relative link.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// The pages of `bitlayout/docs` that are read in the repository only. They link to files, and have no doctests.
const NOT_IN_RUSTDOC: [&str; 2] = ["architecture.md", "performance.md"];

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn docs() -> PathBuf {
    root().join("bitlayout/docs")
}

fn read(path: impl AsRef<Path>) -> String {
    let path = root().join(path);
    fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display())).replace("\r\n", "\n")
}

/// The files in a folder and below it that have an extension.
fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let (path, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
        if path.is_dir() && !name.starts_with('.') && name != "target" {
            found.extend(files(&path, extension));
        } else if path.extension().is_some_and(|found| found == extension) {
            found.push(path);
        }
    }
    found
}

/// The page of each module that `manual.rs` declares, by the module's path within `manual`.
fn modules() -> BTreeMap<String, PathBuf> {
    let source = read("bitlayout/src/manual.rs");
    let (mut modules, mut parents, mut page) = (BTreeMap::new(), Vec::new(), None);
    for line in source.lines().map(str::trim) {
        if let Some(name) = between(line, "include_str!(\"../docs/", "\"").next() {
            page = Some(docs().join(name));
        } else if let Some(name) = between(line, "pub mod ", " {").next() {
            parents.push(name);
            modules.insert(parents.join("::"), page.take().unwrap_or_else(|| panic!("`{name}` includes no page")));
        }
        if line.ends_with('}') {
            parents.pop();
        }
    }
    modules
}

/// A page without its blocks of code.
fn prose(page: &Path) -> String {
    read(page).split("```").step_by(2).collect()
}

fn without_inline_code(prose: &str) -> String {
    prose.split('`').step_by(2).collect()
}

/// The anchor of each heading, which rustdoc and GitHub make by the same rule.
fn anchors(page: &Path) -> Vec<String> {
    let prose = prose(page);
    let headings = prose.lines().filter(|line| line.starts_with('#')).map(|line| line.trim_start_matches('#').trim());
    let is_dropped = |letter: char| !letter.is_alphanumeric() && !" -_".contains(letter);
    headings.map(|heading| heading.to_lowercase().replace(is_dropped, "").replace(' ', "-")).collect()
}

/// The label and the target of each `[label]: target`.
fn definitions(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.lines().filter_map(|line| line.trim_start_matches([' ', '/', '!']).strip_prefix('[')?.split_once("]: "))
}

/// The target of each `[text](target)` and each `[label]: target`.
fn targets(text: &str) -> impl Iterator<Item = &str> {
    between(text, "](", ")").chain(definitions(text).map(|(_, target)| target))
}

fn between<'a>(text: &'a str, open: &'a str, close: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(open).skip(1).filter_map(move |rest| Some(rest.split_once(close)?.0))
}

/// Whether a target in `file` leads to a page or a file that exists, and to a heading that it has.
///
/// URLs pass, and so do paths to items outside the manual, which rustdoc checks.
fn resolves(target: &str, file: &Path, modules: &BTreeMap<String, PathBuf>) -> bool {
    let (path, anchor) = target.split_once('#').unwrap_or((target, ""));
    let page = match path.split_once("manual::") {
        Some((_, module)) => modules.get(module).cloned(),
        None if path.contains(':') => return true,
        None if path.is_empty() => Some(file.to_owned()),
        None => Some(file.with_file_name(path)),
    };
    page.is_some_and(|page| page.exists() && (anchor.is_empty() || anchors(&page).iter().any(|known| known == anchor)))
}

#[test]
fn the_links_of_every_page_resolve() {
    let (modules, mut broken) = (modules(), Vec::new());
    for page in files(root(), "md") {
        let text = without_inline_code(&prose(&page));
        let undefined = between(&text, "][", "]").filter(|label| definitions(&text).all(|(known, _)| known != *label));
        let unresolved = targets(&text).filter(|target| !resolves(target, &page, &modules));
        broken.extend(undefined.chain(unresolved).map(|link| format!("{}: {link}", page.display())));
    }
    assert!(broken.is_empty(), "these lead nowhere: {broken:#?}");
}

#[test]
fn links_from_doc_comments_to_the_manual_resolve() {
    let (modules, mut broken) = (modules(), Vec::new());
    for file in files(&root().join("bitlayout/src"), "rs") {
        let source = read(&file);
        let links = targets(&source).filter(|target| target.contains("manual::"));
        let unresolved = links.filter(|target| !resolves(target, &file, &modules));
        broken.extend(unresolved.map(|link| format!("{}: {link}", file.display())));
    }
    assert!(broken.is_empty(), "these lead nowhere: {broken:#?}");
}

#[test]
fn each_page_of_the_manual_is_one_module() {
    let mut pages = files(&docs(), "md");
    pages.retain(|page| !NOT_IN_RUSTDOC.iter().any(|name| page.ends_with(name)));
    let mut included: Vec<_> = modules().into_values().collect();
    pages.sort();
    included.sort();
    assert_eq!(included, pages, "bitlayout/src/manual.rs must include each page once");
}

/// A relative link works in the repository, and is dead in rustdoc.
#[test]
fn no_page_in_rustdoc_links_to_a_file() {
    let is_file = |target: &str| !target.starts_with('#') && !target.contains(':');
    for page in modules().into_values() {
        let text = without_inline_code(&prose(&page));
        assert_eq!(targets(&text).find(|target| is_file(target)), None, "{} links to a file", page.display());
    }

    // The README is the front page, and may link to a file by a label that `lib.rs` defines again.
    let (readme, lib) = (prose(&root().join("bitlayout/README.md")), read("bitlayout/src/lib.rs"));
    assert_eq!(between(&readme, "](", ")").find(|target| is_file(target)), None, "the README must use a label");
    for (label, _) in definitions(&readme).filter(|(_, target)| is_file(target)) {
        assert!(definitions(&lib).any(|(known, _)| known == label), "bitlayout/src/lib.rs must define [{label}]");
    }
}

#[test]
fn the_index_of_the_reference_links_to_each_topic() {
    let index = prose(&docs().join("reference/index.md"));
    for topic in modules().into_keys().filter(|module| module.starts_with("reference::")) {
        let path = format!("crate::manual::{topic}");
        assert!(targets(&index).any(|target| target == path), "reference/index.md must link to {path}");
    }
}
