//! `simcirc shift`.

use std::collections::{HashMap, HashSet};
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, bail, ensure};
use serde::Serialize;
use simcirc::formats::Loaded;
use simcirc::{Function, Names};

use super::Outcome;
use super::found::{Ending, Found, Question};
use super::input::{Reading, file_name, some_of};
use super::solving::Solving;
use crate::print::answers as show;
use crate::system::signals;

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
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    solving: Solving,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Shifts<'a> {
    engine: &'a str,
    inputs: &'a [String],
    outputs: &'a [String],
    shift: Option<Vec<usize>>,
    /// V(f), whose members are the differences between shifts. It is empty if there is no shift.
    #[serde(flatten)]
    found: Found,
}

pub fn run(args: Args) -> Outcome {
    ensure!(args.first != *"-" || args.second != *"-", "only one file can be standard input");
    let (f, g) = (args.reading.load(&args.first)?, args.reading.load(&args.second)?);
    let [first, second] = [&args.first, &args.second].map(|path| file_name(path));
    let g = if args.by_position { Ok(g.function) } else { aligned(&f, g) };
    let choice = g.and_then(|g| Ok(Function::choice_between(&f.function, &g)?));
    let choice = choice.with_context(|| format!("{first} and {second} do not match"))?;

    let question = Question { inputs: choice.input_count(), linear: false, decide: false };
    signals::defer_interrupt();
    let mut found = Found::new(args.solving.run(Arc::new(choice), question), question, 0);
    let has_shift = found.basis.first().is_some_and(|ones| ones[0] == 0);
    if !has_shift {
        found.basis.clear();
    }
    for ones in &mut found.basis {
        *ones = ones.iter().filter_map(|one| one.checked_sub(1)).collect();
    }
    let shift = has_shift.then(|| found.basis.remove(0));
    found.dimension = found.dimension.filter(|_| has_shift).map(|dimension| dimension - 1);
    found.dimension_at_most = found.dimension_at_most.saturating_sub(1);

    let names = f.function.names();
    let engine = args.solving.engine.name();
    let shifts = Shifts { engine, inputs: &names.inputs, outputs: &names.outputs, shift, found };
    show::print(&shifts, args.json, |out| {
        writeln!(out, "f is {first} and g is {second}.")?;
        describe(out, &shifts, names)
    })?;
    Ok(shifts.found.conclude())
}

/// `g` with its inputs and outputs in the order of those of `f` that have the same names.
fn aligned(f: &Loaded, g: Loaded) -> anyhow::Result<Function> {
    let (ours, mut function) = (f.function.names(), g.function);
    let theirs = function.names().clone();
    if f.named_inputs && g.named_inputs && ours.inputs != theirs.inputs {
        let positions = positions_in(&ours.inputs, &theirs.inputs);
        let Some(reordered) = positions.and_then(|it| function.reorder_inputs(&it)) else {
            bail!("{}", difference(&ours.inputs, &theirs.inputs));
        };
        eprintln!("note: the inputs are paired by name, and listed as in the first file");
        function = reordered;
    }
    if ours.outputs != theirs.outputs
        && let Some(positions) = positions_in(&theirs.outputs, &ours.outputs)
    {
        eprintln!("note: the outputs are paired by name");
        function = function.select_outputs(&positions)?;
    } else if has_moved_name(&ours.outputs, &theirs.outputs) {
        eprintln!("note: the outputs are paired by position, since only some of their names agree");
    }
    Ok(function)
}

/// Where each of `wanted` is in `names`, if both list the same names once each.
fn positions_in(names: &[String], wanted: &[String]) -> Option<Vec<usize>> {
    let mut position_of: HashMap<&String, usize> = names.iter().zip(0..).collect();
    let positions = wanted.iter().map(|name| position_of.remove(name)).collect::<Option<Vec<_>>>();
    positions.filter(|positions| positions.len() == names.len())
}

fn has_moved_name(first: &[String], second: &[String]) -> bool {
    let in_second: HashSet<&String> = second.iter().collect();
    first.iter().zip(second).any(|(ours, theirs)| ours != theirs && in_second.contains(ours))
}

fn difference(first: &[String], second: &[String]) -> String {
    let mut causes = Vec::new();
    for (which, ours, theirs) in [("first", first, second), ("second", second, first)] {
        let theirs: HashSet<&String> = theirs.iter().collect();
        let only: Vec<&String> = ours.iter().filter(|name| !theirs.contains(name)).collect();
        if !only.is_empty() {
            causes.push(format!("only the {which} has the inputs {}", some_of(&only)));
        }
    }
    if causes.is_empty() {
        causes.push("two inputs have the same name".to_owned());
    }
    causes.push(match (first.len(), second.len()) {
        (ours, theirs) if ours == theirs => "--by-position ignores the names".to_owned(),
        (ours, theirs) => format!("they have {ours} and {theirs} inputs"),
    });
    causes.join("; ")
}

fn describe(out: &mut dyn Write, shifts: &Shifts, names: &Names) -> io::Result<()> {
    match (&shifts.shift, shifts.found.status) {
        (Some(shift), _) => {
            writeln!(out, "f(x) = g(x + s) for the shift s:\n  {}", show::vector(shift, names))?;
            show::space(out, "All shifts are s + V(f), and V(f)", &shifts.found, names)?;
        }
        (None, Ending::Solved) => writeln!(out, "There is no shift: no s has f(x) = g(x + s).")?,
        (None, _) if shifts.found.is_out_of_reach() => {
            writeln!(out, "This is out of the engine's reach.")?
        }
        (None, _) => writeln!(out, "A limit was reached before a shift was found or ruled out.")?,
    }
    show::cost(out, shifts.engine, &shifts.found)
}
