//! From a circuit to a diagram, with OxiDD: which variable order to use, and how large a manager.

mod address_space;
mod attempt;
mod live_nodes;

use self::attempt::{Attempt, Failure};
use super::{Bdd, order};
use crate::circuit::Circuit;
use crate::{LimitReached, Limits};

/// OxiDD fixes its capacity up front and pays for all of its cache at once. So a compilation starts
/// small and starts over with more room, which also bounds the nodes made between two looks at the
/// clock.
const FIRST_CAPACITY: usize = 1 << 12;
const NODES_PER_INPUT: usize = 64;
const GROWTH: usize = 8;
const MAX_CAPACITY: usize = 1 << 31;
/// A circuit that outgrows this many nodes in its own input order is also tried depth first.
const ORDER_TRIAL_CAPACITY: usize = 1 << 18;
/// A node, its count of references, its slot in the unique table while that is rehashed, and its
/// share of the cache.
const BYTES_PER_NODE: u64 = 48;

/// Compiles `circuit` to a reduced diagram.
///
/// `on_peak` is told the most nodes that were alive between two gates, as that rises. An order that
/// was tried and dropped does not count, so the last value depends on the circuit alone.
pub(crate) fn compile(
    circuit: &Circuit,
    limits: &Limits,
    on_peak: &(dyn Fn(usize) + Sync),
) -> Result<Bdd, LimitReached> {
    let graph = circuit.graph();
    let affordable = (limits.memory() / BYTES_PER_NODE).min(MAX_CAPACITY as u64) as usize;
    let mut orders = vec![(0..graph.input_count()).collect::<Vec<_>>()];
    let mut has_tried_orders = false;
    let (mut outgrown, mut wanted) = (0, FIRST_CAPACITY);
    while wanted < NODES_PER_INPUT * graph.input_count() {
        wanted *= GROWTH;
    }
    loop {
        let is_order_settled = has_tried_orders;
        if wanted >= ORDER_TRIAL_CAPACITY && !std::mem::replace(&mut has_tried_orders, true) {
            orders.push(order::depth_first(graph));
        }
        let mut furthest = (0, 0, Vec::new());
        let mut capacity = wanted.min(affordable);
        let is_last = |capacity: usize| capacity < wanted || capacity == affordable;
        for order in orders {
            let manager;
            (manager, capacity) = address_space::new_manager(graph, capacity, outgrown)?;
            // A crowded manager spends its time collecting, so it is left as long as a larger fits.
            let room = if is_last(capacity) { capacity } else { capacity / 4 };
            let on_rise = if is_order_settled { on_peak } else { &|_| () };
            let attempt = Attempt { circuit, order: &order, capacity, room, limits, on_rise };
            let (result, peak) = address_space::on_deep_stack(graph, || attempt.run(&manager))?;
            match result {
                Err(Failure::Full(node)) if node > furthest.0 => furthest = (node, peak, order),
                Err(Failure::Full(_)) => {}
                Err(Failure::Limit(limit)) => {
                    on_peak(peak);
                    return Err(limit);
                }
                Ok(bdd) => {
                    on_peak(peak);
                    return Ok(bdd);
                }
            }
        }
        let (_, peak, order) = furthest;
        if is_last(capacity) {
            on_peak(peak);
            return Err(LimitReached::Memory);
        }
        orders = vec![order];
        (outgrown, wanted) = (capacity, wanted.saturating_mul(GROWTH));
    }
}

#[cfg(test)]
mod tests;
