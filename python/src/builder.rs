//! The circuit that a traced function builds.

use pyo3::prelude::*;
use simcirc::Names;
use simcirc::circuit::{CircuitBuilder, Lit};

use crate::function::{Function, value_error};

/// Python holds signals as numbers: 0 and 1 are the constants, and the inputs follow.
#[pyclass(module = "simcirc._native")]
pub struct Builder {
    builder: CircuitBuilder,
    signals: Vec<Lit>,
}

#[pymethods]
impl Builder {
    #[new]
    fn new(inputs: usize) -> Self {
        let builder = CircuitBuilder::new(inputs);
        let signals = [Lit::FALSE, Lit::TRUE].into_iter().chain(builder.inputs()).collect();
        Self { builder, signals }
    }

    fn conjunction(&mut self, a: usize, b: usize) -> PyResult<usize> {
        self.gate(CircuitBuilder::and, a, b)
    }

    fn disjunction(&mut self, a: usize, b: usize) -> PyResult<usize> {
        self.gate(CircuitBuilder::or, a, b)
    }

    fn sum(&mut self, a: usize, b: usize) -> PyResult<usize> {
        self.gate(CircuitBuilder::xor, a, b)
    }

    fn finish(&self, outputs: Vec<usize>, input_names: Vec<String>) -> PyResult<Function> {
        let outputs: PyResult<Vec<Lit>> = outputs.into_iter().map(|it| self.signal(it)).collect();
        let named_inputs = !input_names.is_empty();
        let names = Names { inputs: input_names, outputs: Vec::new() };
        let mut function =
            Function::from(simcirc::Function::from(self.builder.clone().finish(&outputs?, names)));
        function.named_inputs = named_inputs;
        Ok(function)
    }
}

impl Builder {
    fn gate(
        &mut self,
        join: fn(&mut CircuitBuilder, Lit, Lit) -> Lit,
        a: usize,
        b: usize,
    ) -> PyResult<usize> {
        let (a, b) = (self.signal(a)?, self.signal(b)?);
        self.signals.push(join(&mut self.builder, a, b));
        Ok(self.signals.len() - 1)
    }

    fn signal(&self, number: usize) -> PyResult<Lit> {
        self.signals.get(number).copied().ok_or_else(|| value_error("there is no such signal"))
    }
}
