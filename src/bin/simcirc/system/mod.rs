//! What the command needs of the operating system.

pub mod allocator;
pub mod machine;
pub mod signals;
pub mod units;
pub mod watchdog;
