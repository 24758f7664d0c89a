//! Signals that the outputs determine gate by gate: a gate is known with its fan-ins, and one fan-in
//! of an xor is known with the rest. This undoes the rounds of a Feistel network.

use crate::circuit::{Graph, Lit, Readers};
use crate::engines::auto::rules::structure::nodes_reading;

/// The graph whose outputs are the earliest such signals.
pub(crate) fn peel(graph: &Graph, can_flip: &[bool]) -> Option<Graph> {
    let can_change = nodes_reading(graph, can_flip);
    let mut is_known: Vec<bool> = can_change.iter().map(|can_change| !can_change).collect();
    let mut outputs: Vec<usize> = graph.outputs().iter().map(|output| output.node()).collect();
    outputs.retain(|&node| !std::mem::replace(&mut is_known[node], true));
    outputs.sort_unstable();
    let (readers, mut news) = (Readers::new(graph), outputs.clone());
    while let Some(node) = news.pop() {
        for near in readers.of(node).chain([node]) {
            let Some(gate) = graph.gate(near) else { continue };
            let [a, b] = gate.fanins().map(Lit::node);
            let derived = match (is_known[near], is_known[a], is_known[b]) {
                (false, true, true) => near,
                (true, false, true) if gate.is_xor() => a,
                (true, true, false) if gate.is_xor() => b,
                _ => continue,
            };
            is_known[derived] = true;
            news.push(derived);
        }
    }
    let follows = |node: usize| {
        graph.gate(node).is_some_and(|gate| gate.fanins().iter().all(|it| is_known[it.node()]))
    };
    let earliest: Vec<usize> = (0..graph.node_count())
        .filter(|&node| can_change[node] && is_known[node] && !follows(node))
        .collect();
    let roots: Vec<Lit> = earliest.iter().copied().map(Lit::of_node).collect();
    (earliest != outputs).then(|| graph.cone(&roots))
}
