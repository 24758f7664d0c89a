//! Candidate equivalences: the nodes that no simulated point has told apart, up to negation.

use hashbrown::HashMap;

use crate::circuit::{Gate, Graph, Lit};
use crate::gf2::Vector;
use crate::gf2::words::mask;

/// A gate at 64 points, given its fan-ins there. Both kinds share one formula, because a branch on
/// the kind would be unpredictable.
pub(super) fn value(gate: Gate, a: u64, b: u64) -> u64 {
    (a & b) ^ (mask(gate.is_xor()) & (a | b))
}

pub(super) struct Classes {
    /// For each node, the earliest literal that it may be equal to, which can be itself.
    leaders: Vec<Lit>,
    /// The nodes that have an earlier leader and are not yet merged, ascending.
    followers: Vec<u32>,
    is_merged: Vec<bool>,
    /// The value of each node at the last 64 points.
    words: Vec<u64>,
}

impl Classes {
    /// One class, in which each node is taken for the constant that it is where all inputs are
    /// false.
    pub(super) fn new(graph: &Graph) -> Self {
        let nodes = graph.node_count();
        Self {
            leaders: graph.node_values(&Vector::zero()),
            followers: (1..nodes as u32).collect(),
            is_merged: vec![false; nodes],
            words: vec![0; nodes],
        }
    }

    /// The earliest literal that `node` may be equal to, unless it is the first of its class.
    pub(super) fn leader(&self, node: usize) -> Option<Lit> {
        Some(self.leaders[node]).filter(|leader| leader.node() != node)
    }

    /// The literal of `other` that may be equal to `node`, which is of the same class.
    pub(super) fn aligned(&self, other: usize, node: usize) -> Lit {
        Lit::of_node(other).negated_if(self.leaders[other] != self.leaders[node])
    }

    /// Stops following `node`, which is proven equal to an earlier one.
    pub(super) fn remove(&mut self, node: usize) {
        self.is_merged[node] = true;
    }

    /// Splits the classes by 64 points, given as a word for each input. Gives the number of new
    /// classes.
    pub(super) fn refine(&mut self, graph: &Graph, points: &[u64]) -> usize {
        self.words[1..graph.first_gate()].copy_from_slice(points);
        let word = |words: &[u64], lit: Lit| words[lit.node()] ^ mask(lit.is_negated());
        for (node, gate) in graph.gates() {
            let [a, b] = gate.fanins().map(|fanin| word(&self.words, fanin));
            self.words[node] = value(gate, a, b);
        }
        let mut new_leaders = HashMap::new();
        self.followers.retain(|&node| {
            let (node, leader) = (node as usize, self.leaders[node as usize]);
            let difference = self.words[node] ^ word(&self.words, leader);
            if difference == 0 || self.is_merged[node] {
                return !self.is_merged[node];
            }
            let aligned = Lit::of_node(node).negated_if(leader.is_negated());
            let first: Lit = *new_leaders.entry((leader.node(), difference)).or_insert(aligned);
            self.leaders[node] = first.negated_if(leader.is_negated());
            first != aligned
        });
        new_leaders.len()
    }

    /// One of the last 64 points at which `lit` is true.
    pub(super) fn point_where(&self, graph: &Graph, lit: Lit) -> Option<Vector> {
        let lanes = self.words[lit.node()] ^ mask(lit.is_negated());
        let holds = |&input: &usize| self.words[input + 1] >> lanes.trailing_zeros() & 1 == 1;
        (lanes != 0).then(|| (0..graph.input_count()).filter(holds).collect())
    }
}
