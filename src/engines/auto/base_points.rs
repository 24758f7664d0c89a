//! Choosing the coset to look at. f should vary on it, and be simple there.

use std::sync::Arc;

use super::knowledge::Knowledge;
use super::restriction::Restriction;
use crate::gf2::{Subspace, Vector};
use crate::support::random::Random;

/// One tactic's memory of where it looked.
#[derive(Default)]
pub(super) struct BasePoints {
    /// The last base point, and the candidate space at the time.
    last: Option<(Vector, Arc<Subspace>)>,
    /// The last base point after which the candidate space shrank.
    fruitful: Option<(Vector, Arc<Subspace>)>,
}

impl BasePoints {
    pub(super) fn next_coset(&mut self, knowledge: &Knowledge, random: &mut Random) -> Restriction {
        let Knowledge { candidates, graph, .. } = knowledge;
        if let Some(last) = self.last.take_if(|(_, then)| then.dimension() > candidates.dimension())
        {
            self.fruitful = Some(last);
        }
        let base_point = match (random.below(4), &self.fruitful) {
            // What made f simple before still does, with some values for the inputs fixed since.
            (0 | 1, Some((base_point, then))) => {
                base_point ^ &random.vector(then.dimension()).combine(then.basis())
            }
            (2, _) if self.last.is_some() => {
                let mut near_zero = graph.controlling_point();
                (0..random.below(3))
                    .for_each(|_| near_zero.flip(random.below(graph.input_count())));
                near_zero
            }
            _ => witness(knowledge, random),
        };
        let restriction = Restriction::coset(knowledge, &base_point);
        self.last = Some((base_point, candidates.clone()));
        restriction
    }
}

/// A point where f varies along some candidate, if one is known, and else a random point.
pub(super) fn witness(knowledge: &Knowledge, random: &mut Random) -> Vector {
    let (before, after) =
        knowledge.candidates.basis().split_at(random.below(knowledge.candidates.dimension()));
    match after.iter().chain(before).find_map(|shift| knowledge.witnesses.get(shift)) {
        Some(witness) => Vector::clone(witness),
        None => random.vector(knowledge.graph.input_count()),
    }
}
