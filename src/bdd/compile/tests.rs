use std::sync::atomic::{AtomicUsize, Ordering};

use super::*;
use crate::Names;
use crate::circuit::{CircuitBuilder, Lit};

fn nodes_and_peak(circuit: &Circuit, memory: Option<u64>) -> Result<(usize, usize), LimitReached> {
    let peak = AtomicUsize::new(0);
    let on_peak = |nodes| _ = peak.fetch_max(nodes, Ordering::Relaxed);
    let bdd = compile(circuit, &Limits::new(None, memory), &on_peak)?;
    Ok((bdd.node_count(), peak.into_inner()))
}

/// Each new input goes below the sum so far, so each gate leaves a whole diagram dead.
fn parity(inputs: usize) -> Circuit {
    let mut builder = CircuitBuilder::new(inputs);
    let sum = builder.inputs().iter().fold(Lit::FALSE, |sum, &input| builder.xor(sum, input));
    builder.finish(&[sum], Names::default())
}

/// Whether two words are equal. It is exponential in the order of its inputs, and linear depth first.
fn equality(bits: usize) -> Circuit {
    let mut builder = CircuitBuilder::new(2 * bits);
    let inputs = builder.inputs();
    let differences = builder.xor_each(&inputs[..bits], &inputs[bits..]);
    let differ = builder.or_all(&differences);
    builder.finish(&[!differ], Names::default())
}

#[test]
fn the_peak_counts_the_live_nodes_whatever_the_table() {
    // At the last gate the sums of n - 1 and of n inputs are alive, and they share no node.
    let n = 200;
    let (last, before) = (2 * n - 1, 2 * (n - 1) - 1);
    for memory in [None, Some(1 << 20), Some(100_000)] {
        assert_eq!(nodes_and_peak(&parity(n), memory), Ok((last, last + before)), "{memory:?}");
    }
    assert_eq!(nodes_and_peak(&parity(n), Some(20_000)), Err(LimitReached::Memory));
    assert_eq!(nodes_and_peak(&parity(n), Some(0)), Err(LimitReached::Memory));
}

#[test]
fn an_order_that_was_dropped_leaves_no_peak() {
    let (nodes, peak) = nodes_and_peak(&equality(20), None).unwrap();
    assert_eq!(nodes, 60);
    assert!((60..200).contains(&peak), "{peak}");
}

#[test]
fn a_diagram_of_many_levels_does_not_overflow_the_stack() {
    let mut builder = CircuitBuilder::new(30_000);
    let all = builder.and_all(&builder.inputs());
    let circuit = builder.finish(&[!all], Names::default());
    assert_eq!(nodes_and_peak(&circuit, None).unwrap().0, 30_000);
}
