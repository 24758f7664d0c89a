//! New graphs from old, by substituting for the inputs.

use std::collections::BTreeSet;

use super::{CircuitBuilder, Graph, Lit};
use crate::gf2::{Subspace, Vector};

/// A difference of more terms than this is no simpler for being taken apart.
const MAX_TERMS: usize = 64;

impl CircuitBuilder {
    /// The `width` coordinates of Σ tⱼ·`basis[j]`, where t is this builder's inputs.
    pub(crate) fn combination(&mut self, basis: &[Vector], width: usize) -> Vec<Lit> {
        let mut coordinates = vec![Lit::FALSE; width];
        for (index, vector) in basis.iter().enumerate() {
            for one in vector.ones() {
                coordinates[one] = self.xor(coordinates[one], Lit::of_input(index));
            }
        }
        coordinates
    }

    /// The member of `point` + `space` that is zero at every pivot of `space`.
    pub(crate) fn remainder(&mut self, point: &[Lit], space: &Subspace) -> Vec<Lit> {
        let mut coordinates = point.to_vec();
        for (pivot, vector) in space.pivots().zip(space.basis()) {
            for one in vector.ones() {
                coordinates[one] = self.xor(coordinates[one], point[pivot]);
            }
        }
        coordinates
    }

    /// a ⊕ b without the terms that both are sums of, for two signals that are much alike.
    pub(crate) fn difference(&mut self, a: Lit, b: Lit) -> Lit {
        let mut odd_terms = BTreeSet::new();
        let toggle = |terms: &mut BTreeSet<Lit>, term: Lit| terms.insert(term) || terms.remove(&term);
        for term in [a, b] {
            toggle(&mut odd_terms, term.positive());
        }
        // Latest first, so that a shared term cancels before it is taken apart.
        let mut kept = Vec::new();
        while let Some(term) = odd_terms.pop_last() {
            match self.graph().gate(term.node()).filter(|gate| gate.is_xor()) {
                Some(gate) => gate.fanins().into_iter().for_each(|it| _ = toggle(&mut odd_terms, it)),
                None => kept.push(term),
            }
            if kept.len() + odd_terms.len() > MAX_TERMS {
                return self.xor(a, b);
            }
        }
        self.xor_all(&kept).negated_if(a.is_negated() != b.is_negated())
    }

    /// As [`CircuitBuilder::embed`], with the inputs negated where `shift` has a one.
    pub(crate) fn embed_shifted(
        &mut self,
        graph: &Graph,
        inputs: &[Lit],
        shift: &Vector,
    ) -> Vec<Lit> {
        let mut inputs = inputs.to_vec();
        shift.ones().for_each(|one| inputs[one] = !inputs[one]);
        self.embed(graph, &inputs)
    }
}

impl Graph {
    /// The smaller of the two graphs that have all of `inputs` fixed to false or all to true.
    ///
    /// If those are the pivots of some periods, either has the periods of `self` that are zero
    /// there, since every point is a period away from one that it covers.
    pub(crate) fn smaller_cofactor(&self, inputs: &[usize]) -> Self {
        let [low, high] = [Lit::FALSE, Lit::TRUE].map(|value| {
            let mut builder = CircuitBuilder::new(self.inputs);
            let mut images = builder.inputs();
            inputs.iter().for_each(|&input| images[input] = value);
            let outputs = builder.embed(self, &images);
            builder.into_graph(&outputs)
        });
        if high.gate_count() < low.gate_count() { high } else { low }
    }
}
