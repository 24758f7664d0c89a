//! `simcirc completions`.

use std::io::{self, Write};
use std::process::ExitCode;

use clap_complete::Shell;

use super::outcome::Outcome;

/// Print the script that completes commands, flags, engines and families in a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(simcirc completions bash)")]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn run(args: Args, mut command: clap::Command) -> Outcome {
    // The generator panics if a write fails, as it would on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "simcirc", &mut script);
    io::stdout().write_all(&script)?;
    Ok(ExitCode::SUCCESS)
}
