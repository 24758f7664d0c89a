//! Truth tables that are too large for an ordinary turn. Their cost is known beforehand, so each
//! waits until the other tactics have had about as long.

use std::time::Duration;

use crate::LimitReached;
use crate::engines::auto::base_points::witness;
use crate::engines::auto::finding::Finding;
use crate::engines::auto::knowledge::{Knowledge, Version};
use crate::engines::auto::restriction::Restriction;
use crate::engines::auto::rules::tables::{self, Tabulation};
use crate::engines::auto::tactic::{Kind, Tactic, Turn};
use crate::engines::auto::tuning::{
    MAX_TABLE_INPUTS, OUTPUT_TABLE_DELAY, OUTPUT_TABLE_PATIENCE, PARTIAL_TABLE_PATIENCE, PATIENCE,
    SMALL_TABLE_DIMENSION,
};

/// The tables of all outputs on one coset. They can only rule shifts out.
pub(super) struct OfCosets;

/// The tables of the outputs themselves, cheapest first. They also prove the last candidates.
#[derive(Default)]
pub(super) struct OfOutputs {
    /// The least that the next table of this graph costs.
    next: Option<(Version, Duration)>,
    /// Whether some output was too wide for a table at the last turn.
    is_partial: bool,
}

impl Tactic for OfCosets {
    fn rule(&self) -> &'static str {
        "truth table on a coset"
    }

    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let coset = Restriction::coset(turn.knowledge, &witness(turn.knowledge, turn.random));
        let effort = tables::cost(coset.graph.input_count(), coset.graph.gate_count());
        let found =
            tables::tabulate(&coset.graph, &coset.can_flip, effort, effort, &turn.job.limits)?;
        Ok(Finding { constraints: coset.translate(found.constraints), ..Finding::default() })
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        let dimension = knowledge.candidates.dimension();
        let cost = tables::cost(dimension, knowledge.graph.gate_count());
        let is_large = dimension > SMALL_TABLE_DIMENSION && cost < Duration::MAX;
        (is_large && knowledge.has_smaller_cosets()).then_some(cost / PATIENCE)
    }

    fn kind(&self) -> Kind {
        Kind::Large
    }
}

impl OfOutputs {
    fn next_cost(&self, knowledge: &Knowledge) -> Duration {
        match self.next {
            Some((version, cost)) if !version.is_outdated(knowledge) => cost,
            _ => tables::cost(SMALL_TABLE_DIMENSION + 1, knowledge.graph.gate_count()),
        }
    }
}

impl Tactic for OfOutputs {
    fn rule(&self) -> &'static str {
        "truth tables"
    }

    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let Turn { knowledge, job, .. } = *turn;
        // Twice the least, so that the cost has to be raised only a few times.
        let effort = self.next_cost(knowledge).saturating_mul(2);
        let Tabulation { constraints, settled, next_cost } = tables::tabulate(
            &knowledge.graph,
            &knowledge.can_flip,
            effort,
            effort / 2,
            &job.limits,
        )?;
        let is_too_wide = |sketch: &u64| sketch.count_ones() as usize > MAX_TABLE_INPUTS;
        self.is_partial = knowledge.graph.support_sketches().iter().any(is_too_wide);
        self.next = Some((knowledge.version(), next_cost));
        Ok(Finding { constraints, settled, ..Finding::default() })
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        let cost = self.next_cost(knowledge);
        let least = OUTPUT_TABLE_DELAY.min(cost / OUTPUT_TABLE_PATIENCE);
        let patience = if self.is_partial { PARTIAL_TABLE_PATIENCE } else { PATIENCE };
        (cost < Duration::MAX).then(|| least.max(cost / patience))
    }

    fn kind(&self) -> Kind {
        Kind::Large
    }
}
