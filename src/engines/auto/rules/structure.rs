//! What the wiring alone shows.

use crate::circuit::{Graph, Lit};
use crate::gf2::Vector;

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

/// For each input, whether it reaches an and gate. A flip of the others only negates some outputs.
pub(crate) fn nonlinear_inputs(graph: &Graph) -> Vec<bool> {
    let mut reaches_and = vec![false; graph.node_count()];
    for (node, gate) in graph.gates().rev() {
        if reaches_and[node] || !gate.is_xor() {
            gate.fanins().into_iter().for_each(|fanin| reaches_and[fanin.node()] = true);
        }
    }
    reaches_and[1..graph.first_gate()].to_vec()
}

/// The most gates visited in the search for linear forms.
const MAX_VISITS: usize = 1 << 25;

/// Linear forms of the inputs such that a shift that keeps them all is a period: the input terms of
/// each sum that an and gate or an output reads. Only the inputs marked in `is_open` count, and
/// there is no result if each of those is a form by itself.
pub(crate) fn linear_forms(graph: &Graph, is_open: &[bool]) -> Option<Vec<Vector>> {
    let mut is_exposed = vec![false; graph.node_count()];
    let and_gates = graph.gates().filter(|(_, gate)| !gate.is_xor());
    for read in and_gates.flat_map(|(_, gate)| gate.fanins()).chain(graph.outputs().iter().copied())
    {
        is_exposed[read.node()] = true;
    }
    let inputs = (0..graph.input_count()).filter(|&input| is_open[input]);
    let (exposed, hidden): (Vec<usize>, Vec<usize>) =
        inputs.partition(|&input| is_exposed[input + 1]);
    if hidden.is_empty() {
        return None;
    }
    let mut has_hidden_term = vec![false; graph.node_count()];
    hidden.iter().for_each(|&input| has_hidden_term[input + 1] = true);
    let mut sums = Vec::new();
    for (node, gate) in graph.gates().filter(|(_, gate)| gate.is_xor()) {
        let fanins = gate.fanins().map(Lit::node);
        if fanins.iter().any(|&fanin| has_hidden_term[fanin]) {
            has_hidden_term[node] = true;
            sums.push((node, fanins));
        }
    }
    let mut forms: Vec<Vector> = exposed.into_iter().map(Vector::unit).collect();
    let read_sums: Vec<usize> =
        sums.iter().map(|&(node, _)| node).filter(|&it| is_exposed[it]).collect();
    if read_sums.len() / 64 * graph.node_count() > MAX_VISITS {
        let reads = graph.reads();
        forms.extend(hidden.into_iter().filter(|&input| reads[input]).map(Vector::unit));
        return Some(forms);
    }
    for batch in read_sums.chunks(64) {
        // Bit i of a node's word says whether it is a term of the i-th sum.
        let mut term_of = vec![0u64; graph.node_count()];
        batch.iter().enumerate().for_each(|(lane, &node)| term_of[node] = 1 << lane);
        for &(node, fanins) in sums.iter().rev() {
            fanins.into_iter().for_each(|fanin| term_of[fanin] ^= term_of[node]);
        }
        let terms = |lane| {
            hidden.iter().copied().filter(|&input| term_of[input + 1] >> lane & 1 == 1).collect()
        };
        forms.extend((0..batch.len()).map(terms));
    }
    Some(forms)
}
