//! The CaDiCaL back end.

use std::time::Instant;

use cadical_sys::{CaDiCal, Status, Terminator};

use super::Solver;
use super::solver::CLAUSES_PER_CLOCK;
use crate::{LimitReached, Limits};

/// Round r of local search takes r² times these ticks, and all take about 10 ms.
const LOCAL_SEARCH_TICKS: i32 = 20_000;
const LOCAL_SEARCH_ROUNDS: i32 = 5;

pub(crate) struct Cadical {
    solver: CaDiCal,
    limits: Limits,
    clauses: usize,
    is_late: bool,
    conflicts_told: u64,
}

/// A new solver that ignores the `CADICAL_*` variables of the environment. Some of those make it
/// refuse our calls, and all would change what is measured.
pub(crate) fn with_default_options() -> CaDiCal {
    let mut solver = CaDiCal::new();
    solver.configure("default");
    solver.set("quiet", 1);
    solver
}

impl Terminator for Limits {
    fn terminated(&mut self) -> bool {
        self.check_time().is_err()
    }
}

impl Solver for Cadical {
    fn new(limits: &Limits) -> Self {
        Self {
            solver: with_default_options(),
            limits: limits.clone(),
            clauses: 0,
            is_late: false,
            conflicts_told: 0,
        }
    }

    fn for_local_search(limits: &Limits) -> Option<Self> {
        let mut cadical = Self::new(limits);
        cadical.solver.set("walkmineff", LOCAL_SEARCH_TICKS);
        cadical.solver.limit("localsearch", LOCAL_SEARCH_ROUNDS);
        cadical.solver.limit("conflicts", 1);
        Some(cadical)
    }

    fn add_clause(&mut self, clause: &[i32]) {
        // Once the time is up, `solve` no longer looks.
        self.clauses += 1;
        self.is_late |=
            self.clauses.is_multiple_of(CLAUSES_PER_CLOCK) && self.limits.check_time().is_err();
        if !self.is_late {
            clause.iter().chain(&[0]).for_each(|&literal| self.solver.add(literal));
        }
    }

    fn solve(
        &mut self,
        assumptions: &[i32],
        pause_at: Option<Instant>,
    ) -> Result<Option<bool>, LimitReached> {
        self.limits.check_time()?;
        assumptions.iter().for_each(|&literal| self.solver.assume(literal));
        let limits = self.limits.ending_by(pause_at);
        if limits.can_expire() {
            self.solver.connect_terminator(limits);
        } else {
            self.solver.disconnect_terminator();
        }
        match self.solver.solve() {
            Status::SATISFIABLE => Ok(Some(true)),
            Status::UNSATISFIABLE => Ok(Some(false)),
            Status::UNKNOWN => self.limits.check_time().map(|()| None),
        }
    }

    fn value(&mut self, variable: i32) -> bool {
        variable <= self.solver.vars() && self.solver.val(variable) == variable
    }

    fn take_conflicts(&mut self) -> Option<u64> {
        let total = u64::try_from(self.solver.get_statistic_value("conflicts")).ok()?;
        Some(total - std::mem::replace(&mut self.conflicts_told, total))
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::support::random::Random;

    #[test]
    fn local_search_satisfies_random_clauses_without_a_conflict() {
        let conflicts = |mut solver: Cadical| {
            let mut random = Random::new(0);
            let mut literal = || (1 + random.below(300) as i32) * [1, -1][random.below(2)];
            (0..1140).for_each(|_| solver.add_clause(&[(); 3].map(|()| literal())));
            assert_eq!(solver.solve(&[], None), Ok(Some(true)));
            solver.take_conflicts()
        };
        assert_eq!(conflicts(Cadical::for_local_search(&Limits::default()).unwrap()), Some(0));
        assert_ne!(conflicts(Cadical::new(&Limits::default())), Some(0));
    }

    #[test]
    fn clauses_dropped_after_the_deadline_give_no_model() {
        let mut solver = Cadical::new(&Limits::new(Some(Duration::ZERO), None));
        (1..=2000).for_each(|variable| solver.add_clause(&[variable]));
        solver.add_clause(&[-1]);
        assert!(solver.solver.vars() < 2000);
        assert_eq!(solver.solve(&[], None), Err(LimitReached::Time));
    }
}
