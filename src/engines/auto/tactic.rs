//! What the schedule asks of a tactic, and what it hands to one.

use std::time::{Duration, Instant};

use super::finding::Finding;
use super::knowledge::Knowledge;
use super::tuning::{
    ALGEBRA_DELAY, ALGEBRA_DELAY_PER_GATE, MAX_THREADS, MEMORY_PARTS, PROOF_PATIENCE, SOLVER_START,
    SOLVER_START_PER_GATE,
};
use crate::LimitReached;
use crate::run::Job;
use crate::support::random::Random;

pub(super) struct Turn<'a> {
    pub(super) knowledge: &'a Knowledge,
    /// About how long to work. It grows while the tactic finds nothing.
    pub(super) effort: Duration,
    pub(super) random: &'a mut Random,
    pub(super) job: &'a Job,
}

pub(super) trait Tactic {
    /// The name under which an explanation lists what this tactic proves.
    fn rule(&self) -> &'static str;

    /// Works for about the turn's effort. An empty finding counts as a failure.
    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached>;

    /// How long the other tactics should be tried first, or `None` if this one does not apply.
    fn delay(&self, _: &Knowledge) -> Option<Duration> {
        Some(Duration::ZERO)
    }

    fn kind(&self) -> Kind {
        Kind::Fresh
    }

    /// Whether one short turn finds witnesses against most candidates that are no periods.
    fn refutes_cheaply(&self) -> bool {
        false
    }

    /// Whether it is comparing two similar circuits, which a solver without sweeping seldom can.
    fn is_sweeping_twins(&self) -> bool {
        false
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
    /// The same, and it has an end, after a few passes over the graph.
    Finite,
    /// The same, and its first steps have gone well, which is rare. It is owed a share until that end.
    Promising,
    /// An attempt goes on from the last, and the tactic is owed a share of the time.
    Bdd,
    /// A BDD that hardly advances any more, and is owed less or nothing.
    BlownUpBdd,
    /// As a BDD, and its chances are taken to stay as they are however long it has failed.
    Sat,
    /// As a BDD. It repeats a question of SAT on another solver.
    SecondSolver,
}

/// About the least time in which a SAT solver gets anywhere with the graph.
pub(super) fn solver_start(knowledge: &Knowledge) -> Duration {
    SOLVER_START + SOLVER_START_PER_GATE * knowledge.graph.gate_count() as u32
}

/// The delay of the tactics that only circuits with an algebraic structure need.
pub(super) fn algebra_delay(knowledge: &Knowledge) -> Duration {
    ALGEBRA_DELAY + ALGEBRA_DELAY_PER_GATE * knowledge.graph.gate_count() as u32
}

impl Turn<'_> {
    /// The bytes that a tactic may hold from one turn to the next.
    pub(super) fn kept_memory(&self) -> u64 {
        self.job.limits.memory() / MEMORY_PARTS / self.job.threads.clamp(1, MAX_THREADS) as u64
    }

    /// When a SAT solver that starts now should pause.
    pub(super) fn pause_at(&self) -> Instant {
        Instant::now() + self.effort + solver_start(self.knowledge)
    }

    /// The same for a query that loses nothing by a pause, and so can have shorter turns.
    pub(super) fn proof_pause_at(&self) -> Instant {
        Instant::now() + self.effort + solver_start(self.knowledge) / PROOF_PATIENCE
    }
}
