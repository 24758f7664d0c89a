//! `auto`: closes in on V(f) from both sides.
//!
//! It keeps the proven periods, and a space of candidates that holds all others. Tactics prove
//! periods or rule shifts out, until none is left. Each tactic is sound by itself, so the order in
//! which they run changes the time and never the answer.

mod base_points;
mod finding;
mod knowledge;
mod restriction;
mod rules;
mod schedule;
mod shares;
mod tactic;
mod tactics;
#[cfg(test)]
mod tests;
mod tuning;
mod workers;

use super::{Engine, Method, one_pass};
use crate::Function;
use crate::gf2::Subspace;
use crate::run::{Job, Stop};

pub(super) const ENGINE: Engine = Engine {
    name: "auto",
    summary: "closes in from both sides with structure, simulation, tables, BDDs and SAT",
    method: Method::AsGiven(solve),
};

fn solve(function: &Function, job: &Job) -> Result<Subspace, Stop> {
    match function {
        Function::Bdd(bdd) => Ok(one_pass::periods(bdd, &job.limits)?),
        Function::Circuit(circuit) => workers::close_in(circuit.graph(), job, tactics::all),
    }
}
