//! Circuits as hashed graphs of and gates and xor gates, with negation on the edges.

mod backtrace;
mod builder;
mod cones;
mod cuts;
mod graph;
mod readers;
mod reduction;
mod simulate;
mod tabulate;
mod transform;

pub use builder::CircuitBuilder;
pub(crate) use cones::{Cone, Cones};
pub(crate) use graph::Graph;
pub use graph::{Gate, Lit};
pub(crate) use readers::Readers;
pub use reduction::NotOneOutput;
pub(crate) use simulate::{Block, Program, Simulator};

use crate::Names;
use crate::gf2::Vector;

/// A Boolean circuit with any number of named inputs and outputs. Build one with a
/// [`CircuitBuilder`]; every gate of a finished circuit reaches an output.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Circuit {
    graph: Graph,
    names: Names,
}

impl Circuit {
    pub(crate) fn new(graph: Graph, names: Names) -> Self {
        let names = names.fitted(graph.input_count(), graph.outputs().len());
        Self { graph, names }
    }

    /// The names of the inputs and outputs, which also give their numbers.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The number of two-input and gates and xor gates.
    pub fn gate_count(&self) -> usize {
        self.graph.gate_count()
    }

    /// Every gate with its [node](Lit::node), fan-ins first. The nodes ascend without a gap.
    pub fn gates(&self) -> impl Iterator<Item = (usize, Gate)> + '_ {
        self.graph.gates()
    }

    /// The signal of each output.
    pub fn outputs(&self) -> &[Lit] {
        self.graph.outputs()
    }

    /// The outputs at the point `inputs`.
    pub fn evaluate(&self, inputs: &Vector) -> Vector {
        self.graph.evaluate(inputs)
    }

    pub(crate) fn graph(&self) -> &Graph {
        &self.graph
    }
}
