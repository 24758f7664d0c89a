//! A running engine's progress, as other threads see it.

use std::sync::{Arc, Mutex, PoisonError};

use super::Answer;
use super::progress::SharedProgress;

/// A window on the run that was started last with it. Keep a clone to show progress, or to report
/// what was proven when something outside the library ends the run. No run reads from it.
#[derive(Clone, Debug, Default)]
pub struct Monitor(Arc<Mutex<SharedProgress>>);

impl Monitor {
    /// The answer that a time limit would leave right now. Its bound is `usize::MAX` until a run
    /// has begun.
    pub fn snapshot(&self) -> Answer {
        self.shown().snapshot()
    }

    /// The least and the greatest dimension that V(f) can have. This is cheaper than a snapshot.
    pub(crate) fn dimensions(&self) -> (usize, usize) {
        self.shown().lock().dimensions()
    }

    pub(super) fn show(&self, progress: &SharedProgress) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = progress.clone();
    }

    fn shown(&self) -> SharedProgress {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}
