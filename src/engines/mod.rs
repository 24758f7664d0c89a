//! The methods that compute V(f). All give the same space, exactly, for any function.

mod auto;
mod bdd_paper;
mod bitwise;
mod collision;
mod one_pass;
mod outside;
mod quantum;
mod sat;
mod table;

pub use bdd_paper::shifts_between;

use crate::Function;
use crate::bdd::Bdd;
use crate::circuit::Graph;
use crate::gf2::Subspace;
pub use crate::methods::components::{Component, ComponentError, component_structures};
pub use crate::run::{Answer, Monitor, Options, Stats, Status, Step};
use crate::run::{Job, Stop};
use crate::support::text::{printable, suggestion};

const ENGINES: &[Engine] = &[
    auto::ENGINE,
    sat::VARISAT,
    #[cfg(feature = "cadical")]
    sat::CADICAL,
    bitwise::ENGINE,
    one_pass::ENGINE,
    bdd_paper::ENGINE,
    table::ENGINE,
    collision::ENGINE,
    quantum::ENGINE,
];

/// No engine of this build has this name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no engine `{}`; {}", printable(.0), match .0.as_str() {
    "sat-cadical" => "it needs a build with the cargo feature `cadical`, and `sat` does not".into(),
    typed => suggestion(typed, ENGINES.iter().map(|engine| engine.name)),
})]
pub struct UnknownEngine(String);

/// A method that computes V(f).
#[derive(Clone, Copy, Debug)]
pub struct Engine {
    name: &'static str,
    summary: &'static str,
    method: Method,
}

/// The form of the function that an engine works on.
#[derive(Clone, Copy, Debug)]
enum Method {
    Circuit(fn(&Graph, &Job) -> Result<Subspace, Stop>),
    Bdd(fn(&Bdd, &Job) -> Result<Subspace, Stop>),
    AsGiven(fn(&Function, &Job) -> Result<Subspace, Stop>),
}

impl Default for Engine {
    /// `auto`.
    fn default() -> Self {
        auto::ENGINE
    }
}

impl Engine {
    /// Every engine of this build.
    pub fn all() -> &'static [Self] {
        ENGINES
    }

    /// The engine that has this name.
    pub fn named(name: &str) -> Result<Self, UnknownEngine> {
        let found = ENGINES.iter().find(|engine| engine.name == name);
        found.copied().ok_or_else(|| UnknownEngine(name.to_owned()))
    }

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
        let solving = |work: &dyn Fn() -> _| job.solving(work);
        if let Function::Bdd(bdd) = function {
            job.count("bdd_nodes", bdd.node_count() as u64);
        }
        match (self.method, function) {
            (Method::AsGiven(solve), _) => solving(&|| solve(function, job)),
            (Method::Bdd(solve), Function::Bdd(bdd)) => solving(&|| solve(bdd, job)),
            (Method::Circuit(solve), Function::Circuit(circuit)) => {
                solving(&|| solve(circuit.graph(), job))
            }
            (Method::Circuit(solve), Function::Bdd(bdd)) => {
                let circuit = job.building(|| bdd.expand());
                solving(&|| solve(circuit.graph(), job))
            }
            (Method::Bdd(solve), Function::Circuit(circuit)) => {
                let on_peak = |nodes: usize| job.raise("bdd_peak_nodes", nodes as u64);
                let compile = || crate::bdd::compile(circuit, &job.limits, &on_peak);
                let bdd = job.building(compile)?;
                on_peak(bdd.node_count());
                job.count("bdd_nodes", bdd.node_count() as u64);
                solving(&|| solve(&bdd, job))
            }
        }
    }
}
