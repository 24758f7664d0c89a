//! The varisat back end.
//!
//! varisat can be stopped only by a proof writer that fails. Writing a proof slows it by nearly
//! half, so one is attached only when there is a deadline. A stopped solver is spoilt,
//! and the next call starts a new one from the kept clauses.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;
use std::time::Instant;

use varisat::{ExtendFormula, Lit, ProofFormat};

use super::Solver;
use super::solver::CLAUSES_PER_CLOCK;
use crate::{LimitReached, Limits};

pub(crate) struct Varisat {
    limits: Limits,
    /// Every clause so far, each ended by 0.
    clauses: Vec<i32>,
    running: Option<Running>,
    model: Vec<bool>,
}

struct Running {
    solver: varisat::Solver<'static>,
    /// How much of `clauses` it has.
    loaded: usize,
    brake: Option<Brake>,
}

/// The proof writer, which fails once its limits have expired.
#[derive(Clone, Default)]
struct Brake(Rc<RefCell<Limits>>);

impl Write for Brake {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow().check_time().map(|()| bytes.len()).map_err(io::Error::other)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Running {
    fn new(can_stop: bool) -> Self {
        let (mut solver, brake) = (varisat::Solver::new(), can_stop.then(Brake::default));
        if let Some(brake) = brake.clone() {
            // The DRAT formats panic on assumptions.
            solver.write_proof(brake, ProofFormat::Varisat);
        }
        Self { solver, loaded: 0, brake }
    }

    fn obey(&self, limits: Limits) {
        self.brake.iter().for_each(|brake| *brake.0.borrow_mut() = limits.clone());
    }
}

fn converted(literals: &[i32]) -> Vec<Lit> {
    literals.iter().map(|&literal| Lit::from_dimacs(literal as isize)).collect()
}

impl Solver for Varisat {
    fn new(limits: &Limits) -> Self {
        Self { limits: limits.clone(), clauses: Vec::new(), running: None, model: Vec::new() }
    }

    fn add_clause(&mut self, clause: &[i32]) {
        self.clauses.extend(clause.iter().chain(&[0]));
    }

    fn solve(
        &mut self,
        assumptions: &[i32],
        pause_at: Option<Instant>,
    ) -> Result<Option<bool>, LimitReached> {
        let limits = self.limits.ending_by(pause_at);
        let usable = self.running.take().filter(|old| old.brake.is_some() || !limits.can_expire());
        let mut running = usable.unwrap_or_else(|| Running::new(limits.can_expire()));
        running.obey(Limits::default());
        let new_clauses = self.clauses[running.loaded..].split_inclusive(|&literal| literal == 0);
        for (index, clause) in new_clauses.enumerate() {
            if index.is_multiple_of(CLAUSES_PER_CLOCK) {
                self.limits.check_time()?;
            }
            running.solver.add_clause(&converted(&clause[..clause.len() - 1]));
        }
        running.loaded = self.clauses.len();
        running.solver.assume(&converted(assumptions));
        running.obey(limits);
        let Ok(satisfiable) = running.solver.solve() else {
            return self.limits.check_time().map(|()| None);
        };
        self.model.clear();
        for literal in running.solver.model().unwrap_or_default() {
            self.model.resize(self.model.len().max(literal.index() + 1), false);
            self.model[literal.index()] = literal.is_positive();
        }
        self.running = Some(running);
        Ok(Some(satisfiable))
    }

    fn value(&mut self, variable: i32) -> bool {
        self.model.get(variable as usize - 1) == Some(&true)
    }

    fn take_conflicts(&mut self) -> Option<u64> {
        None
    }
}
