//! `simcirc check`.

use std::path::{Path, PathBuf};

use anyhow::{anyhow, bail, ensure};
use clap::ArgGroup;
use simcirc::analysis::{Kind, Status, Task};
use simcirc::certificate::{self, CheckError};
use simcirc::{Function, Limits};

use super::asking::{inputs_within, kind};
use super::outcome::{Outcome, exit_status};
use super::shaping::Shaping;
use super::solving::{Solving, Timing};
use super::source::Source;
use crate::print::messages::tell;
use crate::print::output::Printable;
use crate::print::space::reason;
use crate::print::verdict::{CertificateVerdict, ShiftVerdict};
use crate::print::words::file_name;

const EXAMPLES: &str = "Examples:
  simcirc check examples/agree.bench --period 1110
  simcirc check examples/weak.sbox --linear --period x0,x3

Exit status: 0 a verdict on the shift or a valid certificate, 1 bad input or a certificate that is
refused, 2 bad usage, 3 a limit was reached.";

/// Test one suspected period, or check a certificate
#[derive(clap::Args)]
#[command(group(ArgGroup::new("claim").required(true)), after_help = EXAMPLES)]
pub struct Args {
    /// The shift to test: bits as `solve` prints them, or the inputs that it flips, as in a,b or
    /// 'key*' or @0..7
    #[arg(long, value_name = "SHIFT", group = "claim", help_heading = "The claim")]
    period: Option<String>,
    /// The folder that `solve --certificate` wrote
    #[arg(long, value_name = "DIR", group = "claim", help_heading = "The claim")]
    certificate: Option<PathBuf>,
    /// The certificate must be about just these inputs
    #[arg(long, value_name = "INPUTS", conflicts_with = "period", help_heading = "The claim")]
    within: Vec<String>,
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
    let heading = format!("{}: {function}", args.shaping.title(&given.title));
    match (&args.period, &args.certificate) {
        (Some(shift), _) => check_shift(&args, function, heading, shift),
        (_, Some(folder)) => check_certificate(&args, function, heading, folder),
        _ => bail!("give --period or --certificate"),
    }
}

fn check_shift(args: &Args, function: &'static Function, heading: String, shift: &str) -> Outcome {
    let (kind, names) = (kind(args.linear), function.names());
    let period = names.parse_shift(shift).map_err(|cause| anyhow!("--period: {cause}"))?;
    let checked = args.solving.answer(&args.solving.options(), Timing::LastWork, |options| {
        Ok(Task::check(function, kind, &period, options)?)
    })?;
    ShiftVerdict { heading, kind, names, period: &period, checked: &checked }.print(args.json)?;
    checked.detail.iter().for_each(|detail| tell!("note: {detail}"));
    Ok(exit_status(checked.status == Status::Solved))
}

fn check_certificate(
    args: &Args,
    function: &'static Function,
    heading: String,
    folder: &Path,
) -> Outcome {
    let (name, folder) = (file_name(folder), folder.to_owned());
    let within = inputs_within(function, &args.within)?;
    let limits = Limits::new(args.solving.timeout, Some(args.solving.memory()));
    let checked = args.solving.watch("checking the certificate", move |canceller| {
        certificate::check(function, folder, &limits.cancelled_by(canceller))
    });
    let unfinished = |status| {
        tell!("error: {name} is neither accepted nor refused{}", reason(status));
        Ok(exit_status(false))
    };
    let certified = match checked {
        Ok(Ok(certified)) => certified,
        Ok(Err(CheckError::Limit(limit))) => return unfinished(limit.into()),
        Err((status, _)) => return unfinished(status),
        Ok(Err(cause @ CheckError::OtherFunction(_))) => {
            bail!("{name}: {cause}; --output, --fix and --reduce must be as they were for `solve`")
        }
        Ok(Err(cause)) => bail!("{name}: {cause}"),
    };
    let is_linear = certified.kind == Kind::LinearStructures;
    ensure!(is_linear || !args.linear, "{name} is about periods, and not about linear structures");
    let inputs = certified.within.clone().unwrap_or_else(|| (0..function.input_count()).collect());
    ensure!(
        within.is_none_or(|within| within == inputs),
        "{name} is about other inputs than those of --within"
    );
    CertificateVerdict::new(heading, function.names(), &certified).print(args.json)?;
    Ok(exit_status(true))
}
