//! A circuit as conjunctions of sums, which is the form in which it costs the fewest qubits.

use std::collections::BTreeSet;

use crate::circuit::{CircuitBuilder, Gate, Graph, Lit};

/// A sum or a product of inputs is worked out anew for each reader, up to this many terms. A longer
/// one gets a qubit, or else the number of gates could be the square of the circuit's.
const MAX_REPEATED_TERMS: usize = 64;

/// The sum of some inputs and conjunctions, by their nodes, and of 1 if it is negated.
pub(super) struct Sum {
    pub(super) nodes: Vec<usize>,
    pub(super) is_negated: bool,
}

/// Every and gate is a conjunction, and so is a long sum that one reads, as a conjunction of one.
pub(super) struct Network {
    graph: Graph,
    is_conjunction: Vec<bool>,
    /// Whether a conjunction that reads this one takes over its factors.
    is_merged: Vec<bool>,
}

impl Network {
    pub(super) fn new(graph: &Graph) -> Self {
        let graph = with_one_and_a_multiplexer(graph);
        let readers = graph.fanout_counts();
        let mut feeds_an_and = vec![false; graph.node_count()];
        for (node, gate) in graph.gates().rev() {
            if feeds_an_and[node] || !gate.is_xor() {
                gate.fanins().iter().for_each(|fanin| feeds_an_and[fanin.node()] = true);
            }
        }
        let [mut is_conjunction, mut is_merged] = [(); 2].map(|()| vec![false; graph.node_count()]);
        // How many terms each node has as a sum, and as a product of inputs if it is one.
        let [mut terms, mut literals] = [(); 2].map(|()| vec![1usize; graph.node_count()]);
        for (node, gate) in graph.gates() {
            let [a, b] = gate.fanins();
            if gate.is_xor() {
                let sum = terms[a.node()].saturating_add(terms[b.node()]);
                is_conjunction[node] = feeds_an_and[node] && sum > MAX_REPEATED_TERMS;
                terms[node] = if is_conjunction[node] { 1 } else { sum };
                literals[node] = usize::MAX;
            } else {
                let [a, b] = [a, b].map(|fanin| match graph.gate(fanin.node()) {
                    Some(_) if fanin.is_negated() => usize::MAX,
                    _ => literals[fanin.node()],
                });
                literals[node] = a.saturating_add(b);
                is_conjunction[node] = true;
                is_merged[node] = readers[node] == 1 || literals[node] <= MAX_REPEATED_TERMS;
            }
        }
        Self { graph, is_conjunction, is_merged }
    }

    pub(super) fn node_count(&self) -> usize {
        self.graph.node_count()
    }

    pub(super) fn is_conjunction(&self, node: usize) -> bool {
        self.is_conjunction[node]
    }

    pub(super) fn outputs(&self) -> impl Iterator<Item = Sum> + '_ {
        self.graph.outputs().iter().map(|&output| self.sum(&[output]))
    }

    /// The sums whose product is the conjunction at `node`. They have only earlier nodes.
    pub(super) fn factors(&self, node: usize) -> Vec<Sum> {
        let gate = self.gate(node);
        if gate.is_xor() {
            return vec![self.sum(&gate.fanins())];
        }
        let (mut factors, mut stack) = (Vec::new(), gate.fanins().to_vec());
        while let Some(factor) = stack.pop() {
            if self.is_merged[factor.node()] && !factor.is_negated() {
                stack.extend(self.gate(factor.node()).fanins());
            } else {
                factors.push(self.sum(&[factor]));
            }
        }
        factors
    }

    /// The sum of different signals. The latest xor gate is opened first, so each is opened once.
    fn sum(&self, signals: &[Lit]) -> Sum {
        let is_negated = signals.iter().filter(|signal| signal.is_negated()).count() % 2 == 1;
        let mut pending: BTreeSet<usize> = signals.iter().map(|signal| signal.node()).collect();
        let mut nodes = Vec::new();
        while let Some(node) = pending.pop_last().filter(|&node| node > 0) {
            match self.graph.gate(node).filter(|_| !self.is_conjunction[node]) {
                None => nodes.push(node),
                Some(xor) => {
                    for fanin in xor.fanins().map(Lit::node) {
                        if !pending.insert(fanin) {
                            pending.remove(&fanin);
                        }
                    }
                }
            }
        }
        Sum { nodes, is_negated }
    }

    fn gate(&self, conjunction: usize) -> Gate {
        self.graph.gate(conjunction).expect("a conjunction is a gate")
    }
}

/// Spells "if c then a else b" as b + c·(a + b), which has one and gate in place of three.
fn with_one_and_a_multiplexer(graph: &Graph) -> Graph {
    let mut builder = CircuitBuilder::new(graph.input_count());
    let mut images: Vec<Lit> = (0..graph.first_gate()).map(Lit::of_node).collect();
    for (_, gate) in graph.gates() {
        let image = |lit: Lit| lit.through(&images);
        images.push(match graph.as_choice(gate).map(|choice| choice.map(image)) {
            Some([condition, then, otherwise]) => {
                let change = builder.xor(then, otherwise);
                let applied = builder.and(condition, change);
                builder.xor(otherwise, applied)
            }
            None => builder.and(image(gate.fanins()[0]), image(gate.fanins()[1])),
        });
    }
    builder.into_graph(&Vec::from_iter(graph.outputs().iter().map(|it| it.through(&images))))
}
