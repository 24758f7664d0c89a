//! The limits on what a file may hold, as docs/formats.md states them.

use super::{Parsed, number, quoted, refuse};
use crate::circuit::CircuitBuilder;

pub(crate) const BYTES: Bound = Bound { most: 1 << 30, unit: "bytes" };
pub(crate) const INPUTS: Bound = Bound { most: 4_000_000, unit: "inputs" };
pub(crate) const OUTPUTS: Bound = Bound { most: 2_000_000, unit: "outputs" };
pub(crate) const GATES: Bound = Bound { most: 50_000_000, unit: "gates" };
pub(crate) const SIGNALS: Bound = Bound { unit: "signals", ..GATES };
pub(crate) const CLAUSES: Bound = Bound { unit: "clauses", ..GATES };
pub(crate) const CUBES: Bound = Bound { unit: "cubes", ..GATES };
pub(crate) const NODES: Bound = Bound { unit: "nodes", ..GATES };
pub(crate) const FLATTENED: Bound =
    Bound { unit: "signals and connections in subcircuits", ..GATES };
pub(crate) const NESTING: Bound = Bound { most: 10_000_000, unit: "levels of nesting" };
pub(crate) const ENTRIES: Bound = Bound { most: 1 << 26, unit: "table entries" };
/// Written in binary, so many still fit into a file that can be read.
pub(crate) const TABLE_BITS: Bound = Bound { most: 1 << 29, unit: "values in all truth tables" };

#[derive(Clone, Copy)]
pub(crate) struct Bound {
    pub(crate) most: u64,
    unit: &'static str,
}

impl Bound {
    pub(crate) fn check(self, count: u64, line: impl Into<Option<u32>>) -> Parsed<usize> {
        if count > self.most {
            refuse!(line, "over the limit of {} {}", self.most, self.unit);
        }
        Ok(count as usize)
    }

    /// The count that a header gives as `word`.
    pub(crate) fn parse(self, word: &str, line: u32) -> Parsed<usize> {
        let Self { most, unit } = self;
        match number(word) {
            Some(count) if count <= most => Ok(count as usize),
            Some(_) => refuse!(line, "{} is over the limit of {most} {unit}", quoted(word)),
            None if word.is_empty() => refuse!(line, "the number of {unit} is missing"),
            None => refuse!(line, "expected the number of {unit}, found {}", quoted(word)),
        }
    }
}

pub(crate) fn check_gates(builder: &CircuitBuilder) -> Parsed<usize> {
    GATES.check(builder.graph().gate_count() as u64, None)
}
