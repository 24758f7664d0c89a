//! How a command ends.

use std::process::ExitCode;

use clap::error::ErrorKind;

use crate::system::allocator::LIMIT_REACHED;

/// A command's exit status, or the failure to print before exiting with status 1.
pub type Outcome = anyhow::Result<ExitCode>;

/// Success, or else the status that says that a limit left something unanswered.
pub fn exit_status(is_answered: bool) -> ExitCode {
    if is_answered { ExitCode::SUCCESS } else { LIMIT_REACHED.into() }
}

/// A failure that is printed, and exits, as the argument parser's own do.
pub fn usage_error(cause: &str) -> anyhow::Error {
    clap::Error::raw(ErrorKind::ArgumentConflict, format!("{cause}\n")).into()
}
