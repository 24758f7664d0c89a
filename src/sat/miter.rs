//! The miter f(x) ≠ f(x + s) for a fixed s.

use crate::circuit::{CircuitBuilder, Graph, Lit};
use crate::gf2::Vector;

/// A graph whose one output can be true exactly if `shift` is no period of `graph`.
///
/// With s as constants, structural hashing merges all that the two copies share. The question is
/// the same at x and x + s, so one input that s flips is fixed to 0 in x.
pub(crate) fn miter(graph: &Graph, shift: &Vector) -> Graph {
    let mut builder = CircuitBuilder::new(graph.input_count());
    let mut inputs = builder.inputs();
    let mut is_on_the_zero_side = Lit::TRUE;
    if let Some(pivot) = shift.lowest() {
        is_on_the_zero_side = !std::mem::replace(&mut inputs[pivot], Lit::FALSE);
    }
    let here = builder.embed(graph, &inputs);

    let there = builder.embed_shifted(graph, &inputs, shift);
    let differences: Vec<Lit> = here.iter().zip(there).map(|(&a, b)| builder.xor(a, b)).collect();
    let differ = builder.or_all(&differences);
    let root = builder.and(differ, is_on_the_zero_side);
    builder.into_graph(&[root])
}
