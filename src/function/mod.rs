//! A Boolean function in either of the two forms that the paper contrasts.

mod derived;
mod fixing;
mod question;
mod selection;

use std::borrow::Cow;
use std::fmt;

pub use derived::ShapeMismatch;
pub use fixing::NoSuchInput;
pub use question::Kind;
pub(crate) use question::others;
pub use selection::SelectionError;

use crate::bdd::{self, Bdd};
use crate::circuit::Circuit;
use crate::gf2::Vector;
use crate::support::text::count;
use crate::{LimitReached, Limits, Names};

/// An output was asked for at a position that the function does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no output at position {0}")]
pub struct NoSuchOutput(pub usize);

impl NoSuchOutput {
    pub(crate) fn check(positions: &[usize], outputs: usize) -> Result<(), Self> {
        positions.iter().find(|&&position| position >= outputs).map_or(Ok(()), |&at| Err(Self(at)))
    }
}

/// A function Bⁿ → Bᵐ, in the form in which it was given. Every engine takes both.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Function {
    /// Given as a circuit, for which finding the periods is hard.
    Circuit(Circuit),
    /// Given as an ordered BDD, for which it is polynomial.
    Bdd(Bdd),
}

impl Function {
    /// The names of the inputs and outputs.
    pub fn names(&self) -> &Names {
        match self {
            Self::Circuit(circuit) => circuit.names(),
            Self::Bdd(bdd) => bdd.names(),
        }
    }

    /// n.
    pub fn input_count(&self) -> usize {
        self.names().inputs.len()
    }

    /// m.
    pub fn output_count(&self) -> usize {
        self.names().outputs.len()
    }

    /// The outputs at the point `inputs`.
    pub fn evaluate(&self, inputs: &Vector) -> Vector {
        match self {
            Self::Circuit(circuit) => circuit.evaluate(inputs),
            Self::Bdd(bdd) => bdd.evaluate(inputs),
        }
    }

    /// The function as a circuit. A diagram is expanded to one multiplexer a node.
    pub fn to_circuit(&self) -> Cow<'_, Circuit> {
        match self {
            Self::Circuit(circuit) => Cow::Borrowed(circuit),
            Self::Bdd(bdd) => Cow::Owned(bdd.expand()),
        }
    }

    /// The function as a diagram. A circuit is compiled, which can take exponential time and space.
    pub fn to_bdd(&self, limits: &Limits) -> Result<Cow<'_, Bdd>, LimitReached> {
        match self {
            Self::Circuit(circuit) => bdd::compile(circuit, limits, &|_| ()).map(Cow::Owned),
            Self::Bdd(bdd) => Ok(Cow::Borrowed(bdd)),
        }
    }

    /// The function that has only the outputs at `positions`, over all the inputs.
    pub fn select_outputs(&self, positions: &[usize]) -> Result<Self, NoSuchOutput> {
        NoSuchOutput::check(positions, self.output_count())?;
        Ok(match self {
            Self::Circuit(circuit) => {
                let graph = circuit.graph();
                let roots: Vec<_> = positions.iter().map(|&at| graph.outputs()[at]).collect();
                Circuit::new(graph.cone(&roots), self.names().with_outputs(positions)).into()
            }
            Self::Bdd(bdd) => bdd.select_outputs(positions).into(),
        })
    }
}

/// The shape, like `3 inputs, 1 output, 7 gates`.
impl fmt::Display for Function {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let size = match self {
            Self::Circuit(circuit) => count(circuit.gate_count(), "gate"),
            Self::Bdd(bdd) => count(bdd.node_count(), "BDD node"),
        };
        let (inputs, outputs) = (self.input_count(), self.output_count());
        write!(formatter, "{}, {}, {size}", count(inputs, "input"), count(outputs, "output"))
    }
}

impl From<Circuit> for Function {
    fn from(circuit: Circuit) -> Self {
        Self::Circuit(circuit)
    }
}

impl From<Bdd> for Function {
    fn from(bdd: Bdd) -> Self {
        Self::Bdd(bdd)
    }
}
