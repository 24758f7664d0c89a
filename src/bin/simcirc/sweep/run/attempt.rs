//! A request's question, as it is put to the library.

use std::time::Duration;

use anyhow::Result;
use simcirc::analysis::{Kind, Options, Space, Status, Task};
use simcirc::engines::{Engine, OutsideSolver, SolverFailure};
use simcirc::{Function, Limits};

use super::request::{Prepared, Request};
use crate::sweep::plan::solvers::Reads;
use crate::system::machine;

/// One thread runs it, while another may ask how far it is.
pub struct Attempt {
    pub prepared: &'static Prepared,
    pub kind: Kind,
    /// By [`machine::clock`].
    pub began: Duration,
    method: Method,
}

enum Method {
    Engine(Task<'static, Space>),
    Qbf(&'static OutsideSolver),
}

pub enum Outcome {
    Space(Box<Space>),
    /// A QBF solver says only whether there is a nonzero vector, and at a limit not even that.
    Qbf {
        exists: Option<Result<bool, SolverFailure>>,
        seconds: f64,
    },
}

impl Attempt {
    /// Reads or generates the instance. What the engine borrows is leaked, since the engine may run
    /// until the process ends.
    pub fn prepare(request: &Request) -> Result<Self> {
        let prepared: &Prepared = Box::leak(Box::new(request.prepare()?));
        let question = request.row.question;
        let kind = if question.linear { Kind::LinearStructures } else { Kind::Periods };
        // No time limit, which the worker keeps itself: one would slow varisat by nearly half.
        let options = Options::new().memory(request.limits.memory_bytes).decide(question.decide);
        let on = |engine| {
            let (function, options) = (&prepared.instance.function, options.engine(engine));
            let task = match &prepared.dont_cares {
                Some(dont_cares) => Task::best_completion(function, dont_cares, &options),
                None => Ok(Task::space(function, kind, &options)),
            };
            task.map(Method::Engine)
        };
        let method = match &request.program {
            None => on(Engine::named(&request.row.engine)?)?,
            Some(program) => {
                let solver = Box::leak(Box::new(program.solver(&request.row.engine)));
                match program.reads {
                    Reads::Dimacs => on(Engine::outside(solver))?,
                    Reads::Qdimacs => Method::Qbf(solver),
                }
            }
        };
        Ok(Self { prepared, kind, began: machine::clock(), method })
    }

    pub fn run(&self) -> Outcome {
        match &self.method {
            Method::Engine(task) => Outcome::Space(task.run().into()),
            Method::Qbf(solver) => {
                let ask = |function: &Function| solver.has_period(function, &Limits::default());
                let function = &self.prepared.instance.function;
                let exists = match self.kind {
                    Kind::LinearStructures => ask(&function.plus_free_outputs()),
                    _ => ask(function),
                };
                Outcome::Qbf { exists: Some(exists), seconds: self.seconds() }
            }
        }
    }

    pub fn so_far(&self) -> Outcome {
        match &self.method {
            Method::Engine(task) => Outcome::Space(task.so_far(Status::Timeout).into()),
            Method::Qbf(_) => Outcome::Qbf { exists: None, seconds: self.seconds() },
        }
    }

    fn seconds(&self) -> f64 {
        machine::clock().saturating_sub(self.began).as_secs_f64()
    }
}
