//! What a tactic hands in.

use crate::circuit::Graph;
use crate::gf2::Vector;

/// What a tactic proved. It stays true however the knowledge has grown meanwhile.
#[derive(Default)]
pub(super) struct Finding {
    /// Parity constraints: vectors that are orthogonal to every period among the candidates.
    pub(super) constraints: Vec<Vector>,
    /// Periods of f. A period of the knowledge's graph is one only if it is a candidate.
    pub(super) periods: Vec<Vector>,
    /// Outputs of the turn's graph that every candidate keeps that meets the constraints.
    pub(super) settled: Vec<usize>,
    /// A graph to work on from now on. It has the same inputs, and the same periods among the
    /// candidates. Its outputs may be quite others.
    pub(super) simplified: Option<Graph>,
    /// Shifts that are no periods, each with a point that shows it.
    pub(super) witnesses: Vec<(Vector, Vector)>,
    /// Points that were hard to find.
    pub(super) rare_points: Vec<Vector>,
    /// Whether those took a solver more than one turn.
    pub(super) are_points_hard: bool,
}

impl Finding {
    /// A `witness` against `shift` that took a solver to find.
    pub(super) fn refuting(shift: Vector, witness: Vector, are_points_hard: bool) -> Self {
        // One of the two has the rarer value of f, and only that one rules out much.
        let rare_points = vec![&witness ^ &shift, witness.clone()];
        Self { witnesses: vec![(shift, witness)], rare_points, are_points_hard, ..Self::default() }
    }

    pub(super) fn is_empty(&self) -> bool {
        let Self { constraints, periods, settled, simplified, witnesses, rare_points, .. } = self;
        constraints.len() + periods.len() + settled.len() + witnesses.len() + rare_points.len() == 0
            && simplified.is_none()
    }
}
