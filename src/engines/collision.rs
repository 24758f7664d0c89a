//! `collision`: the classical black-box search. Queries alone narrow the shifts down, and the miter
//! confirms those that survive, so that the answer is exact with or without Simon's promise.

use super::{Engine, Method};
use crate::circuit::Graph;
use crate::gf2::{Subspace, Vector};
use crate::methods::cegar::counterexample;
use crate::methods::signatures::Signatures;
use crate::run::{Job, Stop};

pub(super) const ENGINE: Engine = Engine {
    name: "collision",
    summary: "the classical black-box search, about 2·2^(n/2) queries, up to 48 inputs",
    method: Method::Circuit(solve),
};

const REACH: usize = 48;

fn solve(graph: &Graph, job: &Job) -> Result<Subspace, Stop> {
    Stop::check_reach("`collision` takes", graph.input_count(), REACH)?;
    job.check_room(Signatures::bytes(graph.input_count()))?;
    let mut signatures = Signatures::new(graph);
    let mut periods = Vec::new();
    let mut probe = Some(0);
    loop {
        if let Some(probe) = probe {
            let queries = signatures.points();
            signatures.probe(&[probe], &job.limits)?;
            job.count("queries", queries);
            let candidates = signatures.span().sum(&Subspace::span(periods.iter().cloned()));
            job.constrain("signatures", candidates.annihilator(graph.input_count()));
        }
        let Some((shift, low_half)) = signatures.survivor() else {
            return Ok(Subspace::span(periods));
        };
        let guess = Vector::from_words(&[shift]);
        probe = match counterexample(graph, &guess, job)? {
            Some(x) => Some(x.first_word() ^ low_half),
            None => {
                job.prove("miter", guess.clone())?;
                periods.push(guess);
                signatures.exclude(shift.trailing_zeros() as usize);
                None
            }
        };
    }
}
