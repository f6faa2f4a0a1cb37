//! The layers of `formats`, as formats/docs/architecture.md draws them.

use std::fs;
use std::path::{Path, PathBuf};

use formats::Format;

/// The layers, each of which may use those before it.
const LAYERS: [&str; 7] = ["wire", "error", "kernel", "chess", "adapters", "io", "tools"];

/// Each file under `path`, without its comments.
fn sources(path: &Path) -> Vec<(PathBuf, String)> {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().flat_map(|entry| sources(&entry.unwrap().path())).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    vec![(path.into(), text.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n"))]
}

fn layer(name: &str) -> Vec<(PathBuf, String)> {
    sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../formats/src").join(name))
}

#[test]
fn imports_point_one_way() {
    for (index, name) in LAYERS.into_iter().enumerate() {
        for (path, code) in layer(name) {
            for import in code.split("crate::").skip(1) {
                let is_allowed = LAYERS[..=index].iter().any(|allowed| import.starts_with(allowed));
                assert!(is_allowed, "{} uses crate::{}", path.display(), import.lines().next().unwrap());
            }
        }
    }
}

#[test]
fn only_the_adapters_name_a_format() {
    for (path, code) in ["chess", "io", "tools"].into_iter().flat_map(layer) {
        for format in Format::all() {
            let module = format.name().replace('-', "_");
            for name in [format!("Format::{format:?}"), format!("adapters::{module}"), format!("wire::{module}")] {
                assert!(!code.contains(&name), "{} names {name}", path.display());
            }
        }
    }
}
