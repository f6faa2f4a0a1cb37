//! Removes unfinished output when a signal ends the command. If no handler can be set, the command runs without one.

/// Installs the handlers. After cleaning up, the process dies of the signal, so a shell's loop around it ends too.
#[cfg(unix)]
pub fn clean_up_on_signals() {
    use signal_hook::consts::*;

    // With SIGXFSZ caught, a write past the file size limit fails, and is reported like a full disk.
    let _ = signal_hook::flag::register(SIGXFSZ, Default::default());
    let fatal = not_ignored(&[SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGALRM, SIGVTALRM, SIGUSR1, SIGUSR2]);
    let (ready, is_ready) = std::sync::mpsc::channel::<()>();
    let _ = std::thread::Builder::new().spawn(move || {
        let signals = signal_hook::iterator::Signals::new(fatal);
        drop(ready);
        if let Some(signal) = signals.ok().and_then(|mut signals| signals.forever().next()) {
            formats::remove_temporary_files();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    let _ = is_ready.recv();
}

/// The `signals` that were not inherited as ignored, which some are under `nohup` or in a script's background job.
#[cfg(unix)]
fn not_ignored(signals: &[i32]) -> Vec<i32> {
    not_ignored_by_proc(signals).or_else(|| not_ignored_by_shell(signals)).unwrap_or_else(|| signals.into())
}

#[cfg(unix)]
fn not_ignored_by_proc(signals: &[i32]) -> Option<Vec<i32>> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let ignored =
        u128::from_str_radix(status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?.trim(), 16).ok()?;
    Some(signals.iter().copied().filter(|signal| ignored >> (signal - 1) & 1 == 0).collect())
}

/// The fallback without `/proc`, as `sigaction` would take `unsafe`. A shell inherits ignored signals and cannot trap
/// them, so the script prints only the others.
#[cfg(unix)]
fn not_ignored_by_shell(signals: &[i32]) -> Option<Vec<i32>> {
    const SCRIPT: &str = r#"for signal; do trap "echo $signal" "$signal"; kill "-$signal" $$; done; :"#;
    let mut shell = std::process::Command::new("/bin/sh");
    let said = shell.args(["-c", SCRIPT, "sh"]).args(signals.iter().map(i32::to_string)).output().ok()?;
    str::from_utf8(&said.stdout).ok().filter(|_| said.status.success())?.lines().map(|line| line.parse().ok()).collect()
}

#[cfg(not(unix))]
pub fn clean_up_on_signals() {
    const INTERRUPTED: i32 = 130;
    let _ = ctrlc::set_handler(|| {
        formats::remove_temporary_files();
        std::process::exit(INTERRUPTED);
    });
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM, SIGUSR1};

    use super::*;

    /// The test runs itself again, under a shell that ignores two signals.
    #[test]
    fn a_shell_tells_the_ignored_signals_as_proc_does() {
        let signals = [SIGHUP, SIGQUIT, SIGTERM, SIGUSR1];
        if std::env::var_os("IGNORES_TWO").is_some() {
            let not_ignored = not_ignored_by_proc(&signals).unwrap();
            assert!(
                not_ignored.contains(&SIGTERM) && !not_ignored.contains(&SIGHUP) && !not_ignored.contains(&SIGUSR1)
            );
            return assert_eq!(not_ignored_by_shell(&signals), Some(not_ignored));
        }
        let mut again = std::process::Command::new("sh");
        again.args(["-c", "trap '' HUP USR1; exec \"$0\" a_shell_tells"]).arg(std::env::current_exe().unwrap());
        let said = String::from_utf8(again.env("IGNORES_TWO", "1").output().unwrap().stdout).unwrap();
        assert!(said.contains("ok. 1 passed"), "{said}");
    }
}
