//! What every back end can do.

use std::time::Instant;

use crate::{LimitReached, Limits};

/// An incremental SAT solver over DIMACS literals.
pub(crate) trait Solver {
    fn new(limits: &Limits) -> Self;

    /// A solver that looks for a model by local search before its first answer, if it can. That
    /// settles most satisfiable formulas without structure far sooner than clause learning.
    fn with_local_search(limits: &Limits) -> Self
    where
        Self: Sized,
    {
        Self::new(limits)
    }

    /// A solver without clauses that is set up as this one is.
    fn another(&self, limits: &Limits) -> Self
    where
        Self: Sized,
    {
        Self::new(limits)
    }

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
