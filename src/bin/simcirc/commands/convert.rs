//! `simcirc convert`.

use std::path::PathBuf;

use simcirc::analysis::Status;

use super::outcome::{Outcome, exit_status};
use super::shaping::Shaping;
use super::source::Reading;
use super::writing::Writing;
use crate::print::words::file_name;

/// Write a file's function in another format
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  simcirc convert examples/satisfiable.cnf --reduce -o f.qdimacs"
)]
pub struct Args {
    /// The file to read, or - for standard input
    #[arg(value_name = "SOURCE")]
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    shaping: Shaping,
    #[command(flatten)]
    writing: Writing,
}

pub fn run(args: Args) -> Outcome {
    args.writing.check(Some(&args.file))?;
    args.reading.refuse_best()?;
    let loaded = args.reading.load(&args.file)?;
    let function = args.shaping.apply(loaded.function)?;
    let source = file_name(args.file.file_name().map_or(&*args.file, AsRef::as_ref));
    let (reading, shaping) = (args.reading.arguments(), args.shaping.arguments());
    let command = format!("simcirc convert {source}{reading}{shaping}");
    Ok(exit_status(args.writing.write(&function, command, None)? == Status::Solved))
}
