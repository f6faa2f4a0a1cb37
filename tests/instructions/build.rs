//! Records which compiler builds the workloads, as the instruction counts depend on it.

use std::process::Command;

fn main() {
    let rustc = std::env::var_os("RUSTC").expect("Cargo names the compiler");
    let version = Command::new(rustc).arg("--version").output().expect("the compiler runs").stdout;
    let target = std::env::var("TARGET").expect("Cargo names the target");
    println!("cargo::rustc-env=COMPILER={} {target}", String::from_utf8_lossy(&version).trim());
    println!("cargo::rerun-if-changed=build.rs");
}
