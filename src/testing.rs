//! What the unit tests share: seeded inputs, and V(f) by its definition.

use proptest::test_runner::{Config, RngSeed};

use crate::circuit::{CircuitBuilder, Graph, Lit};
use crate::gf2::{Subspace, Vector};
use crate::support::random::Random;

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(0), failure_persistence: None, ..Config::default() }
}

/// A small circuit, often with unate inputs, ignored inputs or periods of several inputs.
pub(crate) fn random_graph(random: &mut Random, inputs: usize, outputs: usize) -> Graph {
    let mut builder = CircuitBuilder::new(inputs);
    let mut signals = builder.inputs();
    if inputs > 1 && random.bit() {
        let hidden = signals.swap_remove(random.below(inputs));
        for signal in &mut signals {
            if random.bit() {
                *signal = builder.xor(*signal, hidden);
            }
        }
    }
    signals.push(Lit::TRUE);
    let xor_percentage = random.below(4) * 15;
    for _ in 0..random.below(6 * inputs + 1) {
        let [a, b] =
            [(); 2].map(|()| signals[random.below(signals.len())].negated_if(random.bit()));
        let is_xor = random.below(100) < xor_percentage;
        signals.push(if is_xor { builder.xor(a, b) } else { builder.and(a, b) });
    }
    let late = &signals[signals.len() * 2 / 3..];
    let mut pick = || late[random.below(late.len())].negated_if(random.bit());
    let roots: Vec<Lit> =
        (0..outputs).map(|_| [pick(), pick()]).map(|[a, b]| builder.or(a, b)).collect();
    builder.into_graph(&roots)
}

pub(crate) fn point(bits: usize) -> Vector {
    Vector::from_words(&[bits as u64])
}

pub(crate) fn periods_by_definition(graph: &Graph) -> Subspace {
    let size = 1 << graph.input_count();
    let table: Vec<Vector> = (0..size).map(|x| graph.evaluate(&point(x))).collect();
    Subspace::span((0..size).filter(|s| (0..size).all(|x| table[x ^ s] == table[x])).map(point))
}
