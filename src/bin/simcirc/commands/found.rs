//! An engine's answer in terms of the user's function, which is also its JSON.

use std::collections::BTreeMap;
use std::process::ExitCode;

use serde::Serialize;
use simcirc::engines::{Answer, Component, Status};
use simcirc::gf2::{Subspace, Vector};

use super::LIMIT_REACHED;

/// The `detail` of a solve that Ctrl-C ended.
pub const INTERRUPTED: &str = "interrupted";

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Ending {
    Solved,
    Timeout,
    Memout,
}

/// A space of periods or of linear structures, or as much of it as was proven.
#[derive(Serialize)]
pub struct Found {
    pub status: Ending,
    pub dimension: Option<usize>,
    pub basis: Vec<Vec<usize>>,
    /// For linear structures: the outputs that each vector negates.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub flips: Option<Vec<Vec<usize>>>,
    pub dimension_at_most: usize,
    /// With `--decide`: whether there is a nonzero vector, or null at a limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exists: Option<Option<bool>>,
    pub build_seconds: Option<f64>,
    pub solve_seconds: Option<f64>,
    pub stats: BTreeMap<&'static str, u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub detail: Option<String>,
}

/// What was asked of a function of `inputs` inputs.
#[derive(Clone, Copy)]
pub struct Question {
    pub inputs: usize,
    pub linear: bool,
    pub decide: bool,
}

impl Found {
    /// For linear structures, the coordinates after the inputs are the outputs from `first_output`.
    pub fn new(answer: Answer, question: Question, first_output: usize) -> Self {
        let (basis, mut flips) = split(&answer.periods, question.inputs);
        flips.iter_mut().flatten().for_each(|output| *output += first_output);
        Self {
            status: match answer.status {
                Status::Solved => Ending::Solved,
                Status::Timeout => Ending::Timeout,
                _ => Ending::Memout,
            },
            dimension: answer.dimension(),
            basis,
            flips: question.linear.then_some(flips),
            dimension_at_most: answer.dimension_at_most.min(question.inputs),
            exists: question.decide.then(|| answer.exists()),
            build_seconds: answer.build_seconds,
            solve_seconds: answer.solve_seconds,
            stats: answer.stats.iter().collect(),
            detail: answer.detail,
        }
    }

    /// What the `parts`, one for each output, prove of all outputs together. `negated_by` gives the
    /// outputs that a linear structure negates.
    pub fn common_to(
        parts: &[Self],
        question: Question,
        negated_by: impl Fn(&Vector) -> Vector,
    ) -> Self {
        // A part without periods settles it alone.
        let deciding =
            parts.iter().find(|part| part.basis.is_empty()).map_or(parts, std::slice::from_ref);
        let checks = deciding.iter().flat_map(|part| {
            let space =
                Subspace::span(part.basis.iter().map(|ones| ones.iter().copied().collect()));
            space.annihilator(question.inputs).basis().to_vec()
        });
        let common = Subspace::span(checks).annihilator(question.inputs);
        let ones = |vector: &Vector| vector.ones().collect();
        let dimension_at_most = match parts.iter().all(|part| part.dimension.is_some()) {
            true => common.dimension(),
            false => {
                parts.iter().map(|part| part.dimension_at_most).fold(question.inputs, usize::min)
            }
        };
        let mut statuses = parts.iter().map(|part| part.status);
        let status = statuses.find(|&status| status != Ending::Solved).unwrap_or(Ending::Solved);
        let is_known = status == Ending::Solved && dimension_at_most == common.dimension();
        let exists = common.dimension() > 0;
        let total = |seconds: fn(&Self) -> Option<f64>| {
            parts.iter().filter_map(seconds).reduce(|a, b| a + b)
        };
        Self {
            status,
            dimension: is_known.then_some(dimension_at_most),
            basis: common.basis().iter().map(ones).collect(),
            flips: question
                .linear
                .then(|| common.basis().iter().map(|s| ones(&negated_by(s))).collect()),
            dimension_at_most,
            exists: question.decide.then_some((exists || dimension_at_most == 0).then_some(exists)),
            build_seconds: total(|part| part.build_seconds),
            solve_seconds: total(|part| part.solve_seconds),
            stats: BTreeMap::new(),
            detail: parts.iter().find_map(|part| part.detail.clone()),
        }
    }

    pub fn is_out_of_reach(&self) -> bool {
        self.status == Ending::Memout && self.detail.is_some()
    }

    pub fn is_interrupted(&self) -> bool {
        self.detail.as_deref() == Some(INTERRUPTED)
    }

    /// Whether there is a nonzero vector, if that is known.
    pub fn has_nonzero(&self) -> Option<bool> {
        (!self.basis.is_empty() || self.dimension_at_most == 0).then_some(!self.basis.is_empty())
    }

    /// The exit status, after telling why an engine did not fit.
    pub fn conclude(&self) -> ExitCode {
        self.detail.iter().for_each(|detail| eprintln!("note: {detail}"));
        if self.status == Ending::Solved { ExitCode::SUCCESS } else { LIMIT_REACHED.into() }
    }
}

/// The linear structures of one sum of outputs.
#[derive(Serialize)]
pub struct FoundComponent {
    pub outputs: Vec<usize>,
    pub dimension: usize,
    pub basis: Vec<Vec<usize>>,
    /// For each vector, whether it negates the sum.
    pub negates: Vec<bool>,
}

impl FoundComponent {
    pub fn new(component: &Component, inputs: usize) -> Self {
        let (basis, flips) = split(&component.structures, inputs);
        let negates = flips.iter().map(|flipped| !flipped.is_empty()).collect();
        Self { outputs: component.outputs.ones().collect(), dimension: basis.len(), basis, negates }
    }
}

/// Each basis vector's ones before `inputs`, and the others counted from there.
fn split(space: &Subspace, inputs: usize) -> (Vec<Vec<usize>>, Vec<Vec<usize>>) {
    let halves = |vector: &Vector| {
        let after = vector.ones().filter_map(|one| one.checked_sub(inputs));
        (vector.ones().take_while(|&one| one < inputs).collect(), after.collect())
    };
    space.basis().iter().map(halves).unzip()
}
