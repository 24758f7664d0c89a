//! Guessing the period of a graph whose outputs choose between two functions by one input.
//!
//! If one function is the other with some inputs negated, then each output that rises with such an
//! input in one falls with it in the other. Boolean matching finds input phases by the same
//! signatures. Only a proof makes the guess a period.

use super::tuning::{MAX_GUESSING_STEPS, SIGNIFICANT_PRODUCT};
use crate::circuit::{Graph, Lit, Program, Simulator};
use crate::gf2::Vector;
use crate::support::random::Random;

const WORDS: usize = 8;

/// A shift that flips the choosing input and may be a period, if most outputs are such a choice.
pub(crate) fn guessed_shift(graph: &Graph, random: &mut Random) -> Option<Vector> {
    let (selector, branches) = branches(graph)?;
    let by_paths = agreement_of_paths(&branches);
    let unsettled: Vec<usize> = (0..by_paths.len()).filter(|&at| by_paths[at] == 0).collect();
    let by_samples = agreement_of_correlations(&branches, &unsettled, random);
    let opposed = (0..by_paths.len()).filter(|&at| by_paths[at] < 0);
    let also_opposed = unsettled.into_iter().zip(by_samples).filter(|it| it.1 < 0).map(|it| it.0);
    Some(opposed.chain(also_opposed).chain([selector]).collect())
}

/// The input by which most outputs choose, and a graph with the two branches of each in turn.
fn branches(graph: &Graph) -> Option<(usize, Graph)> {
    let choice = |output: &Lit| {
        let gate = graph.gate(output.node()).filter(|gate| !gate.is_xor())?;
        graph.as_choice(gate).filter(|[condition, ..]| graph.gate(condition.node()).is_none())
    };
    let mut choices: Vec<[Lit; 3]> = graph.outputs().iter().filter_map(choice).collect();
    choices.sort_unstable();
    let selector = choices.get(choices.len() / 2)?[0].node();
    choices.retain(|[condition, ..]| condition.node() == selector);
    let of_gates = graph.outputs().iter().filter(|it| graph.gate(it.node()).is_some()).count();
    let roots: Vec<Lit> = choices.iter().flat_map(|&[_, then, other]| [then, other]).collect();
    (2 * choices.len() > of_gates).then(|| (selector - 1, graph.cone(&roots)))
}

/// For each input, the pairs of branches that it reaches by paths of one and the same sign, less
/// those that it reaches by paths of opposite signs.
fn agreement_of_paths(branches: &Graph) -> Vec<i64> {
    let mut agreement = vec![0; branches.input_count()];
    let batches = agreement.chunks_mut(64).take(MAX_GUESSING_STEPS / branches.node_count());
    for (index, batch) in batches.enumerate() {
        let mut lanes_of = vec![0; branches.input_count()];
        (0..batch.len()).for_each(|lane| lanes_of[64 * index + lane] = 1 << lane);
        let paths = branches.paths_from(&lanes_of);
        for pair in branches.outputs().chunks(2) {
            let [[a_keeps, a_turns], [b_keeps, b_turns]] = [0, 1].map(|at| paths[pair[at].node()]);
            let unate = (a_keeps ^ a_turns) & (b_keeps ^ b_turns);
            let is_negated = pair[0].is_negated() != pair[1].is_negated();
            for lane in Vector::from_words(&[unate]).ones() {
                let is_opposed = ((a_keeps ^ b_keeps) >> lane & 1 == 1) != is_negated;
                batch[lane] += if is_opposed { -1 } else { 1 };
            }
        }
    }
    agreement
}

/// For each of `inputs`, the same count by the sign of its correlation with each branch at random
/// points. A majority of n inputs correlates with each by about 1/√n, so the points grow with n.
fn agreement_of_correlations(branches: &Graph, inputs: &[usize], random: &mut Random) -> Vec<i64> {
    let outputs = branches.outputs().len();
    let steps_per_block = WORDS * (branches.node_count() + inputs.len() * outputs);
    let blocks = branches.input_count().div_ceil(WORDS).min(MAX_GUESSING_STEPS / steps_per_block);
    if blocks == 0 {
        return Vec::new();
    }
    let program = Program::new(branches);
    let mut simulator = Simulator::<WORDS>::new(&program);
    let mut mismatches = vec![vec![0; outputs]; inputs.len()];
    for block in 0..blocks {
        for input in 0..branches.input_count() {
            simulator.input(input).fill_with(|| random.word());
        }
        simulator.run();
        let values: Vec<_> = (0..outputs).map(|output| simulator.output(output)).collect();
        // Branches that hardly ever vary correlate with nothing.
        if block == 0 && values.iter().all(|value| [[0; WORDS], [!0; WORDS]].contains(value)) {
            return Vec::new();
        }
        for (&input, counts) in inputs.iter().zip(&mut mismatches) {
            let block = *simulator.input(input);
            for (count, value) in counts.iter_mut().zip(&values) {
                *count += (0..WORDS).map(|at| (block[at] ^ value[at]).count_ones()).sum::<u32>();
            }
        }
    }
    let points = (64 * WORDS * blocks) as i64;
    let vote = |pair: &[u32]| {
        let product: i64 = pair.iter().map(|&count| points - 2 * i64::from(count)).product();
        if product.abs() > SIGNIFICANT_PRODUCT * points { product.signum() } else { 0 }
    };
    mismatches.iter().map(|counts| counts.chunks(2).map(vote).sum()).collect()
}
