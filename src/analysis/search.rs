//! One run of an engine for one space, and the way back to the user's coordinates.

use std::time::Duration;

use super::options::Options;
use super::space::Space;
use crate::function::{Function, Kind, others};
use crate::gf2::{Subspace, Vector};
use crate::run::{Answer, Monitor, Status, Step};

pub(super) struct Search {
    kind: Kind,
    inputs: usize,
    /// With a monitor that no other run has.
    options: Options,
}

impl Search {
    /// A search in a function of `inputs` inputs.
    pub(super) fn new(inputs: usize, kind: Kind, options: &Options) -> Self {
        let mut options = options.clone();
        options.run.monitor = Monitor::default();
        Self { kind, inputs, options }
    }

    pub(super) fn run(&self, function: &Function) -> Space {
        self.run_for(function, self.options.run.timeout)
    }

    /// As [`Search::run`], with another time limit than that of the options.
    pub(super) fn run_for(&self, function: &Function, timeout: Option<Duration>) -> Space {
        let Options { engine, run, within } = &self.options;
        let posed = function.posing(self.kind, within.as_deref());
        self.translated(engine.solve(&posed, &crate::run::Options { timeout, ..run.clone() }))
    }

    pub(super) fn so_far(&self, status: Status) -> Space {
        self.translated(Answer { status, ..self.options.run.monitor.snapshot() })
    }

    /// The least and the greatest dimension that the space can have.
    pub(super) fn dimensions(&self) -> (usize, usize) {
        let (least, most) = self.options.run.monitor.dimensions();
        (least, most.min(self.inputs))
    }

    /// Takes out what [`Function::posing`] added.
    fn translated(&self, answer: Answer) -> Space {
        let mut space = Space::of_answer(answer, &self.options);
        if self.kind == Kind::LinearStructures {
            // No structure negates outputs without flipping an input, so the basis keeps its order.
            let negated = |vector: &Vector| vector.without_first(self.inputs);
            space.flips = Some(space.basis().iter().map(negated).collect());
            space.proven = self.on_the_inputs(&space.proven);
            space.candidates = space.candidates.map(|candidates| self.on_the_inputs(&candidates));
        }
        let allowed = self.allowed();
        let most = allowed.as_ref().map_or(self.inputs, Subspace::dimension);
        space.steps = space.steps.map(|steps| capped(steps, most));
        if space.dimension().is_some() {
            return space;
        }
        let bounds = [space.candidates.take(), allowed].into_iter().flatten();
        let bound = bounds.reduce(|first, second| first.intersection(&second));
        space.bounded_by(bound, self.inputs)
    }

    fn on_the_inputs(&self, space: &Subspace) -> Subspace {
        let inputs = |vector: &Vector| vector.ones().take_while(|&one| one < self.inputs).collect();
        Subspace::span(space.basis().iter().map(inputs))
    }

    /// The vectors that were asked about, unless those are all.
    fn allowed(&self) -> Option<Subspace> {
        let outside = others(self.options.within.as_deref()?, self.inputs);
        Some(Subspace::span(others(&outside, self.inputs).into_iter().map(Vector::unit)))
    }
}

/// The steps that still move a bound if the dimension is at most `most` from the start.
fn capped(mut steps: Vec<Step>, most: usize) -> Vec<Step> {
    let mut bounds = (0, most);
    steps.retain_mut(|step| {
        step.dimension_at_most = step.dimension_at_most.min(most);
        let after = (step.dimension_at_least, step.dimension_at_most);
        std::mem::replace(&mut bounds, after) != after
    });
    steps
}
