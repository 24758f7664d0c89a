//! V(f) is the intersection over the outputs, and an output that reads few inputs has a table.

use std::time::{Duration, Instant};

use crate::circuit::{Cone, Cones, Graph, Lit};
use crate::gf2::Vector;
use crate::methods::truth_table::TruthTable;
use crate::{LimitReached, Limits};

const MAX_INPUTS: u32 = 28;

/// The checks of the outputs whose tables take about `effort`, smallest first, and those outputs.
/// Inputs that are not marked in `is_open` are known to be 0 in every period of interest.
pub(crate) fn checks(
    graph: &Graph,
    is_open: &[bool],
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
    let (mut cones, mut is_open) = (Cones::new(graph), is_open.to_vec());
    let mut open_count = is_open.iter().filter(|&&is_open| is_open).count();
    let (mut checks, mut settled) = (Vec::new(), Vec::new());
    while let Some(group) = groups.pop().filter(|_| open_count > 0) {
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
        if !is_affordable || support.iter().all(|&input| !is_open[input]) {
            continue;
        }
        for (table, &output) in TruthTable::of_graph(&cone, limits)?.iter().zip(group) {
            if support.iter().any(|&input| is_open[input]) {
                for check in table.periods(limits)?.annihilator(support.len()).basis() {
                    let check = check.spread(&support);
                    if let (1, Some(input)) = (check.weight(), check.lowest()) {
                        open_count -= usize::from(std::mem::take(&mut is_open[input]));
                    }
                    checks.push(check);
                }
            }
            settled.push(output);
        }
    }
    Ok((checks, settled))
}

/// About how long the table of a cone takes, and `Duration::MAX` if it has too many inputs.
pub(crate) fn cost(inputs: usize, gates: usize) -> Duration {
    if inputs > MAX_INPUTS as usize {
        return Duration::MAX;
    }
    Duration::from_nanos(((1 << inputs) * (gates as u64 + 100)) / 256)
}
