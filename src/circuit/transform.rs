//! New graphs from old, by substituting for the inputs.

use super::{CircuitBuilder, Graph, Lit};
use crate::gf2::Vector;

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
