//! The command line: arguments, exit codes and progress. It is the top layer, and may use any other.

mod args;
mod commands;
mod input;
mod output;
mod signals;
mod watch;

use std::process::ExitCode;

use clap::Parser;

use self::args::Arguments;
use crate::base::error::Error;
use crate::base::progress::Progress;

/// A file with thousands of faults has one cause, which the first few show.
const MOST_FAULTS_SHOWN: usize = 100;
/// What shells report for a program that Ctrl-C ended.
const INTERRUPTED: u8 = 130;

/// Why a command did not finish.
enum Failure {
    /// Bad input or a failed check.
    Input(Error),
    Usage(clap::Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

fn usage(message: impl std::fmt::Display) -> Failure {
    let message = format!("{}\n", crate::base::words::printable(&message.to_string()));
    Failure::Usage(clap::Error::raw(clap::error::ErrorKind::InvalidValue, message))
}

/// Runs the `flashover` command with this process's arguments.
pub fn command_line() -> ExitCode {
    let progress = Progress::default();
    let outcome = Arguments::try_parse()
        .map_err(Failure::Usage)
        .and_then(|arguments| commands::dispatch(arguments, &progress));
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Usage(error)) => {
            // Help that cannot be printed has nowhere else to go.
            let _ = error.print();
            ExitCode::from(if error.use_stderr() { 2 } else { 0 })
        }
        Err(Failure::Input(_)) if progress.is_cancelled() => {
            output::tell("stopped; nothing was written");
            ExitCode::from(INTERRUPTED)
        }
        Err(Failure::Input(error)) => {
            for fault in error.faults().iter().take(MOST_FAULTS_SHOWN) {
                output::tell(&format!("error: {fault}"));
            }
            if let Some(more @ 1..) = error.faults().len().checked_sub(MOST_FAULTS_SHOWN) {
                output::tell(&format!("error: and {more} more"));
            }
            ExitCode::FAILURE
        }
    }
}
