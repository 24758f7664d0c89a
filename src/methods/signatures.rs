//! Meeting in the middle: all 2ⁿ shifts are tested with about 2·2^(n/2) evaluations a probe.
//!
//! A shift is a + b, with a in the low half of the inputs and b in the high half. If it is a period
//! then f(a + r) = f(b + r) for every probe r. So each half point gets a signature, a hash of its
//! values under all probes, and only pairs with equal signatures survive. A chance collision of
//! hashes adds a survivor and never loses one.
//!
//! The first probes can be a *grid*: all sums of k low and k high half points. Adding a low point only
//! permutes the low half, so those k² probes take k evaluations of each point.

use crate::circuit::{Block, Graph, Program, Simulator};
use crate::gf2::words::{mask, transpose};
use crate::gf2::{Subspace, Vector};
use crate::support::random::Random;
use crate::{LimitReached, Limits};

const WORDS: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Signed {
    signature: u64,
    point: u64,
}

/// The shifts of a graph of fewer than 64 inputs that no probe has refuted.
pub(crate) struct Signatures {
    program: Program,
    inputs: usize,
    /// The positions of the outputs that are not constant.
    outputs: Vec<usize>,
    /// Sorted, and with the same set of signatures in both.
    halves: [Vec<Signed>; 2],
}

impl Signatures {
    pub(crate) fn bytes(inputs: usize) -> u64 {
        size_of::<Signed>() as u64 * Self::first_points(inputs)
    }

    /// The evaluations that the first probe takes.
    pub(crate) fn first_points(inputs: usize) -> u64 {
        (1 << (inputs / 2)) + (1 << inputs.div_ceil(2))
    }

    /// All shifts, with the first inputs as the low half.
    pub(crate) fn new(graph: &Graph) -> Self {
        Self::split_at(graph, (1 << (graph.input_count() / 2)) - 1)
    }

    /// The shifts that survive a random grid of `side`² probes, of which 0 is one. The side is cut to
    /// keep a point's values within 64 bits.
    pub(crate) fn after_grid(
        graph: &Graph,
        side: usize,
        random: &mut Random,
        limits: &Limits,
    ) -> Result<Self, LimitReached> {
        // Neighbouring inputs often matter equally little, and a half of those would tell little.
        let order = random.permutation(graph.input_count());
        let low_inputs = order[..order.len() / 2].iter().map(|input| 1 << input).sum();
        let mut signatures = Self::split_at(graph, low_inputs);
        let width = signatures.outputs.len().max(1);
        let side = side.min((64 / width).isqrt());
        if side < 2 {
            signatures.probe(&[0], limits)?;
            return Ok(signatures);
        }
        let positions = signatures.halves.each_ref().map(|half| {
            (0..side)
                .map(|at| if at == 0 { 0 } else { random.below(half.len()) })
                .collect::<Vec<_>>()
        });
        // The value under low point i and high point j goes to bit i·strides[0] + j·strides[1].
        let strides = [side * width, width];
        for (ours, theirs) in [(0, 1), (1, 0)] {
            let points = positions[theirs].iter().map(|&at| signatures.halves[theirs][at].point);
            signatures.evaluate(ours, &points.collect::<Vec<_>>(), strides[theirs], limits)?;
            let evaluated: u64 =
                (0..side).map(|at| ((1 << width) - 1) << (at * strides[theirs])).sum();
            let half = &mut signatures.halves[ours];
            for (row, offset) in positions[ours].iter().enumerate().skip(1) {
                for at in 0..half.len() {
                    let values = half[at ^ offset].signature & evaluated;
                    half[at].signature |= values << (row * strides[ours]);
                }
            }
        }
        signatures.match_halves();
        Ok(signatures)
    }

    /// The sum of the half points at two positions is at first the one at the xor of the positions.
    fn split_at(graph: &Graph, low_inputs: u64) -> Self {
        let inputs = graph.input_count();
        let halves = [low_inputs, ((1 << inputs) - 1) ^ low_inputs].map(|within| {
            let mut next = 0u64;
            let signed = |_| {
                let following = next.wrapping_sub(within) & within;
                Signed { signature: 0, point: std::mem::replace(&mut next, following) }
            };
            (0..1u64 << within.count_ones()).map(signed).collect()
        });
        let outputs = graph.outputs().iter().enumerate().filter(|(_, it)| !it.is_constant());
        let outputs = outputs.map(|(position, _)| position).collect();
        Self { program: Program::new(graph), inputs, outputs, halves }
    }

    /// The evaluations that one more probe takes.
    pub(crate) fn points(&self) -> u64 {
        self.halves.iter().map(|half| half.len() as u64).sum()
    }

    /// The number of surviving shifts, 0 included.
    pub(crate) fn survivors(&self) -> u64 {
        self.groups().map(|(low, high)| low.len() as u64 * high.len() as u64).sum()
    }

    /// A nonzero survivor and its low half. If f differs at x and x plus the survivor, then the
    /// probe x plus the low half refutes it.
    pub(crate) fn survivor(&self) -> Option<(u64, u64)> {
        let firsts = |group: &'_ [Signed]| [0, 1].map(|at| group[at.min(group.len() - 1)].point);
        let pairs = self.groups().flat_map(|(low, high)| {
            let ([a0, a1], [b0, b1]) = (firsts(low), firsts(high));
            [(a0 | b0, a0), (a1 | b0, a1), (a0 | b1, a0)]
        });
        pairs.into_iter().find(|&(shift, _)| shift != 0)
    }

    /// The smallest space that holds all survivors.
    pub(crate) fn span(&self) -> Subspace {
        let mut by_pivot = [0u64; 64];
        let mut rank = 0;
        let generators = self.groups().flat_map(|(low, high)| {
            let (a, b) = (low[0].point, high[0].point);
            low.iter()
                .map(move |low| low.point | b)
                .chain(high.iter().map(move |high| a | high.point))
        });
        for mut shift in generators {
            while shift != 0 && by_pivot[shift.ilog2() as usize] != 0 {
                shift ^= by_pivot[shift.ilog2() as usize];
            }
            if shift != 0 {
                by_pivot[shift.ilog2() as usize] = shift;
                rank += 1;
            }
            if rank == self.inputs {
                break;
            }
        }
        Subspace::span(by_pivot.map(|shift| Vector::from_words(&[shift])))
    }

    /// Drops the shifts that flip `input`.
    pub(crate) fn exclude(&mut self, input: usize) {
        self.halves.iter_mut().for_each(|half| half.retain(|half| half.point >> input & 1 == 0));
        self.drop_unmatched();
    }

    pub(crate) fn probe(&mut self, probes: &[u64], limits: &Limits) -> Result<(), LimitReached> {
        (0..2).try_for_each(|half| self.evaluate(half, probes, self.outputs.len(), limits))?;
        self.match_halves();
        Ok(())
    }

    /// Absorbs the values of one `half` under the `probes`, each padded with zeros to `stride` bits.
    fn evaluate(
        &mut self,
        half: usize,
        probes: &[u64],
        stride: usize,
        limits: &Limits,
    ) -> Result<(), LimitReached> {
        let mut simulator = Simulator::<WORDS>::new(&self.program);
        let mut values: Vec<Block<WORDS>> = Vec::with_capacity(64);
        for batch in self.halves[half].chunks_mut(64 * WORDS) {
            limits.check_time()?;
            let mut coordinates = vec![[0; WORDS]; self.inputs];
            for (word, points) in batch.chunks(64).enumerate() {
                let mut words = [0; 64];
                words.iter_mut().zip(points).for_each(|(word, signed)| *word = signed.point);
                transpose(&mut words);
                coordinates.iter_mut().zip(words).for_each(|(block, bits)| block[word] = bits);
            }
            for probe in probes {
                for (input, block) in coordinates.iter().enumerate() {
                    *simulator.input(input) =
                        block.map(|word| word ^ mask(probe >> input & 1 == 1));
                }
                simulator.run();
                for output in (0..stride).map(|at| self.outputs.get(at)) {
                    values.push(output.map_or([0; WORDS], |&output| simulator.output(output)));
                    if values.len() == 64 {
                        absorb(batch, &mut values);
                    }
                }
            }
            absorb(batch, &mut values);
        }
        Ok(())
    }

    fn match_halves(&mut self) {
        self.halves.iter_mut().for_each(|half| half.sort_unstable_by_key(|half| half.signature));
        self.drop_unmatched();
    }

    fn groups(&self) -> impl Iterator<Item = (&[Signed], &[Signed])> {
        let [low, high] =
            [0, 1].map(|at| self.halves[at].chunk_by(|a, b| a.signature == b.signature));
        low.zip(high)
    }

    fn drop_unmatched(&mut self) {
        for _ in 0..2 {
            let [ours, theirs] = &mut self.halves;
            let mut rest = theirs.as_slice();
            ours.retain(|signed| {
                while rest.first().is_some_and(|other| other.signature < signed.signature) {
                    rest = &rest[1..];
                }
                rest.first().is_some_and(|other| other.signature == signed.signature)
            });
            self.halves.reverse();
        }
    }
}

/// Mixes up to 64 values of each point into its signature, and clears them. A signature of 0
/// becomes just those bits.
fn absorb(batch: &mut [Signed], values: &mut Vec<Block<WORDS>>) {
    if values.is_empty() {
        return;
    }
    for (word, points) in batch.chunks_mut(64).enumerate() {
        let mut of_points = [0; 64];
        of_points.iter_mut().zip(&*values).for_each(|(bits, block)| *bits = block[word]);
        transpose(&mut of_points);
        for (signed, bits) in points.iter_mut().zip(of_points) {
            let product =
                (signed.signature ^ signed.signature >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            signed.signature = product ^ bits;
        }
    }
    values.clear();
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{periods_by_definition, random_graph};

    #[test]
    fn a_grid_keeps_every_period_and_refutes_more_than_its_first_probe() {
        let (limits, mut survivors) = (Limits::default(), [0; 2]);
        for seed in 0..600 {
            let mut random = Random::new(seed);
            let (inputs, outputs) =
                (1 + seed as usize % 10, [1, 1, 2, 3, 4, 16, 70][seed as usize % 7]);
            let graph = random_graph(&mut random, inputs, outputs);
            let periods = periods_by_definition(&graph);
            for (side, total) in [1, 2 + random.below(8)].into_iter().zip(&mut survivors) {
                let left = Signatures::after_grid(&graph, side, &mut random, &limits).unwrap();
                let survives = |shift: &Vector| {
                    left.groups().any(|(low, high)| {
                        let sums = low.iter().flat_map(|a| high.iter().map(|b| a.point | b.point));
                        sums.into_iter().any(|sum| sum == shift.first_word())
                    })
                };
                assert!(periods.basis().iter().all(survives), "{graph:?}");
                *total += left.survivors() - (1 << periods.dimension());
            }
        }
        assert!(4 * survivors[1] < survivors[0], "{survivors:?}");
    }
}
