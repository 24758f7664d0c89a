//! A table as one packed truth table for each output, and the diagram of those.

use crate::Names;
use crate::bdd::{Bdd, BddBuilder, NodeId};

/// There are few functions of this many inputs, so an array can stand in for hashing them.
const SMALL_INPUTS: usize = 4;

#[derive(Default)]
pub(super) struct Planes {
    /// Bit i of plane j is bit j of entry i.
    planes: Vec<Vec<u64>>,
    /// The entries that do not fill a word yet.
    recent: Vec<u64>,
    length: usize,
}

impl Planes {
    pub(super) fn len(&self) -> usize {
        self.length
    }

    #[inline]
    pub(super) fn push(&mut self, entry: u64) {
        self.recent.push(entry);
        self.length += 1;
        if self.recent.len() == 64 {
            self.pack();
        }
    }

    fn pack(&mut self) {
        let width = self.recent.iter().fold(1, |all, entry| all | entry).ilog2() as usize + 1;
        while self.planes.len() < width {
            self.planes.push(vec![0; (self.length - 1) / 64]);
        }
        for (bit, plane) in self.planes.iter_mut().enumerate() {
            let placed = self.recent.iter().enumerate().map(|(at, entry)| (entry >> bit & 1) << at);
            plane.push(placed.fold(0, |word, bit| word | bit));
        }
        self.recent.clear();
    }

    /// The reduced diagram of a table whose length is a power of two. The last input is on top, so
    /// that each node stands for a run of entries.
    pub(super) fn into_bdd(mut self) -> Bdd {
        if !self.recent.is_empty() {
            self.pack();
        }
        let inputs = self.length.ilog2() as usize;
        let mut builder = BddBuilder::over((0..inputs).rev().collect());
        let small = inputs.min(SMALL_INPUTS);
        let run = 1 << small;
        let mut known = vec![None; 1 << run];
        let mut join = |mut nodes: Vec<NodeId>, first_input: usize| {
            for input in first_input..first_input + nodes.len().ilog2() as usize {
                let level = inputs - 1 - input;
                nodes =
                    nodes.chunks(2).map(|it| builder.reduced_node(level, it[0], it[1])).collect();
            }
            nodes[0]
        };
        let mut roots = Vec::new();
        for plane in &self.planes {
            let node_of_run = |start: usize| {
                let bits = (plane[start / 64] >> (start % 64)) as usize & (known.len() - 1);
                let leaves = (0..run).map(|at| NodeId::leaf(bits >> at & 1 == 1));
                *known[bits].get_or_insert_with(|| join(leaves.collect(), 0))
            };
            let nodes = (0..self.length).step_by(run).map(node_of_run).collect();
            roots.push(join(nodes, small));
        }
        builder.finish(&roots, Names::default())
    }
}
