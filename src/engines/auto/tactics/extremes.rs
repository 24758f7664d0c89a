//! Values of f with few preimages. Arithmetic has them at its extremes: a root or a maximum is
//! zero only if every input is.

use std::time::Duration;

use crate::LimitReached;
use crate::circuit::Graph;
use crate::engines::auto::finding::Finding;
use crate::engines::auto::knowledge::Knowledge;
use crate::engines::auto::rules::forced::Propagator;
use crate::engines::auto::tactic::{Tactic, Turn};
use crate::engines::auto::tuning::RARE_VALUES;
use crate::gf2::Vector;

#[derive(Default)]
pub(super) struct Extremes {
    /// The dimension of the candidate space and the number of rare points at the last attempt.
    tried_at: Option<(usize, usize)>,
    /// The dimension of the proven periods then.
    periods_seen: usize,
}

impl Tactic for Extremes {
    fn rule(&self) -> &'static str {
        "forced inputs"
    }

    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let Knowledge { graph, original, periods, rare_points, candidates, .. } = turn.knowledge;
        self.tried_at = Some((candidates.dimension(), rare_points.len()));
        let mut constraints = at_extremes(graph, turn.knowledge);
        // A value forces inputs only modulo the periods, and the outputs that were settled before
        // those were proven may be the ones that force them.
        let has_new_periods =
            std::mem::replace(&mut self.periods_seen, periods.dimension()) < periods.dimension();
        if has_new_periods && turn.knowledge.has_dropped_outputs() {
            let quotient = original.smaller_cofactor(&periods.pivots().collect::<Vec<_>>());
            constraints.extend(at_extremes(&quotient, turn.knowledge));
        }
        Ok(Finding { constraints, ..Finding::default() })
    }

    fn delay(&self, Knowledge { candidates, rare_points, .. }: &Knowledge) -> Option<Duration> {
        (self.tried_at != Some((candidates.dimension(), rare_points.len())))
            .then_some(Duration::ZERO)
    }
}

/// The constraints from the inputs that the extreme and the rare values of `graph` force.
fn at_extremes(graph: &Graph, Knowledge { rare_points, can_flip, .. }: &Knowledge) -> Vec<Vector> {
    let outputs = graph.outputs();
    let controlling = graph.controlling_point();
    let fixed = graph.evaluate(&controlling);
    let all = |bit: bool| -> Vector {
        let value = |&at: &usize| if outputs[at].is_constant() { fixed.get(at) } else { bit };
        (0..outputs.len()).filter(value).collect()
    };
    let mut trials = vec![(all(false), &controlling), (all(true), &controlling)];
    if trials.iter().all(|(value, _)| *value != fixed) {
        trials.push((fixed.clone(), &controlling));
    }
    let rare = rare_points.iter().rev().take(RARE_VALUES);
    trials.extend(rare.map(|point| (graph.evaluate(point), &**point)));
    let unflipped: Vec<usize> = (0..can_flip.len()).filter(|&input| !can_flip[input]).collect();
    let propagator = Propagator::new(graph);
    let mut found = Vec::new();
    for (value, filler) in trials {
        // Where the filler has the value, its coset of the candidates is all that matters.
        let has_value = *filler != controlling || value == fixed;
        let kept = if has_value { &unflipped[..] } else { &[] };
        if let Some(constraints) = propagator.constraints(&value, filler, kept) {
            if constraints.len() == graph.input_count() {
                return constraints;
            }
            found.extend(constraints);
        }
    }
    found
}
