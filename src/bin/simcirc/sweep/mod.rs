//! Running many cases under limits.
//!
//! `store` keeps the rows, `plan` says what to run, and `run` runs it. Each imports only from those
//! before it.

pub mod plan;
pub mod run;
pub mod store;
