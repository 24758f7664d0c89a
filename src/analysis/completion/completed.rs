//! The completion that has a given space of periods.

use super::optimiser::whole;
use super::partial::Partial;
use super::sets::Sets;
use crate::analysis::options::Options;
use crate::analysis::periods::periods;
use crate::circuit::{Circuit, CircuitBuilder, Cone, Lit};
use crate::function::{Function, NoSuchInput, ShapeMismatch};
use crate::gf2::{Subspace, Vector};
use crate::run::Stop;
use crate::{LimitReached, Limits, Names};

/// Why there is no completed function.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CompletionError {
    /// The don't-cares are those of another function.
    #[error("the don't-cares do not fit the function: {0}")]
    Shape(#[from] ShapeMismatch),
    /// A period flips an input that the function does not have.
    #[error(transparent)]
    NoSuchInput(#[from] NoSuchInput),
    /// A period leads from a point where an output must be 1 to one where it must be 0.
    #[error("no completion has these periods")]
    NoCompletion,
    /// The work hit a limit.
    #[error(transparent)]
    Limit(#[from] LimitReached),
    /// The method or the engine cannot take this function, for this reason.
    #[error("{0}")]
    OutOfReach(String),
}

impl CompletionError {
    fn of_stop(stop: Stop) -> Self {
        match stop {
            Stop::Limit(limit) => limit.into(),
            Stop::OutOfReach(cause) | Stop::Failed(cause) => Self::OutOfReach(cause),
            Stop::Decided => unreachable!("nothing here asks for a decision"),
        }
    }
}

/// The completion that has all periods in `space`, such as a space from
/// [`best_completion`](super::best_completion), and is 0 wherever that leaves a choice.
pub fn completed(
    function: &Function,
    dont_cares: &Circuit,
    space: &Subspace,
    options: &Options,
) -> Result<Function, CompletionError> {
    let partial = Partial::new(function, dont_cares)?;
    let flipped = Vector::from_iter(space.basis().iter().flat_map(Vector::ones));
    if let Some(input) = flipped.highest().filter(|&input| input >= function.input_count()) {
        return Err(NoSuchInput(input).into());
    }
    let limits = options.run.limits();
    let exact = options.clone().decide(false).within(flipped.ones());
    let specified = periods(&partial.specified_part(), &exact);
    if !space.basis().iter().all(|period| specified.proven.contains(period)) {
        whole(specified).map_err(CompletionError::of_stop)?;
        return Err(CompletionError::NoCompletion);
    } else if partial.open.is_empty() {
        return Ok(function.clone());
    }

    let mut builder = CircuitBuilder::new(function.input_count());
    let inputs = builder.inputs();
    let mut outputs = builder.embed(function.to_circuit().graph(), &inputs);
    for &output in &partial.open {
        let care_sets = partial.only(output).care_sets(&[]);
        let support: Vec<Lit> = care_sets.support.iter().map(|&input| inputs[input]).collect();
        let closure = closure(care_sets, space, &limits).map_err(CompletionError::of_stop)?;
        outputs[output] =
            builder.embed(closure.ok_or(CompletionError::NoCompletion)?.graph(), &support)[0];
    }
    Ok(builder.finish(&outputs, function.names().clone()).into())
}

/// The points that `space` reaches from those where the output must be 1, unless one must be 0.
fn closure(care_sets: Cone, space: &Subspace, limits: &Limits) -> Result<Option<Circuit>, Stop> {
    let Cone { graph, support } = care_sets;
    let on_the_support = |shift: &Vector| -> Vector {
        shift.ones().filter_map(|input| support.binary_search(&input).ok()).collect()
    };
    let shifts = Subspace::span(space.basis().iter().map(on_the_support));
    if shifts.dimension() == 0 {
        return Ok(Some(Circuit::new(graph.cone(&graph.outputs()[..1]), Names::default())));
    }
    let (mut sets, care_sets) = Sets::of_graph(graph, limits)?;
    let (mut on, off) = (care_sets[0], care_sets[1]);
    for shift in shifts.basis() {
        let line = sets.line(shift)?;
        on = sets.sum(on, line)?;
    }
    Ok(sets.are_disjoint(on, off)?.then(|| sets.into_bdd(on).expand()))
}
