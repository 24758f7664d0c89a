//! One SAT question that proves many candidates at once: they are all periods exactly if f equals f
//! after the linear map that has them as its kernel.

use std::sync::Arc;
use std::time::Duration;

use crate::LimitReached;
use crate::circuit::Graph;
use crate::engines::auto::finding::Finding;
use crate::engines::auto::knowledge::Knowledge;
use crate::engines::auto::tactic::{Kind, Tactic, Turn, solver_start};
use crate::gf2::{Subspace, Vector};
use crate::sat::{BestSolver, Query, Verdict, miter};

#[derive(Default)]
pub(super) struct ProveCandidates {
    paused: Option<(Arc<Graph>, Subspace, Query<BestSolver>)>,
}

impl Tactic for ProveCandidates {
    fn rule(&self) -> &'static str {
        "miter"
    }

    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let Turn { knowledge, job, .. } = *turn;
        let is_unrefuted = |it: &Vector| {
            knowledge.candidates.contains(it) && !knowledge.witnesses.contains_key(it)
        };
        let going_on =
            self.paused.take().filter(|(_, space, _)| space.basis().iter().all(is_unrefuted));
        let (graph, space, mut question) = going_on.unwrap_or_else(|| {
            job.count("sat_rounds", 1);
            let space = Subspace::span(knowledge.unrefuted().cloned());
            let question = Query::new(&miter(&knowledge.graph, &space), &job.limits);
            (knowledge.graph.clone(), space, question)
        });
        Ok(match question.pursue(Some(turn.pause_at()), &job.conflict_counter())? {
            Verdict::Unsatisfiable => {
                Finding { periods: space.basis().to_vec(), ..Finding::default() }
            }
            Verdict::Satisfied(point) => {
                let (shift, witness) = culprit(&graph, &space, point);
                let witnesses = vec![(shift, witness.clone())];
                Finding { witnesses, rare_points: vec![witness], ..Finding::default() }
            }
            Verdict::Open => {
                self.paused = Some((graph, space, question));
                Finding::default()
            }
        })
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        knowledge.unrefuted().next().map(|_| solver_start(knowledge) / 8)
    }

    fn kind(&self) -> Kind {
        Kind::Sat
    }
}

/// A basis vector of `space` and its witness, given a point where the miter of `space` is true.
/// Bisects the walk from that point to its image, which adds one basis vector a step.
fn culprit(graph: &Graph, space: &Subspace, mut point: Vector) -> (Vector, Vector) {
    let value = graph.evaluate(&point);
    let is_taken = |step: &&Vector| step.lowest().is_some_and(|pivot| point.get(pivot));
    let walk: Vec<Vector> = space.basis().iter().filter(is_taken).cloned().collect();
    let mut steps = walk.as_slice();
    while steps.len() > 1 {
        let (first, second) = steps.split_at(steps.len() / 2);
        let halfway = Vector::sum(first.iter().chain([&point]));
        if graph.evaluate(&halfway) == value {
            (point, steps) = (halfway, second);
        } else {
            steps = first;
        }
    }
    (steps[0].clone(), point)
}
