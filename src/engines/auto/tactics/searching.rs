//! The two-solver search inside the candidate space. It alone settles every function, given time.

use std::time::{Duration, Instant};

use crate::LimitReached;
use crate::engines::auto::finding::Finding;
use crate::engines::auto::knowledge::Knowledge;
use crate::engines::auto::tactic::{Kind, Tactic, Turn, solver_start};
use crate::engines::auto::tuning::{
    CEGAR_FIRST_POINTS, CEGAR_HARD_POINTS, CEGAR_PATIENCE, CEGAR_RESTART,
};
use crate::gf2::Vector;
use crate::methods::cegar::{Cegar, Round};
use crate::run::Job;
use crate::sat::BestSolver;

pub(super) struct Searching<'a> {
    job: &'a Job,
    /// The search, and the dimension of the space that it looks in.
    paused: Option<(Cegar<'a, BestSolver>, usize)>,
    hard_points_seen: usize,
}

impl<'a> Searching<'a> {
    pub(super) fn new(job: &'a Job) -> Self {
        Self { job, paused: None, hard_points_seen: 0 }
    }
}

impl Tactic for Searching<'_> {
    fn rule(&self) -> &'static str {
        "CEGAR"
    }

    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let Knowledge { graph, candidates, rare_points, hard_points, .. } = turn.knowledge;
        let going_on =
            self.paused.take().filter(|(search, dimension)| match search.paused_guess() {
                Some(guess) => turn.knowledge.is_unrefuted(guess),
                None => candidates.dimension() as f64 > *dimension as f64 * CEGAR_RESTART,
            });
        let (mut search, dimension) = going_on.unwrap_or_else(|| {
            self.hard_points_seen = 0;
            let latest = rare_points.iter().rev().take(CEGAR_FIRST_POINTS).map(|point| &**point);
            let rare = latest.filter(|point| !hard_points.contains(point)).cloned();
            let points: Vec<Vector> = [graph.controlling_point()].into_iter().chain(rare).collect();
            (Cegar::new(graph, (**candidates).clone(), &points, self.job), candidates.dimension())
        });
        // Finding one of these again could take this search far longer than it took the miter.
        let unseen = hard_points[self.hard_points_seen..].iter().rev();
        unseen.take(CEGAR_HARD_POINTS).for_each(|point| search.refine(point));
        self.hard_points_seen = hard_points.len();
        let (mut finding, pause_at) = (Finding::default(), turn.pause_at());
        while Instant::now() < pause_at {
            match search.round(&[], Some(pause_at))? {
                Round::Period(period) => return Ok(Finding { periods: vec![period], ..finding }),
                Round::Exhausted => {
                    return Ok(Finding {
                        constraints: candidates.pivots().map(Vector::unit).collect(),
                        ..finding
                    });
                }
                Round::Refuted(point) => finding.rare_points.push(point),
                Round::Paused => break,
            }
        }
        self.paused = Some((search, dimension));
        Ok(finding)
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        // It would only guess the last candidates, and repeat the work of the tactic that proves them.
        (knowledge.has_witness() && !knowledge.has_last_candidates())
            .then(|| solver_start(knowledge) / CEGAR_PATIENCE)
    }

    fn kind(&self) -> Kind {
        Kind::Sat
    }
}
