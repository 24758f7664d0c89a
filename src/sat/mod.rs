//! Satisfiability of circuits: one solver trait, its back ends, Tseitin's encoding and the miter.

#[cfg(feature = "cadical")]
pub(crate) mod cadical;
mod fanout_free;
mod miter;
mod prover;
mod tseitin;
mod varisat;

#[cfg(feature = "cadical")]
pub(crate) use cadical::{Cadical, Cadical as BestSolver};
pub(crate) use miter::miter;
pub(crate) use prover::{Prover, Query, Verdict};
pub(crate) use tseitin::Tseitin;
pub(crate) use varisat::Varisat;
#[cfg(not(feature = "cadical"))]
pub(crate) use varisat::Varisat as BestSolver;

use std::time::Instant;

use crate::{LimitReached, Limits};

/// An incremental SAT solver over DIMACS literals.
pub(crate) trait Solver {
    fn new(limits: &Limits) -> Self;

    fn add_clause(&mut self, clause: &[i32]);

    /// Whether the clauses and `assumptions` can hold, unless that is still open at `pause_at`.
    fn solve(
        &mut self,
        assumptions: &[i32],
        pause_at: Option<Instant>,
    ) -> Result<Option<bool>, LimitReached>;

    /// A variable's value in the model that the last call found.
    fn value(&mut self, variable: i32) -> bool;

    /// The conflicts since this was last asked, if the solver counts them.
    fn take_conflicts(&mut self) -> Option<u64>;
}
