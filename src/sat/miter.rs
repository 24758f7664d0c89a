//! The miter f(x) ≠ f(x + s) for fixed shifts s.

use crate::circuit::{CircuitBuilder, Graph, Lit};
use crate::gf2::Subspace;

/// A graph whose one output can be true exactly if some member of `shifts` is no period of `graph`.
/// It compares f at x and at the member of x + `shifts` that is zero at all pivots.
///
/// With the shifts as constants, structural hashing merges all that the two copies share.
pub(crate) fn miter(graph: &Graph, shifts: &Subspace) -> Graph {
    let mut builder = CircuitBuilder::new(graph.input_count());
    let mut inputs = builder.inputs();
    let mut is_moved = Lit::TRUE;
    // A single shift moves only the points where its pivot is 1.
    if let (1, Some(pivot)) = (shifts.dimension(), shifts.pivots().next()) {
        is_moved = std::mem::replace(&mut inputs[pivot], Lit::TRUE);
    }
    let here = builder.embed(graph, &inputs);
    let moved = builder.remainder(&inputs, shifts);
    let there = builder.embed(graph, &moved);
    let differences = builder.xor_each(&here, &there);
    let differ = builder.or_all(&differences);
    let root = builder.and(differ, is_moved);
    builder.into_graph(&[root])
}
