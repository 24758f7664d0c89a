//! Reading, generating, changing and writing functions.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use simcirc::Limits;
use simcirc::families::Family;
use simcirc::formats::{self, DontCare, Format, Loaded, ReadOptions, WriteError, WriteOptions};

use crate::interruptible;

pub fn value_error(cause: impl ToString) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

#[pyclass(frozen, module = "simcirc._native")]
pub struct Function {
    pub shared: Arc<simcirc::Function>,
    /// Whether its file names the inputs, so that they can be paired by name.
    pub named_inputs: bool,
    /// The choices that the reader of its file made.
    #[pyo3(get)]
    notes: Vec<String>,
}

impl From<simcirc::Function> for Function {
    fn from(function: simcirc::Function) -> Self {
        Self { shared: Arc::new(function), named_inputs: false, notes: Vec::new() }
    }
}

impl From<Loaded> for Function {
    fn from(Loaded { function, named_inputs, notes, .. }: Loaded) -> Self {
        Self { shared: Arc::new(function), named_inputs, notes }
    }
}

#[pymethods]
impl Function {
    fn inputs(&self) -> Vec<String> {
        self.shared.names().inputs.clone()
    }

    fn outputs(&self) -> Vec<String> {
        self.shared.names().outputs.clone()
    }

    fn shape(&self) -> String {
        self.shared.to_string()
    }

    fn evaluate(&self, ones: Vec<usize>) -> Vec<usize> {
        self.shared.evaluate(&ones.into_iter().collect()).ones().collect()
    }

    fn select_inputs(&self, list: &str) -> PyResult<Vec<usize>> {
        self.shared.names().select_inputs(list).map_err(value_error)
    }

    fn parse_shift(&self, text: &str) -> PyResult<Vec<usize>> {
        Ok(self.shared.names().parse_shift(text).map_err(value_error)?.ones().collect())
    }

    fn fix(&self, assignments: Vec<String>) -> PyResult<Self> {
        let values = self.shared.names().assign_inputs(&assignments).map_err(value_error)?;
        let fixed = self.shared.fix_inputs(&values).map_err(value_error)?;
        Ok(Self { named_inputs: self.named_inputs, ..fixed.into() })
    }

    fn select_outputs(&self, positions: Vec<usize>) -> PyResult<Self> {
        let selected = self.shared.select_outputs(&positions).map_err(value_error)?;
        Ok(Self { named_inputs: self.named_inputs, ..selected.into() })
    }

    fn reduction(&self) -> PyResult<Self> {
        let reduced = self.shared.to_circuit().reduction().map_err(value_error)?;
        Ok(simcirc::Function::from(reduced).into())
    }

    fn write(&self, py: Python<'_>, path: PathBuf, format: Option<&str>) -> PyResult<()> {
        let format = format.map(format_named).transpose()?.or_else(|| Format::of_path(&path));
        let format =
            format.ok_or_else(|| value_error("the extension names no format; give one"))?;
        let function = self.shared.clone();
        let written = interruptible::run(py, move |canceller| {
            let mut options = WriteOptions::default();
            options.limits = Limits::default().cancelled_by(canceller);
            formats::write_path(&function, format, &path, &options)
        })?;
        written.map_err(|error| match error {
            WriteError::Io(cause) => cause.into(),
            cause => value_error(cause),
        })
    }
}

fn format_named(name: &str) -> PyResult<Format> {
    let names = || Format::all().iter().map(|format| format.name()).collect::<Vec<_>>().join(", ");
    Format::named(name)
        .ok_or_else(|| value_error(format!("there is no format {name:?}; there are {}", names())))
}

#[pyfunction]
pub fn read(
    py: Python<'_>,
    path: PathBuf,
    format: Option<&str>,
    dont_care: &str,
) -> PyResult<Function> {
    let mut options = ReadOptions::default();
    options.format = format.map(format_named).transpose()?;
    options.dont_care = match dont_care {
        "zero" => DontCare::Zero,
        "one" => DontCare::One,
        other => return Err(value_error(format!("dont_care is 'zero' or 'one', not {other:?}"))),
    };
    let loaded = interruptible::run(py, move |_| formats::read_path(&path, &options))?;
    Ok(loaded.map_err(value_error)?.into())
}

#[pyfunction]
pub fn parse(formula: &str) -> PyResult<Function> {
    Ok(formats::parse_expression(formula).map_err(value_error)?.into())
}

#[pyfunction]
pub fn from_table(py: Python<'_>, entries: Vec<u64>) -> PyResult<Function> {
    Ok(interruptible::run(py, move |_| formats::from_table(&entries))?.map_err(value_error)?.into())
}

#[pyfunction]
pub fn generate(
    py: Python<'_>,
    family: &str,
    n: usize,
    seed: u64,
    parameters: BTreeMap<String, String>,
) -> PyResult<Function> {
    let family = Family::named(family).map_err(value_error)?;
    let instance = interruptible::run(py, move |_| family.generate(n, seed, &parameters))?;
    Ok(instance.map_err(value_error)?.function.into())
}
