//! Sound rules on one graph. A parity constraint is a vector that is orthogonal to every period.

pub(super) mod forced;
pub(super) mod partition;
pub(super) mod structure;
pub(super) mod tables;
pub(super) mod unate;
