//! The ways to make progress, each of which works for a while and reports what it proved.

mod diagrams;
mod extremes;
mod hunt;
mod local;
mod middle;
mod searching;
mod suspects;

use std::time::{Duration, Instant};

use super::knowledge::{Finding, Knowledge};
use crate::LimitReached;
use crate::engines::Job;
use crate::random::Random;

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

    /// Whether an attempt may take most of the memory.
    fn is_large(&self) -> bool {
        false
    }

    /// Whether its chances stay the same however long it has failed, as a SAT solver's are taken to.
    fn is_tireless(&self) -> bool {
        false
    }

    /// Whether an attempt goes on from the last. If not, each failure makes success less likely.
    fn is_cumulative(&self) -> bool {
        false
    }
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
        Box::new(suspects::ProveSuspects::default()),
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
