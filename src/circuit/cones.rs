//! Cutting many small cones out of one large graph.

use super::{Graph, Lit};

/// The part of a graph that feeds some signals, over only the inputs that it reads.
pub(crate) struct Cone {
    pub(crate) graph: Graph,
    /// The input of the whole graph for each input of the part, ascending.
    pub(crate) support: Vec<usize>,
}

/// Cuts out cones, each in time proportional to its own size.
pub(crate) struct Cones<'a> {
    graph: &'a Graph,
    /// False for every node between two cuts.
    images: Vec<Lit>,
}

impl<'a> Cones<'a> {
    pub(crate) fn new(graph: &'a Graph) -> Self {
        Self { graph, images: vec![Lit::FALSE; graph.node_count()] }
    }

    /// The cone whose outputs are `roots`.
    pub(crate) fn cut(&mut self, roots: &[Lit]) -> Cone {
        let mut nodes = Vec::new();
        let mut visit = |lit: Lit, nodes: &mut Vec<usize>| {
            if !lit.is_constant() && self.images[lit.node()] == Lit::FALSE {
                self.images[lit.node()] = Lit::TRUE;
                nodes.push(lit.node());
            }
        };
        roots.iter().for_each(|&root| visit(root, &mut nodes));
        let mut next = 0;
        while let Some(&node) = nodes.get(next) {
            let fanins = self.graph.gate(node).into_iter().flat_map(|gate| gate.fanins());
            fanins.for_each(|fanin| visit(fanin, &mut nodes));
            next += 1;
        }
        if nodes.len() * 16 < self.images.len() {
            nodes.sort_unstable();
        } else {
            nodes = (1..self.images.len()).filter(|&node| self.images[node] == Lit::TRUE).collect();
        }
        let (mut graph, mut support) = (Graph::default(), Vec::new());
        for (position, &node) in nodes.iter().enumerate() {
            self.images[node] = Lit::of_node(position + 1);
            match self.graph.gate(node) {
                Some(gate) => graph.gates.push(gate.renumbered(&self.images)),
                None => support.push(node - 1),
            }
        }
        graph.inputs = support.len();
        graph.outputs = roots.iter().map(|root| root.through(&self.images)).collect();
        nodes.iter().for_each(|&node| self.images[node] = Lit::FALSE);
        Cone { graph, support }
    }
}

impl Graph {
    /// The cone of all outputs.
    pub(crate) fn compacted(&self) -> Cone {
        Cones::new(self).cut(&self.outputs)
    }

    /// For each output, the inputs that it reads, as bits modulo 64. With up to 64 inputs that is
    /// the support; with more, its ones are a lower bound on the size of the support.
    pub(crate) fn support_sketches(&self) -> Vec<u64> {
        let mut sketches = vec![0; self.node_count()];
        (0..self.inputs).for_each(|input| sketches[input + 1] = 1 << (input % 64));
        for (node, gate) in self.gates() {
            let [a, b] = gate.fanins();
            sketches[node] = sketches[a.node()] | sketches[b.node()];
        }
        self.outputs.iter().map(|output| sketches[output.node()]).collect()
    }
}
