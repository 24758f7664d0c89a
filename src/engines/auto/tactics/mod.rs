//! The ways to make progress, each of which works for a while and reports what it proved.

mod diagrams;
mod extremes;
mod hunt;
mod local;
mod middle;
mod proving;
mod searching;

use std::time::{Duration, Instant};

use super::knowledge::{Finding, Knowledge};
use crate::LimitReached;
use crate::run::Job;
use crate::support::random::Random;

/// A tactic of known cost waits until each of the others has wasted this part of that cost.
const PATIENCE: u32 = 16;

pub(super) struct Turn<'a> {
    pub(super) knowledge: &'a Knowledge,
    /// About how long to work. It grows while the tactic finds nothing.
    pub(super) effort: Duration,
    pub(super) random: &'a mut Random,
    pub(super) job: &'a Job,
}

pub(super) trait Tactic {
    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached>;

    /// How long the other tactics should be tried first, or `None` if this one does not apply.
    fn delay(&self, _: &Knowledge) -> Option<Duration> {
        Some(Duration::ZERO)
    }

    fn kind(&self) -> Kind {
        Kind::Fresh
    }
}

/// What the schedule must know of a tactic.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// Each attempt starts anew, so each failure makes success less likely.
    Fresh,
    /// The same, and an attempt may take most of the memory.
    Large,
    /// An attempt goes on from the last.
    Cumulative,
    /// The same, and its chances are taken to stay as they are however long it has failed.
    Sat,
}

/// All tactics, cheapest first.
pub(super) fn all<'a>(job: &'a Job) -> Vec<Box<dyn Tactic + 'a>> {
    vec![
        Box::new(extremes::Extremes::default()),
        Box::new(local::OnTheWhole),
        Box::new(hunt::Hunt::default()),
        Box::new(local::OnCosets::default()),
        Box::new(middle::MeetInTheMiddle::OnCosets),
        Box::new(middle::MeetInTheMiddle::OnSlopes),
        Box::new(local::FullTable),
        Box::new(proving::ProveSuspects::default()),
        Box::new(local::OnDerivatives::default()),
        Box::new(local::OnPartitions),
        Box::new(diagrams::OfCosets::default()),
        Box::new(diagrams::OfOutputs::default()),
        Box::new(searching::Searching::new(job)),
    ]
}

/// About the least time in which a SAT solver gets anywhere with the graph.
fn solver_start(knowledge: &Knowledge) -> Duration {
    Duration::from_nanos(1_000_000 + 4000 * knowledge.graph.gate_count() as u64)
}

impl Turn<'_> {
    /// When a SAT solver that starts now should pause.
    fn pause_at(&self) -> Instant {
        Instant::now() + self.effort + solver_start(self.knowledge)
    }
}
