//! `simcirc shift`.

use std::path::PathBuf;

use anyhow::{Context, anyhow, ensure};
use simcirc::analysis::{self, Status, Task};

use super::outcome::{Outcome, exit_status};
use super::solving::{Solving, Timing};
use super::source::Reading;
use crate::print::messages::tell;
use crate::print::output::Printable;
use crate::print::shifts::ShiftAnswer;
use crate::print::words::file_name;

/// Find every s with f(x) = g(x + s) for all x, given f and g in two files
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  simcirc shift examples/shift-f.formula examples/shift-g.formula"
)]
pub struct Args {
    /// The file of f, or - for standard input
    #[arg(value_name = "F")]
    first: PathBuf,
    /// The file of g
    #[arg(value_name = "G")]
    second: PathBuf,
    /// Pair inputs and outputs by position [default: by name, if both files name them]
    #[arg(long)]
    by_position: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    solving: Solving,
}

pub fn run(args: Args) -> Outcome {
    ensure!(args.first != *"-" || args.second != *"-", "only one file can be standard input");
    args.reading.refuse_best()?;
    let (f, g) = (args.reading.load(&args.first)?, args.reading.load(&args.second)?);
    let files = [&args.first, &args.second].map(|path| file_name(path));
    let mismatch = || format!("{} and {} do not match", files[0], files[1]);

    let (by_name, f, mut g) = (f.named_inputs && g.named_inputs, f.function, g.function);
    if !args.by_position {
        let way_out = if f.input_count() == g.input_count() {
            "; --by-position ignores the names"
        } else {
            ""
        };
        let paired = analysis::paired(&f, g, by_name).map_err(|cause| anyhow!("{cause}{way_out}"));
        let paired = paired.with_context(mismatch)?;
        paired.notes.iter().for_each(|note| tell!("note: {note}"));
        g = paired.function;
    }
    let shifts = args.solving.answer(&args.solving.options(), Timing::LastWork, |options| {
        Task::shifts(&f, &g, options).with_context(mismatch)
    })?;

    let engine = args.solving.engine.name();
    ShiftAnswer { files, engine, names: f.names(), shifts: &shifts }.print(args.json)?;
    shifts.periods.detail.iter().for_each(|detail| tell!("note: {detail}"));
    Ok(exit_status(shifts.periods.status == Status::Solved))
}
