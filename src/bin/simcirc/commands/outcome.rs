//! How a command ends.

use std::process::ExitCode;

use simcirc::analysis::Status;

use crate::system::allocator::LIMIT_REACHED;

/// A command's exit status, or the failure to print before exiting with status 1.
pub type Outcome = anyhow::Result<ExitCode>;

/// The exit status of a command whose parts ended with `statuses`.
pub fn exit_status(statuses: impl IntoIterator<Item = Status>) -> ExitCode {
    let is_answered = statuses.into_iter().all(|status| status == Status::Solved);
    if is_answered { ExitCode::SUCCESS } else { LIMIT_REACHED.into() }
}
