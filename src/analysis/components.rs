//! The linear structures of every sum of outputs, as cryptographers count them for an S-box.

use serde::Serialize;

use super::options::Options;
use crate::function::{Function, others};
use crate::gf2::{Subspace, Vector};
use crate::methods::components::{Component, ComponentError, component_structures};

/// The components of a function that have a nonzero linear structure.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Components {
    /// By ascending sum, read as a number.
    pub components: Vec<ComponentSpace>,
    /// The number of pairs of a component and a nonzero linear structure of it.
    #[serde(rename = "component_structures")]
    pub structures: u64,
}

/// The linear structures of one sum of outputs.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ComponentSpace {
    /// The outputs in the sum.
    pub outputs: Vector,
    /// The dimension of `structures`.
    pub dimension: usize,
    /// The linear structures of the sum.
    #[serde(rename = "basis")]
    pub structures: Subspace,
    /// For each vector of their basis, whether it negates the sum.
    pub negates: Vec<bool>,
}

/// The linear structures of each nonzero sum of outputs. They come from truth tables, whatever the
/// engine.
pub fn components(function: &Function, options: &Options) -> Result<Components, ComponentError> {
    let inputs = function.input_count();
    let allowed = options.within.as_deref().map(|within| {
        Subspace::span(others(within, inputs).into_iter().map(Vector::unit)).annihilator(inputs + 1)
    });
    let on_the_inputs = |Component { outputs, mut structures }| {
        allowed.iter().for_each(|allowed| structures = structures.intersection(allowed));
        let basis = structures.basis().iter();
        let shift = |vector: &Vector| vector.ones().filter(|&one| one < inputs).collect();
        ComponentSpace {
            outputs,
            dimension: structures.dimension(),
            negates: basis.clone().map(|vector| vector.get(inputs)).collect(),
            structures: Subspace::span(basis.map(shift)),
        }
    };
    let found = component_structures(function, &options.run.limits())?.into_iter();
    let components: Vec<_> = found.map(on_the_inputs).filter(|it| it.dimension > 0).collect();
    let structures = components.iter().map(|component| (1 << component.dimension) - 1).sum();
    Ok(Components { components, structures })
}
