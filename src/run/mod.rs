//! One run of an engine: its options and limits, its progress, and its answer.

mod answer;
mod handover;
mod job;
mod limits;
mod monitor;
mod options;
mod pausable;
mod progress;
mod status;

pub use answer::{Answer, Stats, Step};
pub(crate) use job::{Job, Stop};
pub use limits::{Canceller, LimitReached, Limits};
pub use monitor::Monitor;
pub use options::Options;
pub(crate) use pausable::Pausable;
pub use status::Status;
