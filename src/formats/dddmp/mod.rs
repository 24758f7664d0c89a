//! DDDMP, in which CUDD and OxiDD store diagrams.
//!
//! Nodes count from 1, children first, and a negative number is a complemented edge. A node gives
//! its variable as a rank: its place, from the top, among the variables that the diagram tests.

mod binary;
mod header;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

/// A variable that the diagram tests.
#[derive(Clone, Copy)]
struct Variable {
    input: usize,
    level: usize,
}

/// The input on each level: the `support` on its own, and the other inputs ascending in the gaps.
fn order_around(support: &[Variable], input_count: usize) -> Vec<usize> {
    let (mut order, mut is_tested) = (vec![None; input_count], vec![false; input_count]);
    for variable in support {
        order[variable.level] = Some(variable.input);
        is_tested[variable.input] = true;
    }
    let mut others = (0..input_count).filter(|&input| !is_tested[input]);
    order.into_iter().filter_map(|input| input.or_else(|| others.next())).collect()
}
