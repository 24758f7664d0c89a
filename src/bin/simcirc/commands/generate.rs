//! `simcirc generate`.

use simcirc::analysis::Status;
use simcirc::families::Family;

use super::choices;
use super::outcome::{Outcome, exit_status};
use super::source::{Member, key_and_value};
use super::writing::Writing;
use crate::print::messages::tell;
use crate::print::words::bit_string;

/// Write a member of a family to a file
#[derive(clap::Args)]
#[command(after_help = "Example:\n  simcirc generate pigeonhole -n 9 --reduce -o holes.aig")]
pub struct Args {
    /// The family; --help lists each with its parameters and their defaults
    #[arg(value_parser = choices::family())]
    family: Family,
    /// The size
    #[arg(short)]
    n: usize,
    /// The seed, which gives the same member on every machine
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// A parameter of the family; may be repeated
    #[arg(long = "param", value_name = "KEY=VALUE", value_parser = key_and_value)]
    parameters: Vec<(String, String)>,
    /// Write F(C), which has a nonzero period exactly if the member C is unsatisfiable
    #[arg(long)]
    reduce: bool,
    #[command(flatten)]
    writing: Writing,
}

pub fn run(args: Args) -> Outcome {
    args.writing.check(None)?;
    let member = Member::new(args.family, args.n, args.seed, &args.parameters)?;
    let mut instance = member.generate()?;
    if args.reduce {
        instance = instance.reduced()?;
    } else if args.family.parameters().iter().any(|parameter| parameter.name == "secret") {
        for period in instance.certain_periods().basis() {
            tell!(
                "note: by construction, {} is a period",
                bit_string(period, instance.function.input_count())
            );
        }
    }
    let reduce = if args.reduce { " --reduce" } else { "" };
    let command = format!("simcirc generate {}{reduce}", member.arguments());
    Ok(exit_status(args.writing.write(&instance.function, command, None)? == Status::Solved))
}
