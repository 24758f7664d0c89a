//! Testing one suspected period or linear structure.

use std::fmt;
use std::time::{Duration, Instant};

use serde::Serialize;

use super::options::Options;
use super::search::Search;
use super::task::{Task, Work};
use crate::LimitReached;
use crate::circuit::Circuit;
use crate::function::{Function, Kind, NoSuchInput};
use crate::gf2::{Subspace, Vector};
use crate::run::Status;
use crate::sat::{BestSolver, Query, Verdict, miter};

/// Most miters are decided at once or not by plain SAT at all, so after this the engine takes over.
const PLAIN_SAT_TIME: Duration = Duration::from_millis(50);

/// Whether a shift s is a period, or a linear structure.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Checked {
    /// Why the work ended.
    pub status: Status,
    /// The proven verdict, or `None` at a limit.
    pub holds: Option<bool>,
    /// If it does not hold: a point x with f(x) ≠ f(x + s), or for a linear structure one where
    /// f(x) + f(x + s) is not `flips`.
    pub witness: Option<Vector>,
    /// For a linear structure: f(0) + f(s), the outputs that s must negate everywhere.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub flips: Option<Vector>,
    /// More on the status, in words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub detail: Option<String>,
}

/// Proves that `shift` is a period or a linear structure, or finds a point that shows it is none.
pub fn check(
    function: &Function,
    kind: Kind,
    shift: &Vector,
    options: &Options,
) -> Result<Checked, NoSuchInput> {
    Ok(Task::check(function, kind, shift, options)?.run())
}

impl<'a> Task<'a, Checked> {
    /// The task of [`check`].
    pub fn check(
        function: &'a Function,
        kind: Kind,
        shift: &Vector,
        options: &Options,
    ) -> Result<Self, NoSuchInput> {
        if let Some(input) = shift.highest().filter(|&input| input >= function.input_count()) {
            return Err(NoSuchInput(input));
        }
        let flips = (kind == Kind::LinearStructures)
            .then(|| &function.evaluate(shift) ^ &function.evaluate(&Vector::zero()));
        let options = Options { within: None, ..options.clone() };
        Ok(Self::new(Candidate { function, kind, shift: shift.clone(), flips, options }))
    }
}

struct Candidate<'a> {
    function: &'a Function,
    kind: Kind,
    shift: Vector,
    flips: Option<Vector>,
    options: Options,
}

impl Work for Candidate<'_> {
    type Answer = Checked;

    fn run(&self) -> Checked {
        let inputs = self.function.input_count();
        let negated = self.flips.iter().flat_map(Vector::ones).map(|output| inputs + output);
        let period: Vector = self.shift.ones().chain(negated).collect();
        let outcome = match &*self.function.posing(self.kind, None) {
            Function::Bdd(bdd) => {
                bdd.witness(&period, &self.options.run.limits()).map(|it| self.decided(it))
            }
            Function::Circuit(circuit) => self.of_circuit(circuit, &period),
        };
        outcome.unwrap_or_else(|limit| self.so_far(self.options.run.status_at(limit)))
    }

    fn so_far(&self, status: Status) -> Checked {
        let detail = (status == Status::Cancelled).then(|| status.to_string());
        Checked { status, holds: None, witness: None, flips: self.flips.clone(), detail }
    }

    fn progress(&self) -> String {
        "the shift is neither proven nor refuted".to_owned()
    }
}

impl Candidate<'_> {
    fn of_circuit(&self, circuit: &Circuit, period: &Vector) -> Result<Checked, LimitReached> {
        let (start, limits) = (Instant::now(), self.options.run.limits());
        let line = Subspace::span([period.clone()]);
        let mut query = Query::<BestSolver>::new(&miter(circuit.graph(), &line), &limits);
        let mut verdict = query.pursue(Some(Instant::now() + PLAIN_SAT_TIME), &|_| ())?;
        if verdict == Verdict::Open {
            let confined = Function::from(circuit.confined_to(&line));
            let time_left = self.options.run.timeout.map(|all| all.saturating_sub(start.elapsed()));
            let search = Search::new(confined.input_count(), Kind::Periods, &self.options);
            let space = search.run_for(&confined, time_left);
            verdict = match space.exists() {
                Some(true) => Verdict::Unsatisfiable,
                // An engine can rule a shift out without a point that shows it.
                Some(false) => query.pursue(None, &|_| ())?,
                None => return Ok(Checked { detail: space.detail, ..self.so_far(space.status) }),
            };
        }
        match verdict {
            Verdict::Satisfied(point) => Ok(self.decided(Some(point))),
            Verdict::Unsatisfiable => Ok(self.decided(None)),
            Verdict::Open => Err(LimitReached::Time),
        }
    }

    fn decided(&self, witness: Option<Vector>) -> Checked {
        let inputs = self.function.input_count();
        let witness: Option<Vector> =
            witness.map(|point| point.ones().take_while(|&one| one < inputs).collect());
        Checked { holds: Some(witness.is_none()), witness, ..self.so_far(Status::Solved) }
    }
}

impl fmt::Display for Checked {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.witness, self.holds) {
            (Some(witness), _) => write!(formatter, "fails at {witness}"),
            (None, Some(_)) => write!(formatter, "holds"),
            (None, None) => write!(formatter, "not settled ({})", self.status),
        }
    }
}
