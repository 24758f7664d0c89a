//! V(f) is the intersection over the outputs, and an output that reads few inputs has a table.

use std::time::{Duration, Instant};

use crate::circuit::{Cone, Cones, Graph, Lit};
use crate::gf2::Vector;
use crate::methods::truth_table::TruthTable;
use crate::{LimitReached, Limits};

const MAX_INPUTS: u32 = 28;

/// The constraints of the outputs whose tables take about `effort`, smallest first, and those outputs.
/// Inputs that are not marked in `can_flip` are known to be 0 in every period of penalty.
pub(crate) fn constraints(
    graph: &Graph,
    can_flip: &[bool],
    effort: Duration,
    limits: &Limits,
) -> Result<(Vec<Vector>, Vec<usize>), LimitReached> {
    let start = Instant::now();
    let sketches = graph.support_sketches();
    let is_small = |&output: &usize| (1..=MAX_INPUTS).contains(&sketches[output].count_ones());
    let mut outputs: Vec<usize> = (0..sketches.len()).filter(is_small).collect();
    outputs.sort_by_key(|&output| (sketches[output].count_ones(), sketches[output]));
    let mut groups: Vec<&[usize]> =
        outputs.chunk_by(|&a, &b| sketches[a] == sketches[b]).rev().collect();
    let (mut cones, mut can_flip) = (Cones::new(graph), can_flip.to_vec());
    let mut flippable = can_flip.iter().filter(|&&can_flip| can_flip).count();
    let (mut constraints, mut settled) = (Vec::new(), Vec::new());
    while let Some(group) = groups.pop().filter(|_| flippable > 0) {
        let least_inputs = sketches[group[0]].count_ones() as usize;
        if cost(least_inputs, 0) > effort || (!settled.is_empty() && start.elapsed() / 8 > effort) {
            break;
        }
        let roots: Vec<Lit> = group.iter().map(|&output| graph.outputs()[output]).collect();
        let Cone { graph: cone, support } = cones.cut(&roots);
        let bytes =
            (group.len() as u64 + 2).saturating_mul(TruthTable::bytes(support.len().min(60)));
        if group.len() > 1 && (support.len() > least_inputs || bytes > limits.memory()) {
            groups.extend(group.chunks(1));
            continue;
        }
        let is_affordable =
            cost(support.len(), cone.gate_count()) <= effort && bytes <= limits.memory();
        if !is_affordable || support.iter().all(|&input| !can_flip[input]) {
            continue;
        }
        for (table, &output) in TruthTable::of_graph(&cone, limits)?.iter().zip(group) {
            if support.iter().any(|&input| can_flip[input]) {
                for constraint in table.periods(limits)?.annihilator(support.len()).basis() {
                    let constraint = constraint.spread(&support);
                    if let (1, Some(input)) = (constraint.weight(), constraint.lowest()) {
                        flippable -= usize::from(std::mem::take(&mut can_flip[input]));
                    }
                    constraints.push(constraint);
                }
            }
            settled.push(output);
        }
    }
    Ok((constraints, settled))
}

/// About how long the table of a cone takes, and `Duration::MAX` if it has too many inputs.
pub(crate) fn cost(inputs: usize, gates: usize) -> Duration {
    if inputs > MAX_INPUTS as usize {
        return Duration::MAX;
    }
    Duration::from_nanos(((1 << inputs) * (gates as u64 + 100)) / 256)
}
