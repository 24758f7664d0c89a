//! What every back end can do.

use std::time::Instant;

use crate::{LimitReached, Limits};

/// Loading millions of clauses takes seconds, so a solver looks at the clock after this many.
pub(super) const CLAUSES_PER_CLOCK: usize = 1024;

/// An incremental SAT solver over DIMACS literals.
pub(crate) trait Solver {
    fn new(limits: &Limits) -> Self;

    /// A solver whose first call only searches locally, for a short time, if there is one. That
    /// settles most satisfiable formulas without structure far sooner than clause learning.
    fn for_local_search(_: &Limits) -> Option<Self>
    where
        Self: Sized,
    {
        None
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
