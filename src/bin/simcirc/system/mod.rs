//! What the command needs of the operating system.

pub mod allocator;
pub mod children;
pub mod machine;
pub mod signals;
pub mod stopwatch;
pub mod units;
pub mod watchdog;
