//! Fanout-free inputs, which a search for a satisfying point does not need.
//!
//! A tree of gates over inputs that nothing else reads can take either value, and one of its inputs
//! is enough to choose which. A solver that sees the whole tree branches on inputs that hardly matter.

use crate::circuit::{CircuitBuilder, Graph};
use crate::gf2::Vector;

/// `graph` with all but one input of each such tree fixed, which can take all the same values, and
/// the inputs that were fixed to true.
pub(super) fn without_fanout_free_inputs(graph: &Graph) -> (Graph, Vector) {
    let fanouts = graph.fanout_counts();
    let mut is_tree = vec![true; graph.node_count()];
    for (node, gate) in graph.gates() {
        is_tree[node] =
            gate.fanins().iter().all(|it| is_tree[it.node()] && fanouts[it.node()] == 1);
    }
    let mut fixed: Vec<Option<bool>> = vec![None; graph.node_count()];
    for (node, gate) in graph.gates().rev().filter(|&(node, _)| is_tree[node]) {
        // The second fan-in is set so that the gate passes on the first.
        let [passed, side] = gate.fanins();
        fixed[side.node()] = Some(gate.is_xor() == side.is_negated());
        fixed[passed.node()] = fixed[node].map(|value| value != passed.is_negated());
    }
    let inputs = (0..graph.input_count()).filter_map(|input| Some((input, fixed[input + 1]?)));
    let ones = inputs.clone().filter_map(|(input, value)| value.then_some(input)).collect();
    (CircuitBuilder::without_sharing(graph.input_count()).into_cofactor(graph, inputs), ones)
}

#[cfg(test)]
mod tests {
    use hashbrown::HashSet;

    use super::*;
    use crate::support::random::Random;
    use crate::testing::{point, random_graph};

    #[test]
    fn every_value_keeps_a_point() {
        let mut smaller = 0;
        for seed in 0..600 {
            let graph = random_graph(&mut Random::new(seed), 8, 1 + seed as usize % 2);
            let (lean, ones) = without_fanout_free_inputs(&graph);
            let reads = lean.reads();
            let mut values = HashSet::new();
            for x in (0..256).map(point).filter(|x| x.ones().all(|input| reads[input])) {
                assert_eq!(graph.evaluate(&(&x ^ &ones)), lean.evaluate(&x));
                values.insert(lean.evaluate(&x));
            }
            assert_eq!(values, (0..256).map(|x| graph.evaluate(&point(x))).collect());
            smaller += usize::from(lean.gate_count() < graph.gate_count());
        }
        assert!(smaller > 100, "only {smaller}");
    }
}
