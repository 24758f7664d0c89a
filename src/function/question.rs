//! The space that is asked of a function, as the periods of another.

use std::borrow::Cow;

use super::Function;
use crate::Names;
use crate::bdd::{BddBuilder, NodeId};
use crate::circuit::{Circuit, CircuitBuilder, Lit};
use crate::gf2::{Subspace, Vector};

/// Which space of a function f is meant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// V(f): every s with f(x + s) = f(x) for all x.
    #[default]
    Periods,
    /// Every s for which f(x + s) + f(x) is the same for all x.
    LinearStructures,
}

impl Function {
    /// A function whose periods are this one's vectors of that `kind` which flip no input outside
    /// `within`. A linear structure has further coordinates, as in [`Function::plus_free_outputs`].
    pub(crate) fn posing(&self, kind: Kind, within: Option<&[usize]>) -> Cow<'_, Self> {
        let posed = match kind {
            Kind::Periods => Cow::Borrowed(self),
            Kind::LinearStructures => Cow::Owned(self.plus_free_outputs()),
        };
        match within.map(|within| others(within, self.input_count())) {
            Some(outside) if !outside.is_empty() => Cow::Owned(posed.exposing(&outside)),
            _ => posed,
        }
    }

    /// The same with each of `inputs` as one more output, so that no period flips it.
    fn exposing(&self, inputs: &[usize]) -> Self {
        let mut names = self.names().clone();
        names.outputs.splice(..0, inputs.iter().map(|&input| self.names().inputs[input].clone()));
        match self {
            Self::Circuit(circuit) => {
                let graph = circuit.graph();
                let exposed = inputs.iter().copied().map(Lit::of_input);
                let roots: Vec<Lit> = exposed.chain(graph.outputs().iter().copied()).collect();
                Circuit::new(graph.cone(&roots), names).into()
            }
            Self::Bdd(bdd) => {
                let mut builder = BddBuilder::over(bdd.order().to_vec());
                let mut level_of = vec![0; bdd.order().len()];
                bdd.order().iter().enumerate().for_each(|(level, &input)| level_of[input] = level);
                let test = |&input: &usize| {
                    builder.reduced_node(level_of[input], NodeId::FALSE, NodeId::TRUE)
                };
                let mut roots: Vec<NodeId> = inputs.iter().map(test).collect();
                roots.extend(builder.embed(bdd, 0, false));
                builder.finish(&roots, names).into()
            }
        }
    }
}

impl Circuit {
    /// A circuit whose periods are those of this one that lie in `space`. Its further outputs are
    /// the sums of inputs that no member of `space` changes.
    pub(crate) fn confined_to(&self, space: &Subspace) -> Self {
        let mut builder = CircuitBuilder::new(self.graph().input_count());
        let inputs = builder.inputs();
        let mut sum =
            |terms: &Vector| builder.xor_all(&terms.ones().map(Lit::of_input).collect::<Vec<_>>());
        let mut outputs: Vec<Lit> =
            space.annihilator(inputs.len()).basis().iter().map(&mut sum).collect();
        outputs.extend(builder.embed(self.graph(), &inputs));
        builder.finish(&outputs, Names::default())
    }
}

/// The positions below `count` that are not among `positions`, ascending.
pub(crate) fn others(positions: &[usize], count: usize) -> Vec<usize> {
    let mut is_listed = vec![false; count];
    positions.iter().filter(|&&at| at < count).for_each(|&at| is_listed[at] = true);
    (0..count).filter(|&at| !is_listed[at]).collect()
}
