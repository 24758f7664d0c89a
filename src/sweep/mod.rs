//! Running many cases under limits.

mod machine;
pub mod row;
pub mod units;
pub mod watchdog;
