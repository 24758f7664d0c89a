//! Limits on time and memory, which long computations check as they go.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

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

/// A deadline and a memory allowance. The default has neither.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    deadline: Option<Instant>,
    memory: Option<u64>,
    cancelled: Option<Arc<AtomicBool>>,
}

impl Limits {
    /// Allows `timeout` from now on, and `memory` bytes for each large table or diagram.
    pub fn new(timeout: Option<Duration>, memory: Option<u64>) -> Self {
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Self { deadline, memory, cancelled: None }
    }

    /// The same limits, whose time also ends when `flag` is raised.
    pub(crate) fn cancelled_by(&self, flag: &Arc<AtomicBool>) -> Self {
        Self { cancelled: Some(flag.clone()), ..self.clone() }
    }

    /// The same limits, with the earlier of the two deadlines.
    pub(crate) fn ending_by(&self, deadline: Option<Instant>) -> Self {
        Self { deadline: self.deadline.into_iter().chain(deadline).min(), ..self.clone() }
    }

    pub(crate) fn with_memory(self, bytes: u64) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    pub(crate) fn can_expire(&self) -> bool {
        self.deadline.is_some() || self.cancelled.is_some()
    }

    pub(crate) fn check_time(&self) -> Result<(), LimitReached> {
        let cancelled = self.cancelled.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed));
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
