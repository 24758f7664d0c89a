//! The best completion of don't-cares.
//!
//! A space is among the periods of some completion exactly if it holds no *forbidden* shift: the
//! sum of a point where an output must be 1 and a point where that output must be 0. So the work is
//! to find the forbidden shifts (`optimiser`, `sets`), to take away the dimensions that need no
//! search (`shrink`), and to find the largest subspace among the shifts that are left (`search`).

mod best;
mod completed;
mod optimiser;
mod partial;
mod progress;
mod search;
mod section;
mod sets;
mod shrink;
mod table;

pub use best::{best_completion, best_completion_per_output};
pub use completed::{CompletionError, completed};
