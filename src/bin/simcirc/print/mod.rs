//! All that the commands print.

pub mod answers;
pub mod console;
pub mod progress;
