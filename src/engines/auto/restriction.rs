//! Simpler functions that have every candidate period of f, and so can rule other shifts out.

use std::sync::Arc;

use super::knowledge::Knowledge;
use super::tuning::{MAX_SIMPLIFIED_GATES, MAX_SIMPLIFYING_VISITS, SIMPLIFIED_OUTPUTS};
use crate::bdd::Race;
use crate::circuit::{CircuitBuilder, Cone, Cones, Graph, Lit};
use crate::gf2::Vector;
use crate::support::random::Random;

pub(super) struct Restriction {
    pub(super) graph: Arc<Graph>,
    /// For each input of `graph`, the input of f that a shift flips exactly when it flips this one.
    pub(super) coordinates: Vec<usize>,
    /// For each input of `graph`, whether a candidate flips it.
    pub(super) can_flip: Vec<bool>,
}

impl Restriction {
    /// f itself.
    pub(super) fn whole(knowledge: &Knowledge) -> Self {
        let (graph, can_flip) = (knowledge.graph.clone(), knowledge.can_flip.clone());
        Self { coordinates: (0..graph.input_count()).collect(), graph, can_flip }
    }

    /// f on the coset `base_point` + candidates, with one input for each basis vector. A
    /// candidate maps the coset to itself.
    pub(super) fn coset(knowledge: &Knowledge, base_point: &Vector) -> Self {
        let Knowledge { candidates, graph, .. } = knowledge;
        let mut builder = CircuitBuilder::new(candidates.dimension());
        let inputs = builder.combination(candidates.basis(), graph.input_count());
        let outputs = builder.embed_shifted(graph, &inputs, base_point);
        let (coordinates, can_flip) =
            (candidates.pivots().collect(), vec![true; candidates.dimension()]);
        Self { graph: Arc::new(builder.into_graph(&outputs)), coordinates, can_flip }
    }

    /// f(x) + f(x + `step`) on the coset through `base_point`. The shifts that only negate outputs
    /// cancel in it, so it needs no inputs for them. A search for linear structures has many.
    pub(super) fn derivative(knowledge: &Knowledge, base_point: &Vector, step: &Vector) -> Self {
        let basis: Vec<Vector> = knowledge.nonlinear_shifts().cloned().collect();
        let mut builder = CircuitBuilder::new(basis.len());
        let inputs = builder.combination(&basis, knowledge.graph.input_count());
        let [here, there] = [base_point, &(base_point ^ step)]
            .map(|at| builder.embed_shifted(&knowledge.graph, &inputs, at));
        let changes = builder.xor_each(&here, &there);
        let (coordinates, can_flip) =
            (basis.iter().filter_map(Vector::lowest).collect(), vec![true; basis.len()]);
        Self { graph: Arc::new(builder.into_graph(&changes)), coordinates, can_flip }
    }

    /// g(x) + g(x + e) for the unit vector e of `input`, where g is this restriction. It has the
    /// periods of g, and also e, so that input is taken out and the result says nothing of it.
    ///
    /// Of a few outputs it has a simplified form instead. Most of what lies beside the input's
    /// paths cancels, which structural hashing cannot see and a small BDD can.
    pub(super) fn local_derivative(&self, input: usize, random: &mut Random) -> Self {
        let local = self.graph.local_derivative(input, random.below(4) as u8);
        let mut builder = CircuitBuilder::new(self.graph.input_count());
        let nodes = builder.embed_nodes(&self.graph, &builder.inputs());
        let mut changes = builder.embed(&local, &nodes[1..]);
        let mut cones = Cones::new(&local);
        let changing = changes.iter_mut().zip(local.outputs()).filter(|(it, _)| !it.is_constant());
        for (change, &output) in changing.take(SIMPLIFIED_OUTPUTS) {
            let Cone { graph, support } = cones.cut(&[output]);
            if graph.gate_count() <= MAX_SIMPLIFIED_GATES
                && let Some(bdd) = Race::new(&graph, u64::MAX).advance(MAX_SIMPLIFYING_VISITS)
                && bdd.node_count() <= graph.gate_count()
            {
                let beside: Vec<Lit> = support.iter().map(|&node| nodes[node + 1]).collect();
                *change = builder.embed(bdd.expand().graph(), &beside)[0];
            }
        }
        let (coordinates, can_flip) = (self.coordinates.clone(), self.can_flip.clone());
        Self { graph: Arc::new(builder.into_graph(&changes)), coordinates, can_flip }
    }

    /// Constraints on the periods of this restriction, as constraints on the candidates.
    pub(super) fn translate(&self, constraints: Vec<Vector>) -> Vec<Vector> {
        constraints.iter().map(|constraint| constraint.spread(&self.coordinates)).collect()
    }
}
