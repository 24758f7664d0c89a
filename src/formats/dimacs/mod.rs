//! DIMACS CNF, and its quantified extension QDIMACS.

mod read;
mod write;

pub(super) use read::read;
pub(super) use write::{write, write_question};
