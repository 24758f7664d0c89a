//! A function with don't-cares.

use crate::circuit::{Circuit, CircuitBuilder, Cone, Lit};
use crate::function::{Function, ShapeMismatch};
use crate::gf2::Vector;

/// Some outputs of a function, whose value counts only where `dont_cares` is 0.
pub(super) struct Partial<'a> {
    pub(super) function: &'a Function,
    dont_cares: &'a Circuit,
    /// The outputs that may have don't-cares.
    pub(super) open: Vec<usize>,
    /// The outputs that have none.
    specified: Vec<usize>,
}

impl<'a> Partial<'a> {
    pub(super) fn new(
        function: &'a Function,
        dont_cares: &'a Circuit,
    ) -> Result<Self, ShapeMismatch> {
        let (inputs, outputs) = (function.input_count(), function.output_count());
        let graph = dont_cares.graph();
        if graph.input_count() != inputs {
            return Err(ShapeMismatch::Inputs(inputs, graph.input_count()));
        } else if graph.outputs().len() != outputs {
            return Err(ShapeMismatch::Outputs(outputs, graph.outputs().len()));
        }
        Ok(Self::of_outputs(function, dont_cares, 0..outputs))
    }

    pub(super) fn only(&self, output: usize) -> Self {
        Self::of_outputs(self.function, self.dont_cares, [output])
    }

    fn of_outputs(
        function: &'a Function,
        dont_cares: &'a Circuit,
        outputs: impl IntoIterator<Item = usize>,
    ) -> Self {
        let is_open = |&output: &usize| dont_cares.graph().outputs()[output] != Lit::FALSE;
        let (open, specified) = outputs.into_iter().partition(is_open);
        Self { function, dont_cares, open, specified }
    }

    /// The function of the outputs that have no don't-cares.
    pub(super) fn specified_part(&self) -> Function {
        self.function.select_outputs(&self.specified).expect("it has these outputs")
    }

    /// Pairs of outputs that tell where a value must be 1 and where it must be 0: first for each
    /// open output, and then for each of the `parities`, as the sum of those inputs.
    pub(super) fn care_sets(&self, parities: &[Vector]) -> Cone {
        let mut builder = CircuitBuilder::new(self.function.input_count());
        let inputs = builder.inputs();
        let [values, dont_cares] = [&*self.function.to_circuit(), self.dont_cares].map(|circuit| {
            let graph = circuit.graph();
            let roots: Vec<Lit> = self.open.iter().map(|&at| graph.outputs()[at]).collect();
            builder.embed(&graph.cone(&roots), &inputs)
        });
        let mut sets = Vec::new();
        for (value, dont_care) in values.into_iter().zip(dont_cares) {
            sets.extend([value, !value].map(|value| builder.and(value, !dont_care)));
        }
        for parity in parities {
            let sum = builder.xor_all(&Vec::from_iter(parity.ones().map(Lit::of_input)));
            sets.extend([sum, !sum]);
        }
        builder.into_graph(&sets).compacted()
    }
}
