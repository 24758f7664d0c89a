//! Meeting in the middle: all 2ⁿ shifts are tested with about 2·2^(n/2) evaluations a probe.
//!
//! A shift is a + b, with a in the low half of the inputs and b in the high half. If it is a period
//! then f(a + r) = f(b + r) for every probe r. So each half point gets a signature, a hash of its
//! values under all probes, and only pairs with equal signatures survive. A chance collision of
//! hashes adds a survivor and never loses one.

use crate::circuit::{Block, Graph, Program, Simulator};
use crate::gf2::words::{mask, transpose};
use crate::gf2::{Subspace, Vector};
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
    outputs: usize,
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

    pub(crate) fn new(graph: &Graph) -> Self {
        let (inputs, low) = (graph.input_count(), graph.input_count() / 2);
        let halves = [(low, 0), (inputs - low, low)].map(|(bits, offset)| {
            (0..1u64 << bits).map(|half| Signed { signature: 0, point: half << offset }).collect()
        });
        Self { program: Program::new(graph), inputs, outputs: graph.outputs().len(), halves }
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
        let mut simulator = Simulator::<WORDS>::new(&self.program);
        let mut values: Vec<Block<WORDS>> = Vec::with_capacity(64);
        for batch in self.halves.iter_mut().flat_map(|half| half.chunks_mut(64 * WORDS)) {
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
                for output in 0..self.outputs {
                    values.push(simulator.output(output));
                    if values.len() == 64 {
                        absorb(batch, &mut values);
                    }
                }
            }
            absorb(batch, &mut values);
        }
        self.halves.iter_mut().for_each(|half| half.sort_unstable_by_key(|half| half.signature));
        self.drop_unmatched();
        Ok(())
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

/// Mixes up to 64 values of each point into its signature, and clears them.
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
