//! `bitwise`: the search by decisions from the paper. It fixes each bit of s to 0 if a nonzero
//! period then remains and to 1 otherwise, and uses nothing of the answers but yes or no.

use super::{Engine, Method};
use crate::LimitReached;
use crate::circuit::Graph;
use crate::gf2::{Subspace, Vector};
use crate::methods::cegar::Cegar;
use crate::run::{Job, Stop};
use crate::sat::BestSolver;

pub(super) const ENGINE: Engine = Engine {
    name: "bitwise",
    summary: "the paper's search, one SIMCIRC decision for each bit of a period",
    method: Method::Circuit(solve),
};

fn solve(graph: &Graph, job: &Job) -> Result<Subspace, Stop> {
    let n = graph.input_count();
    let search = Cegar::new(graph, Subspace::full(n), &[Vector::zero()], job);
    let mut oracle = Oracle { search, witness: None, job };
    let mut periods = Vec::new();
    while oracle.decide(&[])? {
        let mut bits = Vec::with_capacity(n);
        for input in 0..n {
            bits.push(false);
            bits[input] = !oracle.decide(&bits)?;
        }
        let period: Vector = (0..n).filter(|&input| bits[input]).collect();
        job.prove("decisions", period.clone())?;
        oracle.search.divide_by(&period);
        oracle.witness = None;
        periods.push(period);
    }
    Ok(Subspace::span(periods))
}

struct Oracle<'a> {
    search: Cegar<'a, BestSolver>,
    /// The period behind the last yes, which spares proving it again for every bit.
    witness: Option<Vector>,
    job: &'a Job,
}

impl Oracle<'_> {
    /// Whether a nonzero period starts with `prefix`.
    fn decide(&mut self, prefix: &[bool]) -> Result<bool, LimitReached> {
        self.job.count("decisions", 1);
        let fits =
            |period: &Vector| prefix.iter().enumerate().all(|(at, &bit)| period.get(at) == bit);
        if self.witness.as_ref().is_some_and(fits) {
            return self.job.limits.check_time().map(|()| true);
        }
        let Some(period) = self.search.find(prefix)? else { return Ok(false) };
        self.witness = Some(period);
        Ok(true)
    }
}
