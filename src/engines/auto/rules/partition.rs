//! A few inputs that the rest of the graph sees only through some signals, as the three inputs of
//! a full adder are seen only through their sum.
//!
//! Two values of those inputs that give the same signals are interchangeable, whatever the other
//! inputs are. A period must carry them to two values that are interchangeable too, and simulation
//! shows which pairs are not.

use std::time::{Duration, Instant};

use crate::circuit::{Cones, Graph, Lit, Program, Simulator};
use crate::engines::auto::tuning::{MAX_PARTITION_RUNS, PARTITION_OVERTIME};
use crate::gf2::words::{input_word, lane_of, mask};
use crate::gf2::{Subspace, Vector};
use crate::methods::truth_table::TruthTable;
use crate::support::random::Random;
use crate::{LimitReached, Limits};

/// The values of the largest set fill one block of the simulator.
pub(crate) const MAX_SET: usize = 9;
const WORDS: usize = 8;

/// The constraints of sets of at most `size` inputs, for as long as `effort` lasts. The outputs should
/// vary near the point 0, since that is where values are told apart.
pub(crate) fn constraints(
    graph: &Graph,
    size: usize,
    effort: Duration,
    random: &mut Random,
    limits: &Limits,
) -> Result<Vec<Vector>, LimitReached> {
    let (mut deadline, latest) =
        (Instant::now() + effort, Instant::now() + PARTITION_OVERTIME * effort);
    let mut sets = largest_small_supports(graph, size);
    random.shuffle(&mut sets);
    let (program, mut cones) = (Program::new(graph), Cones::new(graph));
    let mut constraints = Vec::new();
    for set in sets {
        limits.check_time()?;
        let signals = cones.cut(&signals_out_of(graph, &set));
        if signals.support == set {
            let tables = TruthTable::of_graph(&signals.graph, limits)?;
            let pairs: Vec<[usize; 2]> = TruthTable::collisions(&tables).collect();
            let found =
                possible_shifts(graph, &program, &set, &pairs, random).annihilator(set.len());
            constraints.extend(found.basis().iter().map(|constraint| constraint.spread(&set)));
            if found.dimension() > 0 {
                deadline = latest.min(Instant::now() + effort);
            }
        }
        if Instant::now() > deadline {
            break;
        }
    }
    Ok(constraints)
}

/// The supports of 2 to `size` inputs of the nodes that a node with a larger support reads.
fn largest_small_supports(graph: &Graph, size: usize) -> Vec<Vec<usize>> {
    let mut supports: Vec<Option<Vec<usize>>> = vec![Some(Vec::new())];
    supports.extend((0..graph.input_count()).map(|input| Some(vec![input])));
    let mut sets = Vec::new();
    for (_, gate) in graph.gates() {
        let [a, b] = gate.fanins().map(|fanin| supports[fanin.node()].as_deref());
        let union = a.zip(b).map(|(a, b)| {
            let mut union = [a, b].concat();
            union.sort_unstable();
            union.dedup();
            union
        });
        let union = union.filter(|union| union.len() <= size);
        if union.is_none() {
            sets.extend(
                [a, b].into_iter().flatten().filter(|set| set.len() > 1).map(<[_]>::to_vec),
            );
        }
        supports.push(union);
    }
    sets.sort_unstable();
    sets.dedup();
    sets
}

/// The nodes that read only inputs in `set`, and that an output or any other node reads.
fn signals_out_of(graph: &Graph, set: &[usize]) -> Vec<Lit> {
    let mut is_inside = vec![false; graph.node_count()];
    set.iter().for_each(|&input| is_inside[input + 1] = true);
    let mut signals = Vec::new();
    for (node, gate) in graph.gates() {
        let [a, b] = gate.fanins();
        match (is_inside[a.node()], is_inside[b.node()]) {
            (false, false) => {}
            (true, true) => is_inside[node] = true,
            (is_a, _) => signals.push(if is_a { a.positive() } else { b.positive() }),
        }
    }
    signals.extend(graph.outputs().iter().filter(|output| is_inside[output.node()]));
    signals.sort_unstable();
    signals.dedup();
    signals
}

/// The span of the shifts of `set` that carry no pair to two values that simulation tells apart.
fn possible_shifts(
    graph: &Graph,
    program: &Program,
    set: &[usize],
    pairs: &[[usize; 2]],
    random: &mut Random,
) -> Subspace {
    let values = 1 << set.len();
    let mut shifts: Vec<usize> = (1..values).collect();
    let mut simulator = Simulator::<WORDS>::new(program);
    for run in 0..if pairs.is_empty() { 0 } else { MAX_PARTITION_RUNS } {
        // Each stretch of `values` lanes has the other inputs at a point of its own near 0.
        (0..graph.input_count()).for_each(|input| *simulator.input(input) = [0; WORDS]);
        for stretch in 0..64 * WORDS / values {
            for _ in 0..random.below(2 + 2 * run) {
                let block = simulator.input(random.below(graph.input_count()));
                let lanes = stretch * values..(stretch + 1) * values;
                lanes.for_each(|lane| block[lane / 64] ^= 1 << (lane % 64));
            }
        }
        for (position, &input) in set.iter().enumerate() {
            *simulator.input(input) = std::array::from_fn(|word| input_word(position, word));
        }
        simulator.run();
        let mut signatures = vec![0u64; values];
        for output in (0..graph.outputs().len()).map(|output| simulator.output(output)) {
            for stretch in 0..64 * WORDS / values {
                let weight = random.word();
                for (value, signature) in signatures.iter_mut().enumerate() {
                    *signature ^= weight & mask(lane_of(&output, stretch * values + value));
                }
            }
        }
        let before = shifts.len();
        shifts.retain(|s| pairs.iter().all(|[a, b]| signatures[a ^ s] == signatures[b ^ s]));
        if shifts.is_empty() || (shifts.len() == before && run > 0) {
            break;
        }
    }
    Subspace::span(shifts.into_iter().map(|shift| Vector::from_words(&[shift as u64])))
}
