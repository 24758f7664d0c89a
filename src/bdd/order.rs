//! Variable orders read off a circuit's structure.

use std::cmp::Reverse;

use crate::circuit::{Graph, Lit};

/// A signal that this many gates read is taken to control a whole word.
const HUB_READERS: u32 = 12;
/// Each cut point can double the size of every diagram above it.
const MAX_CUTS: usize = 5;

/// How to compile a graph.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Layout {
    pub(super) order: Vec<usize>,
    /// Gates that their readers see as variables until the end, latest first.
    pub(super) cuts: Vec<usize>,
}

/// The inputs as a depth-first walk meets them, deeper fan-ins first (Malik et al., 1988), which
/// keeps the inputs of a subcircuit together. Unread inputs come last.
pub(super) fn depth_first(graph: &Graph) -> Vec<usize> {
    let depths = depths(graph);
    let mut roots: Vec<usize> = graph.outputs().iter().map(|output| output.node()).collect();
    roots.sort_by_key(|&root| Reverse(depths[root]));
    roots.extend(1..graph.first_gate());
    walk(graph, &depths, &roots, &[])
}

/// Layouts that suit different kinds of circuit. Only a single output gets cut points.
pub(super) fn portfolio(graph: &Graph) -> Vec<Layout> {
    let reversed = |order: &[usize]| order.iter().rev().copied().collect();
    let plain = depth_first(graph);
    let mut layouts =
        Vec::from([reversed(&plain), plain].map(|order| Layout { order, cuts: Vec::new() }));
    let &[output] = graph.outputs() else { return layouts };
    let (depths, readers) = (depths(graph), graph.fanout_counts());
    let is_hub = |node: usize| readers[node] >= HUB_READERS;
    let mut cuts: Vec<usize> =
        graph.gates().map(|(node, _)| node).filter(|&it| is_hub(it)).collect();
    cuts.sort_by_key(|&node| Reverse(readers[node]));
    cuts.truncate(MAX_CUTS);
    cuts.sort_by_key(|&node| Reverse(node));
    // The part between cut points that reads the most inputs goes first, so that words that meet
    // there bit by bit are interleaved.
    let mut parts = [&[output.node()], &cuts[..]].concat();
    parts.sort_by_cached_key(|&part| Reverse(walk(graph, &depths, &[part], &cuts).len()));
    parts.extend(1..graph.first_gate());
    let by_parts = walk(graph, &depths, &parts, &cuts);
    for mut order in [reversed(&by_parts), by_parts] {
        order.sort_by_key(|&input| !is_hub(input + 1));
        layouts.push(Layout { order, cuts: cuts.clone() });
    }
    layouts.sort();
    layouts.dedup();
    layouts
}

fn depths(graph: &Graph) -> Vec<u32> {
    let mut depths = vec![0; graph.node_count()];
    for (node, gate) in graph.gates() {
        let [a, b] = gate.fanins();
        depths[node] = 1 + depths[a.node()].max(depths[b.node()]);
    }
    depths
}

/// The inputs below each of `roots` in turn, without passing through `stops`.
fn walk(graph: &Graph, depths: &[u32], roots: &[usize], stops: &[usize]) -> Vec<usize> {
    let mut seen = vec![false; graph.node_count()];
    let (mut order, mut stack) = (Vec::new(), Vec::new());
    for &root in roots {
        stack.push(root);
        while let Some(node) = stack.pop() {
            let is_barred = node == 0 || (node != root && stops.contains(&node));
            if is_barred || std::mem::replace(&mut seen[node], true) {
                continue;
            }
            match graph.gate(node).map(|gate| gate.fanins().map(Lit::node)) {
                Some([a, b]) => stack.extend(if depths[a] >= depths[b] { [b, a] } else { [a, b] }),
                None => order.push(node - 1),
            }
        }
    }
    order
}
