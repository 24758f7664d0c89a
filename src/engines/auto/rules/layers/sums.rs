//! A linear layer. Outputs that are sums can be replaced by any basis of their span, and the reduced
//! echelon basis takes apart what an invertible matrix has mixed.

use crate::circuit::{CircuitBuilder, Graph, Lit};
use crate::engines::auto::rules::structure::{nodes_reading, odd_terms, read_by_and_gates};
use crate::engines::auto::tuning::{MAX_ELIMINATION_WORDS, SUM_VISITS_PER_NODE};
use crate::engines::one_pass::bases::Bases;
use crate::gf2::Vector;

/// The graph whose outputs are that basis, if it has fewer terms. A sum that an and gate reads
/// belongs to the layer below, and counts as one term.
pub(crate) fn peel(graph: &Graph, can_flip: &[bool]) -> Option<Graph> {
    let (can_change, is_factor) = (nodes_reading(graph, can_flip), read_by_and_gates(graph));
    let is_inner = |node: usize| {
        can_change[node] && !is_factor[node] && graph.gate(node).is_some_and(|gate| gate.is_xor())
    };
    let mut visits_left = SUM_VISITS_PER_NODE * graph.node_count();
    let mut sums = Vec::new();
    for &output in graph.outputs() {
        let mut terms = odd_terms(graph, &[output], is_inner, &mut visits_left)?;
        terms.retain(|&term| can_change[term]);
        sums.push(terms);
    }
    // Numbering only the terms keeps the rows short.
    let mut terms = sums.concat();
    let old_size = terms.len();
    terms.sort_unstable();
    terms.dedup();
    let basis = reduced_basis(&sums, &terms)?;
    if basis.iter().map(Vector::weight).sum::<usize>() >= old_size {
        return None;
    }
    let below = graph.cone(&terms.iter().copied().map(Lit::of_node).collect::<Vec<_>>());
    let mut builder = CircuitBuilder::with_capacity(graph.input_count(), graph.gate_count());
    let terms = builder.embed(&below, &builder.inputs());
    let mut sum =
        |row: &Vector| builder.xor_all(&row.ones().map(|at| terms[at]).collect::<Vec<_>>());
    let outputs: Vec<Lit> = basis.iter().map(&mut sum).collect();
    Some(builder.into_graph(&outputs))
}

/// The reduced basis of `sums` as positions in `terms`, unless it would take too long. The rows are
/// packed, because they fill up on the way however sparse they are in the end.
fn reduced_basis(sums: &[Vec<usize>], terms: &[usize]) -> Option<Vec<Vector>> {
    let words = terms.len().div_ceil(64);
    if sums.len().saturating_pow(2).saturating_mul(words) > MAX_ELIMINATION_WORDS {
        return None;
    }
    let packed = |sum: &Vec<usize>| {
        let mut row = vec![0; words];
        for column in sum.iter().map(|term| terms.partition_point(|other| other < term)) {
            row[column / 64] |= 1 << (column % 64);
        }
        row
    };
    let mut bases = Bases::new(words);
    let basis = bases.span(sums.iter().map(packed).collect());
    Some(bases.rows(basis).map(Vector::from_words).collect())
}
