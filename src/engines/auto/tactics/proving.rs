//! One SAT question that proves many candidates at once: they are all periods exactly if f equals f
//! after the linear map that has them as its kernel. The two sides of that miter are similar circuits,
//! so it is swept. A guessed period goes first, since its proof may spare all the ruling out.

use std::sync::Arc;
use std::time::Duration;

use crate::LimitReached;
use crate::circuit::Graph;
use crate::engines::auto::finding::Finding;
use crate::engines::auto::knowledge::Knowledge;
use crate::engines::auto::tactic::{Kind, Tactic, Turn, solver_start};
use crate::engines::auto::tuning::PROOF_PATIENCE;
use crate::gf2::{Subspace, Vector};
use crate::methods::sweeping::{SweptQuery, guessed_shift};
use crate::sat::{Verdict, miter};

#[derive(Default)]
pub(super) struct ProveCandidates {
    paused: Option<(Arc<Graph>, Subspace, SweptQuery)>,
    /// A guess at a period, once it has been looked for.
    guess: Option<Option<Vector>>,
}

impl Tactic for ProveCandidates {
    fn rule(&self) -> &'static str {
        "miter"
    }

    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let Turn { knowledge, job, .. } = *turn;
        self.guess.get_or_insert_with(|| guessed_shift(&knowledge.graph, turn.random));
        let guess = self.guessed_candidate(knowledge);
        let going_on = self.paused.take().filter(|(_, space, _)| match &guess {
            Some(guess) => space.basis() == std::slice::from_ref(guess),
            None => space.basis().iter().all(|shift| knowledge.is_unrefuted(shift)),
        });
        let is_hard = going_on.is_some();
        let (graph, space, mut question) = match going_on {
            Some(paused) => paused,
            None => {
                let space = match guess {
                    Some(guess) => Subspace::span([guess]),
                    None => Subspace::span(knowledge.unrefuted().cloned()),
                };
                if space.dimension() == 0 {
                    return Ok(Finding::default());
                }
                job.count("sat_rounds", 1);
                let question = SweptQuery::new(miter(&knowledge.graph, &space), job)?;
                (knowledge.graph.clone(), space, question)
            }
        };
        Ok(match question.pursue(Some(turn.proof_pause_at()))? {
            Verdict::Unsatisfiable => {
                Finding { periods: space.basis().to_vec(), ..Finding::default() }
            }
            Verdict::Satisfied(point) => {
                let (shift, witness) = culprit(&graph, &space, point);
                Finding::refuting(shift, witness, is_hard)
            }
            Verdict::Open => {
                self.paused = Some((graph, space, question));
                Finding::default()
            }
        })
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        let has_work = self.guess.is_none()
            || knowledge.unrefuted().next().is_some()
            || self.guessed_candidate(knowledge).is_some();
        has_work.then(|| solver_start(knowledge) / PROOF_PATIENCE)
    }

    fn kind(&self) -> Kind {
        Kind::Sat
    }

    fn is_sweeping_twins(&self) -> bool {
        self.paused.as_ref().is_some_and(|(.., question)| question.is_sweeping_twins())
    }
}

impl ProveCandidates {
    /// The candidate that agrees with the guess at all pivots, unless that is refuted. So what is
    /// ruled out meanwhile corrects the guess.
    fn guessed_candidate(&self, knowledge: &Knowledge) -> Option<Vector> {
        let guess = self.guess.as_ref()?.as_ref()?;
        let candidate = guess ^ &knowledge.candidates.remainder(guess);
        Some(candidate).filter(|it| !it.is_zero() && !knowledge.witnesses.contains_key(it))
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
