//! Subcircuits and random choices that several families share.

use crate::circuit::{CircuitBuilder, Lit};
use crate::gf2::{Subspace, Vector};
use crate::support::random::Random;

/// The sum and the carry of three bits.
pub(super) fn full_adder(builder: &mut CircuitBuilder, [a, b, c]: [Lit; 3]) -> [Lit; 2] {
    let half = builder.xor(a, b);
    let (both, passed) = (builder.and(a, b), builder.and(half, c));
    [builder.xor(half, c), builder.or(both, passed)]
}

/// A random space of `dimension` among `width` inputs that holds `first`.
pub(super) fn random_space(
    random: &mut Random,
    width: usize,
    dimension: usize,
    first: Option<Vector>,
) -> Subspace {
    let mut space = Subspace::span(first);
    while space.dimension() < dimension {
        let more = (space.dimension()..dimension).map(|_| random.vector(width));
        space = Subspace::span(space.basis().iter().cloned().chain(more));
    }
    space
}

/// A linear map of the inputs whose kernel is `kernel`: adds to x each basis vector whose pivot is
/// set in x, and drops the pivots. For one vector this is the construction in the paper's
/// introduction.
pub(super) fn project(builder: &mut CircuitBuilder, kernel: &Subspace) -> Vec<Lit> {
    let mut signals = builder.remainder(&builder.inputs(), kernel);
    signals.retain(|signal| !signal.is_constant());
    signals
}

/// Adds about `gates` random gates over `inputs`, and returns `outputs` signals that they all feed.
///
/// Gates picked blindly soon compute constants or reach no output. So the gates come in layers
/// that each read all of the layer before, and an and gate is only kept if it is far from constant
/// on a sample of points.
pub(super) fn random_logic(
    builder: &mut CircuitBuilder,
    random: &mut Random,
    inputs: &[Lit],
    gates: usize,
    outputs: usize,
) -> Vec<Lit> {
    if inputs.is_empty() {
        return (0..outputs).map(|_| Lit::constant(random.bit())).collect();
    }
    let mut layer: Vec<Signal> =
        inputs.iter().map(|&lit| Signal { lit, sample: random.word() }).collect();
    let mut earlier = layer.clone();
    let width = inputs.len().max(outputs).max(2);
    let closing_gates = width - outputs;
    let mut left = gates.saturating_sub(closing_gates).max(width - layer.len());
    while left > 0 {
        random.shuffle(&mut layer);
        for position in (0..width).rev().take(left) {
            let main = layer[position % layer.len()];
            let joined = join(builder, random, main, &earlier);
            match layer.len() < width {
                true => layer.push(joined),
                false => layer[position] = joined,
            }
        }
        left -= left.min(width);
        earlier.extend(&layer);
        earlier.drain(..earlier.len().saturating_sub(3 * width));
    }
    while layer.len() > outputs {
        let [a, b] = [(); 2].map(|()| layer.swap_remove(random.below(layer.len())));
        layer.push(join(builder, random, a, &[b]));
    }
    layer.iter().map(|signal| signal.lit).collect()
}

#[derive(Clone, Copy)]
struct Signal {
    lit: Lit,
    /// Its values at 64 random points.
    sample: u64,
}

/// One gate over `main` and one of `others`, which on the sample equals neither.
fn join(
    builder: &mut CircuitBuilder,
    random: &mut Random,
    main: Signal,
    others: &[Signal],
) -> Signal {
    for _ in 0..8 {
        let [a, b] = [main, others[random.below(others.len())]].map(|signal| match random.bit() {
            true => Signal { lit: !signal.lit, sample: !signal.sample },
            false => signal,
        });
        let (product, sum) = (a.sample & b.sample, a.sample ^ b.sample);
        let is_balanced = |sample: u64| (12..=52).contains(&sample.count_ones());
        if random.below(4) > 0 && is_balanced(product) && product != a.sample && product != b.sample
        {
            return Signal { lit: builder.and(a.lit, b.lit), sample: product };
        } else if is_balanced(sum) {
            return Signal { lit: builder.xor(a.lit, b.lit), sample: sum };
        }
    }
    main
}
