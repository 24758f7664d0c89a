//! A running engine's progress, as other threads see it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::{Answer, Stats, Status};
use crate::gf2::{Subspace, Vector};

/// A window on one run at a time. Keep a clone to show progress, or to report what was proven when
/// something outside the library ends the run.
#[derive(Clone, Debug, Default)]
pub struct Monitor(Arc<Mutex<Progress>>);

#[derive(Clone, Debug, Default)]
pub(super) struct Progress {
    pub(super) periods: Vec<Vector>,
    pub(super) dimension_at_most: Option<usize>,
    pub(super) build: Option<Stopwatch>,
    pub(super) solve: Option<Stopwatch>,
    pub(super) stats: Stats,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Stopwatch {
    RunningSince(Instant),
    Stopped(f64),
}

impl Stopwatch {
    fn seconds(self) -> f64 {
        match self {
            Self::RunningSince(start) => start.elapsed().as_secs_f64(),
            Self::Stopped(seconds) => seconds,
        }
    }
}

impl Monitor {
    /// The answer that a time limit would leave right now. Its bound is `usize::MAX` until a run
    /// has begun.
    pub fn snapshot(&self) -> Answer {
        let progress = self.progress().clone();
        Answer {
            status: Status::Timeout,
            periods: Subspace::span(progress.periods),
            dimension_at_most: progress.dimension_at_most.unwrap_or(usize::MAX),
            build_seconds: progress.build.map(Stopwatch::seconds),
            solve_seconds: progress.solve.map(Stopwatch::seconds),
            stats: progress.stats,
            detail: None,
        }
    }

    pub(super) fn progress(&self) -> MutexGuard<'_, Progress> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs `work` on one of the two stopwatches.
    pub(super) fn timed<T>(
        &self,
        stopwatch: fn(&mut Progress) -> &mut Option<Stopwatch>,
        work: impl FnOnce() -> T,
    ) -> T {
        let running = Stopwatch::RunningSince(Instant::now());
        *stopwatch(&mut self.progress()) = Some(running);
        let result = work();
        *stopwatch(&mut self.progress()) = Some(Stopwatch::Stopped(running.seconds()));
        result
    }
}
