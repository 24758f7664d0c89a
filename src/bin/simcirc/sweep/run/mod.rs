//! Running a plan. A `session` takes stock of the folder in a `ledger`. Then `schedule` hands a
//! `request` for each missing run to the `pool` of `worker` processes.

mod attempt;
mod evidence;
pub mod ledger;
mod meter;
mod outcome;
pub mod pool;
mod process;
pub mod request;
pub mod schedule;
pub mod session;
#[cfg(test)]
mod tests;
pub mod worker;
