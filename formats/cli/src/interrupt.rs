//! Removing unfinished output on Ctrl-C. If no handler can be set, the command runs without one.

/// The process then dies of the signal, so a shell's loop around it stops too.
#[cfg(unix)]
pub fn clean_up_on_signals() {
    use std::io::IsTerminal;

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    // Under nohup no terminal is attached, and a hang-up must stay ignored.
    let hang_up = std::io::stderr().is_terminal().then_some(SIGHUP);
    let (ready, is_ready) = std::sync::mpsc::channel::<()>();
    let _ = std::thread::Builder::new().spawn(move || {
        let signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM].into_iter().chain(hang_up));
        drop(ready);
        if let Some(signal) = signals.ok().and_then(|mut signals| signals.forever().next()) {
            formats::remove_temporary_files();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    let _ = is_ready.recv();
}

#[cfg(not(unix))]
pub fn clean_up_on_signals() {
    const INTERRUPTED: i32 = 130;
    let _ = ctrlc::set_handler(|| {
        formats::remove_temporary_files();
        std::process::exit(INTERRUPTED);
    });
}
