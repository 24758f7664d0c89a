//! V(f) is the intersection over the outputs, and an output that reads few inputs has a table.

use std::time::{Duration, Instant};

use crate::circuit::{Cone, Cones, Graph, Lit};
use crate::engines::auto::tuning::{
    MAX_GROUP_BYTES, MAX_TABLE_INPUTS, TABLE_OVERHEAD_GATES, TABLE_POINTS_PER_NANOSECOND,
};
use crate::gf2::Vector;
use crate::methods::truth_table::TruthTable;
use crate::{LimitReached, Limits};

pub(crate) struct Tabulation {
    pub(crate) constraints: Vec<Vector>,
    /// The outputs that every shift keeps that meets the constraints.
    pub(crate) settled: Vec<usize>,
    /// The least effort that another output's table may need, or `Duration::MAX` if none can have one.
    pub(crate) next_cost: Duration,
}

/// Tabulates the outputs whose tables each take up to about `effort`, smallest first, and begins no
/// further table after `time`. Inputs that are not marked in `can_flip` are known to be 0 in every
/// period of interest.
pub(crate) fn tabulate(
    graph: &Graph,
    can_flip: &[bool],
    effort: Duration,
    time: Duration,
    limits: &Limits,
) -> Result<Tabulation, LimitReached> {
    let start = Instant::now();
    let sketches = graph.support_sketches();
    let least_inputs = |output: usize| sketches[output].count_ones() as usize;
    let is_small = |&output: &usize| (1..=MAX_TABLE_INPUTS).contains(&least_inputs(output));
    let mut outputs: Vec<usize> = (0..sketches.len()).filter(is_small).collect();
    outputs.sort_by_key(|&output| (least_inputs(output), sketches[output]));
    let mut groups: Vec<&[usize]> =
        outputs.chunk_by(|&a, &b| sketches[a] == sketches[b]).rev().collect();
    let (mut cones, mut can_flip) = (Cones::new(graph), can_flip.to_vec());
    let mut flippable = can_flip.iter().filter(|&&can_flip| can_flip).count();
    let (mut constraints, mut settled, mut next_cost) = (Vec::new(), Vec::new(), Duration::MAX);
    while let Some(group) = groups.pop().filter(|_| flippable > 0) {
        limits.check_time()?;
        let least_cost = cost(least_inputs(group[0]), 0);
        if least_cost > effort || (!settled.is_empty() && start.elapsed() > time) {
            next_cost = next_cost.min(least_cost.max(effort / 2));
            break;
        }
        let roots: Vec<Lit> = group.iter().map(|&output| graph.outputs()[output]).collect();
        let Cone { graph: cone, support } = cones.cut(&roots);
        let table_bytes = TruthTable::bytes(support.len().min(MAX_TABLE_INPUTS));
        let has_room = (group.len() as u64 + 2) * table_bytes <= limits.memory();
        if group.len() > 1 && support.len() > least_inputs(group[0]) {
            groups.extend(group.chunks(1));
            continue;
        } else if group.len() > 1
            && (!has_room || group.len() as u64 * table_bytes > MAX_GROUP_BYTES)
        {
            groups.extend(group.chunks(group.len() / 2));
            continue;
        } else if !has_room || support.iter().all(|&input| !can_flip[input]) {
            continue;
        }
        let cost = cost(support.len(), cone.gate_count());
        if cost > effort || cost == Duration::MAX {
            next_cost = next_cost.min(cost);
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
    Ok(Tabulation { constraints, settled, next_cost })
}

/// About how long the table of a cone takes, and `Duration::MAX` if it has too many inputs.
pub(crate) fn cost(inputs: usize, gates: usize) -> Duration {
    if inputs > MAX_TABLE_INPUTS {
        return Duration::MAX;
    }
    let work = (1 << inputs) * (gates as u64 + TABLE_OVERHEAD_GATES);
    Duration::from_nanos(work / TABLE_POINTS_PER_NANOSECOND)
}
