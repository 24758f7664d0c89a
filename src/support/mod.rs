//! What every layer shares: wording, atomic files, seeded randomness and names.
//!
//! The public parts are for the `simcirc` command alone, and may change in any release.

pub mod draft;
pub(crate) mod names;
pub(crate) mod random;
pub mod text;
