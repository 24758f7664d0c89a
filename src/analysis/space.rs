//! The answer to a question about one function, over that function's own inputs.

use std::fmt;

use serde::{Serialize, Serializer};

use crate::function::Kind;
use crate::gf2::{Subspace, Vector};
use crate::run::{Answer, Stats, Status, Step};

/// A space of periods or of linear structures, or as much of it as was proven. Whatever the status,
/// it holds `proven` and lies in `candidates`.
///
/// It serializes as the keys that `simcirc solve --json` has for it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Space {
    /// Why the work ended.
    pub status: Status,
    /// The proven vectors. They are the whole space if [`Space::dimension`] is known.
    pub proven: Subspace,
    /// For linear structures: the outputs that each vector of the basis negates.
    pub flips: Option<Vec<Vector>>,
    /// A proven bound on the dimension.
    pub dimension_at_most: usize,
    /// If the dimension is not known: a proven space of `dimension_at_most` dimensions that holds
    /// the whole one, unless nothing is ruled out.
    pub candidates: Option<Subspace>,
    /// With [`Options::explain`](super::Options::explain): what moved each bound, in order.
    pub steps: Option<Vec<Step>>,
    /// The time taken to compile a circuit or expand a diagram, if the engine needed that.
    pub build_seconds: Option<f64>,
    /// The time taken by the engine proper, if it got to start.
    pub solve_seconds: Option<f64>,
    /// What the engine counted.
    pub stats: Stats,
    /// More on the status, in words.
    pub detail: Option<String>,
    /// Whether one nonzero vector was all that was asked for.
    pub(super) decide: bool,
}

impl Space {
    /// An engine's `answer` as it is, about the function that the engine saw.
    pub(super) fn of_answer(answer: Answer, options: &super::Options) -> Self {
        let is_cancelled = answer.status == Status::Cancelled;
        Self {
            status: answer.status,
            proven: answer.periods,
            flips: None,
            dimension_at_most: answer.dimension_at_most,
            candidates: answer.candidates,
            steps: options.run.explain.then_some(answer.steps),
            build_seconds: answer.build_seconds,
            solve_seconds: answer.solve_seconds,
            stats: answer.stats,
            detail: answer.detail.or_else(|| is_cancelled.then(|| Status::Cancelled.to_string())),
            decide: options.run.decide,
        }
    }

    /// Whether these are periods or linear structures.
    pub fn kind(&self) -> Kind {
        if self.flips.is_some() { Kind::LinearStructures } else { Kind::Periods }
    }

    /// The canonical basis of the proven vectors.
    pub fn basis(&self) -> &[Vector] {
        self.proven.basis()
    }

    /// The dimension, if it is known.
    pub fn dimension(&self) -> Option<usize> {
        let is_known = self.proven.dimension() == self.dimension_at_most;
        (is_known && self.status == Status::Solved).then_some(self.dimension_at_most)
    }

    /// Whether there is a nonzero vector, if that is known: the paper's SIMCIRC.
    pub fn exists(&self) -> Option<bool> {
        let found = self.proven.dimension() > 0;
        (found || self.dimension_at_most == 0).then_some(found)
    }

    /// A basis of the candidates apart from the proven vectors. The space is larger than `proven`
    /// exactly if it holds a nonzero sum of these.
    pub fn unproven(&self) -> Option<Subspace> {
        Some(self.candidates.as_ref()?.modulo(&self.proven))
    }

    /// The smallest space known to hold this one, or `None` if that has all vectors.
    pub(super) fn upper_bound(&self) -> Option<&Subspace> {
        self.dimension().map(|_| &self.proven).or(self.candidates.as_ref())
    }

    /// Takes `bound` as all that is known from above, where `None` stands for all vectors of
    /// `inputs` coordinates. If that answers the question, no limit matters any more.
    pub(super) fn bounded_by(mut self, bound: Option<Subspace>, inputs: usize) -> Self {
        self.dimension_at_most = bound.as_ref().map_or(inputs, Subspace::dimension);
        let is_known = self.dimension_at_most == self.proven.dimension();
        self.candidates = bound.filter(|bound| !is_known && bound.dimension() < inputs);
        if is_known || self.decide && self.exists().is_some() {
            (self.status, self.detail) = (Status::Solved, None);
        }
        self
    }
}

/// Like `dimension 1: span({0, 2})`.
impl fmt::Display for Space {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.status.describe(formatter, &self.proven, self.dimension_at_most)
    }
}

impl Serialize for Space {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Keys<'a> {
            status: Status,
            dimension: Option<usize>,
            basis: &'a Subspace,
            #[serde(skip_serializing_if = "Option::is_none")]
            flips: Option<&'a [Vector]>,
            dimension_at_most: usize,
            #[serde(skip_serializing_if = "Option::is_none")]
            candidates: Option<&'a Option<Subspace>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            exists: Option<Option<bool>>,
            build_seconds: Option<f64>,
            solve_seconds: Option<f64>,
            stats: &'a Stats,
            #[serde(skip_serializing_if = "Option::is_none")]
            steps: Option<&'a [Step]>,
            #[serde(skip_serializing_if = "Option::is_none")]
            detail: Option<&'a str>,
        }
        let keys = Keys {
            status: self.status,
            dimension: self.dimension(),
            basis: &self.proven,
            flips: self.flips.as_deref(),
            dimension_at_most: self.dimension_at_most,
            candidates: (self.status != Status::Solved).then_some(&self.candidates),
            exists: self.decide.then(|| self.exists()),
            build_seconds: self.build_seconds,
            solve_seconds: self.solve_seconds,
            stats: &self.stats,
            steps: self.steps.as_deref(),
            detail: self.detail.as_deref(),
        };
        keys.serialize(serializer)
    }
}
