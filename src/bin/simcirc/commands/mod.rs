//! The command line: a file a command.

mod asking;
mod check;
mod choices;
mod completions;
mod convert;
mod generate;
mod outcome;
mod report;
mod saving;
mod shaping;
mod shift;
mod solve;
mod solving;
mod source;
mod sweep;
mod worker;
mod writing;

use std::io;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use self::outcome::Outcome;
use crate::print::messages::tell;
use crate::system::signals;

/// Finds the xor periods of a Boolean function: every s with f(x + s) = f(x) for all x.
#[derive(Parser)]
#[command(name = "simcirc", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Args),
    Check(check::Args),
    Shift(shift::Args),
    Generate(generate::Args),
    Convert(convert::Args),
    Sweep(sweep::Args),
    Report(report::Args),
    #[command(hide = true)]
    Worker(worker::Args),
    Completions(completions::Args),
}

pub fn run() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Solve(args) => solve::run(args),
        Command::Check(args) => check::run(args),
        Command::Shift(args) => shift::run(args),
        Command::Generate(args) => generate::run(args),
        Command::Convert(args) => convert::run(args),
        Command::Sweep(args) => sweep::run(args),
        Command::Report(args) => report::run(args),
        Command::Worker(args) => worker::run(args),
        Command::Completions(args) => completions::run(args, Cli::command()),
    };
    signals::pass_on_interrupt();
    outcome.unwrap_or_else(|error| {
        if let Some(usage) = error.downcast_ref::<clap::Error>() {
            usage.exit();
        }
        // A reader that closed the pipe, as `head` does, has all that it wanted.
        if error
            .downcast_ref::<io::Error>()
            .is_some_and(|it| it.kind() == io::ErrorKind::BrokenPipe)
        {
            return ExitCode::SUCCESS;
        }
        tell!("error: {error:#}");
        ExitCode::FAILURE
    })
}
