//! Counts the instructions of each headline workload with callgrind, and fails if one is over 5% above `baseline.txt`.
//!
//! ```sh
//! cargo run --release -p instructions                         # Every workload.
//! cargo run --release -p instructions --no-default-features   # Without `formats`, which is slow to build.
//! cargo run --release -p instructions -- ipv4 list            # The workloads whose names contain a word.
//! cargo run --release -p instructions -- --update             # Writes the counts to the baseline.
//! ```
//!
//! A count does not depend on the machine's load, but does depend on the compiler and on the CPU features that choose a
//! kernel. If those are not the baseline's, the counts are shown and not judged. Each profile is left in
//! `target/release/callgrind/`, for `callgrind_annotate --threshold=100`.

mod baseline;
mod callgrind;
mod workloads;

use std::error::Error;
use std::process::ExitCode;

use baseline::{Baseline, Platform};
use workloads::Workload;

/// How many percent a count may be above its baseline.
const TOLERANCE_PERCENT: f64 = 5.0;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let result = match arguments[..] {
        _ if cfg!(debug_assertions) => Err("the counts are those of an optimised build: add --release".into()),
        [callgrind::RUN_WORKLOAD, name] => run(name),
        [callgrind::PRINT_CPU] => {
            print!("{}", baseline::cpu_features());
            Ok(())
        }
        ["--update", ref words @ ..] => select(words).and_then(|selected| update(&selected)),
        ref words => select(words).and_then(|selected| compare(&selected)),
    };
    result.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run(name: &str) -> Result<()> {
    let workload = workloads::ALL.iter().find(|workload| workload.name == name).ok_or("no such workload")?;
    (workload.run)();
    Ok(())
}

/// The workloads whose names contain any of `words`, or all of them if there are no words.
fn select(words: &[&str]) -> Result<Vec<&'static Workload>> {
    if let Some(word) = words.iter().find(|word| !workloads::ALL.iter().any(|workload| workload.name.contains(*word))) {
        return Err(format!("no workload has `{word}` in its name").into());
    }
    let is_named = |workload: &&Workload| words.is_empty() || words.iter().any(|word| workload.name.contains(word));
    Ok(workloads::ALL.iter().filter(is_named).collect())
}

fn update(selected: &[&Workload]) -> Result<()> {
    let platform = Platform::current()?;
    let is_complete = cfg!(feature = "formats") && selected.len() == workloads::ALL.len();
    let mut baseline = if is_complete { Baseline::empty(platform.clone()) } else { Baseline::load()? };
    if baseline.platform != platform {
        return Err("the baseline is for another compiler or CPU, so update every workload at once".into());
    }
    for workload in selected {
        let count = callgrind::count(workload.name)?;
        println!("{:<24}{count:>12}", workload.name);
        baseline.counts.insert(workload.name.into(), count);
    }
    baseline.save()
}

fn compare(selected: &[&Workload]) -> Result<()> {
    let (baseline, platform) = (Baseline::load()?, Platform::current()?);
    let mut slower = Vec::new();
    println!("{:<24}{:>12}{:>12}{:>9}", "Workload", "Baseline", "Now", "Change");
    for &&Workload { name, .. } in selected {
        let before = *baseline.counts.get(name).ok_or_else(|| format!("{name} has no baseline: run with --update"))?;
        let now = callgrind::count(name)?;
        let percent = (now as f64 / before as f64 - 1.0) * 100.0;
        println!("{name:<24}{before:>12}{now:>12}{percent:>+8.1}%");
        if percent > TOLERANCE_PERCENT {
            slower.push(name);
        }
    }
    if baseline.platform != platform {
        eprintln!("warning: the counts were NOT JUDGED, as the baseline is for another compiler or CPU.");
        eprint!("The baseline has:\n{}This run has:\n{platform}", baseline.platform);
        eprintln!("To judge a change here, run with --update on the commit before it.");
    } else if !slower.is_empty() {
        let names = slower.join(", ");
        return Err(
            format!("over {TOLERANCE_PERCENT}% above the baseline: {names}. To accept that, use --update").into()
        );
    }
    Ok(())
}
