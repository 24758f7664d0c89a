//! The largest space of periods that some completion has.

use std::sync::OnceLock;

use super::optimiser::Optimiser;
use super::partial::Partial;
use crate::analysis::options::Options;
use crate::analysis::per_output::PerOutput;
use crate::analysis::space::Space;
use crate::analysis::task::{Task, Work};
use crate::circuit::Circuit;
use crate::function::{Function, ShapeMismatch};
use crate::run::Status;

/// A largest space that is V(h) for a completion h: a function that equals `function` wherever the
/// same output of `dont_cares` is 0. Of several such spaces it always gives the same.
///
/// Whatever the status, some completion has the proven periods, and none has more dimensions than
/// the bound. The engine of `options` solves the outputs that have no don't-cares.
///
/// ```
/// use simcirc::analysis::{self, Options};
/// use simcirc::formats::parse_expression;
///
/// // Open at a = 1, b = 0, so that it may be completed to a ^ b.
/// let f = parse_expression("!a & b")?.function;
/// let dont_cares = parse_expression("a & !b")?.function.to_circuit().into_owned();
/// let best = analysis::best_completion(&f, &dont_cares, &Options::new())?;
/// assert_eq!(best.dimension(), Some(1));
///
/// let h = analysis::completed(&f, &dont_cares, &best.proven, &Options::new())?;
/// assert_eq!(analysis::periods(&h, &Options::new()).proven, best.proven);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "autosymmetry")]
pub fn best_completion(
    function: &Function,
    dont_cares: &Circuit,
    options: &Options,
) -> Result<Space, ShapeMismatch> {
    Ok(Task::best_completion(function, dont_cares, options)?.run())
}

/// [`best_completion`] for each output alone and then for all together, each under the time limit.
/// The last is a search of its own, as the best spaces of two outputs may have less in common than
/// other choices have.
pub fn best_completion_per_output(
    function: &Function,
    dont_cares: &Circuit,
    options: &Options,
) -> Result<PerOutput, ShapeMismatch> {
    Ok(Task::best_completion_per_output(function, dont_cares, options)?.run())
}

impl<'a> Task<'a, Space> {
    /// The task of [`best_completion`].
    pub fn best_completion(
        function: &'a Function,
        dont_cares: &'a Circuit,
        options: &Options,
    ) -> Result<Self, ShapeMismatch> {
        Ok(Self::new(Optimiser::new(Partial::new(function, dont_cares)?, options)))
    }
}

impl Work for Optimiser<'_> {
    type Answer = Space;

    fn run(&self) -> Space {
        self.run_below(usize::MAX)
    }

    fn so_far(&self, status: Status) -> Space {
        self.best_so_far(status)
    }

    fn progress(&self) -> String {
        let (least, most) = self.dimensions();
        format!("the best dimension is between {least} and {most}")
    }
}

impl<'a> Task<'a, PerOutput> {
    /// The task of [`best_completion_per_output`].
    pub fn best_completion_per_output(
        function: &'a Function,
        dont_cares: &'a Circuit,
        options: &Options,
    ) -> Result<Self, ShapeMismatch> {
        let partial = Partial::new(function, dont_cares)?;
        let for_one = options.for_one_of(function.output_count());
        let part = |output| (Optimiser::new(partial.only(output), &for_one), OnceLock::new());
        Ok(Self::new(EachOutput {
            options: options.clone(),
            parts: (0..function.output_count()).map(part).collect(),
            whole: Optimiser::new(partial, options),
        }))
    }
}

struct EachOutput<'a> {
    options: Options,
    /// For each output, its search and the result.
    parts: Vec<(Optimiser<'a>, OnceLock<Space>)>,
    whole: Optimiser<'a>,
}

impl Work for EachOutput<'_> {
    type Answer = PerOutput;

    fn run(&self) -> PerOutput {
        self.options.side_by_side(self.parts.len(), |output| {
            let (optimiser, space) = &self.parts[output];
            if !self.options.run.is_cancelled() {
                space.get_or_init(|| optimiser.run());
            }
        });
        let mut answer = self.so_far(Status::Cancelled);
        if self.parts.len() != 1 && !self.options.run.is_cancelled() {
            let bounds = answer.outputs.iter().map(|space| space.dimension_at_most);
            answer.together = self.whole.run_below(bounds.fold(usize::MAX, usize::min));
        }
        answer
    }

    fn so_far(&self, status: Status) -> PerOutput {
        let of_output = |(optimiser, space): &(Optimiser, OnceLock<Space>)| {
            space.get().cloned().unwrap_or_else(|| optimiser.so_far(status))
        };
        let outputs: Vec<Space> = self.parts.iter().map(of_output).collect();
        let together = match &outputs[..] {
            [only] => only.clone(),
            _ => self.whole.so_far(status),
        };
        PerOutput { outputs, together }
    }

    fn progress(&self) -> String {
        let done = self.parts.iter().filter(|(_, space)| space.get().is_some()).count();
        format!("{done} of {} outputs are done", self.parts.len())
    }
}
