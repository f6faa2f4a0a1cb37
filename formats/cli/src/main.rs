//! The `chessfmt` command: arguments, messages and exit codes over `formats::tools`.

mod args;
mod commands;
mod files;
mod interrupt;

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;
use formats::{ErrorKind, Remedy};

const BAD_DATA: u8 = 1;
const BAD_USAGE: u8 = 2;

enum CliError {
    Usage(String),
    Tool(formats::Error),
    /// The exit code of an error whose message has been printed.
    Reported(u8),
}

impl<E: Into<formats::Error>> From<E> for CliError {
    fn from(error: E) -> Self {
        Self::Tool(error.into())
    }
}

impl CliError {
    /// Prints the message, and returns the exit code.
    fn report(self, can_skip_bad: bool) -> u8 {
        let (code, message) = match self {
            Self::Reported(code) => return code,
            Self::Tool(error) if error.kind() == ErrorKind::Io(io::ErrorKind::BrokenPipe) => return 0,
            Self::Tool(error) if error.kind() != ErrorKind::Usage => (BAD_DATA, with_flag(&error, can_skip_bad)),
            Self::Tool(error) => (BAD_USAGE, with_flag(&error, can_skip_bad)),
            Self::Usage(message) => (BAD_USAGE, message),
        };
        say(format_args!("error: {message}"));
        code
    }
}

/// The message, and the flag that gets past it.
fn with_flag(error: &formats::Error, can_skip_bad: bool) -> String {
    let advice = match error.remedy() {
        Some(Remedy::NameFormat) => " with --from",
        Some(Remedy::Overwrite) => "; pass --force to replace it",
        Some(Remedy::WriteOne) => ", or use --limit 1",
        Some(Remedy::SkipBad) if can_skip_bad => "; --skip-bad goes on past it",
        _ => "",
    };
    format!("{error}{advice}")
}

/// Prints the flags that would help with some warnings.
fn hint(remedies: &[Remedy]) {
    for remedy in remedies {
        say(match remedy {
            Remedy::FillScore => "hint: --fill-score gives one score to all that have none; --to fen needs none",
            Remedy::FillResult => "hint: --fill-result gives one result to all that have none; --to fen needs none",
            Remedy::NameScoreSide => {
                "hint: --score-side says whose side a file's scores are from; split one that has both"
            }
            _ => continue,
        });
    }
}

/// Prints a line on standard error. Unlike `eprintln!`, it does not panic if that is closed.
fn say(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

fn main() -> ExitCode {
    let cli = args::Cli::parse();
    interrupt::clean_up_on_signals();
    let can_skip_bad = cli.command.can_skip_bad();
    commands::run(cli).map_or_else(|failure| ExitCode::from(failure.report(can_skip_bad)), |()| ExitCode::SUCCESS)
}
