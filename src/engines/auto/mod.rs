//! `auto`: the method that suits the function.

use super::search::Search;
use super::{Engine, Job, Method, Stop, one_pass};
use crate::Function;
use crate::gf2::Subspace;
use crate::sat::BestSolver;

pub(super) const ENGINE: Engine = Engine {
    name: "auto",
    summary: "closes in from both sides with structure, simulation, tables, BDDs and SAT",
    method: Method::AsGiven(solve),
};

fn solve(function: &Function, job: &Job) -> Result<Subspace, Stop> {
    match function {
        Function::Bdd(bdd) => Ok(one_pass::periods(bdd, &job.limits)?),
        Function::Circuit(circuit) => {
            let all = Subspace::full(function.input_count());
            Search::<BestSolver>::new(circuit.graph(), all, job).run()
        }
    }
}
