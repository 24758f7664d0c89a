//! Cuts: sets of nodes that every path from the inputs to some signals passes through.

use hashbrown::{HashMap, HashSet};

use super::{Gate, Graph, Lit};

impl Graph {
    /// The smallest cut of `roots`, and of several the one nearest to the inputs. It looks only
    /// below the gates for which `is_inside` holds.
    ///
    /// By Menger's theorem this is a maximum flow in which each node carries one unit.
    pub(crate) fn deepest_cut(
        &self,
        roots: &[Lit],
        is_inside: impl Fn(usize) -> bool,
    ) -> Vec<usize> {
        const UNLIMITED: usize = usize::MAX / 2;
        let nodes = self.window(roots, is_inside);
        let entry = |node: usize| 2 * nodes.partition_point(|&other| other < node);
        let exit = |node: usize| entry(node) + 1;
        // A gate on the edge may be shared with the outside, and still follow from the others.
        let is_seen = |fanin: &Lit| nodes.binary_search(&fanin.node()).is_ok();
        let (source, sink) = (2 * nodes.len(), 2 * nodes.len() + 1);
        let mut network = Network { arcs: Vec::new(), leaving: vec![Vec::new(); sink + 1] };
        for &node in &nodes {
            network.add_arc(entry(node), exit(node), 1);
            match self.gate(node).map(Gate::fanins).filter(|fanins| fanins.iter().all(is_seen)) {
                Some(fanins) => {
                    fanins
                        .iter()
                        .for_each(|it| network.add_arc(exit(it.node()), entry(node), UNLIMITED));
                }
                None => network.add_arc(source, entry(node), UNLIMITED),
            }
        }
        for root in roots.iter().filter(|root| !root.is_constant()) {
            network.add_arc(exit(root.node()), sink, UNLIMITED);
        }
        let is_reached = network.saturate(source, sink);
        nodes.iter().copied().filter(|&it| is_reached[entry(it)] && !is_reached[exit(it)]).collect()
    }

    /// The graph of `roots` whose inputs stand for `leaves`, which must be a cut of them.
    pub(crate) fn between(&self, leaves: &[usize], roots: &[Lit]) -> Self {
        let mut part = Self { inputs: leaves.len(), ..Self::default() };
        let mut images: HashMap<usize, Lit> = HashMap::from([(0, Lit::FALSE)]);
        images.extend(leaves.iter().enumerate().map(|(at, &leaf)| (leaf, Lit::of_input(at))));
        let image = |lit: Lit, images: &HashMap<usize, Lit>| {
            images[&lit.node()].negated_if(lit.is_negated())
        };
        for node in self.window(roots, |node| !leaves.contains(&node)) {
            if let Some(gate) = self.gate(node).filter(|_| !leaves.contains(&node)) {
                let [a, b] = gate.fanins().map(|fanin| image(fanin, &images));
                images.insert(node, Lit::of_node(part.node_count()));
                part.gates.push(if gate.is_xor() { Gate::xor(a, b) } else { Gate::and(a, b) });
            }
        }
        part.outputs = roots.iter().map(|&root| image(root, &images)).collect();
        part
    }

    /// The nodes that `roots` reach through gates for which `is_inside` holds, ascending.
    fn window(&self, roots: &[Lit], is_inside: impl Fn(usize) -> bool) -> Vec<usize> {
        let (mut seen, mut waiting) = (HashSet::new(), roots.to_vec());
        while let Some(node) = waiting.pop().map(Lit::node) {
            if node != 0 && seen.insert(node) && is_inside(node) {
                waiting.extend(self.gate(node).into_iter().flat_map(Gate::fanins));
            }
        }
        let mut nodes: Vec<usize> = seen.into_iter().collect();
        nodes.sort_unstable();
        nodes
    }
}

struct Network {
    /// Each arc's head and the capacity that it has left. Arcs 2i and 2i + 1 are opposites.
    arcs: Vec<(usize, usize)>,
    leaving: Vec<Vec<usize>>,
}

impl Network {
    fn add_arc(&mut self, tail: usize, head: usize, capacity: usize) {
        self.leaving[tail].push(self.arcs.len());
        self.leaving[head].push(self.arcs.len() + 1);
        self.arcs.extend([(head, capacity), (tail, 0)]);
    }

    /// Sends one unit after another, and tells which vertices more could still get to.
    fn saturate(&mut self, source: usize, sink: usize) -> Vec<bool> {
        loop {
            let mut arrival: Vec<Option<usize>> = vec![None; self.leaving.len()];
            let mut waiting = vec![source];
            while let Some(vertex) = waiting.pop().filter(|_| arrival[sink].is_none()) {
                for &arc in &self.leaving[vertex] {
                    let (head, capacity) = self.arcs[arc];
                    if capacity > 0 && head != source && arrival[head].is_none() {
                        arrival[head] = Some(arc);
                        waiting.push(head);
                    }
                }
            }
            if arrival[sink].is_none() {
                return arrival.iter().map(Option::is_some).collect();
            }
            let mut vertex = sink;
            while let Some(arc) = arrival[vertex] {
                self.arcs[arc].1 -= 1;
                self.arcs[arc ^ 1].1 += 1;
                vertex = self.arcs[arc ^ 1].0;
            }
        }
    }
}
