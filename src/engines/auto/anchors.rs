//! Choosing the coset to look at. f should vary on it, and be simple there.

use std::sync::Arc;

use super::knowledge::Knowledge;
use super::lens::Lens;
use crate::gf2::{Subspace, Vector};
use crate::support::random::Random;

/// One tactic's memory of where it looked.
#[derive(Default)]
pub(super) struct Anchors {
    /// The last anchor, and the open space at the time.
    last: Option<(Vector, Arc<Subspace>)>,
    /// The last anchor after which the open space shrank.
    fruitful: Option<(Vector, Arc<Subspace>)>,
}

impl Anchors {
    pub(super) fn next_coset(&mut self, knowledge: &Knowledge, random: &mut Random) -> Lens {
        let Knowledge { open, graph, .. } = knowledge;
        if let Some(last) = self.last.take_if(|(_, then)| then.dimension() > open.dimension()) {
            self.fruitful = Some(last);
        }
        let anchor = match (random.below(4), &self.fruitful) {
            // What made f simple before still does, with some values for the inputs fixed since.
            (0 | 1, Some((anchor, then))) => {
                anchor ^ &random.vector(then.dimension()).combine(then.basis())
            }
            (2, _) if self.last.is_some() => {
                let mut near_zero = graph.controlling_point();
                (0..random.below(3))
                    .for_each(|_| near_zero.flip(random.below(graph.input_count())));
                near_zero
            }
            _ => witness(knowledge, random),
        };
        let lens = Lens::coset(knowledge, &anchor);
        self.last = Some((anchor, open.clone()));
        lens
    }
}

/// A point where f varies along some open shift, if one is known, and else a random point.
pub(super) fn witness(knowledge: &Knowledge, random: &mut Random) -> Vector {
    let (before, after) = knowledge.open.basis().split_at(random.below(knowledge.open.dimension()));
    match after.iter().chain(before).find_map(|shift| knowledge.witnesses.get(shift)) {
        Some(witness) => Vector::clone(witness),
        None => random.vector(knowledge.graph.input_count()),
    }
}
