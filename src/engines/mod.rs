//! The methods that compute V(f). All give the same space, exactly, for any function.

mod auto;
mod bdd_paper;
mod bitwise;
mod collision;
mod engine;
mod list;
mod one_pass;
mod outside;
mod quantum;
mod sat;
mod table;

pub use bdd_paper::shifts_between;
pub use engine::Engine;
use engine::Method;
pub use list::UnknownEngine;

pub use crate::methods::components::{Component, ComponentError, component_structures};
pub use crate::run::{Answer, Monitor, Options, Stats, Status, Step};
pub use crate::sat::outside::{OutsideSolver, SolverFailure};
