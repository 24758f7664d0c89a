//! Comparing a gate with the members of its class, by the cheapest means first.

use super::allowance::Allowance;
use super::solver::{CircuitSolver, Outcome};
use super::tuning::{
    MEMBERS_IN_SMALL_WINDOW, MEMBERS_IN_WIDE_WINDOWS, PassLimits, SMALL_WINDOW, WIDE_WINDOWS,
    WIDE_WINDOWS_WORK,
};
use super::window::Window;
use crate::circuit::{Graph, Lit};
use crate::{LimitReached, Limits};

pub(super) enum Comparison {
    /// The gate is proven equal to this member.
    Equal(Lit),
    /// It differs from some member wherever these literals of inputs hold.
    Different(Vec<Lit>),
    Undecided,
}

/// A gate, and where it and the members of its class are in the copy that a pass builds.
#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub(super) node: usize,
    pub(super) leader: Lit,
    pub(super) copy: &'a Graph,
    pub(super) images: &'a [Lit],
}

impl Subject<'_> {
    fn paired_with(&self, member: Lit) -> [Lit; 2] {
        [self.images[self.node], member.through(self.images)]
    }
}

pub(super) struct Comparer {
    pub(super) allowance: Allowance,
    pub(super) solver: CircuitSolver,
    window: Window,
    pub(super) work_for_output: u64,
    limits: Limits,
}

impl Comparer {
    pub(super) fn new(pass: PassLimits, limits: &Limits) -> Self {
        Self {
            allowance: Allowance::new(pass.per_pair),
            solver: CircuitSolver::default(),
            window: Window::default(),
            work_for_output: pass.for_output,
            limits: limits.clone(),
        }
    }

    pub(super) fn is_plainly_equal(&mut self, subject: Subject, member: Lit) -> bool {
        self.window.proves_equal(subject.copy, subject.paired_with(member), SMALL_WINDOW)
    }

    /// `members` has the nearest first, and among them the leader, which is not plainly equal.
    pub(super) fn compare_gate(
        &mut self,
        subject: Subject,
        members: &[Lit],
    ) -> Result<Comparison, LimitReached> {
        let others = members.iter().copied().filter(|&member| member != subject.leader);
        for member in others.take(MEMBERS_IN_SMALL_WINDOW) {
            if self.is_plainly_equal(subject, member) {
                return Ok(Comparison::Equal(member));
            }
        }
        let nearest_and_leader = |count: usize| {
            let nearest = &members[..count.min(members.len())];
            let leader = Some(subject.leader).filter(|leader| !nearest.contains(leader));
            nearest.iter().copied().chain(leader)
        };
        let unmerged = members.len() - 1;
        for member in nearest_and_leader(MEMBERS_IN_WIDE_WINDOWS) {
            if self.allowance.for_pair(unmerged).is_some() && self.equal_widely(subject, member) {
                return Ok(Comparison::Equal(member));
            }
        }
        for member in nearest_and_leader(1) {
            let Some(work) = self.allowance.for_pair(unmerged) else { break };
            match self.ask_solver(subject, member, work)? {
                Comparison::Undecided => {}
                decided => return Ok(decided),
            }
        }
        Ok(Comparison::Undecided)
    }

    pub(super) fn compare_output(&mut self, subject: Subject) -> Result<Comparison, LimitReached> {
        if self.equal_widely(subject, subject.leader) {
            return Ok(Comparison::Equal(subject.leader));
        }
        self.ask_solver(subject, subject.leader, self.work_for_output)
    }

    fn equal_widely(&mut self, subject: Subject, member: Lit) -> bool {
        self.allowance.spend(WIDE_WINDOWS_WORK);
        let pair = subject.paired_with(member);
        WIDE_WINDOWS.into_iter().any(|shape| self.window.proves_equal(subject.copy, pair, shape))
    }

    fn ask_solver(
        &mut self,
        subject: Subject,
        member: Lit,
        work: u64,
    ) -> Result<Comparison, LimitReached> {
        let [a, b] = subject.paired_with(member);
        for goals in [[a, !b], [!a, b]] {
            let (outcome, spent) = self.solver.solve(subject.copy, goals, work, &self.limits)?;
            self.allowance.spend(spent);
            match outcome {
                Outcome::Unsatisfiable => {}
                Outcome::Satisfied(inputs) => return Ok(Comparison::Different(inputs)),
                Outcome::Undecided => return Ok(Comparison::Undecided),
            }
        }
        Ok(Comparison::Equal(member))
    }
}
