//! Points of a subcube that refute shifts to parallel subcubes, by simulation.

use std::cmp::Reverse;

use super::subcube::{Subcube, WORDS};
use crate::circuit::Block;
use crate::gf2::words::lane_of;
use crate::gf2::{Subspace, Vector};
use crate::support::random::Random;
use crate::{LimitReached, Limits};

/// The lanes before this one hold the corner and its neighbours, and the rest random points.
const FIRST_DENSE: usize = 32 * WORDS;

/// A point in each lane, and what they show of the candidates.
pub(super) struct Probes {
    /// For each free input, the lanes in which it differs from the corner.
    flips: Vec<(usize, Block<WORDS>)>,
    /// The candidates without their part on the free inputs.
    pub(super) shifts: Subspace,
    /// For each basis vector of `shifts`, the lanes that refute it.
    refuting: Vec<Block<WORDS>>,
}

impl Probes {
    pub(super) fn new(
        subcube: &Subcube,
        candidates: &Subspace,
        random: &mut Random,
        limits: &Limits,
    ) -> Result<Self, LimitReached> {
        let flips = |(index, &input): (usize, &usize)| {
            let (mut block, mut bits): (Block<WORDS>, u64) = ([0; WORDS], !0);
            let lane = 1 + index % (FIRST_DENSE - 1);
            block[lane / 64] = 1 << (lane % 64);
            for word in &mut block[FIRST_DENSE / 64..] {
                bits &= random.word();
                *word = bits;
            }
            (input, block)
        };
        let flips = subcube.free.iter().enumerate().map(flips).collect();
        let free: Vector = subcube.free.iter().copied().collect();
        let shifts = Subspace::span(candidates.basis().iter().map(|it| it ^ &(it & &free)));
        let mut probes = Self { flips, shifts, refuting: Vec::new() };
        let lanes = |shift: &Vector| limits.check_time().map(|()| probes.lanes(subcube, shift));
        probes.refuting = probes.shifts.basis().iter().map(lanes).collect::<Result<_, _>>()?;
        Ok(probes)
    }

    /// The span of the basis vectors that no lane refutes.
    pub(super) fn unrefuted(&self) -> Subspace {
        let basis = self.shifts.basis().iter().zip(&self.refuting);
        Subspace::span(basis.filter(|(_, lanes)| **lanes == [0; WORDS]).map(|it| it.0.clone()))
    }

    /// A few points that together refute all the other basis vectors.
    pub(super) fn cover(&self, subcube: &Subcube) -> Vec<Vector> {
        let mut chosen: Vec<usize> = Vec::new();
        for lanes in &self.refuting {
            if !chosen.iter().any(|&lane| lane_of(lanes, lane)) {
                chosen.extend(self.best_of(lanes));
            }
        }
        chosen.into_iter().map(|lane| self.point(subcube, lane)).collect()
    }

    /// A point x of the subcube at which f(x + `shift`) has another value, if a lane has one.
    pub(super) fn refutation(&self, subcube: &Subcube, shift: &Vector) -> Option<Vector> {
        self.best_of(&self.lanes(subcube, shift)).map(|lane| self.point(subcube, lane))
    }

    /// A sparse point leaves the solver the least, and one that refutes much is the most telling.
    fn best_of(&self, lanes: &Block<WORDS>) -> Option<usize> {
        let refuted = |lane: usize| self.refuting.iter().filter(|it| lane_of(*it, lane)).count();
        let refuting = (0..64 * WORDS).filter(|&lane| lane_of(lanes, lane));
        refuting.min_by_key(|&lane| (lane >= FIRST_DENSE, Reverse(refuted(lane))))
    }

    fn lanes(&self, subcube: &Subcube, shift: &Vector) -> Block<WORDS> {
        subcube.changed(self.flips.iter().copied().chain(shift.ones().map(|it| (it, [!0; WORDS]))))
    }

    fn point(&self, subcube: &Subcube, lane: usize) -> Vector {
        let flipped = self.flips.iter().filter(|(_, block)| lane_of(block, lane));
        &subcube.corner ^ &flipped.map(|&(input, _)| input).collect()
    }
}
