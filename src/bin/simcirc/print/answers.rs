//! Answers on standard output, for people and as JSON.

use std::io::{self, BufWriter, Write};

use serde::Serialize;
use simcirc::Names;

use crate::commands::found::{Ending, Found, FoundComponent};
use crate::report::words::{number, seconds};
use simcirc::support::text::{count, printable};

/// A vector of at most this many inputs is also shown as bits.
const MAX_BITS: usize = 64;
/// A longer list of inputs gives way to that of the others, if that is shorter.
const MAX_LISTED: usize = 32;
const MAX_COMPONENTS: usize = 64;

/// Prints `value` as one line of JSON if that is asked for, and else what `text` writes.
pub fn print(
    value: &impl Serialize,
    as_json: bool,
    text: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    if as_json {
        serde_json::to_writer(&mut out, value)?;
        writeln!(out)?;
    } else {
        text(&mut out)?;
    }
    out.flush()
}

/// The inputs that a vector flips, after its bits if those are few.
pub fn vector(ones: &[usize], names: &Names) -> String {
    let flipped = if ones.is_empty() { "nothing".to_owned() } else { listed(ones, &names.inputs) };
    if !(1..=MAX_BITS).contains(&names.inputs.len()) {
        return format!("flip {flipped}");
    }
    let bit = |input: usize| if ones.contains(&input) { '1' } else { '0' };
    format!("{}  flip {flipped}", (0..names.inputs.len()).map(bit).collect::<String>())
}

/// What is known of the space called `subject`, and its basis.
pub fn space(out: &mut dyn Write, subject: &str, found: &Found, names: &Names) -> io::Result<()> {
    let (least, most) = (found.basis.len(), found.dimension_at_most);
    let kind = if found.flips.is_some() { "linear structure" } else { "period" };
    let claim = match (found.status, found.dimension) {
        (_, Some(0)) => format!("has dimension 0: there is no nonzero {kind}."),
        (_, Some(dimension)) => format!("has dimension {dimension}:"),
        (Ending::Solved, None) if least > 0 => format!("has dimension at least {least}:"),
        (status, None) => {
            let why = match status {
                Ending::Solved => "",
                _ if found.is_interrupted() => " at the interruption",
                Ending::Timeout => " at the time limit",
                Ending::Memout if found.is_out_of_reach() => ", being out of this engine's reach",
                Ending::Memout => " at the memory limit",
            };
            let proven = if least > 0 { " Proven so far:" } else { "" };
            format!("is not settled{why}: its dimension is between {least} and {most}.{proven}")
        }
    };
    writeln!(out, "{subject} {claim}")?;
    let mut ignored = Vec::new();
    for (index, ones) in found.basis.iter().enumerate() {
        match (&ones[..], found.flips.as_ref().map_or(&[][..], |flips| &flips[index])) {
            (&[input], []) => ignored.push(input),
            (_, []) => writeln!(out, "  {}", vector(ones, names))?,
            (_, negated) => {
                let negated = listed(negated, &names.outputs);
                writeln!(out, "  {}, which negates {negated}", vector(ones, names))?;
            }
        }
    }
    if !ignored.is_empty() {
        let amount = count(ignored.len(), "ignored input");
        writeln!(out, "  {amount}: {}", listed_briefly(&ignored, &names.inputs))?;
    }
    Ok(())
}

/// The engine, its times and its counts, on one line.
pub fn cost(out: &mut dyn Write, engine: &str, found: &Found) -> io::Result<()> {
    if found.is_out_of_reach() {
        return Ok(());
    }
    let building =
        if found.stats.contains_key("bdd_peak_nodes") { "compiling" } else { "building" };
    let times = [(found.build_seconds, building), (found.solve_seconds, "solving")];
    let times =
        times.into_iter().filter_map(|(time, what)| Some(format!("{} {what}", seconds(time?))));
    let counts =
        found.stats.iter().map(|(name, &amount)| format!("{name} {}", number(amount as f64)));
    writeln!(out, "Engine {engine}: {}.", times.chain(counts).collect::<Vec<_>>().join(", "))?;
    if engine == "quantum" {
        writeln!(out, "That is a classical simulation, which takes exponential time.")?;
    }
    Ok(())
}

pub fn components(
    out: &mut dyn Write,
    components: &[FoundComponent],
    structures: u64,
    names: &Names,
) -> io::Result<()> {
    let (structures, all) =
        (count(structures as usize, "nonzero linear structure"), (1 << names.outputs.len()) - 1);
    writeln!(
        out,
        "Components: {structures} in {} of the {all} sums of outputs.",
        components.len()
    )?;
    for component in components.iter().take(MAX_COMPONENTS) {
        let terms: Vec<String> =
            component.outputs.iter().map(|&at| printable(&names.outputs[at])).collect();
        writeln!(out, "  {} has dimension {}:", terms.join(" ^ "), component.dimension)?;
        for (ones, &negates) in component.basis.iter().zip(&component.negates) {
            writeln!(
                out,
                "    {}{}",
                vector(ones, names),
                if negates { ", which negates it" } else { "" }
            )?;
        }
    }
    if components.len() > MAX_COMPONENTS {
        writeln!(out, "  and {} more, which --json lists", components.len() - MAX_COMPONENTS)?;
    }
    Ok(())
}

fn listed(positions: &[usize], names: &[String]) -> String {
    positions.iter().map(|&position| printable(&names[position])).collect::<Vec<_>>().join(" ")
}

/// `positions` must ascend.
fn listed_briefly(positions: &[usize], names: &[String]) -> String {
    if positions.len() <= MAX_LISTED.max(names.len() / 2) {
        return listed(positions, names);
    }
    let others = (0..names.len()).filter(|at| positions.binary_search(at).is_err());
    match &others.collect::<Vec<_>>()[..] {
        [] => "all of them".to_owned(),
        others => format!("all but {}", listed(others, names)),
    }
}
