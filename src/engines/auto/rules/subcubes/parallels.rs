//! The search for the parallel subcubes on which f may have the same constant value.

use std::time::{Duration, Instant};

use super::probes::Probes;
use super::subcube::Subcube;
use crate::LimitReached;
use crate::circuit::Lit;
use crate::engines::auto::tuning::MOST_UNREFUTED_SHIFTS;
use crate::gf2::{Subspace, Vector};
use crate::run::Job;
use crate::sat::{BestSolver, Prover, Solver, Verdict};
use crate::support::random::Random;

/// A solver proposes shifts outside the span of those that may lead to such a subcube. Each is
/// refuted by a point, or else joins the span, until there is no other.
pub(crate) struct Parallels {
    subcube: Subcube,
    probes: Probes,
    unrefuted: Subspace,
    /// It works in the coordinates of the probes' shifts.
    prover: Prover<BestSolver>,
    /// The proposal as signals of the solver.
    shift: Vec<Lit>,
    /// The points that the solver has yet to be told.
    waiting: Vec<Vector>,
    /// The search is lost once the solver has more gates than this.
    pub(crate) max_gates: usize,
}

impl Parallels {
    /// The search, if simulation promises to rule out `least_gain` dimensions of the `candidates`,
    /// and f is proven constant on the subcube within `time`.
    pub(crate) fn of(
        mut subcube: Subcube,
        candidates: &Subspace,
        least_gain: usize,
        time: Duration,
        random: &mut Random,
        job: &Job,
    ) -> Result<Option<Self>, LimitReached> {
        let probes = Probes::new(&subcube, candidates, random, &job.limits)?;
        let (shifts, unrefuted) = (probes.shifts.dimension(), probes.unrefuted().dimension());
        let is_promising = !subcube.free.is_empty()
            && shifts >= unrefuted + least_gain
            && unrefuted as f64 <= shifts as f64 * MOST_UNREFUTED_SHIFTS;
        if !is_promising || !subcube.make_constant(time, job)? {
            return Ok(None);
        }
        let probes = Probes::new(&subcube, candidates, random, &job.limits)?;
        let mut prover = Prover::on(probes.shifts.dimension(), BestSolver::new(&job.limits));
        let shift = prover.builder.combination(probes.shifts.basis(), subcube.graph.input_count());
        let (unrefuted, waiting) = (probes.unrefuted(), probes.cover(&subcube));
        Ok(Some(Self { subcube, probes, unrefuted, prover, shift, waiting, max_gates: usize::MAX }))
    }

    /// The constraints on the periods among the candidates, unless `pause_at` comes first.
    pub(crate) fn pursue(
        &mut self,
        pause_at: Instant,
        job: &Job,
    ) -> Result<Option<Vec<Vector>>, LimitReached> {
        while Instant::now() < pause_at && !self.is_lost() {
            let Self { subcube, probes, unrefuted, prover, shift, waiting, .. } = self;
            job.limits.check_time()?;
            if let Some(point) = waiting.pop() {
                let has_value = subcube.has_value(&mut prover.builder, &point, shift);
                prover.assert(has_value);
                continue;
            }
            let remainder = prover.builder.remainder(shift, unrefuted);
            let is_outside = prover.builder.or_all(&remainder);
            prover.assert(is_outside);
            let proposed = match prover.solve(&[], Some(pause_at), &job.conflict_counter())? {
                Verdict::Satisfied(sum) => sum.combine(probes.shifts.basis()),
                Verdict::Unsatisfiable => return Ok(Some(self.constraints())),
                Verdict::Open => break,
            };
            match probes.refutation(subcube, &proposed) {
                Some(point) => waiting.push(point),
                None => *unrefuted = unrefuted.sum(&Subspace::span([proposed])),
            }
        }
        Ok(None)
    }

    pub(crate) fn is_lost(&self) -> bool {
        self.prover.builder.graph().gate_count() > self.max_gates
    }

    fn constraints(&self) -> Vec<Vector> {
        let free = Subspace::span(self.subcube.free.iter().copied().map(Vector::unit));
        self.unrefuted.sum(&free).annihilator(self.subcube.graph.input_count()).basis().to_vec()
    }
}
