//! The layers of the three crates, as their architecture pages draw them.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use formats::Format;

/// A crate's folders, each of which may import from those before it.
struct Layers {
    root: &'static str,
    folders: &'static [&'static str],
    /// The files beside the folders.
    others: &'static [&'static str],
    /// Each file that imports from a later layer, with the path that it imports.
    exceptions: &'static [(&'static str, &'static str)],
}

const LIBRARY: Layers = Layers {
    root: "bitlayout/src",
    folders: &[
        "bits", "simd", "expr", "error", "schema", "check", "protocol", "cursor", "driver", "codec", "api", "private",
    ],
    others: &["lib.rs", "manual.rs"],
    exceptions: &[
        // A `with` codec is not generic, yet it may read any layout. A trait object cannot have a generic method, so
        // `Source::with_erased` gives it an enum of the concrete cursors.
        ("protocol/source.rs", "cursor::ErasedSource"),
        // `Sink::with_erased` needs such an enum for a `with` codec that writes a layout.
        ("protocol/sink.rs", "cursor::ErasedSink"),
    ],
};

const DERIVE: Layers = Layers {
    root: "bitlayout-derive/src",
    folders: &["syntax", "attr", "model", "analysis", "codegen"],
    others: &["lib.rs", "inline.rs"],
    exceptions: &[],
};

const FORMATS: Layers = Layers {
    root: "formats/src",
    folders: &["wire", "error", "kernel", "chess", "adapters", "io", "tools"],
    others: &["lib.rs"],
    exceptions: &[],
};

impl Layers {
    fn path(&self) -> PathBuf {
        Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(self.root)
    }

    /// Each file of `folder`, as its path from the crate's source folder and its code without comments or unit tests.
    fn sources(&self, folder: &str) -> Vec<(String, String)> {
        let path = self.path().join(folder);
        if path.is_dir() {
            return entries(&path).iter().flat_map(|name| self.sources(&format!("{folder}/{name}"))).collect();
        }
        let text = fs::read_to_string(path).unwrap();
        let lines = text.lines().take_while(|&line| line != "mod tests {");
        let code: Vec<_> = lines.filter(|line| !line.trim_start().starts_with("//")).collect();
        vec![(folder.to_owned(), code.join("\n"))]
    }

    /// Each file and path that names something other than its own layer or an earlier one.
    fn backward_imports(&self) -> BTreeSet<(String, String)> {
        let mut found = BTreeSet::new();
        // `private` re-exports macros, which only the crate's root can name.
        for (index, folder) in self.folders.iter().enumerate().filter(|(_, folder)| **folder != "private") {
            for (file, code) in self.sources(folder) {
                // This many `super`s lead to the crate's root.
                let to_the_root = "super::".repeat(file.trim_end_matches("/mod.rs").split('/').count());
                for rest in code.split("crate::").skip(1).chain(code.split(&to_the_root).skip(1)) {
                    let path: String = rest.chars().take_while(|&c| c.is_alphanumeric() || "_:".contains(c)).collect();
                    if !self.folders[..=index].contains(&path.split("::").next().unwrap()) {
                        found.insert((file.clone(), path));
                    }
                }
            }
        }
        found
    }

    #[track_caller]
    fn assert_they_hold(&self) {
        let listed: BTreeSet<_> = self.folders.iter().chain(self.others).map(|&name| name.to_owned()).collect();
        assert_eq!(entries(&self.path()), listed, "everything in {} needs a place among the layers", self.root);
        let exceptions = self.exceptions.iter().map(|&(file, path)| (file.to_owned(), path.to_owned())).collect();
        assert_eq!(self.backward_imports(), exceptions, "{} may import only as `crate::earlier_layer::..`", self.root);
    }
}

fn entries(folder: &Path) -> BTreeSet<String> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn the_library_imports_one_way() {
    LIBRARY.assert_they_hold();
}

#[test]
fn the_derive_imports_one_way() {
    DERIVE.assert_they_hold();
}

#[test]
fn formats_imports_one_way() {
    FORMATS.assert_they_hold();
}

#[test]
fn only_the_driver_starts_a_fast_cursor() {
    for (file, code) in ["codec", "api", "private"].into_iter().flat_map(|folder| LIBRARY.sources(folder)) {
        assert!(!code.contains("FastSource") && !code.contains("FastSink"), "{file} must go through `Driver`");
    }
}

#[test]
fn only_the_adapters_name_a_format() {
    for (file, code) in ["chess", "io", "tools"].into_iter().flat_map(|folder| FORMATS.sources(folder)) {
        for format in Format::all() {
            let module = format.name().replace('-', "_");
            for name in [format!("Format::{format:?}"), format!("adapters::{module}"), format!("wire::{module}")] {
                assert!(!code.contains(&name), "{file} names {name}");
            }
        }
    }
}
