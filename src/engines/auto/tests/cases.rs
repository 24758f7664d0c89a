//! Circuits whose periods are known.

use std::time::Duration;

use crate::circuit::{CircuitBuilder, Graph, Lit};
use crate::gf2::{Subspace, Vector};
use crate::support::random::Random;
use crate::testing::{periods_by_definition, random_graph};

pub(super) const AMPLE: Duration = Duration::from_secs(600);

/// A graph, its periods, and randomness for the test.
pub(super) type Case = (Graph, Subspace, Random);

/// Graphs of 1 to 8 inputs with their periods.
pub(super) fn small(count: u64) -> impl Iterator<Item = Case> {
    (0..count).map(|seed| {
        let mut random = Random::new(seed);
        let graph = random_graph(&mut random, 1 + seed as usize % 8, 1 + seed as usize % 3);
        let periods = periods_by_definition(&graph);
        (graph, periods, random)
    })
}

/// Graphs of 30 to 150 inputs with their periods. Small parts read inputs of their own, so V(f) is
/// the direct sum of theirs. An invertible map mixes the inputs, and the outputs are joined in a way
/// that keeps V(f): by invertible rounds, or as one test for a value that each part takes.
pub(super) fn large(count: u64) -> impl Iterator<Item = Case> {
    (0..count).map(|seed| {
        let mut random = Random::new(seed);
        let inputs = 30 + 6 * random.below(21);
        let mut builder = CircuitBuilder::new(inputs);
        // A part's signal i is flipped alone by the shift `shifts[i]`.
        let order = random.permutation(inputs);
        let mut signals: Vec<Lit> =
            order.iter().map(|&input| Lit::of_input(input).negated_if(random.bit())).collect();
        let mut shifts: Vec<Vector> = order.into_iter().map(Vector::unit).collect();
        for _ in 0..random.below(inputs / 2) {
            let target = random.below(inputs);
            let source = (target + 1 + random.below(inputs - 1)) % inputs;
            signals[target] = builder.xor(signals[target], signals[source]);
            shifts[source] = &shifts[source] ^ &shifts[target];
        }
        let (mut outputs, mut periods) = (Vec::new(), Vec::new());
        for (signals, shifts) in signals.chunks(6).zip(shifts.chunks(6)) {
            let mut part = random_graph(&mut random, 6, if seed % 3 == 0 { 1 } else { 2 });
            if random.below(4) == 0 {
                part = plus_shifted_copy(&part, &random.vector(6));
            }
            periods
                .extend(periods_by_definition(&part).basis().iter().map(|it| it.combine(shifts)));
            let value = part.evaluate(&random.vector(6));
            let copies = builder.embed(&part, signals).into_iter().enumerate();
            outputs.extend(copies.map(|(at, output)| output.negated_if(!value.get(at))));
        }
        match seed % 3 {
            0 => outputs = vec![builder.and_all(&outputs)],
            1 => add_products(&mut builder, &mut outputs, &mut random),
            _ => {}
        }
        (builder.into_graph(&outputs), Subspace::span(periods), random)
    })
}

/// g(x) + g(x + `shift`).
pub(super) fn plus_shifted_copy(graph: &Graph, shift: &Vector) -> Graph {
    let mut builder = CircuitBuilder::new(graph.input_count());
    let inputs = builder.inputs();
    let (here, there) =
        (builder.embed(graph, &inputs), builder.embed_shifted(graph, &inputs, shift));
    let sums = builder.xor_each(&here, &there);
    builder.into_graph(&sums)
}

/// The same function, but for its first output at `point`.
pub(super) fn changed_at(graph: &Graph, point: &Vector) -> Graph {
    let mut builder = CircuitBuilder::new(graph.input_count());
    let mut outputs = builder.embed(graph, &builder.inputs());
    let is_there = equals(&mut builder, point);
    outputs[0] = builder.xor(outputs[0], is_there);
    builder.into_graph(&outputs)
}

fn equals(builder: &mut CircuitBuilder, point: &Vector) -> Lit {
    let inputs = builder.inputs().into_iter().enumerate();
    builder.and_all(&inputs.map(|(at, input)| input.negated_if(!point.get(at))).collect::<Vec<_>>())
}

/// Adds to each of three or more wires in turn the product of the next two, which can be undone.
pub(super) fn add_products(builder: &mut CircuitBuilder, wires: &mut [Lit], random: &mut Random) {
    random.shuffle(wires);
    for target in 0..wires.len() {
        let [a, b] =
            [1, 2].map(|step| wires[(target + step) % wires.len()].negated_if(random.bit()));
        let product = builder.and(a, b);
        wires[target] = builder.xor(wires[target], product);
    }
}

/// The outputs of a look-up table, as trees of multiplexers.
pub(super) fn look_up(builder: &mut CircuitBuilder, table: &[usize], inputs: &[Lit]) -> Vec<Lit> {
    let output = |bit: usize| {
        let mut leaves: Vec<Lit> =
            table.iter().map(|it| Lit::constant(it >> bit & 1 == 1)).collect();
        for &input in inputs {
            leaves = leaves.chunks(2).map(|pair| builder.mux(input, pair[1], pair[0])).collect();
        }
        leaves[0]
    };
    (0..inputs.len()).map(output).collect()
}

/// A substitution–permutation network with S-boxes of four bits.
pub(super) fn cipher(width: usize, rounds: usize, random: &mut Random) -> Graph {
    let mut builder = CircuitBuilder::new(width);
    let mut wires = builder.inputs();
    for _ in 0..rounds {
        let table = random.permutation(16);
        wires = wires.chunks(4).flat_map(|nibble| look_up(&mut builder, &table, nibble)).collect();
        random.shuffle(&mut wires);
    }
    builder.into_graph(&wires)
}
