//! A space, its candidates, its steps and its cost, for people.

use std::io::{self, Write};

use simcirc::Names;
use simcirc::analysis::{Kind, Space, Status};
use simcirc::gf2::Vector;
use simcirc::support::text::count;

use super::words::{listed, shift, shift_argument};
use crate::report::words::{number, seconds};

/// A longer list of inputs gives way to that of the others, if that is shorter.
const MAX_LISTED: usize = 32;
/// More unproven candidates than this are too many to test one by one.
const MAX_CANDIDATES: usize = 4;

/// What one vector of a space of this kind is called.
pub fn noun(kind: Kind) -> &'static str {
    if kind == Kind::LinearStructures { "linear structure" } else { "period" }
}

/// Why something is not settled, as the end of a sentence.
pub fn reason(status: Status) -> &'static str {
    match status {
        Status::Cancelled => " at the interruption",
        Status::Timeout => " at the time limit",
        Status::Memout => " at the memory limit",
        Status::OutOfReach => ", being out of this method's reach",
        _ => "",
    }
}

/// What is known of the space called `subject`, and its basis.
pub fn describe(
    out: &mut dyn Write,
    subject: &str,
    space: &Space,
    names: &Names,
) -> io::Result<()> {
    let (least, most) = (space.basis().len(), space.dimension_at_most);
    let claim = match (space.status, space.dimension()) {
        (_, Some(0)) => format!("has dimension 0: there is no nonzero {}.", noun(space.kind())),
        (_, Some(dimension)) => format!("has dimension {dimension}:"),
        (Status::Solved, None) => format!("has dimension at least {least}:"),
        (status, None) => {
            let (why, proven) = (reason(status), if least > 0 { " Proven so far:" } else { "" });
            format!("is not settled{why}: its dimension is between {least} and {most}.{proven}")
        }
    };
    writeln!(out, "{subject} {claim}")?;
    basis(out, space.basis(), space.flips.as_deref(), names)
}

/// A line for each vector, and one for all that only flip an ignored input.
pub fn basis(
    out: &mut dyn Write,
    basis: &[Vector],
    flips: Option<&[Vector]>,
    names: &Names,
) -> io::Result<()> {
    let mut ignored = Vec::new();
    for (index, vector) in basis.iter().enumerate() {
        match flips.map(|flips| &flips[index]).filter(|negated| !negated.is_zero()) {
            None if vector.weight() == 1 => ignored.extend(vector.ones()),
            None => writeln!(out, "  {}", shift(vector, names))?,
            Some(negated) => {
                let negated = listed(negated.ones(), &names.outputs);
                writeln!(out, "  {}, which negates {negated}", shift(vector, names))?;
            }
        }
    }
    if !ignored.is_empty() {
        let amount = count(ignored.len(), "ignored input");
        writeln!(out, "  {amount}: {}", listed_briefly(&ignored, &names.inputs))?;
    }
    Ok(())
}

/// At a limit, the candidates if they are few. `arguments` give `check` the same function.
pub fn candidates(
    out: &mut dyn Write,
    space: &Space,
    names: &Names,
    arguments: &str,
) -> io::Result<()> {
    let are_few = space.dimension_at_most - space.basis().len() <= MAX_CANDIDATES;
    let is_shown = space.status != Status::Solved && are_few;
    let Some(unproven) = is_shown.then(|| space.unproven()).flatten() else { return Ok(()) };
    let Some(first) = unproven.basis().first() else { return Ok(()) };
    let proven = if space.basis().is_empty() { "" } else { ", up to the proven ones," };
    let (noun, linear) = (noun(space.kind()), if space.flips.is_some() { " --linear" } else { "" });
    match unproven.dimension() {
        1 => writeln!(out, "The only further {noun}{proven} can be this unproven candidate:")?,
        _ => writeln!(out, "Any further {noun}{proven} is a sum of these unproven candidates:")?,
    }
    for candidate in unproven.basis() {
        writeln!(out, "  ? {}", shift(candidate, names))?;
    }
    let period = shift_argument(first, names);
    writeln!(out, "To test a candidate:\n  simcirc check {arguments}{linear} --period {period}")
}

/// The steps, if they were recorded.
pub fn steps(out: &mut dyn Write, space: &Space) -> io::Result<()> {
    let Some(steps) = space.steps.as_ref().filter(|steps| !steps.is_empty()) else { return Ok(()) };
    writeln!(out, "  {:>9}  {:>8}  {:>8}  rule", "time", "at least", "at most")?;
    for step in steps {
        let (least, most) = (step.dimension_at_least, step.dimension_at_most);
        writeln!(out, "  {:>9}  {least:>8}  {most:>8}  {}", seconds(step.seconds), step.rule)?;
    }
    Ok(())
}

/// The engine, its times and its counts, on one line.
pub fn cost(out: &mut dyn Write, engine: &str, space: &Space) -> io::Result<()> {
    let is_compiled = space.stats.get("bdd_peak_nodes").is_some();
    let building = if is_compiled { "compiling" } else { "building" };
    let times = [(space.build_seconds, building), (space.solve_seconds, "solving")];
    let times =
        times.into_iter().filter_map(|(time, what)| Some(format!("{} {what}", seconds(time?))));
    let counts =
        space.stats.iter().map(|(name, amount)| format!("{name} {}", number(amount as f64)));
    let costs: Vec<String> = times.chain(counts).collect();
    if space.status == Status::OutOfReach || costs.is_empty() {
        return Ok(());
    }
    writeln!(out, "Engine {engine}: {}.", costs.join(", "))?;
    if engine == "quantum" {
        writeln!(out, "That is a classical simulation, which takes exponential time.")?;
    }
    Ok(())
}

/// The names at `positions`, which must ascend, or all the others if that is far shorter.
pub fn listed_briefly(positions: &[usize], names: &[String]) -> String {
    if positions.len() <= MAX_LISTED.max(names.len() / 2) {
        return listed(positions.iter().copied(), names);
    } else if positions.len() == names.len() {
        return "all of them".to_owned();
    }
    let others = (0..names.len()).filter(|at| positions.binary_search(at).is_err());
    format!("all but {}", listed(others, names))
}
