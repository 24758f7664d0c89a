//! Proving two signals equal by their truth tables over a small cut, as rewriting leaves them.
//!
//! A reconvergence-driven cut (Mishchenko and Brayton, 2006) follows rewriting closely. A cut that
//! moves down in topological order also finds the few inputs of a large look-up table.

use std::collections::BinaryHeap;

use super::classes::value;
use super::tuning::{Growth, WindowShape};
use crate::circuit::{Graph, Lit};
use crate::gf2::words::{input_word, mask};

/// Room that is used again for each window.
#[derive(Default)]
pub(super) struct Window {
    /// The nodes in the order in which they were reached.
    nodes: Vec<usize>,
    /// Those whose fan-ins were reached too, in the order of that.
    gates: Vec<usize>,
    leaves: Vec<usize>,
    /// For each node, the place of its table, or 0 if it is outside the window.
    places: Vec<u16>,
    /// The tables one after the other, the first for the constant false.
    tables: Vec<u64>,
}

impl Window {
    /// Whether a window shows `pair` to be equal. If not, they may still be.
    pub(super) fn proves_equal(
        &mut self,
        graph: &Graph,
        pair: [Lit; 2],
        shape: WindowShape,
    ) -> bool {
        self.places.resize(graph.node_count(), 0);
        pair.into_iter().filter(|lit| !lit.is_constant()).for_each(|lit| self.add_leaf(lit));
        match shape.growth {
            Growth::Reconvergent { widest_cut } => self.reconverge(graph, shape, widest_cut),
            Growth::Topological => self.descend(graph, shape),
        }
        let words = self.tabulate(graph);
        let [a, b] = pair.map(|lit| &self.tables[self.start(lit, words)..][..words]);
        let difference = mask(pair[0].is_negated() != pair[1].is_negated());
        let is_equal = a.iter().zip(b).all(|(a, b)| a ^ b == difference);
        self.nodes.drain(..).for_each(|node| self.places[node] = 0);
        self.gates.clear();
        self.leaves.clear();
        is_equal
    }

    /// Takes `node` into the window, and tells whether it is new there.
    fn reach(&mut self, node: usize) -> bool {
        let is_new = std::mem::replace(&mut self.places[node], 1) == 0;
        self.nodes.extend(is_new.then_some(node));
        is_new
    }

    fn add_leaf(&mut self, lit: Lit) {
        if self.reach(lit.node()) {
            self.leaves.push(lit.node());
        }
    }

    /// Grows at the leaf that adds the fewest leaves, and ends at the last cut that fits a table.
    fn reconverge(&mut self, graph: &Graph, shape: WindowShape, widest_cut: usize) {
        let (mut gates, mut leaves) = (0, Vec::new());
        while self.gates.len() < shape.gates && self.leaves.len() <= widest_cut {
            let choices = self.leaves.iter().enumerate().filter_map(|(position, &node)| {
                let fanins = graph.gate(node)?.fanins();
                let inside = fanins.iter().filter(|it| self.places[it.node()] != 0).count();
                Some((inside, node, position, fanins))
            });
            let Some((inside, node, position, fanins)) = choices.max_by_key(|it| (it.0, it.1))
            else {
                break;
            };
            if self.leaves.len() == shape.leaves && inside == 0 {
                gates = self.gates.len();
                leaves.clone_from(&self.leaves);
            }
            self.leaves.swap_remove(position);
            self.gates.push(node);
            fanins.into_iter().for_each(|fanin| self.add_leaf(fanin));
        }
        if self.leaves.len() > shape.leaves {
            self.gates.truncate(gates);
            self.leaves = leaves;
        }
    }

    /// Grows at the latest leaf, and ends at the last cut that fits a table.
    fn descend(&mut self, graph: &Graph, shape: WindowShape) {
        let mut cut: BinaryHeap<usize> = self.leaves.iter().copied().collect();
        let mut gates = 0;
        while self.gates.len() < shape.gates
            && let Some(node) = cut.pop()
            && let Some(gate) = graph.gate(node)
        {
            self.gates.push(node);
            cut.extend(gate.fanins().map(Lit::node).into_iter().filter(|&it| self.reach(it)));
            if cut.len() <= shape.leaves {
                gates = self.gates.len();
                self.leaves.clear();
                self.leaves.extend(&cut);
            }
        }
        self.gates.truncate(gates);
    }

    /// Gives the number of words in a table.
    fn tabulate(&mut self, graph: &Graph) -> usize {
        let words = 1 << self.leaves.len().saturating_sub(6);
        self.tables.clear();
        self.tables.resize(words, 0);
        for (variable, &leaf) in self.leaves.iter().enumerate() {
            self.places[leaf] = 1 + variable as u16;
            self.tables.extend((0..words).map(|word| input_word(variable, word)));
        }
        self.gates.sort_unstable();
        for (node, gate) in self.gates.iter().filter_map(|&node| Some((node, graph.gate(node)?))) {
            let [(a, negate_a), (b, negate_b)] =
                gate.fanins().map(|fanin| (self.start(fanin, words), mask(fanin.is_negated())));
            let start = self.tables.len();
            self.places[node] = (start / words) as u16;
            self.tables.extend_from_within(a..a + words);
            let (earlier, table) = self.tables.split_at_mut(start);
            for (word, other) in table.iter_mut().zip(&earlier[b..]) {
                *word = value(gate, *word ^ negate_a, other ^ negate_b);
            }
        }
        words
    }

    fn start(&self, lit: Lit, words: usize) -> usize {
        usize::from(self.places[lit.node()]) * words
    }
}
