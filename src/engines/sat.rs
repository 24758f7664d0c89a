//! `sat` and `sat-cadical`: the two-solver search over all shifts.

use super::engine::{Engine, Method};
use crate::circuit::Graph;
use crate::gf2::{Subspace, Vector};
use crate::methods::cegar::Cegar;
use crate::run::{Job, Stop};
use crate::sat::{self, Solver};

pub(super) const VARISAT: Engine = Engine {
    name: "sat",
    summary: "guess a period and check it with a SAT miter, on varisat",
    method: Method::Circuit(solve::<sat::Varisat>),
};

#[cfg(feature = "cadical")]
pub(super) const CADICAL: Engine = Engine {
    name: "sat-cadical",
    summary: "the same on CaDiCaL",
    method: Method::Circuit(solve::<sat::Cadical>),
};

fn solve<S: Solver>(graph: &Graph, job: &Job) -> Result<Subspace, Stop> {
    Cegar::<S>::new(graph, Subspace::full(graph.input_count()), &[Vector::zero()], job).run()
}
