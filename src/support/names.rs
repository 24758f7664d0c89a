//! The names of a function's inputs and outputs.

use serde::{Deserialize, Serialize};

/// Names for inputs and outputs. A builder fills in `x0`, `x1`, … and `f0`, `f1`, … (a lone
/// output is `f`) where the lists are too short, and drops names that are left over.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Names {
    /// One name an input.
    pub inputs: Vec<String>,
    /// One name an output.
    pub outputs: Vec<String>,
}

impl Names {
    pub(crate) fn fitted(mut self, inputs: usize, outputs: usize) -> Self {
        self.inputs.truncate(inputs);
        self.inputs.extend((self.inputs.len()..inputs).map(|index| format!("x{index}")));
        self.outputs.truncate(outputs);
        self.outputs.extend((self.outputs.len()..outputs).map(|index| match outputs {
            1 => "f".to_owned(),
            _ => format!("f{index}"),
        }));
        self
    }

    pub(crate) fn with_outputs(&self, positions: &[usize]) -> Self {
        let outputs = positions.iter().map(|&position| self.outputs[position].clone()).collect();
        Self { inputs: self.inputs.clone(), outputs }
    }
}
