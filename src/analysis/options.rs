//! How a question is to be answered.

use std::time::Duration;

use crate::engines::Engine;
use crate::{Canceller, run};

/// The engine and the limits for a question, set by a chain of calls. The default is `auto` on one
/// thread, without limits. Any number of threads may ask with one value at the same time.
///
/// ```
/// use std::time::Duration;
///
/// use simcirc::analysis::Options;
/// use simcirc::engines::Engine;
///
/// let options = Options::new().engine(Engine::named("bdd")?).timeout(Duration::from_secs(10));
/// # Ok::<(), simcirc::engines::UnknownEngine>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(super) engine: Engine,
    pub(super) run: run::Options,
    pub(super) within: Option<Vec<usize>>,
}

impl Options {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// The method. All give the same answer.
    pub fn engine(mut self, engine: Engine) -> Self {
        self.engine = engine;
        self
    }

    /// The time allowed, or `None` for no limit.
    pub fn timeout(mut self, timeout: impl Into<Option<Duration>>) -> Self {
        self.run.timeout = timeout.into();
        self
    }

    /// The bytes allowed for tables and diagrams, or `None` for no limit.
    pub fn memory(mut self, bytes: impl Into<Option<u64>>) -> Self {
        self.run.memory = bytes.into();
        self
    }

    /// The threads for `auto`, or for outputs side by side.
    pub fn threads(mut self, threads: usize) -> Self {
        self.run.threads = threads;
        self
    }

    /// Whether to stop at the first nonzero vector, which answers the paper's SIMCIRC.
    pub fn decide(mut self, decide: bool) -> Self {
        self.run.decide = decide;
        self
    }

    /// Whether to record which rule moved which bound, and when.
    pub fn explain(mut self, explain: bool) -> Self {
        self.run.explain = explain;
        self
    }

    /// Lets another thread end the work, which then gives what it has proven.
    pub fn canceller(mut self, canceller: &Canceller) -> Self {
        self.run.canceller = Some(canceller.clone());
        self
    }

    /// Asks only for vectors that flip no inputs but those at these positions.
    pub fn within(mut self, inputs: impl IntoIterator<Item = usize>) -> Self {
        self.within = Some(inputs.into_iter().collect());
        self
    }
}
