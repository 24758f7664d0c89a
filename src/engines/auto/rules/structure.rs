//! What the wiring alone shows.

use std::collections::BinaryHeap;

use crate::circuit::{Graph, Lit};
use crate::engines::auto::tuning::SUM_VISITS_PER_NODE;
use crate::gf2::Vector;

/// For each node, whether it reads an input marked in `is_marked`.
pub(crate) fn nodes_reading(graph: &Graph, is_marked: &[bool]) -> Vec<bool> {
    let mut reads_marked = [&[false], is_marked].concat();
    for (_, gate) in graph.gates() {
        let [a, b] = gate.fanins();
        reads_marked.push(reads_marked[a.node()] | reads_marked[b.node()]);
    }
    reads_marked
}

/// The outputs, with false for each that reads no input marked in `is_marked`.
pub(crate) fn outputs_reading(graph: &Graph, is_marked: &[bool]) -> Vec<Lit> {
    let reads_marked = nodes_reading(graph, is_marked);
    let kept = |&output: &Lit| if reads_marked[output.node()] { output } else { Lit::FALSE };
    graph.outputs().iter().map(kept).collect()
}

/// The unit constraints of the inputs that are outputs themselves, which no period can flip.
pub(crate) fn copied_inputs(graph: &Graph) -> Vec<Vector> {
    let nodes = graph.outputs().iter().map(|output| output.node());
    nodes
        .filter(|node| (1..graph.first_gate()).contains(node))
        .map(|it| Vector::unit(it - 1))
        .collect()
}

/// For each node, whether an and gate reads it.
pub(crate) fn read_by_and_gates(graph: &Graph) -> Vec<bool> {
    let mut is_read = vec![false; graph.node_count()];
    for (_, gate) in graph.gates().filter(|(_, gate)| !gate.is_xor()) {
        gate.fanins().iter().for_each(|fanin| is_read[fanin.node()] = true);
    }
    is_read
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

/// Linear forms of the inputs such that a shift that keeps them all is a period: the input terms of
/// each sum that an and gate or an output reads. Only the inputs marked in `can_flip` count, and
/// there is no result if each of those is a form by itself.
pub(crate) fn linear_forms(graph: &Graph, can_flip: &[bool]) -> Option<Vec<Vector>> {
    let mut is_exposed = read_by_and_gates(graph);
    graph.outputs().iter().for_each(|output| is_exposed[output.node()] = true);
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
    let mut visits_left = SUM_VISITS_PER_NODE * graph.node_count();
    for sum in read_sums {
        let is_inner = |node: usize| has_hidden_term[node];
        let Some(terms) = odd_terms(graph, &sum.fanins(), is_inner, &mut visits_left) else {
            // Then only the unread inputs are found.
            let reads = graph.reads();
            forms.extend(hidden.into_iter().filter(|&input| reads[input]).map(Vector::unit));
            break;
        };
        forms.push(terms.into_iter().filter(|&term| is_inner(term)).map(|it| it - 1).collect());
    }
    Some(forms)
}

/// The nodes that occur an odd number of times in the sum of `roots`, once the xor gates for which
/// `is_inner` holds are taken apart. There is no result if the visits run out.
pub(crate) fn odd_terms(
    graph: &Graph,
    roots: &[Lit],
    is_inner: impl Fn(usize) -> bool,
    visits_left: &mut usize,
) -> Option<Vec<usize>> {
    // Latest first, so that a node that occurs twice cancels before it is taken apart.
    let mut waiting: BinaryHeap<usize> = roots.iter().map(|root| root.node()).collect();
    let mut terms = Vec::new();
    while let Some(node) = waiting.pop() {
        *visits_left = visits_left.checked_sub(1)?;
        match graph.gate(node).filter(|_| is_inner(node)) {
            _ if waiting.peek() == Some(&node) => _ = waiting.pop(),
            Some(gate) => waiting.extend(gate.fanins().map(Lit::node)),
            None => terms.push(node),
        }
    }
    Some(terms)
}
