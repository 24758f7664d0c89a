//! SAT sweeping.
