//! How to run an engine.

use std::time::Duration;

use super::{Canceller, LimitReached, Limits, Monitor, Status};

/// How to run an engine. The default asks for the whole space, without limits, on one thread.
/// Any number of runs may share one value at the same time.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Stop at the first nonzero period.
    pub decide: bool,
    /// The time allowed. Engines look at the clock between steps, and so may overstay a little.
    pub timeout: Option<Duration>,
    /// The bytes allowed for each table or diagram. The SAT solvers' memory is not counted.
    pub memory: Option<u64>,
    /// The threads that `auto` may use, where 0 counts as 1. The other engines use one.
    pub threads: usize,
    /// Where the run shows its progress.
    pub monitor: Monitor,
    /// Ends the run from another thread.
    pub canceller: Option<Canceller>,
    /// Record which rule moved which bound, and when.
    pub explain: bool,
}

impl Options {
    /// The limits of work that starts now.
    pub(crate) fn limits(&self) -> Limits {
        let limits = Limits::new(self.timeout, self.memory);
        self.canceller.iter().fold(limits, |limits, canceller| limits.cancelled_by(canceller))
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.canceller.as_ref().is_some_and(Canceller::is_cancelled)
    }

    /// The status of work that `limit` ended. To an engine, cancelling is the end of the time.
    pub(crate) fn status_at(&self, limit: LimitReached) -> Status {
        if self.is_cancelled() && limit == LimitReached::Time {
            Status::Cancelled
        } else {
            limit.into()
        }
    }
}
