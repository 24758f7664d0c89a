//! The back end that hands each call to a program, with all the clauses so far.

use std::cell::Cell;
use std::io::{self, Write};
use std::rc::Rc;
use std::time::Instant;

use super::program::OutsideSolver;
use super::reply::SolverFailure;
use crate::sat::clause_text::write_dimacs;
use crate::sat::solver::Solver;
use crate::{LimitReached, Limits};

/// To its caller a failure of the program looks like the end of the time, since both must stop the
/// search. [`OutsideCalls::failure`] tells them apart.
pub(crate) struct OutsideCalls {
    program: OutsideSolver,
    failure: Rc<Cell<Option<SolverFailure>>>,
    limits: Limits,
    clauses: Vec<Vec<i32>>,
    /// By variable.
    model: Vec<bool>,
}

impl OutsideCalls {
    pub(crate) fn to(program: OutsideSolver, limits: &Limits) -> Self {
        let (failure, limits) = (Rc::default(), limits.clone());
        Self { program, failure, limits, clauses: Vec::new(), model: Vec::new() }
    }

    /// What stopped this solver or [another](Solver::another) made from it, unless that was a limit.
    pub(crate) fn failure(&self) -> Option<SolverFailure> {
        self.failure.take()
    }

    /// Whether the clauses can hold. A yes is checked, and a no cannot be.
    fn call(&mut self, limits: &Limits) -> Result<bool, SolverFailure> {
        // Not every reader takes an empty clause.
        if self.clauses.iter().any(Vec::is_empty) {
            return Ok(false);
        }
        let variables = self.clauses.iter().flatten().map(|&literal| variable(literal)).max();
        let variables = variables.unwrap_or(0);
        let reply = self.program.ask("cnf", |out| self.write(variables, out), limits)?;
        if !reply.is_satisfiable {
            return Ok(false);
        }
        self.model = vec![false; variables + 1];
        for &literal in reply.model.iter().filter(|&&literal| variable(literal) <= variables) {
            self.model[variable(literal)] = literal > 0;
        }
        let is_true = |&literal: &i32| self.model[variable(literal)] == (literal > 0);
        match self.clauses.iter().all(|clause| clause.iter().any(is_true)) {
            true => Ok(true),
            false if reply.model.is_empty() => Err(SolverFailure::NoModel),
            false => Err(SolverFailure::FalseModel),
        }
    }

    fn write(&self, variables: usize, out: &mut dyn Write) -> io::Result<()> {
        write_dimacs(out, variables, self.clauses.iter())
    }
}

fn variable(literal: i32) -> usize {
    literal.unsigned_abs() as usize
}

impl Solver for OutsideCalls {
    /// This one has no program, and so fails at its first call.
    fn new(limits: &Limits) -> Self {
        Self::to(OutsideSolver::default(), limits)
    }

    fn another(&self, limits: &Limits) -> Self {
        Self { failure: self.failure.clone(), ..Self::to(self.program.clone(), limits) }
    }

    fn add_clause(&mut self, clause: &[i32]) {
        self.clauses.push(clause.to_vec());
    }

    fn solve(
        &mut self,
        assumptions: &[i32],
        pause_at: Option<Instant>,
    ) -> Result<Option<bool>, LimitReached> {
        let lasting = self.clauses.len();
        self.clauses.extend(assumptions.iter().map(|&literal| vec![literal]));
        let outcome = self.call(&self.limits.ending_by(pause_at));
        self.clauses.truncate(lasting);
        match outcome {
            Ok(is_satisfiable) => Ok(Some(is_satisfiable)),
            Err(SolverFailure::Limit(_)) => self.limits.check_time().map(|()| None),
            Err(failure) => {
                self.failure.set(Some(failure));
                Err(LimitReached::Time)
            }
        }
    }

    fn value(&mut self, variable: i32) -> bool {
        self.model.get(variable as usize) == Some(&true)
    }

    fn take_conflicts(&mut self) -> Option<u64> {
        None
    }
}
