//! Programs as engines: a SAT solver inside the two-solver search, or a QBF solver on the whole
//! question.

use std::io::{self, Write};

use super::engine::{Engine, Method};
use crate::circuit::Graph;
use crate::formats::{self, Format, WriteOptions};
use crate::gf2::{Subspace, Vector};
use crate::methods::cegar::Cegar;
use crate::run::{Job, Stop};
use crate::sat::Solver;
use crate::sat::outside::{OutsideCalls, OutsideSolver, SolverFailure};
use crate::{Function, Limits};

impl Engine {
    /// The engine `sat`, with `solver` answering each SAT call. Every model is checked, but a claim
    /// that there is none is believed. A solver that fails gives [`Status::Failed`].
    ///
    /// ```
    /// use std::sync::LazyLock;
    ///
    /// use simcirc::engines::{Engine, OutsideSolver};
    ///
    /// static CMS: LazyLock<OutsideSolver> =
    ///     LazyLock::new(|| OutsideSolver::new("cms", "cryptominisat5", ["--verb", "0", "{}"]));
    ///
    /// assert_eq!(Engine::outside(&CMS).name(), "cms");
    /// ```
    ///
    /// [`Status::Failed`]: super::Status::Failed
    pub fn outside(solver: &'static OutsideSolver) -> Self {
        Self {
            name: solver.name(),
            summary: "guess a period and check it with a SAT miter, on an outside solver",
            method: Method::Outside(solve, solver),
        }
    }
}

fn solve(graph: &Graph, solver: &OutsideSolver, job: &Job) -> Result<Subspace, Stop> {
    let calls = OutsideCalls::to(solver.clone(), &job.limits);
    let shifts = Subspace::full(graph.input_count());
    let outcome =
        Cegar::on(calls.another(&job.limits), graph, shifts, &[Vector::zero()], job).run();
    calls.failure().map_or(outcome, |failure| Err(Stop::Failed(format!("the solver {failure}"))))
}

impl OutsideSolver {
    /// The paper's SIMCIRC, put to this program as one formula in QDIMACS. Its word is not checked.
    pub fn has_period(&self, function: &Function, limits: &Limits) -> Result<bool, SolverFailure> {
        let write = |out: &mut dyn Write| {
            let format = Format::named("qdimacs").ok_or(io::ErrorKind::Unsupported)?;
            formats::write(function, format, out, &WriteOptions::default())
                .map_err(io::Error::other)
        };
        Ok(self.ask("qdimacs", write, limits)?.is_satisfiable)
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::formats::parse_expression;
    use crate::run::{Options, Status};

    fn shell(script: &str) -> &'static OutsideSolver {
        Box::leak(Box::new(OutsideSolver::new("fake", "sh", ["-c", script])))
    }

    fn function() -> Function {
        parse_expression("(a ^ b) & (b ^ c) | d & e").unwrap().function
    }

    #[test]
    fn a_solver_that_misbehaves_fails_with_the_cause() {
        for (script, cause) in [
            ("exit 10", "printed no model"),
            ("echo 'v -1 -2147483648 0'; exit 10", "wrong model"),
            ("echo one >&2; echo two >&2; exit 3", "exit status: 3: two"),
            ("echo s UNSATISFIABLE; kill -KILL $$", "SIGKILL"),
            ("true", "no clear answer"),
        ] {
            let answer = Engine::outside(shell(script)).solve(&function(), &Options::default());
            assert_eq!((answer.status, answer.dimension()), (Status::Failed, None), "{script}");
            assert!(answer.detail.as_ref().unwrap().contains(cause), "{:?}", answer.detail);
        }
    }

    #[test]
    fn a_solver_that_hangs_is_ended_at_the_time_limit() {
        let options = Options { timeout: Some(Duration::from_millis(50)), ..Options::default() };
        let answer = Engine::outside(shell("exec sleep 1000")).solve(&function(), &options);
        assert_eq!(answer.status, Status::Timeout);
    }

    #[test]
    fn a_command_that_names_no_file_gets_the_formula_as_its_input() {
        let solver = shell("grep -q '^a ' && exit 10");
        assert!(solver.has_period(&function(), &Limits::default()).unwrap());
    }
}
