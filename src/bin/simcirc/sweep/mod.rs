//! Running many cases under limits.
//!
//! `settings` become a `plan`, which a `grid` spells out as runs. A `session` takes stock of the
//! `folder` in a `ledger`. Then `schedule` hands each missing run to the `pool` of `worker`
//! processes, and their rows go to the `store`.

mod check;
mod decode;
mod evidence;
mod files;
mod folder;
pub mod grid;
pub mod job;
pub mod ledger;
pub mod merge;
mod paths;
pub mod plan;
pub mod pool;
mod provenance;
pub mod read;
pub mod replace;
pub mod resume;
pub mod row;
pub mod schedule;
pub mod session;
pub mod settings;
pub mod shard;
pub mod sizes;
mod store;
#[cfg(test)]
mod tests;
pub mod worker;
