//! Running many cases under limits.
