//! Sound rules on one graph. A parity constraint is a vector that is orthogonal to every period.

pub(super) mod forced;
pub(super) mod layers;
pub(super) mod low_degree;
pub(super) mod partition;
pub(super) mod polynomial;
pub(super) mod shift_classes;
pub(super) mod structure;
pub(super) mod subcubes;
pub(super) mod tables;
pub(super) mod unate;
