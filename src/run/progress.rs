//! What one run has proven and counted so far.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::{Answer, Stats, Status, Step};
use crate::gf2::{Subspace, Vector};

/// Only the run that made it writes to it, so no other run can change its answer.
#[derive(Clone, Debug, Default)]
pub(super) struct SharedProgress(Arc<Mutex<Progress>>);

#[derive(Clone, Debug, Default)]
pub(super) struct Progress {
    /// The number of inputs, once the run has begun.
    pub(super) inputs: Option<usize>,
    /// Independent periods.
    pub(super) periods: Vec<Vector>,
    /// V(f) lies in the sum of the first `unconstrained_periods` periods and the shifts that are
    /// orthogonal to all of this space. The sum is direct.
    pub(super) constraints: Arc<Subspace>,
    pub(super) unconstrained_periods: usize,
    pub(super) build: Option<Stopwatch>,
    pub(super) solve: Option<Stopwatch>,
    pub(super) stats: Stats,
    pub(super) steps: Vec<Step>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Stopwatch {
    RunningSince(Instant),
    Stopped(f64),
}

impl Stopwatch {
    pub(super) fn seconds(self) -> f64 {
        match self {
            Self::RunningSince(start) => start.elapsed().as_secs_f64(),
            Self::Stopped(seconds) => seconds,
        }
    }
}

impl SharedProgress {
    pub(super) fn lock(&self) -> MutexGuard<'_, Progress> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn snapshot(&self) -> Answer {
        // The elimination can be long, and the engine should not wait for it.
        let progress = self.lock().clone();
        Answer {
            periods: Subspace::span(progress.periods.iter().cloned()),
            dimension_at_most: progress.dimensions().1,
            candidates: progress.candidates(),
            ..progress.complete(Subspace::zero(), Status::Timeout)
        }
    }
}

impl Progress {
    /// The least and the greatest dimension that V(f) can have.
    pub(super) fn dimensions(&self) -> (usize, usize) {
        let at_most = |inputs| inputs - self.constraints.dimension() + self.unconstrained_periods;
        (self.periods.len(), self.inputs.map_or(usize::MAX, at_most))
    }

    /// The answer that V(f) is `periods`, with the times and counts so far.
    pub(super) fn complete(&self, periods: Subspace, status: Status) -> Answer {
        Answer {
            status,
            dimension_at_most: periods.dimension(),
            periods,
            candidates: None,
            steps: self.steps.clone(),
            build_seconds: self.build.map(Stopwatch::seconds),
            solve_seconds: self.solve.map(Stopwatch::seconds),
            stats: self.stats.clone(),
            detail: None,
        }
    }

    fn candidates(&self) -> Option<Subspace> {
        let inputs = self.inputs.filter(|&inputs| self.dimensions().1 < inputs)?;
        let allowed = self.constraints.annihilator(inputs);
        let periods = &self.periods[..self.unconstrained_periods];
        Some(Subspace::span(periods.iter().chain(allowed.basis()).cloned()))
    }
}
