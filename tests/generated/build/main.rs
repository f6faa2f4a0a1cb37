//! Invents layouts, and writes their declarations and what the model says of random values of them.
//!
//! `LAYOUT_SEED` and `LAYOUT_COUNT` choose other layouts.

mod expr;
mod invent;
mod layout;
mod model;
mod source;
mod stream;
mod structure;

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use fastrand::Rng;

const CASES_PER_LAYOUT: usize = 60;

fn setting(name: &str, default: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).map_or(default, |value| value.parse().expect("the setting is a number"))
}

fn main() {
    let (rng, count) = (&mut Rng::with_seed(setting("LAYOUT_SEED", 1)), setting("LAYOUT_COUNT", 80) as usize);
    let (mut layouts, mut cases) = (Vec::new(), String::new());
    while layouts.len() < count {
        let layout = invent::layout(rng, &layouts);
        layouts.push(layout);
        let index = layouts.len() - 1;
        let samples: Vec<_> = (0..CASES_PER_LAYOUT).filter_map(|_| model::sample(rng, &layouts, index)).collect();
        // A layout that few values suit would leave its containers hardly tested.
        if samples.iter().filter(|sample| sample.bytes.is_some()).count() < CASES_PER_LAYOUT / 2 {
            layouts.pop();
            continue;
        }
        for sample in samples.iter().filter(|_| !layouts[index].has_ctx) {
            let list = |numbers: Vec<String>| numbers.join(" ");
            let numbers = list(sample.numbers.iter().map(|number| format!("{number:x}")).collect());
            let bytes = sample.bytes.as_ref().map(|bytes| list(bytes.iter().map(|byte| format!("{byte:x}")).collect()));
            writeln!(cases, "{index};{numbers};{}", bytes.as_deref().unwrap_or("refused")).unwrap();
        }
    }
    let out = env::var_os("OUT_DIR").expect("cargo sets it");
    fs::write(Path::new(&out).join("layouts.rs"), source::file(&layouts)).unwrap();
    fs::write(Path::new(&out).join("cases.txt"), cases).unwrap();
}
