//! The compiled part of the Python package. `python/simcirc` wraps it, and is what users call.

mod builder;
mod function;
mod interruptible;
mod questions;

use pyo3::pymodule;

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::builder::Builder;
    #[pymodule_export]
    use crate::function::{Function, from_table, generate, parse, read};
    #[pymodule_export]
    use crate::questions::{Options, check, per_output, shifts, space};
}
