//! What an engine gets besides the function: its limits, and a place for what it has proven.

use super::Monitor;
use crate::gf2::{Subspace, Vector};
use crate::{LimitReached, Limits};

/// Why an engine ended without all of V(f).
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Stop {
    /// One period was all that was asked for.
    Decided,
    Limit(LimitReached),
    OutOfReach(String),
}

impl From<LimitReached> for Stop {
    fn from(limit: LimitReached) -> Self {
        Self::Limit(limit)
    }
}

impl Stop {
    /// Refuses `inputs` inputs if they are more than a method's `reach`.
    pub(super) fn check_reach(method: &str, inputs: usize, reach: usize) -> Result<(), Self> {
        if inputs <= reach {
            return Ok(());
        }
        let advice = "the engines `auto` and `sat` have no such limit";
        Err(Self::OutOfReach(format!("{method} up to {reach} inputs, not {inputs}; {advice}")))
    }
}

#[derive(Clone, Default)]
pub(super) struct Job {
    pub(super) limits: Limits,
    pub(super) decide: bool,
    pub(super) threads: usize,
    pub(super) monitor: Monitor,
}

impl Job {
    /// Records a nonzero period.
    pub(super) fn prove(&self, period: Vector) -> Result<(), Stop> {
        self.monitor.progress().periods.push(period);
        if self.decide { Err(Stop::Decided) } else { Ok(()) }
    }

    /// Records all periods that are known.
    pub(super) fn prove_all(&self, periods: &Subspace) {
        let known = &mut self.monitor.progress().periods;
        if known.len() < periods.dimension() {
            *known = periods.basis().to_vec();
        }
    }

    /// Records that V(f) has at most this dimension.
    pub(super) fn bound(&self, dimension: usize) {
        let bound = &mut self.monitor.progress().dimension_at_most;
        *bound = Some(bound.map_or(dimension, |bound| bound.min(dimension)));
    }

    /// Stops before the work begins if the `bytes` that it needs are not allowed.
    pub(super) fn check_room(&self, bytes: u64) -> Result<(), Stop> {
        self.limits.check_memory(bytes).map_err(|_| {
            let advice = "allow more memory, or use the engine `auto` or `sat`";
            Stop::OutOfReach(format!("this needs {} MiB; {advice}", bytes.div_ceil(1 << 20)))
        })
    }

    pub(super) fn count(&self, name: &'static str, amount: u64) {
        *self.monitor.progress().stats.0.entry(name).or_default() += amount;
    }

    /// What a SAT solver tells its conflicts to.
    pub(super) fn conflict_counter(&self) -> impl Fn(u64) + '_ {
        |conflicts| self.count("sat_conflicts", conflicts)
    }

    pub(super) fn raise(&self, name: &'static str, level: u64) {
        let mut progress = self.monitor.progress();
        let highest = progress.stats.0.entry(name).or_default();
        *highest = level.max(*highest);
    }
}
