//! Solvers that are programs of their own, and are run once for each formula.

mod calls;
mod program;
mod reply;

pub(crate) use calls::OutsideCalls;
pub use program::OutsideSolver;
pub use reply::SolverFailure;
