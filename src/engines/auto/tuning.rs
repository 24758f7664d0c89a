//! Every number that steers `auto`, with its reason. None of them can change an answer.

/// A tactic of known cost waits until each of the others has wasted this part of that cost.
pub(super) const PATIENCE: u32 = 16;
