//! Peeling injective layers off the outputs.

use std::time::{Duration, Instant};

use crate::LimitReached;
use crate::circuit::Graph;
use crate::engines::auto::finding::Finding;
use crate::engines::auto::knowledge::{Knowledge, Version};
use crate::engines::auto::rules::layers::{blocks, determined, sums};
use crate::engines::auto::tactic::{Kind, Tactic, Turn, algebra_delay};
use crate::engines::auto::tuning::{INJECTIVE_OVERTIME, PEELING_OVERTIME};

#[derive(Default)]
pub(super) struct Peeling {
    /// The graph that had no layer to peel, and how many inputs a candidate could flip then.
    stuck_at: Option<(Version, usize)>,
    /// The and gates when sums were last peeled. Only that adds gates, so peeling comes to an end
    /// if it waits for fewer.
    and_gates: Option<usize>,
}

impl Peeling {
    fn peel(&mut self, graph: &Graph, turn: &Turn) -> Result<Option<Graph>, LimitReached> {
        let (can_flip, limits) = (&turn.knowledge.can_flip, &turn.job.limits);
        limits.check_time()?;
        if let Some(peeled) = determined::peel(graph, can_flip) {
            return Ok(Some(peeled));
        } else if let Some(peeled) = blocks::peel(graph, limits)? {
            return Ok(Some(peeled));
        }
        let and_gates = graph.gates().filter(|(_, gate)| !gate.is_xor()).count();
        let is_due = self.and_gates.is_none_or(|before| and_gates < before);
        let peeled = if is_due { sums::peel(graph, can_flip) } else { None };
        Ok(peeled.inspect(|_| self.and_gates = Some(and_gates)))
    }
}

impl Tactic for Peeling {
    fn rule(&self) -> &'static str {
        "injective layers"
    }

    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let (start, knowledge, mut simplified) = (Instant::now(), turn.knowledge, None);
        let overtime =
            if may_be_injective(knowledge) { INJECTIVE_OVERTIME } else { PEELING_OVERTIME };
        while simplified.is_none() || start.elapsed() < overtime * turn.effort {
            match self.peel(simplified.as_ref().unwrap_or(&*knowledge.graph), turn)? {
                Some(peeled) => simplified = Some(peeled),
                None => {
                    self.stuck_at = Some((knowledge.version(), flippable(knowledge)));
                    break;
                }
            }
        }
        Ok(Finding { simplified, ..Finding::default() })
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        let has_changed = |(version, before): (Version, usize)| {
            version.is_outdated(knowledge) || flippable(knowledge) < before
        };
        // Where all of f may be injective, it goes before settled outputs leave gaps in the layers.
        let is_first = self.stuck_at.is_none() && may_be_injective(knowledge);
        (knowledge.unsettled > 1 && self.stuck_at.is_none_or(has_changed))
            .then(|| if is_first { Duration::ZERO } else { algebra_delay(knowledge) })
    }

    fn kind(&self) -> Kind {
        Kind::Finite
    }
}

fn may_be_injective(knowledge: &Knowledge) -> bool {
    knowledge.unsettled >= knowledge.graph.input_count()
}

fn flippable(knowledge: &Knowledge) -> usize {
    knowledge.can_flip.iter().filter(|&&can_flip| can_flip).count()
}
