//! The space of each output alone.

use std::sync::OnceLock;

use serde::Serialize;

use super::options::Options;
use super::search::Search;
use super::space::Space;
use super::task::{Task, Work};
use crate::function::{Function, Kind};
use crate::gf2::{Subspace, Vector};
use crate::run::{Stats, Status};

/// A space for each output, and the one for all of them.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PerOutput {
    /// The space of each output, over all the inputs.
    pub outputs: Vec<Space>,
    /// The space of all outputs together. It may be known though some of the others are not.
    pub together: Space,
}

/// The space of each output alone, each under the time limit. If those do not settle the space of
/// all outputs together, that is searched for under the limit once more.
pub fn per_output(function: &Function, kind: Kind, options: &Options) -> PerOutput {
    Task::per_output(function, kind, options).run()
}

impl<'a> Task<'a, PerOutput> {
    /// The task of [`per_output`].
    pub fn per_output(function: &'a Function, kind: Kind, options: &Options) -> Self {
        let (inputs, outputs) = (function.input_count(), function.output_count());
        let for_one = options.for_one_of(outputs);
        let part = |_| (Search::new(inputs, kind, &for_one), OnceLock::new());
        Self::new(Outputs {
            function,
            options: options.clone(),
            parts: (0..outputs).map(part).collect(),
            whole: Search::new(inputs, kind, options),
        })
    }
}

struct Outputs<'a> {
    function: &'a Function,
    options: Options,
    /// For each output, its search and the result.
    parts: Vec<(Search, OnceLock<Space>)>,
    whole: Search,
}

impl Work for Outputs<'_> {
    type Answer = PerOutput;

    fn run(&self) -> PerOutput {
        self.options.side_by_side(self.parts.len(), |output| {
            let (search, space) = &self.parts[output];
            if !self.options.run.is_cancelled() {
                let part = self.function.select_outputs(&[output]).expect("it has this output");
                space.get_or_init(|| search.run(&part));
            }
        });
        let PerOutput { outputs, mut together } = self.so_far(Status::Cancelled);
        let is_answered =
            together.dimension().is_some() || together.decide && together.exists().is_some();
        if !is_answered && !self.options.run.is_cancelled() {
            together = self.together(&outputs, self.whole.run(self.function));
        }
        PerOutput { outputs, together }
    }

    fn so_far(&self, status: Status) -> PerOutput {
        let of_output = |(output, (search, space)): (usize, &(Search, OnceLock<Space>))| {
            let mut space = space.get().cloned().unwrap_or_else(|| search.so_far(status));
            // The search saw this output as its only one.
            space.flips.iter_mut().flatten().for_each(|flips| *flips = flips.spread(&[output]));
            space
        };
        let outputs: Vec<Space> = self.parts.iter().enumerate().map(of_output).collect();
        PerOutput { together: self.together(&outputs, self.whole.so_far(status)), outputs }
    }

    fn progress(&self) -> String {
        let done = self.parts.iter().filter(|(_, space)| space.get().is_some()).count();
        format!("{done} of {} outputs are done", self.parts.len())
    }
}

impl Outputs<'_> {
    /// What the spaces of the `outputs` and a search in the `whole` function prove of the latter.
    fn together(&self, outputs: &[Space], whole: Space) -> Space {
        let inputs = self.function.input_count();
        let bounds = outputs.iter().chain([&whole]).filter_map(Space::upper_bound);
        let bound = intersection(bounds.collect(), inputs);
        let common = match outputs.iter().all(|space| space.dimension().is_some()) {
            true => bound.clone(),
            false => intersection(outputs.iter().map(|space| &space.proven).collect(), inputs),
        };
        let proven = common.unwrap_or_else(|| Subspace::full(inputs)).sum(&whole.proven);
        let at_zero = self.function.evaluate(&Vector::zero());
        let negated = |shift: &Vector| &self.function.evaluate(shift) ^ &at_zero;
        let total = |seconds: fn(&Space) -> Option<f64>| {
            outputs.iter().chain([&whole]).filter_map(seconds).reduce(|sum, term| sum + term)
        };
        let together = Space {
            flips: whole.flips.as_ref().map(|_| proven.basis().iter().map(negated).collect()),
            proven,
            build_seconds: total(|space| space.build_seconds),
            solve_seconds: total(|space| space.solve_seconds),
            stats: Stats::default(),
            ..whole
        };
        together.bounded_by(bound, inputs)
    }
}

/// The vectors in all of `spaces`, or `None` if there is no space.
fn intersection(spaces: Vec<&Subspace>, inputs: usize) -> Option<Subspace> {
    if spaces.iter().min_by_key(|space| space.dimension())?.dimension() == 0 {
        return Some(Subspace::zero());
    }
    // An output ignores most inputs as a rule, so its constraints are far fewer than its vectors.
    let constraints = spaces.iter().flat_map(|space| space.annihilator(inputs).basis().to_vec());
    Some(Subspace::span(constraints).annihilator(inputs))
}
