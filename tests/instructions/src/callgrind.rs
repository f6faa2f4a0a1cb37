//! Runs this program again under valgrind, one workload to a process, and reads the count from the profile.

use std::hint::black_box;
use std::process::{Command, Stdio};

use crate::Result;

/// The argument that makes this program run the workload named after it.
pub const RUN_WORKLOAD: &str = "--run-workload";
/// The argument that makes this program print the CPU features that it sees.
pub const PRINT_CPU: &str = "--print-cpu";

/// Runs the part of a workload that is counted. A workload calls this once, between its set-up and its check.
pub fn counted<T>(mut work: impl FnMut() -> T) -> T {
    let mut result = None;
    count_instructions(&mut || result = Some(work()));
    result.expect("the work ran")
}

/// Callgrind zeroes its counters, for all threads, on entry to this function, and writes a profile on return.
#[inline(never)]
fn count_instructions(work: &mut dyn FnMut()) {
    black_box(work)();
    // Prevents a tail call, so that the function has a return of its own.
    black_box(());
}

/// The instructions that the named workload executes within [`counted`].
pub fn count(name: &str) -> Result<u64> {
    let folder = std::env::current_exe()?.with_file_name("callgrind");
    std::fs::create_dir_all(&folder)?;
    let function = concat!(module_path!(), "::count_instructions");
    let at_exit = folder.join(name);
    let options = [
        "--tool=callgrind".into(),
        format!("--zero-before={function}"),
        format!("--dump-after={function}"),
        format!("--callgrind-out-file={}", at_exit.display()),
    ];
    // Callgrind numbers each profile that is written before the exit. One from an earlier run must not pass for it.
    let profile = at_exit.with_extension("1");
    std::fs::write(&profile, "")?;
    under_valgrind(&options, &[RUN_WORKLOAD, name])?;
    std::fs::remove_file(at_exit)?;
    let profile = std::fs::read_to_string(profile)?;
    let total = profile.lines().find_map(|line| line.strip_prefix("totals: "));
    Ok(total.ok_or_else(|| format!("callgrind did not see {name} call `{function}`"))?.parse()?)
}

/// The CPU features that a workload sees. Valgrind presents a CPU of its own, whatever the model of the real one.
pub fn cpu_features() -> Result<String> {
    under_valgrind(&["--tool=none".into()], &[PRINT_CPU])
}

/// Runs this program under valgrind, and returns its standard output.
fn under_valgrind(options: &[String], arguments: &[&str]) -> Result<String> {
    let output = Command::new("valgrind")
        .arg("--quiet")
        .args(options)
        .arg(std::env::current_exe()?)
        .args(arguments)
        .env_remove("CHESSFMT_PORTABLE")
        .stderr(Stdio::inherit())
        .output()
        .map_err(|error| format!("cannot run valgrind: {error}"))?;
    if !output.status.success() {
        return Err(format!("`{}` failed under valgrind: {}", arguments.join(" "), output.status).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}
