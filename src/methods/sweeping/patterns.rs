//! The points that are simulated, 64 at a time and as a word for each input.

use crate::circuit::Lit;
use crate::gf2::words::mask;
use crate::support::random::Random;

pub(super) struct Patterns {
    /// The value that each input had in the last counterexample that fixed it. Counterexamples for
    /// several parts of a circuit so add up to one for the whole, which random points never reach.
    latest: Vec<bool>,
    random: Random,
}

impl Patterns {
    pub(super) fn new(inputs: usize) -> Self {
        Self { latest: vec![false; inputs], random: Random::new(0) }
    }

    /// A point where the literals of inputs in `fixed` hold, and 63 that are one flip away from that,
    /// which tend to split the neighbouring classes too.
    pub(super) fn around(&mut self, fixed: &[Lit]) -> Vec<u64> {
        // A quarter of the points lie near the other extreme.
        let opposite = self.random.word() & self.random.word();
        let mut points: Vec<u64> =
            self.latest.iter().map(|&it| mask(it) ^ opposite ^ noise(&mut self.random)).collect();
        for lit in fixed {
            self.latest[lit.node() - 1] = !lit.is_negated();
            points[lit.node() - 1] = mask(!lit.is_negated());
        }
        for lane in (1..64).filter(|_| !fixed.is_empty()) {
            points[fixed[self.random.below(fixed.len())].node() - 1] ^= 1 << lane;
        }
        points
    }
}

/// Half of the bits are ones with probability 1/2, a quarter with 1/4 and the rest with 1/16.
fn noise(random: &mut Random) -> u64 {
    let (first, second) = (random.word(), random.word());
    first & (second | 0xffff_ffff) & ((second << 32 & second << 48) | 0xffff_ffff_ffff)
}
