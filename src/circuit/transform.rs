//! New graphs from old, by substituting for the inputs.

use super::{CircuitBuilder, Graph, Lit};
use crate::gf2::{Subspace, Vector};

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

    /// The sum of each signal of `ours` and its counterpart in `theirs`.
    pub(crate) fn xor_each(&mut self, ours: &[Lit], theirs: &[Lit]) -> Vec<Lit> {
        ours.iter().zip(theirs).map(|(&a, &b)| self.xor(a, b)).collect()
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

    /// A copy of `graph`, which has as many inputs as this builder, with some of them `fixed`.
    pub(crate) fn into_cofactor(
        mut self,
        graph: &Graph,
        fixed: impl Iterator<Item = (usize, bool)>,
    ) -> Graph {
        let mut images = self.inputs();
        fixed.for_each(|(input, value)| images[input] = Lit::constant(value));
        let outputs = self.embed(graph, &images);
        self.into_graph(&outputs)
    }
}

impl Graph {
    /// The change in each output when `input` flips, as a graph whose inputs stand for the nodes
    /// of this one. It has the gates that `input` reaches, and `depth` levels of the and gates
    /// beside those, whose values are often related.
    pub(crate) fn local_derivative(&self, input: usize, depth: u8) -> Self {
        let mut levels = vec![0; self.node_count()];
        levels[input + 1] = depth + 1;
        for (node, gate) in self.gates() {
            levels[node] = gate.fanins().iter().map(|fanin| levels[fanin.node()]).fold(0, u8::max);
        }
        for (node, gate) in self.gates().rev() {
            let is_and = |fanin: &Lit| self.gate(fanin.node()).is_some_and(|it| !it.is_xor());
            for fanin in gate.fanins().into_iter().filter(is_and) {
                levels[fanin.node()] = levels[fanin.node()].max(levels[node].saturating_sub(1));
            }
        }
        let mut builder = CircuitBuilder::new(self.node_count() - 1);
        let [low, high] = [Lit::FALSE, Lit::TRUE].map(|value| {
            let mut images: Vec<Lit> = (0..self.node_count()).map(Lit::of_node).collect();
            images[input + 1] = value;
            for (node, gate) in self.gates().filter(|&(node, _)| levels[node] > 0) {
                images[node] = builder.copy(gate, &images);
            }
            self.outputs.iter().map(|output| output.through(&images)).collect::<Vec<_>>()
        });
        let changes = builder.xor_each(&low, &high);
        builder.into_graph(&changes)
    }

    /// The smaller of the two graphs that have all of `inputs` fixed to false or all to true.
    ///
    /// If those are the pivots of some periods, either has the periods of `self` that are zero
    /// there, since every point is a period away from one that it covers.
    pub(crate) fn smaller_cofactor(&self, inputs: &[usize]) -> Self {
        let [low, high] = [false, true].map(|value| {
            let fixed = inputs.iter().map(|&input| (input, value));
            CircuitBuilder::new(self.inputs).into_cofactor(self, fixed)
        });
        if high.gate_count() < low.gate_count() { high } else { low }
    }
}
