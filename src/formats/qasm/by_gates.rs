//! The oracle that follows a circuit's gates.
//!
//! Each output is a sum of conjunctions, and each of those is added straight to the outputs that
//! have it. Work qubits hold the conjunctions below it. Those that the next one does not need are
//! computed once more, which returns them to 0 (Bennett, 1973), and their qubits are used again.

use std::collections::BTreeMap;

use super::network::{Network, Sum};
use super::oracle::{Equation, Oracle};
use crate::circuit::Graph;
use crate::{LimitReached, Limits};

/// A conjunction that is needed again later is computed again. Once that has cost this many times
/// the circuit's size, all are kept to the end, so the oracle's size stays linear in the circuit's.
const MAX_RECOMPUTATION: usize = 4;

pub(super) fn oracle(graph: &Graph, limits: &Limits) -> Result<Oracle, LimitReached> {
    let network = Network::new(graph);
    let mut work = Work {
        oracle: Oracle::new(graph.input_count(), graph.outputs().len()),
        // The node of an input is one more than its qubit.
        qubits: (0..network.node_count()).map(|node| node.saturating_sub(1)).collect(),
        readers: vec![0; network.node_count()],
        network: &network,
        limits,
    };
    let mut targets: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (output, Sum { nodes, is_negated }) in network.outputs().enumerate() {
        let target = work.oracle.output_qubit(output);
        for node in nodes.into_iter().rev() {
            match network.is_conjunction(node) {
                true => targets.entry(node).or_default().push(target),
                false => work.oracle.controlled_not(&[work.qubits[node]], target),
            }
        }
        if is_negated {
            work.oracle.controlled_not(&[], target);
        }
        work.oracle.check(limits)?;
    }

    let (mut held, mut computed) = (Vec::new(), 0);
    for (node, targets) in targets {
        let needed = work.operands(node);
        let missing = work.hold(needed.clone());
        computed += missing.len();
        if computed <= MAX_RECOMPUTATION * graph.gate_count() {
            work.let_go(std::mem::take(&mut held))?;
        }
        held.extend(needed);
        for node in missing {
            work.qubits[node] = work.oracle.allocate();
            work.add(node, &[work.qubits[node]])?;
        }
        work.add(node, &targets)?;
    }
    work.let_go(held)?;
    Ok(work.oracle)
}

struct Work<'a> {
    oracle: Oracle,
    /// The qubit of each input, and of each conjunction while it has readers.
    qubits: Vec<usize>,
    /// How often each conjunction is held, or read by one that is on a qubit.
    readers: Vec<usize>,
    network: &'a Network,
    limits: &'a Limits,
}

impl Work<'_> {
    /// The conjunctions that the one at `node` reads.
    fn operands(&self, node: usize) -> Vec<usize> {
        let nodes = self.network.factors(node).into_iter().flat_map(|sum| sum.nodes);
        nodes.filter(|&node| self.network.is_conjunction(node)).collect()
    }

    /// Adds a reader to each of `nodes`, and gives those to be computed for that, in order.
    fn hold(&mut self, mut nodes: Vec<usize>) -> Vec<usize> {
        let mut missing = Vec::new();
        while let Some(node) = nodes.pop() {
            self.readers[node] += 1;
            if self.readers[node] == 1 {
                missing.push(node);
                nodes.extend(self.operands(node));
            }
        }
        missing.sort_unstable();
        missing
    }

    /// Takes a reader from each of `nodes`, and clears the qubit of each that has none left.
    fn let_go(&mut self, mut nodes: Vec<usize>) -> Result<(), LimitReached> {
        while let Some(node) = nodes.pop() {
            self.readers[node] -= 1;
            if self.readers[node] == 0 {
                self.add(node, &[self.qubits[node]])?;
                self.oracle.release(self.qubits[node]);
                nodes.extend(self.operands(node));
            }
        }
        Ok(())
    }

    /// Adds the conjunction at `node`, whose operands are on qubits, to `targets`.
    fn add(&mut self, node: usize, targets: &[usize]) -> Result<(), LimitReached> {
        let is_one = |Sum { nodes, is_negated }| {
            Equation::new(nodes.into_iter().map(|node| self.qubits[node]), !is_negated)
        };
        self.oracle.negate_if(self.network.factors(node).into_iter().map(is_one), targets);
        self.oracle.check(self.limits)
    }
}
