//! An engine, and how a function is brought into the form that it works on.

use std::borrow::Cow;

use crate::Function;
use crate::bdd::Bdd;
use crate::circuit::{Circuit, Graph};
use crate::gf2::Subspace;
use crate::run::{Answer, Job, Options, Stop};
use crate::sat::outside::OutsideSolver;

/// A method that computes V(f).
#[derive(Clone, Copy, Debug)]
pub struct Engine {
    pub(super) name: &'static str,
    pub(super) summary: &'static str,
    pub(super) method: Method,
}

/// The form of the function that an engine works on.
#[derive(Clone, Copy, Debug)]
pub(super) enum Method {
    Circuit(fn(&Graph, &Job) -> Result<Subspace, Stop>),
    Bdd(fn(&Bdd, &Job) -> Result<Subspace, Stop>),
    AsGiven(fn(&Function, &Job) -> Result<Subspace, Stop>),
    /// A circuit, with the help of a program.
    Outside(fn(&Graph, &OutsideSolver, &Job) -> Result<Subspace, Stop>, &'static OutsideSolver),
}

impl Engine {
    /// The name on the command line and in a sweep's rows.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The method, in one line.
    pub fn summary(&self) -> &'static str {
        self.summary
    }

    /// Computes V(f), or as much of it as the limits allow.
    pub fn solve(&self, function: &Function, options: &Options) -> Answer {
        let job = Job::start(function.input_count(), options);
        job.conclude(self.name, self.run(function, &job))
    }

    fn run(&self, function: &Function, job: &Job) -> Result<Subspace, Stop> {
        if let Function::Bdd(bdd) = function {
            job.count("bdd_nodes", bdd.node_count() as u64);
        }
        match self.method {
            Method::AsGiven(solve) => job.solving(|| solve(function, job)),
            Method::Circuit(solve) => {
                let circuit = as_circuit(function, job);
                job.solving(|| solve(circuit.graph(), job))
            }
            Method::Outside(solve, solver) => {
                let circuit = as_circuit(function, job);
                job.solving(|| solve(circuit.graph(), solver, job))
            }
            Method::Bdd(solve) => {
                let bdd = as_bdd(function, job)?;
                job.solving(|| solve(&bdd, job))
            }
        }
    }
}

fn as_circuit<'a>(function: &'a Function, job: &Job) -> Cow<'a, Circuit> {
    match function {
        Function::Circuit(circuit) => Cow::Borrowed(circuit),
        Function::Bdd(bdd) => Cow::Owned(job.building(|| bdd.expand())),
    }
}

fn as_bdd<'a>(function: &'a Function, job: &Job) -> Result<Cow<'a, Bdd>, Stop> {
    match function {
        Function::Bdd(bdd) => Ok(Cow::Borrowed(bdd)),
        Function::Circuit(circuit) => {
            let on_peak = |nodes: usize| job.raise("bdd_peak_nodes", nodes as u64);
            let bdd = job.building(|| crate::bdd::compile(circuit, &job.limits, &on_peak))?;
            on_peak(bdd.node_count());
            job.count("bdd_nodes", bdd.node_count() as u64);
            Ok(Cow::Owned(bdd))
        }
    }
}
