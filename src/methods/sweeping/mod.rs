//! SAT sweeping, which proves two similar circuits equal where one SAT call on their miter cannot.
//!
//! Simulation groups the gates that may be equal. From the inputs up, each gate is compared with the
//! first of its group, by truth tables over a small cut or else by a few conflicts of a SAT solver.
//! A proof merges the two, which keeps the next proofs local, and a counterexample splits the groups.
//! The method is due to Kuehlmann (2004) and to Mishchenko, Chatterjee, Brayton and Eén (2006).

mod allowance;
mod classes;
mod comparison;
mod matching;
mod nearness;
mod patterns;
mod query;
mod solver;
mod sweep;
#[cfg(test)]
mod tests;
mod tuning;
mod window;

use std::time::{Duration, Instant};

pub(crate) use matching::guessed_shift;
pub(crate) use query::SweptQuery;
use sweep::Sweep;

use crate::circuit::Graph;
use crate::{LimitReached, Limits};

/// A graph with the same inputs and outputs as `graph`, in which the gates that can be proven equal
/// or constant in about `effort` are merged.
pub(crate) fn swept(
    graph: &Graph,
    effort: Duration,
    limits: &Limits,
) -> Result<Graph, LimitReached> {
    let pause_at = Instant::now() + effort;
    let Some(mut sweep) = Sweep::new(graph, limits)? else { return Ok(graph.clone()) };
    while !sweep.is_over() && Instant::now() < pause_at {
        sweep.advance(pause_at)?;
    }
    Ok(sweep.result())
}
