//! Exact xor periods of Boolean functions.

pub mod bdd;
pub mod circuit;
pub mod engines;
pub mod families;
pub mod formats;
mod function;
pub mod gf2;
mod limits;
mod names;
mod questions;
mod random;
mod sat;
mod suggest;
#[cfg(test)]
mod testing;

pub use function::{Function, NoSuchOutput};
pub use limits::{LimitReached, Limits};
pub use names::Names;
pub use questions::ShapeMismatch;
