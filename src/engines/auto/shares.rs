//! The parts of a thread's time that are owed to the slow and sure methods.

use super::knowledge::Knowledge;
use super::tactic::{Kind, Tactic};
use super::tuning::{
    BDD_SHARE, LAST_BDD_SHARE, LAST_SAT_SHARE, PROMISING_SHARE, SAT_SHARE, SHARES_WITH_TWO_SOLVERS,
};

pub(super) struct Shares {
    sat: f64,
    second_solver: f64,
    bdd: f64,
    promising: f64,
}

impl Shares {
    pub(super) fn among<'a>(
        tactics: impl Iterator<Item = &'a dyn Tactic> + Clone,
        knowledge: &Knowledge,
    ) -> Self {
        let of_kind = |kind| tactics.clone().find(|it| it.kind() == kind);
        let (sat, bdd) = match of_kind(Kind::BlownUpBdd) {
            None => (SAT_SHARE, BDD_SHARE),
            // Ruling out brings no proof nearer, so the share stays with the methods that prove.
            Some(_) if knowledge.has_last_candidates() => (LAST_SAT_SHARE, LAST_BDD_SHARE),
            Some(_) => (SAT_SHARE, 0.0),
        };
        let is_promising = of_kind(Kind::Promising).is_some() && !knowledge.has_last_candidates();
        let promising = if is_promising { PROMISING_SHARE } else { 0.0 };
        let second = of_kind(Kind::SecondSolver).filter(|it| it.delay(knowledge).is_some());
        if second.is_none() || tactics.clone().any(Tactic::is_sweeping_twins) {
            return Self { sat, second_solver: 0.0, bdd, promising };
        }
        // A begun proof goes on when a new basis brings more candidates, and leaves little time over.
        let bdd = bdd.max(LAST_BDD_SHARE);
        let sat = (SHARES_WITH_TWO_SOLVERS - bdd) / 2.0;
        Self { sat, second_solver: sat, bdd, promising }
    }

    pub(super) fn of(&self, kind: Kind) -> f64 {
        match kind {
            Kind::Sat => self.sat,
            Kind::SecondSolver => self.second_solver,
            Kind::Bdd | Kind::BlownUpBdd => self.bdd,
            Kind::Promising => self.promising,
            Kind::Fresh | Kind::Large | Kind::Cumulative | Kind::Finite => 0.0,
        }
    }
}
