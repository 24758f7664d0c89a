//! The gates that read each node, for walking a graph towards its outputs.

use super::Graph;

/// The readers of node i are `readers[starts[i]..starts[i + 1]]`.
pub(crate) struct Readers {
    starts: Vec<u32>,
    readers: Vec<u32>,
}

impl Readers {
    pub(crate) fn new(graph: &Graph) -> Self {
        let mut starts = vec![0u32; graph.node_count() + 1];
        for fanin in graph.gates().flat_map(|(_, gate)| gate.fanins()) {
            starts[fanin.node()] += 1;
        }
        (1..starts.len()).for_each(|node| starts[node] += starts[node - 1]);
        let mut readers = vec![0; 2 * graph.gate_count()];
        for (node, gate) in graph.gates() {
            for fanin in gate.fanins() {
                starts[fanin.node()] -= 1;
                readers[starts[fanin.node()] as usize] = node as u32;
            }
        }
        Self { starts, readers }
    }

    pub(crate) fn of(&self, node: usize) -> impl Iterator<Item = usize> + '_ {
        let range = self.starts[node] as usize..self.starts[node + 1] as usize;
        self.readers[range].iter().map(|&reader| reader as usize)
    }
}
