//! The varisat back end.
//!
//! varisat can be stopped only by a proof writer that fails. Writing a proof slows it by nearly
//! half, so one is attached only when there is a deadline or a budget. A stopped solver is spoilt,
//! and the next call starts a new one from the kept clauses.

use std::cell::Cell;
use std::io::{self, Write};
use std::rc::Rc;

use varisat::{ExtendFormula, Lit, ProofFormat};

use super::Solver;
use crate::{LimitReached, Limits};

/// varisat counts no conflicts, so a budget is spent in proof bytes at this rate.
const BYTES_PER_CONFLICT: u64 = 300;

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
    /// What is left of the budget, if it has a proof writer.
    bytes_left: Option<Rc<Cell<u64>>>,
}

struct Brake {
    limits: Limits,
    bytes_left: Rc<Cell<u64>>,
}

impl Write for Brake {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.limits.check_time().map_err(io::Error::other)?;
        let left = self.bytes_left.get().checked_sub(bytes.len() as u64);
        self.bytes_left.set(left.ok_or(io::ErrorKind::QuotaExceeded)?);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Running {
    fn new(limits: &Limits, can_stop: bool) -> Self {
        let mut solver = varisat::Solver::new();
        let bytes_left = can_stop.then(|| Rc::new(Cell::new(u64::MAX)));
        if let Some(bytes_left) = bytes_left.clone() {
            let brake = Brake { limits: limits.clone(), bytes_left };
            solver.write_proof(brake, ProofFormat::Varisat);
        }
        Self { solver, loaded: 0, bytes_left }
    }

    fn allow(&self, conflicts: Option<u64>) {
        if let Some(bytes_left) = &self.bytes_left {
            bytes_left.set(conflicts.unwrap_or(u64::MAX).saturating_mul(BYTES_PER_CONFLICT));
        }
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
        budget: Option<u64>,
    ) -> Result<Option<bool>, LimitReached> {
        let can_stop = budget.is_some() || self.limits.can_expire();
        let usable = self.running.take().filter(|old| old.bytes_left.is_some() || !can_stop);
        let mut running = usable.unwrap_or_else(|| Running::new(&self.limits, can_stop));
        running.allow(None);
        for clause in self.clauses[running.loaded..].split_inclusive(|&literal| literal == 0) {
            running.solver.add_clause(&converted(&clause[..clause.len() - 1]));
        }
        running.loaded = self.clauses.len();
        running.solver.assume(&converted(assumptions));
        running.allow(budget);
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
