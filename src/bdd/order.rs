//! Variable orders read off a circuit's structure.

use std::cmp::Reverse;
use std::collections::VecDeque;

use crate::circuit::{Graph, Lit};

/// A signal that this many gates read is taken to steer a whole word.
const HUB_READERS: u32 = 12;

/// The inputs as a depth-first walk meets them, deeper fan-ins first (Malik et al., 1988), which
/// keeps the inputs of a subcircuit together. Unread inputs come last.
pub(crate) fn depth_first(graph: &Graph) -> Vec<usize> {
    walk(graph, |_| false)
}

/// Orders that suit different kinds of circuit.
pub(super) fn portfolio(graph: &Graph) -> Vec<Vec<usize>> {
    let readers = graph.fanout_counts();
    let is_hub = |node: usize| readers[node] >= HUB_READERS;
    let plain = depth_first(graph);
    // With the hubs put off, words that meet bit by bit are interleaved.
    let mut by_words = walk(graph, is_hub);
    let mut orders = vec![plain.iter().rev().copied().collect(), plain];
    orders.push(by_words.iter().rev().copied().collect());
    by_words.sort_by_key(|&input| !is_hub(input + 1));
    orders.push(by_words);
    orders.sort();
    orders.dedup();
    orders
}

fn walk(graph: &Graph, is_put_off: impl Fn(usize) -> bool) -> Vec<usize> {
    let mut depth = vec![0u32; graph.node_count()];
    for (node, gate) in graph.gates() {
        let [a, b] = gate.fanins();
        depth[node] = 1 + depth[a.node()].max(depth[b.node()]);
    }
    let mut roots: Vec<usize> = graph.outputs().iter().map(|output| output.node()).collect();
    roots.sort_by_key(|&root| Reverse(depth[root]));
    let mut waiting = VecDeque::from(roots);
    let mut seen = vec![false; graph.node_count()];
    let mut order = Vec::with_capacity(graph.input_count());
    while let Some(start) = waiting.pop_front() {
        let mut stack = vec![start];
        while let Some(node) = stack.pop() {
            if node == 0 || seen[node] {
                continue;
            } else if node != start && is_put_off(node) {
                waiting.push_back(node);
                continue;
            }
            seen[node] = true;
            match graph.gate(node).map(|gate| gate.fanins().map(Lit::node)) {
                Some([a, b]) => stack.extend(if depth[a] >= depth[b] { [b, a] } else { [a, b] }),
                None => order.push(node - 1),
            }
        }
    }
    order.extend((0..graph.input_count()).filter(|&input| !seen[input + 1]));
    order
}
