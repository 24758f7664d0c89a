//! `simcirc check`.

use anyhow::anyhow;
use simcirc::Function;
use simcirc::analysis::{Kind, Task};

use super::outcome::{Outcome, exit_status};
use super::shaping::Shaping;
use super::solving::{Solving, Timing};
use super::source::Source;
use crate::print::output::Printable;
use crate::print::verdict::ShiftVerdict;
use crate::print::words::shape;

const EXAMPLES: &str = "Examples:
  simcirc check examples/agree.bench --period 1110
  simcirc check examples/weak.sbox --linear --period x0,x3

Exit status: 0 whether or not the shift is a period, 1 bad input, 2 bad usage, 3 a limit was reached.";

/// Test one suspected period
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The shift to test: bits as `solve` prints them, or the inputs that it flips, as in a,b or
    /// 'key*' or @0..7
    #[arg(long, value_name = "SHIFT", help_heading = "The claim")]
    period: String,
    /// The claim is about linear structures, and not about periods
    #[arg(long, help_heading = "The claim")]
    linear: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    shaping: Shaping,
    #[command(flatten)]
    solving: Solving,
}

pub fn run(args: Args) -> Outcome {
    args.source.reading.refuse_best()?;
    let given = args.source.load()?;
    // A thread that a limit leaves running reads the function until the process ends.
    let function: &Function = Box::leak(Box::new(args.shaping.apply(given.function)?));
    let heading = format!("{}: {}", args.shaping.title(&given.title), shape(function));
    let kind = if args.linear { Kind::LinearStructures } else { Kind::Periods };

    let names = function.names();
    let period = names.parse_shift(&args.period).map_err(|cause| anyhow!("--period: {cause}"))?;
    let checked = args.solving.answer(&args.solving.options(), Timing::LastWork, |options| {
        Ok(Task::check(function, kind, &period, options)?)
    })?;
    ShiftVerdict { heading, kind, names, period: &period, checked: &checked }.print(args.json)?;
    checked.detail.iter().for_each(|detail| eprintln!("note: {detail}"));
    Ok(exit_status([checked.status]))
}
