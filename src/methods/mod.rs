//! What several engines share.

pub(crate) mod cegar;
pub(crate) mod components;
pub(crate) mod signatures;
pub(crate) mod sweeping;
pub(crate) mod truth_table;
