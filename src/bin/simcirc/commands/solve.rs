//! `simcirc solve`.

use anyhow::anyhow;
use simcirc::Function;
use simcirc::analysis::{self, Components, Kind, Options, Space, Status, Task};

use super::outcome::{Outcome, exit_status};
use super::shaping::Shaping;
use super::solving::{Solving, Timing};
use super::source::Source;
use crate::print::output::Printable;
use crate::print::solution::{OfOutput, Question, Solution};

const EXAMPLES: &str = "Examples:
  simcirc solve --expr 'q & (p ^ r)'
  simcirc solve examples/unsatisfiable.cnf --reduce --engine sat
  simcirc solve examples/weak.sbox --linear
  simcirc solve examples/adder.blif --fix @0=1 --per-output --explain
  simcirc solve --family two-to-one -n 12 --engine quantum --json

Exit status: 0 answered, 1 bad input, 2 bad usage, 3 a limit was reached.";

/// Compute V(f), the space of all periods of one function
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    shaping: Shaping,
    #[command(flatten)]
    asking: Asking,
    #[command(flatten)]
    solving: Solving,
    /// Print one JSON object
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// List which rule moved which bound on the dimension, and when
    #[arg(long, help_heading = "Output")]
    explain: bool,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The question")]
struct Asking {
    /// Stop once a nonzero period is proven, or that there is none
    #[arg(long)]
    decide: bool,
    /// Only periods that flip no inputs but these, as in a,b or 'key*' or @0..63; may be repeated
    #[arg(long, value_name = "INPUTS")]
    within: Vec<String>,
    /// Solve each output alone, each under the time limit
    #[arg(long)]
    per_output: bool,
    /// Find the linear structures: every s for which f(x + s) + f(x) is constant
    #[arg(long)]
    linear: bool,
    /// With --linear, also those of every sum of outputs [default: for an S-box]
    #[arg(long, requires = "linear")]
    components: bool,
}

pub fn run(args: Args) -> Outcome {
    let Args { source, shaping, asking, solving, .. } = &args;
    let given = source.load()?;
    // A thread that a limit leaves running reads the function until the process ends.
    let function: &Function = Box::leak(Box::new(shaping.apply(given.function)?));
    let names = function.names();
    let within = inputs_within(function, &asking.within)?;
    let mut options = solving.options().decide(asking.decide).explain(args.explain);
    if let Some(inputs) = &within {
        options = options.within(inputs.iter().copied());
    }

    let wants_components = asking.components || asking.linear && given.is_sbox;
    let timing = if wants_components { Timing::EarlierWork } else { Timing::LastWork };
    let (mut space, parts) = find(&args, function, &options, timing)?;
    let mut statuses: Vec<Status> = parts.iter().chain([&space]).map(|it| it.status).collect();
    let mut notes: Vec<String> =
        [&space].into_iter().chain(&parts).find_map(|it| it.detail.clone()).into_iter().collect();
    let components = wants_components.then(|| components(solving, function, &options)).transpose();
    let components = components.unwrap_or_else(|note| {
        statuses.extend(asking.components.then_some(Status::OutOfReach));
        // In the JSON, a memout with a detail means out of reach.
        if space.status != Status::Memout {
            space.detail.get_or_insert_with(|| note.clone());
        }
        notes.push(note);
        None
    });

    // F(C) tells of C by the period that flips its first input.
    let may_flip_p = within.is_none_or(|inputs| inputs.contains(&0));
    let satisfiable = space.exists().filter(|_| may_flip_p).map(|exists| !exists);
    let of_outputs =
        names.outputs.iter().zip(&parts).map(|(output, space)| OfOutput { output, space });
    let solution = Solution {
        question: Question {
            function,
            title: shaping.title(&given.title),
            within: &asking.within,
            arguments: given.arguments + &shaping.arguments(),
        },
        engine: solving.engine.name(),
        inputs: &names.inputs,
        outputs: &names.outputs,
        space: &space,
        satisfiable: (shaping.reduce && !asking.linear).then_some(satisfiable),
        per_output: asking.per_output.then(|| of_outputs.collect()),
        components,
    };
    solution.print(args.json)?;
    notes.iter().for_each(|note| eprintln!("note: {note}"));
    Ok(exit_status(statuses))
}

/// The positions in all `lists`, if there is any list.
fn inputs_within(function: &Function, lists: &[String]) -> anyhow::Result<Option<Vec<usize>>> {
    let inputs = lists.iter().map(|list| function.names().select_inputs(list));
    let inputs =
        inputs.collect::<Result<Vec<_>, _>>().map_err(|cause| anyhow!("--within: {cause}"))?;
    Ok((!lists.is_empty()).then(|| inputs.concat()))
}

/// The space of all outputs together, and that of each if it is asked for.
fn find(
    Args { asking, solving, .. }: &Args,
    function: &'static Function,
    options: &Options,
    timing: Timing,
) -> anyhow::Result<(Space, Vec<Space>)> {
    let kind = if asking.linear { Kind::LinearStructures } else { Kind::Periods };
    if !asking.per_output {
        let space =
            solving.answer(options, timing, |options| Ok(Task::space(function, kind, options)))?;
        return Ok((space, Vec::new()));
    }
    let each = solving.answer(options, Timing::EachPart, |options| {
        Ok(Task::per_output(function, kind, options))
    })?;
    Ok((each.together, each.outputs))
}

/// The components, or a note on why they are left out.
fn components(
    solving: &Solving,
    function: &'static Function,
    options: &Options,
) -> Result<Components, String> {
    let found = solving.guard(options, "examining the components", |options| {
        analysis::components(function, options)
    });
    let found = found
        .map_err(|status| status.to_string())
        .and_then(|it| it.map_err(|cause| cause.to_string()));
    found.map_err(|cause| format!("the components are left out: {cause}"))
}
