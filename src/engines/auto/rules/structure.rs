//! What the wiring alone shows.

use crate::circuit::{Graph, Lit};
use crate::gf2::{Subspace, Vector};

/// The outputs, with false for each that reads no input marked in `is_marked`.
pub(crate) fn outputs_reading(graph: &Graph, is_marked: &[bool]) -> Vec<Lit> {
    let mut reads_marked = [&[false], is_marked].concat();
    for (_, gate) in graph.gates() {
        let [a, b] = gate.fanins();
        reads_marked.push(reads_marked[a.node()] | reads_marked[b.node()]);
    }
    let kept = |&output: &Lit| if reads_marked[output.node()] { output } else { Lit::FALSE };
    graph.outputs().iter().map(kept).collect()
}

/// Periods in `open` that flip only unread inputs, or two inputs that are read only in one sum.
pub(crate) fn evident_periods(graph: &Graph, open: &Subspace) -> Vec<Vector> {
    let readers = graph.fanout_counts();
    let unread = open.basis().iter().filter(|shift| shift.ones().all(|one| readers[one + 1] == 0));
    let mut periods: Vec<Vector> = unread.cloned().collect();
    // For a node that only one gate reads, an input whose flip negates it and changes nothing else.
    let mut lone_input: Vec<Option<u32>> = vec![None];
    lone_input.extend((0..graph.input_count()).map(|at| (readers[at + 1] == 1).then_some(at as u32)));
    for (node, gate) in graph.gates() {
        let [a, b] = gate.fanins().map(|fanin| lone_input[fanin.node()].filter(|_| gate.is_xor()));
        if let (Some(a), Some(b)) = (a, b) {
            periods.extend(Some(Vector::from_iter([a as usize, b as usize])).filter(|it| open.contains(it)));
        }
        lone_input.push(a.max(b).filter(|_| readers[node] == 1));
    }
    periods
}
