//! `simcirc solve`.

use simcirc::analysis::Status;
use simcirc::formats::DontCare;

use super::asking::{Asking, Subject, components, inputs_within};
use super::outcome::{Outcome, exit_status, usage_error};
use super::saving::Saving;
use super::shaping::Shaping;
use super::solving::{Solving, Timing};
use super::source::Source;
use crate::print::messages::tell;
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
    #[command(flatten)]
    saving: Saving,
}

pub fn run(args: Args) -> Outcome {
    let Args { source, shaping, asking, solving, saving, .. } = &args;
    refuse_conflicts(&args)?;
    saving.prepare(source.file.as_deref())?;
    let given = source.load()?;
    let (function, dont_cares) = shaping.apply_to_both(given.function, given.dont_cares)?;
    let subject: &Subject = Box::leak(Box::new(Subject { function, dont_cares }));
    let (function, names) = (&subject.function, subject.function.names());
    let arguments = given.arguments + &shaping.arguments();
    let within = inputs_within(function, &asking.within)?;
    let mut options = solving.options().decide(asking.decide).explain(args.explain);
    if let Some(inputs) = &within {
        options = options.within(inputs.iter().copied());
    }

    let wants_components = asking.components || asking.linear && given.is_sbox;
    let timing =
        if wants_components || saving.is_wanted() { Timing::EarlierWork } else { Timing::LastWork };
    let (mut space, parts) = asking.find(subject, solving, &options, timing)?;
    let spaces = || [&space].into_iter().chain(&parts);
    let mut is_answered = spaces().all(|space| space.status == Status::Solved);
    let mut notes = Vec::from_iter(spaces().find_map(|space| space.detail.clone()));
    let components = wants_components.then(|| components(function, solving, &options)).transpose();
    let components = components.unwrap_or_else(|note| {
        is_answered &= !asking.components;
        // In the JSON, a memout with a detail means out of reach.
        if space.status != Status::Memout {
            space.detail.get_or_insert_with(|| note.clone());
        }
        notes.push(note);
        None
    });
    // The answer is printed even if these fail.
    let command = format!("the quotient of simcirc solve {arguments}");
    let quotient = saving.quotient(subject, &space, solving, &options, command);
    let certificate = saving.certificate(subject, &space, solving, &options);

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
            is_completed: subject.dont_cares.is_some(),
            arguments,
        },
        engine: solving.engine.name(),
        names,
        space: &space,
        satisfiable: (shaping.reduce && !asking.linear).then_some(satisfiable),
        per_output: asking.per_output.then(|| of_outputs.collect()),
        components,
        quotient: quotient.as_ref().ok().and_then(Option::as_ref),
        certificate: certificate.as_ref().ok().and_then(Option::as_ref),
    };
    solution.print(args.json)?;
    notes.iter().for_each(|note| tell!("note: {note}"));
    is_answered &= quotient?.is_none_or(|saved| saved.equations.is_some());
    is_answered &= certificate?.is_none_or(|saved| saved.is_whole());
    Ok(exit_status(is_answered))
}

fn refuse_conflicts(Args { source, shaping, asking, saving, .. }: &Args) -> anyhow::Result<()> {
    let best = source.reading.dont_care == DontCare::Best;
    let conflicts = [
        (
            best && asking.linear,
            "--dont-care best looks for periods, not for the structures of --linear",
        ),
        (
            best && shaping.reduce,
            "--dont-care best cannot go with --reduce: F(C) needs a C with no don't-cares",
        ),
        (
            best && saving.certificate.is_some(),
            "--dont-care best cannot go with --certificate, which is about one function and not all completions",
        ),
        (
            asking.linear && saving.quotient.is_some(),
            "--quotient cannot go with --linear: only periods can be divided out",
        ),
    ];
    conflicts
        .iter()
        .find(|(occurs, _)| *occurs)
        .map_or(Ok(()), |(_, cause)| Err(usage_error(cause)))
}
