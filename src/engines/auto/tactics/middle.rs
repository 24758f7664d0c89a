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
        let mut signatures = Signatures::new(&restriction.graph);
        let mut probes = vec![0];
        let mut batch = first_batch(knowledge, dimension);
        loop {
            let before = signatures.survivors();
            probes.resize_with(batch, || turn.random.vector(dimension).first_word());
            signatures.probe(&probes, &turn.job.limits)?;
            probes.clear();
            if signatures.survivors() == 1 || signatures.survivors() > before / 2 {
                break;
            }
            batch = (PROBE_BATCH_POINTS / signatures.points() as usize)
                .clamp(*PROBE_BATCHES.start(), *PROBE_BATCHES.end());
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
            + (first_batch(knowledge, dimension) + PROBE_BATCHES.start())
                * knowledge.graph.gate_count()
                / SIGNATURE_GATES_PER_NANOSECOND;
        let cost = || Duration::from_nanos(per_point as u64 * Signatures::first_points(dimension));
        (dimension <= MAX_SIGNATURE_DIMENSION && knowledge.has_witness()).then(|| cost() / PATIENCE)
    }
}

/// Enough probes for most half points to have a signature of their own.
fn first_batch(knowledge: &Knowledge, dimension: usize) -> usize {
    (dimension / 2 + 2).div_ceil(knowledge.unsettled.max(1))
}
