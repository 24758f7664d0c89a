//! The methods that compute V(f). All give the same space, exactly, for any function.

mod answer;
mod auto;
mod bdd_paper;
mod bitwise;
mod collision;
mod components;
mod job;
mod monitor;
mod one_pass;
mod quantum;
mod sat;
mod search;
mod signatures;
mod table;
mod truth_table;

use std::time::Duration;

pub use answer::{Answer, Stats, Status};
pub use bdd_paper::shifts_between;
pub use components::{Component, ComponentError, component_structures};
use job::{Job, Stop};
pub use monitor::Monitor;
use monitor::Progress;

use crate::bdd::Bdd;
use crate::circuit::Graph;
use crate::gf2::Subspace;
use crate::text::{printable, suggestion};
use crate::{Function, Limits};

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

/// How to run an engine. The default asks for the whole space, without limits, on one thread.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Stop at the first nonzero period.
    pub decide: bool,
    /// The time allowed. Engines look at the clock between steps, and so may overstay a little.
    pub timeout: Option<Duration>,
    /// The bytes allowed for each table or diagram. The SAT solvers' memory is not counted.
    pub memory: Option<u64>,
    /// The threads that `auto` may use, where 0 counts as 1. The other engines use one.
    pub threads: usize,
    /// Where the run shows its progress.
    pub monitor: Monitor,
}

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
        let job = Job {
            limits: Limits::new(options.timeout, options.memory),
            decide: options.decide,
            threads: options.threads.max(1),
            monitor: options.monitor.clone(),
        };
        *job.monitor.progress() = Progress::default();
        job.bound(function.input_count());
        let outcome = self.run(function, &job);
        let proven = job.monitor.snapshot();
        match outcome {
            Ok(periods) => {
                let dimension_at_most = periods.dimension();
                Answer { status: Status::Solved, periods, dimension_at_most, ..proven }
            }
            Err(Stop::Decided) => Answer { status: Status::Solved, ..proven },
            Err(Stop::Limit(limit)) => Answer { status: limit.into(), ..proven },
            Err(Stop::OutOfReach(reason)) => {
                Answer { status: Status::OutOfReach, detail: Some(reason), ..proven }
            }
        }
    }

    fn run(&self, function: &Function, job: &Job) -> Result<Subspace, Stop> {
        let solving = |work: &dyn Fn() -> _| job.monitor.timed(|run| &mut run.solve, work);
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
                let circuit = job.monitor.timed(|run| &mut run.build, || bdd.expand());
                solving(&|| solve(circuit.graph(), job))
            }
            (Method::Bdd(solve), Function::Circuit(circuit)) => {
                let on_peak = |nodes: usize| job.raise("bdd_peak_nodes", nodes as u64);
                let compile = || crate::bdd::compile(circuit, &job.limits, &on_peak);
                let bdd = job.monitor.timed(|run| &mut run.build, compile)?;
                on_peak(bdd.node_count());
                job.count("bdd_nodes", bdd.node_count() as u64);
                solving(&|| solve(&bdd, job))
            }
        }
    }
}
