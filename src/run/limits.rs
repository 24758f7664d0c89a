//! Limits on time and memory, which long computations check as they go.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::handover::Handover;

/// The limit that stopped a computation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LimitReached {
    /// The time ran out.
    #[error("the time limit was reached")]
    Time,
    /// A table or a diagram would not fit.
    #[error("the memory limit was reached")]
    Memory,
}

/// Ends a computation from another thread. All clones act as one, and it cannot be undone.
#[derive(Clone, Debug, Default)]
pub struct Canceller(Arc<AtomicBool>);

impl Canceller {
    /// One that has not cancelled yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Ends every computation that was given this canceller, at its next look at the clock.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Canceller::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// A deadline and a memory allowance. The default has neither.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    deadline: Option<Instant>,
    memory: Option<u64>,
    cancellers: Vec<Canceller>,
    /// Where pausable work waits between its turns.
    handover: Option<Arc<Handover>>,
}

impl Limits {
    /// Allows `timeout` from now on, and `memory` bytes for each large table or diagram.
    pub fn new(timeout: Option<Duration>, memory: Option<u64>) -> Self {
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Self { deadline, memory, ..Self::default() }
    }

    /// The same limits, whose time also ends when `canceller` says so.
    pub fn cancelled_by(&self, canceller: &Canceller) -> Self {
        let mut limits = self.clone();
        limits.cancellers.push(canceller.clone());
        limits
    }

    /// The same limits, with the earlier of the two deadlines.
    pub(crate) fn ending_by(&self, deadline: Option<Instant>) -> Self {
        Self { deadline: self.deadline.into_iter().chain(deadline).min(), ..self.clone() }
    }

    pub(super) fn paused_by(self, handover: Arc<Handover>) -> Self {
        Self { handover: Some(handover), ..self }
    }

    pub(crate) fn with_memory(self, bytes: u64) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    pub(crate) fn can_expire(&self) -> bool {
        self.deadline.is_some() || !self.cancellers.is_empty()
    }

    pub(crate) fn check_time(&self) -> Result<(), LimitReached> {
        self.handover.iter().for_each(|handover| handover.pause_if_due());
        let cancelled = self.cancellers.iter().any(Canceller::is_cancelled);
        if cancelled || self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(LimitReached::Time);
        }
        Ok(())
    }

    pub(crate) fn memory(&self) -> u64 {
        self.memory.unwrap_or(u64::MAX)
    }

    pub(crate) fn check_memory(&self, bytes: u64) -> Result<(), LimitReached> {
        if bytes > self.memory() { Err(LimitReached::Memory) } else { Ok(()) }
    }
}
