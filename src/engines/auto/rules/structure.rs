//! What the wiring alone shows.

use std::collections::BinaryHeap;

use crate::circuit::{Gate, Graph, Lit};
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

/// Sums can share so much that spelling each out is quadratic. Then only unread inputs are found.
const VISITS_PER_NODE: usize = 64;

/// Linear forms of the inputs such that a shift that keeps them all is a period: the input terms of
/// each sum that an and gate or an output reads. Only the inputs marked in `can_flip` count, and
/// there is no result if each of those is a form by itself.
pub(crate) fn linear_forms(graph: &Graph, can_flip: &[bool]) -> Option<Vec<Vector>> {
    let mut is_exposed = vec![false; graph.node_count()];
    let and_gates = graph.gates().filter(|(_, gate)| !gate.is_xor());
    for read in and_gates.flat_map(|(_, gate)| gate.fanins()).chain(graph.outputs().iter().copied())
    {
        is_exposed[read.node()] = true;
    }
    let inputs = (0..graph.input_count()).filter(|&input| can_flip[input]);
    let (exposed, hidden): (Vec<usize>, Vec<usize>) =
        inputs.partition(|&input| is_exposed[input + 1]);
    if hidden.is_empty() {
        return None;
    }
    let mut has_hidden_term = vec![false; graph.node_count()];
    hidden.iter().for_each(|&input| has_hidden_term[input + 1] = true);
    let mut read_sums = Vec::new();
    for (node, gate) in graph.gates().filter(|(_, gate)| gate.is_xor()) {
        let is_sum_of_hidden = gate.fanins().iter().any(|fanin| has_hidden_term[fanin.node()]);
        // A sum that is a form itself can be left out of the forms that contain it.
        match is_exposed[node] {
            true => read_sums.extend(is_sum_of_hidden.then_some(gate)),
            false => has_hidden_term[node] = is_sum_of_hidden,
        }
    }
    let mut forms: Vec<Vector> = exposed.into_iter().map(Vector::unit).collect();
    let mut visits_left = VISITS_PER_NODE * graph.node_count();
    for sum in read_sums {
        let Some(form) = input_terms(graph, sum, &has_hidden_term, &mut visits_left) else {
            let reads = graph.reads();
            forms.extend(hidden.into_iter().filter(|&input| reads[input]).map(Vector::unit));
            break;
        };
        forms.push(form);
    }
    Some(forms)
}

/// The inputs that occur an odd number of times in `sum`, by way of the nodes that `follows` marks.
fn input_terms(
    graph: &Graph,
    sum: Gate,
    follows: &[bool],
    visits_left: &mut usize,
) -> Option<Vector> {
    let followed =
        |gate: Gate| gate.fanins().map(Lit::node).into_iter().filter(|&node| follows[node]);
    // Latest first, so that a node that occurs twice cancels before it is taken apart.
    let mut terms: BinaryHeap<usize> = followed(sum).collect();
    let mut inputs = Vec::new();
    while let Some(node) = terms.pop() {
        *visits_left = visits_left.checked_sub(1)?;
        match graph.gate(node) {
            _ if terms.peek() == Some(&node) => _ = terms.pop(),
            Some(gate) => terms.extend(followed(gate)),
            None => inputs.push(node - 1),
        }
    }
    Some(inputs.into_iter().collect())
}
