//! Satisfiability of circuits: one solver trait, its back ends, Tseitin's encoding and the miter.

#[cfg(feature = "cadical")]
pub(crate) mod cadical;
pub(crate) mod clause_text;
mod fanout_free;
mod miter;
pub(crate) mod outside;
mod pausable_query;
mod prover;
mod solver;
mod tseitin;
mod varisat;

#[cfg(feature = "cadical")]
pub(crate) use cadical::{Cadical, Cadical as BestSolver};
pub(crate) use miter::miter;
pub(crate) use pausable_query::PausableQuery;
pub(crate) use prover::{Prover, Query, Verdict};
pub(crate) use solver::Solver;
pub(crate) use tseitin::Tseitin;
pub(crate) use varisat::Varisat;
#[cfg(not(feature = "cadical"))]
pub(crate) use varisat::Varisat as BestSolver;
