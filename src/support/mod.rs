//! What every layer shares: wording, atomic files, seeded randomness, names and processes.
//!
//! The public parts are for the `simcirc` command alone, and may change in any release.

pub mod draft;
pub mod hash;
pub(crate) mod names;
pub mod process;
pub(crate) mod random;
pub mod text;
