//! The command line: a file a command, and all printing.

mod report;
mod sweep;
mod worker;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Finds the xor periods of a Boolean function: every s with f(x + s) = f(x) for all x.
#[derive(Parser)]
#[command(name = "simcirc", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Sweep(sweep::Args),
    Report(report::Args),
    #[command(hide = true)]
    Worker(worker::Args),
}

/// A command's exit status, or the failure to print before exiting with status 1.
type Outcome = anyhow::Result<ExitCode>;

pub fn run() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Sweep(args) => sweep::run(args),
        Command::Report(args) => report::run(args),
        Command::Worker(args) => worker::run(args),
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::FAILURE
    })
}
