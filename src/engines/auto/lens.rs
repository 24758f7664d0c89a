//! Simpler functions that have all the open periods of f, and so can rule other shifts out.

use std::sync::Arc;

use super::knowledge::Knowledge;
use crate::circuit::{CircuitBuilder, Graph, Lit};
use crate::gf2::Vector;
use crate::random::Random;

pub(super) struct Lens {
    pub(super) graph: Arc<Graph>,
    /// For each input of `graph`, the input of f that a shift flips exactly when it flips this one.
    pub(super) coordinates: Vec<usize>,
    /// For each input of `graph`, whether an open shift flips it.
    pub(super) is_open: Vec<bool>,
}

impl Lens {
    /// f itself.
    pub(super) fn whole(knowledge: &Knowledge) -> Self {
        let (graph, is_open) = (knowledge.graph.clone(), knowledge.is_open.clone());
        Self { coordinates: (0..graph.input_count()).collect(), graph, is_open }
    }

    /// f on the coset `anchor` + open, with one input for each basis vector. An open shift maps the
    /// coset to itself.
    pub(super) fn coset(knowledge: &Knowledge, anchor: &Vector) -> Self {
        let Knowledge { open, graph, .. } = knowledge;
        let mut builder = CircuitBuilder::new(open.dimension());
        let inputs = builder.combination(open.basis(), graph.input_count());
        let outputs = builder.embed_shifted(graph, &inputs, anchor);
        let (coordinates, is_open) = (open.pivots().collect(), vec![true; open.dimension()]);
        Self { graph: Arc::new(builder.into_graph(&outputs)), coordinates, is_open }
    }

    /// The coset through a point where f is likely to vary along the open shifts.
    pub(super) fn telling_coset(knowledge: &Knowledge, random: &mut Random) -> Self {
        let basis = knowledge.open.basis();
        let start = random.below(basis.len());
        let mut shifts = basis[start..].iter().chain(&basis[..start]);
        match shifts.find_map(|shift| knowledge.witnesses.get(shift)) {
            Some(witness) => Self::coset(knowledge, witness),
            None => Self::coset(knowledge, &random.vector(knowledge.graph.input_count())),
        }
    }

    /// g(x) + g(x + e) for the unit vector e of `input`, where g is this lens. It has the periods
    /// of g, and also e, so that input is taken out and the lens says nothing of it.
    pub(super) fn derivative(&self, input: usize) -> Self {
        let mut builder = CircuitBuilder::new(self.graph.input_count());
        let mut inputs = builder.inputs();
        let [low, high] = [Lit::FALSE, Lit::TRUE].map(|value| {
            inputs[input] = value;
            builder.embed(&self.graph, &inputs)
        });
        let changes: Vec<Lit> = low.iter().zip(high).map(|(&a, b)| builder.difference(a, b)).collect();
        let (coordinates, is_open) = (self.coordinates.clone(), self.is_open.clone());
        Self { graph: Arc::new(builder.into_graph(&changes)), coordinates, is_open }
    }

    /// Checks on the periods of this lens, as checks on the open periods of f.
    pub(super) fn translate(&self, checks: Vec<Vector>) -> Vec<Vector> {
        checks.iter().map(|check| check.spread(&self.coordinates)).collect()
    }
}
