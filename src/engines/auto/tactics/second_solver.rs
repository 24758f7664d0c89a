//! The miter of a last candidate on varisat, which is often ahead of CaDiCaL on a small question: two
//! or three times on random clauses, and far more where it is lucky.

use std::time::Duration;

use crate::LimitReached;
use crate::engines::auto::finding::Finding;
use crate::engines::auto::knowledge::Knowledge;
use crate::engines::auto::tactic::{Kind, Tactic, Turn, solver_start};
use crate::engines::auto::tuning::{MAX_GATES_ON_VARISAT, PROOF_PATIENCE};
use crate::gf2::{Subspace, Vector};
use crate::sat::{PausableQuery, Varisat, Verdict, miter};

#[derive(Default)]
pub(super) struct SecondSolver {
    paused: Option<(Vector, PausableQuery)>,
}

impl Tactic for SecondSolver {
    fn rule(&self) -> &'static str {
        "miter on varisat"
    }

    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let Turn { knowledge, job, .. } = *turn;
        let going_on = self.paused.take().filter(|(shift, _)| knowledge.is_unrefuted(shift));
        let is_hard = going_on.is_some();
        let (shift, mut question) = match (going_on, knowledge.unrefuted().next()) {
            (Some(paused), _) => paused,
            (None, Some(shift)) => {
                job.count("sat_rounds", 1);
                let miter = miter(&knowledge.graph, &Subspace::span([shift.clone()]));
                if let Some(point) = miter.guessed_point(turn.random) {
                    return Ok(Finding::refuting(shift.clone(), point, false));
                }
                (shift.clone(), PausableQuery::new::<Varisat>(miter, job)?)
            }
            (None, None) => return Ok(Finding::default()),
        };
        Ok(match question.pursue(Some(turn.proof_pause_at()))? {
            Verdict::Unsatisfiable => Finding { periods: vec![shift], ..Finding::default() },
            Verdict::Satisfied(point) => Finding::refuting(shift, point, is_hard),
            Verdict::Open => {
                self.paused = Some((shift, question));
                Finding::default()
            }
        })
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        let is_small = knowledge.graph.gate_count() <= MAX_GATES_ON_VARISAT;
        let has_begun =
            self.paused.as_ref().is_some_and(|(shift, _)| knowledge.is_unrefuted(shift));
        (is_small && (has_begun || knowledge.has_last_candidates()))
            .then(|| solver_start(knowledge) / PROOF_PATIENCE)
    }

    fn kind(&self) -> Kind {
        Kind::SecondSolver
    }
}
