//! The signatures of the black-box search, on a coset. They do not care how hard the circuit is to
//! reason about, and reach twice as many dimensions as a table.

use std::time::Duration;

use crate::LimitReached;
use crate::engines::auto::base_points::witness;
use crate::engines::auto::finding::Finding;
use crate::engines::auto::knowledge::Knowledge;
use crate::engines::auto::restriction::Restriction;
use crate::engines::auto::tactic::{Kind, Tactic, Turn};
use crate::engines::auto::tuning::{
    LEAST_DERIVATIVE_SAVING, MAX_SIGNATURE_DIMENSION, PATIENCE, PROBE_BATCH_POINTS, PROBE_BATCHES,
    SIGNATURE_GATES_PER_NANOSECOND, SIGNATURE_SORTING,
};
use crate::methods::signatures::Signatures;

pub(super) enum MeetInTheMiddle {
    OnCosets,
    OnDerivatives,
}

impl MeetInTheMiddle {
    fn dimension(&self, knowledge: &Knowledge) -> usize {
        match self {
            Self::OnCosets => knowledge.candidates.dimension(),
            Self::OnDerivatives => knowledge.nonlinear_shifts().count(),
        }
    }
}

impl Tactic for MeetInTheMiddle {
    fn rule(&self) -> &'static str {
        match self {
            Self::OnCosets => "signatures",
            Self::OnDerivatives => "signatures of a derivative",
        }
    }

    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let (knowledge, dimension) = (turn.knowledge, self.dimension(turn.knowledge));
        if turn.job.limits.check_memory(Signatures::bytes(dimension)).is_err() {
            return Ok(Finding::default());
        }
        let base_point = witness(knowledge, turn.random);
        let restriction = match self {
            Self::OnCosets => Restriction::coset(knowledge, &base_point),
            Self::OnDerivatives => Restriction::derivative(
                knowledge,
                &base_point,
                &turn.random.vector(knowledge.graph.input_count()),
            ),
        };
        let (side, limits) = (grid_side(knowledge, dimension), &turn.job.limits);
        let mut signatures = Signatures::after_grid(&restriction.graph, side, turn.random, limits)?;
        let mut before = 1 << dimension;
        while (2..=before / 2).contains(&signatures.survivors()) {
            before = signatures.survivors();
            let batch = (PROBE_BATCH_POINTS / signatures.points() as usize)
                .clamp(*PROBE_BATCHES.start(), *PROBE_BATCHES.end());
            let probes = (0..batch).map(|_| turn.random.vector(dimension).first_word());
            signatures.probe(&probes.collect::<Vec<_>>(), limits)?;
        }
        let constraints = signatures.span().annihilator(dimension).basis().to_vec();
        Ok(Finding { constraints: restriction.translate(constraints), ..Finding::default() })
    }

    fn kind(&self) -> Kind {
        Kind::Large
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        let dimension = self.dimension(knowledge);
        let saving = knowledge.candidates.dimension() - dimension;
        if dimension == 0 || matches!(self, Self::OnDerivatives) && saving < LEAST_DERIVATIVE_SAVING
        {
            return None;
        }
        let per_point = SIGNATURE_SORTING
            + (grid_side(knowledge, dimension) + PROBE_BATCHES.start())
                * knowledge.graph.gate_count()
                / SIGNATURE_GATES_PER_NANOSECOND;
        let cost = || Duration::from_nanos(per_point as u64 * Signatures::first_points(dimension));
        (dimension <= MAX_SIGNATURE_DIMENSION && knowledge.has_witness()).then(|| cost() / PATIENCE)
    }
}

/// The side of a grid with enough probes for most half points to have a signature of their own.
fn grid_side(knowledge: &Knowledge, dimension: usize) -> usize {
    let probes = (dimension / 2 + 2).div_ceil(knowledge.unsettled.max(1));
    (probes - 1).isqrt() + 1
}
