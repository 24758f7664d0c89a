//! Running many cases under limits.

mod decode;
mod machine;
pub mod read;
pub mod row;
pub mod units;
pub mod watchdog;
