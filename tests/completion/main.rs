//! The best completion of don't-cares and the quotient, against their definitions.

mod best;
mod limits;
mod quotient;
mod tables;
mod wide;
