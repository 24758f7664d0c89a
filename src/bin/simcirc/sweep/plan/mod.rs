//! What to run: the `settings` of flags and of an `experiment` `resolve` to a plan,
//! which a `grid` spells out as runs.

pub mod experiment;
pub mod files;
pub mod grid;
mod paths;
pub mod record;
pub mod resolve;
pub mod resume;
pub mod settings;
pub mod sizes;
pub mod solvers;
