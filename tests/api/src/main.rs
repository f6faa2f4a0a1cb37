//! Fails if the public API of `bitlayout` or `formats` differs from the listing beside this package's manifest.
//!
//! ```sh
//! cargo run -p public-api               # Prints the lines that were removed or added.
//! cargo run -p public-api -- --update   # Writes the listings.
//! ```
//!
//! The program runs `cargo doc` with all features and reads the HTML, as rustdoc's JSON needs a nightly compiler. A new
//! version of rustdoc may print a signature differently: update the listings in a commit that changes nothing else.

mod html;
mod listing;

use std::collections::BTreeSet;
use std::error::Error;
use std::path::Path;
use std::process::{Command, ExitCode};

const CRATES: [&str; 2] = ["bitlayout", "formats"];
const PACKAGE: &str = env!("CARGO_MANIFEST_DIR");

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    let result = match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [] => run(false),
        [flag] if flag == "--update" => run(true),
        _ => Err("the only option is --update".into()),
    };
    result.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run(should_update: bool) -> Result<()> {
    // This program is `<target>/<profile>/public-api`.
    let program = std::env::current_exe()?;
    let target = program.ancestors().nth(2).ok_or("run this program through Cargo")?;
    build_docs(target)?;
    let mut is_unchanged = true;
    for name in CRATES {
        let lines = listing::of_module(&target.join("doc").join(name), name)?;
        let path = Path::new(PACKAGE).join(name).with_extension("txt");
        if should_update {
            std::fs::write(path, lines.iter().flat_map(|line| [line, "\n"]).collect::<String>())?;
        } else {
            let listed: BTreeSet<_> = read(&path)?.lines().map(String::from).collect();
            for line in listed.symmetric_difference(&lines) {
                println!("{} {line}", if listed.contains(line) { '-' } else { '+' });
            }
            is_unchanged &= listed == lines;
        }
    }
    if !is_unchanged {
        return Err("the public API has changed. To accept that, run `cargo run -p public-api -- --update`".into());
    }
    Ok(())
}

/// Documents the workspace with the arguments that `.ci/run` uses, so that there the docs are built only once.
fn build_docs(target: &Path) -> Result<()> {
    let arguments = ["doc", "--locked", "--workspace", "--no-deps", "--all-features", "--target-dir"];
    let status = Command::new(env!("CARGO")).args(arguments).arg(target).current_dir(PACKAGE).status()?;
    if status.success() { Ok(()) } else { Err("`cargo doc` failed".into()) }
}

fn read(path: &Path) -> Result<String> {
    Ok(std::fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))?)
}
