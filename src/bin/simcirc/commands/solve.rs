//! `simcirc solve`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{bail, ensure};
use clap::ArgGroup;
use serde::Serialize;
use simcirc::engines::{ComponentError, component_structures};
use simcirc::families::Family;
use simcirc::gf2::Vector;
use simcirc::{Function, formats};

use super::found::{Ending, Found, FoundComponent, INTERRUPTED, Question};
use super::input::{Member, Reading, Shaping, file_name, key_and_value, shape, some_of};
use super::solving::Solving;
use super::{LIMIT_REACHED, Outcome, choices};
use crate::print::answers as show;
use crate::system::signals;
use simcirc::support::text::printable;

const EXAMPLES: &str = "Examples:
  simcirc solve --expr 'q & (p ^ r)'
  simcirc solve examples/unsatisfiable.cnf --reduce --engine sat
  simcirc solve examples/weak.sbox --linear
  simcirc solve --family two-to-one -n 12 --engine quantum --json

Exit status: 0 answered, 1 bad input, 2 bad usage, 3 a limit was reached.";

/// Compute V(f), the space of all periods of one function
#[derive(clap::Args)]
#[command(group(ArgGroup::new("source").required(true)), after_help = EXAMPLES)]
pub struct Args {
    /// The file to read, or - for standard input
    #[arg(group = "source")]
    file: Option<PathBuf>,
    /// A formula such as 'q & (p ^ r)', in place of a file
    #[arg(long, group = "source", value_name = "FORMULA")]
    expr: Option<String>,
    /// A family to generate from, in place of a file
    #[arg(long, group = "source", requires = "n", value_parser = choices::family())]
    family: Option<Family>,
    /// The size of the family's member
    #[arg(short, conflicts_with_all = ["file", "expr"])]
    n: Option<usize>,
    /// The seed of the family's member
    #[arg(long, default_value_t = 0, conflicts_with_all = ["file", "expr"])]
    seed: u64,
    /// A parameter of the family; may be repeated
    #[arg(long = "param", value_name = "KEY=VALUE", value_parser = key_and_value)]
    #[arg(conflicts_with_all = ["file", "expr"])]
    parameters: Vec<(String, String)>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    shaping: Shaping,
    /// Stop once a nonzero period is proven, or that there is none
    #[arg(long)]
    decide: bool,
    /// Solve each output alone, each under the time limit
    #[arg(long)]
    per_output: bool,
    /// Find the linear structures: every s for which f(x + s) + f(x) is constant
    #[arg(long)]
    linear: bool,
    /// With --linear, also those of every sum of outputs [default: for an S-box]
    #[arg(long, requires = "linear")]
    components: bool,
    #[command(flatten)]
    solving: Solving,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Solution<'a> {
    engine: &'a str,
    inputs: &'a [String],
    outputs: &'a [String],
    #[serde(flatten)]
    found: Found,
    /// With `--reduce`: whether C is satisfiable, or null at a limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    satisfiable: Option<Option<bool>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    per_output: Option<Vec<OfOutput<'a>>>,
    #[serde(flatten)]
    components: Option<Components>,
}

#[derive(Serialize)]
struct OfOutput<'a> {
    output: &'a str,
    #[serde(flatten)]
    found: Found,
}

#[derive(Serialize)]
struct Components {
    components: Vec<FoundComponent>,
    /// The pairs of a component and a nonzero linear structure of it.
    component_structures: u64,
}

pub fn run(args: Args) -> Outcome {
    let (title, function, is_sbox) = load(&args)?;
    let function = Arc::new(args.shaping.apply(function)?);
    let names = function.names();
    signals::defer_interrupt();
    let (mut found, parts) = find(&args, &function);
    let wants_components = args.components || args.linear && is_sbox;
    let components = wants_components.then(|| components(&args, &function)).transpose();
    let is_missing_components = args.components && components.is_err();
    let components = components.unwrap_or_else(|cause| {
        found.detail.get_or_insert_with(|| why_left_out(cause));
        None
    });
    let of_outputs = |parts: Vec<Found>| {
        names.outputs.iter().zip(parts).map(|(output, found)| OfOutput { output, found }).collect()
    };
    let solution = Solution {
        engine: args.solving.engine.name(),
        inputs: &names.inputs,
        outputs: &names.outputs,
        satisfiable: (args.shaping.reduce && !args.linear)
            .then(|| found.has_nonzero().map(|has| !has)),
        found,
        per_output: parts.map(of_outputs),
        components,
    };
    let title = if args.shaping.reduce { format!("F(C) of {title}") } else { title };
    show::print(&solution, args.json, |out| describe(out, &title, &function, &solution))?;
    let status = solution.found.conclude();
    Ok(if is_missing_components { LIMIT_REACHED.into() } else { status })
}

/// What to call the function, the function, and whether it came as a look-up table.
fn load(args: &Args) -> anyhow::Result<(String, Function, bool)> {
    match (&args.file, &args.expr, args.family.zip(args.n)) {
        (Some(path), ..) => {
            let is_formula = !path.exists() && path.to_string_lossy().contains(['&', '|', '^']);
            ensure!(
                !is_formula,
                "there is no file {}; a formula goes after --expr",
                file_name(path)
            );
            let loaded = args.reading.load(path)?;
            Ok((file_name(path), loaded.function, loaded.format.name() == "sbox"))
        }
        (_, Some(formula), _) => {
            let loaded = formats::parse_expression(formula)?;
            loaded.notes.iter().for_each(|note| eprintln!("note: {note}"));
            // The inputs are inferred, so a slip in a name would otherwise go unseen.
            let title = match &loaded.function.names().inputs[..] {
                [] => "the formula".to_owned(),
                inputs => format!("the formula in {}", some_of(inputs)),
            };
            Ok((title, loaded.function, false))
        }
        (.., Some((family, n))) => {
            let member = Member::new(family, n, args.seed, &args.parameters)?;
            Ok((member.arguments(), member.generate()?, false))
        }
        _ => bail!("give a file, --expr or --family"),
    }
}

/// The space of all outputs together, and that of each if asked for.
fn find(args: &Args, function: &Arc<Function>) -> (Found, Option<Vec<Found>>) {
    let Args { linear, decide, .. } = *args;
    let question = Question { inputs: function.input_count(), linear, decide };
    let together = || {
        let asked = if linear { Arc::new(function.plus_free_outputs()) } else { function.clone() };
        Found::new(args.solving.run(asked, question), question, 0)
    };
    if !args.per_output {
        return (together(), None);
    }
    let whole = function.clone();
    let part = move |output: usize| {
        let part = whole.select_outputs(&[output]).expect("the outputs are counted from this");
        if linear { part.plus_free_outputs() } else { part }
    };
    let answers = args.solving.run_each(function.output_count(), part, decide).into_iter();
    let parts: Vec<Found> =
        (0..).zip(answers).map(|(at, it)| Found::new(it, question, at)).collect();
    let negated_by =
        |shift: &Vector| &function.evaluate(shift) ^ &function.evaluate(&Vector::zero());
    let common = Found::common_to(&parts, question, negated_by);
    // Outputs that each stopped at a period of their own say nothing of a common one.
    let is_undecided = common.status == Ending::Solved && common.has_nonzero().is_none();
    (if is_undecided { together() } else { common }, Some(parts))
}

fn components(args: &Args, function: &Arc<Function>) -> Result<Components, ComponentError> {
    let (inputs, function) = (function.input_count(), function.clone());
    let found = args.solving.guard(move |limits| component_structures(&function, &limits))??;
    let components: Vec<_> = found.iter().map(|it| FoundComponent::new(it, inputs)).collect();
    let component_structures = components.iter().map(|it| (1 << it.dimension) - 1).sum();
    Ok(Components { components, component_structures })
}

fn why_left_out(cause: ComponentError) -> String {
    // The watchdog reports a Ctrl-C as the end of the time.
    if signals::is_interrupted() {
        return INTERRUPTED.to_owned();
    }
    format!("the components are left out: {cause}")
}

fn describe(
    out: &mut dyn Write,
    title: &str,
    function: &Function,
    solution: &Solution,
) -> io::Result<()> {
    let (names, found) = (function.names(), &solution.found);
    let subject = |of: &str| match found.flips {
        Some(_) => format!("The space of linear structures of {of}"),
        None => format!("V({of})"),
    };
    writeln!(out, "{title}: {}", shape(function))?;
    for part in solution.per_output.iter().flatten() {
        show::space(out, &subject(&printable(part.output)), &part.found, names)?;
    }
    let whole = if solution.satisfiable.is_some() { "F(C)" } else { "f" };
    let whole = if solution.per_output.is_some() { "all outputs together" } else { whole };
    show::space(out, &subject(whole), found, names)?;
    if let Some(Components { components, component_structures }) = &solution.components {
        show::components(out, components, *component_structures, names)?;
    }
    match solution.satisfiable {
        Some(Some(true)) => writeln!(out, "So C is satisfiable: F(C) has no nonzero period.")?,
        Some(Some(false)) => writeln!(out, "So C is unsatisfiable: F(C) does not depend on p.")?,
        Some(None) => writeln!(out, "This proves nothing about C.")?,
        None => {}
    }
    show::cost(out, solution.engine, found)
}
