//! Learning a clause from a conflict, at the first unique implication point.

use super::propagation::Conflict;
use super::{CircuitSolver, Reason};
use crate::circuit::Lit;

impl CircuitSolver {
    /// Learns from the `number`-th conflict, and goes back to where the new clause implies a literal.
    pub(super) fn learn(&mut self, conflict: Conflict, number: u32) {
        let mut clause = self.analyse(conflict, number);
        let level = |lit: Lit| self.variables[lit.node()].level as usize;
        let Some(latest) = (1..clause.len()).max_by_key(|&at| level(clause[at])) else {
            self.backtrack(0);
            return self.assign(clause[0], Reason::Decision);
        };
        clause.swap(1, latest);
        self.backtrack(level(clause[1]));
        let index = self.clauses.len() as u32;
        clause[..2].iter().for_each(|watched| self.watchers[watched.code()].push(index));
        self.assign(clause[0], Reason::Clause(index));
        self.clauses.push(clause);
    }

    /// A clause of false literals, of which only the first is of the current level.
    fn analyse(&mut self, Conflict { lit, reason }: Conflict, number: u32) -> Vec<Lit> {
        let level = self.decisions.len() as u32;
        let mut causes: Vec<Lit> = self.causes(reason).chain([!lit]).collect();
        let (mut earlier, mut unresolved, mut position) = (Vec::new(), 0, self.trail.len());
        let implication_point = loop {
            for cause in causes.drain(..) {
                let variable = &mut self.variables[cause.node()];
                if variable.level > 0 && !std::mem::replace(&mut variable.is_seen, true) {
                    // Its place in the queue is out of date, so backtracking gives it another.
                    (variable.last_conflict, variable.is_queued) = (number, false);
                    if variable.level == level { unresolved += 1 } else { earlier.push(cause) }
                }
            }
            position -= 1;
            while !self.variables[self.trail[position].node()].is_seen {
                position -= 1;
            }
            let variable = &mut self.variables[self.trail[position].node()];
            variable.is_seen = false;
            unresolved -= 1;
            if unresolved == 0 {
                break self.trail[position];
            }
            let reason = variable.reason;
            causes.extend(self.causes(reason));
        };
        let needed = earlier.iter().filter(|&&cause| !self.follows_from_the_others(cause));
        let clause = [&implication_point].into_iter().chain(needed).map(|&it| !it).collect();
        earlier.iter().for_each(|cause| self.variables[cause.node()].is_seen = false);
        clause
    }

    fn follows_from_the_others(&self, fact: Lit) -> bool {
        let reason = self.variables[fact.node()].reason;
        let mut causes = self.causes(reason).map(|cause| &self.variables[cause.node()]);
        !matches!(reason, Reason::Decision) && causes.all(|it| it.is_seen || it.level == 0)
    }

    fn causes(&self, reason: Reason) -> impl Iterator<Item = Lit> + '_ {
        let (of_gate, of_clause) = match reason {
            Reason::Decision => (None, &[][..]),
            Reason::Gate(causes) => (Some(causes), &[][..]),
            Reason::Clause(index) => (None, &self.clauses[index as usize][1..]),
        };
        of_gate.into_iter().flatten().chain(of_clause.iter().map(|&lit| !lit))
    }
}
