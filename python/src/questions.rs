//! The calls of `simcirc::analysis`. Each answer crosses over as the command's JSON.

use std::time::Duration;

use pyo3::prelude::*;
use serde::Serialize;
use simcirc::analysis::{self, Kind, Task};
use simcirc::engines::Engine;

use crate::function::{Function, value_error};
use crate::interruptible;

#[pyclass(frozen, module = "simcirc._native")]
pub struct Options(analysis::Options);

#[pymethods]
impl Options {
    #[new]
    fn new(
        engine: &str,
        timeout: Option<f64>,
        memory: Option<u64>,
        threads: usize,
        decide: bool,
        explain: bool,
        within: Option<Vec<usize>>,
    ) -> PyResult<Self> {
        let timeout =
            timeout.filter(|&seconds| seconds != f64::INFINITY).map(Duration::try_from_secs_f64);
        let timeout = timeout
            .transpose()
            .map_err(|_| value_error("timeout must be a number of seconds, at least 0"))?;
        let options = analysis::Options::new().engine(Engine::named(engine).map_err(value_error)?);
        let options = options
            .timeout(timeout)
            .memory(memory)
            .threads(threads)
            .decide(decide)
            .explain(explain);
        Ok(Self(within.into_iter().fold(options, analysis::Options::within)))
    }
}

impl Options {
    fn answer<T: Serialize>(
        &self,
        py: Python<'_>,
        ask: impl FnOnce(&analysis::Options) -> PyResult<T> + Send + 'static,
    ) -> PyResult<String> {
        let options = self.0.clone();
        interruptible::run(py, move |canceller| {
            serde_json::to_string(&ask(&options.canceller(canceller))?).map_err(value_error)
        })?
    }
}

fn kind(linear: bool) -> Kind {
    if linear { Kind::LinearStructures } else { Kind::Periods }
}

#[pyfunction]
pub fn space(py: Python<'_>, f: &Function, linear: bool, options: &Options) -> PyResult<String> {
    let f = f.shared.clone();
    options.answer(py, move |options| Ok(Task::space(&f, kind(linear), options).run()))
}

#[pyfunction]
pub fn per_output(
    py: Python<'_>,
    f: &Function,
    linear: bool,
    options: &Options,
) -> PyResult<String> {
    let f = f.shared.clone();
    options.answer(py, move |options| Ok(analysis::per_output(&f, kind(linear), options)))
}

#[pyfunction]
pub fn check(
    py: Python<'_>,
    f: &Function,
    linear: bool,
    shift: Vec<usize>,
    options: &Options,
) -> PyResult<String> {
    let (f, shift) = (f.shared.clone(), shift.into_iter().collect());
    options.answer(py, move |options| {
        analysis::check(&f, kind(linear), &shift, options).map_err(value_error)
    })
}

/// The answer, and the notes on how the two functions were paired.
#[pyfunction]
pub fn shifts(
    py: Python<'_>,
    f: &Function,
    g: &Function,
    by_position: bool,
    options: &Options,
) -> PyResult<String> {
    let by_name = f.named_inputs && g.named_inputs;
    let (f, g) = (f.shared.clone(), g.shared.clone());
    options.answer(py, move |options| {
        let paired = (!by_position).then(|| analysis::paired(&f, (*g).clone(), by_name));
        let paired = paired.transpose().map_err(value_error)?;
        let shifts = analysis::shifts(&f, paired.as_ref().map_or(&g, |it| &it.function), options);
        Ok((shifts.map_err(value_error)?, paired.map(|it| it.notes).unwrap_or_default()))
    })
}
