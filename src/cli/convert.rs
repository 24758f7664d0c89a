//! `simcirc convert`.

use std::path::PathBuf;

use super::Outcome;
use super::input::{Reading, file_name, select_and_reduce};
use super::output::Writing;

/// Write a file's function in another format
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  simcirc convert examples/satisfiable.cnf --reduce -o f.qdimacs"
)]
pub struct Args {
    /// The file to read, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
    /// Keep only this output, by name or by position from 0; may be repeated
    #[arg(long = "output", value_name = "NAME|POSITION")]
    outputs: Vec<String>,
    /// Write F(C), which has a nonzero period exactly if the circuit C is unsatisfiable
    #[arg(long)]
    reduce: bool,
    #[command(flatten)]
    writing: Writing,
}

pub fn run(args: Args) -> Outcome {
    let loaded = args.reading.load(&args.file)?;
    let function = select_and_reduce(loaded.function, &args.outputs, args.reduce)?;
    let source = file_name(args.file.file_name().map_or(&*args.file, AsRef::as_ref));
    let what = if args.reduce { "F(C) of" } else { "the function in" };
    args.writing.write(&function, format!("simcirc convert: {what} {source}"))
}
