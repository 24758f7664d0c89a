//! What an engine found, and what that cost.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use super::Status;
use crate::gf2::Subspace;

/// An engine's result. Whatever the status, V(f) contains `periods` and has at most the dimension
/// `dimension_at_most`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Answer {
    /// Why the engine ended.
    pub status: Status,
    /// The proven periods. They are all of V(f) if [`Answer::dimension`] is known.
    pub periods: Subspace,
    /// A proven bound on the dimension of V(f).
    pub dimension_at_most: usize,
    /// If the run ended early: a proven space of that dimension that holds all of V(f), unless
    /// nothing is ruled out.
    pub candidates: Option<Subspace>,
    /// With [`Options::explain`](crate::engines::Options::explain): what moved each bound, in order.
    pub steps: Vec<Step>,
    /// The time taken to compile a circuit or expand a diagram, if the engine needed that.
    pub build_seconds: Option<f64>,
    /// The time taken by the engine proper, if it got to start.
    pub solve_seconds: Option<f64>,
    /// What the engine counted.
    pub stats: Stats,
    /// More on the status, in words.
    pub detail: Option<String>,
}

impl Answer {
    /// The dimension of V(f), if it is known.
    pub fn dimension(&self) -> Option<usize> {
        let known = self.periods.dimension() == self.dimension_at_most;
        (known && self.status == Status::Solved).then_some(self.dimension_at_most)
    }

    /// Whether there is a nonzero period, if that is known: the paper's SIMCIRC.
    pub fn exists(&self) -> Option<bool> {
        let found = self.periods.dimension() > 0;
        (found || self.dimension_at_most == 0).then_some(found)
    }
}

/// Like `dimension 1: span({0, 2})`.
impl fmt::Display for Answer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.status.describe(formatter, &self.periods, self.dimension_at_most)
    }
}

/// A move of one bound on the dimension of V(f), or of both.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// The rule or method that moved it.
    pub rule: &'static str,
    /// The time since the engine started.
    pub seconds: f64,
    /// The lower bound after the step.
    pub dimension_at_least: usize,
    /// The upper bound after the step.
    pub dimension_at_most: usize,
}

/// Counts by name. One that does not apply to the engine is absent.
///
/// | name | counts |
/// | --- | --- |
/// | `bdd_nodes` | inner nodes of the diagram that was solved |
/// | `bdd_peak_nodes` | the most nodes held at once while compiling |
/// | `sat_rounds` | guesses of a period that were put to the miter |
/// | `sat_conflicts` | conflicts of all solvers, which only CaDiCaL tells |
/// | `decisions` | SIMCIRC questions asked by `bitwise` |
/// | `queries` | evaluations of f by `collision`, and oracle calls by `quantum` |
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Stats(pub(crate) BTreeMap<&'static str, u64>);

impl Stats {
    /// The count that has this name.
    pub fn get(&self, name: &str) -> Option<u64> {
        self.0.get(name).copied()
    }

    /// Every count with its name, in the order of the names.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, u64)> + '_ {
        self.0.iter().map(|(&name, &count)| (name, count))
    }
}
