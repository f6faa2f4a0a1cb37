//! What the derives cost to compile: a clean build, and a crate of 200 layouts that are all used.

use std::fs;
use std::process::Command;
use std::time::Instant;

use tempfile::TempDir;

use super::measure::median;

const LAYOUTS: usize = 200;
const ROUNDS: usize = 5;

struct Contender {
    name: &'static str,
    dependency: &'static str,
    imports: &'static str,
    attributes: &'static str,
    counted: &'static str,
    decode: &'static str,
    encode: &'static str,
}

static CONTENDERS: [Contender; 3] = [
    Contender {
        name: "bitlayout",
        dependency: concat!("bitlayout = { path = '", env!("CARGO_MANIFEST_DIR"), "/../../bitlayout' }"),
        imports: "use bitlayout::BitLayout;",
        attributes: "#[derive(BitLayout)] #[layout(order = msb)]",
        counted: "#[layout(count = len)]",
        decode: "Self::decode(bytes).ok()",
        encode: "self.encode().ok()",
    },
    Contender {
        name: "deku",
        dependency: "deku = '0.20.3'",
        imports: "use deku::prelude::*;",
        attributes: "#[derive(DekuRead, DekuWrite)] #[deku(endian = \"big\")]",
        counted: "#[deku(count = \"len\")]",
        decode: "Self::from_bytes((bytes, 0)).ok().map(|(_, value)| value)",
        encode: "self.to_bytes().ok()",
    },
    Contender {
        name: "binrw",
        dependency: "binrw = '0.15.2'",
        imports: "use binrw::{BinRead, BinWrite}; use std::io::Cursor;",
        attributes: "#[derive(BinRead, BinWrite)] #[brw(big)]",
        counted: "#[br(count = len)]",
        decode: "Self::read(&mut Cursor::new(bytes)).ok()",
        encode: "let mut out = Cursor::new(Vec::new()); self.write(&mut out).ok().map(|()| out.into_inner())",
    },
];

/// Whole bytes only, as binrw has no bit fields. Each layout has eight fields, and every fourth a list.
fn source(contender: &Contender, layouts: usize) -> String {
    let Contender { imports, attributes, counted, decode, encode, .. } = contender;
    let mut rng = fastrand::Rng::with_seed(1);
    let layout = |index: usize| {
        let types = ["u8", "u16", "u32", "u64", "i16", "i32", "[u8; 4]"];
        let fields: String =
            (0..6).map(|field| format!("pub field{field}: {}, ", rng.choice(types).unwrap())).collect();
        let last =
            if index.is_multiple_of(4) { format!("{counted} pub last: Vec<u16>") } else { "pub last: u16".into() };
        format!(
            "{attributes} pub struct Layout{index} {{ {fields} pub len: u8, {last} }}
            impl Layout{index} {{
                #[inline(never)] pub fn load(bytes: &[u8]) -> Option<Self> {{ {decode} }}
                #[inline(never)] pub fn save(&self) -> Option<Vec<u8>> {{ {encode} }}
            }}\n"
        )
    };
    format!("{imports}\n{}", (0..layouts).map(layout).collect::<String>())
}

/// A crate that uses one contender.
struct Subject {
    contender: &'static Contender,
    directory: TempDir,
}

impl Subject {
    fn new(contender: &'static Contender) -> Self {
        let subject = Self { contender, directory: tempfile::tempdir().unwrap() };
        let manifest =
            "[package]\nname = 'subject'\nedition = '2024'\n[lib]\npath = 'lib.rs'\n[workspace]\n[dependencies]\n";
        fs::write(subject.directory.path().join("Cargo.toml"), manifest.to_owned() + contender.dependency).unwrap();
        subject.seconds(1, &["fetch"]);
        subject
    }

    /// Rewrites the source with that many layouts, and times Cargo.
    fn seconds(&self, layouts: usize, arguments: &[&str]) -> f64 {
        let root = self.directory.path();
        fs::write(root.join("lib.rs"), source(self.contender, layouts)).unwrap();
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments).arg("--quiet").current_dir(root);
        cargo.env("CARGO_INCREMENTAL", "0").env("CARGO_TARGET_DIR", root.join("target"));
        let start = Instant::now();
        assert!(cargo.status().unwrap().success());
        start.elapsed().as_secs_f64()
    }
}

/// Prints each subject's median. They take turns, so that a change in the machine's speed meets them all.
fn row(title: &str, subjects: &[Subject], measure: impl Fn(&Subject) -> f64) {
    let rounds: Vec<Vec<f64>> = (0..ROUNDS).map(|_| subjects.iter().map(&measure).collect()).collect();
    let cell = |index: usize| format!(" {:.1} |", median(rounds.iter().map(|round| round[index]).collect()));
    println!("| {title} |{}", (0..subjects.len()).map(cell).collect::<String>());
}

pub fn run() {
    let subjects = CONTENDERS.each_ref().map(Subject::new);
    let names = CONTENDERS.each_ref().map(|contender| contender.name).join(" | ");
    println!("\n| Compile time, in seconds | {names} |\n|---|---:|---:|---:|");
    row("Clean build", &subjects, |subject| {
        subject.seconds(1, &["clean"]);
        subject.seconds(1, &["build"])
    });
    for arguments in [&["check"][..], &["build"], &["build", "--release"]] {
        subjects.iter().for_each(|subject| _ = subject.seconds(1, arguments));
        let title = format!("{LAYOUTS} layouts, `cargo {}`", arguments.join(" "));
        row(&title, &subjects, |subject| subject.seconds(LAYOUTS, arguments));
    }
}
